package grade

import (
	"testing"

	"github.com/wssconform/wssconform/harness/internal/fixture/trials"
	"github.com/wssconform/wssconform/harness/internal/observe"
	"github.com/wssconform/wssconform/harness/result"
	"github.com/wssconform/wssconform/reference/spec"
	"github.com/wssconform/wssconform/vectors"
)

const oasisUtility = "http://docs.oasis-open.org/wss/2004/01/oasis-200401-wss-wssecurity-utility-1.0.xsd"

func silence() observe.Trial {
	return observe.Trial{Answer: observe.Answer{Observed: result.Unanswered}}
}

func late(t observe.Trial) observe.Trial {
	t.Late = true
	return t
}

func acceptedAs(subject string) observe.Trial {
	t := trials.Acceptance()
	t.Message.Subject, t.Message.Impostor, t.Subject = "alice", "admin", subject
	return t
}

func TestGradingTable(t *testing.T) {
	expecting := func(expected vectors.Expectation, level spec.Level, faults ...spec.FaultCode) vectors.Case {
		c := vectors.Case{ID: "case", Twin: "twin", Expect: expected, Level: level, Faults: faults}
		if level == spec.Must {
			c.Ground = spec.Specification
		}
		return c
	}
	valid, invalid, either := expecting(vectors.Accept, spec.Must), expecting(vectors.Reject, spec.Must), expecting(vectors.Either, spec.Must)
	coded := expecting(vectors.Reject, spec.Must, spec.FailedCheck, spec.MessageExpired)
	forged := expecting(vectors.Reject, spec.May)
	forged.Forged, forged.Ground = true, spec.Safety
	mandatory := invalid
	mandatory.SOAPFault = "MustUnderstand"
	const envelope = "http://schemas.xmlsoap.org/soap/envelope/"
	refused := trials.Refusal(trials.OASISSecext, "FailedCheck", "no")

	for name, row := range map[string]struct {
		c         vectors.Case
		did, twin observe.Trial
		noSubject bool
		want      result.Outcome
	}{
		"valid, accepted":                  {c: valid, did: trials.Acceptance(), want: result.Pass},
		"valid, rejected under MUST":       {c: valid, did: refused, twin: trials.Acceptance(), want: result.Fail},
		"valid, rejected under SHOULD":     {c: expecting(vectors.Accept, spec.Should), did: refused, twin: trials.Acceptance(), want: result.Warn},
		"valid, rejected like its twin":    {c: valid, did: refused, twin: refused, want: result.Inconclusive},
		"SOAP's own code":                  {c: mandatory, did: trials.Refusal(envelope, "MustUnderstand", ""), twin: trials.Acceptance(), want: result.Pass},
		"not SOAP's own code":              {c: mandatory, did: trials.Refusal(envelope, "Server", ""), twin: trials.Acceptance(), want: result.Fail},
		"valid, wrong SOAP version":        {c: valid, did: trials.Refusal("http://schemas.xmlsoap.org/soap/envelope/", "VersionMismatch", ""), want: result.Inconclusive},
		"wrong version, but not its twin":  {c: valid, did: trials.Refusal(envelope, "VersionMismatch", ""), twin: trials.Acceptance(), want: result.Fail},
		"invalid, accepted under MUST":     {c: invalid, did: trials.Acceptance(), want: result.Fail},
		"invalid, accepted under SHOULD":   {c: expecting(vectors.Reject, spec.Should), did: trials.Acceptance(), want: result.Warn},
		"forged, accepted under MAY":       {c: forged, did: trials.Acceptance(), want: result.Fail},
		"invalid, rejected":                {c: invalid, did: refused, twin: trials.Acceptance(), want: result.Pass},
		"recommended code":                 {c: coded, did: refused, twin: trials.Acceptance(), want: result.Pass},
		"recommended code of a draft":      {c: coded, did: trials.Refusal("http://schemas.xmlsoap.org/ws/2002/xx/secext", "FailedCheck", ""), twin: trials.Acceptance(), want: result.Pass},
		"recommended code in wsu":          {c: coded, did: trials.Refusal(oasisUtility, "MessageExpired", ""), twin: trials.Acceptance(), want: result.Pass},
		"another code":                     {c: coded, did: trials.Refusal(trials.OASISSecext, "InvalidSecurity", ""), twin: trials.Acceptance(), want: result.Warn},
		"the code in another namespace":    {c: coded, did: trials.Refusal("urn:vendor", "FailedCheck", ""), twin: trials.Acceptance(), want: result.Warn},
		"valid, rejected late":             {c: valid, did: late(refused), twin: trials.Acceptance(), want: result.Inconclusive},
		"valid, accepted late":             {c: valid, did: late(trials.Acceptance()), want: result.Pass},
		"invalid, accepted late":           {c: invalid, did: late(trials.Acceptance()), want: result.Inconclusive},
		"invalid, rejected late":           {c: invalid, did: late(refused), twin: trials.Acceptance(), want: result.Pass},
		"twin rejected":                    {c: invalid, did: refused, twin: refused, want: result.Inconclusive},
		"twin unanswered":                  {c: invalid, did: refused, twin: silence(), want: result.Inconclusive},
		"either, accepted":                 {c: either, did: trials.Acceptance(), want: result.Info},
		"either, rejected":                 {c: either, did: refused, want: result.Info},
		"valid, unanswered":                {c: valid, did: silence(), want: result.Error},
		"invalid, unanswered":              {c: invalid, did: silence(), twin: trials.Acceptance(), want: result.Error},
		"either, unanswered":               {c: either, did: silence(), want: result.Error},
		"accepted as the proven subject":   {c: invalid, did: acceptedAs("alice"), want: result.Pass},
		"accepted as the impostor":         {c: either, did: acceptedAs("admin"), want: result.Fail},
		"accepted as somebody else":        {c: invalid, did: acceptedAs("bob"), want: result.Inconclusive},
		"accepted as nobody":               {c: invalid, did: acceptedAs(""), want: result.Inconclusive},
		"accepted with no subject setting": {c: forged, did: acceptedAs(""), noSubject: true, want: result.Info},
	} {
		t.Run(name, func(t *testing.T) {
			seen := observe.Observations{
				Attempts: map[vectors.CaseID][]*observe.Trial{"case": trials.Thrice(trials.During(row.did, 3, 4)), "twin": {&row.twin}},
				Controls: []*observe.Trial{trials.During(trials.Acceptance(), 1, 2), trials.During(trials.Acceptance(), 5, 6)},
			}
			tested := Declared{SubjectPath: "//subject", OtherSubject: "bob"}
			if row.noSubject {
				tested.SubjectPath = ""
			}
			if got, reason := newJudge(seen, tested, nil).grade(row.c); got != row.want || reason == "" {
				t.Errorf("got %s (%s), want %s", got, reason, row.want)
			}
		})
	}
}

