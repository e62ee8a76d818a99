package advice

import (
	"slices"
	"strings"
	"testing"

	"github.com/wssconform/wssconform/harness/result"
	"github.com/wssconform/wssconform/vectors"
)

// runWith has one cause, whose cases were accepted, and a refusal for each fault.
func runWith(cases []vectors.CaseID, faults ...string) *result.Results {
	run := &result.Results{Causes: []result.Cause{{ID: "accepts/something", Cases: cases}}}
	for _, id := range cases {
		vector, _, _ := strings.Cut(string(id), "@")
		run.Results = append(run.Results, result.Result{ID: id, Vector: vectors.VectorID(vector), Observed: result.Accepted})
	}
	for _, reason := range faults {
		run.Results = append(run.Results, result.Result{Exchange: &result.Exchange{Fault: &result.Fault{Reason: reason}}})
	}
	return run
}

const (
	wrongAudience vectors.CaseID = "conditions/wrong-audience@saml20.soap11"
	secondUnmet   vectors.CaseID = "conditions/second-restriction-unmet+sender-vouches@saml11.soap12"
	unsecured     vectors.CaseID = "header/none@saml20.soap11"
)

func TestTheSameCauseHasItsOriginInEachStack(t *testing.T) {
	for name, row := range map[string]struct {
		stack result.Stack
		cases []vectors.CaseID
		want  []result.Origin
	}{
		"a default, under a crossing":         {"cxf", []vectors.CaseID{secondUnmet}, []result.Origin{result.ByDefault}},
		"a setting, and a default behind it":  {"cxf", []vectors.CaseID{wrongAudience, secondUnmet}, []result.Origin{result.BySetting, result.ByDefault}},
		"the same cases in another stack":     {"spring-ws", []vectors.CaseID{wrongAudience, secondUnmet}, []result.Origin{result.ByDefault}},
		"a defect":                            {"cxf", []vectors.CaseID{"envelope/doctype@saml20.soap12"}, []result.Origin{result.ByDefect}},
		"an unknown plainest case":            {"cxf", []vectors.CaseID{unsecured, secondUnmet}, []result.Origin{result.Unknown}},
		"a case that the stack only misnames": {"cxf", []vectors.CaseID{"issuer/untrusted-key@saml20.soap11"}, []result.Origin{result.Unknown}},
		"a stack without advice":              {other, []vectors.CaseID{wrongAudience}, nil},
	} {
		run := runWith(row.cases, "MustUnderstand headers: [{urn:a}b] are not understood.")
		Give(run, row.stack)
		var got []result.Origin
		for _, a := range run.Causes[0].Advice {
			if got = append(got, a.Origin); a.Guessed {
				t.Errorf("%s: a declared stack is called a guess", name)
			}
		}
		if !slices.Equal(got, row.want) {
			t.Errorf("%s: got %v, want %v", name, got, row.want)
		}
	}
}

func TestAGuessNeedsTheSignsOfOneStackAndSaysThatItIsOne(t *testing.T) {
	const cxf, spring = "These policy alternatives can not be satisfied", "No WS-Security header found"
	for want, faults := range map[string][]string{
		"If this is Apache CXF (a guess)": {"refused", cxf},
		"If this is Spring-WS (a guess)":  {spring},
		"":                                {cxf, spring},
	} {
		run, got := runWith([]vectors.CaseID{secondUnmet}, faults...), ""
		if Give(run, ""); len(run.Causes[0].Advice) > 0 {
			got = run.Causes[0].Advice[0].Heading()
		}
		if noted := strings.Contains(strings.Join(run.Notes, " "), "is a guess"); got != want || noted != (want != "") {
			t.Errorf("%q gives %q and the notes %q, want %q", faults, got, run.Notes, want)
		}
	}
}
