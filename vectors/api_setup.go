package vectors

import (
	"crypto"
	"slices"
	"time"

	"github.com/wssconform/wssconform/internal/saml"
	"github.com/wssconform/wssconform/reference/spec"
	"github.com/wssconform/wssconform/vectors/internal/binding"
	"github.com/wssconform/wssconform/vectors/internal/mint"
)

// Setup is what a target contributes to every message. DefaultSetup fills it in.
type Setup struct {
	Keys Keys
	// Tokens, if not nil, gives the assertions in place of Keys.Issuer. They then decide the issuer's name, the subject and the attributes.
	// Not every case that can be minted then means what it says: a harness.Run sends only those that do.
	Tokens TokenSource

	Issuer   string // the name that goes with Keys.Issuer
	Subject  string
	Audience string
	// OtherSubject is a second identity, for the vectors that need two.
	OtherSubject string
	// URL is the address of the endpoint, as SubjectConfirmationData names it.
	URL string
	// AuthorityURL is where the endpoint reaches the SAML authority that hosts remote assertions.
	// Under it, the path UnreachablePath must drop every connection.
	AuthorityURL string
	// SecretName is the name under which the endpoint knows Keys.Secret.
	SecretName string

	// SubjectFormat, AuthnContext and Attributes go into every assertion. The first two have defaults for each SAML version.
	SubjectFormat, AuthnContext string
	Attributes                  []Attribute
	// BareConfirmationKey gives the confirmation key as a KeyValue in place of a certificate.
	BareConfirmationKey bool
	// KnownHolder says that the endpoint wants to know the certificate of a confirmation key, and knows that of Keys.Holder.
	KnownHolder bool
	// Reference is how signatures point to the assertion, in the dialects that have that form. It may not be the embedded one.
	Reference spec.ReferenceForm

	// Body is the XML inside the SOAP Body, and Headers that of further header blocks. In both, {{uuid}} stands for a fresh
	// UUID, {{message-id}} for the message's own, {{now}} for the time, {{subject}} for Subject and {{soap}} for the envelope's namespace.
	Body, Headers string
	Addressing    Addressing
	// Binding says how a valid message is protected, besides which parts are signed.
	Binding spec.Binding
	// Sign lists what the message signature covers, which is also what the endpoint has to insist on. It needs the Body or the Timestamp.
	Sign []SignedPart
	// ClientCertificate says that every message travels under a TLS client certificate of the target's own.
	ClientCertificate bool

	// SignatureHash and DigestHash choose the algorithms of every signature.
	SignatureHash, DigestHash crypto.Hash
	// CBC chooses AES-256-CBC in place of AES-256-GCM to encrypt with, where the binding names no cipher.
	CBC bool
	// ClockSkew is how far the endpoint lets clocks differ. The nearest time defects lie 45 seconds beyond it.
	ClockSkew time.Duration
	// Dialects and SOAP, if not empty, are all that the endpoint declares. Only Cases reads them, and a target fills them in for it.
	Dialects []spec.Dialect
	SOAP     []spec.SOAP
	// Draft03Edition chooses the namespaces of the draft03 dialect.
	Draft03Edition spec.Edition
	// Draft03Signature is how the issuer's signature refers to an assertion of that dialect. Empty means spec.SignedByID.
	Draft03Signature spec.SignatureForm
}

// An Attribute is a SAML attribute. Format is its NameFormat in SAML 2.0, and its AttributeNamespace before.
// The Format "claim" says that Name is the URI of a claim type, which SAML 1.x splits into namespace and name.
type Attribute struct {
	Name, Format, FriendlyName string
	// Values are texts, and XMLValues are elements that declare their own namespaces.
	Values, XMLValues []string
}

// A SignedPart is something that the message signature can cover.
type SignedPart string

// The parts. Under sender-vouches the assertion is always covered.
const (
	SignBody       SignedPart = "body"
	SignTimestamp  SignedPart = "timestamp"
	SignAssertion  SignedPart = "assertion"
	SignAddressing SignedPart = "addressing" // every WS-Addressing header
	SignTo         SignedPart = "to"         // only wsa:To
	SignHeaders    SignedPart = "headers"    // every block of Setup.Headers
)

