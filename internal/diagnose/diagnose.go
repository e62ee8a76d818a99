// Package diagnose finds out why a signature is invalid, by undoing the usual mistakes until it verifies.
// It works on canonical bytes, and leaves the document as it is.
package diagnose

import (
	"fmt"
	"slices"

	"github.com/wssconform/wssconform/internal/dsig"
	"github.com/wssconform/wssconform/internal/words"
)

// A Cause is a mistake that explains an invalid signature. Its values are those of reference.Cause.
type Cause string

// The causes.
const (
	Reformatted       Cause = "reformatted"
	LineEnds          Cause = "line-ends"
	InclusiveUsed     Cause = "inclusive-canonicalisation"
	PrefixListIgnored Cause = "prefix-list-ignored"
	OtherSTRTransform Cause = "other-str-transform"
	OtherKey          Cause = "other-key"
)

// undoings are in order of precedence: the first that was needed is the cause.
var undoings = []struct {
	cause  Cause
	phrase string
}{
	{Reformatted, "the white space restored that was changed after signing"},
	{LineEnds, "other line ends"},
	{InclusiveUsed, "inclusive in place of exclusive canonicalisation"},
	{PrefixListIgnored, "the PrefixList ignored"},
	{OtherSTRTransform, `the STR-Transform's xmlns="" left out`},
	{OtherKey, "a key in the message other than the one that it names"},
}

// A Case is an invalid signature.
type Case struct {
	Signature *dsig.Signature
	// Failed are all its references that are not known to be valid.
	Failed []Part
	// Named are the keys that KeyInfo leads to, and InMessage all those that the message holds.
	Named, InMessage []dsig.Key
	// ValueUnchecked says that the value is undecided, as for want of its key.
	ValueUnchecked bool
}

// A Part is a reference with what it digests. Content is nil if that is not to be had.
type Part struct {
	Reference *dsig.Reference
	Content   *dsig.Content
	// Unchecked says that it is undecided, and so speaks neither for a cause nor against it.
	Unchecked bool
}

// A Diagnoser bounds the work spent on all the signatures of one message. The zero value is ready.
type Diagnoser struct{ spent int }

// Explain returns the cause if, with the mistakes undone, the value and every reference verify, as far as they can be checked.
// The sentence says what was undone. Without a cause it says which parts that explains, or is empty.
func (d *Diagnoser) Explain(c Case) (cause Cause, sentence string) {
	var mistakes []Cause
	var explained, unexplained, unchecked []string
	note := func(part string, found []Cause, verifies, undecided bool) {
		switch {
		case !verifies && undecided:
			unchecked = append(unchecked, part)
		case !verifies:
			unexplained = append(unexplained, part)
		case len(found) > 0:
			mistakes, explained = append(mistakes, found...), append(explained, part)
		}
	}
	found, verifies := d.searchValue(c)
	note("the value", found, verifies, c.ValueUnchecked)
	for _, part := range c.Failed {
		found, verifies = d.searchReference(part)
		note(fmt.Sprintf("the reference %q", part.Reference.URI), found, verifies, part.Unchecked)
	}
	var phrases []string
	for _, undoing := range undoings {
		if slices.Contains(mistakes, undoing.cause) {
			if phrases = append(phrases, undoing.phrase); cause == "" {
				cause = undoing.cause
			}
		}
	}
	switch {
	case cause == "":
		return "", ""
	case len(unexplained) == 0 && len(unchecked) > 0:
		return cause, fmt.Sprintf("All that could be checked verifies with %s; that leaves out %s.", list(phrases), list(unchecked))
	case len(unexplained) == 0:
		return cause, fmt.Sprintf("The whole signature verifies with %s.", list(phrases))
	}
	return "", fmt.Sprintf("Trying it with %s explains %s, but not %s.", list(phrases), list(explained), list(unexplained))
}

func list(items []string) string {
	const most = 5
	if len(items) > most {
		items = append(items[:most-1:most-1], fmt.Sprintf("%d more", len(items)-most+1))
	}
	return words.Series(items, "and")
}
