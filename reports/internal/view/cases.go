package view

import (
	"fmt"
	"slices"
	"strings"

	"github.com/wssconform/wssconform/harness/result"
	"github.com/wssconform/wssconform/internal/lists"
	"github.com/wssconform/wssconform/reference/spec"
)

// Outcomes lists every outcome, the most pressing first.
var Outcomes = []result.Outcome{
	result.Fail, result.Warn, result.Error, result.Inconclusive, result.Pass, result.Info, result.Skipped,
}

// Cases is any selection of a run's cases, in the order of the corpus.
type Cases []*Case

// A Share is the part of a selection that has one outcome. Start and Width are percentages, for drawing.
type Share struct {
	Outcome      result.Outcome
	Count        int
	Start, Width float64
}

// Where keeps the cases that keep accepts.
func (cs Cases) Where(keep func(*Case) bool) Cases {
	var kept Cases
	for _, c := range cs {
		if keep(c) {
			kept = append(kept, c)
		}
	}
	return kept
}

// ByVector groups the cases of each vector.
func (cs Cases) ByVector() []Cases {
	return lists.GroupBy(cs, func(c *Case) string { return string(c.Vector) })
}

// First is the case that speaks for a group of one vector.
func (cs Cases) First() *Case { return cs[0] }

// In returns the case of one dialect and SOAP version, or nil.
func (cs Cases) In(d spec.Dialect, soap spec.SOAP) *Case {
	if i := slices.IndexFunc(cs, func(c *Case) bool { return c.Dialect == d && c.SOAP == soap }); i >= 0 {
		return cs[i]
	}
	return nil
}

// Count is the number of cases with the outcome.
func (cs Cases) Count(outcome result.Outcome) int {
	return len(cs.Where(func(c *Case) bool { return c.Outcome == outcome }))
}

// Skips groups the skipped cases by their reason.
func (cs Cases) Skips() []Cases {
	return lists.GroupBy(cs.Where(func(c *Case) bool { return c.Outcome == result.Skipped }), func(c *Case) string { return c.Reason })
}

// Shares lists the outcomes that occur, the most pressing first.
func (cs Cases) Shares() []Share {
	var shares []Share
	start := 0.0
	for _, outcome := range Outcomes {
		if n := cs.Count(outcome); n > 0 {
			width := 100 * float64(n) / float64(len(cs))
			shares = append(shares, Share{outcome, n, start, width})
			start += width
		}
	}
	return shares
}

// Tally reads like "2 fail, 40 pass".
func (cs Cases) Tally() string {
	var parts []string
	for _, s := range cs.Shares() {
		parts = append(parts, fmt.Sprintf("%d\u00a0%s", s.Count, s.Outcome))
	}
	return strings.Join(parts, ", ")
}

// Deciding lists the requirements that decide the cases; dialects may differ in theirs.
func (cs Cases) Deciding() []spec.Requirement {
	var deciding []spec.Requirement
	for _, c := range cs {
		if len(c.Cites) > 0 && !slices.ContainsFunc(deciding, func(r spec.Requirement) bool { return r.ID == c.Cites[0].ID }) {
			deciding = append(deciding, c.Cites[0])
		}
	}
	return deciding
}

// Expectations lists what the cases expect, without repeats.
func (cs Cases) Expectations() []string { return cs.distinct((*Case).Expectation) }

// Observations lists what the endpoint did, without repeats.
func (cs Cases) Observations() []string { return cs.distinct((*Case).Observation) }

// Reasons lists the explanations of the outcomes, without repeats.
func (cs Cases) Reasons() []string { return cs.distinct(func(c *Case) string { return c.Reason }) }

func (cs Cases) distinct(text func(*Case) string) []string {
	var texts []string
	for _, group := range lists.GroupBy(cs, text) {
		if t := text(group[0]); t != "" {
			texts = append(texts, t)
		}
	}
	return texts
}

// Witness is the case whose difference stands for a finding: the first that has one, or nil.
func (cs Cases) Witness() *Case {
	if i := slices.IndexFunc(cs, func(c *Case) bool { return len(c.Difference) > 0 }); i >= 0 {
		return cs[i]
	}
	return nil
}

// Excused returns the cases whose outcome the baseline knows.
func (cs Cases) Excused() Cases { return cs.Where(func(c *Case) bool { return c.Known != "" }) }

// Excuses lists the baseline's reasons, without repeats.
func (cs Cases) Excuses() []string { return cs.distinct(func(c *Case) string { return c.Known }) }
