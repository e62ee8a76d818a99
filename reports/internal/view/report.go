// Package view arranges the results of a run for reading, so that every format tells the same story.
package view

import (
	"path/filepath"
	"slices"
	"time"

	"github.com/wssconform/wssconform/harness/result"
	"github.com/wssconform/wssconform/internal/lists"
	"github.com/wssconform/wssconform/reference/spec"
)

// A Report is a run arranged for reading. Every format draws on it, so that all tell the same story.
type Report struct {
	Run      result.Results
	Cases    Cases
	Causes   []*Cause // worst first
	Overall  Standing
	Dialects []Dialect
	Themes   []Theme
}

// A Dialect is one column of the verdict.
type Dialect struct {
	Dialect spec.Dialect
	SOAP    []spec.SOAP // the versions that have cases
	Cases   Cases
	Standing
}

// A Theme holds the cases of its vectors, vector by vector.
type Theme struct {
	Theme   string
	Cases   Cases
	Vectors []Cases
}

// New arranges a run. If it says that it has no messages, it is made true to its word, whoever set the field.
func New(run result.Results) *Report {
	if run.MessagesOmitted {
		run = run.WithoutMessages()
		if !filepath.IsLocal(run.Target.File) { // such a report goes to others, and the path may name a user or a project
			run.Target.File = ""
		}
	}
	r := &Report{Run: run, Cases: entries(run)}
	r.Themes, r.Causes = themesOf(r.Cases), causesOf(run, r.Cases)
	if run.Sender != nil {
		r.Overall = senderStanding(run)
		return r
	}
	r.Overall = standingOf(run, r.Cases)
	for _, cs := range lists.GroupBy(r.Cases, func(c *Case) spec.Dialect { return c.Dialect }) {
		d := Dialect{Dialect: cs[0].Dialect, Cases: cs, Standing: standingOf(run.Of(cs[0].Dialect), cs)}
		for _, version := range lists.GroupBy(cs, func(c *Case) spec.SOAP { return c.SOAP }) {
			d.SOAP = append(d.SOAP, version[0].SOAP)
		}
		slices.Sort(d.SOAP)
		r.Dialects = append(r.Dialects, d)
	}
	slices.SortStableFunc(r.Dialects, func(a, b Dialect) int {
		return slices.Index(spec.Dialects(), a.Dialect) - slices.Index(spec.Dialects(), b.Dialect)
	})
	return r
}

func themesOf(all Cases) []Theme {
	var themes []Theme
	for _, cs := range lists.GroupBy(all, func(c *Case) string { return string(c.Theme) }) {
		themes = append(themes, Theme{string(cs[0].Theme), cs, cs.ByVector()})
	}
	return themes
}

func entries(run result.Results) Cases {
	catalogue := make(map[spec.ID]spec.Requirement, len(run.Requirements))
	for _, requirement := range run.Requirements {
		catalogue[requirement.ID] = requirement
	}
	present := make(map[string]bool, len(run.Results))
	for _, r := range run.Results {
		present[string(r.ID)] = true
	}
	all := make(Cases, len(run.Results))
	for i := range run.Results {
		c := &Case{Result: &run.Results[i], Linked: present[string(run.Results[i].Twin)], target: &run.Target}
		if c.Theme == result.ExploredTheme {
			c.exploration = run.Exploration
		}
		for _, id := range c.Requirements {
			if requirement, ok := catalogue[id]; ok {
				c.Cites = append(c.Cites, requirement)
			}
		}
		all[i] = c
	}
	return all
}

// Duration is how long the run took.
func (r *Report) Duration() time.Duration {
	return max(r.Run.Finished.Sub(r.Run.Started), 0).Round(10 * time.Millisecond)
}

// Product names what was tested, with its version.
func (r *Report) Product() string {
	target := r.Run.Target
	switch {
	case target.Name == "":
		return target.URL
	case target.Version == "":
		return target.Name
	}
	return target.Name + " " + target.Version
}
