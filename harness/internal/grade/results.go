package grade

import (
	"cmp"
	"strings"

	"github.com/wssconform/wssconform/harness/internal/observe"
	"github.com/wssconform/wssconform/harness/result"
	"github.com/wssconform/wssconform/reference/spec"
	"github.com/wssconform/wssconform/vectors"
)

// Declared is what grading needs to know of a target.
type Declared struct {
	SubjectPath, OtherSubject string
	MasksFaultCodes           bool
	// Conversation says that each message asked for a security context, so that no reply is the operation's.
	Conversation bool
	// Skipped gives the reason for each case that was not to be sent.
	Skipped map[vectors.CaseID]string
	// Difference shows what sets a message apart from its twin's.
	Difference func(twin, own vectors.Message) []vectors.DiffLine
}

// Cases grades each case from all that a run saw. The notes concern the run as a whole.
func Cases(seen observe.Observations, declared Declared, cases []vectors.Case) (results []result.Result, notes []string) {
	j := newJudge(seen, declared, cases)
	results = make([]result.Result, len(cases))
	for i, c := range cases {
		r := j.resultOf(c)
		if reason, ok := declared.Skipped[c.ID]; ok {
			r.Outcome, r.Reason, r.Inapplicable = result.Skipped, reason, c.Inapplicable != ""
		} else {
			r.Outcome, r.Reason = j.grade(c)
		}
		if observe.Differ(j.seen.Attempts[c.ID]) {
			r.Reason += " Another try was refused, so the endpoint's nodes may differ."
		}
		if r.Outcome == result.Fail {
			r.Ground = cmp.Or(c.Ground, spec.Safety) // a case that obliges nobody fails only by letting an impostor in
		}
		if r.Outcome == result.Fail && strings.HasPrefix(r.Reason, ranAnyway) {
			r.Ground = spec.Safety // the refusal that a specification asks for was given
		}
		if r.Outcome != result.Pass && r.Exchange != nil {
			r.Difference = j.difference(c)
		}
		results[i] = r
	}
	return results, j.notes(results)
}

// difference compares the message that decided a case with its twin's. It is nil if the twin was not sent.
func (j judge) difference(c vectors.Case) []vectors.DiffLine {
	twins := j.seen.Attempts[c.Twin]
	if len(twins) == 0 || twins[0].Reach == observe.Unsent || j.target.Difference == nil {
		return nil
	}
	return j.target.Difference(twins[0].Sent(), j.Find(c.ID, c.Expect).Sent())
}

func (j judge) resultOf(c vectors.Case) result.Result {
	r := result.Result{
		ID: c.ID, Vector: c.Vector, Theme: c.Theme, Dialect: c.Dialect, SOAP: c.SOAP,
		Expect: c.Expect, Twin: c.Twin, Level: c.Level, Forged: c.Forged, Faults: c.Faults,
		Title: c.Title, Why: c.Why, Fix: c.Fix, Advisories: c.Advisories,
		Requirements: make([]spec.ID, len(c.Requirements)),
	}
	for i, requirement := range c.Requirements {
		r.Requirements[i] = requirement.ID
	}
	t := j.Find(c.ID, c.Expect).Trial
	if t != nil && t.Reach != observe.Unsent && t.BrokenAt == nil {
		r.Observed, r.Exchange = t.Observed, &t.Exchange
		r.Attempts = len(j.seen.Attempts[c.ID]) + j.seen.Agreeing[c.ID]
	}
	r.Before = stepsOf(t)
	if j.unreadable(t) {
		r.Observed = result.Unanswered
	} else if j.gotIn(c, t) {
		r.Observed = result.Accepted
	}
	return r
}
