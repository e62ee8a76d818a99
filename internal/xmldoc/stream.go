package xmldoc

import (
	"errors"
	"strings"

	"github.com/beevik/etree"
)

// A stream takes what the scanner reads in place of a tree: the first time for a survey, and later for a visitor.
type stream struct {
	survey  *survey
	visitor Visitor
	ahead   []span // the verbatim runs that the visitor has still to get

	elements []*etree.Element // one for each depth, used again and again
	text     etree.CharData
}

func (s *scanner) newElement() *etree.Element {
	if s.stream == nil {
		return &s.elementSlab.take(1)[0]
	}
	for len(s.stream.elements) <= s.depth {
		s.stream.elements = append(s.stream.elements, new(etree.Element))
	}
	return s.stream.elements[s.depth]
}

// streamContent is content without the tree.
func (s *scanner) streamContent(parentPrefix string) error {
	to := s.stream
	for s.inContent() {
		start := s.at
		if len(to.ahead) > 0 && to.ahead[0].start == start {
			s.at, to.ahead = to.ahead[0].end, to.ahead[1:]
			to.visitor.Verbatim(s.text[start:s.at])
			continue
		}
		token, err := s.node(parentPrefix)
		if err != nil {
			return err
		}
		if to.survey != nil {
			to.survey.node(token, s.text, start, s.at)
		} else if _, isElement := token.(*etree.Element); !isElement {
			to.visitor.Leaf(token)
		}
	}
	return nil
}

// streamElement goes on from the start tag of el, which began at start, to its end.
func (s *scanner) streamElement(el *etree.Element, parentPrefix, whole string, start int, empty bool) error {
	to := s.stream
	if to.survey == nil {
		to.visitor.Start(el, parentPrefix)
	} else if to.survey.weight += tagWeight(el); el.Space != parentPrefix || !isCanonicalTag(s.text[start+1+len(whole):s.at], el.Attr) {
		to.survey.irregular = start
	}
	if !empty {
		if err := s.streamContent(el.Space); err != nil {
			return err
		}
		end := s.at
		if err := s.endTag(whole); err != nil {
			return err
		}
		if to.survey != nil && s.at-end != len("</>")+len(whole) {
			to.survey.irregular = end
		}
	}
	if to.survey == nil {
		to.visitor.End(el)
	}
	return nil
}

// A survey is what the first reading of folded content learns.
type survey struct {
	origin    int   // where the content starts
	weight    int64 // without repeatedBytes, which the scanner adds up
	verbatim  []span
	irregular int // where the last markup starts that a canonicalisation may write otherwise
	// declaresID and mayHaveID tell of the two kinds that IDs knows.
	declaresID, mayHaveID bool
}

var errNeedsTree = errors.New("the content has an ID")

// noteIDs stops the survey at a declared ID, which may be a duplicate, or mark something signed or encrypted.
func (v *survey) noteIDs(el *etree.Element, scope *Scope) error {
	for i := range el.Attr {
		if !MayBeID(&el.Attr[i]) {
			continue
		}
		if v.mayHaveID, v.declaresID = true, isDeclaredID(el, el.Attr[i], scope); v.declaresID {
			return errNeedsTree
		}
	}
	return nil
}

// node takes in a whole node, which is text[start:end].
func (v *survey) node(token etree.Token, text string, start, end int) {
	switch token := token.(type) {
	case *etree.Element:
	case *etree.CharData:
		if v.weight += textWeight(token); !isCanonicalText(text[start:end], token.Data) {
			v.irregular = start
		}
	default:
		v.weight, v.irregular = v.weight+markupWeight(token), start
	}
	if v.irregular >= start {
		return
	}
	run, kept := span{start - v.origin, end - v.origin}, len(v.verbatim)
	for kept > 0 && v.verbatim[kept-1].end >= run.start { // its own content, and the siblings just before it
		kept--
		run.start = min(run.start, v.verbatim[kept].start)
	}
	v.verbatim = append(v.verbatim[:kept], run)
}

// isCanonicalTag reports whether rest, a start tag after its name, is canonical whatever namespaces are in scope.
func isCanonicalTag(rest string, attributes []etree.Attr) bool {
	for i := range attributes {
		a := &attributes[i]
		value := len(` ="`) + len(a.Key)
		end := value + len(a.Value)
		if a.Space != "" || a.Key == "xmlns" || i > 0 && attributes[i-1].Key >= a.Key || end >= len(rest) ||
			rest[0] != ' ' || rest[value-1] != '"' || rest[value:end] != a.Value || rest[end] != '"' {
			return false
		}
		rest = rest[end+1:]
	}
	return rest == ">"
}

// isCanonicalText reports whether raw is the canonical way to write the text that it stands for. A CDATA section is not.
func isCanonicalText(raw, text string) bool {
	if strings.IndexByte(raw, '>') >= 0 {
		return false
	}
	for more := len(raw) != len(text); more; {
		if _, raw, more = cutByte(raw, '&'); more && !strings.HasPrefix(raw, "amp;") && !strings.HasPrefix(raw, "lt;") && !strings.HasPrefix(raw, "gt;") {
			return false
		}
	}
	return true
}
