// Package markdown writes the parts that all summaries share, and keeps foreign text from becoming markup.
package markdown

import (
	"bytes"
	"fmt"
	"strings"

	"github.com/wssconform/wssconform/harness/result"
	"github.com/wssconform/wssconform/internal/words"
	"github.com/wssconform/wssconform/reference/spec"
	"github.com/wssconform/wssconform/reports/internal/view"
	"github.com/wssconform/wssconform/reports/internal/wording"
)

const (
	// listedItems bounds each list, as a summary is read at a glance.
	listedItems = 20
	// summaryLimit leaves room for other text below the 1 MiB at which GitHub drops a step's summary.
	summaryLimit = 900 << 10
)

// WriteOpening writes the verdict, its reason, the grounds of its failures and what limits it.
func WriteOpening(out *bytes.Buffer, r *view.Report) {
	fmt.Fprintf(out, "# %s: %s\n\n%s\n\n", r.Overall.Verdict, Text(r.Product()), Prose(r.Overall.Because))
	WriteList(out, r.Failures(), func(c view.GroundCount) {
		fmt.Fprintf(out, "- **%s**, %s: %s\n", c.Ground, words.Plural(c.Count, "failure"), c.Meaning)
	})
	for _, limit := range view.Limits(r.Run) {
		fmt.Fprintf(out, "> **%s**\n\n", Prose(limit))
	}
}

// WriteList writes the first items, and counts the rest.
func WriteList[T any](out *bytes.Buffer, items []T, write func(T)) {
	for _, item := range items[:min(len(items), listedItems)] {
		write(item)
	}
	if more := len(items) - listedItems; more > 0 {
		fmt.Fprintf(out, "- And %d more, in `index.html`.\n", more)
	}
	if len(items) > 0 {
		out.WriteString("\n")
	}
}

// WriteRecord lists what identifies a run, and its notes.
func WriteRecord(out *bytes.Buffer, run result.Results) {
	for _, fact := range view.Record(run) {
		fmt.Fprintf(out, "- %s: %s\n", fact.Name, Text(fact.Value))
	}
	WriteList(out, run.Notes, func(note string) { fmt.Fprintf(out, "- Note: %s\n", Prose(note)) })
	if len(run.Notes) == 0 {
		out.WriteString("\n")
	}
}

// WithinLimit cuts a summary that CI would drop, at the end of a line.
func WithinLimit(summary []byte) []byte {
	if len(summary) <= summaryLimit {
		return summary
	}
	end := bytes.LastIndexByte(summary[:summaryLimit], '\n') + 1
	return append(summary[:end], "\nThe summary is cut short here. The rest is in `index.html`.\n"...)
}

// escaper also defuses what GitHub would turn into a link, a mention, an emoji or mathematics.
// Mentions and mail addresses are found after escapes are undone, so a word joiner breaks those.
var escaper = func() *strings.Replacer {
	pairs := []string{"<", "&lt;", ">", "&gt;", "&", "&amp;", "@", "@&#8288;", "www.", `www\.`}
	for _, r := range "\\`*_[]#|~$:!" {
		pairs = append(pairs, string(r), `\`+string(r))
	}
	return strings.NewReplacer(pairs...)
}()

// Text makes s plain text on one line. It must not begin a line, where digits and dashes start lists.
func Text(s string) string { return Prose(wording.Brief(s)) }

// Prose is Text for whole sentences, which may be longer.
func Prose(s string) string {
	s, clipped := wording.Clip(s, 2000)
	if clipped {
		s += "…"
	}
	return escaper.Replace(strings.Join(strings.Fields(wording.Visible(s)), " "))
}

// Grade reads like "warn" or "fail, safety".
func Grade(outcome result.Outcome, ground spec.Ground) string {
	if ground == "" {
		return Text(string(outcome))
	}
	return Text(fmt.Sprintf("%s, %s", outcome, ground))
}
