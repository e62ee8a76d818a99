//go:build interop

package peers

import (
	"testing"

	"github.com/wssconform/wssconform/vectors"
)

// The paths are those of Configuration.java. Only policy and hardened run in both SOAP versions, to save time.
var cxfConfigurations = []configuration{
	{name: "policy", explores: 300, accepts: []vectors.CaseID{
		"holder-of-key/valid@saml11.soap11", "holder-of-key/valid@saml11.soap12", "holder-of-key/valid@saml20.soap11", "holder-of-key/valid@saml20.soap12",
		"sender-vouches/valid@saml11.soap11", "sender-vouches/valid@saml11.soap12", "sender-vouches/valid@saml20.soap11", "sender-vouches/valid@saml20.soap12",
	}},
	{name: "interceptor", settings: `
url: $HTTP/interceptor
audience: $HTTP
soap: [soap11]
features: [encryption, encrypted-secret, ecdsa, lax-layout]`},
	{name: "bearer", settings: `
url: $HTTP/bearer
audience: $HTTP
soap: [soap12]
methods: [bearer]
features: [ecdsa, signature-confirmation, lax-layout]`},
	{name: "streaming", settings: `
url: $HTTP/streaming
audience: $HTTP
soap: [soap12]
tls: {mutual-url: $HTTPS/streaming-transport}
features: [encryption, mutual-tls, signature-confirmation, lax-layout, refuses-sha1]
algorithms: {signature: rsa-sha256, digest: sha256, encryption: aes256-cbc}`},
	{name: "hardened", hardened: true, explores: 150},
	{name: "hardened-interceptor", hardened: true, settings: `
url: $HTTP/hardened-interceptor
audience: $HTTP
soap: [soap11]
features: [encryption, encrypted-secret, ecdsa, lax-layout]
response: {subject: //subject, counter: //calls, masks-fault-codes: true}`},
	{name: "constrained", onlyUnderCA: true, settings: `
url: $HTTP/constrained
audience: $HTTP
soap: [soap11]
revocation-list: trust/ca.crl`},
}

func TestInteropCXF(t *testing.T) { cxfStack(t).test(t) }

func cxfStack(t *testing.T) stack {
	t.Helper()
	s := newStack(t, "cxf", cxfVersion(t), cxfConfigurations...)
	s.securityFaults = []string{
		// The streaming engine gives nearly every refusal the code Receiver.
		"WSSecurityException", "XMLSecurityException",
		// Unchecked exceptions from reading an assertion or a key.
		"Invalid format", `because "subject" is null`, `because "magnitude" is null`,
		// One from making a secret key for an unknown signature method.
		"Missing argument",
	}
	return s
}

func cxfVersion(t *testing.T) string {
	t.Helper()
	return declaredVersion(t, "cxf/pom.xml", `<cxf.version>([^<]+)`)
}
