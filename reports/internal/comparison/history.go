package comparison

import (
	"fmt"
	"slices"

	"github.com/wssconform/wssconform/harness/result"
	"github.com/wssconform/wssconform/internal/lists"
	"github.com/wssconform/wssconform/internal/words"
	"github.com/wssconform/wssconform/reports/internal/view"
)

// A history is what changed between two runs of one target.
type history struct {
	Headline, Because string
	Tone              result.Outcome
	Groups            []shiftGroup
}

// A shift is one case in both runs. It is nil on the side that lacks it.
type shift struct{ Before, After *view.Case }

// A shiftKind is one way in which a case can change. Telling says that it shows a change in the endpoint's conformance.
type shiftKind struct {
	Title, Meaning string
	Tone           result.Outcome
	Telling        bool
}

// A shiftGroup holds the changes of one kind. Cases of a vector that changed alike make one item.
type shiftGroup struct {
	*shiftKind
	Cases   int
	Failing int // of Cases, in the later run
	Items   []shifts
}

type shifts []shift

var (
	shiftBroke    = &shiftKind{"Broke", "Graded in both runs, and worse now.", result.Fail, true}
	shiftFixed    = &shiftKind{"Fixed", "Failed or drew a warning before, and passes now.", result.Pass, true}
	shiftEased    = &shiftKind{"Better, with a warning", "Failed before, and draws a warning now.", result.Warn, true}
	shiftUngraded = &shiftKind{"Ungraded in one run", "One of the runs proves nothing about these cases.", result.Error, false}
	shiftAnswered = &shiftKind{"Answered differently", "Either answer is allowed, but a peer may rely on the earlier one.", result.Info, false}
	shiftReworded = &shiftKind{"Expectation changed", "The runs did not ask the same of these cases.", result.Info, false}
	shiftSkipped  = &shiftKind{"Skipped in one run", "Only one of the runs sent these cases.", result.Skipped, false}
	shiftNew      = &shiftKind{"New", "Only the later run has these cases.", result.Info, false}
	shiftGone     = &shiftKind{"Gone", "Only the earlier run has these cases.", result.Skipped, false}

	shiftKinds = []*shiftKind{shiftBroke, shiftFixed, shiftEased, shiftUngraded, shiftAnswered, shiftReworded, shiftSkipped, shiftNew, shiftGone}

	// gradesByHarm are the outcomes that judge an endpoint, the best first.
	gradesByHarm = []result.Outcome{result.Pass, result.Warn, result.Fail}
)

func historyOf(before, after view.Cases) *history {
	byKind, compared := map[*shiftKind]shifts{}, 0
	for _, s := range pairByID(before, after) {
		byKind[s.kind()] = append(byKind[s.kind()], s)
		if hasGrade(s.Before) && hasGrade(s.After) && s.sameQuestion() {
			compared++
		}
	}
	h := &history{Headline: "Nothing broke", Tone: result.Pass}
	lost, failing := 0, 0
	for _, kind := range shiftKinds {
		group := shiftGroup{shiftKind: kind, Cases: len(byKind[kind]), Items: lists.GroupBy(byKind[kind], shift.likeness)}
		for _, s := range byKind[kind] {
			if s.After != nil && s.After.Outcome == result.Fail {
				group.Failing++
			}
			if hasGrade(s.Before) && !hasGrade(s.After) {
				lost++
			}
		}
		if !kind.Telling {
			failing += group.Failing
		}
		if group.Cases > 0 {
			h.Groups = append(h.Groups, group)
		}
	}
	h.Because = fmt.Sprintf("Of %s graded in both runs, %d got worse and %d got better.",
		words.Plural(compared, "case"), len(byKind[shiftBroke]), len(byKind[shiftFixed])+len(byKind[shiftEased]))
	if lost > 0 {
		h.Because += fmt.Sprintf(" %s had a grade before and none now.", words.Plural(lost, "case"))
	}
	if failing > 0 {
		h.Because += fmt.Sprintf(" The later run has %s with no earlier grade to compare.", words.Plural(failing, "failure"))
	}
	if still := after.Count(result.Fail); still > 0 {
		h.Because += fmt.Sprintf(" In all, the later run fails %s.", words.Plural(still, "case"))
		h.Tone = result.Info
	}
	switch broke := len(byKind[shiftBroke]); {
	case broke > 0:
		h.Headline, h.Tone = words.Plural(broke, "case")+" broke", result.Fail
	case compared == 0:
		h.Headline, h.Tone = "Nothing can be compared", result.Error
	case lost+failing > 0:
		h.Headline, h.Tone = "Nothing broke in the cases that can be compared", result.Info
	}
	return h
}

func pairByID(before, after view.Cases) shifts {
	var pairs shifts
	index := map[string]int{}
	for i, c := range after {
		pairs, index[string(c.ID)] = append(pairs, shift{After: c}), i
	}
	for _, c := range before {
		if i, ok := index[string(c.ID)]; ok {
			pairs[i].Before = c
		} else {
			pairs = append(pairs, shift{Before: c})
		}
	}
	return pairs
}

func hasGrade(c *view.Case) bool { return c != nil && slices.Contains(gradesByHarm, c.Outcome) }

func (s shift) sameQuestion() bool {
	return s.Before.Expect == s.After.Expect && s.Before.Level == s.After.Level
}

// kind is nil for a case that did not change.
func (s shift) kind() *shiftKind {
	switch {
	case s.Before == nil:
		return shiftNew
	case s.After == nil:
		return shiftGone
	}
	before, after := s.Before.Outcome, s.After.Outcome
	switch {
	case before == result.Info && after == result.Info && s.Before.Observed != s.After.Observed:
		return shiftAnswered
	case before == after:
		return nil
	case before == result.Skipped, after == result.Skipped:
		return shiftSkipped
	case !s.sameQuestion():
		return shiftReworded
	case !hasGrade(s.Before), !hasGrade(s.After):
		return shiftUngraded
	case slices.Index(gradesByHarm, after) > slices.Index(gradesByHarm, before):
		return shiftBroke
	case after == result.Pass:
		return shiftFixed
	}
	return shiftEased
}

// Case is the later record of the case, if there is one.
func (s shift) Case() *view.Case {
	if s.After != nil {
		return s.After
	}
	return s.Before
}

func (s shift) likeness() string {
	return fmt.Sprintf("%q %q %q", s.Case().Vector, stateOfCase(s.Before), stateOfCase(s.After))
}

func stateOfCase(c *view.Case) string {
	switch {
	case c == nil:
		return "not run"
	case c.Observed == "":
		return string(c.Outcome)
	case c.Outcome == result.Fail:
		return fmt.Sprintf("%s (%s, %s)", c.Outcome, c.FailsOn(), c.Observed)
	}
	return fmt.Sprintf("%s (%s)", c.Outcome, c.Observed)
}

// Variants names the cases within their vector.
func (ss shifts) Variants() []string {
	variants := make([]string, len(ss))
	for i, s := range ss {
		variants[i] = s.Case().Variant()
	}
	return variants
}
