package view

import (
	"fmt"

	"github.com/wssconform/wssconform/harness/result"
	"github.com/wssconform/wssconform/internal/words"
	"github.com/wssconform/wssconform/reports/internal/wording"
)

// UnsafeTone is the tone of the verdict unsafe, which no outcome has.
const UnsafeTone result.Outcome = "unsafe"

// A Standing is a verdict in words. Tone is the outcome whose colour and mark it borrows.
type Standing struct {
	Verdict, Because string
	Tone             result.Outcome
}

func standingOf(run result.Results, cs Cases) Standing {
	failed, warned, skipped := cs.Count(result.Fail), cs.Count(result.Warn), cs.Count(result.Skipped)
	sent := len(cs.Where(func(c *Case) bool { return c.Observed != "" }))
	if skipped == len(cs) {
		return Standing{"Not tested", "No case was sent.", result.Skipped}
	}
	because := words.Plural(sent, "case") + " ran"
	s := standingFor(run.Verdict())
	switch accepted := cs.Where(func(c *Case) bool { return c.MustAccept() && c.Observed == result.Accepted }); {
	case sent == 0:
		because = "No case was sent."
	case len(accepted) == 0:
		because += ", but no valid message was accepted. Check the address, and what the endpoint trusts."
	case failed > 0:
		because += fmt.Sprintf(" and %d failed.", failed)
	default:
		because += " and none failed."
	}
	if warned > 0 {
		because += fmt.Sprintf(" %d drew a warning", warned)
		if run.Strict {
			because += ", which this strict run counts as a failure"
		}
		because += "."
	}
	if open := cs.Count(result.Error) + cs.Count(result.Inconclusive); open > 0 {
		because += fmt.Sprintf(" %d could not be graded.", open)
	}
	if noted := cs.Count(result.Info); noted > 0 {
		because += fmt.Sprintf(" %d %s only recorded.", noted, wording.WasOrWere(noted))
	}
	if skipped > 0 {
		because += fmt.Sprintf(" %d %s skipped.", skipped, wording.WasOrWere(skipped))
	}
	s.Because = because
	return s
}

func standingFor(verdict result.Verdict) Standing {
	switch verdict {
	case result.Conforms:
		return Standing{Verdict: "Conforms", Tone: result.Pass}
	case result.Partial:
		return Standing{Verdict: "Partial", Tone: result.Info}
	case result.DoesNotConform:
		return Standing{Verdict: "Does not conform", Tone: result.Fail}
	case result.Unsafe:
		return Standing{Verdict: "Unsafe", Tone: UnsafeTone}
	}
	return Standing{Verdict: "Could not judge", Tone: result.Error}
}

func senderStanding(run result.Results) Standing {
	totals, because := run.Sender, ""
	s := standingFor(run.Verdict())
	switch graded := words.Plural(totals.Requests, "request") + " " + wording.WasOrWere(totals.Requests) + " graded"; {
	case totals.Requests == 0:
		s.Because = "No request came. Check the address that the client calls and, under TLS, what it trusts."
		return s
	case totals.Failed > 0:
		because = fmt.Sprintf("%s and %d failed.", graded, totals.Failed)
	default:
		because = graded + " and none failed."
	}
	if run.Strict && run.Count(result.Warn) > 0 {
		because += " Warnings count as failures in this strict run."
	}
	if totals.Undecided > 0 {
		because += fmt.Sprintf(" %d had a part that could not be judged.", totals.Undecided)
	}
	if n := countResults(run, func(r result.Result) bool { return r.Theme == result.FeatureTheme && r.Outcome == result.Skipped }); n > 0 {
		because += fmt.Sprintf(" %s %s never exercised.", words.Plural(n, "feature"), wording.WasOrWere(n))
	}
	s.Because = because
	return s
}
