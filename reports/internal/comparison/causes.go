package comparison

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/wssconform/wssconform/harness/result"
	"github.com/wssconform/wssconform/internal/lists"
	"github.com/wssconform/wssconform/reports/internal/view"
)

// A causeRow is one cause in every run. Change is set in a history.
type causeRow struct {
	Title, Fix string
	Change     *causeChange
	Cells      []causeCell
	fails      bool
}

// A causeCell has the cause as one run found it. If the run did not, the counts say what it made of the cause's cases.
type causeCell struct {
	Key   string
	Cause *view.Cause

	cases, passed, elsewhere int
}

// A causeChange is what became of a cause between two runs of one target.
type causeChange struct {
	Word string
	Tone result.Outcome
}

var (
	causeCame      = &causeChange{"Came", result.Fail}
	causeFirstSeen = &causeChange{"First seen", result.Error}
	causeWent      = &causeChange{"Went", result.Pass}
	causeUnseen    = &causeChange{"Not shown to be mended", result.Error}
	causeRegrouped = &causeChange{"Regrouped", result.Info}
	causeStayed    = &causeChange{"Stayed", result.Skipped}

	causeChanges = []*causeChange{causeCame, causeFirstSeen, causeWent, causeUnseen, causeRegrouped, causeStayed}
)

// causeRows matches causes by their IDs. In a history what changed comes first; then failures come before warnings.
func causeRows(runs []*comparedRun, history bool) []causeRow {
	var all []*view.Cause
	byID := make([]map[string]*view.Case, len(runs))
	for i, r := range runs {
		all, byID[i] = append(all, r.Causes...), map[string]*view.Case{}
		for _, c := range r.Cases {
			byID[i][string(c.ID)] = c
		}
	}
	var rows []causeRow
	for _, found := range lists.GroupBy(all, func(c *view.Cause) result.CauseID { return c.ID }) {
		latest := found[len(found)-1]
		row, ids := causeRow{Title: latest.Title, Fix: latest.Fix}, map[string]bool{}
		for _, cause := range found {
			if row.fails = row.fails || cause.Outcome == result.Fail; cause.Title != latest.Title {
				row.Title, _, _ = strings.Cut(latest.Title, `: "`) // the words of one endpoint are not those of all
			}
			for _, c := range cause.Cases {
				ids[string(c.ID)] = true
			}
		}
		for i, r := range runs {
			row.Cells = append(row.Cells, newCauseCell(r, latest.ID, ids, byID[i]))
		}
		if history {
			row.Change = changeBetween(row.Cells[0], row.Cells[1])
		}
		rows = append(rows, row)
	}
	slices.SortStableFunc(rows, func(a, b causeRow) int { return a.place() - b.place() })
	return rows
}

func (r causeRow) place() int {
	place := 2 * slices.Index(causeChanges, r.Change)
	if !r.fails {
		place++
	}
	return place
}

func newCauseCell(r *comparedRun, id result.CauseID, cases map[string]bool, own map[string]*view.Case) causeCell {
	cell := causeCell{Key: r.Key, cases: len(cases)}
	if i := slices.IndexFunc(r.Causes, func(c *view.Cause) bool { return c.ID == id }); i >= 0 {
		cell.Cause = r.Causes[i]
	}
	for id := range cases {
		switch c := own[id]; {
		case c == nil:
		case c.Outcome == result.Pass:
			cell.passed++
		case c.Cause != nil:
			cell.elsewhere++
		}
	}
	return cell
}

// changeBetween says that a cause went only if all its cases pass now, and that it came only if one of them passed before.
func changeBetween(before, after causeCell) *causeChange {
	switch {
	case before.Cause != nil && after.Cause != nil:
		return causeStayed
	case before.Cause == nil && before.passed > 0:
		return causeCame
	case before.Cause == nil && before.elsewhere > 0, after.Cause == nil && after.elsewhere > 0:
		return causeRegrouped
	case before.Cause == nil:
		return causeFirstSeen
	case after.passed == after.cases:
		return causeWent
	}
	return causeUnseen
}

// Clear reports whether the run passes every case that has the cause in another.
func (c causeCell) Clear() bool { return c.passed == c.cases }

// Words says what the run shows of the cause.
func (c causeCell) Words() string {
	switch {
	case c.Cause != nil:
		return fmt.Sprintf("%s, %s", cmp.Or(string(c.Cause.Ground), "warn"), c.Cause.Extent())
	case c.Clear():
		return "pass"
	case c.elsewhere > 0:
		return "under another cause"
	case c.passed > 0:
		return fmt.Sprintf("%d pass, %d not graded", c.passed, c.cases-c.passed)
	}
	return "not graded"
}
