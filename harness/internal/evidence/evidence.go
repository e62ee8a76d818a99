// Package evidence weighs the attempts at each case against the controls around them, to tell a refusal from a throttle.
package evidence

import (
	"slices"

	"github.com/wssconform/wssconform/harness/internal/observe"
	"github.com/wssconform/wssconform/vectors"
)

const (
	// MaxAttempts bounds the messages of one case.
	MaxAttempts = 3
	// echoesNeeded is how often a fault has to come again, for a case that already got it, to count as an answer to the message.
	echoesNeeded = 2
)

// Evidence weighs the attempts at each case. A throttle can turn any message away but lets none in,
// so one acceptance settles a case, while a rejection has to be borne out.
type Evidence struct {
	seen     observe.Observations
	controls controls
	// echoes counts the repeats that got the same fault as an earlier attempt, both between good controls.
	echoes map[wording]int
	// specific are faults that speak of security, and that the endpoint does not give for most of what it refuses.
	// Any other may be a mask that a throttle wears too.
	specific map[wording]bool
}

// Weigh takes masked for an endpoint that withholds its fault codes on purpose.
func Weigh(seen observe.Observations, masked bool) Evidence {
	e := Evidence{seen: seen, controls: controlsOf(seen), echoes: map[wording]int{}, specific: map[wording]bool{}}
	refused, shares := 0, map[wording]int{}
	for id, attempts := range seen.Attempts {
		if first := attempts[0]; first.Rejected() {
			weight := 1
			if seen.Sample != nil && !seen.Sample[id] {
				weight = 0
			}
			refused += weight
			if first.Fault != nil && first.Fault.OfSecurity() {
				shares[wordingOf(first.Fault)] += weight
			}
		}
		for w, count := range e.enclosed(attempts) {
			e.echoes[w] += count - 1
		}
	}
	for w, share := range shares {
		e.specific[w] = 2*share <= refused && !masked
	}
	return e
}

// enclosed counts, by fault, the refusals that lie between good controls.
func (e Evidence) enclosed(attempts []*observe.Trial) map[wording]int {
	counts := map[wording]int{}
	for _, t := range attempts {
		if refusal := t.Refusal(); refusal != nil && e.controls.doubt(refusal) == "" {
			counts[wordingOf(refusal.Fault)]++
		}
	}
	return counts
}

// A Finding is the attempt by which a case is graded. Its Doubt, if not empty, says why its refusal proves nothing.
type Finding struct {
	*observe.Trial
	Doubt string
}

// Find returns the attempt by which a case is graded.
func (e Evidence) Find(id vectors.CaseID, expect vectors.Expectation) Finding {
	attempts := e.seen.Attempts[id]
	if len(attempts) == 0 {
		return Finding{}
	}
	if slices.ContainsFunc(attempts, (*observe.Trial).Accepted) {
		attempts = slices.DeleteFunc(slices.Clone(attempts), func(t *observe.Trial) bool { return !t.Accepted() })
		// Nodes may differ in what they make of a message that all of them accept.
		if i := slices.IndexFunc(attempts, func(t *observe.Trial) bool { return t.ActedForImpostor() || t.EchoesForgedBody() }); i > 0 && e.seen.Repeated {
			return Finding{Trial: attempts[i]}
		}
		if i := slices.IndexFunc(attempts, func(t *observe.Trial) bool { return t.Decoy == nil || t.Decoy.Accepted() }); i >= 0 {
			return Finding{Trial: attempts[i]}
		}
	}
	if attempts[0].Refusal() == nil {
		return Finding{Trial: attempts[0]}
	}
	own := e.enclosed(attempts)
	best, total := Finding{attempts[0], e.controls.doubt(attempts[0].Refusal())}, 0
	for _, t := range attempts {
		refusal := t.Refusal()
		if refusal == nil || e.controls.doubt(refusal) != "" {
			continue
		}
		w := wordingOf(refusal.Fault)
		if e.echoes[w] >= echoesNeeded && (own[w] > 1 || e.takenOnTrust(t, expect)) {
			return Finding{Trial: t}
		}
		if total++; total == 1 || own[w] > 1 {
			best = Finding{t, "the same refusal did not come again when the case was repeated"}
		}
	}
	if total == MaxAttempts {
		best.Doubt = "" // the faults differ, but the endpoint refuses the case every time
	}
	return best
}

// takenOnTrust reports whether the repeats of other cases can confirm the refusal. They never confirm an accusation.
func (e Evidence) takenOnTrust(t *observe.Trial, expect vectors.Expectation) bool {
	return t.Rejected() && expect != vectors.Accept && e.specific[wordingOf(t.Fault)]
}

// Unsettled lists the cases to send again. With sample, a few cases stand for all that got the same specific fault.
func (e Evidence) Unsettled(cases []vectors.Case, sample bool) []vectors.Case {
	var again []vectors.Case
	sampled := map[wording]int{}
	for _, c := range cases {
		found := e.Find(c.ID, c.Expect)
		if found.Doubt == "" {
			continue
		}
		if sample && e.takenOnTrust(found.Trial, c.Expect) && e.controls.doubt(found.Trial) == "" {
			w := wordingOf(found.Fault)
			if sampled[w]++; sampled[w] > echoesNeeded {
				continue
			}
		}
		again = append(again, c)
	}
	return again
}

// Fickle reports whether the endpoint refused a message that it accepted at other times.
func (e Evidence) Fickle() bool { return len(e.controls.fickle) > 0 }
