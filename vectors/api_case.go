// Package vectors is the corpus: valid and invalid messages, each with what a receiver must do and why.
//
// Each theme has a file of its own. The files named api_* hold the public types, and vector.go says how a vector is written.
package vectors

import (
	"time"

	"github.com/wssconform/wssconform/reference"
	"github.com/wssconform/wssconform/reference/spec"
	"github.com/wssconform/wssconform/vectors/internal/mint"
)

// A VectorID reads "theme/name", or "theme/name+method" for a vector under a further confirmation method. It never changes.
type VectorID string

// A CaseID reads "theme/name@dialect.soap". It never changes.
type CaseID string

// A Theme groups vectors. It is the first part of their IDs.
type Theme string

// An Expectation is what a receiver has to do with a message.
type Expectation string

// The expectations.
const (
	Accept Expectation = "accept"
	Reject Expectation = "reject"
	Either Expectation = "either" // no rule obliges a receiver
)

// A Feature is something optional that a target declares. A case that needs an undeclared one is not sent.
type Feature string

// The features.
const (
	Encryption            Feature = "encryption"             // decrypts with the key of Keys.Endpoint
	SharedSecret          Feature = "shared-secret"          // knows Keys.Secret under Setup.SecretName
	EncryptedSecret       Feature = "encrypted-secret"       // takes a confirmation key that is a secret, encrypted to Keys.Endpoint
	ECDSA                 Feature = "ecdsa"                  // verifies ECDSA, and trusts Keys.IssuerEC to issue
	RemoteAssertions      Feature = "remote-assertions"      // fetches assertions from Setup.AuthorityURL
	MutualTLS             Feature = "mutual-tls"             // takes a TLS client certificate as proof of key and as vouching
	SignatureConfirmation Feature = "signature-confirmation" // confirms the request's signatures in its reply
	LaxLayout             Feature = "lax-layout"             // takes the children of the Security header in any order
	EmbeddedReferences    Feature = "embedded-references"    // takes an assertion that is embedded in a token reference
	RefusesSHA1           Feature = "refuses-sha1"           // has SHA-1 turned off, in signatures and digests
)

// A Case is a vector in one dialect and SOAP version.
type Case struct {
	ID      CaseID
	Vector  VectorID
	Theme   Theme
	Title   string // what is sent, in a sentence
	Why     string // why it matters
	Fix     string // what to change in a receiver that gets it wrong
	Dialect spec.Dialect
	SOAP    spec.SOAP
	// Method is the confirmation method that the target must declare.
	Method spec.Method
	// Needs lists the features that the target must declare.
	Needs []Feature
	// NeedsSigned, if not empty, is a part that the case rests on and that the target does not sign. The case is not to be sent.
	NeedsSigned SignedPart
	// Inapplicable, if not empty, says why nothing is missed without the case: it would repeat another, or it makes no sense
	// under the target's binding and then has no message.
	Inapplicable string

	Expect Expectation
	// Twin is the valid case that this one differs from by one change. The plainest valid cases have none.
	Twin CaseID
	// Requirements come with the deciding one first. Level is its level, or lower where it may not oblige a receiver this far.
	Requirements []spec.Requirement
	Level        spec.Level
	// Forged says that accepting lets a forged, unproven or replayed message in, which fails at any level.
	Forged bool
	// Ground is why getting the case wrong fails. It is empty where that only warns, or is not graded.
	Ground spec.Ground
	// SOAPFault, if not empty, is the outermost code that SOAP demands of the refusal: MustUnderstand, or Sender, which SOAP 1.1 calls Client.
	SOAPFault spec.FaultCode
	// Flaw, if not empty, names the partial check that lets this case through, such as "Audiences are matched by prefix".
	// The plainest case of a rule is the first that has none.
	Flaw string
	// Faults are the codes that a specification recommends for the refusal; any one will do. Most cases have none.
	Faults []spec.FaultCode
	// Rule is the one by which the reference refuses a case that expects a refusal.
	Rule reference.Rule
	// OtherRule, if not empty, is a second rule without which the reference accepts the case too.
	OtherRule reference.Rule
	// SameFaultAs, if not empty, is a case whose refusal this one's should not be told apart from.
	SameFaultAs CaseID
	// Advisories name published flaws and reports of the kind that the case tests.
	Advisories []string
	// Deprecated: CXF is always empty. Each cause of a run has the advice for the endpoint's stack.
	CXF string
	// Span, if not zero, is the time that the case's sequence takes. Mint it for that far ahead, so that its first step is due at once.
	Span time.Duration
	// Lasts, if not zero, is for how long after the minting Expect holds. Later, the other answer may be right.
	Lasts time.Duration

	valid, offSchema, wrapsBody bool          // as in its vector
	inherited, own              []mint.Change // the changes of its twins, and its own
	when                        needs         // of the binding, with those of its twins
	usual                       bool          // the binding makes its change in every message
}
