package vectors

import (
	"github.com/beevik/etree"

	"github.com/wssconform/wssconform/internal/dsig"
	"github.com/wssconform/wssconform/internal/saml"
	"github.com/wssconform/wssconform/reference"
	"github.com/wssconform/wssconform/reference/spec"
	"github.com/wssconform/wssconform/vectors/internal/binding"
	"github.com/wssconform/wssconform/vectors/internal/edit"
	"github.com/wssconform/wssconform/vectors/internal/key"
	"github.com/wssconform/wssconform/vectors/internal/mint"
)

const unknownIssuer = "https://unknown-issuer.wssconform.test"

const (
	voucherIssues        VectorID = "issuer/voucher-issues"
	voucherIssuesForBoth VectorID = "issuer/voucher-issues-for-two-methods"
)

// byAnotherAssertion names a key as the confirmation key of an assertion that nobody has signed, and that lies in another header block.
func byAnotherAssertion(d *mint.Draft, keyInfo *etree.Element, k dsig.Key) {
	other := d.UnsignedAssertion(func(c *saml.Claims) {
		c.ID, c.Method, c.KeyInfo = saml.NewID(), saml.HolderOfKey, key.Info(d, func(*mint.Draft) dsig.Key { return k })
	})
	d.Edition.Refer(keyInfo, other, d.DereferencedForm())
	edit.InMessage(func(d *mint.Draft) { inHeaderBlock(d, other) })(d)
}

var issuerVectors = []vector{
	{
		ID:         "issuer/untrusted-key",
		Title:      "An unknown key signs the assertion in the trusted issuer's name",
		Cites:      spec.IssuerTrust,
		Twin:       signedToken,
		Change:     issuer.SignsWith(key.Stranger),
		Expect:     forgery(reference.RuleTrustedIssuer).withFault(spec.InvalidSecurityToken, spec.FailedCheck),
		Advisories: []string{"CVE-2024-32962"},
	},
	{
		ID:     "issuer/unknown",
		Title:  "An unknown issuer signs the assertion in its own name",
		Cites:  spec.IssuerTrust,
		Twin:   signedToken,
		Change: edit.Together(issuer.SignsWith(key.Stranger), func(d *mint.Draft) { d.Claims.Issuer = unknownIssuer }),
		Expect: forgery(reference.RuleTrustedIssuer),
	},
	{
		ID:         "issuer/lookalike-certificate",
		Title:      "Another key signs, in a certificate with the issuer's name, serial number and key identifier",
		Cites:      spec.IssuerTrust,
		Twin:       signedToken,
		Change:     issuer.SignsWith(key.LookalikeOf(key.Issuer)),
		Expect:     forgery(reference.RuleTrustedIssuer).withFault(spec.InvalidSecurityToken, spec.FailedCheck),
		Flaw:       "A certificate with the issuer's names is taken for the issuer's",
		Fix:        "Compare public keys, not the names or serial numbers of certificates.",
		Advisories: []string{"WSS-94"},
	},
	{
		ID:     "issuer/untrusted-bare-key",
		Title:  "An unknown key signs the assertion, given as a bare KeyValue",
		Cites:  spec.IssuerTrust,
		Twin:   signedToken,
		Change: edit.Together(issuer.SignsWith(key.Stranger), issuer.NamesKey(key.AsKeyValue)),
		Expect: forgery(reference.RuleTrustedIssuer).withFault(spec.InvalidSecurityToken, spec.FailedCheck),
		Flaw:   "An issuer that gives a bare key need not be trusted",
		Fix:    "Check trust for every form of key, not only for certificates.",
	},
	{
		ID:     "issuer/self-issued-by-holder",
		Title:  "The confirmation key signs the assertion that names it",
		Cites:  spec.IssuerTrust,
		Twin:   holderOfKey,
		When:   needs{binding.PublicProofKey},
		Change: issuer.SignsWith(key.Holder),
		Expect: forgery(reference.RuleTrustedIssuer).withFault(spec.InvalidSecurityToken, spec.FailedCheck),
		Flaw:   "The confirmation key can issue its own assertion",
		Fix:    "Trust a confirmation key for the message only, and only once a trusted issuer's signature has verified.",
	},
	{
		ID:     voucherIssues,
		Title:  "The voucher's key signs the assertion, although it is trusted only to vouch",
		Cites:  spec.IssuerTrust,
		Twin:   signedToken,
		Change: issuer.SignsWith(key.Voucher),
		Expect: forgery(reference.RuleTrustedIssuer).withFault(spec.InvalidSecurityToken, spec.FailedCheck),
		Flaw:   "A key that is trusted to vouch can also issue",
		Why:    "With one trust store for all purposes, every party in it can issue assertions for anyone.",
	},
	{
		ID:     voucherIssuesForBoth,
		Title:  "The voucher's key signs an assertion that offers sender-vouches too, and only the holder signs the message",
		Cites:  spec.IssuerTrust,
		Twin:   holderOfKey,
		When:   needs{binding.AnyHolder, binding.NoOtherSigner},
		Spread: oncePerDialect,
		Change: edit.Together(vouchedOrHeld, issuer.SignsWith(key.Voucher)),
		Expect: forgery(reference.RuleTrustedIssuer).withFault(),
		Flaw:   "A key that is trusted to vouch can also issue",
		Why:    "A voucher may sign an assertion that it vouches for. Here it vouches for nothing, and hands a key to someone else.",
	},
	{
		ID:     "issuer/key-from-another-assertion",
		Title:  "An unknown key signs the assertion, and is named as the confirmation key of an unsigned one",
		Cites:  spec.IssuerTrust,
		Twin:   signedToken,
		Spread: oncePerDialect,
		Change: edit.Together(issuer.SignsWith(key.Stranger), issuer.NamesKey(byAnotherAssertion)),
		Expect: forgery(reference.RuleAssertionSignature).withFault(),
		Flaw:   "A key that an unverified assertion names is trusted",
		Fix:    "Check trust for every form of key, not only for certificates.",
	},
	{
		ID:     "issuer/trusted-key-under-another-name",
		Title:  "The trusted issuer's key signs an assertion in another issuer's name",
		Cites:  spec.IssuerName,
		Twin:   anyMethod,
		Change: func(d *mint.Draft) { d.Claims.Issuer = unknownIssuer },
		Expect: refusedBy(reference.RuleIssuerName).butEitherIn(spec.Draft03, spec.SAML11), // only SAML 2.0 ties the signer to the issuer
	},
}
