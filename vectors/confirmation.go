package vectors

import (
	"github.com/beevik/etree"

	"github.com/wssconform/wssconform/internal/saml"
	"github.com/wssconform/wssconform/internal/xmldoc"
	"github.com/wssconform/wssconform/reference"
	"github.com/wssconform/wssconform/reference/spec"
	"github.com/wssconform/wssconform/vectors/internal/binding"
	"github.com/wssconform/wssconform/vectors/internal/edit"
	"github.com/wssconform/wssconform/vectors/internal/key"
	"github.com/wssconform/wssconform/vectors/internal/mint"
	"github.com/wssconform/wssconform/vectors/internal/tree"
)

func method(uri func(d *mint.Draft) string) mint.Change {
	return edit.InAssertion(func(d *mint.Draft) {
		for _, el := range d.Each(d.ByVersion("ConfirmationMethod", "SubjectConfirmation")) {
			if d.IsSAML2() {
				el.CreateAttr("Method", uri(d))
			} else {
				el.SetText(uri(d))
			}
		}
	})
}

// limit sets one attribute of SAML 2.0's SubjectConfirmationData.
func limit(attribute string, value func(d *mint.Draft) string) mint.Change {
	return edit.InAssertion(func(d *mint.Draft) {
		if len(d.Each("SubjectConfirmationData")) == 0 {
			d.SAML().Add(d.Each("SubjectConfirmation")[0], "SubjectConfirmationData")
		}
		d.Each("SubjectConfirmationData")[0].CreateAttr(attribute, value(d))
	})
}

func fixed(value string) func(*mint.Draft) string { return func(*mint.Draft) string { return value } }

// confirmationOfStranger is a copy of the first confirmation with a key that the sender does not have.
func confirmationOfStranger(d *mint.Draft) *etree.Element {
	confirmation := d.Each("SubjectConfirmation")[0].Copy()
	xmldoc.Replace(tree.InSignature(confirmation, "KeyInfo"), key.Info(d, key.Rival))
	return confirmation
}

// vouchedOrHeld offers sender-vouches before holder-of-key: in SAML 1.x within each confirmation, and in SAML 2.0 as one of its own.
var vouchedOrHeld = edit.InAssertion(func(d *mint.Draft) {
	uri := d.Claims.Version.MethodURI(saml.SenderVouches)
	for _, held := range d.Each(d.ByVersion("ConfirmationMethod", "SubjectConfirmation")) {
		vouched := d.SAML().Add(held.Parent(), held.Tag)
		if xmldoc.InsertBefore(held, vouched); d.IsSAML2() {
			vouched.CreateAttr("Method", uri)
		} else {
			vouched.SetText(uri)
		}
	}
})

