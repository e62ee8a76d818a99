package summary

import (
	"slices"

	"github.com/wssconform/wssconform/harness"
)

// having leaves out what the baseline knows.
func having(results harness.Results, outcomes ...harness.Outcome) []harness.Result {
	return slices.DeleteFunc(slices.Clone(results.Results), func(r harness.Result) bool { return r.Known != "" || !slices.Contains(outcomes, r.Outcome) })
}
