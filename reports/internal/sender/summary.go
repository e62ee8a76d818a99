package sender

import (
	"bytes"
	"fmt"

	"github.com/wssconform/wssconform/internal/words"
	"github.com/wssconform/wssconform/reports/internal/markdown"
)

// Summary renders summary.md.
func (s Report) Summary() []byte {
	var out bytes.Buffer
	markdown.WriteOpening(&out, s.Report)
	heading := func(title string, n int) {
		if n > 0 {
			fmt.Fprintf(&out, "## %s (%d)\n\n", title, n)
		}
	}
	heading("Findings", len(s.Breaches))
	markdown.WriteList(&out, s.Breaches, func(finding items) {
		c := finding.First()
		fmt.Fprintf(&out, "- **%s: %s** (%s)\n", markdown.Grade(c.Outcome, c.FailsOn()), markdown.Text(c.Title), words.Plural(finding.Broken(), "request"))
		fmt.Fprintf(&out, "  - In %s: %s\n", markdown.Text(c.Place()), markdown.Prose(c.Reason))
		if r := c.Breached(); r != nil {
			fmt.Fprintf(&out, "  - Requirement: %s (%s)\n", markdown.Text(r.Clause()), markdown.Text(string(r.Level)))
		}
		if c.Fix != "" {
			fmt.Fprintf(&out, "  - Fix: %s\n", markdown.Prose(c.Fix))
		}
	})
	heading("Features never exercised", len(s.Unused))
	markdown.WriteList(&out, s.Unused, func(c item) { fmt.Fprintf(&out, "- **%s**\n", markdown.Text(c.Title)) })
	fmt.Fprintf(&out, "## Run\n\n- Requirements: %d met, %d never checked\n", len(s.Met), len(s.Unchecked))
	markdown.WriteRecord(&out, s.Run)
	return markdown.WithinLimit(out.Bytes())
}