var confirmationVectors = []vector{
	{
		ID:         "confirmation/unknown-method",
		Title:      "The subject can be confirmed only by a method that nobody knows",
		Cites:      spec.ConfirmSubject,
		Twin:       signedMessage,
		Change:     method(fixed("urn:wssconform:cm:secret-handshake")),
		Expect:     refusedBy(reference.RuleConfirmationMethod).butOnlyWarns(), // the right key signs all the same
		Why:        "The issuer asked for a proof that the receiver cannot judge, and another was taken in its place.",
		Advisories: []string{"CVE-2026-54781"},
	},
	{
		ID:         "confirmation/unknown-method-without-proof",
		Title:      "The subject can be confirmed only by a method that nobody knows, and the message is not signed",
		Cites:      spec.ConfirmSubject,
		Twin:       anyMethod,
		Crossed:    withVouched,
		Change:     edit.Together(method(fixed("urn:wssconform:cm:secret-handshake")), edit.WithoutProof),
		Expect:     forgery(reference.RuleConfirmationMethod),
		Flaw:       "An unknown confirmation method needs no proof",
		Advisories: []string{"CVE-2026-54781"},
	},
	{
		ID:     "confirmation/misspelt-method-without-proof",
		Title:  "The method is holder-of-key in other capitals, and the message is not signed",
		Cites:  spec.Citation{"profile.confirm-subject", "binding.confirm-subject", "saml1.exact-strings", "saml2.exact-strings"},
		Twin:   holderOfKey,
		Change: edit.Together(edit.WithoutProof, method(func(d *mint.Draft) string { return d.Claims.Version.MethodURI("Holder-Of-Key") })),
		Expect: forgery(reference.RuleConfirmationMethod),
		Flaw:   "An unknown confirmation method needs no proof",
		Fix:    "Refuse a method that is not known; do not treat it as bearer.",
	},
	{
		ID:     "confirmation/method-of-other-version",
		Title:  "The method has the URI of the other SAML version",
		Cites:  spec.ConfirmSubject,
		Twin:   signedMessage,
		Change: method(func(d *mint.Draft) string { return otherVersion(d).MethodURI(d.Claims.Method) }),
		Expect: either,
		Why:    "The profile lists both URIs for each method without tying either to a version.",
	},
	{
		ID:      "confirmation/none",
		Title:   "The subject has no confirmation, and the message is not signed",
		Cites:   spec.ConfirmSubject,
		Twin:    anyMethod,
		Crossed: never,
		Change:  edit.Together(edit.Without("SubjectConfirmation"), edit.WithoutProof),
		Expect:  forgery(reference.RuleConfirmationMethod),
		Flaw:    "An assertion without a confirmation method needs no proof",
	},
	{
		ID:      "confirmation/no-method",
		Title:   "The confirmation names no method, and the message is not signed",
		Cites:   spec.Citation{"profile.confirm-subject", "saml1.confirmation-form"},
		Twin:    anyMethod,
		Crossed: withVouched,
		Only:    saml11,
		Change:  edit.Together(edit.Without("ConfirmationMethod"), edit.WithoutProof),
		Expect:  forgery(reference.RuleConfirmationMethod),
		Flaw:    "An assertion without a confirmation method needs no proof",
	},
	{
		ID:      "confirmation/no-subject",
		Title:   "The assertion has no Subject, and the message is not signed",
		Cites:   spec.ConfirmSubject,
		Twin:    anyMethod,
		Crossed: never,
		Only:    saml20,
		Change:  edit.Together(edit.Without("Subject"), edit.WithoutProof),
		Expect:  forgery(reference.RuleConfirmationMethod),
		Flaw:    "An assertion without a confirmation method needs no proof",
	},
	{
		ID:     "confirmation/second-of-two",
		Title:  "The subject has two confirmations, and the message satisfies the second",
		Cites:  spec.Citation{"saml2.any-confirmation"},
		Twin:   holderOfKey,
		When:   needs{binding.ProofKeyOnlySigns},
		Change: edit.InAssertion(func(d *mint.Draft) { xmldoc.InsertBefore(d.Each("SubjectConfirmation")[0], confirmationOfStranger(d)) }),
		Expect: accepted,
		Fix:    "Try each SubjectConfirmation; any one of them is enough.",
	},
	{
		ID:     "confirmation/two-methods",
		Title:  "The confirmation lists sender-vouches and holder-of-key, and the message proves the key",
		Cites:  spec.Citation{"saml1.confirmation-form", "binding.prove-key"},
		Twin:   holderOfKey,
		Change: vouchedOrHeld,
		Expect: accepted,
		Fix:    "Try each ConfirmationMethod; any one of them is enough.",
	},
	{
		ID:     "confirmation/two-methods-unsigned",
		Title:  "An unsigned assertion offers sender-vouches and holder-of-key, and its author signs it and the message with the key that it names",
		Cites:  spec.Citation{"profile.proof-of-key", "binding.proof-of-key", "profile.vouching", "binding.vouching"},
		Twin:   holderOfKey,
		When:   needs{binding.PublicProofKey, binding.NoOtherSigner},
		Spread: oncePerDialect,
		Change: edit.Together(vouchedOrHeld, issuer.SignsWith(key.Nobody), edit.HeldBy(key.Stranger, key.AsCertificate), holderSignsAssertion),
		Expect: forgery(reference.RuleTrustedVoucher).orWithout(reference.RuleAssertionSigned),
		Flaw:   "One method excuses the issuer's signature, and another the voucher's",
		Fix:    "Require all that one method asks; do not take a part from each.",
	},
	{
		ID:    "confirmation/first-statement-not-proved",
		Title: "A first statement about another subject names a key that the sender does not prove",
		Cites: spec.ProofOfKey,
		Twin:  holderOfKey,
		When:  needs{binding.ProofKeyOnlySigns},
		Only:  saml1x,
		Change: edit.InAssertion(func(d *mint.Draft) {
			d.Message.Impostor = d.OtherSubject
			statement := d.Authentication().Copy()
			xmldoc.InsertBefore(d.Authentication(), statement)
			xmldoc.Replace(d.Each("SubjectConfirmation")[0], confirmationOfStranger(d))
			d.Names()[0].SetText(d.OtherSubject)
		}),
		Expect: forgery(reference.RuleProofOfKey),
		Flaw:   "One proved key is taken for every subject in the message",
		Why:    "In SAML 1.x each statement has its own subject, so a receiver that confirms one and uses another acts for someone unproven.",
		Fix:    "Confirm each statement by its own confirmation, and use only those that are confirmed.",
	},
	{
		ID:    "confirmation/data-satisfied",
		Title: "The confirmation data has a period that includes now, and names this receiver",
		Cites: spec.Citation{"saml2.confirmation-data", "saml2.confirmation-period", "saml2.confirmation-period-order"},
		Twin:  anyMethod,
		Change: edit.Together(
			limit("NotOnOrAfter", func(d *mint.Draft) string { return xmldoc.FormatTime(d.Claims.NotOnOrAfter) }),
			limit("Recipient", func(d *mint.Draft) string { return d.URL })),
		Expect: accepted,
		Fix:    "Compare Recipient with the address that clients use, which behind a proxy is not the one that the service sees.",
	},
	{
		ID:     "confirmation/data-expired",
		Title:  "The time to confirm the subject ended more than an hour ago",
		Cites:  unmetConfirmation,
		Only:   saml20,
		Twin:   anyMethod,
		Change: limit("NotOnOrAfter", (*mint.Draft).TimeAgo),
		Expect: refusedBy(reference.RuleConfirmationData),
	},
	{
		ID:     "confirmation/data-not-yet-valid",
		Title:  "The time to confirm the subject begins in more than an hour",
		Cites:  unmetConfirmation,
		Only:   saml20,
		Twin:   anyMethod,
		Change: limit("NotBefore", (*mint.Draft).TimeAhead),
		Expect: refusedBy(reference.RuleConfirmationData),
		Flaw:   "The NotBefore of the confirmation data is not checked",
	},
	{
		ID:     "confirmation/data-for-another-recipient",
		Title:  "The subject may be confirmed only to another recipient",
		Cites:  unmetConfirmation,
		Only:   saml20,
		Twin:   anyMethod,
		Change: limit("Recipient", fixed(elsewhere)),
		Expect: refusedBy(reference.RuleConfirmationData),
		Flaw:   "The Recipient of the confirmation data is not checked",
	},
	{
		ID:    "confirmation/data-of-one-key-of-another",
		Title: "The confirmation whose key is proved has expired, and the one that is in date names another key",
		Cites: unmetConfirmation,
		Only:  saml20,
		Twin:  holderOfKey,
		When:  needs{binding.ProofKeyOnlySigns},
		Change: edit.Together(edit.InAssertion(func(d *mint.Draft) { xmldoc.InsertAfter(d.Each("SubjectConfirmation")[0], confirmationOfStranger(d)) }),
			limit("NotOnOrAfter", (*mint.Draft).TimeAgo)),
		Expect: refusedBy(reference.RuleProofOfKey).orWithout(reference.RuleConfirmationData),
		Flaw:   "A key is accepted although its confirmation has expired",
		Why:    "A receiver that takes the key from one confirmation and the times from another lets a key be used after its time.",
		Fix:    "Require one confirmation to hold as a whole.",
	},
	{
		ID:     "confirmation/data-for-another-address",
		Title:  "The subject may be confirmed only from another network address",
		Cites:  spec.ConfirmationData,
		Twin:   anyMethod,
		Change: limit("Address", fixed("192.0.2.1")),
		Expect: either,
		Why:    "SAML defines no format for the address, and behind a proxy a receiver does not know the sender's.",
	},
	{
		ID:     "confirmation/data-in-response-to",
		Title:  "The confirmation answers a SAML request that the receiver never made",
		Cites:  spec.ConfirmationData,
		Twin:   anyMethod,
		Change: limit("InResponseTo", fixed("_another-request")),
		Expect: either,
		Why:    "A service has made no SAML request to compare with, and deployed issuers set this from the client's own request.",
	},
}
