// Package words puts lists and counts into sentences.
package words

import (
	"fmt"
	"strings"
)

// Strings gives the items as plain strings.
func Strings[T ~string](items []T) []string {
	texts := make([]string, len(items))
	for i, item := range items {
		texts[i] = string(item)
	}
	return texts
}

// Join is strings.Join for any type of string.
func Join[T ~string](items []T, separator string) string {
	return strings.Join(Strings(items), separator)
}

// Series reads like "a, b and c", with the conjunction before the last item.
func Series(items []string, conjunction string) string {
	last := len(items) - 1
	if last < 1 {
		return strings.Join(items, "")
	}
	return strings.Join(items[:last], ", ") + " " + conjunction + " " + items[last]
}

// Plural reads like "1 case" or "2 cases".
func Plural(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprintf("%d %s", n, noun)
}
