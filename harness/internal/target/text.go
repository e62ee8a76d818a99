package target

import (
	"errors"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/beevik/etree"

	"github.com/wssconform/wssconform/internal/soap"
	"github.com/wssconform/wssconform/internal/xmldoc"
)

// SetText sets a setting to one line of text, unless that is empty.
func SetText(setting *string, text string) error {
	if strings.ContainsFunc(text, unicode.IsControl) {
		return errors.New("must be one line without control characters")
	}
	if text != "" {
		*setting = text
	}
	return CheckCharacters(text)
}

// CheckCharacters refuses what no message could hold.
func CheckCharacters(text string) error {
	if xmldoc.IllegalChar(text) >= 0 {
		return errors.New("has a character that XML cannot carry")
	}
	return nil
}

// InSOAP11 fills in {{soap}}, the one placeholder that names depend on, so that the template can be read.
func InSOAP11(template string) string {
	return Placeholder.ReplaceAllStringFunc(template, func(written string) string {
		if strings.Trim(written, "{} \t\n") == "soap" {
			return soap.V11.Namespace().URI
		}
		return written
	})
}

// ReadElements reads one or more elements in a row.
func ReadElements(text string) ([]*etree.Element, error) {
	parent := etree.NewElement("content")
	if err := xmldoc.AddContent(parent, text); err != nil {
		return nil, err
	}
	stray := slices.ContainsFunc(parent.Child, func(token etree.Token) bool {
		data, ok := token.(*etree.CharData)
		return ok && xmldoc.Trim(data.Data) != ""
	})
	if stray || len(parent.ChildElements()) == 0 {
		return nil, errors.New("must be XML elements, with no text around them")
	}
	return parent.ChildElements(), nil
}

// Placeholder matches a name in double braces, which minting fills in.
var Placeholder = regexp.MustCompile(`\{\{\s*([\w-]+)\s*\}\}`)
