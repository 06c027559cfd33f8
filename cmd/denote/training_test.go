package main

import (
	"os"
	"path/filepath"
	"testing"

	"denote/denote"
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
		b.Run(filepath.Base(path), func(b *testing.B) {
			for b.Loop() {
				program, err := denote.Compile(path, string(text))
				if err != nil {
					b.Fatal(err)
				}
				if _, err := denote.NewState(denote.Options{}).Run(b.Context(), program); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
