package targetfile

import (
	"errors"
	"fmt"
	"os"
	"regexp"
	"slices"
	"strings"

	"github.com/beevik/etree"

	"github.com/wssconform/wssconform/harness/internal/redact"
	"github.com/wssconform/wssconform/harness/internal/target"
	"github.com/wssconform/wssconform/internal/soap"
	"github.com/wssconform/wssconform/internal/suggest"
	"github.com/wssconform/wssconform/internal/textfile"
	"github.com/wssconform/wssconform/internal/xmldoc"
	"github.com/wssconform/wssconform/reference/spec"
	"github.com/wssconform/wssconform/vectors"
)

var (
	xmlDeclaration   = regexp.MustCompile(`^\s*<\?xml\s[^>]*\?>`)
	declaredEncoding = regexp.MustCompile(`^<\?xml\s[^>]*encoding\s*=\s*["']([^"']+)`)
	placeholders     = []string{"{{uuid}}", "{{message-id}}", "{{now}}", "{{subject}}", "{{soap}}"}
)

func setBody(setting *string, path string) error {
	text, err := readTemplate(path)
	if err != nil {
		return err
	}
	document, err := redact.ReadDiscreetly(target.InSOAP11(text), func(xml string) (*xmldoc.Document, error) { return xmldoc.Read([]byte(xml)) })
	if err != nil {
		return fmt.Errorf("%s must hold one XML element: %w", path, err)
	}
	if part := envelopePart(document.Root); part != "" {
		return fmt.Errorf("%s holds a whole %s; keep only the element inside the Body, with the namespace declarations that it needs", path, part)
	}
	*setting = strings.TrimSpace(text)
	return nil
}

func addHeaders(setup *vectors.Setup, path string) error {
	text, err := readTemplate(path)
	if err != nil {
		return err
	}
	blocks, err := redact.ReadDiscreetly(target.InSOAP11(text), target.ReadElements)
	if err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	for _, block := range blocks {
		if err := checkBlock(block, setup.Addressing.Version); err != nil {
			return fmt.Errorf("%s: %w", path, err)
		}
	}
	setup.Headers += strings.TrimSpace(text)
	return nil
}

// checkBlock refuses a header that would make every message invalid: the endpoint would get the blame.
func checkBlock(block *etree.Element, addressing vectors.AddressingVersion) error {
	name := xmldoc.NameOf(block)
	switch {
	case envelopePart(block) != "":
		return fmt.Errorf("it holds a whole %s; keep only the blocks inside the Header", envelopePart(block))
	case name.Space == "":
		return fmt.Errorf("SOAP wants the header block %s in a namespace; give it an xmlns", name.Local)
	case name.Local == "Security" && strings.Contains(name.Space, "secext"):
		return errors.New("wssconform writes the Security header; remove it")
	case addressing != "" && strings.HasSuffix(name.Space, string(addressing)+"/addressing") &&
		slices.Contains([]string{"Action", "MessageID", "ReplyTo", "To"}, name.Local):
		return fmt.Errorf(`the setting "addressing" already writes %s; remove one of them`, name.Local)
	}
	return nil
}

func envelopePart(element *etree.Element) string {
	for _, version := range []spec.SOAP{spec.SOAP11, spec.SOAP12, spec.SOAP2001} {
		if name := xmldoc.NameOf(element); name.Space == soap.Version(version).Namespace().URI {
			return map[string]string{"Envelope": "envelope", "Header": "Header", "Body": "Body"}[name.Local]
		}
	}
	return ""
}

// readTemplate returns a file's XML without its declaration, on the same lines. Of declared encodings it
// believes only a legacy one, because editors save in another form of Unicode without correcting the declaration.
func readTemplate(path string) (string, error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return "", err
	}
	if declared := declaredEncoding.FindSubmatch(data); declared != nil && !strings.HasPrefix(strings.ToLower(string(declared[1])), "utf") {
		decoded, err := xmldoc.Decode(data, "")
		if err != nil {
			return "", fmt.Errorf("%s: %w", path, err)
		}
		data = []byte(decoded)
	}
	text, err := textfile.Decode(data)
	if err != nil {
		return "", fmt.Errorf("%s: %w", path, err)
	}
	text = xmlDeclaration.ReplaceAllStringFunc(text, func(declaration string) string {
		return strings.Repeat("\n", strings.Count(declaration, "\n"))
	})
	for _, at := range target.Placeholder.FindAllStringSubmatchIndex(text, -1) {
		if err := suggest.OneOf("{{"+text[at[2]:at[3]]+"}}", placeholders); err != nil {
			return "", fmt.Errorf("%s:%d: %w", path, 1+strings.Count(text[:at[0]], "\n"), err)
		}
	}
	return text, nil
}
