package vectors

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/wssconform/wssconform/reference"
	"github.com/wssconform/wssconform/reference/spec"
	"github.com/wssconform/wssconform/vectors/internal/advice"
	"github.com/wssconform/wssconform/vectors/internal/mint"
)

// Cases lists the cases as they are for a usual target, twins before the cases that differ from them.
// It leaves out those that apply only under other bindings, so each can be minted from DefaultSetup. Setup.Cases has them all.
func Cases() []Case {
	return slices.DeleteFunc(DefaultSetup("", Keys{}).Cases(), func(c Case) bool { return c.Inapplicable != "" })
}

// Cases lists every case as it is for a target with this setup, which declares the methods.
//
// An ID means the same for every target. Given Dialects and SOAP, some vectors have a case in only one of those.
// A vector that suits several confirmation methods uses the first that is declared, and has a crossing for each other: see VectorID.Base.
// What a case expects can depend on the methods, the dialects, the signed parts, the binding and a TLS client certificate.
func (s Setup) Cases(methods ...spec.Method) []Case {
	var cases []Case
	known := map[CaseID]Case{}
	tried := coverage{}
	for _, v := range crossedCorpus() {
		var own []Case
		for _, dialect := range spec.Dialects() {
			for _, envelope := range envelopesOf(dialect) {
				if c, applies := v.caseIn(dialect, envelope, known, s, methods); applies {
					c.fit(s, methods)
					c.allowOneFault(s)
					c.weigh(v.Expect, s)
					own = append(own, c)
				}
			}
		}
		for _, c := range tried.thin(v, own, s) {
			cases, known[c.ID] = append(cases, c), c
		}
	}
	return cases
}

func envelopesOf(dialect spec.Dialect) []spec.SOAP {
	if dialect == spec.Draft03 {
		return []spec.SOAP{spec.SOAP11, spec.SOAP12, spec.SOAP2001}
	}
	return []spec.SOAP{spec.SOAP11, spec.SOAP12}
}

func (id VectorID) in(dialect spec.Dialect, envelope spec.SOAP) CaseID {
	return CaseID(fmt.Sprintf("%s@%s.%s", id, dialect, envelope))
}

func (v vector) twinFor(dialect spec.Dialect, s Setup, declared []spec.Method) VectorID {
	choices, several := twinChoices[v.Twin]
	if !several {
		return v.Twin
	}
	first := slices.IndexFunc(choices, func(method spec.Method) bool {
		return slices.Contains(declared, method) && (method != spec.Bearer || dialect != spec.Draft03) && // which has no bearer
			(v.Twin != signedMessage || s.shape(method).Signed())
	})
	return validUnder(choices[max(0, first)])
}

var issuerSignatureRules = []reference.Rule{reference.RuleSignatureSyntax, reference.RuleAssertionSignature, reference.RuleAssertionDigest}

func (v vector) caseIn(dialect spec.Dialect, envelope spec.SOAP, known map[CaseID]Case, s Setup, methods []spec.Method) (Case, bool) {
	twin, hasTwin := known[v.twinFor(dialect, s, methods).in(dialect, envelope)]
	if twin.usual {
		twin = known[twin.Twin]
	}
	requirements := v.requirementsIn(dialect, envelope, cmp.Or(v.Method, twin.Method))
	if len(requirements) == 0 || v.Twin != "" && !hasTwin || v.Only != nil && !slices.Contains(v.Only, dialect) ||
		cmp.Or(v.OnlySOAP, envelope) != envelope {
		return Case{}, false
	}
	c := Case{
		ID: v.ID.in(dialect, envelope), Vector: v.ID, Theme: v.ID.theme(), Dialect: dialect, SOAP: envelope,
		Title: v.Title, Advisories: slices.Clone(v.Advisories), Requirements: requirements, Level: requirements[0].Level,
		Twin: twin.ID, Method: cmp.Or(v.Method, twin.Method), Needs: slices.Concat(twin.Needs, v.Needs),
		inherited: slices.Concat(twin.inherited, twin.own),
	}
	if !hasTwin && !hasVoucher(methods) {
		c.inherited = []mint.Change{func(d *mint.Draft) { d.NoVoucher = true }}
	}
	if v.SameFaultAs != "" {
		c.SameFaultAs = v.SameFaultAs.in(dialect, envelope)
	}
	if v.Change != nil {
		c.own = []mint.Change{v.Change}
	}
	c.suit(s.shape(c.Method), v, twin)
	c.expect(v.Expect)
	if v.crossedWith != "" {
		if c.Expect == Either { // it would grade nothing
			return Case{}, false
		}
		c.dropIfRepeat(v, s, methods)
	}
	if (v.Twin == anyMethod || v.crossedWith != "") && c.Method == spec.SenderVouches && slices.Contains(issuerSignatureRules, c.Rule) {
		c.Forged = false // the trusted voucher signs the assertion as it is sent, so only the requirement's level counts
	}
	c.valid, c.offSchema = v.Expect.valid, v.OffSchema || twin.offSchema
	c.wrapsBody, c.Span, c.Lasts = v.WrapsBody, v.Span, v.Lasts
	if c.Expect == Reject {
		c.Flaw = v.Flaw
	}
	why, fix := c.usualAdvice(v.Expect)
	c.Why, c.Fix = cmp.Or(v.Why, why), cmp.Or(v.Fix, fix)
	return c, true
}

