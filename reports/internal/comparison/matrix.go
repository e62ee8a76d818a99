package comparison

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/wssconform/wssconform/harness/result"
	"github.com/wssconform/wssconform/internal/lists"
	"github.com/wssconform/wssconform/reports/internal/view"
)

// A matrixTheme holds the rows of one theme, the notable ones first.
type matrixTheme struct {
	Theme   string
	Rows    []matrixRow
	Notable int
}

// A matrixRow is one vector in every run. Remark says what makes it notable, if anything does.
type matrixRow struct {
	Vector        string
	Title, Remark string
	Cells         []matrixCell
}

// A matrixCell is one vector in one run. It has no cases if the run left the vector out.
type matrixCell struct {
	Key   string
	Cases view.Cases
	Sent  view.Cases // those that were not skipped
	Worst view.Cases // those with the most pressing outcome
}

func matrixOf(runs []*comparedRun) []matrixTheme {
	var all view.Cases
	byVector := make([]map[string]view.Cases, len(runs))
	for i, r := range runs {
		all, byVector[i] = append(all, r.Cases...), map[string]view.Cases{}
		for _, c := range r.Cases {
			byVector[i][string(c.Vector)] = append(byVector[i][string(c.Vector)], c)
		}
	}
	var themes []matrixTheme
	for _, group := range lists.GroupBy(all.ByVector(), func(cs view.Cases) string { return string(cs[0].Theme) }) {
		theme := matrixTheme{Theme: string(group[0][0].Theme)}
		for _, cs := range group {
			row := matrixRow{Vector: string(cs[0].Vector), Title: cmp.Or(cs[0].Title, string(cs[0].Vector), "Untitled")}
			for i, r := range runs {
				row.Cells = append(row.Cells, newMatrixCell(r.Key, byVector[i][row.Vector]))
			}
			if row.Remark = remarkOn(row.Cells); row.Remark != "" {
				theme.Notable++
			}
			theme.Rows = append(theme.Rows, row)
		}
		slices.SortStableFunc(theme.Rows, func(a, b matrixRow) int { return a.place() - b.place() })
		themes = append(themes, theme)
	}
	return themes
}

func newMatrixCell(key string, cs view.Cases) matrixCell {
	cell := matrixCell{Key: key, Cases: cs, Sent: cs.Where(func(c *view.Case) bool { return c.Outcome != result.Skipped })}
	if len(cs) > 0 {
		cell.Worst = worstFirst(cs)[0]
	}
	return cell
}

// Answer is what the endpoint did where it had the choice. For a peer, that is what matters.
func (c matrixCell) Answer() string {
	if len(c.Worst) == 0 || c.Worst[0].Outcome != result.Info {
		return ""
	}
	if len(lists.GroupBy(c.Worst, func(c *view.Case) result.Observation { return c.Observed })) > 1 {
		return "mixed"
	}
	return map[result.Observation]string{result.Accepted: "accepted", result.Rejected: "refused"}[c.Worst[0].Observed]
}

// Extent qualifies the outcome. A pass gets no fraction, which would read as if the other cases had failed.
func (c matrixCell) Extent() string {
	switch {
	case len(c.Sent) == 0:
		return ""
	case c.Worst[0].Outcome != result.Pass:
		return cmp.Or(c.Answer(), fmt.Sprintf("%d/%d", len(c.Worst), len(c.Sent)))
	case len(c.Worst) < len(c.Sent):
		return fmt.Sprintf("%d, info %d", len(c.Worst), len(c.Sent)-len(c.Worst))
	}
	return fmt.Sprint(len(c.Worst))
}

// remarkOn looks only at what was sent: a run that skipped a case does not disagree about it.
func remarkOn(cells []matrixCell) string {
	ran := slices.DeleteFunc(slices.Clone(cells), func(c matrixCell) bool { return len(c.Sent) == 0 })
	if len(ran) == 0 {
		return ""
	}
	alike := len(lists.GroupBy(ran, func(c matrixCell) string { return string(c.Worst[0].Outcome) + " " + c.Answer() })) == 1
	failing := alike && ran[0].Worst[0].Outcome == result.Fail
	switch {
	case failing && len(ran) == len(cells):
		return "All fail"
	case failing:
		return "Fails wherever it ran"
	case !alike, disagreeOnACase(ran):
		return "Runs differ"
	}
	return ""
}

func disagreeOnACase(cells []matrixCell) bool {
	seen := map[string]*view.Case{}
	for _, cell := range cells {
		for _, c := range cell.Sent {
			if other := seen[string(c.ID)]; other != nil && (other.Outcome != c.Outcome || other.Observed != c.Observed) {
				return true
			}
			seen[string(c.ID)] = c
		}
	}
	return false
}

// place puts notable rows first, by their worst outcome, and leaves the others in the order of the corpus.
func (r matrixRow) place() int {
	place := len(view.Outcomes)
	for _, cell := range r.Cells {
		if r.Remark != "" && len(cell.Worst) > 0 {
			place = min(place, slices.Index(view.Outcomes, toneOfOutcome(cell.Worst[0].Outcome)))
		}
	}
	return place
}

// Notable is the number of vectors on which the runs differ or all fail.
func (c *Comparison) Notable() (n int) {
	for _, theme := range c.Themes {
		n += theme.Notable
	}
	return n
}

// Vectors is the number of rows.
func (c *Comparison) Vectors() (n int) {
	for _, theme := range c.Themes {
		n += len(theme.Rows)
	}
	return n
}

// worstFirst groups cases by outcome.
func worstFirst(cs view.Cases) []view.Cases {
	groups := lists.GroupBy(cs, func(c *view.Case) result.Outcome { return c.Outcome })
	slices.SortStableFunc(groups, func(a, b view.Cases) int {
		return slices.Index(view.Outcomes, toneOfOutcome(a[0].Outcome)) - slices.Index(view.Outcomes, toneOfOutcome(b[0].Outcome))
	})
	return groups
}

// toneOfOutcome lets an outcome that this release does not know rank and look like an error, never like a pass.
func toneOfOutcome(outcome result.Outcome) result.Outcome {
	if slices.Contains(view.Outcomes, outcome) {
		return outcome
	}
	return result.Error
}
