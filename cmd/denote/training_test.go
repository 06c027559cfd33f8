package main

import (
	"os"
	"path/filepath"
	"testing"

	"denote/denote"
	"denote/syntax/lua"
)

// BenchmarkTraining runs the programs that default.pgo is a profile of. They
// are apart from samples/bench, so that no reported program trains the compiler.
func BenchmarkTraining(b *testing.B) {
	tuneCollector()
	paths, err := filepath.Glob("testdata/training/*.lua")
	if err != nil || len(paths) == 0 {
		b.Fatalf("no programs: %v", err)
	}
	for _, path := range paths {
		text, err := os.ReadFile(path)
		if err != nil {
			b.Fatal(err)
		}
		for _, version := range []lua.Version{lua.Lua51, lua.Lua54} {
			b.Run(filepath.Base(path)+"/"+version.String(), func(b *testing.B) {
				for b.Loop() {
					program, err := denote.CompileFor(version, path, string(text))
					if err != nil {
						b.Fatal(err)
					}
					if _, err := denote.NewState(denote.Options{Lua: version}).Run(b.Context(), program); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
	}
}
