package inspector

import (
	"errors"
	"slices"
	"strings"

	"github.com/beevik/etree"

	"github.com/wssconform/wssconform/internal/c14n"
	"github.com/wssconform/wssconform/internal/dsig"
	"github.com/wssconform/wssconform/internal/wss"
	"github.com/wssconform/wssconform/internal/xmldoc"
	"github.com/wssconform/wssconform/reference/internal/facts"
)

var (
	errSharedID      = errors.New("its ID is on more than one element, so another may be meant")
	errOnItsOwn      = errors.New("it may be meant for a document in the payload, on its own")
	errContext       = errors.New("its canonical form takes in namespaces from around it, which it may have been signed without")
	errWholeMessage  = errors.New("it fits the whole message and not the assertion alone, so the assertion cannot be moved")
	errNotLocated    = errors.New("what it names cannot be told without the payload's schema")
	errNoCertificate = errors.New("it covers a certificate that the message only names, and that is not at hand")
)

// doubtAbout says why a reference that fails may still be right, since we may have digested other bytes than were meant. Else it is nil.
func (in *inspector) doubtAbout(s *facts.Signature, part facts.SignedPart) error {
	covered, method := part.Content.Covered, part.Content.Method
	if part.Unresolved != nil {
		if s.InPayload {
			return errNotLocated
		}
		if in.namesCertificate(part.Reference) {
			return errNoCertificate
		}
		return nil
	}
	_, repeated := in.Doc.IDs.Duplicate() // which draws a finding of its own
	own := s.Owner != nil && covered == s.Owner.Element
	switch {
	case !own && (s.InPayload || repeated != nil) && in.sharesID(covered):
		return errSharedID
	case own && part.Reference.URI == "" && part.Reference.Check(dsig.Content{Input: in.Doc.Root, Method: method}) == nil:
		return errWholeMessage
	case !s.InPayload:
		return nil
	case covered == in.Doc.Root:
		return errOnItsOwn
	case method.Omit != nil && !xmldoc.Within(s.Element, covered): // an enveloped signature is inside what it means
		return errNotLocated
	case takesInContext(method, covered), slices.ContainsFunc(part.Reference.Transforms, dsig.Transform.IsInclusive):
		return errContext
	}
	return nil
}

// namesCertificate reports whether r points to a SecurityTokenReference that identifies a certificate without carrying it.
func (in *inspector) namesCertificate(r *dsig.Reference) bool {
	str := in.Doc.IDs.Find(strings.TrimPrefix(r.URI, "#"))
	if !wss.IsTokenReference(str) {
		return false
	}
	valueType := wss.ReadReference(str).ValueType
	return xmldoc.Child(str, dsig.NS.Name("X509Data")) != nil || valueType == wss.Thumbprint || valueType == wss.SubjectKeyIdentifier
}

// takesInContext reports whether the canonical form of el depends on declarations of its ancestors that it does not use.
func takesInContext(method c14n.Method, el *etree.Element) bool {
	around := xmldoc.ScopeOf(el.Parent())
	return !method.Algorithm.IsExclusive() || slices.ContainsFunc(method.PrefixList, func(prefix string) bool {
		if prefix == c14n.DefaultPrefix {
			prefix = ""
		}
		return around.URI(prefix) != ""
	})
}

func (in *inspector) sharesID(el *etree.Element) bool {
	if in.idUses == nil {
		in.idUses = map[string]int{}
		for holder := range xmldoc.Descendants(in.Doc.Root) {
			for _, id := range possibleIDs(holder) {
				in.idUses[id]++
			}
		}
	}
	return slices.ContainsFunc(possibleIDs(el), func(id string) bool { return in.idUses[id] > 1 })
}

func possibleIDs(el *etree.Element) (ids []string) {
	for _, a := range el.Attr {
		if xmldoc.MayBeID(&a) {
			ids = append(ids, xmldoc.Trim(a.Value))
		}
	}
	slices.Sort(ids)
	return slices.Compact(ids)
}
