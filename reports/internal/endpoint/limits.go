package endpoint

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/wssconform/wssconform/harness/result"
	"github.com/wssconform/wssconform/internal/words"
	"github.com/wssconform/wssconform/reference/spec"
	"github.com/wssconform/wssconform/reports/internal/view"
	"github.com/wssconform/wssconform/reports/internal/wording"
)

// A runLimit is a reason not to take the verdict for that of a whole, plain run. It stands beside the verdict.
type runLimit struct{ Label, Detail string }

// Limits lists what qualifies the verdict.
func (p page) Limits() []runLimit {
	var limits []runLimit
	if p.Run.Incomplete != "" {
		limits = append(limits, runLimit{"Incomplete run", wording.Brief(p.Run.Incomplete)})
	}
	if selection := p.Run.Selection; selection != nil {
		limits = append(limits, runLimit{"Selected cases only",
			fmt.Sprintf("This run asked for %s. It says nothing of any other case.", describeSelection(selection))})
	}
	if baseline := p.Run.Baseline; baseline != nil {
		detail := fmt.Sprintf("It lists %s as known. That changes the exit status, never the verdict.", words.Plural(len(p.Cases.Excused()), "result"))
		if stale := len(baseline.Stale()); stale > 0 {
			detail += fmt.Sprintf(" Entries that are out of date: %d.", stale)
		}
		limits = append(limits, runLimit{"Baseline in force", detail})
	}
	return limits
}

func describeSelection(s *result.Selection) string {
	var parts []string
	if len(s.Patterns) > 0 {
		parts = append(parts, wording.Brief(strings.Join(s.Patterns, ", ")))
	}
	if s.Filter != "" {
		parts = append(parts, "the filter “"+wording.Brief(s.Filter)+"”")
	}
	switch {
	case len(parts) == 0:
		return cmp.Or(wording.Brief(s.Subset), "some cases")
	case s.Subset != "":
		return strings.Join(parts, " with ") + ", among " + wording.Brief(s.Subset)
	}
	return strings.Join(parts, " with ")
}

// Unvisited lists the declared dialects that have no result, so that they show as untested.
func (p page) Unvisited() []spec.Dialect {
	return slices.DeleteFunc(slices.Clone(p.Run.Target.Dialects), func(declared spec.Dialect) bool {
		return slices.ContainsFunc(p.Dialects, func(d view.Dialect) bool { return d.Dialect == declared })
	})
}
