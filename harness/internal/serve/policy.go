package serve

import (
	"crypto/rsa"
	"crypto/x509"
	"encoding/xml"
	"errors"
	"fmt"
	"slices"

	"github.com/wssconform/wssconform/harness/internal/target"
	"github.com/wssconform/wssconform/internal/words"
	"github.com/wssconform/wssconform/internal/xmldoc"
	"github.com/wssconform/wssconform/reference"
	"github.com/wssconform/wssconform/reference/spec"
	"github.com/wssconform/wssconform/vectors"
)

var endpointKeyFeatures = []vectors.Feature{vectors.Encryption, vectors.SignatureConfirmation, vectors.MutualTLS}

// Handler returns the reference without the rules, set up as the target's endpoint should be.
func Handler(t target.Target, rules ...reference.Rule) (*reference.Handler, error) {
	if t.Setup.Keys.Endpoint.Key == nil && (target.IsHTTPS(t.Setup.URL) || slices.ContainsFunc(endpointKeyFeatures, t.Has)) {
		return nil, fmt.Errorf("keys.endpoint is a certificate alone, and the reference needs its private key for https and any of %s", words.Join(endpointKeyFeatures, ", "))
	}
	if t.Setup.Keys.Endpoint.Key == nil && decrypts(t.Setup.Binding) {
		return nil, errors.New("keys.endpoint is a certificate alone, and the reference needs its private key to open what the binding encrypts")
	}
	receiver, err := reference.NewInsecureReceiver(Policy(t), rules...)
	if err != nil {
		return nil, fmt.Errorf("setting up the reference: %w", err)
	}
	handler := reference.NewHandler(receiver)
	if t.Has(vectors.SignatureConfirmation) {
		handler.Key, handler.Certificate = t.Setup.Keys.Endpoint.Key, t.Setup.Keys.Endpoint.Certificate
	}
	return handler, nil
}

// Policy is what an endpoint that conforms to the target enforces.
func Policy(t target.Target) reference.Policy {
	keys := t.Setup.Keys
	policy := reference.Policy{
		Dialects:               t.Dialects,
		Methods:                t.Methods,
		Issuers:                []reference.TrustedIssuer{{Name: t.Setup.Issuer, Certificate: keys.Issuer.Certificate}},
		Vouchers:               []*x509.Certificate{keys.Voucher.Certificate},
		Binding:                t.Setup.Binding,
		RefuseSHA1:             t.Has(vectors.RefusesSHA1),
		AllowUnsignedBody:      !slices.Contains(t.Setup.Sign, vectors.SignBody),
		AllowUnsignedTimestamp: !slices.Contains(t.Setup.Sign, vectors.SignTimestamp),
		Understood:             headerNames(t),
		Audience:               t.Setup.Audience,
		URL:                    t.Setup.URL,
		ClockSkew:              t.Setup.ClockSkew,
		KnownHoldersOnly:       t.Setup.KnownHolder,
		AllowVouchingInToken:   true,
		Draft03Edition:         t.Setup.Draft03Edition,
	}
	if t.Has(vectors.ECDSA) {
		policy.Issuers = append(policy.Issuers, reference.TrustedIssuer{Name: t.Setup.Issuer, Certificate: keys.IssuerEC.Certificate})
	}
	if t.Has(vectors.SharedSecret) {
		policy.Secrets = map[string][]byte{t.Setup.SecretName: keys.Secret}
	}
	if keys.Client.Certificate != nil {
		policy.Clients = []*x509.Certificate{keys.Client.Certificate}
	}
	if t.Has(vectors.Encryption) || decrypts(t.Setup.Binding) {
		policy.DecryptionKey, _ = keys.Endpoint.Key.(*rsa.PrivateKey) // LoadTarget takes no other kind
		policy.AllowCBC = true
	}
	if keys.CA.Certificate != nil {
		policy.Roots = []*x509.Certificate{keys.CA.Certificate}
	}
	if keys.Revoked != nil {
		policy.Revoked = []*x509.RevocationList{keys.Revoked}
	}
	if t.Setup.KnownHolder || t.Has(vectors.MutualTLS) { // the endpoint or its TLS layer knows the holder, so a confirmation may name its certificate
		policy.Known = []*x509.Certificate{keys.Holder.Certificate}
	}
	if t.Has(vectors.RemoteAssertions) {
		policy.Authorities = []string{t.Setup.AuthorityURL}
	}
	return policy
}

// decrypts reports whether each request under the binding holds something that is encrypted for the endpoint.
func decrypts(b spec.Binding) bool {
	return b.Encrypt.Any() || b.SymmetricProofKey || b.Signer == spec.ByEphemeralKey
}

// headerNames names the target's own header blocks.
func headerNames(t target.Target) []xml.Name {
	blocks, _ := target.ReadElements(target.InSOAP11(t.Setup.Headers)) // minting reports broken ones
	var names []xml.Name
	for _, block := range blocks {
		names = append(names, xml.Name(xmldoc.NameOf(block)))
	}
	return names
}
