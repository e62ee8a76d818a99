package view

import (
	"cmp"
	"fmt"
	"regexp"
	"strings"

	"github.com/wssconform/wssconform/harness/result"
	"github.com/wssconform/wssconform/internal/words"
	"github.com/wssconform/wssconform/reference/spec"
	"github.com/wssconform/wssconform/reports/internal/wording"
)

// A Case is one case, with the requirements that it cites looked up.
type Case struct {
	*result.Result
	Cites []spec.Requirement // the deciding one first
	// Linked says that the twin is in this run, so that a link to it leads somewhere.
	Linked bool
	// Cause is nil unless the case fails or warns.
	Cause *Cause

	target *result.Tested
	// exploration is nil unless it found the case.
	exploration *result.Exploration
}

// What a case may expect, as results.json spells it.
const (
	accept = "accept"
	reject = "reject"
	either = "either"
)

// MustAccept reports whether the message is a valid one.
func (c *Case) MustAccept() bool { return c.Expect == accept }

// Expectation says what a receiver has to do with the message.
func (c *Case) Expectation() string {
	switch {
	case c.MustAccept():
		return "Accept"
	case c.Expect == either:
		return "Accept or refuse"
	case len(c.Faults) == 0:
		return "Refuse"
	}
	return "Refuse, preferably with " + words.Join(c.Faults, " or ")
}

// Observation says what the endpoint did with the message.
func (c *Case) Observation() string {
	exchange := cmp.Or(c.Exchange, &result.Exchange{})
	switch {
	case c.Observed == result.Accepted && exchange.Subject != "":
		return "Accepted as " + wording.Brief(exchange.Subject)
	case c.Observed == result.Accepted:
		return "Accepted"
	case c.Observed == result.Rejected && exchange.Fault != nil && exchange.Fault.Code != "":
		return "Refused with " + wording.Brief(exchange.Fault.Code)
	case c.Observed == result.Rejected:
		return "Refused"
	case c.Observed == result.Unanswered:
		return "No usable answer"
	}
	return "Not sent"
}

// Variant tells the case from the others of its vector.
func (c *Case) Variant() string { return wording.Dialect(c.Dialect) + ", " + wording.SOAP(c.SOAP) }

// Departs reports whether the endpoint went against the deciding requirement, so that the clause and the fix are
// worth showing. A right refusal with the wrong fault code does not.
func (c *Case) Departs() bool {
	rightlyRefused := c.Expect == reject && c.Observed == result.Rejected
	return c.Outcome == result.Fail || c.Outcome == result.Warn && !rightlyRefused
}

// FailsOn is the ground of a failure, and empty for any other outcome.
func (c *Case) FailsOn() spec.Ground {
	if c.Outcome != result.Fail {
		return ""
	}
	return cmp.Or(c.Ground, spec.Specification)
}

// Ungraded reports whether the case should have got a grade, and did not.
func (c *Case) Ungraded() bool {
	return c.Outcome == result.Error || c.Outcome == result.Inconclusive || c.AcceptedUngraded()
}

// LacksFile says that Command has FILE where the reader must put a target file, since the results name none.
func (c *Case) LacksFile() bool { return c.target.File == "" && !c.target.BuiltIn }

// Command repeats the case.
func (c *Case) Command() string {
	command := "wssconform run"
	if !c.target.BuiltIn {
		command += " --target " + shellWord(cmp.Or(c.target.File, "FILE"))
	}
	if c.exploration != nil {
		command += fmt.Sprintf(" --explore %d --seed %d", c.exploration.Messages, c.exploration.Seed)
	}
	return command + " --case " + shellWord(string(c.ID))
}

var plainWord = regexp.MustCompile(`^[\w@./-]+$`)

// shellWord quotes what a shell could read as more than a word. Saved results may come from anyone.
func shellWord(s string) string {
	if plainWord.MatchString(s) {
		return s
	}
	return "'" + strings.ReplaceAll(s, "'", `'\''`) + "'"
}