// An AddressingVersion is a version of WS-Addressing, by the date in its namespace.
type AddressingVersion string

// The versions of WS-Addressing.
const (
	Addressing10         AddressingVersion = "2005/08"
	AddressingSubmission AddressingVersion = "2004/08"
)

// Addressing asks for the headers Action, MessageID, ReplyTo and To. Without a Version there are none.
type Addressing struct {
	Version AddressingVersion
	Action  string
	// To defaults to the endpoint's URL.
	To string
}

// UnreachablePath follows Setup.AuthorityURL in the address of an authority that does not answer.
const UnreachablePath = "/unreachable"

// DefaultSetup describes the Ping service of the OASIS interop scenarios at url.
func DefaultSetup(url string, keys Keys) Setup {
	return Setup{
		Keys:           keys,
		Issuer:         "https://issuer.wssconform.test",
		Subject:        "subject@wssconform.test",
		OtherSubject:   "other@wssconform.test",
		Audience:       url,
		URL:            url,
		AuthorityURL:   "http://127.0.0.1:8419/authority",
		SecretName:     "wssconform-secret",
		Body:           `<Ping xmlns="http://xmlsoap.org/Ping"><text>wssconform</text></Ping>`,
		Sign:           []SignedPart{SignBody, SignTimestamp},
		SignatureHash:  crypto.SHA256,
		DigestHash:     crypto.SHA256,
		ClockSkew:      5 * time.Minute,
		Draft03Edition: spec.Edition2002xx,
	}
}

func (s Setup) forMinting() mint.Setup {
	return mint.Setup{
		Keys:   s.Keys.forMinting(),
		Issuer: s.Issuer, Subject: s.Subject, OtherSubject: s.OtherSubject, Audience: s.Audience,
		URL: s.URL, AuthorityURL: s.AuthorityURL, SecretName: s.SecretName,
		SubjectFormat: s.SubjectFormat, AuthnContext: s.AuthnContext, Attributes: s.attributes(),
		BareConfirmationKey: s.BareConfirmationKey, Reference: s.Reference, Body: s.Body, Headers: s.Headers,
		Addressing: mint.Addressing{Version: string(s.Addressing.Version), Action: s.Addressing.Action, To: s.Addressing.To},
		Signed: mint.SignedParts{
			Body: s.signs(SignBody), Timestamp: s.signs(SignTimestamp), Assertion: s.signs(SignAssertion),
			Addressing: s.signs(SignAddressing), To: s.signs(SignTo), Headers: s.signs(SignHeaders),
		},
		Binding: s.Binding, SignatureHash: s.SignatureHash, DigestHash: s.DigestHash, CBC: s.CBC, ClockSkew: s.ClockSkew,
		Draft03Edition: s.Draft03Edition, Draft03Signature: s.Draft03Signature,
	}
}

func (s Setup) shape(method spec.Method) binding.Shape {
	return binding.Shape{
		Binding: s.Binding, Method: method, SignsAssertion: s.signs(SignAssertion), OwnHeaders: s.Headers != "", Addressing: s.Addressing.Version != "",
		CA: s.Keys.CA.Certificate != nil, RevocationList: s.Keys.Revoked != nil, KnownHolder: s.KnownHolder,
	}
}

func (s Setup) signs(part SignedPart) bool { return slices.Contains(s.Sign, part) }

func (s Setup) attributes() []saml.Attribute {
	var attributes []saml.Attribute
	for _, a := range s.Attributes {
		attribute := saml.Attribute{Name: a.Name, Format: a.Format, FriendlyName: a.FriendlyName}
		for i, value := range slices.Concat(a.Values, a.XMLValues) {
			attribute.Values = append(attribute.Values, saml.Value{Text: value, XML: i >= len(a.Values)})
		}
		attributes = append(attributes, attribute)
	}
	return attributes
}
