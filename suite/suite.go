// Package suite presents a run of the corpus as Ginkgo specs, one for each case.
package suite

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/onsi/ginkgo/v2"
	"github.com/onsi/ginkgo/v2/types"

	"github.com/wssconform/wssconform/harness"
	"github.com/wssconform/wssconform/internal/printable"
	"github.com/wssconform/wssconform/vectors"
)

// Mount adds the cases of run to the Ginkgo suite that is being built,
// with the labels dialect:, soap:, level:, theme:, method:, expect: and feature:.
//
// The first spec to execute sends every case that Ginkgo's label filter selects, since a grade depends on twins and controls;
// the others read their results. A spec fails if its case fails, or cannot be judged, unless the run's baseline knows that result.
// A warning is a report entry, unless the run is strict. The first spec also fails for a stale baseline, or if no valid message was accepted.
// Under "ginkgo -p" the specs are Serial, so that process 1 alone sends the cases: only there may the caller ask run for its results.
// Mount returns true, so that it can be called as "var _ = suite.Mount(run)".
func Mount(run *harness.Run) bool {
	return ginkgo.Describe("SAML tokens in WS-Security", func() {
		var first vectors.CaseID
		cases := run.Cases()
		// An Ordered container stays in one process already, and may not hold a Serial spec.
		var serial []any
		if configuration, _ := ginkgo.GinkgoConfiguration(); configuration.ParallelTotal > 1 && !ginkgo.CurrentTreeConstructionNodeReport().IsInOrderedContainer {
			serial = append(serial, ginkgo.Serial)
		}
		for _, c := range cases {
			ginkgo.It(string(c.ID), ginkgo.Labels(labelsOf(c)), serial, func(ctx context.Context) {
				if first == "" {
					first = c.ID
					followLabelFilter(run, cases, c)
				}
				defer context.AfterFunc(ctx, run.Interrupt)()
				results := run.Results()
				conclude(results, c.ID, c.ID == first)
			})
		}
	})
}

// followLabelFilter keeps the cases whose specs Ginkgo leaves out from being sent.
func followLabelFilter(run *harness.Run, mounted []vectors.Case, current vectors.Case) {
	filter := ginkgo.GinkgoLabelFilter()
	matches, err := types.ParseLabelFilter(filter)
	if filter == "" || err != nil {
		return
	}
	inherited := slices.Concat(ginkgo.CurrentSpecReport().ContainerHierarchyLabels...)
	ids := map[vectors.CaseID]bool{}
	for _, c := range mounted {
		ids[c.ID] = matches(append(labelsOf(c), inherited...))
	}
	// Where the current spec does not match, the filter rests on labels of the whole suite, which a spec cannot see.
	if ids[current.ID] {
		_ = run.Select(nil, filter, func(c vectors.Case) bool { return ids[c.ID] }) // a run that has begun has sent them all
	}
}

func conclude(results harness.Results, id vectors.CaseID, first bool) {
	i := slices.IndexFunc(results.Results, func(r harness.Result) bool { return r.ID == id })
	if i < 0 && results.Selection != nil && results.Selection.Quick {
		if trouble := troubleOf(results); first && trouble != "" {
			ginkgo.Fail(trouble)
		}
		ginkgo.Skip("a quick run has no room for the case")
	}
	if i < 0 {
		ginkgo.Fail("the case was not sent; do not mix labels of the whole suite with those of cases in a label filter")
	}
	result := results.Results[i]
	if trouble := troubleOf(results); first && trouble != "" {
		ginkgo.Fail(fmt.Sprintf("%sThis case is %s:\n%s", trouble, result.Outcome, results.Explain(result)))
	}
	switch {
	case result.Outcome == harness.Pass:
	case result.Outcome == harness.Skipped:
		ginkgo.Skip(printable.Line(result.Reason))
	case result.Outcome == harness.Info:
		ginkgo.AddReportEntry("info", results.Explain(result), ginkgo.ReportEntryVisibilityFailureOrVerbose)
	case result.Known != "":
		ginkgo.AddReportEntry("known "+string(result.Outcome), results.Explain(result), ginkgo.ReportEntryVisibilityFailureOrVerbose)
	case result.Outcome == harness.Warn && !results.Strict:
		ginkgo.AddReportEntry("warn", results.Explain(result))
	default:
		ginkgo.Fail(string(result.Outcome) + ": " + result.Title + "\n" + causeLine(results, id) + results.Explain(result))
	}
}

// causeLine lets a reader see which of the failing specs are one thing to mend.
func causeLine(results harness.Results, id vectors.CaseID) string {
	for _, cause := range results.Causes {
		if slices.Contains(cause.Cases, id) {
			lines := "cause:    " + printable.Line(cause.Title) + "\n"
			for _, advice := range cause.Advice {
				lines += "advice:   " + printable.Line(advice.Heading()+": "+advice.Text()) + "\n"
			}
			return lines
		}
	}
	return ""
}

// troubleOf lists, a line each, what fails a run whatever its cases say.
func troubleOf(results harness.Results) string {
	var text strings.Builder
	if results.Incomplete != "" {
		fmt.Fprintf(&text, "The run is incomplete: %s.\n", printable.Line(results.Incomplete))
	}
	if !results.AcceptedValid() {
		text.WriteString("No valid message was accepted.\n")
	}
	for _, r := range results.Results {
		if r.Theme == vectors.Explored && r.Known == "" { // which has no spec of its own
			fmt.Fprintf(&text, "The exploration with the seed %d found %s: %s.\n", results.Exploration.Seed, r.ID, r.Title)
		}
	}
	if results.Baseline != nil {
		for _, entry := range results.Baseline.Stale() {
			fmt.Fprintf(&text, "%s:%d: the entry is stale: %s\n", printable.Line(results.Baseline.Path), entry.Line, printable.Line(entry.Stale))
		}
	}
	return text.String()
}
