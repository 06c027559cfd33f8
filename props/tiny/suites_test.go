package tiny

import (
	"testing"

	"denote/props/proptest"
)

func TestSuites(t *testing.T) { proptest.Run(t, Suites()) }
