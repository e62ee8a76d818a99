package dsig

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/beevik/etree"

	"github.com/wssconform/wssconform/internal/c14n"
	"github.com/wssconform/wssconform/internal/xmldoc"
)

// The limits of the package.
const (
	MaxReferences = 100 // in one signature
	MaxTransforms = 5   // in one reference
	MaxRSABits    = 16384

	minRSABits  = 1024 // crypto/rsa refuses shorter keys
	minHMACBits = 80
)

// The kinds of error that callers tell apart.
var (
	ErrUnsupported = errors.New("not supported")
	ErrOverLimit   = errors.New("over the limit")
	ErrUnresolved  = errors.New("nothing found")
	ErrDigest      = errors.New("the digest does not match")
	ErrValue       = errors.New("the signature value does not verify")
)

// A Signature is a ds:Signature that has been read.
type Signature struct {
	SignedInfo, KeyInfo *etree.Element
	Canonicalization    c14n.Method
	Method              SignatureMethod
	// HMACBits is HMACOutputLength, or 0 without one.
	HMACBits   int
	References []*Reference
	Value      []byte
	// Stray is the first element that the schema does not allow where it stands, such as a second SignedInfo, or nil.
	Stray *etree.Element
}

// A Reference is a ds:Reference.
type Reference struct {
	Element    *etree.Element
	URI        string
	Transforms []Transform
	Method     DigestMethod
	Digest     []byte

	signature *etree.Element
}

// A Transform is a ds:Transform. Canonicalization is set for the canonicalisations and the STR-Transform.
type Transform struct {
	Algorithm        TransformAlgorithm
	Canonicalization c14n.Method

	unknownParameter *etree.Element
}

// IsInclusive reports whether the transform names an inclusive canonicalisation.
func (t Transform) IsInclusive() bool { return t.Canonicalization.Algorithm.IsInclusive() }

// Parse reads a ds:Signature. It fails if a required part is missing; unknown algorithms fail only when used.
func Parse(el *etree.Element) (*Signature, error) {
	var p parser
	s := &Signature{SignedInfo: p.child(el, "SignedInfo"), KeyInfo: xmldoc.Child(el, NS.Name("KeyInfo"))}
	s.Value = p.base64(p.child(el, "SignatureValue"))
	p.expect(el, "Object", "SignedInfo", "SignatureValue", "KeyInfo")
	p.expect(s.SignedInfo, "Reference", "CanonicalizationMethod", "SignatureMethod")
	s.Canonicalization = p.canonicalization(p.child(s.SignedInfo, "CanonicalizationMethod"))
	method := p.child(s.SignedInfo, "SignatureMethod")
	s.Method = SignatureMethod(p.algorithm(method))
	if length := xmldoc.Child(method, NS.Name("HMACOutputLength")); length != nil {
		if s.HMACBits, _ = strconv.Atoi(xmldoc.Trim(xmldoc.Text(length))); s.HMACBits < 8 || s.HMACBits%8 != 0 {
			p.fail(errors.New("HMACOutputLength is not a whole number of bytes"))
		}
	}
	p.child(s.SignedInfo, "Reference")
	references := xmldoc.Children(s.SignedInfo, NS.Name("Reference"))
	if len(references) > MaxReferences {
		return nil, fmt.Errorf("the signature is %w of %d references", ErrOverLimit, MaxReferences)
	}
	for _, reference := range references {
		s.References = append(s.References, p.reference(reference, el))
	}
	if s.Stray = p.stray; p.err != nil {
		return nil, p.err
	}
	return s, nil
}

// A parser keeps the first error, so that Parse reads like the schema.
type parser struct {
	err   error
	stray *etree.Element
}

func (p *parser) fail(err error) {
	if p.err == nil {
		p.err = err
	}
}

func (p *parser) child(parent *etree.Element, local string) *etree.Element {
	child := xmldoc.Child(parent, NS.Name(local))
	if child == nil && parent != nil {
		p.fail(fmt.Errorf("%s has no %s", parent.Tag, local))
	}
	return child
}

// expect notes the first child of parent that breaks the sequence: each of single at most once, then any number of repeated.
func (p *parser) expect(parent *etree.Element, repeated string, single ...string) {
	for el := range xmldoc.Elements(parent) {
		for len(single) > 0 && single[0] != el.Tag {
			single = single[1:]
		}
		allowed := xmldoc.Is(el, NS.Name(el.Tag)) && (len(single) > 0 || el.Tag == repeated)
		if !allowed && p.stray == nil {
			p.stray = el
		}
		single = single[min(1, len(single)):]
	}
}

func (p *parser) algorithm(el *etree.Element) string {
	algorithm := xmldoc.Trim(xmldoc.Attr(el, "Algorithm"))
	if algorithm == "" && el != nil {
		p.fail(fmt.Errorf("%s has no Algorithm", el.Tag))
	}
	return algorithm
}

func (p *parser) base64(el *etree.Element) []byte {
	data, err := xmldoc.Base64(el)
	if err != nil {
		p.fail(fmt.Errorf("%s is not base64", el.Tag))
	}
	if child := xmldoc.First(el); child != nil {
		p.fail(fmt.Errorf("%s holds the element %s in place of base64 text", el.Tag, child.FullTag()))
	}
	return data
}

func (p *parser) canonicalization(el *etree.Element) c14n.Method {
	list := xmldoc.Attr(xmldoc.Child(el, ExclusiveNS.Name("InclusiveNamespaces")), "PrefixList")
	return c14n.Method{Algorithm: c14n.Algorithm(p.algorithm(el)), PrefixList: strings.Fields(list)}
}

func (p *parser) reference(el, signature *etree.Element) *Reference {
	p.expect(el, "", "Transforms", "DigestMethod", "DigestValue")
	uri, hasURI := xmldoc.Lookup(el, xmldoc.Name{Local: "URI"})
	if !hasURI {
		p.fail(ErrNoURI)
	}
	r := &Reference{
		Element: el, URI: xmldoc.Trim(uri), signature: signature,
		Method: DigestMethod(p.algorithm(p.child(el, "DigestMethod"))),
		Digest: p.base64(p.child(el, "DigestValue")),
	}
	transforms := xmldoc.Child(el, NS.Name("Transforms"))
	p.expect(transforms, "Transform")
	for _, transform := range xmldoc.Children(transforms, NS.Name("Transform")) {
		if len(r.Transforms) == MaxTransforms {
			p.fail(fmt.Errorf("a Reference is %w of %d transforms", ErrOverLimit, MaxTransforms))
			break
		}
		r.Transforms = append(r.Transforms, p.transform(transform))
	}
	return r
}

func (p *parser) transform(el *etree.Element) Transform {
	t := Transform{Algorithm: TransformAlgorithm(p.algorithm(el))}
	if c14n.Algorithm(t.Algorithm).Known() {
		t.Canonicalization = p.canonicalization(el)
	}
	if t.Algorithm == STRTransform {
		parameters := xmldoc.First(el)
		if parameters == nil || parameters.Tag != "TransformationParameters" {
			p.fail(errors.New("the STR-Transform has no TransformationParameters"))
		}
		method := p.child(parameters, "CanonicalizationMethod")
		t.Canonicalization = p.canonicalization(method)
		for parameter := range xmldoc.Elements(parameters) {
			if parameter != method {
				t.unknownParameter = parameter
			}
		}
	}
	return t
}

// ErrNoURI is the error for a Reference that leaves it to the application to know what is signed.
var ErrNoURI = errors.New("a Reference has no URI")
