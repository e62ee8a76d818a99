// Package webpage draws a self-contained HTML page, with the style and the content policy that all reports share.
package webpage

import (
	"crypto/sha256"
	_ "embed"
	"encoding/base64"
	"html/template"
	"io/fs"
	"strings"

	"github.com/wssconform/wssconform/internal/words"
	"github.com/wssconform/wssconform/reports/internal/wording"
)

//go:embed style.css
var sharedStyle string

// LineSize bounds the markup around one line of a message or a difference.
const LineSize = 48

// A Frame holds what a page has inline, and the Content-Security-Policy that allows nothing else.
type Frame struct {
	Policy string
	Style  template.CSS
	Script template.JS
}

// NewFrame adds a page's own style to the shared one. The script may be empty.
func NewFrame(style, script string) Frame {
	style = sharedStyle + style
	policy := "default-src 'none'; style-src " + hashSource(style)
	if script != "" {
		policy += "; script-src " + hashSource(script)
	}
	return Frame{policy + "; img-src data:; base-uri 'none'; form-action 'none'", template.CSS(style), template.JS(script)}
}

// Draw executes index.html among the templates page/*.html. They may call brief, sentence, plural and timestamp besides funcs.
func Draw[Data any](templates fs.FS, funcs template.FuncMap, data Data) ([]byte, error) {
	shared := template.FuncMap{"brief": wording.Brief, "sentence": wording.Sentence, "plural": words.Plural, "timestamp": wording.Timestamp}
	t, err := template.New("index.html").Funcs(shared).Funcs(funcs).ParseFS(templates, "page/*.html")
	if err != nil {
		return nil, err
	}
	var out strings.Builder
	if err := t.Execute(&out, data); err != nil {
		return nil, err
	}
	// The templates escape markup. One pass over the whole page does the rest, so that no field can be forgotten.
	return []byte(wording.Visible(out.String())), nil
}

// hashSource allows one inline element in a Content-Security-Policy. Browsers hash it with newlines normalised.
func hashSource(content string) string {
	sum := sha256.Sum256([]byte(strings.ReplaceAll(content, "\r\n", "\n")))
	return "'sha256-" + base64.StdEncoding.EncodeToString(sum[:]) + "'"
}

// EscapedSize bounds the length of s once html/template has escaped it.
func EscapedSize(s string) int {
	size := len(s)
	for _, escaped := range []string{"<", ">", "&", `"`, "'", "+"} {
		size += 4 * strings.Count(s, escaped)
	}
	return size
}
