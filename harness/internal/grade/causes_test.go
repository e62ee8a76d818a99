package grade

import (
	"cmp"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/wssconform/wssconform/harness/internal/fixture/trials"
	"github.com/wssconform/wssconform/harness/internal/observe"
	"github.com/wssconform/wssconform/harness/result"
	"github.com/wssconform/wssconform/reference"
	"github.com/wssconform/wssconform/reference/spec"
	"github.com/wssconform/wssconform/vectors"
)

var corpus = sync.OnceValue(func() []vectors.Case {
	return slices.DeleteFunc(vectors.Cases(), func(c vectors.Case) bool { return c.Dialect == spec.Draft03 || c.Expect == vectors.Either })
})

// causesWhen grades an endpoint that answers wrongly, with the fault, just the cases that wrong picks.
func causesWhen(t *testing.T, fault string, wrong func(vectors.Case) bool) []result.Cause {
	t.Helper()
	seen := observe.Observations{
		Attempts: map[vectors.CaseID][]*observe.Trial{},
		Controls: []*observe.Trial{trials.During(trials.Acceptance(), 1, 2), trials.During(trials.Acceptance(), 5, 6)},
	}
	for _, c := range corpus() {
		did := trials.Acceptance()
		switch {
		case c.Expect == vectors.Accept && wrong(c):
			did = trials.Refusal(trials.OASISSecext, "FailedCheck", fault)
		case c.Expect == vectors.Reject && !wrong(c):
			did = trials.Refusal(trials.OASISSecext, string(cmp.Or(append([]spec.FaultCode{c.SOAPFault}, c.Faults...)...)), "refused")
		}
		seen.Attempts[c.ID] = trials.Thrice(trials.During(did, 3, 4))
	}
	results, _ := Cases(seen, Declared{OtherSubject: "bob"}, corpus())
	causes, belongs := Causes(results, corpus()), map[vectors.CaseID]int{}
	for _, cause := range causes {
		for _, id := range cause.Cases {
			belongs[id]++
		}
	}
	for _, r := range results {
		if belongs[r.ID] != oneIf(graded{Result: r}.troubled()) || (r.Ground != "") != (r.Outcome == result.Fail) {
			t.Errorf("%s is %s on the ground %q, in %d causes", r.ID, r.Outcome, r.Ground, belongs[r.ID])
		}
	}
	return causes
}

