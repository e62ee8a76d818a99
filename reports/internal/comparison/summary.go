package comparison

import (
	"bytes"
	"fmt"
	"strconv"
	"strings"

	"github.com/wssconform/wssconform/internal/words"
	"github.com/wssconform/wssconform/reports/internal/markdown"
	"github.com/wssconform/wssconform/reports/internal/view"
)

// listedRows bounds each table in a summary.
const listedRows = 100

// Summary renders summary.md.
func (c *Comparison) Summary() []byte {
	var out bytes.Buffer
	fmt.Fprintf(&out, "# %s\n\n", markdown.Text(c.Title()))
	if c.History != nil {
		fmt.Fprintf(&out, "**%s.** %s\n\n", c.History.Headline, c.History.Because)
	}
	markdown.WriteList(&out, c.Cautions, func(caution string) { fmt.Fprintf(&out, "- **Caution:** %s\n", markdown.Prose(caution)) })
	c.writeCauses(&out)
	if c.History != nil {
		c.History.writeMarkdown(&out)
		c.writeSettings(&out)
	}
	c.writeVerdicts(&out)
	if c.History == nil {
		c.writeMatrix(&out)
		c.writeSettings(&out)
	}
	out.WriteString("## Runs\n\n")
	for _, r := range c.Runs {
		fmt.Fprintf(&out, "### %s\n\n", markdown.Text(r.Label()))
		markdown.WriteRecord(&out, r.Run)
	}
	return markdown.WithinLimit(out.Bytes())
}

func (c *Comparison) writeCauses(out *bytes.Buffer) {
	if len(c.Causes) == 0 {
		return
	}
	fmt.Fprintf(out, "## Causes (%d)\n\n", len(c.Causes))
	c.writeHead(out, "Cause", (*comparedRun).Label)
	for _, row := range c.Causes[:min(len(c.Causes), listedRows)] {
		if row.Change != nil {
			row.Title = row.Change.Word + ": " + row.Title
		}
		writeTableRow(out, row.Title, row.Cells, causeCell.Words)
	}
	if more := len(c.Causes) - listedRows; more > 0 {
		fmt.Fprintf(out, "\nAnd %d more, in `index.html`.\n", more)
	}
	out.WriteString("\n")
}

func (h *history) writeMarkdown(out *bytes.Buffer) {
	for _, group := range h.Groups {
		fmt.Fprintf(out, "## %s (%s)\n\n%s\n\n", group.Title, words.Plural(group.Cases, "case"), group.Meaning)
		markdown.WriteList(out, group.Items, func(item shifts) {
			s := item[0]
			fmt.Fprintf(out, "- Was %s, now %s: %s (%s, %s)\n", markdown.Text(stateOfCase(s.Before)), markdown.Text(stateOfCase(s.After)),
				markdown.Text(s.Case().Title), markdown.Text(string(s.Case().Vector)), words.Plural(len(item), "case"))
		})
	}
}

func (c *Comparison) writeVerdicts(out *bytes.Buffer) {
	out.WriteString("## Verdicts\n\n")
	c.writeHead(out, "Run", (*comparedRun).Label)
	for _, row := range c.Verdicts {
		writeTableRow(out, row.Name, row.Cells, func(cell verdictCell) string { return cell.Verdict })
	}
	for _, row := range c.Counts {
		writeTableRow(out, strings.TrimSuffix(fmt.Sprintf("%s, %s", row.Outcome, row.Ground), ", "), row.Counts, strconv.Itoa)
	}
	out.WriteString("\n")
	for _, row := range c.Counts {
		if meaning := row.Meaning(); meaning != "" {
			fmt.Fprintf(out, "**%s**: %s\n\n", row.Ground, meaning)
		}
	}
}

func (c *Comparison) writeMatrix(out *bytes.Buffer) {
	fmt.Fprintf(out, "## Where the runs differ or all fail (%d of %s)\n\n", c.Notable(), words.Plural(c.Vectors(), "vector"))
	if c.Notable() == 0 {
		return
	}
	c.writeHead(out, "Vector", func(r *comparedRun) string { return r.Key })
	listed := 0
	for place := range view.Outcomes { // so that a failure is never cut to make room for less
		for _, theme := range c.Themes {
			for _, row := range theme.Rows {
				if row.place() == place && listed < listedRows {
					writeTableRow(out, row.Vector, row.Cells, matrixCell.inWords)
					listed++
				}
			}
		}
	}
	if more := c.Notable() - listed; more > 0 {
		fmt.Fprintf(out, "\nAnd %d more, in `index.html`.\n", more)
	}
	out.WriteString("\n")
}

func (c matrixCell) inWords() string {
	switch {
	case len(c.Cases) == 0:
		return "not run"
	case len(c.Sent) == 0:
		return "skipped"
	}
	return strings.TrimSpace(fmt.Sprintf("%s %s %s", c.Worst[0].Outcome, c.Extent(), c.Worst.FailsOn()))
}

func (c *Comparison) writeSettings(out *bytes.Buffer) {
	if len(c.Settings) == 0 {
		return
	}
	out.WriteString("## Settings that differ\n\n")
	c.writeHead(out, "Setting", func(r *comparedRun) string { return r.Key })
	for _, row := range c.Settings {
		writeTableRow(out, row.Name, row.Values, func(value string) string { return value })
	}
	out.WriteString("\n")
}

func (c *Comparison) writeHead(out *bytes.Buffer, corner string, name func(*comparedRun) string) {
	writeTableRow(out, corner, c.Runs, name)
	out.WriteString("|---|" + strings.Repeat("---|", len(c.Runs)) + "\n")
}

func writeTableRow[T any](out *bytes.Buffer, head string, cells []T, text func(T) string) {
	fmt.Fprintf(out, "| %s |", markdown.Text(head))
	for _, cell := range cells {
		fmt.Fprintf(out, " %s |", markdown.Text(text(cell)))
	}
	out.WriteString("\n")
}
