package vectors

import (
	"crypto/x509"

	"github.com/beevik/etree"

	"github.com/wssconform/wssconform/internal/dsig"
	"github.com/wssconform/wssconform/internal/xmldoc"
	"github.com/wssconform/wssconform/reference"
	"github.com/wssconform/wssconform/reference/spec"
	"github.com/wssconform/wssconform/vectors/internal/binding"
	"github.com/wssconform/wssconform/vectors/internal/edit"
	"github.com/wssconform/wssconform/vectors/internal/key"
	"github.com/wssconform/wssconform/vectors/internal/mint"
)

const (
	vouchedInClear VectorID = "secret/in-clear-vouches"

	secretInClear = "A secret that the message shows in clear is trusted"
	trustNoSecret = "Take a BinarySecret only from inside a token whose issuer's signature has verified."
)

func signsWithOwnSecret(p edit.Party) mint.Change {
	return edit.Together(p.SignsWith(key.FreshSecret), p.NamesKey(key.AsClearSecret))
}

func publicKeyBytes(c *x509.Certificate) []byte { return c.RawSubjectPublicKeyInfo }

func asEncodedKey(_ *mint.Draft, keyInfo *etree.Element, k dsig.Key) {
	xmldoc.Namespace{Prefix: "dsig11", URI: "http://www.w3.org/2009/xmldsig11#"}.AddBase64(keyInfo, "DEREncodedKeyValue", publicKeyBytes(k.Certificate))
}

// exposedSecretVectors have a right HMAC, under bytes that anyone can read from the message.
var exposedSecretVectors = []vector{
	{
		ID:     "secret/in-clear-as-proof",
		Title:  "In place of the confirmation key, a secret signs that stands in the signature's KeyInfo as a BinarySecret",
		Cites:  spec.ProofOfKey,
		Twin:   holderOfKey,
		When:   needs{binding.PublicProofKey, binding.OnlySenderSigns},
		Spread: once,
		Change: signsWithOwnSecret(sender),
		Expect: forgery(reference.RuleMessageSignature),
		Flaw:   secretInClear,
		Fix:    trustNoSecret,
	},
	{
		ID:     vouchedInClear,
		Title:  "A secret vouches that stands in the signature's KeyInfo as a BinarySecret",
		Cites:  untrustedVoucher,
		Twin:   senderVouches,
		When:   needs{binding.OnlySenderSigns},
		Spread: once,
		Change: signsWithOwnSecret(sender),
		Expect: forgery(reference.RuleMessageSignature),
		Flaw:   secretInClear,
		Fix:    trustNoSecret,
	},
	{
		ID:     "secret/in-clear-issues",
		Title:  "A secret signs the assertion, and stands in that signature's KeyInfo as a BinarySecret",
		Cites:  spec.IssuerTrust,
		Twin:   signedToken,
		Spread: once,
		Change: signsWithOwnSecret(issuer),
		Expect: forgery(reference.RuleAssertionSignature).withFault(),
		Flaw:   secretInClear,
		Fix:    trustNoSecret,
	},
	{
		ID:     "secret/encoded-public-key",
		Title:  "The confirmation also gives its public key as a DEREncodedKeyValue, and an HMAC with those bytes signs the message",
		Cites:  spec.ProofOfKey,
		Twin:   holderOfKey,
		When:   needs{binding.PublicProofKey},
		Spread: once,
		Change: edit.Together(edit.ConfirmedBy(key.Holder, key.Both(key.AsCertificate, asEncodedKey)), sender.KeyedWithPublicKey(publicKeyBytes)),
		Expect: forgery(reference.RuleMessageSignature),
		Flaw:   "A public key is taken as the secret of an HMAC",
		Fix:    "Pass over a child of KeyInfo that is not known; do not take its text for a secret.",
	},
}