func TestCausesSayWhatTheirCasesShare(t *testing.T) {
	audience := func(c vectors.Case) bool { return c.Rule == reference.RuleAudience }
	for want, wrong := range map[string]func(vectors.Case) bool{
		"":                            func(vectors.Case) bool { return false },
		"The audience is not checked": audience,
		"The audience is not checked in SAML 1.1":                              func(c vectors.Case) bool { return audience(c) && c.Dialect == spec.SAML11 },
		"The audience is not checked under sender-vouches":                     func(c vectors.Case) bool { return audience(c) && c.Method == spec.SenderVouches },
		"The audience is not checked under holder-of-key":                      func(c vectors.Case) bool { return audience(c) && c.Method == spec.HolderOfKey },
		"The audience is not checked in SOAP 1.2":                              func(c vectors.Case) bool { return audience(c) && c.SOAP == spec.SOAP12 },
		"The audience is not checked|Replayed messages are accepted":           func(c vectors.Case) bool { return audience(c) || c.Rule == reference.RuleReplay },
		"The audience is not fully checked":                                    func(c vectors.Case) bool { return c.Vector.Base() == "conditions/wrong-audience" },
		`Every holder-of-key message is refused: "No trusted certs found"`:     func(c vectors.Case) bool { return c.Method == spec.HolderOfKey && c.Expect == vectors.Accept },
		`Every SOAP 1.2 message is refused: "No trusted certs found"`:          func(c vectors.Case) bool { return c.SOAP == spec.SOAP12 && c.Expect == vectors.Accept },
		"Security is not enforced: no forged or unsecured message was refused": func(c vectors.Case) bool { return c.Expect == vectors.Reject },
	} {
		var titles []string
		for _, cause := range causesWhen(t, "No trusted certs found", wrong) {
			titles = append(titles, cause.Title)
		}
		if got := strings.Join(titles, "|"); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestAPartialCheckIsNamedByItsFlaw(t *testing.T) {
	causes := causesWhen(t, "", func(c vectors.Case) bool { return c.Vector.Base() == "conditions/audience-with-suffix" })
	flaw := corpus()[slices.IndexFunc(corpus(), func(c vectors.Case) bool { return c.Vector.Base() == "conditions/audience-with-suffix" })].Flaw
	if len(causes) != 1 || causes[0].Title != flaw {
		t.Errorf("got %+v, want %q", causes, flaw)
	}
}

func TestOneOddRefusalDoesNotShowACheckAtWork(t *testing.T) {
	causes := causesWhen(t, "", func(c vectors.Case) bool {
		return c.Rule == reference.RuleAudience && c.Vector != "wrapping/right-audience-in-signature"
	})
	if len(causes) != 1 || causes[0].Title != "The audience is not checked" {
		t.Errorf("got %+v", causes)
	}
}

func TestOneFlawInTwoChecksGetsTwoTitles(t *testing.T) {
	causes := causesWhen(t, "", func(c vectors.Case) bool {
		return c.Vector == "wrapping/namesake-of-timestamp-signed" || c.Vector == "assertion-signature/forged-signed-info-last"
	})
	if len(causes) != 2 || causes[0].Title == causes[1].Title {
		t.Errorf("got %+v", causes)
	}
}

func TestRefusalsShareACauseOnlyByATellingFault(t *testing.T) {
	unrelated := func(c vectors.Case) bool {
		return c.Vector == "holder-of-key/direct-reference" || c.Vector == "sender-vouches/direct-reference"
	}
	if telling, masked := causesWhen(t, "Unknown key form", unrelated), causesWhen(t, "refused", unrelated); len(telling) != 1 || len(masked) != 2 {
		t.Errorf("got %+v and %+v", telling, masked)
	}
}

func TestEveryRuleHasWordsForItsCause(t *testing.T) {
	for _, rule := range reference.Rules() {
		if checks[rule].subject == "" {
			t.Errorf("checks lacks %s", rule)
		}
	}
}

func TestATitleQuotesTheFaultWithoutItsExceptionClasses(t *testing.T) {
	for reason, want := range map[string]string{
		"javax.xml.stream.XMLStreamException: org.example.SecurityException: No key": `: "No key"`,
		"java.lang.NullPointerException":                                             `: "java.lang.NullPointerException"`,
		"WSS1721: Validation failed":                                                 `: "WSS1721: Validation failed"`,
	} {
		refused := graded{Result: result.Result{Exchange: &result.Exchange{Fault: &result.Fault{Reason: reason}}}}
		if got := quoted([]graded{refused}); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestAWrongCodeIsNotPutDownToAnUnrelatedForgery(t *testing.T) {
	ofIssuer := func(flaw string, observed result.Observation) graded {
		return graded{result.Result{Observed: observed}, vectors.Case{Rule: reference.RuleTrustedIssuer, Flaw: flaw, Forged: true}}
	}
	for id, joins := range map[result.CauseID]bool{"accepts/trusted-issuer": true, "accepts/trusted-issuer/self-issued": false} {
		check := &group{id: id, cases: []graded{ofIssuer("The holder can issue", result.Accepted)}}
		if own := answerGroups([]graded{ofIssuer("", result.Rejected)}, []*group{check}); (len(check.cases) == 2) != joins || (len(own) == 0) != joins {
			t.Errorf("%s has %d cases, beside %d other causes", id, len(check.cases), len(own))
		}
	}
}

func TestACaseOfTwoRulesGoesToTheOneThatIsMissing(t *testing.T) {
	causes := causesWhen(t, "", func(c vectors.Case) bool {
		return c.Rule == reference.RuleConfirmationData || c.OtherRule == reference.RuleConfirmationData || c.Vector == "holder-of-key/key-of-another-assertion"
	})
	if len(causes) != 2 {
		t.Errorf("got %+v, want the confirmation data and one flaw in the proof of key", causes)
	}
}
