//go:build interop

package peers

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/wssconform/wssconform/harness"
	"github.com/wssconform/wssconform/vectors"
)

// Each mistake in the advice is a path of Configuration.java: the interceptor configuration with one wrong setting.
func TestInteropCXFMisconfigured(t *testing.T) {
	jar := mavenPackage(t, "cxf")
	tr := newTrial(t, "cxf-misconfigured")
	p := tr.startJar(t, jar, "peer.log")
	run := func(t *testing.T, path string, ids []vectors.VectorID) []harness.Result {
		t.Helper()
		return tr.runOnly(t, path, fmt.Sprintf("url: %s/%s\naudience: %[1]s\nsoap: [soap11]", p.http, path), ids)
	}
	mistakes := slices.DeleteFunc(readCounsel(t, "cxf").Advice, func(a advice) bool { return a.Mistake == "" })
	var all []vectors.VectorID
	for _, a := range mistakes {
		all = append(all, a.Vectors...)
	}
	expectOutcome(t, run(t, "interceptor", all), all, harness.Pass, harness.Rejected)
	for _, a := range mistakes {
		t.Run(a.Mistake, func(t *testing.T) {
			expectOutcome(t, run(t, a.Mistake, a.Vectors), a.Vectors, harness.Fail, harness.Accepted)
		})
	}
}

// A rediscovery is a published flaw, with the releases of CXF on either side of its fix.
type rediscovery struct {
	advisory        string
	affected, fixed string
	settings        string // as in a configuration; the paths are those of OldMain.java
	vectors         []vectors.VectorID
	refusal         string // what the fixed release logs as the cause, which its fault may mask
}

var cxfRediscoveries = []rediscovery{
	{
		advisory: "WSS-331", affected: "2.5.2", fixed: "2.5.3",
		settings: `
url: $HTTP/interceptor
soap: [soap12]`,
		vectors: []vectors.VectorID{
			"conditions/expired", "conditions/not-yet-valid",
			"conditions/expired-without-start", "conditions/not-yet-valid-without-end",
		},
		refusal: "SAML token security failure",
	},
	{
		advisory: "CVE-2012-2379", affected: "2.6.0", fixed: "2.6.1",
		settings: `
url: $HTTPS/supporting
tls: {key: keys/voucher.pem}
soap: [soap12]
dialects: [saml20]
methods: [holder-of-key]
algorithms: {signature: rsa-sha1, digest: sha1}`,
		vectors: []vectors.VectorID{"holder-of-key/body-unsigned"},
		refusal: "does not match the endorsing supporting token requirement",
	},
	{
		advisory: "CXF-4655", affected: "2.7.0", fixed: "2.7.1",
		settings: `
url: $HTTP/actions
soap: [soap12]`,
		vectors: []vectors.VectorID{"holder-of-key/signed-by-trusted-voucher", "sender-vouches/assertion-not-covered"},
		refusal: "Assertion fails holder-of-key requirements",
	},
	{
		advisory: "CVE-2014-3623", affected: "3.0.1", fixed: "3.0.2",
		settings: `
url: $HTTP/interceptor
soap: [soap12]
methods: [bearer]`,
		vectors: []vectors.VectorID{"bearer/unsigned-assertion"},
		refusal: "SAML token security failure",
	},
}

func TestInteropCXFAdvisories(t *testing.T) {
	need(t, "java", "mvn")
	tr := newTrial(t, "cxf-2014")
	for _, flaw := range cxfRediscoveries {
		t.Run(flaw.advisory, func(t *testing.T) {
			before, _ := flaw.runOn(t, tr, flaw.affected)
			expectOutcome(t, before, flaw.vectors, harness.Fail, harness.Accepted)
			if !slices.ContainsFunc(before, func(r harness.Result) bool {
				return r.Outcome == harness.Fail && slices.Contains(r.Advisories, flaw.advisory)
			}) {
				t.Errorf("no case that fails on %s names the advisory", flaw.affected)
			}

			after, log := flaw.runOn(t, tr, flaw.fixed)
			expectOutcome(t, after, flaw.vectors, harness.Pass, harness.Rejected)
			if !strings.Contains(log, flaw.refusal) {
				t.Errorf("%s did not log %q", flaw.fixed, flaw.refusal)
			}
		})
	}
}

// runOn builds and starts one release, and sends it the flaw's vectors.
func (flaw rediscovery) runOn(t *testing.T, tr trial, release string) (results []harness.Result, log string) {
	t.Helper()
	name := flaw.advisory + "-on-" + release
	jar := mavenBuild(t, "cxf-2014", filepath.Join("cxf-2014", "target", release, "peer.jar"), "-Dcxf.version="+release)
	p := tr.startJar(t, jar, name+".log")
	results = tr.runOnly(t, name, strings.NewReplacer("$HTTPS", p.https, "$HTTP", p.http).Replace(flaw.settings), flaw.vectors)
	return results, contents(t, filepath.Join(tr.out, name+".log"))
}

// runOnly sends the cases of some vectors, with their twins.
func (tr trial) runOnly(t *testing.T, name, settings string, ids []vectors.VectorID) []harness.Result {
	t.Helper()
	var flags []string
	for _, id := range ids {
		flags = append(flags, "--case", string(id))
	}
	return tr.run(t, tr.writeTarget(t, name, settings), filepath.Join(tr.out, name), flags...).Results
}

// expectOutcome checks that each vector was sent, and that all its cases ended alike.
func expectOutcome(t *testing.T, results []harness.Result, ids []vectors.VectorID, outcome harness.Outcome, observed harness.Observation) {
	t.Helper()
	for _, id := range ids {
		sent := slices.DeleteFunc(slices.Clone(results), func(r harness.Result) bool { return r.Vector != id || r.Outcome == harness.Skipped })
		if len(sent) == 0 {
			t.Errorf("no case of %s ran", id)
		}
		for _, r := range sent {
			if r.Outcome != outcome || r.Observed != observed {
				t.Errorf("%s, want %s (%s)", describe(r), outcome, observed)
			}
		}
	}
}
