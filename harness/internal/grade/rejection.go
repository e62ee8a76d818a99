package grade

import (
	"fmt"
	"slices"
	"strings"

	"github.com/wssconform/wssconform/harness/internal/evidence"
	"github.com/wssconform/wssconform/harness/internal/observe"
	"github.com/wssconform/wssconform/harness/result"
	"github.com/wssconform/wssconform/internal/words"
	"github.com/wssconform/wssconform/reference/spec"
	"github.com/wssconform/wssconform/vectors"
)

// Causes are also found for saved results, so they tell what was wrong with a rejection from how its reason begins.
const (
	givesAway        = "Rejected, but the reply gives away"
	tellsWhichStep   = "Rejected, but the fault's code, text or detail differs"
	lacksSOAPCode    = "Rejected, but SOAP demands the fault code"
	applicationFault = "The message may have passed security and then met an error of the application"
	maskedCode       = "The invalid message was rejected, and its valid twin accepted. Its fault code is masked."
)

func (j judge) gradeRejection(c vectors.Case, t *observe.Trial, doubt string) (result.Outcome, string) {
	twin := j.Find(c.Twin, vectors.Accept).Trial
	switch indiscretion := j.indiscretion(c, t); {
	case j.ranUnduly(c, t):
		return j.gradeEffect(c, t)
	case c.Expect == vectors.Either && doubt == "" && indiscretion != "":
		return result.Warn, indiscretion
	case c.Expect == vectors.Either && (doubt == "" || t.Message.Impostor == ""):
		return result.Info, "Rejected; a receiver may accept or reject this message."
	case c.Expect == vectors.Accept && t.Fault != nil && t.Fault.Code == "VersionMismatch" && !twin.Accepted():
		return result.Inconclusive, fmt.Sprintf(`The endpoint does not speak %s; remove it from "soap" in the target file.`, c.SOAP)
	case doubt != "":
		return result.Inconclusive, fmt.Sprintf("The rejection proves nothing: %s.", doubt)
	case c.Expect == vectors.Accept && t.Remote && !j.seen.AuthorityAsked:
		return result.Inconclusive, `Rejected, but no request reached the SAML authority in the whole run; check that the endpoint can reach "authority.url".`
	case !twin.Accepted() && (twin != nil || c.Expect != vectors.Accept):
		return j.gradeBehindTwin(c)
	case c.Expect == vectors.Accept:
		return breach(c), "The valid message was rejected."
	case t.Message.Impostor == j.target.OtherSubject && j.seen.OtherUnserved != "":
		return result.Inconclusive, fmt.Sprintf(`The rejection proves nothing: it poses as %q, and a valid message in that name %s. Set "other-subject" to a user whom the endpoint serves.`, t.Message.Impostor, j.seen.OtherUnserved)
	case j.mayHaveGotIn(c, t) && j.seen.Effects.Of[c.ID] != observe.NothingRan:
		return result.Warn, applicationFault + `: its fault blames the receiver, has no WS-Security code, and is unlike the fault for an unsecured message. ` + settleFault
	case indiscretion != "":
		return result.Warn, indiscretion
	default:
		return j.gradeCode(c, t.Fault)
	}
}

const settleFault = `See in the endpoint's log who raised the fault, then list it as {path: //Fault, contains: "its text"}: ` +
	`under "response.rejected" if security did, or under "response.accepted", beside the ordinary reply, if the application did. ` +
	`If replies count the calls carried out, "response.counter" settles it too.`

// gradeBehindTwin grades a rejection that shows nothing, because the twin was not accepted either.
func (j judge) gradeBehindTwin(c vectors.Case) (result.Outcome, string) {
	first := c.Twin
	for next := j.cases[first].Twin; j.Find(next, vectors.Accept).Rejected(); next = j.cases[next].Twin {
		first = next
	}
	found := j.Find(first, vectors.Accept)
	if twin, known := j.cases[first]; known && twin.Ground == "" && twin.Twin != "" && found.Rejected() && found.Doubt == "" {
		return result.Info, fmt.Sprintf("Rejected, and so was %s, which it builds on and which a receiver need not take.", twin.Vector)
	}
	vector, _, _ := strings.Cut(string(first), "@")
	return result.Inconclusive, fmt.Sprintf("The rejection proves nothing: its valid twin was not accepted either. It gets a grade once %s is accepted.", vector)
}

// mayHaveGotIn reports whether the fault of an invalid message may be the application's. One that the decoy gets too
// comes from serving the signed request, which is harmless.
func (j judge) mayHaveGotIn(c vectors.Case, t *observe.Trial) bool {
	if !t.MayBeTheApplications() || observe.Malformed(c) || observe.OddlyDelivered(c, t.Message) || c.SOAPFault != "" {
		return false
	}
	explains := func(other *observe.Trial) bool {
		return other.Rejected() && other.Fault != nil && akin(*t.Fault, *other.Fault)
	}
	return c.Vector != observe.UnsecuredVector && !explains(t.Decoy) && !slices.ContainsFunc(j.seen.Unsecured, explains)
}

// gradeCode grades a rejection that counts by its fault code.
func (j judge) gradeCode(c vectors.Case, fault *result.Fault) (result.Outcome, string) {
	otherCode := len(c.Faults) > 0 && (fault == nil || !isOneOf(*fault, c.Faults))
	switch {
	case c.SOAPFault != "" && fault != nil && fault.Namespace != result.StatusNamespace && observe.ClassOf(*fault) != c.SOAPFault:
		reason := fmt.Sprintf("%s %s.", lacksSOAPCode, nameIn(c.SOAP, c.SOAPFault))
		if j.target.MasksFaultCodes || c.Ground != spec.Specification {
			return result.Warn, reason
		}
		return result.Fail, reason
	case otherCode && j.target.MasksFaultCodes:
		return result.Pass, maskedCode
	case otherCode:
		return result.Warn, fmt.Sprintf("Rejected, but without the recommended WS-Security fault code %s.", words.Join(c.Faults, " or "))
	case j.seen.Effects.Of[c.ID] == observe.NothingRan:
		return result.Pass, "The invalid message was rejected, and its valid twin accepted. The counter shows that nothing ran."
	default:
		return result.Pass, "The invalid message was rejected, and its valid twin accepted."
	}
}

// indiscretion says what a rejection tells an attacker. It is empty if the case does not ask, or the rejection tells nothing.
func (j judge) indiscretion(c vectors.Case, t *observe.Trial) string {
	if t.Leak != "" {
		return fmt.Sprintf("%s %s.", givesAway, t.Leak)
	}
	other := j.Find(c.SameFaultAs, vectors.Reject)
	if !other.Rejected() || other.Doubt != "" || t.Fault == nil || other.Fault == nil {
		return ""
	}
	if alike(*t.Fault, *other.Fault) && evidence.SameWords(t.Detail, other.Detail) {
		return ""
	}
	return fmt.Sprintf("%s from that for %s, which tells an attacker which step failed.", tellsWhichStep, c.SameFaultAs)
}
