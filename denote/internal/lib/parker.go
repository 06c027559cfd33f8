package lib

import "denote/values"

// A Parker is an Evaluator that can set a script aside in the middle of a
// native, even inside coroutines that the script itself has resumed. The script
// is then a chain of coroutines, innermost first, that are all "normal" to Lua.
type Parker interface {
	// Chain returns the running coroutine and those that wait for it, out to
	// root. It returns nil if root is not one of them, or a call from Go is in between.
	Chain(root *values.Coroutine) []*values.Coroutine

	// Parking returns two functions, which take the coroutines of a chain as
	// their arguments. A native continues with park, and the resume of the root
	// then returns as if that had yielded nothing. Calling unpark makes park
	// return nothing, and gives what resuming the root would.
	Parking() (park, unpark values.Value)

	// Release makes each coroutine of a parked chain suspended, for the caller
	// to close them in order.
	Release(chain []*values.Coroutine)
}
