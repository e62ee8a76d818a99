package main

import (
	"bytes"
	"context"
	"crypto"
	"crypto/rsa"
	"crypto/tls"
	"crypto/x509"
	"errors"
	"fmt"
	"net/http"
	"net/http/httptest"
	"slices"
	"time"

	"github.com/wssconform/wssconform/internal/protect"
	"github.com/wssconform/wssconform/internal/xmldoc"

	"github.com/wssconform/wssconform/internal/mutant"
	"github.com/wssconform/wssconform/reference"
	"github.com/wssconform/wssconform/reference/spec"
	"github.com/wssconform/wssconform/suite/mutants/internal/ledger"
	"github.com/wssconform/wssconform/vectors"
)

// A trial is a case that has been minted for a target.
type trial struct {
	vectors.Case
	target  string
	policy  reference.Policy
	message vectors.Message
	ring    protect.Keyring
	alike   *trial // that of SameFaultAs
	sound   answer // of the receiver as it is written

	round    int // how many earlier trials have its vector
	lastKill mutant.ID
}

func (t *trial) String() string { return fmt.Sprintf("%s (%s)", t.ID, t.target) }

// An answer is what a sender sees of a decision.
type answer struct {
	unsent   bool // an earlier step of the sequence got the wrong answer
	accepted bool
	unread   bool // the message got in, and the reply is an error or does not open
	sealed   bool // the reply is encrypted
	subject  string
	fault    spec.FaultCode // of WS-Security
	class    spec.FaultCode // of SOAP
}

func (t *trial) under(id mutant.ID) (fate ledger.Fate) {
	defer func() {
		if cause := recover(); cause != nil {
			fate = ledger.Panicked
			if err, _ := cause.(error); errors.Is(err, mutant.ErrHang) {
				fate = ledger.Hung
			}
		}
	}()
	var got answer
	var objects bool
	mutant.With(id, func() { got, objects = t.run() })
	switch {
	case objects:
		return ledger.Killed
	case got != t.sound:
		return ledger.Answered
	}
	return ledger.Survived
}

// run gives the answer, and whether the case would fail, warn or lose its grade by it at an endpoint that names the subject in its reply.
func (t *trial) run() (got answer, objects bool) {
	switch got = t.deliver(); {
	case got.unsent:
		return got, false
	case got.unread:
		return got, t.Expect == vectors.Accept
	case got.accepted && t.message.Impostor != "":
		return got, got.subject != t.message.Subject
	case got.accepted:
		return got, t.Expect == vectors.Reject
	case t.Expect == vectors.Accept, t.SOAPFault != "" && got.class != t.SOAPFault, len(t.Faults) > 0 && !slices.Contains(t.Faults, got.fault):
		return got, true
	case t.alike != nil:
		other := t.alike.deliver()
		return got, !other.accepted && other != got
	}
	return got, false
}

// deliver uses a new receiver, which remembers no earlier case.
func (t *trial) deliver() answer {
	policy, clock := t.policy, now
	policy.Now = func() time.Time { return clock }
	receiver, err := reference.NewReceiver(policy)
	if err != nil {
		return answer{unsent: true}
	}
	for _, step := range t.message.Before {
		clock = now.Add(-step.Ahead)
		if got := t.post(receiver, step.XML); step.Expect != vectors.Either && got.accepted != (step.Expect == vectors.Accept) {
			return answer{unsent: true}
		}
	}
	clock = now
	return t.post(receiver, t.message.XML)
}

// post calls the handler without a socket, and opens its reply with the sender's keys.
func (t *trial) post(receiver *reference.Receiver, xml []byte) (got answer) {
	request := httptest.NewRequestWithContext(context.Background(), http.MethodPost, t.policy.URL, bytes.NewReader(xml))
	if t.message.Charset != "" {
		request.Header.Set("Content-Type", "text/xml; charset="+t.message.Charset)
	}
	if t.message.Client != nil {
		request.TLS = &tls.ConnectionState{PeerCertificates: []*x509.Certificate{t.message.Client.Certificate}}
	}
	handler, reply := reference.NewHandler(receiver), httptest.NewRecorder()
	handler.Observe = func(_ reference.Request, refusal *reference.Refusal) { got = refusedWith(refusal) }
	handler.Accepted = func(v *reference.Verified) { got = answer{accepted: true, subject: v.Subject} }
	if handler.ServeHTTP(reply, request); !got.accepted {
		return got
	}
	doc, err := xmldoc.Read(reply.Body.Bytes())
	if got.unread = err != nil || reply.Code != http.StatusOK; !got.unread {
		opening := t.ring.Open(doc.Root)
		got.sealed, got.unread = len(opening.Opened) > 0, len(opening.Unopened) > 0
	}
	return got
}

func refusedWith(refusal *reference.Refusal) answer {
	switch {
	case refusal == nil:
		return answer{}
	case refusal.Fault == "" && refusal.Rule == reference.RuleMustUnderstand:
		return answer{class: "MustUnderstand"}
	}
	return answer{class: "Sender", fault: refusal.Fault}
}

// keyring has the keys that the harness tries on a reply.
func keyring(k vectors.Keys, message vectors.Message) protect.Keyring {
	ring := protect.Keyring{Secrets: append(slices.Clip(message.SessionKeys), k.Secret)}
	for _, key := range []crypto.Signer{k.Client.Key, k.Holder.Key, k.Voucher.Key, k.Stranger.Key, k.Issuer.Key, k.Endpoint.Key} {
		if private, isRSA := key.(*rsa.PrivateKey); isRSA {
			ring.Private = append(ring.Private, private)
		}
	}
	return ring
}
