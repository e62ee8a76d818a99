package grade

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/wssconform/wssconform/harness/internal/evidence"
	"github.com/wssconform/wssconform/harness/result"
	"github.com/wssconform/wssconform/internal/lists"
	"github.com/wssconform/wssconform/reference/spec"
	"github.com/wssconform/wssconform/vectors"
)

// A graded is a result with what the corpus knows of its case.
type graded struct {
	result.Result
	of vectors.Case
}

func (g graded) troubled() bool { return g.Outcome == result.Fail || g.Outcome == result.Warn }

// faultText is what the endpoint said, without what varies between requests.
func (g graded) faultText() string {
	if g.Exchange == nil || g.Exchange.Fault == nil || g.Exchange.Fault.Namespace == result.StatusNamespace {
		return ""
	}
	return evidence.ConstantWords(g.Exchange.Fault.Reason)
}

// A group is a cause in the making. Without a fix of its own it takes that of its plainest case.
type group struct {
	id         result.CauseID
	title, fix string
	cases      []graded
}

// Causes finds the things to mend in an endpoint, worst first. Each failing or warning result belongs to exactly one.
func Causes(results []result.Result, corpus []vectors.Case) []result.Cause {
	known := byID(corpus)
	var all, found, gotIn, turnedAway, badlyAnswered []graded
	for _, r := range results {
		g := graded{r, known[r.ID]}
		switch all = append(all, g); {
		case !g.troubled():
		case g.Theme == vectors.Explored:
			found = append(found, g)
		case g.Expect != vectors.Accept && g.Observed == result.Accepted:
			gotIn = append(gotIn, g)
		case g.Expect == vectors.Accept && g.Observed == result.Rejected:
			turnedAway = append(turnedAway, g)
		default:
			badlyAnswered = append(badlyAnswered, g)
		}
	}
	missingChecks := acceptanceGroups(gotIn, all)
	answers := answerGroups(badlyAnswered, missingChecks)
	return ranked(slices.Concat(missingChecks, findGroups(found), refusalGroups(turnedAway, all), answers))
}

// SenderCauses makes a cause of each thing that a sender got wrong, in whichever dialects and SOAP versions.
func SenderCauses(results []result.Result) []result.Cause {
	var troubled []graded
	for _, r := range results {
		if g := (graded{Result: r}); g.troubled() {
			troubled = append(troubled, g)
		}
	}
	var groups []*group
	for _, cases := range lists.GroupBy(troubled, func(g graded) vectors.VectorID { return g.Vector }) {
		title := strings.TrimSuffix(cases[0].Title, ".")
		if cases[0].Theme == result.RequirementTheme {
			title = "Not met: " + inSentence(title)
		}
		fix := cmp.Or(cases[0].Fix, `Run "wssconform inspect" on the request to see what to change.`)
		groups = append(groups, &group{id: result.CauseID(cases[0].Vector), title: title, fix: fix, cases: cases})
	}
	return ranked(groups)
}

// SenderGround is the ground of a sender's failure. A refusal may rest on the receiver's own policy, so it breaks no MUST by itself.
func SenderGround(r result.Result) spec.Ground {
	if r.Theme == result.RefusalTheme && r.Vector != vectors.VectorID(result.RefusalTheme)+"/unreadable" {
		return spec.Safety
	}
	return spec.Specification
}

func ranked(groups []*group) []result.Cause {
	weight := func(g *group) []int {
		forged := slices.ContainsFunc(g.cases, func(c graded) bool { return c.Forged && c.Observed == result.Accepted })
		return []int{slices.MaxFunc(g.cases, bySeverity).severity(), oneIf(forged), len(vectorsOf(g.cases))}
	}
	slices.SortStableFunc(groups, func(a, b *group) int { return slices.Compare(weight(b), weight(a)) })
	causes := make([]result.Cause, len(groups))
	for i, g := range groups {
		worst, plainest := slices.MaxFunc(g.cases, bySeverity), g.cases[0]
		fix := cmp.Or(g.fix, plainest.Fix, fmt.Sprintf(`Accept this form of message; "wssconform vectors show %s" shows what sets it apart.`, plainest.Vector))
		causes[i] = result.Cause{ID: g.id, Title: g.title, Fix: fix, Outcome: worst.Outcome, Ground: worst.Ground}
		for _, c := range g.cases {
			causes[i].Cases = append(causes[i].Cases, c.ID)
		}
	}
	return causes
}

func (g graded) severity() int {
	return oneIf(g.Outcome == result.Fail) + oneIf(g.Ground == spec.Specification)
}

func bySeverity(a, b graded) int { return cmp.Compare(a.severity(), b.severity()) }

func oneIf(condition bool) int {
	if condition {
		return 1
	}
	return 0
}

func where(cases []graded, keep func(graded) bool) []graded {
	var kept []graded
	for _, c := range cases {
		if keep(c) {
			kept = append(kept, c)
		}
	}
	return kept
}

// vectorsOf counts a vector once, under however many methods it was sent.
func vectorsOf(cases []graded) (ids []vectors.VectorID) {
	for _, c := range cases {
		ids = lists.Including(ids, c.Vector.Base())
	}
	return ids
}

// exceptionNames finds the chain of qualified class names that Java and .NET put before a message. It would crowd out the words that tell.
var exceptionNames = regexp.MustCompile(`^(?:(?:\w+\.)+\w*Exception: )+(.)`)

// quoted ends a title with the endpoint's own words, if all the cases got the same ones.
func quoted(cases []graded) string {
	const most = 160
	if cases[0].faultText() == "" || len(lists.GroupBy(cases, graded.faultText)) > 1 {
		return ""
	}
	text := []rune(exceptionNames.ReplaceAllString(strings.Join(strings.Fields(cases[0].Exchange.Fault.Reason), " "), "$1"))
	if len(text) > most {
		text = append(text[:most], '…')
	}
	return `: "` + string(text) + `"`
}

// inSentence takes the capital from a title's first word, unless that is a name such as SAML or NotBefore.
func inSentence(title string) string {
	first, _, _ := strings.Cut(title, " ")
	if len(first) == 0 || strings.ToLower(first[1:]) != first[1:] {
		return title
	}
	return strings.ToLower(title[:1]) + title[1:]
}
