package wsdl

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/beevik/etree"

	"github.com/wssconform/wssconform/internal/wss"
	"github.com/wssconform/wssconform/internal/xmldoc"
)

// Alternatives multiply, and references can repeat a policy any number of times.
const (
	maxAlternatives = 256
	maxPolicySteps  = 2000
)

var policyNamespaces = []string{"http://www.w3.org/ns/ws-policy", "http://schemas.xmlsoap.org/ws/2004/09/policy", "http://www.w3.org/2006/07/ws-policy"}

// policyOperator is the local name of an element of WS-Policy itself, or "".
func policyOperator(el *etree.Element) string {
	if name := xmldoc.NameOf(el); slices.Contains(policyNamespaces, name.Space) {
		return name.Local
	}
	return ""
}

func policyAttribute(el *etree.Element, local string) string {
	for _, namespace := range policyNamespaces {
		if value, ok := xmldoc.Lookup(el, xmldoc.Name{Space: namespace, Local: local}); ok {
			return value
		}
	}
	return ""
}

// An Assertion is one demand of a policy. Nested has its parameters, and one alternative of its own policy.
type Assertion struct {
	*etree.Element
	Nested Alternative
}

// An Alternative is a set of assertions that a request has to meet together.
type Alternative []Assertion

// Optional reports whether a request may disregard the assertion.
func (a Assertion) Optional() bool {
	return isTrue(policyAttribute(a.Element, "Optional")) || isTrue(policyAttribute(a.Element, "Ignorable"))
}

// A normaliser puts policies into the normal form of WS-Policy, but leaves optional assertions unexpanded.
type normaliser struct {
	*description
	open     []*etree.Element // the referenced policies that are being expanded
	steps    int
	problems notes
}

var nothingAsked = []Alternative{nil}

// attachedTo merges the policies that are attached to any of the subjects. Equal ones count once, as Axis2 attaches a policy twice.
func (n *normaliser) attachedTo(subjects ...*etree.Element) []Alternative {
	merged := nothingAsked
	var seen [][]Alternative
	merge := func(policy []Alternative) {
		if !slices.ContainsFunc(seen, func(other []Alternative) bool { return slices.EqualFunc(policy, other, sameAlternative) }) {
			merged, seen = n.both(merged, policy), append(seen, policy)
		}
	}
	for _, subject := range subjects {
		for uri := range strings.FieldsSeq(policyAttribute(subject, "PolicyURIs")) {
			merge(n.referenced(subject, uri))
		}
		for el := range xmldoc.Elements(subject) {
			if operator := policyOperator(el); operator == "Policy" || operator == "PolicyReference" {
				merge(n.expand(el))
			}
		}
	}
	return merged
}

func sameAlternative(a, b Alternative) bool {
	return slices.EqualFunc(a, b, func(a, b Assertion) bool {
		return sameElement(a.Element, b.Element) && sameAlternative(a.Nested, b.Nested)
	})
}

// sameElement disregards prefixes, white space and the order of attributes.
func sameElement(a, b *etree.Element) bool {
	attributes := func(el *etree.Element) map[xmldoc.Name]string {
		values := map[xmldoc.Name]string{}
		for _, attr := range el.Attr {
			if _, declares := xmldoc.Declares(attr); !declares {
				name := xmldoc.Name{Local: attr.Key}
				if attr.Space != "" {
					name.Space = xmldoc.URI(el, attr.Space)
				}
				values[name] = attr.Value
			}
		}
		return values
	}
	return a == b || xmldoc.NameOf(a) == xmldoc.NameOf(b) && xmldoc.Trim(a.Text()) == xmldoc.Trim(b.Text()) &&
		maps.Equal(attributes(a), attributes(b)) && slices.EqualFunc(a.ChildElements(), b.ChildElements(), sameElement)
}

