package wording

import (
	"cmp"
	"strings"
	"time"

	"github.com/wssconform/wssconform/harness/result"
	"github.com/wssconform/wssconform/reference/spec"
)

// Dialect names a dialect for a reader.
func Dialect(d spec.Dialect) string {
	switch {
	case d == spec.Draft03:
		return "Draft 03"
	case d.SAMLVersion() == "": // results of a later release
		return string(d)
	}
	return "SAML " + d.SAMLVersion()
}

// SOAP names a SOAP version for a reader.
func SOAP(soap spec.SOAP) string {
	names := map[spec.SOAP]string{spec.SOAP11: "SOAP 1.1", spec.SOAP12: "SOAP 1.2", spec.SOAP2001: "SOAP 2001"}
	return cmp.Or(names[soap], string(soap))
}

// WasOrWere is the verb for n things.
func WasOrWere(n int) string {
	if n == 1 {
		return "was"
	}
	return "were"
}

// Timestamp spells a moment out, in UTC.
func Timestamp(t time.Time) string { return t.UTC().Format("2 January 2006, 15:04:05 UTC") }

// Selection says what a run was narrowed to. It is empty for a whole run.
func Selection(s *result.Selection) string {
	if s == nil {
		return ""
	}
	var parts []string
	if s.Subset != "" {
		parts = append(parts, s.Subset)
	}
	if s.Filter != "" {
		parts = append(parts, "labels "+s.Filter)
	}
	if len(s.Patterns) > 0 {
		parts = append(parts, "cases "+strings.Join(s.Patterns, ", "))
	}
	return cmp.Or(strings.Join(parts, "; "), "some of the cases")
}

// Ground says in a sentence what a failure on the ground means, for an endpoint or for a sender.
func Ground(ground spec.Ground, sender bool) string {
	switch {
	case ground == spec.Specification:
		return "A MUST of a specification is broken."
	case ground != spec.Safety:
		return ""
	case sender:
		return "No MUST is broken, but a receiver that is set up as the target declares refuses the request."
	}
	return "No MUST is broken, but a forged, unproven or replayed message got in, or the endpoint does not do what its target declares."
}
