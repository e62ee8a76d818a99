package reference

import (
	"context"
	"crypto/x509"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/wssconform/wssconform/internal/words"
	"github.com/wssconform/wssconform/reference/internal/facts"
	"github.com/wssconform/wssconform/reference/internal/policy"
	"github.com/wssconform/wssconform/reference/internal/rules"
	"github.com/wssconform/wssconform/reference/spec"
)

// A Receiver verifies messages under a policy. It is safe for concurrent use.
type Receiver struct {
	policy *policy.Policy
	now    func() time.Time
	judge  *rules.Judge
}

// NewReceiver makes a receiver that applies every rule.
func NewReceiver(policy Policy) (*Receiver, error) { return newReceiver(policy, rules.NewJudge()) }

// NewInsecureReceiver makes a receiver that leaves out some rules, and so accepts messages that it must not.
// It exists to show that a test suite notices.
func NewInsecureReceiver(policy Policy, without ...Rule) (*Receiver, error) {
	for _, name := range without {
		if !slices.Contains(Rules(), name) {
			refusal := fmt.Sprintf("there is no rule %q: choose from", name)
			for some := range slices.Chunk(Rules(), 6) { // a terminal gets lines of bounded length
				refusal += "\n" + words.Join(some, " ")
			}
			return nil, errors.New(refusal)
		}
	}
	return newReceiver(policy, rules.NewJudge(converted(without, func(r Rule) rules.Name { return rules.Name(r) })...))
}

func newReceiver(p Policy, judge *rules.Judge) (*Receiver, error) {
	r := &Receiver{policy: p.internal(), now: p.Now, judge: judge}
	if err := r.policy.Validate(); err != nil {
		return nil, err
	}
	if r.now == nil {
		r.now = time.Now
	}
	return r, nil
}

// A Request is a message as it arrived.
type Request struct {
	XML []byte
	// Charset is the encoding that the transport names, if it names one.
	Charset string
	// Client is the certificate whose key the sender proved to the transport, as in mutual TLS. It need not be trusted.
	Client *x509.Certificate
}

// A Refusal is the error for a message that breaks a rule.
type Refusal struct {
	Rule Rule
	// Fault is the code to answer with. It is empty where the fault is SOAP's own.
	Fault spec.FaultCode
	// Reason is for the receiver's log. It would help an attacker, so it does not belong in a fault.
	Reason string
}

func (r *Refusal) Error() string { return fmt.Sprintf("refused by the rule %s: %s", r.Rule, r.Reason) }

// Receive applies the rules in order. It returns what the message proves, or a *Refusal for the first rule that it breaks.
func (r *Receiver) Receive(ctx context.Context, request Request) (*Verified, error) {
	d := r.decide(ctx, request)
	if d.refusal != nil {
		return nil, d.refusal
	}
	return verifiedOf(d.proof), nil
}

// A decision has either a proof or a refusal, and what a reply needs to know of the request.
type decision struct {
	request *facts.Message
	at      time.Time
	proof   *rules.Proof
	refusal *Refusal
}

func (r *Receiver) decide(ctx context.Context, request Request) decision {
	d := decision{at: r.now()}
	d.request = facts.Read(ctx, facts.Request(request), r.policy)
	var refusal *rules.Refusal
	if d.proof, refusal = r.judge.Decide(d.request, d.at); refusal != nil {
		d.refusal = &Refusal{Rule: Rule(refusal.Rule), Fault: refusal.Fault, Reason: refusal.Reason}
		if d.request.Decryption.Malleable { // the answer must not depend on the plaintext
			d.request = facts.ReadSealed(ctx, facts.Request(request), r.policy)
			shown := r.judge.Discreetly(d.request, d.at)
			if d.refusal.Fault = shown.Fault; shown.Fault == "" { // SOAP's own faults go by the rule
				d.refusal.Rule, d.refusal.Reason = Rule(shown.Rule), shown.Reason
			}
		}
	}
	return d
}
