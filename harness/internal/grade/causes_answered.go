package grade

import (
	"slices"
	"strings"

	"github.com/wssconform/wssconform/harness/result"
	"github.com/wssconform/wssconform/internal/lists"
	"github.com/wssconform/wssconform/reference"
)

// An answerFlaw is something wrong with a reply whose decision was right, or may have been.
type answerFlaw struct {
	opening    string // of the reason
	id         result.CauseID
	title, fix string
}

var (
	answerFlaws = []answerFlaw{
		{ranAnyway, "runs-although-refused", "The operation runs although the message is refused",
			`Finish every security check before the operation is called, and stop at the first that fails. If the number at "response.counter" counts refused requests too, remove that setting.`},
		{applicationFault, "application-fault", "Invalid messages may pass security and then meet an error of the application", settleFault},
		{lacksSOAPCode, "soap-fault-codes", "Refusals lack the fault code that SOAP demands",
			"Answer a mandatory header that was not understood with MustUnderstand, and a malformed message with Sender, which SOAP 1.1 calls Client."},
		{givesAway, "faults-give-away", "Refusals give away stack traces or secret content", "Send a short fixed text in each fault, and keep the particulars in the log."},
		{tellsWhichStep, "faults-tell-the-step", "Refusals tell an attacker which step failed", "Answer every failure to decrypt or verify with the very same fault."},
		{"Accepted, but", "signature-confirmation", "Replies do not confirm the request's signatures as they should", ""},
	}
	otherCodes = answerFlaw{"", "fault-codes", "Refusals lack the recommended WS-Security fault codes",
		`Send the codes that the cases name. If the endpoint withholds them on purpose, set "response.masks-fault-codes: true".`}
)

func answerFlawOf(g graded) answerFlaw {
	if i := slices.IndexFunc(answerFlaws, func(f answerFlaw) bool { return strings.HasPrefix(g.Reason, f.opening) }); i >= 0 {
		return answerFlaws[i]
	}
	return otherCodes
}

// answerGroups groups the flawed replies. Where a check is missing, another refuses in its place and with another code.
// So those cases are added to the missing check, unless the endpoint gives that wrong code for checks that work too.
// The cause of one particular forgery takes no other cases, whose fix and advice would differ.
func answerGroups(badlyAnswered []graded, missingChecks []*group) []*group {
	missing := func(g graded) *group {
		i := slices.IndexFunc(missingChecks, func(m *group) bool {
			whole := "accepts/" + result.CauseID(g.of.Rule)
			unrelatedForgery := m.cases[0].of.Forged && m.cases[0].of.Flaw != g.of.Flaw
			return m.id == whole || strings.HasPrefix(string(m.id), string(whole)+"/") && !unrelatedForgery
		})
		if i < 0 {
			return nil
		}
		return missingChecks[i]
	}
	var groups []*group
	for _, cases := range lists.GroupBy(badlyAnswered, answerFlawOf) {
		flaw := answerFlawOf(cases[0])
		g := &group{id: flaw.id, title: flaw.title, fix: flaw.fix, cases: cases}
		switch {
		case flaw == otherCodes:
			g.cases = nil
			for _, coded := range lists.GroupBy(cases, faultCodeOf) {
				if slices.ContainsFunc(coded, func(c graded) bool { return missing(c) == nil }) {
					g.cases = append(g.cases, coded...)
					continue
				}
				for _, c := range coded {
					missing(c).cases = append(missing(c).cases, c)
				}
			}
			if len(lists.GroupBy(g.cases, func(c graded) reference.Rule { return c.of.Rule })) == 1 && g.cases[0].of.Rule != "" {
				g.title = "Refusals over " + checkOf(g.cases[0].of.Rule).subject + " lack the recommended fault code"
			}
		case flaw.opening == applicationFault:
			g.title += quoted(cases)
		}
		if len(g.cases) > 0 {
			groups = append(groups, g)
		}
	}
	return groups
}

func faultCodeOf(g graded) string {
	if g.Exchange == nil || g.Exchange.Fault == nil {
		return ""
	}
	return g.Exchange.Fault.Code
}
