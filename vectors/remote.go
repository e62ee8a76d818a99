package vectors

import (
	"strings"

	"github.com/beevik/etree"

	"github.com/wssconform/wssconform/internal/responder"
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

const (
	remoteHolder  VectorID = "remote/holder-of-key"
	remoteVouched VectorID = "remote/sender-vouches"
)

var remoteForms = spec.Citation{"profile.remote-reference", "profile.authority-binding", "saml2.uri-binding", "bsp.R6606", "bsp.R6613", "bsp.R6609"}

// locate adds to a reference where its assertion can be fetched, in the dialect's own way.
func locate(d *mint.Draft, str *etree.Element) {
	switch d.Dialect {
	case spec.Draft03:
		d.Edition.Locate(str, d.AuthorityURL)
	case spec.SAML11:
		addAuthorityBinding(d, str)
	case spec.SAML20:
		xmldoc.First(str).CreateAttr("URI", d.AuthorityURL+"?ID="+d.Claims.ID)
	}
}

func addAuthorityBinding(d *mint.Draft, str *etree.Element) {
	binding := saml.NS1.Add(str, "AuthorityBinding")
	saml.Protocol1.Declare(binding)
	binding.CreateAttr("AuthorityKind", saml.Protocol1.Prefix+":AssertionIdReference")
	binding.CreateAttr("Binding", responder.SOAPBinding)
	binding.CreateAttr("Location", d.AuthorityURL)
	str.InsertChildAt(0, binding)
}

func remoteForm(d *mint.Draft) {
	if d.Claims.Method == saml.HolderOfKey { // one reference is enough
		d.Signs[mint.Assertion] = false
	}
	d.Form = map[spec.Dialect]wss.Form{spec.Draft03: wss.Element, spec.SAML11: wss.KeyIdentifier, spec.SAML20: wss.Direct}[d.Dialect]
}

// hostAssertion takes the assertion out of the message and leaves it with the authority.
var hostAssertion = edit.Together(remoteForm, edit.InMessage(func(d *mint.Draft) {
	if d.TokenReference == nil {
		d.TokenReference = d.Edition.Refer(d.Security, d.Assertion, d.Form)
	}
	locate(d, d.TokenReference)
	xmldoc.Remove(d.Assertion)
	d.Elsewhere = append(d.Elsewhere, d.Assertion)
	host(d, d.Assertion)
}))

func host(d *mint.Draft, assertion *etree.Element) {
	d.Message.Hosted = map[string][]byte{d.Claims.ID: xmldoc.Write(assertion)}
}

var furtherAssertion = spec.Citation{"profile.header-reference", "profile.fault-codes"}

// vouchForUnknown has the voucher sign a reference to a second assertion, whose ID is made from the first one's, and which nobody hosts.
func vouchForUnknown(id func(first string) string) mint.Change {
	return edit.Together(edit.NotEmbedded, primary.BeforeDigests(func(d *mint.Draft, signature *etree.Element) {
		remoteForm(d)
		d.Claims.ID = id(d.Claims.ID)
		str := d.Edition.Refer(d.Security, d.UnsignedAssertion(func(*saml.Claims) {}), d.Form)
		locate(d, str)
		xmldoc.InsertBefore(signature, str)
		d.Signing[primary].AddReference(signature, d.ID(str))
	}))
}

// vouchForSimilar puts the miss into a word at the end of the ID, where a reader of the message can see it.
func vouchForSimilar(miss func(string) string) mint.Change {
	const word = "first"
	return edit.Together(func(d *mint.Draft) { d.Claims.ID += "-" + word },
		vouchForUnknown(func(first string) string { return strings.TrimSuffix(first, word) + miss(word) }))
}

var remoteVectors = []vector{
	{
		ID:     remoteHolder,
		Title:  "The signature's KeyInfo names an assertion that an authority holds",
		Cites:  append(spec.Citation{"profile.keyinfo-reference", "binding.remote-reference"}, remoteForms...),
		Twin:   holderOfKey,
		When:   needs{binding.MovableAssertion},
		Needs:  []Feature{RemoteAssertions},
		Change: hostAssertion,
		Expect: asDeclared,
		Fix:    "Fetch SAML 1.x assertions by the SOAP binding and SAML 2.0 assertions by the URI binding, from listed authorities only.",
	},
	{
		ID:     remoteVouched,
		Title:  "The voucher signs, through the STR-Transform, an assertion that an authority holds",
		Cites:  append(spec.Citation{"profile.signedinfo-reference"}, remoteForms...),
		Twin:   senderVouches,
		When:   needs{binding.MovableAssertion},
		Needs:  []Feature{RemoteAssertions},
		Change: hostAssertion,
		Expect: asDeclared,
		Fix:    "Fetch the assertion before applying the STR-Transform.",
	},
	{
		ID:     "remote/bearer",
		Title:  "The header holds only a reference to a bearer assertion that an authority holds",
		Cites:  append(spec.Citation{"profile.header-reference", "profile.attach"}, remoteForms...),
		Twin:   bearer,
		When:   needs{binding.MovableAssertion},
		Needs:  []Feature{RemoteAssertions},
		Change: hostAssertion,
		Expect: asDeclared,
		Fix:    "Fetch the assertion that a reference in the header names, whatever its confirmation method.",
	},
	{
		ID:    "remote/vouched-by-reference",
		Title: "The voucher signs only the reference to an assertion that an authority holds, as in the example of section 3.4.2.3",
		Cites: spec.Citation{"binding.remote-reference", "binding.protect-vouched"},
		Twin:  senderVouches,
		When:  needs{binding.MovableAssertion},
		Needs: []Feature{RemoteAssertions},
		Change: edit.Together(edit.LeaveUnsigned(mint.Assertion), hostAssertion, primary.BeforeDigests(func(d *mint.Draft, signature *etree.Element) {
			xmldoc.InsertBefore(signature, d.TokenReference)
			d.Signing[primary].AddReference(signature, d.ID(d.TokenReference))
		})),
		Expect: either,
		Why:    "The draft wants the voucher to protect the assertion, and has no way to sign one that is not in the message.",
	},
	{
		ID:    "remote/location-of-local-assertion",
		Title: "The reference gives an authority's address although the assertion is in the message",
		Cites: spec.Citation{"profile.no-local-authority-binding", "binding.remote-reference", "bsp.R6608"},
		Only:  saml1x,
		Twin:  holderOfKey,
		Needs: []Feature{RemoteAssertions},
		Change: edit.Together(remoteForm, edit.InMessage(func(d *mint.Draft) {
			locate(d, d.TokenReference)
			host(d, d.Assertion)
		})),
		Expect: either,
	},
	{
		ID:     "remote/unknown",
		Title:  "The authority does not know the assertion",
		Cites:  absentAssertion,
		Twin:   remoteHolder,
		Change: edit.InMessage(func(d *mint.Draft) { d.Message.Hosted = nil }),
		Expect: forgery(reference.RuleTokenReference),
		Flaw:   "A message is accepted although a remote assertion cannot be had",
	},
	{
		ID:     "remote/unreachable",
		Title:  "The authority drops the connection",
		Cites:  absentAssertion,
		Twin:   remoteHolder,
		Change: func(d *mint.Draft) { d.AuthorityURL += UnreachablePath },
		Expect: forgery(reference.RuleTokenReference),
		Flaw:   "A message is accepted although a remote assertion cannot be had",
		Fix:    "Fail closed when an authority does not answer.",
	},
	{
		ID:     "remote/further-assertion-unknown",
		Title:  "The voucher signs a reference to a second assertion, which the authority does not know",
		Cites:  furtherAssertion,
		Twin:   senderVouches,
		Needs:  []Feature{RemoteAssertions},
		Change: vouchForUnknown(func(string) string { return saml.NewID() }),
		Expect: refusedBy(reference.RuleTokenReference),
		Flaw:   "A message is accepted although a remote assertion cannot be had",
		Why:    "The voucher meant the message to be judged with an assertion that the receiver never saw. Section 3.1 assumes that such an assertion is selected, and does not demand it.",
	},
	{
		ID:     "remote/further-id-in-other-case",
		Title:  "The voucher signs a reference to an unknown assertion, whose ID differs from that of the one in the header by a capital",
		Cites:  furtherAssertion,
		Twin:   senderVouches,
		Needs:  []Feature{RemoteAssertions},
		Spread: once,
		Change: vouchForSimilar(edit.InOtherCase),
		Expect: refusedBy(reference.RuleTokenReference),
		Flaw:   "A remote assertion is taken for one with a similar ID",
	},
	{
		ID:     "remote/further-id-cut-short",
		Title:  "The voucher signs a reference to an unknown assertion, whose ID is that of the one in the header without its last character",
		Cites:  furtherAssertion,
		Twin:   senderVouches,
		Needs:  []Feature{RemoteAssertions},
		Spread: once,
		Change: vouchForSimilar(edit.CutShort),
		Expect: refusedBy(reference.RuleTokenReference),
		Flaw:   "A remote assertion is taken for one with a similar ID",
	},
	{
		ID:     "remote/another-assertion-returned",
		Title:  "The authority answers with a genuine assertion that has another ID",
		Cites:  spec.Citation{"profile.keyinfo-reference", "binding.confirm-subject", "saml2.uri-binding"},
		Twin:   remoteHolder,
		Change: edit.InMessage(func(d *mint.Draft) { host(d, d.AnotherAssertion(func(c *saml.Claims) { c.ID = saml.NewID() })) }),
		Expect: refusedBy(reference.RuleTokenReference).withFault(),
		Flaw:   "A fetched assertion may have another ID than was asked for",
		Why:    "Whoever can answer for the authority can swap in another assertion than the one that the sender meant.",
		Fix:    "Check that the assertion that comes back has the ID that was asked for.",
	},
	{
		ID:     "remote/altered-assertion-returned",
		Title:  "The authority answers with an assertion whose subject was changed after it was signed",
		Cites:  spec.Citation{"saml2.verify-signature", "profile.saml-processing", "binding.proof-of-key", "saml2.uri-binding-trust"},
		Twin:   remoteHolder,
		Change: edit.Together(edit.SignedForOther, edit.AfterIssue(func(d *mint.Draft) { d.Rename(d.Subject) })),
		Expect: forgery(reference.RuleAssertionDigest),
		Flaw:   "The signature of a fetched assertion is not checked",
		Fix:    "Verify a fetched assertion like one that came in the message.",
	},
	{
		ID:     "remote/expired-assertion-returned",
		Title:  "The authority answers with an assertion that has expired",
		Cites:  spec.ValidityPeriod,
		Twin:   remoteHolder,
		Change: expired,
		Expect: refusedBy(reference.RuleValidityPeriod),
		Flaw:   "The times of a fetched assertion are not checked",
		Fix:    "Check the conditions of a fetched assertion like those of one that came in the message.",
	},
	{
		ID:     "remote/unsigned-assertion-returned",
		Title:  "The authority answers with an assertion that has no signature",
		Cites:  spec.Citation{"saml2.uri-binding-trust", "profile.proof-of-key", "binding.proof-of-key"},
		Twin:   remoteHolder,
		Change: issuer.SignsWith(key.Nobody),
		Expect: either,
		Why:    "The profile lets a receiver validate an assertion's integrity by any means, such as a channel to the authority that it trusts.",
	},
	{
		ID:    "remote/not-the-vouched-assertion",
		Title: "The authority answers with another assertion under the ID that the voucher signed",
		Cites: spec.Vouching,
		Twin:  remoteVouched,
		Change: edit.Together(edit.SignedForOther, edit.InTransit(func(d *mint.Draft) {
			host(d, d.AnotherAssertion(func(*saml.Claims) {}))
			d.Message.Tampered = &mint.Tampering{Signed: xmldoc.Write(d.Assertion), Sent: d.Message.Hosted[d.Claims.ID]}
		})),
		Expect: forgery(reference.RuleMessageDigest).withFault(spec.FailedCheck),
		Flaw:   "The digest behind the STR-Transform is not checked",
	},
	{
		ID:     "remote/vouched-and-named-twice",
		Title:  "The header has two references to the remote assertion, and the voucher signs it through the second",
		Cites:  append(spec.Citation{"profile.header-reference"}, remoteForms...),
		Only:   tokenProfile,
		Twin:   remoteVouched,
		Spread: once,
		Change: edit.InMessage(func(d *mint.Draft) {
			first := d.Edition.Refer(d.Security, d.Assertion, d.Form)
			locate(d, first)
			xmldoc.InsertBefore(d.TokenReference, first)
		}),
		Expect: accepted.butOnlyWarns(),
		Fix:    "Take references with the same ID for one assertion, and fetch it once.",
	},
}
