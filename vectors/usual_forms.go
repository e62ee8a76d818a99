package vectors

import (
	"time"

	"github.com/beevik/etree"

	"github.com/wssconform/wssconform/internal/dsig"
	"github.com/wssconform/wssconform/internal/xmldoc"
	"github.com/wssconform/wssconform/reference/spec"
	"github.com/wssconform/wssconform/vectors/internal/binding"
	"github.com/wssconform/wssconform/vectors/internal/edit"
	"github.com/wssconform/wssconform/vectors/internal/key"
	"github.com/wssconform/wssconform/vectors/internal/mint"
	"github.com/wssconform/wssconform/vectors/internal/tree"
)

const compareKeys = "Compare public keys, whatever form or certificate they come in."

// Deployed senders and issuers write these, and no text obliges a receiver to take them, so a refusal warns.
var usualFormVectors = []vector{
	{
		ID:     "keys/bare-confirmation-key-and-certificate",
		Title:  "The confirmation gives a bare key, and the signature names a certificate with that key",
		Cites:  spec.Citation{"profile.prove-key", "binding.prove-key"},
		Twin:   holderOfKey,
		When:   needs{binding.PublicProofKey, binding.AnyHolder},
		Spread: oncePerDialect,
		Change: edit.Together(edit.ConfirmedBy(key.Holder, key.AsKeyValue), sender.NamesKey(key.AsToken)),
		Expect: accepted,
		Fix:    compareKeys,
	},
	{
		ID:     "keys/confirmation-key-in-two-forms",
		Title:  "The confirmation gives its key both bare and in a certificate",
		Cites:  keyForms,
		Twin:   holderOfKey,
		When:   needs{binding.PublicProofKey},
		Spread: once,
		Change: edit.ConfirmedBy(key.Holder, key.Both(key.AsKeyValue, key.AsCertificate)),
		Expect: accepted,
		Fix:    compareKeys,
	},
	{
		ID:     "keys/issuer-in-two-forms",
		Title:  "The issuer's signature gives its key both in a certificate and bare",
		Cites:  keyForms,
		Twin:   anyMethod,
		Spread: once,
		Change: issuer.NamesKey(key.Both(key.AsCertificate, key.AsKeyValue)),
		Expect: accepted,
		Fix:    compareKeys,
	},
	{
		ID:     "keys/issuer-certificate-with-its-names",
		Title:  "The issuer's X509Data has the issuer and serial number and the subject's name before the certificate",
		Cites:  keyForms,
		Twin:   anyMethod,
		Spread: once,
		Change: issuer.NamesKey(func(d *mint.Draft, keyInfo *etree.Element, k dsig.Key) {
			key.AsIssuerSerial(d, keyInfo, k)
			dsig.NS.AddText(xmldoc.First(keyInfo), "X509SubjectName", dsig.DistinguishedName(k.Certificate.RawSubject))
			dsig.NS.AddBase64(xmldoc.First(keyInfo), "X509Certificate", k.Certificate.Raw)
		}),
		Expect: accepted,
		Fix:    "Look for the certificate among all the children of X509Data.",
	},
	{
		ID:     "syntax/signature-values-in-lines",
		Title:  "The signature values are broken into lines, as Java and xmlsec write them",
		Cites:  spec.Citation{"dsig.core-validation"},
		Twin:   signedMessage,
		Spread: once,
		Change: edit.Together(issuer.AfterSigning(valueInLines), primary.AfterSigning(valueInLines), edit.EndorsedAsItIs),
		Expect: accepted,
		Fix:    "Pass over white space in base64.",
	},
	{
		ID:     "assertion/qualified-subject",
		Title:  "The subject's name has the issuer as its NameQualifier",
		Cites:  schemaRule,
		Twin:   anyMethod,
		Spread: once,
		Change: edit.InAssertion(func(d *mint.Draft) {
			for _, name := range d.Names() {
				name.CreateAttr("NameQualifier", d.Issuer)
			}
		}),
		Expect: accepted,
		Fix:    "Allow the optional attributes of a name.",
	},
	{
		ID:     "conditions/issued-minutes-ago",
		Title:  "The assertion was issued two minutes ago and lasts an hour, as one that a client has cached",
		Cites:  spec.ValidityPeriod,
		Twin:   holderOfKey,
		Spread: once,
		Change: func(d *mint.Draft) {
			issued := d.Now.Add(-2 * time.Minute)
			d.Claims.IssueInstant, d.Claims.NotBefore, d.Claims.NotOnOrAfter = issued, issued, issued.Add(time.Hour)
		},
		Expect: accepted,
		Fix:    "Let the Conditions say how long an assertion lasts: token services commonly issue for an hour.",
	},
	{
		ID:     "header/mandatory-block-for-another-actor",
		Title:  "A mandatory header block that nobody knows is meant for another actor",
		Cites:  spec.Citation{"soap.actor"},
		Twin:   anyMethod,
		Spread: once,
		Change: mandatoryBlock(func(d *mint.Draft, block *etree.Element) { d.SetActor(block, anotherActor) }),
		Expect: accepted,
		Fix:    "Apply mustUnderstand only to the blocks that are meant for this node.",
	},
	{
		ID:     "header/mandatory-addressing",
		Title:  "The Action and To of WS-Addressing are marked mustUnderstand, as .NET sends them",
		Cites:  spec.MustUnderstand,
		Twin:   anyMethod,
		When:   needs{{Met: func(s binding.Shape) bool { return s.Addressing }, Lack: `The target declares no "addressing".`}},
		Spread: once,
		Change: edit.InMessage(func(d *mint.Draft) {
			for _, local := range []string{"Action", "To"} {
				d.SetMustUnderstand(d.Header.SelectElement(local))
			}
		}),
		Expect: accepted.butOnlyWarns(),
		Fix:    "Count the headers of WS-Addressing as understood wherever the endpoint asks for them.",
	},
	{
		ID:     "keys/issuer-name-before-certificate",
		Title:  "The issuer's KeyInfo has a KeyName before the certificate",
		Cites:  keyForms,
		Twin:   signedToken,
		Spread: once,
		Change: issuer.NamesKey(key.Both(func(_ *mint.Draft, keyInfo *etree.Element, k dsig.Key) {
			dsig.NS.AddText(keyInfo, "KeyName", k.Certificate.Subject.String())
		}, key.AsCertificate)),
		Expect: accepted.butOnlyWarns(),
		Fix:    "Read every child of a KeyInfo, and pass over those that give no key.",
	},
}

func valueInLines(_ *mint.Draft, signature *etree.Element) {
	breakLines(tree.InSignature(signature, "SignatureValue"), "\n")
}
