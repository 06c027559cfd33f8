package std

import (
	"math"
	"math/bits"

	"denote/denote/internal/lib"
	"denote/values"
)

// tuning holds the settings of Lua's collector that denote only remembers.
type tuning struct {
	generational                                      bool
	minorMultiplier, majorMinor, minorMajor, stepSize int
}

var (
	garbageOptions51 = []string{"collect", "count", "step", "stop", "restart", "setpause", "setstepmul"}
	garbageOptions54 = []string{"collect", "count", "step", "stop", "restart", "setpause", "setstepmul", "isrunning", "incremental", "generational"}
	garbageOptions55 = []string{"collect", "count", "step", "stop", "restart", "isrunning", "incremental", "generational", "param"}
)

func (rt *state) tuneCollector() {
	if rt.Revised {
		rt.gc.Warn = rt.warnOfFinaliser
		rt.gc.Pause, rt.gc.StepMultiplier = pick(rt, 0, 200, 250), pick(rt, 0, 100, 200)
		rt.tuning = tuning{minorMultiplier: 20, majorMinor: 50, minorMajor: 68, stepSize: 9600}
	}
}

func (rt *state) collectgarbage(args []values.Value) ([]values.Value, error) {
	a, gc := rt.arguments(args), rt.gc
	options := pick(rt, garbageOptions51, garbageOptions54, garbageOptions55)
	i := a.Option(1, "collect", options...)
	if !rt.Revised {
		a.OptionalInt(2, 0)
	}
	if a.Err != nil || rt.Revised && !gc.Finaliser().IsNil() {
		return a.Returning(values.Value{})
	}
	result := 0
	switch option := options[i]; option {
	case "stop", "restart":
		gc.Stopped = option == "stop"
	case "isrunning":
		return a.Returning(values.Bool(!gc.Stopped))
	case "collect":
		a.Err = gc.CollectOnRequest()
		gc.Stopped = gc.Stopped && rt.Revised
	case "count":
		return a.Returning(values.Number(float64(gc.Count()) / 1024))
	case "step":
		return a.Returning(values.Bool(a.step()))
	case "setpause":
		result = a.tune(2, &gc.Pause)
	case "setstepmul":
		result = a.tune(2, &gc.StepMultiplier)
	case "param":
		t := &rt.tuning
		parameters := [...]*int{&t.minorMultiplier, &t.majorMinor, &t.minorMajor, &gc.Pause, &gc.StepMultiplier, &t.stepSize}
		if i := a.Option(2, "", "minormul", "majorminor", "minormajor", "pause", "stepmul", "stepsize"); i >= 0 {
			result = a.tune(3, parameters[i])
		}
	default:
		return a.Returning(values.String(a.changeMode(option == "generational")))
	}
	return a.Returning(rt.Heap.Whole(result))
}

// step does collectgarbage("step", n).
func (a *arguments) step() (finished bool) {
	const basicStep = 512 << 10 // about what one of 5.4's gets through
	rt, n := a.rt, int64(a.OptionalInt(2, 0))
	size := pick(rt, (n+1)<<10, max(n<<10, basicStep), max(n, basicStep))
	if rt.Recent && rt.tuning.stepSize == 0 {
		size = -1
	}
	if a.Err == nil {
		finished, a.Err = rt.gc.Step(size)
	}
	rt.gc.Stopped = rt.gc.Stopped && (rt.Revised || !finished)
	return finished
}

// tune sets a parameter to argument n, as coarsely as Lua keeps it, and returns what it was.
func (a *arguments) tune(n int, parameter *int) (previous int) {
	previous = *parameter
	switch value := a.OptionalInt(n, pick(a.rt, 0, 0, -1)); {
	case a.Err != nil:
	case !a.rt.Revised:
		*parameter = value
	case !a.rt.Recent:
		*parameter = 4 * int(uint8(value/4))
	case value >= 0: // in 128ths, with five significant bits
		x := uint((min(value, 396800)*128 + 99) / 100)
		*parameter = int(x&(math.MaxUint<<max(bits.Len(x)-5, 0))) * 100 / 128
	}
	return previous
}

// changeMode returns the name of the mode that was in force.
func (a *arguments) changeMode(generational bool) (previous string) {
	rt := a.rt
	if !rt.Recent && !generational {
		for i, parameter := range [...]*int{&rt.gc.Pause, &rt.gc.StepMultiplier} {
			if a.OptionalInt(2+i, 0) != 0 {
				a.tune(2+i, parameter)
			}
		}
	}
	if previous = "incremental"; rt.tuning.generational {
		previous = "generational"
	}
	rt.tuning.generational = generational
	return previous
}

func (rt *state) gcinfo(args []values.Value) ([]values.Value, error) {
	return append(args[:0], rt.Whole(rt.gc.Count()>>10)), nil
}

// A proxy is the data of a userdata from newproxy: the metatable that it was made with.
type proxy struct{ meta *values.Table }

func (rt *state) newproxy(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	var meta *values.Table
	if model := a.At(1); model.Truth() && model.Type() == values.TypeBoolean {
		meta = rt.Heap.NewTable(0, 0)
	} else if model.Truth() {
		meta = rt.Metatable(model)
		a.Check(meta != nil && model.Userdata() != nil && model.Userdata().Data == proxy{meta}, 1, "boolean or proxy expected")
	}
	if a.Err != nil {
		return nil, a.Err
	}
	u := &values.Userdata{Data: proxy{meta}, Meta: meta, Env: rt.Globals}
	rt.gc.Track(u.Value())
	return a.Returning(u.Value())
}

// setMetatable gives t a metatable. From 5.4 on, that is when __gc counts.
func (rt *state) setMetatable(t, meta *values.Table) {
	if t.SetMeta(meta); rt.Revised && meta != nil && !rt.events.gc.Raw(meta).IsNil() {
		rt.gc.Track(t.Value())
	}
}

func (rt *state) warn(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	pieces := make([]string, max(len(args), 1))
	for i := range pieces {
		pieces[i] = a.Name(i + 1)
	}
	switch first := pieces[0]; {
	case a.Err != nil:
	case len(pieces) > 1 || first == "" || first[0] != '@':
		a.Err = rt.warning(pieces...)
	case first == "@on" || first == "@off":
		rt.warnings = first == "@on"
	}
	return nil, a.Err
}

// warning writes a line to standard error, if warnings are on.
func (rt *state) warning(pieces ...string) error {
	if !rt.warnings {
		return nil
	}
	for _, piece := range append(append([]string{"Lua warning: "}, pieces...), "\n") {
		_, _ = rt.files.stderr.WriteString(piece) // there is nowhere to report a fault
		if err := rt.Spend(len(piece) / lib.LargeSize); err != nil {
			return err
		}
	}
	return nil
}

func (rt *state) warnOfFinaliser(fault values.Value) {
	message := lib.CString(fault.Str())
	if !fault.IsString() {
		message = "error object is not a string"
	}
	_ = rt.warning("error in __gc (", message, ")") // the next step meets any limit again
}
