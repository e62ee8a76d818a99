//go:build interop

package peers

import (
	"slices"
	"strings"
	"testing"

	"github.com/wssconform/wssconform/harness"
	"github.com/wssconform/wssconform/harness/result"
)

// expectAdvised checks what the binary said of each cause: known if the record lists its plainest case, and unknown if it does not.
func (s stack) expectAdvised(t *testing.T, rec record, configuration string, run harness.Results) {
	t.Helper()
	for _, cause := range run.Causes {
		plainest := run.Results[slices.IndexFunc(run.Results, func(r harness.Result) bool { return r.ID == cause.Cases[0] })]
		listed := slices.ContainsFunc(rec.Differences, func(d difference) bool { return d.covers(configuration, plainest) && !d.Unlisted })
		if len(cause.Advice) == 0 || cause.Advice[0].Stack != s.Name || listed == (cause.Advice[0].Origin == result.Unknown) {
			t.Errorf("%s begins with %s (listed: %t), and has the advice %+v", cause.ID, plainest.ID, listed, cause.Advice)
		}
	}
}

// expectCured checks each cure that the configuration is said to have.
func (s stack) expectCured(t *testing.T, configuration string, run harness.Results) {
	t.Helper()
	for _, a := range s.Advice {
		if !slices.Contains(a.CuredIn, configuration) {
			continue
		}
		passed := 0
		for _, r := range run.Results {
			switch {
			case !slices.ContainsFunc(a.differences, func(d difference) bool { return d.names(r.ID) }):
			case differs(r.Outcome):
				t.Errorf("the advice %s does not cure: %s", a.Name, describe(r))
			case r.Outcome == harness.Pass:
				passed++
			}
		}
		if passed == 0 {
			t.Errorf("no case shows that the advice %s cures", a.Name)
		}
	}
}

// expectCuresRun makes sure that no cure counts as tested in a configuration that does not exist.
func (s stack) expectCuresRun(t *testing.T) {
	t.Helper()
	for _, a := range s.Advice {
		for _, name := range a.CuredIn {
			if !slices.ContainsFunc(s.configurations, func(c configuration) bool { return c.name == name }) {
				t.Errorf("the advice %s is cured in %s, which is no configuration", a.Name, name)
			}
		}
	}
}

// expectSigns checks that a guess from the run's faults would be this stack, or for a hardened one at least no other.
func (s stack) expectSigns(t *testing.T, c configuration, run harness.Results) {
	t.Helper()
	for name, other := range allCounsel(t) {
		shown := slices.ContainsFunc(run.Results, func(r harness.Result) bool {
			return r.Exchange != nil && r.Exchange.Fault != nil &&
				slices.ContainsFunc(other.Signs, func(sign string) bool { return strings.Contains(r.Exchange.Fault.Reason, sign) })
		})
		if own := name == s.name; shown && !own || own && !shown && !c.hardened && c.only == "" {
			t.Errorf("the faults show signs of %s: %t", name, shown)
		}
	}
}
