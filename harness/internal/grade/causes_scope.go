package grade

import (
	"slices"

	"github.com/wssconform/wssconform/internal/lists"
	"github.com/wssconform/wssconform/reference/spec"
)

// A dimension is a way in which cases differ that a flaw may be confined to. It names a case's value in words.
type dimension struct {
	preposition string
	of          func(graded) string
}

var (
	byMethod  = dimension{"under", func(g graded) string { return string(g.of.Method) }}
	byDialect = dimension{"in", func(g graded) string {
		return map[spec.Dialect]string{spec.Draft03: "draft 03", spec.SAML11: "SAML 1.1", spec.SAML20: "SAML 2.0"}[g.Dialect]
	}}
	bySOAP = dimension{"in", func(g graded) string {
		return map[spec.SOAP]string{spec.SOAP11: "SOAP 1.1", spec.SOAP12: "SOAP 1.2", spec.SOAP2001: "the SOAP of 2001"}[g.SOAP]
	}}
	dimensions = []dimension{byMethod, byDialect, bySOAP}
)

// confine says to what the cases are confined, as in " in SAML 1.1", and returns those of the passed cases that lie within.
// A dimension counts only if it explains why cases that are otherwise alike passed.
func confine(cases, passed []graded) (scope string, within []graded) {
	ids := vectorsOf(cases)
	for _, d := range dimensions {
		value := d.of(cases[0])
		inside := func(g graded) bool { return d.of(g) == value }
		if len(lists.GroupBy(cases, d.of)) > 1 || !slices.ContainsFunc(passed, func(g graded) bool { return !inside(g) }) {
			continue
		}
		sameVectorPassedOutside := slices.ContainsFunc(passed, func(g graded) bool {
			return !inside(g) && slices.ContainsFunc(cases, func(c graded) bool { return c.Vector == g.Vector || crossingOf(c, g) })
		})
		// Methods have vectors of their own, so there it takes a clean cut.
		if sameVectorPassedOutside || d.preposition == byMethod.preposition && len(ids) > 1 && !slices.ContainsFunc(passed, inside) {
			scope, passed = scope+" "+d.preposition+" "+value, where(passed, inside)
		}
	}
	return scope, passed
}

// crossingOf reports whether two cases differ in nothing but their method. A crossing is sent in few dialects and
// SOAP versions, so one that passed in another says nothing of the method.
func crossingOf(a, b graded) bool {
	return a.Vector.Base() == b.Vector.Base() && a.Dialect == b.Dialect && a.SOAP == b.SOAP
}
