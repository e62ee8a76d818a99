package ci

import (
	"cmp"
	"fmt"
	"html"
	"strings"

	"github.com/wssconform/wssconform/harness/result"
	"github.com/wssconform/wssconform/internal/words"
	"github.com/wssconform/wssconform/reports/internal/view"
	"github.com/wssconform/wssconform/reports/internal/wording"
)

const badgeLabel = "wssconform"

// White text has a contrast above 4.5 on each colour.
var badgeColours = map[result.Outcome]string{
	result.Pass: "#1b7549", result.Fail: "#bf2c26", result.Warn: "#935f00", result.Info: "#2a66a8", view.UnsafeTone: "#a8440a",
}

// badgeMessage is green only for a whole run that conforms. A baseline excuses a build, never the verdict.
func badgeMessage(r *view.Report) (message string, tone result.Outcome) {
	parts, tone := []string{strings.ToLower(r.Overall.Verdict)}, r.Overall.Tone
	if view.CountUnreadable(r.Run) > 0 && tone != result.Fail && tone != view.UnsafeTone {
		parts, tone = []string{"could not judge"}, result.Error
	}
	if r.Run.Incomplete != "" {
		parts = append(parts, "incomplete")
	}
	if r.Run.Selection != nil {
		parts = append(parts, "filtered")
	}
	if n := r.Cases.Count(result.Warn); n > 0 && (tone == result.Pass || tone == result.Info) {
		parts = append(parts, words.Plural(n, "warning"))
	}
	if n := view.CountKnown(r.Run); n > 0 {
		parts = append(parts, fmt.Sprintf("%d known", n))
	}
	if len(view.StaleEntries(r.Run)) > 0 {
		parts = append(parts, "stale baseline")
		if tone == result.Pass {
			tone = result.Warn
		}
	}
	return strings.Join(parts, ", "), tone
}

// Badge renders badge.svg.
func Badge(r *view.Report) []byte {
	const padding, letter = 7, 6 // pixels. textLength fits the text to this estimate in any font.
	message, tone := badgeMessage(r)
	label := badgeLabel
	if r.Run.Sender != nil {
		label += " sender"
	}
	labelText, messageText := letter*len(label)+4, letter*len(message)+2
	left, right := labelText+2*padding, messageText+2*padding
	title := fmt.Sprintf("%s: %s. %s, %s", label, message, wording.Brief(r.Product()), wording.Timestamp(r.Run.Started))
	for _, c := range r.Failures() {
		title += fmt.Sprintf("\n%s, %s: %s", c.Ground, words.Plural(c.Count, "failure"), c.Meaning)
	}
	return fmt.Appendf(nil, `<svg xmlns="http://www.w3.org/2000/svg" width="%[1]d" height="20" viewBox="0 0 %[1]d 20" role="img">
<title>%[2]s</title>
<clipPath id="round"><rect width="%[1]d" height="20" rx="3"/></clipPath>
<g clip-path="url(#round)"><rect width="%[1]d" height="20" fill="%[3]s"/><rect width="%[4]d" height="20" fill="#3a4350"/></g>
<g fill="#fff" font-family="Verdana,DejaVu Sans,sans-serif" font-size="11">
<text x="%[5]d" y="14" textLength="%[6]d" lengthAdjust="spacingAndGlyphs">%[7]s</text>
<text x="%[8]d" y="14" textLength="%[9]d" lengthAdjust="spacingAndGlyphs">%[10]s</text>
</g>
</svg>
`, left+right, html.EscapeString(title), cmp.Or(badgeColours[tone], "#667080"), left,
		padding, labelText, label, left+padding, messageText, html.EscapeString(message))
}
