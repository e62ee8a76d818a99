package view

import (
	"slices"

	"github.com/wssconform/wssconform/harness/result"
	"github.com/wssconform/wssconform/internal/words"
	"github.com/wssconform/wssconform/reference/spec"
	"github.com/wssconform/wssconform/reports/internal/wording"
)

// A Cause is one thing to mend, with its cases looked up.
type Cause struct {
	ID         result.CauseID
	Title, Fix string
	Advice     []result.Advice
	Outcome    result.Outcome
	Ground     spec.Ground // empty unless a case fails
	Cases      Cases       // the plainest first
}

// Known reports whether the baseline knows every case of the cause.
func (c *Cause) Known() bool { return len(c.Cases.Excused()) == len(c.Cases) }

// Extent reads like "8 vectors".
func (c *Cause) Extent() string { return words.Plural(len(c.Cases.ByVector()), "vector") }

// causesOf also tells each case its cause.
func causesOf(run result.Results, all Cases) []*Cause {
	byID := map[string]Cases{}
	for _, c := range all.Where(func(c *Case) bool { return c.Outcome == result.Fail || c.Outcome == result.Warn }) {
		byID[string(c.ID)] = append(byID[string(c.ID)], c)
	}
	var causes []*Cause
	for _, found := range run.AllCauses() {
		cause := &Cause{ID: found.ID, Title: found.Title, Fix: found.Fix, Advice: found.Advice, Outcome: result.Warn}
		for _, id := range found.Cases {
			cause.Cases = append(cause.Cases, byID[string(id)]...)
		}
		for _, c := range cause.Cases {
			c.Cause = cause
		}
		if cause.Advice == nil && len(cause.Cases) > 0 && cause.Cases[0].Departs() && cause.Cases[0].CXF != "" { // all that earlier releases saved
			cause.Advice = []result.Advice{{Stack: "Apache CXF", Cure: cause.Cases[0].CXF}}
		}
		if cause.Ground = cause.Cases.FailsOn(); cause.Ground != "" {
			cause.Outcome = result.Fail
		}
		causes = append(causes, cause)
	}
	return causes
}

// Grounds lists the grounds of a failure, the graver first.
var Grounds = []spec.Ground{spec.Specification, spec.Safety}

// FailsOn is the gravest ground on which one of the cases fails. It is empty if none does.
func (cs Cases) FailsOn() spec.Ground {
	var ground spec.Ground
	for _, c := range cs {
		if c.Outcome == result.Fail && ground != spec.Specification {
			ground = c.FailsOn()
		}
	}
	return ground
}

// A GroundCount is the number of failures on one ground.
type GroundCount struct {
	Ground  spec.Ground
	Count   int
	Meaning string
}

// Failures counts them on each ground that has any.
func (r *Report) Failures() []GroundCount {
	var counts []GroundCount
	for _, ground := range Grounds {
		counts = append(counts, GroundCount{ground, r.Run.Failed(ground), wording.Ground(ground, r.Run.Sender != nil)})
	}
	return slices.DeleteFunc(counts, func(c GroundCount) bool { return c.Count == 0 })
}
