package xmldoc

import (
	"strings"

	"github.com/beevik/etree"
)

// IDs finds elements by ID without a schema.
//
// An attribute is a declared ID where the security specifications make it one: wsu:Id, xml:id, and the
// unqualified IDs of XML Signature, XML Encryption and SAML. Any other attribute with such a name may be
// application data: it can repeat, and it identifies its element only when nothing else has that value.
type IDs struct {
	declared, guessed map[string][]*etree.Element
	duplicate         string
	duplicateOn       *etree.Element
	// hiding is folded content that has more to add to guessed, or nil.
	hiding *Folded
}

func newIDs() *IDs {
	return &IDs{declared: map[string][]*etree.Element{}, guessed: map[string][]*etree.Element{}}
}

// IndexIDs indexes the tree under root.
func IndexIDs(root *etree.Element) *IDs {
	ids := newIDs()
	ids.Add(root)
	return ids
}

// Add indexes a subtree that is new to the document.
func (ids *IDs) Add(el *etree.Element) { ids.walk(el, ScopeOf(el.Parent())) }

func (ids *IDs) walk(el *etree.Element, scope *Scope) {
	mark := scope.Enter(el)
	ids.index(el, scope)
	for _, child := range Content(el) {
		if child, ok := child.(*etree.Element); ok {
			ids.walk(child, scope)
		}
	}
	scope.Leave(mark)
}

func (ids *IDs) index(el *etree.Element, scope *Scope) {
	for i := range el.Attr {
		if MayBeID(&el.Attr[i]) {
			ids.note(el, el.Attr[i], scope)
		}
	}
}

// MayBeID reports whether the attribute has a name that some receiver takes for an ID.
func MayBeID(a *etree.Attr) bool {
	return (a.Key == "Id" || a.Key == "ID" || a.Key == "id" || a.Key == "AssertionID") && a.Space != "xmlns"
}

// RepeatsID reports whether el, of the namespace space, is an empty KeyIdentifier of a draft of WS-Security.
// By draft 03 of the SAML binding, its wsu:Id is that of the token which it names, and not its own.
func RepeatsID(el *etree.Element, space string) bool {
	return el.Tag == "KeyIdentifier" && strings.HasPrefix(space, drafts) && strings.HasSuffix(space, "/secext") && First(el) == nil && Trim(Text(el)) == ""
}

const drafts = "http://schemas.xmlsoap.org/ws/"

func (ids *IDs) note(el *etree.Element, attribute etree.Attr, scope *Scope) {
	if el.Tag == "KeyIdentifier" && RepeatsID(el, scope.URI(el.Space)) {
		return
	}
	index, declared, id := ids.guessed, isDeclaredID(el, attribute, scope), Trim(attribute.Value)
	if declared {
		index = ids.declared
	}
	holders := index[id]
	if id == "" || len(holders) > 0 && holders[len(holders)-1] == el {
		return
	}
	if declared && len(holders) > 0 && ids.duplicateOn == nil {
		ids.duplicate, ids.duplicateOn = id, el
	}
	index[id] = append(holders, el)
}

func isDeclaredID(el *etree.Element, attribute etree.Attr, scope *Scope) bool {
	if attribute.Space != "" {
		space := scope.URI(attribute.Space)
		return attribute.Key == "id" && space == XMLNamespace ||
			attribute.Key == "Id" && isUtility(space)
	}
	switch scope.URI(el.Space) {
	case "http://www.w3.org/2000/09/xmldsig#", "http://www.w3.org/2001/04/xmlenc#":
		return attribute.Key == "Id"
	case "urn:oasis:names:tc:SAML:1.0:assertion":
		return attribute.Key == "AssertionID"
	case "urn:oasis:names:tc:SAML:2.0:assertion":
		return attribute.Key == "ID"
	}
	return false
}

// isUtility reports whether space is the utility namespace of WS-Security or of one of its drafts.
func isUtility(space string) bool {
	return space == "http://docs.oasis-open.org/wss/2004/01/oasis-200401-wss-wssecurity-utility-1.0.xsd" ||
		strings.HasPrefix(space, drafts) && strings.HasSuffix(space, "/utility")
}

// Find returns the element with the ID, or nil. Of elements that share a declared ID it returns the first: see Duplicate.
func (ids *IDs) Find(id string) *etree.Element {
	if holders := ids.declared[id]; len(holders) > 0 {
		return holders[0]
	}
	if ids.hiding != nil {
		ids.hiding.unfold()
	}
	if holders := ids.guessed[id]; len(holders) == 1 {
		return holders[0]
	}
	return nil
}

// Duplicate returns the first declared ID that occurs twice, with its second element; the element is nil if there is none.
func (ids *IDs) Duplicate() (string, *etree.Element) { return ids.duplicate, ids.duplicateOn }
