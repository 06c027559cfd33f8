module denote/cmd/bench/embedding

go 1.26.0

require (
	denote v0.0.0
	github.com/yuin/gopher-lua v1.1.2
)

require (
	golang.org/x/sys v0.50.0 // indirect
	golang.org/x/term v0.48.0 // indirect
	golang.org/x/text v0.45.0 // indirect
)

replace denote => ../../..
