package summary

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/wssconform/wssconform/cmd/wssconform/internal/terminal"
	"github.com/wssconform/wssconform/harness"
	"github.com/wssconform/wssconform/internal/printable"
	"github.com/wssconform/wssconform/internal/words"
	"github.com/wssconform/wssconform/reference/spec"
)

var verdictWords = map[harness.Verdict]string{
	harness.Conforms:       "conforms",
	harness.DoesNotConform: "does not conform",
	harness.Unsafe:         "unsafe",
	harness.Partial:        "partial (nothing failed, but some cases were skipped, not selected or not graded)",
	harness.CouldNotJudge:  "could not judge",
}

func outcomeLabel(paint terminal.Palette, outcome harness.Outcome) string {
	if outcome == harness.Fail {
		return paint.In(terminal.Red, "FAIL")
	}
	return paint.In(terminal.Yellow, strings.ToUpper(string(outcome)))
}

func verdictLabel(paint terminal.Palette, verdict harness.Verdict) string {
	switch verdict {
	case harness.Conforms:
		return paint.In(terminal.Green, verdictWords[verdict])
	case harness.DoesNotConform, harness.Unsafe:
		return paint.In(terminal.Red, verdictWords[verdict])
	default:
		return paint.In(terminal.Yellow, verdictWords[verdict])
	}
}

// groundTag follows the title of a failure.
func groundTag(outcome harness.Outcome, ground spec.Ground) string {
	if outcome != harness.Fail {
		return ""
	}
	return " [" + printable.Line(string(cmp.Or(ground, spec.Specification))) + "]"
}

// groundLines counts the failures on each ground, and says what it means.
func groundLines(results harness.Results, unsafe string) (text string) {
	if n := results.Failed(spec.Specification); n > 0 {
		text += fmt.Sprintf("Specification: %s. A MUST is broken.\n", words.Plural(n, "failure"))
	}
	if n := results.Failed(spec.Safety); n > 0 {
		text += fmt.Sprintf("Safety: %s. No MUST is broken, but %s.\n", words.Plural(n, "failure"), unsafe)
	}
	return text
}

// sentence keeps the advice at the end of a reason, a note or a fix.
func sentence(text string) string { return printable.Line(printable.Abridge(text)) }

func indented(margin, text string) string {
	var out strings.Builder
	for line := range strings.Lines(text) {
		out.WriteString(margin + line)
	}
	return out.String()
}
