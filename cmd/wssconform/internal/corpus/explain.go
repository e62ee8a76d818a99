package corpus

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"time"

	"github.com/wssconform/wssconform/internal/words"
	"github.com/wssconform/wssconform/reference/spec"
	"github.com/wssconform/wssconform/vectors"
)

// exampleURL is the endpoint's address in messages that are made for no target. Nothing is sent there.
const exampleURL = "https://endpoint.wssconform.test/ping"

// Explain writes what a vector or a case is for, and how it differs from its twin.
func Explain(out io.Writer, id string) error {
	all := vectors.DefaultSetup("", vectors.Keys{}).Cases()
	cases := slices.DeleteFunc(slices.Clone(all), func(c vectors.Case) bool { return string(c.ID) != id && string(c.Vector) != id })
	if len(cases) == 0 {
		return unknownVector(id, all)
	}
	var page strings.Builder
	explainCases(&page, id, cases)
	if c := cases[len(cases)-1]; c.Inapplicable != "" {
		fmt.Fprintf(&page, "\nNot sent to a default target\n  %s\n", c.Inapplicable)
	} else if err := explainChange(&page, c, all); err != nil {
		return err
	}
	_, err := io.WriteString(out, page.String())
	return err
}

func explainCases(page io.Writer, id string, cases []vectors.Case) {
	fmt.Fprintf(page, "%s\n%s\n", id, cases[0].Title)
	section := func(heading string, linesOf func(vectors.Case) []string) {
		var lines []string
		for _, c := range cases {
			for _, line := range linesOf(c) {
				if line != "" && !slices.Contains(lines, line) {
					lines = append(lines, line)
				}
			}
		}
		if lines != nil {
			fmt.Fprintf(page, "\n%s\n  %s\n", heading, strings.Join(lines, "\n  "))
		}
	}
	section("Purpose", func(c vectors.Case) []string {
		if alike := slices.DeleteFunc(slices.Clone(cases), func(other vectors.Case) bool { return other.Why != c.Why }); len(alike) < len(cases) {
			return []string{scopeOf(alike) + ": " + c.Why}
		}
		return []string{c.Why}
	})
	section("Clauses", func(c vectors.Case) (lines []string) {
		for _, r := range c.Requirements {
			lines = append(lines, fmt.Sprintf("%s, %s (%s; binds %s)\n    %s", r.Level, r.Clause(), r.ID, words.Join(r.Roles, ", "), r.Text))
		}
		return lines
	})
	section("Expected", func(c vectors.Case) []string {
		alike := slices.DeleteFunc(slices.Clone(cases), func(other vectors.Case) bool {
			return other.Dialect != c.Dialect || expectedOf(other) != expectedOf(c)
		})
		return []string{scopeOf(alike) + ": " + expectedOf(c)}
	})
	section("Needs", func(c vectors.Case) []string { return []string{words.Join(c.Needs, ", ")} })
	section("Advisories", func(c vectors.Case) []string { return c.Advisories })
	section("How to fix", func(c vectors.Case) []string { return []string{c.Fix} })
}

// scopeOf names the dialects of some cases, each with its SOAP versions.
func scopeOf(cases []vectors.Case) string {
	var scopes []string
	for _, dialect := range spec.Dialects() {
		var envelopes []spec.SOAP
		for _, c := range cases {
			if c.Dialect == dialect {
				envelopes = append(envelopes, c.SOAP)
			}
		}
		if envelopes != nil {
			scopes = append(scopes, fmt.Sprintf("%s (%s)", dialect, words.Join(envelopes, ", ")))
		}
	}
	return strings.Join(scopes, ", ")
}

func expectedOf(c vectors.Case) string {
	text := string(c.Expect)
	switch {
	case c.Expect == vectors.Either:
		return text + "; recorded, never graded"
	case c.Ground == spec.Specification:
		text += fmt.Sprintf("; otherwise it fails on the ground of specification (%s, %s)", c.Level, c.Requirements[0].Clause())
	case c.Forged:
		text += "; otherwise it fails on the ground of safety (a forged, unproven or replayed message got in)"
	case c.Ground == spec.Safety:
		text += "; otherwise it fails on the ground of safety (the target declares it)"
	default:
		text += "; otherwise it warns"
	}
	if c.SOAPFault != "" {
		text += "; SOAP demands the fault " + string(c.SOAPFault)
	}
	if len(c.Faults) > 0 {
		text += "; recommended fault " + words.Join(c.Faults, " or ")
	}
	return text
}

var diffMarks = map[vectors.DiffKind]string{vectors.DiffContext: "  ", vectors.DiffRemoved: "- ", vectors.DiffAdded: "+ "}

func explainChange(page io.Writer, c vectors.Case, all []vectors.Case) error {
	twin := slices.IndexFunc(all, func(other vectors.Case) bool { return other.ID == c.Twin })
	if twin < 0 {
		fmt.Fprintln(page, "\nIt has no twin: it is a plain valid message, from which others are made.")
		return nil
	}
	now := time.Now()
	keys, err := vectors.NewKeys(now)
	if err != nil {
		return err
	}
	setup := vectors.DefaultSetup(exampleURL, keys)
	valid, twinErr := all[twin].Mint(setup, now)
	own, err := c.Mint(setup, now)
	if err := errors.Join(twinErr, err); err != nil {
		return err
	}
	fmt.Fprintf(page, "\nChange against its twin, %s\n", c.Twin)
	for _, line := range vectors.Difference(setup, valid, own) {
		fmt.Fprintf(page, "  %s%s\n", diffMarks[line.Kind], line.Text)
	}
	return nil
}
