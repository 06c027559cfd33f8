package explore

import "denote/denote/while/internal/core"

// A Schedule is the choices of a run, true for a right side. If Choices run out,
// the run goes round Cycle.
type Schedule struct{ Choices, Cycle []bool }

// Oracle returns the oracle that makes those choices.
func (s Schedule) Oracle() core.Oracle {
	return func() (right bool, err error) {
		if len(s.Choices) == 0 {
			s.Choices = s.Cycle
		}
		if len(s.Choices) == 0 {
			return false, core.ErrChoice
		}
		right, s.Choices = s.Choices[0], s.Choices[1:]
		return right, nil
	}
}

// An Odometer counts through the ways of doing a thing that makes choices.
type Odometer struct {
	wheels []wheel
	next   int
}

type wheel struct{ at, size int }

// Pick makes the next choice of the present way, among n.
func (o *Odometer) Pick(n int) int {
	if o.next == len(o.wheels) {
		o.wheels = append(o.wheels, wheel{size: n})
	}
	o.next++
	return o.wheels[o.next-1].at
}

// Advance goes on to the next way, and reports whether there is one.
func (o *Odometer) Advance() bool {
	for o.next = 0; len(o.wheels) > 0; o.wheels = o.wheels[:len(o.wheels)-1] {
		if last := &o.wheels[len(o.wheels)-1]; last.at+1 < last.size {
			last.at++
			return true
		}
	}
	return false
}

// scripts numbers the lists of choices that one transition makes, which are few.
type scripts struct {
	all     [][]bool
	numbers map[string]int32
}

func (s *scripts) number(wheels []wheel) int32 {
	key := make([]byte, 0, 32)
	for _, w := range wheels {
		key = append(key, byte(w.at))
	}
	n, known := s.numbers[string(key)]
	if !known {
		if n = int32(len(s.all)); n == 0 {
			s.numbers = map[string]int32{}
		}
		script := make([]bool, len(key))
		for i := range script {
			script[i] = key[i] == 1
		}
		s.all, s.numbers[string(key)] = append(s.all, script), n
	}
	return n
}
