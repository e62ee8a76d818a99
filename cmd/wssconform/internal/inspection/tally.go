package inspection

import (
	"fmt"
	"io"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/wssconform/wssconform/internal/printable"
	"github.com/wssconform/wssconform/reference"
)

const (
	// maxRows of each outcome are kept, so that a log of any size takes bounded memory.
	maxRows = 1000
	// maxWhy is the most characters of a row's reason.
	maxWhy = 160
)

var outcomeWords = [...]string{Passed: "passed", Undecided: "undecided", Failed: "failed", Unreadable: "unreadable"}

// A Tally sums up the messages of logs.
type Tally struct {
	Strict bool

	counts [len(outcomeWords)]int
	// plain counts the messages with nothing to judge, such as the replies between requests.
	plain int
	rows  []string
}

// Add counts a message.
func (t *Tally) Add(file File) {
	outcome := file.Outcome(t.Strict)
	if outcome == Undecided && len(file.Tokens)+len(file.Signatures) == 0 && file.Fault == nil && file.Doubt == "" {
		t.plain++
		return
	}
	if t.counts[outcome]++; outcome != Passed && t.counts[outcome] <= maxRows {
		t.rows = append(t.rows, fmt.Sprintf("  %s\t%d\t%s\t%.*s\n",
			printable.Line(file.Label()), file.Line, outcomeWords[outcome], maxWhy, printable.Line(file.why(t.Strict))))
	}
}

// Outcome is the worst. Messages with nothing to judge count only if there are no others.
func (t *Tally) Outcome() Outcome {
	for outcome, count := range slices.Backward(t.counts[:]) {
		if count > 0 {
			return Outcome(outcome)
		}
	}
	return Undecided
}

// WriteTable lists the messages that did not pass, and counts all.
func (t *Tally) WriteTable(out io.Writer) error {
	table := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	if len(t.rows) > 0 {
		fmt.Fprint(table, "\nDid not pass\n  Message\tLine\tResult\tWhy\n", strings.Join(t.rows, ""))
	}
	total, parts := t.plain, []string{}
	for outcome, count := range slices.Backward(t.counts[:]) {
		if total += count; count > 0 || Outcome(outcome) == Failed {
			parts = append(parts, fmt.Sprint(count, " ", outcomeWords[outcome]))
		}
		if count > maxRows && Outcome(outcome) != Passed {
			fmt.Fprintf(table, "  and %d more %s; --json lists all\n", count-maxRows, outcomeWords[outcome])
		}
	}
	if t.plain > 0 {
		parts = append(parts, fmt.Sprint(t.plain, " with nothing to judge"))
	}
	fmt.Fprintf(table, "\nMessages: %d. %s.\n", total, strings.Join(parts, ", "))
	return table.Flush()
}

// why gives the first reason that a message did not pass.
func (f File) why(strict bool) string {
	var broken []string
	for _, finding := range f.Findings {
		if id := string(finding.Requirement); isFailure(finding, strict) && !slices.Contains(broken, id) {
			broken = append(broken, id)
		}
	}
	switch {
	case f.Error != "":
		return f.Error
	case f.Doubt != "":
		return f.Doubt
	case f.signaturesThatAre(reference.Invalid, false) > 0:
		return "an invalid signature: " + strings.Join(broken, ", ")
	case len(broken) > 0:
		return strings.Join(broken, ", ")
	case f.refused():
		return "refused by the rule " + string(f.Decision.Rule)
	case f.Fault != nil:
		return "a fault: " + f.Fault.Reason
	case len(f.Undecided) > 0:
		return f.Undecided[0]
	}
	return f.unjudged()
}
