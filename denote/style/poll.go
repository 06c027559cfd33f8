//go:build !wasm

package style

// pollInterval is how many steps pass between looks at the context.
const pollInterval = 1024

func pause() {}
