package hoare

import (
	"testing"

	"denote/props/proptest"
)

// TestSuites also checks the counts: a prover that proved nothing would be sound.
func TestSuites(t *testing.T) {
	suite := Suites()[0]
	t.Run(suite.Name, func(t *testing.T) {
		report := proptest.Check(t, suite)
		counts := report.Tally.Constructs
		t.Log(counts)
		for _, verdict := range []string{"proved", "refuted"} {
			if counts[verdict] < int64(report.Programs)/6 {
				t.Errorf("only %d of %d triples are %s", counts[verdict], report.Programs, verdict)
			}
		}
	})
	proptest.Run(t, Suites()[1:])
}
