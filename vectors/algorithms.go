package vectors

import (
	"crypto"
	"crypto/x509"
	"encoding/pem"

	"github.com/beevik/etree"

	"github.com/wssconform/wssconform/internal/c14n"
	"github.com/wssconform/wssconform/internal/dsig"
	"github.com/wssconform/wssconform/reference"
	"github.com/wssconform/wssconform/reference/spec"
	"github.com/wssconform/wssconform/vectors/internal/binding"
	"github.com/wssconform/wssconform/vectors/internal/edit"
	"github.com/wssconform/wssconform/vectors/internal/mint"
	"github.com/wssconform/wssconform/vectors/internal/tree"
)

func everyoneHashes(hash crypto.Hash) mint.Change {
	return edit.Together(issuer.Hashes(hash, hash), primary.Hashes(hash, hash), sender.Hashes(hash, hash), edit.Client.Hashes(hash, hash))
}

var algorithmChoice = spec.Citation{"dsig.algorithms"}

// No text forbids SHA-1. It is the target that says that it is turned off.
var refusedByPolicy = refusedBy(reference.RuleAlgorithms).asDeclared()

var algorithmVectors = []vector{
	{
		ID:     "algorithms/sha1",
		Title:  "Everything is signed with RSA-SHA1 and digested with SHA-1",
		Cites:  spec.Citation{"dsig.algorithms", "bsp.R5420", "bsp.R5421"},
		Twin:   anyMethod,
		Change: everyoneHashes(crypto.SHA1),
		Expect: either,
		Why:    "The specifications of the time ask for SHA-1, and it has been broken since.",
	},
	{
		ID:     "algorithms/sha384",
		Title:  "Everything is signed with RSA-SHA384 and digested with SHA-384",
		Cites:  algorithmChoice,
		Twin:   anyMethod,
		Change: everyoneHashes(crypto.SHA384),
		Expect: optional,
	},
	{
		ID:     "algorithms/sha512",
		Title:  "Everything is signed with RSA-SHA512 and digested with SHA-512",
		Cites:  algorithmChoice,
		Twin:   anyMethod,
		Change: everyoneHashes(crypto.SHA512),
		Expect: optional,
	},
	{
		ID:     "algorithms/inclusive-canonicalisation",
		Title:  "The message signature uses inclusive canonicalisation",
		Cites:  spec.Citation{"wss.exclusive-canonicalisation", "binding.message-signature", "bsp.R5404"},
		Twin:   holderOfKey,
		When:   needs{binding.ClearHeaders},
		Change: func(d *mint.Draft) { d.Signing[sender].Canonicalization.Algorithm = c14n.Inclusive },
		Expect: optional,
	},
	{
		ID:    "algorithms/canonicalisation-with-comments",
		Title: "The issuer canonicalises with comments, and a comment in the assertion stays outside the digest",
		Cites: spec.Citation{"saml1.exclusive-canonicalisation", "saml2.exclusive-canonicalisation"},
		Twin:  signedToken,
		Change: edit.Together(func(d *mint.Draft) { d.Signing[issuer].Canonicalization.Algorithm = c14n.ExclusiveWithComments },
			edit.InAssertion(func(d *mint.Draft) { d.Assertion.CreateComment(" a reference by ID drops comments ") })),
		Expect: optional,
	},
	{
		ID:    "algorithms/no-transforms",
		Title: "The references have no transforms, as in the profile's examples",
		Cites: spec.Citation{"wss.exclusive-canonicalisation", "bsp.R5416"},
		Twin:  holderOfKey,
		When:  needs{binding.UnprotectedTokens, binding.ClearHeaders},
		Change: primary.BeforeDigests(func(_ *mint.Draft, signature *etree.Element) {
			tree.RemoveAll(tree.All(tree.InSignature(signature, "SignedInfo"), dsig.NS.Name("Transforms")))
		}),
		Expect: optional,
	},
	{
		ID:         "algorithms/refused-signature-method",
		Title:      "The message is signed with RSA-SHA1, which the target has turned off",
		Cites:      spec.Citation{"wss.validation-policy", "dsig.algorithms"},
		Twin:       signedMessage,
		Needs:      []Feature{RefusesSHA1},
		Change:     sender.Hashes(crypto.SHA1, 0),
		Expect:     refusedByPolicy,
		Flaw:       "SHA-1 is accepted, although the target says that it is turned off",
		Advisories: []string{"RAMPART-44"},
	},
	{
		ID:    "algorithms/refused-digest-in-one-reference",
		Title: "Only the last reference is digested with SHA-1, which the target has turned off",
		Cites: spec.Citation{"wss.validation-policy", "dsig.algorithms"},
		Twin:  signedMessage,
		Needs: []Feature{RefusesSHA1},
		Change: sender.BeforeDigests(func(_ *mint.Draft, signature *etree.Element) {
			tree.Last(tree.All(tree.InSignature(signature, "SignedInfo"), dsig.NS.Name("DigestMethod"))).CreateAttr("Algorithm", string(dsig.DigestMethodOf(crypto.SHA1)))
		}),
		Expect:     refusedByPolicy,
		Flaw:       "SHA-1 is accepted, although the target says that it is turned off",
		Advisories: []string{"CVE-2026-54780", "RAMPART-44"},
	},
	{
		ID:     "algorithms/refused-in-assertion",
		Title:  "The issuer signs with SHA-1, which the target has turned off",
		Cites:  spec.Citation{"wss.validation-policy", "dsig.algorithms"},
		Twin:   signedToken,
		Needs:  []Feature{RefusesSHA1},
		Change: issuer.Hashes(crypto.SHA1, crypto.SHA1),
		Expect: refusedByPolicy,
		Flaw:   "SHA-1 is accepted, although the target says that it is turned off",
		Fix:    "Apply the list of algorithms to the assertion's own signature too.",
	},
	{
		ID:     "algorithms/unknown-signature-method",
		Title:  "The signature method is one that nobody knows, and the value is empty",
		Cites:  invalidSignature,
		Twin:   signedMessage,
		Change: edit.Together(sender.AfterSigning(edit.Algorithm("SignatureMethod", "urn:wssconform:none")), sender.AfterSigning(edit.Blank("SignatureValue"))),
		Expect: forgery(reference.RuleAlgorithms),
	},
	{
		ID:     "algorithms/unknown-digest-method",
		Title:  "A signed reference names a digest method that nobody knows",
		Cites:  invalidSignature,
		Twin:   signedMessage,
		Change: sender.BeforeValue(edit.Algorithm("DigestMethod", "urn:wssconform:digest")),
		Expect: refusedBy(reference.RuleAlgorithms),
	},
	{
		ID:    "algorithms/unknown-transform",
		Title: "A signed reference names a transform that nobody knows",
		Cites: spec.Citation{"wss.signature-validation", "dsig.core-validation", "bsp.R5423"},
		Twin:  signedMessage,
		Change: sender.BeforeValue(func(_ *mint.Draft, signature *etree.Element) {
			transforms := tree.InSignature(signature, "Transforms")
			unknown := dsig.NS.Add(transforms, "Transform")
			unknown.CreateAttr("Algorithm", "urn:wssconform:transform")
			transforms.InsertChildAt(0, unknown)
		}),
		Expect: refusedBy(reference.RuleAlgorithms),
		Flaw:   "An unknown transform is passed over",
		Fix:    "Fail a reference whose transform is unknown; do not skip the transform.",
	},
	{
		ID:         "algorithms/transform-as-canonicalisation",
		Title:      "The CanonicalizationMethod names an algorithm that is no canonicalisation",
		Cites:      invalidSignature,
		Twin:       signedMessage,
		Change:     sender.SignsAnyway(edit.Algorithm("CanonicalizationMethod", string(dsig.Enveloped))),
		Expect:     refusedBy(reference.RuleAlgorithms),
		Advisories: []string{"CVE-2013-2172"},
	},
	{
		ID:    "algorithms/assertion-keyed-with-certificate",
		Title: "The assertion is signed by HMAC, with the issuer's public certificate as the secret",
		Cites: alteredAssertion,
		Twin:  anyMethod,
		Change: issuer.KeyedWithPublicKey(func(c *x509.Certificate) []byte {
			return pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: c.Raw})
		}),
		Expect: forgery(reference.RuleAssertionSignature).withFault(spec.FailedCheck, spec.UnsupportedAlgorithm),
		Flaw:   "A public key is taken as the secret of an HMAC",
		Fix:    "Let the key decide the family of algorithms, not the message.",
	},
	{
		ID:     "algorithms/message-keyed-with-public-key",
		Title:  "The message is signed by HMAC, with the sender's public key as the secret",
		Cites:  invalidSignature,
		Twin:   signedMessage,
		When:   needs{binding.SenderHasCertificate},
		Change: sender.KeyedWithPublicKey(publicKeyBytes),
		Expect: forgery(reference.RuleMessageSignature),
		Flaw:   "A public key is taken as the secret of an HMAC",
		Fix:    "Let the key decide the family of algorithms, not the message.",
	},
}