// within expands what an assertion holds. Some writers leave out the wsp:Policy around nested assertions, so parameters count alike.
func (n *normaliser) within(el *etree.Element) []Alternative {
	nested := n.attachedTo(el)
	for child := range xmldoc.Elements(el) {
		switch operator := policyOperator(child); {
		case operator == "Policy" || operator == "PolicyReference":
		case operator != "" || xmldoc.NameOf(child).Space == xmldoc.NameOf(el).Space:
			nested = n.both(nested, n.expand(child))
		case n.step():
			nested = n.both(nested, []Alternative{{{Element: child}}})
		}
	}
	return nested
}

func (n *normaliser) step() bool {
	if n.steps++; n.steps > maxPolicySteps {
		n.problems.add("The policy beyond its first %d elements.", maxPolicySteps)
	}
	return n.steps <= maxPolicySteps
}

func (n *normaliser) expand(el *etree.Element) []Alternative {
	if !n.step() {
		return nothingAsked
	}
	var alternatives []Alternative
	switch policyOperator(el) {
	case "PolicyReference":
		return n.referenced(el, attribute(el, "URI"))
	case "Policy", "All":
		alternatives = nothingAsked
		for child := range xmldoc.Elements(el) {
			alternatives = n.both(alternatives, n.expand(child))
		}
	case "ExactlyOne":
		for child := range xmldoc.Elements(el) {
			alternatives = n.bounded(append(alternatives, n.expand(child)...))
		}
	default:
		for _, nested := range n.within(el) {
			alternatives = append(alternatives, Alternative{{el, nested}})
		}
	}
	return alternatives
}

func (n *normaliser) both(left, right []Alternative) []Alternative {
	var product []Alternative
	for _, l := range left {
		for _, r := range right {
			if product = append(product, slices.Concat(l, r)); len(product) > maxAlternatives {
				return n.bounded(product)
			}
		}
	}
	return product
}

func (n *normaliser) bounded(alternatives []Alternative) []Alternative {
	if len(alternatives) > maxAlternatives {
		n.problems.add("The policy's alternatives beyond the first %d.", maxAlternatives)
	}
	return alternatives[:min(len(alternatives), maxAlternatives)]
}

func (n *normaliser) referenced(from *etree.Element, uri string) []Alternative {
	policy := n.policyAt(from, uri)
	switch {
	case policy == nil:
		n.problems.add("The policy %q, which is in none of the files that were read.", uri)
	case slices.Contains(n.open, policy):
		n.problems.add("The reference of the policy %q to itself.", uri)
	default:
		n.open = append(n.open, policy)
		defer func() { n.open = n.open[:len(n.open)-1] }()
		return n.expand(policy)
	}
	return nothingAsked
}

// policyAt finds a policy by Name or ID. Stacks also look for an ID in the other files of the WSDL.
func (n *normaliser) policyAt(from *etree.Element, uri string) *etree.Element {
	if i := slices.IndexFunc(n.policies, func(p *etree.Element) bool { return uri != "" && attribute(p, "Name") == uri }); i >= 0 {
		return n.policies[i]
	}
	file, id, _ := strings.Cut(uri, "#")
	root := n.rootOf(from)
	if file != "" {
		if root = n.follow(from, file); root == nil || id == "" && policyOperator(root) == "Policy" {
			return root
		}
	}
	var found, elsewhere *etree.Element
	for _, policy := range n.policies {
		switch {
		case id == "" || id != idOf(policy):
		case n.rootOf(policy) != root:
			if file == "" {
				elsewhere = policy
			}
		case found == nil:
			found = policy
		case !sameElement(found, policy):
			n.problems.add("The second policy with the ID %q, which differs from the first. Delete the one that does not apply.", id)
		}
	}
	return cmp.Or(found, elsewhere)
}

func idOf(policy *etree.Element) string {
	wsuID, _ := xmldoc.Lookup(policy, wss.Standard.Utility().Name("Id"))
	xmlID, _ := xmldoc.Lookup(policy, xmldoc.Name{Space: xmldoc.XMLNamespace, Local: "id"})
	return cmp.Or(wsuID, xmlID)
}
