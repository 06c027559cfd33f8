package while_test

import (
	"context"
	"fmt"
	"math/big"

	"denote/denote/style"
	"denote/denote/while"
	"denote/syntax/source"
	syntax "denote/syntax/while"
)

func ExampleRun() {
	program, err := syntax.Parse(source.New("swap.while", "z := x; x := y; y := z"))
	if err != nil {
		panic(err)
	}
	initial := while.State{"x": big.NewInt(5), "y": big.NewInt(7)}
	result, err := while.Run(context.Background(), program, while.Options{Style: style.Direct, Limits: style.Limits{MaxSteps: 100}, State: initial})
	fmt.Println(result.State, err)
	// Output: map[x:7 y:5 z:5] <nil>
}

// Fibonacci with no recursion: fib = FIX F, where
//
//	F f n = 1                     if n = 0 or n = 1
//	F f n = f(n - 1) + f(n - 2)   otherwise
func ExampleFix() {
	F := func(f while.Partial[int, int]) while.Partial[int, int] {
		return func(n int) (int, error) {
			if n == 0 || n == 1 {
				return 1, nil
			}
			a, err := f(n - 1)
			if err != nil {
				return 0, err
			}
			b, err := f(n - 2)
			return a + b, err
		}
	}

	// Each approximation is defined wherever the one before is, and further.
	for k := range 5 {
		fmt.Printf("F^%d(⊥) =", k)
		for n := range 5 {
			if v, err := while.Approximation(F, k)(n); err == nil {
				fmt.Print(" ", v)
			} else {
				fmt.Print(" ⊥")
			}
		}
		fmt.Println()
	}
	v, _ := while.Fix(F)(4)
	fmt.Println("fib 4 =", v)
	// Output:
	// F^0(⊥) = ⊥ ⊥ ⊥ ⊥ ⊥
	// F^1(⊥) = 1 1 ⊥ ⊥ ⊥
	// F^2(⊥) = 1 1 2 ⊥ ⊥
	// F^3(⊥) = 1 1 2 3 ⊥
	// F^4(⊥) = 1 1 2 3 5
	// fib 4 = 5
}
