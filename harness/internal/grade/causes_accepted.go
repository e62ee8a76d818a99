package grade

import (
	"cmp"
	"path"
	"slices"

	"github.com/wssconform/wssconform/harness/internal/observe"
	"github.com/wssconform/wssconform/harness/result"
	"github.com/wssconform/wssconform/internal/lists"
	"github.com/wssconform/wssconform/reference"
	"github.com/wssconform/wssconform/vectors"
)

// acceptanceGroups puts the messages that got in down to the checks that should have stopped them.
func acceptanceGroups(gotIn, all []graded) []*group {
	stopped := where(all, func(g graded) bool {
		return g.Expect == vectors.Reject && g.Observed == result.Rejected && g.Outcome != result.Inconclusive && g.Outcome != result.Info
	})
	bySecurity := func(g graded) bool { return !observe.Malformed(g.of) && g.of.Rule != reference.RuleMustUnderstand }
	if slices.ContainsFunc(gotIn, func(g graded) bool { return g.Vector == observe.UnsecuredVector }) && !slices.ContainsFunc(stopped, bySecurity) && len(vectorsOf(gotIn)) > 1 {
		slices.SortStableFunc(gotIn, func(a, b graded) int {
			return oneIf(b.Vector == observe.UnsecuredVector) - oneIf(a.Vector == observe.UnsecuredVector)
		})
		return []*group{{
			id: "accepts/everything", title: "Security is not enforced: no forged or unsecured message was refused", cases: gotIn,
			fix: `Turn on WS-Security for this operation. If it is on, its refusals do not look like faults: describe them under "response.rejected".`,
		}}
	}
	var groups []*group
	for _, cases := range lists.GroupBy(gotIn, func(g graded) string { return cmp.Or(string(blamedRule(g, gotIn)), string(g.Vector.Base())) }) {
		rule := blamedRule(cases[0], gotIn)
		if rule == "" {
			groups = append(groups, &group{id: "accepts/" + result.CauseID(cases[0].Vector), title: "Accepted, though " + inSentence(cases[0].Title), cases: cases})
			continue
		}
		groups = append(groups, ruleGroups(rule, cases, all, where(stopped, func(g graded) bool { return g.of.Rule == rule }))...)
	}
	tellApart(groups)
	return groups
}

// tellApart names the check in each title that several checks share, because they have the same flaw.
func tellApart(groups []*group) {
	uses := map[string]int{}
	for _, g := range groups {
		uses[g.title]++
	}
	for _, g := range groups {
		if rule := g.cases[0].of.Rule; uses[g.title] > 1 && rule != "" {
			g.title += " (in checking " + checkOf(rule).subject + ")"
		}
	}
}

// blamedRule prefers, of two rules that a refusal needs, the one that other cases show to be missing, not merely flawed.
func blamedRule(g graded, gotIn []graded) reference.Rule {
	shownMissing := func(rule reference.Rule) bool {
		own := where(gotIn, func(other graded) bool { return other.of.Rule == rule && other.of.OtherRule == "" })
		return slices.ContainsFunc(own, func(other graded) bool { return other.of.Flaw == "" }) ||
			len(lists.GroupBy(own, func(other graded) string { return other.of.Flaw })) > 1
	}
	if g.of.OtherRule != "" && !shownMissing(g.of.Rule) && shownMissing(g.of.OtherRule) {
		return g.of.OtherRule
	}
	return g.of.Rule
}

// ruleGroups names particular flaws only if they account for all that got in, and the check is seen to work otherwise.
func ruleGroups(rule reference.Rule, cases, all, stopped []graded) []*group {
	id := "accepts/" + result.CauseID(rule)
	plain := func(g graded) bool { return g.of.Flaw == "" }
	flaws := lists.GroupBy(cases, func(g graded) string { return g.of.Flaw })
	mostlyWorks := len(flaws) == 1 || len(vectorsOf(stopped)) >= len(vectorsOf(cases))
	if !slices.ContainsFunc(cases, plain) && slices.ContainsFunc(stopped, plain) && mostlyWorks {
		var groups []*group
		for _, flawed := range flaws {
			scope, _ := confine(flawed, where(stopped, func(g graded) bool { return g.of.Flaw == flawed[0].of.Flaw }))
			first := all[slices.IndexFunc(all, func(g graded) bool { return g.of.Rule == flawed[0].of.Rule && g.of.Flaw == flawed[0].of.Flaw })]
			groups = append(groups, &group{id: id + "/" + result.CauseID(path.Base(string(first.Vector))), title: flawed[0].of.Flaw + scope, cases: flawed})
		}
		return groups
	}
	scope, stopped := confine(cases, stopped)
	title := checkOf(rule).missing()
	// An odd message may be refused for its oddness, so a few such among many that got in do not show the check at work.
	seenToWork := slices.ContainsFunc(stopped, plain) || 4*len(vectorsOf(stopped)) >= len(vectorsOf(cases))
	if seenToWork || !slices.ContainsFunc(cases, plain) {
		title = checkOf(rule).partial()
	}
	// The plainest case is of this very rule, and needs no fix of its own.
	usual := cases[0].Fix
	if fixes := lists.GroupBy(where(cases, plain), func(g graded) string { return g.Fix }); len(fixes) > 0 {
		usual = slices.MaxFunc(fixes, func(a, b []graded) int { return len(a) - len(b) })[0].Fix
	}
	oddness := func(g graded) int { return 4*oneIf(g.of.Rule != rule) + 2*oneIf(!plain(g)) + oneIf(g.Fix != usual) }
	slices.SortStableFunc(cases, func(a, b graded) int { return oddness(a) - oddness(b) })
	return []*group{{id: id, title: title + scope, cases: cases}}
}

// findGroups makes a cause of each part that an exploration forged. A find shows what was taken, not which check is missing.
func findGroups(found []graded) []*group {
	var groups []*group
	for _, cases := range lists.GroupBy(found, func(g graded) reference.Rule { return g.of.Rule }) {
		groups = append(groups, &group{id: result.CauseID(path.Join(string(vectors.Explored), string(cases[0].of.Rule))), title: cases[0].of.Flaw, cases: cases})
	}
	return groups
}