// expect applies the principle that only a rule for receivers can oblige one.
func (c *Case) expect(e expectation) {
	binds := c.Requirements[0].Binds(spec.Receiver)
	switch {
	case slices.Contains(e.openIn, c.Dialect), e.Expectation == Reject && !binds:
		c.Expect = Either
	case e.Expectation == Accept && !binds:
		c.Expect, c.Level = Accept, spec.May // senders may do it, yet nothing says that receivers must take it
	default:
		c.Expect, c.Forged, c.Faults, c.Rule = e.Expectation, e.forged, slices.Clone(e.faults), e.rule
		c.OtherRule = e.otherRule
	}
}

// fit adapts a case that expects a refusal to what the target says protects its messages.
func (c *Case) fit(s Setup, methods []spec.Method) {
	if c.Expect != Reject {
		return
	}
	vouching := c.Rule == reference.RuleTrustedVoucher || c.Rule == reference.RuleVouchedAssertion || slices.Contains(lackOnlyAVoucher, c.Vector) ||
		c.Rule == reference.RuleBodySigned && c.Method == spec.SenderVouches
	switch {
	case s.ClientCertificate && vouching && !slices.Contains(c.Needs, MutualTLS):
		c.leaveOpen("Every message travels under the target's TLS client certificate, which a receiver may take as vouching for all of it.")
	case (c.Vector.Base() == voucherIssues || c.Vector == voucherIssuesForBoth) && !hasVoucher(methods):
		c.leaveOpen("The target does not declare sender-vouches, so it does not say what the voucher's key is trusted for.")
	case c.Vector.Base() == undeclaredVersion && (len(s.Dialects) == 0 || slices.Contains(s.Dialects, otherDialect(c.Dialect))):
		c.leaveOpen("This is graded only for a target that declares one of saml11 and saml20 and not the other.")
		c.valid = true
	case c.Rule == reference.RuleAssertionScope && c.Theme == "wrapping" && c.Dialect == spec.Draft03 && s.Draft03Signature == spec.SignedAsDocument:
		c.Rule = reference.RuleAssertionDigest // the empty URI means whichever assertion has borrowed the signature
	case c.Vector.Base() == onlyAnotherHeaderSigned && !s.signs(SignBody) && !s.Binding.NoTimestamp:
		c.Rule = reference.RuleTimestampSigned
	case (c.Rule == reference.RuleBodySigned || c.wrapsBody) && !s.signs(SignBody):
		c.NeedsSigned = SignBody
	case c.Rule == reference.RuleTimestampSigned && !s.signs(SignTimestamp):
		c.NeedsSigned = SignTimestamp
	}
}

// hasVoucher counts a target that names no methods as a usual one.
func hasVoucher(methods []spec.Method) bool {
	return len(methods) == 0 || slices.Contains(methods, spec.SenderVouches)
}

func (c *Case) leaveOpen(why string) {
	c.Expect, c.Why = Either, why
	c.Forged, c.Faults, c.Rule, c.OtherRule, c.Flaw = false, nil, "", "", ""
}

func (c Case) usualAdvice(e expectation) (why, fix string) {
	switch {
	case c.Expect == Accept && e.declared:
		return advice.Declared, ""
	case c.Expect == Accept:
		return advice.MustAccept, ""
	case c.valid:
		return advice.MayRefuse, ""
	case c.Expect == Either:
		return advice.Unsettled, ""
	}
	return advice.On(c.Rule)
}
