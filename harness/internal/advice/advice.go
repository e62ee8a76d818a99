// Package advice says of each cause what it is in the endpoint's stack, and what cures it there.
package advice

import (
	"fmt"
	"slices"
	"strings"

	"github.com/wssconform/wssconform/harness/result"
	"github.com/wssconform/wssconform/vectors"
)

// mostPerCause keeps a cause with many cases from bringing up all that is known of a stack.
const mostPerCause = 3

// unknown has to be true of the differences that the records keep unlisted, so it does not say that a stock set-up passes.
const unknown = "We list no such difference. Look at your own settings, code and version; if a stock set-up has it too, see SECURITY.md."

// Give adds advice to the causes of a run. Without a declared stack it goes by the faults, and gives none if they point nowhere.
func Give(run *result.Results, declared result.Stack) {
	s, found := stackOf(declared, run.Results)
	if !found || len(run.Causes) == 0 {
		return
	}
	byID := map[vectors.CaseID]*result.Result{}
	for i := range run.Results {
		byID[run.Results[i].ID] = &run.Results[i]
	}
	for i := range run.Causes {
		cause := &run.Causes[i]
		for _, e := range s.entriesFor(*cause, byID) {
			cause.Advice = append(cause.Advice, result.Advice{Stack: s.Name, Guessed: declared == "", Origin: e.Origin, Cure: e.Cure, Untested: e.Untested})
		}
		if s.ID == "cxf" { // for readers of the field that came before Advice
			for _, id := range cause.Cases {
				byID[id].CXF = cause.Advice[0].Cure
			}
		}
	}
	note := fmt.Sprintf("The advice comes from runs against %s %s; its guide is docs/guides/%s.md.", s.Name, s.Version, s.ID)
	if declared == "" {
		note += fmt.Sprintf(` The stack is a guess from the faults: set "stack: %s" in the target file, or "stack: %s".`, s.ID, other)
	}
	run.Notes = append(run.Notes, note)
}

// entriesFor goes by the plainest case first. If that is not known, then what the others share with known ones would mislead.
func (s stack) entriesFor(cause result.Cause, byID map[vectors.CaseID]*result.Result) []entry {
	if i := slices.IndexFunc(s.Advice, func(e entry) bool { return e.Cause == cause.ID }); i >= 0 {
		return s.Advice[i : i+1]
	}
	var found []int
	for _, id := range cause.Cases {
		for i, e := range s.Advice {
			if e.covers(*byID[id]) && !slices.Contains(found, i) {
				found = append(found, i)
			}
		}
		if found == nil {
			return []entry{{Origin: result.Unknown, Cure: strings.TrimSpace(unknown + " " + s.Otherwise)}}
		}
	}
	var entries []entry
	for _, i := range found[:min(len(found), mostPerCause)] {
		entries = append(entries, s.Advice[i])
	}
	return entries
}
