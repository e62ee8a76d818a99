package saml

import (
	"fmt"
	"slices"
	"strings"

	"github.com/beevik/etree"

	"github.com/wssconform/wssconform/internal/dsig"
	"github.com/wssconform/wssconform/internal/words"
	"github.com/wssconform/wssconform/internal/xenc"
	"github.com/wssconform/wssconform/internal/xmldoc"
)

// maxDefects keeps a list that nobody would read from filling memory.
const maxDefects = 2000

// Validate lists, once each, the Defects and every breach of the schema's rules on children, their order and attributes.
// It leaves alone the types of values, what a wildcard admits and what an xsi:type extends.
func (a *Assertion) Validate() []Defect {
	v := validator{schema: schema1, space: a.Schema.Namespace().URI, scope: xmldoc.ScopeOf(a.Element)}
	if a.Schema == V20 {
		v.schema = schema2
	}
	v.element(a.Element)
	found := map[Defect]bool{}
	for _, d := range v.defects {
		found[Defect{Kind: d.Kind, At: d.At}] = true
	}
	for _, d := range a.Defects {
		if !found[Defect{Kind: d.Kind, At: d.At}] {
			v.defects = append(v.defects, d)
		}
	}
	return v.defects
}

type validator struct {
	schema map[string]model
	space  string
	// scope is that inside the element at hand, so that no prefix costs a search through the ancestors.
	scope   *xmldoc.Scope
	defects []Defect
}

func (v *validator) defect(kind DefectKind, at *etree.Element, format string, args ...any) {
	if len(v.defects) < maxDefects {
		v.defects = append(v.defects, Defect{kind, at, fmt.Sprintf(format, args...)})
	}
}

func (v *validator) element(el *etree.Element) {
	m, known := v.modelOf(el)
	if !known {
		return
	}
	if m.abstract {
		v.defect(Missing, el, "%s is abstract, and has no xsi:type that makes it concrete", el.Tag)
		return
	}
	v.attributes(el, m)
	if !m.text && xmldoc.Trim(xmldoc.Text(el)) != "" {
		v.defect(Unexpected, el, "%s holds text, which its schema does not allow", el.Tag)
	}
	if !m.open {
		v.children(el, m)
	}
}

// modelOf follows an xsi:type only to a type of SAML's own.
func (v *validator) modelOf(el *etree.Element) (m model, known bool) {
	if m, known = v.schema[el.Tag]; !known {
		return m, false
	}
	for _, a := range el.Attr {
		if a.Key != "type" || a.Space == "" || a.Space == "xmlns" || v.scope.URI(a.Space) != xmldoc.XSINamespace && !v.undeclared(a.Space) {
			continue
		}
		prefix, local, prefixed := strings.Cut(xmldoc.Trim(a.Value), ":")
		if !prefixed {
			prefix, local = "", prefix
		}
		m, known = v.schema[strings.TrimSuffix(local, "Type")]
		return m, known && v.scope.URI(prefix) == v.space
	}
	return m, known
}

// undeclared marks a name that cannot be judged. The XML reader reports its prefix.
func (v *validator) undeclared(prefix string) bool { return prefix != "" && v.scope.URI(prefix) == "" }

func (v *validator) attributes(el *etree.Element, m model) {
	seen := make([]bool, len(m.attributeChoices))
	for _, a := range el.Attr {
		if _, declares := xmldoc.Declares(a); declares || v.undeclared(a.Space) {
			continue
		}
		name := a.Key
		if a.Space != "" {
			switch v.scope.URI(a.Space) {
			case xmldoc.XSINamespace:
				continue
			case v.space:
				name = ""
			default:
				name = other
			}
		}
		if i := placeOf(name, m.attributeChoices); i >= 0 {
			seen[i] = true
		} else {
			v.defect(Unexpected, el, "%s has the attribute %s, which its schema does not allow", el.Tag, a.FullKey())
		}
	}
	v.require(el, m.attributeChoices, seen)
}

func (v *validator) children(el *etree.Element, m model) {
	// first has the first child at each place.
	first, seen := make([]*etree.Element, len(m.childChoices)), make([]bool, len(m.childChoices))
	ordered, legible := true, true
	for child := range xmldoc.Elements(el) {
		mark := v.scope.Enter(child)
		i := v.placeOfChild(child, m)
		switch {
		case v.undeclared(child.Space):
			legible = false
		case i < 0:
			v.defect(Unexpected, child, "%s holds %s, which its schema does not allow", el.Tag, v.describe(child))
		case seen[i] && !m.childChoices[i].repeats:
			v.defect(Repeated, child, "%s has more than one %s", el.Tag, words.Series(m.childChoices[i].names, "or"))
		default:
			// One child out of place can make all the others look so.
			if later := slices.Index(seen[i+1:], true); later >= 0 && ordered {
				ordered = false
				v.defect(Misplaced, child, "in %s, %s must come before %s", el.Tag, child.Tag, first[i+1+later].Tag)
			}
			if !seen[i] {
				first[i], seen[i] = child, true
			}
		}
		if i >= 0 && v.scope.URI(child.Space) == v.space {
			v.element(child)
		}
		v.scope.Leave(mark)
	}
	if !legible {
		return
	}
	v.require(el, m.childChoices, seen)
	if m.either && !seen[0] && !seen[1] {
		v.defect(Missing, el, "%s lacks its %s", el.Tag, words.Series(slices.Concat(m.childChoices[0].names, m.childChoices[1].names), "or"))
	}
}

func (v *validator) require(el *etree.Element, all []choice, seen []bool) {
	for i, c := range all {
		if c.required && !seen[i] {
			v.defect(Missing, el, "%s lacks its %s", el.Tag, words.Series(c.names, "or"))
		}
	}
}

var importedAs = map[string]string{dsig.NS.URI: "ds:", xenc.NS.URI: "xenc:"}

func (v *validator) placeOfChild(child *etree.Element, m model) int {
	space := v.scope.URI(child.Space)
	switch {
	case space == "":
		return -1
	case space == v.space:
		return placeOf(child.Tag, m.childChoices)
	case importedAs[space] != "":
		return max(placeOf(importedAs[space]+child.Tag, m.childChoices), placeOf(other, m.childChoices))
	}
	return placeOf(other, m.childChoices)
}

func placeOf(name string, all []choice) int {
	return slices.IndexFunc(all, func(c choice) bool { return slices.Contains(c.names, name) })
}

// describe gives a foreign namespace, since the name alone may look right.
func (v *validator) describe(el *etree.Element) string {
	if space := v.scope.URI(el.Space); space != v.space {
		return fmt.Sprintf("%s of the namespace %.200q", el.Tag, space)
	}
	return el.Tag
}
