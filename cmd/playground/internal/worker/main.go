//go:build js && wasm

// Worker is the playground's WebAssembly. It gives JavaScript one function,
// denoteAnswer(request, print, done): the request and the argument of done are
// JSON, and print hears a run's output as it is written.
package main

import (
	"context"
	"encoding/json"
	"syscall/js"

	"denote/cmd/playground/internal/answer"
)

func main() {
	js.Global().Set("denoteAnswer", js.FuncOf(func(_ js.Value, args []js.Value) any {
		go respond(args[0].String(), printer{args[1]}, args[2]) // a callback must not block
		return nil
	}))
	select {}
}

func respond(text string, out printer, done js.Value) {
	var request answer.Request
	var response answer.Response
	if err := json.Unmarshal([]byte(text), &request); err != nil {
		response = answer.Response{Tone: answer.Bad, Status: err.Error()}
	} else {
		response = answer.To(context.Background(), request, out)
	}
	data, _ := json.Marshal(response) // it holds only text and numbers
	done.Invoke(string(data))
}

// A printer hands over bytes, since a write may end inside a character.
type printer struct{ print js.Value }

func (p printer) Write(data []byte) (int, error) {
	bytes := js.Global().Get("Uint8Array").New(len(data))
	js.CopyBytesToJS(bytes, data)
	p.print.Invoke(bytes)
	return len(data), nil
}
