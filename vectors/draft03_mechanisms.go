package vectors

import (
	"github.com/beevik/etree"

	"github.com/wssconform/wssconform/internal/saml"
	"github.com/wssconform/wssconform/internal/wss"
	"github.com/wssconform/wssconform/internal/xmldoc"
	"github.com/wssconform/wssconform/reference"
	"github.com/wssconform/wssconform/reference/spec"
	"github.com/wssconform/wssconform/vectors/internal/binding"
	"github.com/wssconform/wssconform/vectors/internal/edit"
	"github.com/wssconform/wssconform/vectors/internal/key"
	"github.com/wssconform/wssconform/vectors/internal/mint"
)

// The mechanisms that only draft 03 has, each as a valid message followed by its forgeries.
// Where a receiver may refuse the valid one, the forgeries have the plain message as their twin.

const (
	urlWithFragment VectorID = "draft03/url-with-fragment"
	unnamedStranger VectorID = "draft03/voucher-without-keyinfo-by-another-key"
	strangerInToken VectorID = "draft03/signed-within-token-by-another-key"
	alteredInToken  VectorID = "draft03/signed-within-token-and-altered"
)

// lackOnlyAVoucher are forgeries only as long as no TLS client vouches, although the reference refuses them for a signature.
var lackOnlyAVoucher = []VectorID{unnamedStranger, strangerInToken, alteredInToken, vouchedInClear, voucherIssuesForBoth}

var (
	plainVoucher = needs{binding.AnyCertificateReference, binding.NoOtherSigner}
	// signedWithinToken leaves the assertion to the signature inside it.
	signedWithinToken = edit.Together(issuer.SignsWith(key.Voucher), edit.LeaveUnsigned(mint.Assertion))
	timestampAsBlock  = edit.Together(edit.AlsoSign(mint.Timestamp), edit.InMessage(func(d *mint.Draft) { d.MakeBlock(d.Timestamp) }))
)

