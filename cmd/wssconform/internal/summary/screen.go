package summary

import (
	"fmt"
	"regexp"
	"strings"
	"unicode/utf8"

	"github.com/wssconform/wssconform/internal/words"
)

// screenRows is the room for a summary. With the run's opening, progress and last line, that makes 30.
const screenRows = 23

// A section is a list of which the screen may show only the beginning. Each block is one or more whole lines.
type section struct {
	blocks []string
	// shown counts the blocks that are printed. It starts at the number that are, whatever the room.
	shown int
	// rest makes the line that stands for the blocks from that index on.
	rest func(from int) string
}

func (s *section) String() string {
	if s.shown < len(s.blocks) {
		return strings.Join(s.blocks[:s.shown], "") + s.rest(s.shown) + "\n"
	}
	return strings.Join(s.blocks, "")
}

// andMore is the rest of a list of total things.
func andMore(total int, noun string) func(int) string {
	return func(from int) string {
		return fmt.Sprintf("And %s, in the report and with --verbose.", words.Plural(total-from, "more "+noun))
	}
}

// A screen gives its free rows to sections.
type screen struct{ width, free int }

var colourCode = regexp.MustCompile("\x1b\\[[0-9;]*m")

// rows counts a line that wraps as often as it does.
func (s *screen) rows(text string) (n int) {
	for line := range strings.Lines(colourCode.ReplaceAllString(text, "")) {
		n += 1 + max(utf8.RuneCountInString(line)-2, 0)/s.width
	}
	return n
}

// share lets the sections take turns to show one more block, until none fits.
func (s *screen) share(sections ...*section) {
	for grown := true; grown; {
		grown = false
		for _, part := range sections {
			longer := *part
			longer.shown++
			if cost := s.rows(longer.String()) - s.rows(part.String()); part.shown < len(part.blocks) && cost <= max(s.free, 0) {
				*part, s.free, grown = longer, s.free-cost, true
			}
		}
	}
}
