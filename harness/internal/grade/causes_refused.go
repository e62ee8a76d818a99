package grade

import (
	"cmp"
	"slices"
	"strings"

	"github.com/wssconform/wssconform/harness/result"
	"github.com/wssconform/wssconform/internal/lists"
	"github.com/wssconform/wssconform/vectors"
)

const checkFirst = `Run "wssconform check", which tries other forms of this message and says what to change.`

// refusalGroups groups the valid messages that were refused.
func refusalGroups(turnedAway, all []graded) []*group {
	accepted := where(all, func(g graded) bool { return g.Expect == vectors.Accept && g.Observed == result.Accepted })
	var groups []*group
	for _, d := range dimensions {
		for _, cases := range lists.GroupBy(turnedAway, d.of) {
			value := d.of(cases[0])
			inside := func(g graded) bool { return d.of(g) == value }
			plainest := where(cases, func(g graded) bool { return g.Twin == "" })
			if len(plainest) == 0 || value == "" || slices.ContainsFunc(accepted, inside) {
				continue
			}
			groups = append(groups, &group{
				id:    result.CauseID("refuses/" + strings.ToLower(strings.ReplaceAll(value, " ", "-"))),
				title: "Every " + strings.TrimPrefix(value, "the ") + " message is refused" + quoted(plainest), fix: checkFirst, cases: cases,
			})
			turnedAway = slices.DeleteFunc(turnedAway, inside)
		}
	}
	for _, cases := range lists.GroupBy(turnedAway, refusalKey(turnedAway, all)) {
		ids := vectorsOf(cases)
		scope, _ := confine(cases, where(accepted, func(g graded) bool { return slices.Contains(ids, g.Vector.Base()) }))
		g := &group{id: "refuses/" + result.CauseID(cases[0].Vector.Base()), cases: cases}
		if g.title = "A valid message is refused" + scope + " (" + inSentence(cases[0].Title) + ")"; len(ids) > 1 {
			g.title = "Valid messages are refused" + scope + " (the plainest: " + inSentence(cases[0].Title) + ")"
		}
		if g.title += quoted(cases); cases[0].Twin == "" {
			g.fix = checkFirst
		}
		groups = append(groups, g)
	}
	return groups
}

// refusalKey gives one key to refusals that share a telling fault or a fix, and to all the cases of a vector.
// Results of the first release also fail a case whose twin was refused; it goes with that twin.
func refusalKey(turnedAway, all []graded) func(graded) string {
	masks, firstOf, refused := map[string]bool{"": true}, map[vectors.VectorID]graded{}, map[vectors.CaseID]graded{}
	for _, g := range all {
		if g.Expect == vectors.Reject && g.Outcome != result.Inconclusive && g.Outcome != result.Info {
			masks[g.faultText()] = true // a text that invalid messages get too does not tell why a valid one was refused
		}
	}
	for _, g := range slices.Backward(turnedAway) {
		firstOf[g.Vector.Base()], refused[g.ID] = g, g
	}
	return func(g graded) string {
		for range len(turnedAway) { // a saved file could hold a ring of twins
			twin, too := refused[g.Twin]
			if !too {
				break
			}
			g = twin
		}
		if g = firstOf[g.Vector.Base()]; !masks[g.faultText()] {
			return g.faultText()
		}
		return cmp.Or(g.Fix, string(g.Vector.Base()))
	}
}