var draft03Mechanisms = []vector{
	{
		ID:    urlWithFragment,
		Title: "The signature's KeyInfo has an authority's URL, whose fragment is the assertion's ID",
		Cites: spec.Citation{"binding.url-reference"},
		Only:  draft03,
		Twin:  holderOfKey,
		When:  needs{binding.MovableAssertion},
		Needs: []Feature{RemoteAssertions},
		// The second change comes after hostAssertion has chosen its form.
		Change: edit.Together(hostAssertion, edit.ReferBy(wss.Direct)),
		Expect: accepted,
		Fix:    "Take the fragment of the URL for the assertion's ID, and the rest for the authority's address.",
	},
	{
		ID:     "draft03/url-with-fragment-unknown",
		Title:  "The authority does not know the assertion that the fragment of its URL names",
		Cites:  absentAssertion,
		Only:   draft03,
		Twin:   urlWithFragment,
		Change: edit.InMessage(func(d *mint.Draft) { d.Message.Hosted = nil }),
		Expect: forgery(reference.RuleTokenReference),
		Flaw:   "A message is accepted although a remote assertion cannot be had",
	},
	{
		ID:     "draft03/url-with-fragment-altered",
		Title:  "The assertion that the fragment of a URL names had its subject changed after it was signed",
		Cites:  spec.Citation{"binding.proof-of-key"},
		Only:   draft03,
		Twin:   urlWithFragment,
		Change: edit.Together(edit.SignedForOther, edit.AfterIssue(func(d *mint.Draft) { d.Rename(d.Subject) })),
		Expect: forgery(reference.RuleAssertionDigest),
		Flaw:   "The signature of a fetched assertion is not checked",
		Fix:    "Verify a fetched assertion like one that came in the message.",
	},
	{
		ID:     "draft03/url-with-fragment-and-another-key",
		Title:  "The signature names the assertion by a URL with a fragment, and is made with another key",
		Cites:  spec.Citation{"binding.proof-of-key"},
		Only:   draft03,
		Twin:   urlWithFragment,
		Change: sender.SignsWith(key.Stranger),
		Expect: forgery(reference.RuleMessageSignature),
	},

	{
		ID:     "draft03/certificate-by-id",
		Title:  "The voucher names its certificate by a key identifier that repeats the token's wsu:Id and ValueType",
		Cites:  spec.Citation{"binding.key-identifier"},
		Only:   draft03,
		Twin:   senderVouches,
		When:   plainVoucher,
		Change: sender.NamesKey(key.ByTokenID),
		Expect: optional,
		Why:    "Section 3.3 describes this key identifier without an example. Taken at its word, it puts one wsu:Id on two elements.",
		// An xsd:ID may not repeat.
		OffSchema: true,
	},
	{
		ID:     "draft03/certificate-by-id-untrusted",
		Title:  "A key identifier has the wsu:Id of a certificate that the receiver does not trust, whose key vouches",
		Cites:  untrustedVoucher,
		Only:   draft03,
		Twin:   senderVouches,
		When:   plainVoucher,
		Change: edit.Together(sender.NamesKey(key.ByTokenID), sender.SignsWith(key.Stranger)),
		Expect: forgery(reference.RuleTrustedVoucher),
		Flaw:   "A key that is not trusted can vouch",
	},
	{
		ID:     "draft03/certificate-by-id-and-another-key",
		Title:  "A key identifier has the wsu:Id of the voucher's certificate, and another key signs",
		Cites:  spec.Vouching,
		Only:   draft03,
		Twin:   senderVouches,
		When:   plainVoucher,
		Change: edit.Together(sender.NamesKey(key.PosingAs(key.Voucher, key.ByTokenID)), sender.SignsWith(key.Stranger)),
		Expect: forgery(reference.RuleMessageSignature),
	},

	{
		ID:     "draft03/voucher-without-keyinfo",
		Title:  "The voucher's signature has no KeyInfo",
		Cites:  spec.Citation{"binding.voucher-keyinfo", "binding.select-by-policy"},
		Only:   draft03,
		Twin:   senderVouches,
		When:   plainVoucher,
		Change: sender.NamesKey(key.Unnamed),
		Expect: optional,
		Why:    "The sender need not identify its key, and no text has a receiver try the keys that it trusts.",
	},
	{
		ID:     unnamedStranger,
		Title:  "Another key vouches, and there is no KeyInfo to say so",
		Cites:  spec.Vouching,
		Only:   draft03,
		Twin:   senderVouches,
		When:   plainVoucher,
		Change: edit.Together(sender.NamesKey(key.Unnamed), sender.SignsWith(key.Stranger)),
		Expect: forgery(reference.RuleMessageSignature),
	},

	{
		ID:     "draft03/remote-beside-inline",
		Title:  "The voucher signs the assertion in the header and, through the STR-Transform, a second one that an authority holds",
		Cites:  spec.Citation{"binding.remote-reference", "binding.protect-vouched"},
		Only:   draft03,
		Twin:   senderVouches,
		When:   needs{binding.MovableAssertion},
		Needs:  []Feature{RemoteAssertions},
		Change: vouchForRemoteToo,
		Expect: optional,
		Why:    "The example of section 3.4.2.3 does not show how the remote assertion is signed. We use the STR-Transform, which is later than the draft.",
		// The drafts' schemas have no TransformationParameters.
		OffSchema: true,
	},
	{
		ID:    "draft03/remote-beside-inline-swapped",
		Title: "Beside the assertion in the header, the authority answers with another one than the voucher signed",
		Cites: spec.Vouching,
		Only:  draft03,
		Twin:  senderVouches,
		When:  needs{binding.MovableAssertion},
		Needs: []Feature{RemoteAssertions},
		Change: edit.Together(edit.SignedForOther, vouchForRemoteToo, edit.InTransit(func(d *mint.Draft) {
			signed := d.Elsewhere[0]
			hostFurther(d, saml.IDOf(signed), d.Subject)
			d.Message.Tampered = &mint.Tampering{Signed: xmldoc.Write(signed), Sent: d.Message.Hosted[saml.IDOf(signed)]}
			d.Message.Subject, d.Message.Impostor = d.OtherSubject, d.Subject
		})),
		Expect: forgery(reference.RuleMessageDigest),
		Flaw:   "The digest behind the STR-Transform is not checked",
	},
	{
		ID:    "draft03/remote-beside-inline-not-vouched",
		Title: "A reference to a remote assertion about another subject is put before the one that the voucher signed",
		Cites: spec.Vouching,
		Only:  draft03,
		Twin:  senderVouches,
		When:  needs{binding.MovableAssertion},
		Needs: []Feature{RemoteAssertions},
		Change: edit.Together(edit.SignedForOther, edit.InTransit(func(d *mint.Draft) {
			referToRemote(d, hostFurther(d, saml.NewID(), d.Subject))
			d.Message.Subject, d.Message.Impostor = d.OtherSubject, d.Subject
		})),
		Expect: forgery(reference.RuleVouchedAssertion),
		Flaw:   "A remote assertion counts as vouched for because another one is",
		Fix:    "Check for each assertion, fetched or not, that the voucher's signature covers it.",
	},

	{
		ID:     "draft03/signed-within-token",
		Title:  "The voucher signs the assertion within the token, and the message without the assertion",
		Cites:  spec.Citation{"binding.sender-signs", "binding.protect-vouched"},
		Only:   draft03,
		Twin:   senderVouches,
		Change: signedWithinToken,
		Expect: optional,
		Why:    "Section 3.6.5 allows it. But the issuer's signature has to make room, and nothing ties the assertion to this message.",
	},
	{
		ID:     "draft03/signed-within-token-and-message",
		Title:  "The voucher signs the assertion both within the token and as part of the message",
		Cites:  spec.Citation{"binding.sender-signs", "binding.protect-vouched"},
		Only:   draft03,
		Twin:   senderVouches,
		Change: issuer.SignsWith(key.Voucher),
		Expect: optional,
		Why:    "Section 3.6.5 allows it, and a receiver's policy may want the signature within an assertion to be its issuer's.",
	},
	{
		ID:     strangerInToken,
		Title:  "Another key signs the assertion within the token, and the voucher signs only the message",
		Cites:  spec.Vouching,
		Only:   draft03,
		Twin:   senderVouches,
		Change: edit.Together(signedWithinToken, issuer.SignsWith(key.Stranger)),
		Expect: forgery(reference.RuleTrustedIssuer).withFault().orWithout(reference.RuleVouchedAssertion),
		Flaw:   "Any signature within an assertion passes for the voucher's",
		Fix:    "Count a signature within an assertion as the voucher's only if the voucher's key made it.",
	},
	{
		ID:     alteredInToken,
		Title:  "The subject is changed after the voucher signed within the token",
		Cites:  spec.Vouching,
		Only:   draft03,
		Twin:   senderVouches,
		Change: edit.Together(signedWithinToken, edit.SignedForOther, edit.AfterIssue(func(d *mint.Draft) { d.Rename(d.Subject) })),
		Expect: forgery(reference.RuleAssertionDigest).withFault(),
	},
	{
		ID:     "draft03/signed-within-token-only",
		Title:  "The voucher signs within the token, and another key signs the message",
		Cites:  spec.Vouching,
		Only:   draft03,
		Twin:   senderVouches,
		When:   plainVoucher,
		Change: edit.Together(signedWithinToken, sender.SignsWith(key.Stranger)),
		Expect: forgery(reference.RuleTrustedVoucher).orWithout(reference.RuleVouchedAssertion),
		Flaw:   "A key that is not trusted can vouch",
	},

	{
		ID:     "draft03/timestamp-block",
		Title:  "The signed Timestamp is a header block of its own, as in the early editions of WS-Security",
		Cites:  spec.Citation{"binding.replay"},
		Only:   draft03,
		Twin:   signedMessage,
		When:   needs{binding.Timestamp},
		Change: timestampAsBlock,
		Expect: optional,
		Why:    "WSS4J 1.1 could send it so. Draft 03 gives the Timestamp no place, and the core draft of August 2003 puts it into the Security header.",
	},
	{
		ID:     "draft03/timestamp-block-expired",
		Title:  "The signed Timestamp is a header block of its own, and expired more than an hour ago",
		Cites:  spec.Citation{"binding.replay"},
		Only:   draft03,
		Twin:   signedMessage,
		When:   needs{binding.Timestamp},
		Change: edit.Together(timestampAsBlock, stale),
		Expect: refusedBy(reference.RuleFreshness), // no forgery: to a receiver that does not know the block, there is no Timestamp
		Flaw:   "A Timestamp outside the Security header may have expired",
		Fix:    "Check the expiry of a Timestamp that is a header block, or insist on one in the Security header.",
	},
	{
		ID:    "draft03/timestamp-block-renewed",
		Title: "An expired Timestamp that is a header block of its own gets new times after it was signed",
		Cites: invalidSignature,
		Only:  draft03,
		Twin:  signedMessage,
		When:  needs{binding.Timestamp},
		Change: edit.Together(timestampAsBlock, stale, edit.InTransit(func(d *mint.Draft) {
			d.InTimestamp("Created").SetText(xmldoc.FormatTime(d.Now))
			d.InTimestamp("Expires").SetText(xmldoc.FormatTime(d.Now.Add(mint.Lifetime)))
		})),
		Expect: forgery(reference.RuleMessageDigest),
		Flaw:   "The digest of a Timestamp outside the Security header is not checked",
	},
	{
		ID:    "draft03/timestamp-block-beside-expired",
		Title: "A fresh, unsigned Timestamp is added as a header block, while the signed one has expired",
		Cites: spec.Citation{"binding.replay", "binding.signed-parts-only"},
		Only:  draft03,
		Twin:  signedMessage,
		When:  needs{binding.Timestamp},
		Change: edit.Together(edit.AlsoSign(mint.Timestamp), stale, edit.InTransit(func(d *mint.Draft) {
			d.MakeBlock(d.AddTimestamp(d.Now, d.Now.Add(mint.Lifetime)))
		})),
		Expect: forgery(reference.RuleTimestampSigned).orWithout(reference.RuleFreshness),
		Flaw:   "An unsigned Timestamp outside the Security header overrides the signed one",
		Fix:    "Judge the age of a message by the Timestamp that is signed.",
	},
}

// vouchForRemoteToo has the authority hold a second assertion about the subject of the first.
var vouchForRemoteToo = primary.BeforeDigests(func(d *mint.Draft, signature *etree.Element) {
	remote := hostFurther(d, saml.NewID(), xmldoc.Text(d.Names()[0]))
	d.Elsewhere = append(d.Elsewhere, remote)
	d.Signing[primary].AddTokenReference(signature, d.ID(referToRemote(d, remote)), d.Edition.Secext())
})

// hostFurther leaves another genuine assertion with the authority.
func hostFurther(d *mint.Draft, id, subject string) *etree.Element {
	assertion := d.AnotherAssertion(func(c *saml.Claims) { c.ID, c.Subject = id, subject })
	d.Message.Hosted = map[string][]byte{id: xmldoc.Write(assertion)}
	return assertion
}

// referToRemote puts the reference before the header's own assertion, as the example of section 3.4.2.3 does.
func referToRemote(d *mint.Draft, assertion *etree.Element) *etree.Element {
	str := d.Edition.Refer(d.Security, assertion, wss.Element)
	locate(d, str)
	xmldoc.InsertBefore(d.Assertion, str)
	return str
}
