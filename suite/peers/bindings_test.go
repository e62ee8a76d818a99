//go:build interop

package peers

import (
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/wssconform/wssconform/harness"
	"github.com/wssconform/wssconform/vectors"
)

// A kind is a port of bindings.wsdl.
type kind struct {
	port string
	tls  bool
	// accepts has to reach the application, whatever the record says.
	accepts vectors.CaseID
	// encryptsReply hides the subject on the wire. issuesContext leaves it out, since no call reaches the application.
	encryptsReply, issuesContext bool
}

var symmetricKind = kind{port: "symmetric", accepts: "holder-of-key/valid@saml11.soap12", encryptsReply: true}

func TestInteropCXFBindings(t *testing.T) {
	cxfStack(t).testBindings(t,
		kind{port: "client-signature", accepts: "bearer/valid@saml20.soap11"},
		kind{port: "no-timestamp", accepts: "holder-of-key/valid@saml11.soap11"},
		kind{port: "symmetric-proof", accepts: "holder-of-key/valid@saml20.soap12", tls: true},
		kind{port: "encryption", accepts: "sender-vouches/valid@saml20.soap11", encryptsReply: true},
		symmetricKind,
		kind{port: "conversation", accepts: "holder-of-key/valid@saml20.soap12", encryptsReply: true, issuesContext: true},
	)
}

func TestInteropMetroBindings(t *testing.T) { metroStack(t).testBindings(t, symmetricKind) }

// testBindings runs the whole corpus under each kind, from the target that init makes of its policy.
// What the stack's own record says of all configurations has to hold here too.
func (s stack) testBindings(t *testing.T, kinds ...kind) {
	h, own := startHost(t, s.name, s.name+"-bindings"), readRecordFile(t, filepath.Join(s.name, bindingsRecordFile))
	rec := record{Differences: slices.Concat(readRecord(t, s.name).Differences, own.Differences)}
	all := runs{}
	for _, k := range kinds {
		t.Run(k.port, func(t *testing.T) {
			target := h.serve(t, service{name: k.port, wsdl: "bindings.wsdl", port: k.port, tls: k.tls})
			h.expectReady(t, target)
			put(t, target, nameLine.ReplaceAllLiteralString(contents(t, target), s.naming(k.port))+"\n"+s.response()+"\n")
			run := h.run(t, target, filepath.Join(h.out, k.port))
			all[k.port] = run
			k.expectServed(t, run)
			rec.expect(t, k.port, run)
			s.expectAdvised(t, rec, k.port, run)
		})
	}
	if len(all) < len(kinds) {
		return // the rest needs them all
	}
	for _, idle := range own.idle(all) {
		t.Error(idle)
	}
	expectSection(t, s.name, "the runs under each binding", all.counts()+"\n"+all.verdicts())
}

func (k kind) expectServed(t *testing.T, run harness.Results) {
	t.Helper()
	vector, _, _ := strings.Cut(string(k.accepts), "@")
	expectEach(t, run, vectors.VectorID(vector), "an acceptance, encrypted as the policy says", func(r harness.Result) bool {
		return r.Observed == harness.Accepted && strings.Contains(r.Exchange.Response.Body, "EncryptedData") == k.encryptsReply
	})
	if !k.issuesContext {
		expectAccepted(t, run.Results, k.accepts)
	}
	for _, note := range run.Notes {
		if strings.Contains(note, "left open") {
			t.Error(note)
		}
	}
}
