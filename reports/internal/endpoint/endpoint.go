// Package endpoint renders the page and the summary of a run against an endpoint.
package endpoint

import (
	"fmt"
	"strings"

	"github.com/wssconform/wssconform/reports/internal/view"
	"github.com/wssconform/wssconform/reports/internal/wording"
)

// A Report is a run against an endpoint, with its causes and its coverage of the specifications.
type Report struct {
	*view.Report
	Findings  []findingGroup
	Documents []document
}

// New arranges a run against an endpoint.
func New(run *view.Report) *Report {
	return &Report{run, findings(run), coverage(run.Run.Requirements, run.Cases)}
}

// Account tells what happened in a case, for a reader who has only the CI server's page.
func (*Report) Account(c *view.Case) string {
	var out strings.Builder
	line := func(name, text string) {
		if text != "" {
			fmt.Fprintf(&out, "%s: %s\n", name, wording.Sentence(text))
		}
	}
	if c.Cause != nil {
		line("Cause", c.Cause.Title)
		line("Fix", c.Cause.Fix)
		for _, advice := range c.Cause.Advice {
			line(advice.Heading(), advice.Text())
		}
	}
	if ground := c.FailsOn(); ground != "" {
		line("Ground", fmt.Sprintf("%s. %s", ground, wording.Ground(ground, false)))
	}
	line("Sent", c.Title)
	line("Expected", c.Expectation())
	line("Observed", c.Observation())
	if c.Departs() {
		for _, r := range (view.Cases{c}).Deciding() {
			line("Requirement", fmt.Sprintf("%s (%s): %s", r.Clause(), r.Level, r.Text))
		}
	}
	line("Reason", c.Reason)
	line("Known", c.Known)
	line("Repeat", c.Command())
	return out.String()
}
