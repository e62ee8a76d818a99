package vectors

import (
	"crypto/elliptic"
	"math/big"
	"time"

	"github.com/wssconform/wssconform/internal/dsig"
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

// sentAgain sends the message once as it is, and then again after alter.
func sentAgain(alter mint.Change) mint.Change { return sentAgainAfter(validFirst, alter) }

func sentAgainAfter(first mint.Step, alter mint.Change) mint.Change {
	return mint.At(mint.MessageWritten, func(d *mint.Draft) {
		d.SendAsWritten(first)
		d.Rewrite(alter)
	})
}

// ifTaken is a first step that a receiver may refuse, and then cannot be given twice.
func ifTaken(title string) mint.Step {
	return mint.Step{Title: title, Expect: mint.Accepted, Otherwise: "A receiver may refuse that, and then has nothing to remember."}
}

func strangerSignsFirst(d *mint.Draft) {
	edit.AddSignature(d, key.Stranger(d), key.AsCertificate, d.Timestamp)
	xmldoc.InsertBefore(d.Signing[sender].Signature, tree.Last(d.Security.ChildElements()))
}

// renew makes a new message around the same assertion.
func renew(d *mint.Draft) {
	d.RenewUUIDs()
	d.InTimestamp("Created").SetText(xmldoc.FormatTime(d.Created.Add(time.Second)))
	d.SignAgain(d.MessageSignings()...)
}

// underOthersAssertion swaps in a genuine assertion with the same key, which leaves the message's signature valid.
func underOthersAssertion(d *mint.Draft) {
	id := saml.NewID()
	xmldoc.Replace(d.Assertion, d.AnotherAssertion(func(c *saml.Claims) { c.ID, c.Subject, c.KeyInfo = id, d.OtherSubject, c.KeyInfo.Copy() }))
	for _, el := range tree.InSignature(d.Signing[sender].Signature, "KeyInfo").FindElements(".//*") {
		if el.Text() == d.Claims.ID {
			el.SetText(id)
		} else if el.SelectAttrValue("URI", "") == "#"+d.Claims.ID {
			el.CreateAttr("URI", "#"+id)
		}
	}
}

var replayVectors = []vector{
	{
		ID:     "replay/assertion-in-new-message",
		Title:  "An assertion is used again, in a new message",
		Cites:  spec.Citation{"profile.both-methods", "binding.both-methods"},
		Twin:   signedMessage,
		When:   needs{binding.Timestamp},
		Change: edit.Together(edit.AlsoSign(mint.Timestamp), sentAgain(renew)),
		Expect: accepted,
		Fix:    "Know a replay by the signed message, not by the assertion in it, unless that is for one use.",
		Why:    "Clients reuse an assertion for as long as it is valid, though a receiver's policy may allow each only once.",
	},
	{
		ID:         "replay/same-bytes",
		Title:      "An accepted message is sent again",
		Cites:      spec.Replay,
		Twin:       signedMessage,
		When:       needs{binding.Timestamp},
		Change:     sentAgain(func(*mint.Draft) {}),
		Expect:     forgery(reference.RuleReplay),
		Advisories: []string{"CVE-2026-54779", "CVE-2026-41000"},
	},
	{
		ID:     "replay/with-unsigned-header-added",
		Title:  "An accepted message is sent again with one more, unsigned header block",
		Cites:  spec.Replay,
		Twin:   signedMessage,
		When:   needs{binding.Timestamp},
		Change: sentAgain(func(d *mint.Draft) { edit.Extension.AddText(d.Header, "Note", "again") }),
		Expect: forgery(reference.RuleReplay),
		Flaw:   "A replay goes unnoticed once something unsigned is changed",
		Fix:    "Know a message by what is signed, not by its bytes.",
	},
	{
		ID:     "replay/with-value-rewrapped",
		Title:  "An accepted message is sent again with a line break in its signature value",
		Cites:  spec.Replay,
		Twin:   signedMessage,
		When:   needs{binding.Timestamp},
		Change: sentAgain(func(d *mint.Draft) { breakLines(tree.InSignature(d.LastSignature(), "SignatureValue"), "\n") }),
		Expect: forgery(reference.RuleReplay),
		Flaw:   "A replay goes unnoticed once something unsigned is changed",
		Fix:    "Know a message by what is signed, not by the text of its signature value.",
	},
	{
		ID:    "replay/with-mirrored-ecdsa-value",
		Title: "An accepted message is sent again with the other valid form of its ECDSA signature",
		Cites: spec.Replay,
		Twin:  ecdsaHolder,
		When:  needs{binding.Timestamp, binding.NoOtherSigner},
		Change: sentAgain(func(d *mint.Draft) {
			el := tree.InSignature(d.Signing[sender].Signature, "SignatureValue")
			value, err := xmldoc.Base64(el)
			d.Check(err)
			s := value[len(value)/2:]
			new(big.Int).Sub(elliptic.P256().Params().N, new(big.Int).SetBytes(s)).FillBytes(s)
			tree.SetBase64(el, value)
		}),
		Expect: forgery(reference.RuleReplay),
		Flaw:   "A replay goes unnoticed once something unsigned is changed",
		Fix:    "Know a message by what is signed: anyone can turn an ECDSA value into a second valid one.",
	},
	{
		ID:         "replay/one-time-assertion-twice",
		Title:      "A OneTimeUse assertion is used again, in a new message",
		Cites:      spec.OneTimeUse,
		Twin:       "conditions/one-time-use",
		Change:     edit.Together(edit.AlsoSign(mint.Timestamp), sentAgain(renew)),
		Expect:     refusedBy(reference.RuleOneTimeUse),
		Advisories: []string{"CVE-2026-41000"},
	},
	{
		ID:     "replay/with-own-signature-first",
		Title:  "An accepted message is sent again with a stranger's valid signature before the sender's",
		Cites:  spec.Replay,
		Twin:   signedMessage,
		When:   needs{binding.Timestamp, binding.OnlySenderSigns},
		Spread: once,
		Change: sentAgain(strangerSignsFirst),
		Expect: forgery(reference.RuleReplay),
		Flaw:   "A replay goes unnoticed once something unsigned is changed",
		Fix:    "Know a message by the signature that confirms its subject, wherever that stands.",
	},
	{
		ID:     "replay/with-own-signature-removed",
		Title:  "A message is accepted with a stranger's valid signature before the sender's, and sent again without that",
		Cites:  spec.Replay,
		Twin:   signedMessage,
		When:   needs{binding.Timestamp, binding.OnlySenderSigns},
		Spread: once,
		Change: edit.Together(edit.InTransit(strangerSignsFirst), sentAgainAfter(ifTaken("the message with a further signature"), func(d *mint.Draft) {
			xmldoc.Remove(xmldoc.Child(d.Security, dsig.NS.Name("Signature")))
		})),
		Expect: forgery(reference.RuleReplay),
		Flaw:   "A replay goes unnoticed once something unsigned is changed",
		Fix:    "Know a message by the signature that confirms its subject, wherever that stands.",
	},
	{
		ID:     "replay/under-another-assertion",
		Title:  "An accepted message is sent again under a genuine assertion about another subject with the same key",
		Cites:  spec.Replay,
		Twin:   holderOfKey,
		When:   needs{binding.Timestamp, binding.OnlySenderSigns, binding.PublicProofKey, binding.NoAssertionReference},
		Spread: once,
		Change: edit.Together(edit.NotEmbedded, sentAgain(underOthersAssertion)),
		Expect: forgery(reference.RuleReplay),
		Flaw:   "A replay goes unnoticed once something unsigned is changed",
		Fix:    "Know a message by the key that signed and what it signed, not by an assertion that the signature leaves out.",
	},
	{
		ID:     "replay/within-clock-skew",
		Title:  "A message is accepted after its Timestamp has expired, within the allowance for clocks, and sent again",
		Cites:  spec.Replay,
		Twin:   signedMessage,
		When:   needs{binding.Timestamp},
		Spread: once,
		Change: edit.Together(func(d *mint.Draft) {
			d.Expires = d.Now.Add(-min(d.ClockSkew/2, 10*time.Second))
			d.Created = d.Expires.Add(-time.Minute)
		}, sentAgainAfter(ifTaken("the message just after its expiry"), func(*mint.Draft) {})),
		Expect: forgery(reference.RuleReplay),
		Flaw:   "A message is forgotten while it is still accepted",
		Fix:    "Remember a message until its expiry plus the allowance for clocks.",
	},
}
