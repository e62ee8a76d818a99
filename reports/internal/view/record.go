package view

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/wssconform/wssconform/harness/result"
	"github.com/wssconform/wssconform/internal/words"
	"github.com/wssconform/wssconform/reports/internal/wording"
)

// Record lists what identifies a run, for the summary, the test report and the comparison.
func Record(run result.Results) []result.Setting {
	record := []result.Setting{
		{Name: "Address", Value: run.Target.URL},
		{Name: "Target file", Value: run.Target.File},
		{Name: "Version", Value: run.Target.Version},
		{Name: "Started", Value: wording.Timestamp(run.Started)},
		{Name: "Tool", Value: "wssconform " + run.Tool},
		{Name: "Corpus", Value: cmp.Or(run.Corpus, "not recorded")},
		{Name: "Settings", Value: run.Target.Digest},
		{Name: "Selection", Value: wording.Selection(run.Selection)},
	}
	if run.Sender != nil { // no corpus was sent
		record = slices.DeleteFunc(record, func(s result.Setting) bool { return s.Name == "Corpus" })
	}
	if b := run.Baseline; b != nil {
		record = append(record, result.Setting{Name: "Baseline", Value: b.Path + ", " + b.Digest})
	}
	if run.Strict {
		record = append(record, result.Setting{Name: "Strict", Value: "Warnings count as failures"})
	}
	if run.MessagesOmitted {
		record = append(record, result.Setting{Name: "Messages", Value: "Left out"})
	}
	return slices.DeleteFunc(record, func(s result.Setting) bool { return s.Value == "" })
}

// Limits says, in sentences, why a run may tell less than its outcomes suggest.
func Limits(run result.Results) []string {
	var limits []string
	if run.Incomplete != "" {
		limits = append(limits, "This run is incomplete: "+wording.Brief(run.Incomplete))
	}
	if run.Selection != nil {
		limits = append(limits, "This run is filtered: "+wording.Brief(wording.Selection(run.Selection)))
	}
	if n := CountUnreadable(run); n > 0 {
		limits = append(limits, fmt.Sprintf("This release does not know the outcome of %s.", words.Plural(n, "case")))
	}
	return limits
}

// CountUnreadable counts the results whose outcome this release does not know.
func CountUnreadable(run result.Results) int {
	return countResults(run, func(r result.Result) bool { return !slices.Contains(Outcomes, r.Outcome) })
}

// CountKnown counts the results that the baseline excuses.
func CountKnown(run result.Results) int {
	return countResults(run, func(r result.Result) bool { return r.Known != "" })
}

func countResults(run result.Results, counts func(result.Result) bool) (n int) {
	for _, r := range run.Results {
		if counts(r) {
			n++
		}
	}
	return n
}

// StaleEntries lists the baseline's stale entries, if there is a baseline.
func StaleEntries(run result.Results) []result.BaselineEntry {
	if run.Baseline == nil {
		return nil
	}
	return run.Baseline.Stale()
}