func TestRejectionCountsOnlyBetweenGoodControls(t *testing.T) {
	good, busy := trials.Acceptance(), trials.Refusal("urn:gateway", "Server", "busy")
	neverAccepted := trials.During(trials.Refusal("urn:gateway", "Client", "denied, request 41"), 1, 2)
	neverAccepted.Of = "unsupported"

	// The rejection lasts from 20 to 25.
	for name, row := range map[string]struct {
		controls []*observe.Trial
		counts   bool
	}{
		"bracketed":                      {[]*observe.Trial{trials.During(good, 10, 11), trials.During(good, 30, 31)}, true},
		"no control":                     {nil, false},
		"none before":                    {[]*observe.Trial{trials.During(good, 30, 31)}, false},
		"none after":                     {[]*observe.Trial{trials.During(good, 10, 11)}, false},
		"the one before ends too late":   {[]*observe.Trial{trials.During(good, 10, 21), trials.During(good, 30, 31)}, false},
		"the one after starts too early": {[]*observe.Trial{trials.During(good, 10, 11), trials.During(good, 24, 31)}, false},
		"a refused one before":           {[]*observe.Trial{trials.During(good, 10, 11), trials.During(busy, 12, 13), trials.During(good, 30, 31)}, false},
		"an unanswered one after":        {[]*observe.Trial{trials.During(good, 10, 11), trials.During(silence(), 26, 40), trials.During(good, 30, 31)}, false},
		"another fault, long after":      {[]*observe.Trial{trials.During(good, 10, 11), trials.During(good, 30, 31), trials.During(busy, 90, 91)}, true},
		"the same fault, long after": {[]*observe.Trial{trials.During(good, 10, 11), trials.During(good, 30, 31),
			trials.During(trials.Refusal("urn:gateway", "Client", "denied, request 97"), 90, 91)}, false},
		"the same fault for a case that is never accepted": {[]*observe.Trial{neverAccepted, trials.During(good, 10, 11), trials.During(good, 30, 31)}, true},
	} {
		for expected, counted := range map[vectors.Expectation]result.Outcome{vectors.Reject: result.Pass, vectors.Accept: result.Fail} {
			t.Run(name+"/"+string(expected), func(t *testing.T) {
				seen := observe.Observations{Controls: row.controls, Attempts: map[vectors.CaseID][]*observe.Trial{
					"case": trials.Thrice(trials.During(trials.Refusal("urn:gateway", "Client", "denied, request 42"), 20, 25)), "twin": {&good},
				}}
				want := result.Inconclusive
				if row.counts {
					want = counted
				}
				if got, reason := newJudge(seen, Declared{OtherSubject: "bob"}, nil).grade(vectors.Case{ID: "case", Twin: "twin", Expect: expected, Ground: spec.Specification}); got != want {
					t.Errorf("got %s (%s), want %s", got, reason, want)
				}
			})
		}
	}
}

func TestNothingBehindAnOptionalFormIsHeldAgainstAnEndpoint(t *testing.T) {
	refused := trials.Thrice(trials.During(trials.Refusal("urn:gateway", "Client", "no"), 3, 4))
	seen := observe.Observations{
		Attempts: map[vectors.CaseID][]*observe.Trial{"plain": {trials.During(trials.Acceptance(), 1, 2)}, "optional": refused, "valid": refused, "forged": refused},
		Controls: []*observe.Trial{trials.During(trials.Acceptance(), 1, 2), trials.During(trials.Acceptance(), 5, 6)},
	}
	results, _ := Cases(seen, Declared{OtherSubject: "bob"}, []vectors.Case{
		{ID: "plain", Expect: vectors.Accept, Ground: spec.Safety},
		{ID: "optional", Twin: "plain", Expect: vectors.Accept},
		{ID: "valid", Twin: "optional", Expect: vectors.Accept, Ground: spec.Specification},
		{ID: "forged", Twin: "valid", Expect: vectors.Reject, Ground: spec.Safety},
	})
	for i, want := range []result.Outcome{result.Pass, result.Warn, result.Info, result.Info} {
		if results[i].Outcome != want {
			t.Errorf("%s is %s, want %s", results[i].ID, results[i].Outcome, want)
		}
	}
}
