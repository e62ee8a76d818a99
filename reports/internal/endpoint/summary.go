package endpoint

import (
	"bytes"
	"fmt"
	"regexp"
	"strings"

	"github.com/wssconform/wssconform/harness/result"
	"github.com/wssconform/wssconform/internal/words"
	"github.com/wssconform/wssconform/reports/internal/markdown"
	"github.com/wssconform/wssconform/reports/internal/view"
	"github.com/wssconform/wssconform/reports/internal/wording"
)

// Summary renders summary.md.
func (r *Report) Summary() []byte {
	var out bytes.Buffer
	markdown.WriteOpening(&out, r.Report)
	for _, group := range r.Findings {
		fmt.Fprintf(&out, "## %s (%d)\n\n", group.Title, len(group.Entries))
		markdown.WriteList(&out, group.Entries, func(e entry) { writeEntry(&out, e) })
	}
	writeBaseline(&out, r.Run)
	writeDialectTable(&out, r)
	out.WriteString("## Run\n\n")
	markdown.WriteRecord(&out, r.Run)
	if !r.Run.MessagesOmitted {
		out.WriteString("Requests and responses are in `index.html`.\n")
	}
	return markdown.WithinLimit(out.Bytes())
}

func writeBaseline(out *bytes.Buffer, run result.Results) {
	if run.Baseline == nil {
		return
	}
	fmt.Fprintf(out, "## Baseline\n\nThe baseline excuses %s, which the verdict still counts. The exit status is %d.\n\n",
		words.Plural(view.CountKnown(run), "case"), run.ExitStatus())
	markdown.WriteList(out, run.Baseline.Stale(), func(e result.BaselineEntry) {
		fmt.Fprintf(out, "- **Stale**, line %d, %s: %s\n", e.Line, markdown.Text(e.Case), markdown.Text(e.Stale))
	})
}

func writeDialectTable(out *bytes.Buffer, r *Report) {
	if len(r.Dialects) == 0 {
		return
	}
	shares := r.Cases.Shares()
	out.WriteString("## Dialects\n\n| Dialect | Verdict |")
	for _, s := range shares {
		fmt.Fprintf(out, " %s |", markdown.Text(string(s.Outcome)))
	}
	out.WriteString("\n|---|---|" + strings.Repeat("--:|", len(shares)))
	for _, d := range r.Dialects {
		fmt.Fprintf(out, "\n| %s | %s |", markdown.Text(wording.Dialect(d.Dialect)), d.Verdict)
		for _, s := range shares {
			fmt.Fprintf(out, " %d |", d.Cases.Count(s.Outcome))
		}
	}
	out.WriteString("\n\n")
}

// fitsCodeSpan matches a command that neither ends a code span nor means anything to a CI server.
var fitsCodeSpan = regexp.MustCompile(`^(?:[\pL\pN _@./'\\~+,=()&$-]|:\\)+$`)

func writeEntry(out *bytes.Buffer, e entry) {
	c := e.Plainest()
	fmt.Fprintf(out, "- **%s** (%s): %s\n", markdown.Prose(wording.Sentence(e.Title)), e.Extent(), markdown.Grade(e.Outcome, e.Ground))
	if e.Fix != "" {
		fmt.Fprintf(out, "  - Fix: %s\n", markdown.Prose(e.Fix))
	}
	for _, advice := range e.Advice {
		fmt.Fprintf(out, "  - %s: %s\n", markdown.Text(advice.Heading()), markdown.Prose(advice.Text()))
	}
	for _, r := range e.Clause() {
		fmt.Fprintf(out, "  - Requirement: %s (%s)\n", markdown.Text(r.Clause()), markdown.Text(string(r.Level)))
	}
	fmt.Fprintf(out, "  - For example: %s (%s). Expected: %s. Observed: %s.\n",
		markdown.Text(c.Title), markdown.Text(string(c.Vector)), markdown.Text(c.Expectation()), markdown.Text(c.Observation()))
	if known := e.Cases.Excused(); len(known) > 0 {
		fmt.Fprintf(out, "  - Known (%s): %s\n", words.Plural(len(known), "case"), markdown.Text(known[0].Known))
	}
	if command := e.ToRepeat().Command(); !e.Known() && fitsCodeSpan.MatchString(command) {
		fmt.Fprintf(out, "  - Repeat: `%s`\n", command)
	}
}
