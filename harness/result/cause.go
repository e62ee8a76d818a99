package result

import (
	"slices"
	"strings"

	"github.com/wssconform/wssconform/reference/spec"
	"github.com/wssconform/wssconform/vectors"
)

// A CauseID names a cause, such as "accepts/audience". The same flaw has the same ID in every run.
type CauseID string

// A Cause is one thing to mend. It states what its cases share, and guesses no further.
type Cause struct {
	ID CauseID `json:"id"`
	// Title ends in a colon and the endpoint's own words, in quotes, where all its cases got the same ones.
	Title string `json:"title"`
	// Fix is that of the plainest case.
	Fix string `json:"fix"`
	// Advice is for the endpoint's stack, if the target names one or its faults suggest one. That for the plainest case comes first.
	Advice []Advice `json:"advice,omitempty"`
	// Outcome and Ground are the worst among the cases. A cause that only warns has no ground.
	Outcome Outcome     `json:"outcome"`
	Ground  spec.Ground `json:"ground,omitempty"`
	// Cases come with the plainest first.
	Cases []vectors.CaseID `json:"cases"`
}

// Vectors lists the vectors of the cause's cases, the plainest first.
func (c Cause) Vectors() []vectors.VectorID {
	var ids []vectors.VectorID
	for _, id := range c.Cases {
		if vector, _, _ := strings.Cut(string(id), "@"); !slices.Contains(ids, vectors.VectorID(vector)) {
			ids = append(ids, vectors.VectorID(vector))
		}
	}
	return ids
}

// causesAmong narrows causes to their cases among results.
func causesAmong(causes []Cause, results []Result) []Cause {
	present := map[vectors.CaseID]bool{}
	for _, r := range results {
		present[r.ID] = true
	}
	var kept []Cause
	for _, c := range causes {
		if c.Cases = slices.DeleteFunc(slices.Clone(c.Cases), func(id vectors.CaseID) bool { return !present[id] }); len(c.Cases) > 0 {
			kept = append(kept, c)
		}
	}
	return kept
}
