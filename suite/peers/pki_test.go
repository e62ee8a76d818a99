//go:build interop

package peers

import (
	"path/filepath"
	"slices"
	"testing"
)

// pkiRecordFile has what shows only under a CA.
const pkiRecordFile = "pki-differences.yaml"

func TestInteropCXFUnderCA(t *testing.T) {
	cxfStack(t).testPKI(t, "interceptor", "streaming", "constrained")
}

func TestInteropMetroUnderCA(t *testing.T) { metroStack(t).testPKI(t, "holder", "vouched") }

// testPKI sends the theme pki to some configurations of a stack, which has the trust store that init --ca writes.
func (s stack) testPKI(t *testing.T, names ...string) {
	rec, tr := readRecordFile(t, filepath.Join(s.name, pkiRecordFile)), newTrial(t, s.name+"-pki", "--ca")
	p, all := tr.startJar(t, mavenPackage(t, s.name), "peer.log"), runs{}
	for _, c := range s.configurations {
		if c.only = "pki/*"; slices.Contains(names, c.name) {
			t.Run(c.name, func(t *testing.T) { all[c.name] = s.runOn(t, tr, p, c, rec) })
		}
	}
	if len(all) < len(names) {
		return // the rest needs them all
	}
	for _, idle := range rec.idle(all) {
		t.Error(idle)
	}
}
