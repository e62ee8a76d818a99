package clients

import (
	"slices"

	"github.com/wssconform/wssconform/harness/result"
	"github.com/wssconform/wssconform/internal/saml"
	"github.com/wssconform/wssconform/internal/wss"
	"github.com/wssconform/wssconform/internal/xenc"
	"github.com/wssconform/wssconform/internal/xmldoc"
	"github.com/wssconform/wssconform/reference"
	"github.com/wssconform/wssconform/reference/spec"
)

const encryptionFeature = "encryption"

// A senderFeature is something that a sender may do, and that is graded only if it does.
type senderFeature struct {
	name, title string
	variant
}

var soapTitles = map[spec.SOAP]string{spec.SOAP11: "SOAP 1.1", spec.SOAP12: "SOAP 1.2", spec.SOAP2001: "The SOAP draft of December 2001"}

var formTitles = map[spec.ReferenceForm]string{
	spec.KeyIdentifier: "wsse:KeyIdentifier", spec.DirectReference: "wsse:Reference",
	spec.EmbeddedReference: "wsse:Embedded", spec.ElementReference: "saml:AssertionIDReference",
}

func senderFeatures(target result.Tested, encryption bool) []senderFeature {
	var features []senderFeature
	var forms []spec.ReferenceForm
	every := variant{anyVariant, anyVariant}
	for _, dialect := range target.Dialects {
		features = append(features, senderFeature{"dialect-" + string(dialect), dialect.Title(), variant{dialect, anyVariant}})
		forms = append(forms, dialect.ReferenceForms()...)
	}
	for _, version := range target.SOAP {
		features = append(features, senderFeature{"envelope-" + string(version), soapTitles[version], variant{anyVariant, version}})
	}
	for _, method := range target.Methods {
		features = append(features, senderFeature{"method-" + string(method), "Confirmation by " + string(method), every})
	}
	slices.Sort(forms)
	for _, form := range slices.Compact(forms) {
		features = append(features, senderFeature{"reference-" + string(form), "Referring to an assertion by " + formTitles[form], every})
	}
	if encryption {
		features = append(features, senderFeature{encryptionFeature, "Encryption", every})
	}
	return features
}

func (f senderFeature) result() result.Result {
	r := f.variant.result(result.FeatureTheme, f.name)
	r.Title = f.title
	return r
}

// featuresUsed does not see a reference that is itself encrypted.
func featuresUsed(request reference.Request, in *reference.Inspection) map[string]bool {
	used := map[string]bool{"dialect-" + string(in.Dialect): true, "envelope-" + string(in.SOAP): true}
	assertions := map[string]bool{}
	for _, token := range in.Tokens {
		for _, method := range token.Methods {
			used["method-"+string(method)], assertions[token.ID] = true, true
		}
	}
	doc, err := xmldoc.Options{Charset: request.Charset, Tolerant: true}.Read(request.XML)
	if err != nil || in.SOAP == "" {
		return used
	}
	for el := range xmldoc.Descendants(doc.Root) {
		if xmldoc.Is(el, xenc.NS.Name("EncryptedData")) {
			used[encryptionFeature] = true
		} else if wss.IsTokenReference(el) {
			r := wss.ReadReference(el)
			embeds := r.Form == wss.Embedded && xmldoc.First(r.Pointer) != nil && saml.IsAssertion(xmldoc.First(r.Pointer))
			if r.ToAssertion() || embeds || r.ID != "" && assertions[r.ID] {
				used["reference-"+string(r.Form)] = true
			}
		}
	}
	return used
}
