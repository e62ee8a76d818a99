package summary

import (
	"fmt"
	"slices"
	"strings"

	"github.com/wssconform/wssconform/harness"
	"github.com/wssconform/wssconform/internal/lists"
	"github.com/wssconform/wssconform/internal/printable"
	"github.com/wssconform/wssconform/internal/words"
	"github.com/wssconform/wssconform/vectors"
)

// causes lists those with a case that the baseline does not know, and apart from them the others.
func (p printer) causes() (fresh, known *section) {
	byID := map[vectors.CaseID]harness.Result{}
	for _, r := range p.results.Results {
		byID[r.ID] = r
	}
	var failing, warning, excused []string
	for _, cause := range p.results.AllCauses() {
		var all, unknown []harness.Result
		for _, id := range cause.Cases {
			if all = append(all, byID[id]); byID[id].Known == "" {
				unknown = append(unknown, byID[id])
			}
		}
		heading := fmt.Sprintf("%s (%s)%s", printable.Line(cause.Title), words.Plural(len(cause.Vectors()), "vector"), groundTag(cause.Outcome, cause.Ground))
		if len(unknown) == 0 {
			excused = append(excused, "KNOWN "+heading+"\n"+p.cases(all))
			continue
		}
		if len(unknown) < len(all) {
			heading += fmt.Sprintf(", %s not in the baseline", words.Plural(len(unknown), "case"))
		}
		if cause.Fix != "" {
			heading += "\n  Fix: " + sentence(cause.Fix)
		}
		for _, advice := range cause.Advice {
			heading += fmt.Sprintf("\n  %s: %s", printable.Line(advice.Heading()), printable.Line(advice.Text()))
		}
		// What is new decides the label, as it does the exit status.
		if slices.ContainsFunc(unknown, func(r harness.Result) bool { return r.Outcome == harness.Fail }) {
			failing = append(failing, outcomeLabel(p.paint, harness.Fail)+" "+heading+"\n"+p.cases(all))
		} else {
			warning = append(warning, outcomeLabel(p.paint, harness.Warn)+" "+heading+"\n"+p.cases(all))
		}
	}
	fresh = &section{blocks: slices.Concat(failing, warning), shown: 1, rest: func(from int) string {
		more := len(failing) + len(warning) - from
		return fmt.Sprintf("And %s (%d failing), in the report and with --verbose.", words.Plural(more, "more cause"), max(len(failing)-from, 0))
	}}
	return fresh, &section{blocks: excused, rest: func(from int) string {
		if from > 0 {
			return fmt.Sprintf("KNOWN And %s in the baseline.", words.Plural(len(excused)-from, "more cause"))
		}
		return fmt.Sprintf("KNOWN %s in the baseline.", words.Plural(len(excused), "cause"))
	}}
}

// cases shows, if the summary is verbose, each vector and the different ways in which its cases went wrong.
func (p printer) cases(all []harness.Result) string {
	if !p.verbose {
		return ""
	}
	explain := func(r harness.Result) string {
		r.Fix = "" // the cause has the one fix
		return p.results.Explain(r)
	}
	var text strings.Builder
	for _, vector := range lists.GroupBy(all, func(r harness.Result) string { return string(r.Vector) }) {
		fmt.Fprintf(&text, "  %s\n", printable.Line(vector[0].Title))
		for _, alike := range lists.GroupBy(vector, explain) {
			text.WriteString(caseIDs(alike) + indented("      ", explain(alike[0])))
		}
	}
	return text.String() + "\n"
}

func caseIDs(all []harness.Result) string {
	var text strings.Builder
	for _, r := range all {
		fmt.Fprintf(&text, "    %s\n", printable.Line(string(r.ID)))
	}
	return text.String()
}

// ungraded goes by reason, the commonest first, since one setting tends to grade many cases.
func (p printer) ungraded() *section {
	open := slices.DeleteFunc(having(p.results, harness.Error, harness.Inconclusive, harness.Info), func(r harness.Result) bool {
		return r.Outcome == harness.Info && !r.AcceptedUngraded()
	})
	reasons := lists.GroupBy(open, func(r harness.Result) string { return r.Reason })
	slices.SortStableFunc(reasons, func(a, b []harness.Result) int { return len(b) - len(a) })
	s := &section{shown: 1, rest: andMore(len(reasons), "reason")}
	for _, alike := range reasons {
		block := outcomeLabel(p.paint, alike[0].Outcome) + " " + printable.Line(string(alike[0].ID))
		if len(alike) > 1 {
			block += fmt.Sprintf(" and %d more", len(alike)-1)
		}
		if block += "\n  " + sentence(alike[0].Reason) + "\n"; p.verbose {
			block += caseIDs(alike[1:])
		}
		s.blocks = append(s.blocks, block)
	}
	return s
}
