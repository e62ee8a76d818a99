package endpoint

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/wssconform/wssconform/harness/result"
	"github.com/wssconform/wssconform/internal/lists"
	"github.com/wssconform/wssconform/reference/spec"
	"github.com/wssconform/wssconform/reports/internal/view"
)

// A findingGroup is one heading among the causes.
type findingGroup struct {
	Anchor, Title, Meaning string
	Tone                   result.Outcome
	Entries                []entry
}

// An entry is a cause, or stands for the cases that have no grade for one reason, which is then its title.
type entry struct {
	*view.Cause
	Anchor string
	// Findings holds the cases vector by vector, the plainest first.
	Findings []view.Cases
}

// Plainest is the case that speaks for the entry.
func (e entry) Plainest() *view.Case { return e.Cases.First() }

// Graded tells a cause from a reason for having no grade.
func (e entry) Graded() bool { return !e.Plainest().Ungraded() }

// Clause is the requirement that decides the plainest case, if the endpoint went against it.
func (e entry) Clause() []spec.Requirement { return e.Cases[:1].Where((*view.Case).Departs).Deciding() }

// OtherClauses are those that decide a finding, apart from the entry's own.
func (e entry) OtherClauses(finding view.Cases) []spec.Requirement {
	own := e.Clause()
	return slices.DeleteFunc(finding.Where((*view.Case).Departs).Deciding(), func(r spec.Requirement) bool { return len(own) > 0 && r.ID == own[0].ID })
}

// ToRepeat is the plainest case that the baseline does not know, or else the plainest.
func (e entry) ToRepeat() *view.Case {
	return e.Cases[max(slices.IndexFunc(e.Cases, func(c *view.Case) bool { return c.Known == "" }), 0)]
}

// headlines bounds the entries of a group that the first screen names.
const headlines = 6

// Headlines are the entries that the first screen names.
func (g findingGroup) Headlines() []entry { return g.Entries[:min(headlines, len(g.Entries))] }

// Others counts the entries that it does not.
func (g findingGroup) Others() int { return max(len(g.Entries)-headlines, 0) }

func isFinding(c *view.Case) bool { return c.Cause != nil || c.Ungraded() }

func findings(r *view.Report) []findingGroup {
	failures := findingGroup{Anchor: "failures", Title: "Failures", Tone: result.Fail, Meaning: "Each cause is one thing to mend. The worst comes first."}
	warnings := findingGroup{Anchor: "warnings", Title: "Warnings", Tone: result.Warn, Meaning: "A recommendation was not followed, or a reply leaves a doubt."}
	ungraded := findingGroup{Anchor: "ungraded", Title: "Not graded", Tone: result.Error, Meaning: "These cases prove nothing either way, for the reasons given."}
	known := findingGroup{Anchor: "known", Title: "Known to the baseline", Tone: result.Skipped, Meaning: "These count for the verdict, but not for the exit status."}
	place := func(group *findingGroup, cause *view.Cause, anchor string) {
		if cause.Known() {
			group = &known
		}
		group.Entries = append(group.Entries, entry{cause, anchor, cause.Cases.ByVector()})
	}
	for _, cause := range r.Causes {
		group := &warnings
		if cause.Outcome == result.Fail {
			group = &failures
		}
		place(group, cause, "cause/"+string(cause.ID))
	}
	reasons := lists.GroupBy(r.Cases.Where((*view.Case).Ungraded), func(c *view.Case) [2]string { return [2]string{string(c.Outcome), c.Reason} })
	slices.SortStableFunc(reasons, func(a, b view.Cases) int { return len(b) - len(a) })
	for i, alike := range reasons {
		first := alike.First()
		place(&ungraded, &view.Cause{Title: cmp.Or(first.Reason, first.Observation()), Outcome: first.Outcome, Cases: alike}, fmt.Sprint("ungraded/", i+1))
	}
	return slices.DeleteFunc([]findingGroup{failures, warnings, ungraded, known}, func(g findingGroup) bool { return len(g.Entries) == 0 })
}

// eachFinding lists the plainest finding of every entry, then their others.
func (r *Report) eachFinding() []view.Cases {
	var plainest, others []view.Cases
	for _, group := range r.Findings {
		for _, e := range group.Entries {
			plainest, others = append(plainest, e.Findings[0]), append(others, e.Findings[1:]...)
		}
	}
	return append(plainest, others...)
}
