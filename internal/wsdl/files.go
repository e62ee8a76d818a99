package wsdl

import (
	"errors"
	"fmt"
	"net/url"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/beevik/etree"

	"github.com/wssconform/wssconform/internal/xmldoc"
)

const (
	wsdlNamespace = "http://schemas.xmlsoap.org/wsdl/"
	maxFiles      = 100
)

func wsdlName(local string) xmldoc.Name { return xmldoc.Name{Space: wsdlNamespace, Local: local} }

// A component is a top-level WSDL element, such as a binding, by kind and qualified name.
type component struct {
	kind string
	name xmldoc.Name
}

// A description is a WSDL with the files that it imports.
type description struct {
	roots      map[string]*etree.Element // by absolute path
	paths      map[*etree.Element]string // by root
	components map[component]*etree.Element
	services   []*etree.Element
	bindings   []*etree.Element
	policies   []*etree.Element
	unused     notes
}

// notes are sentences for the user, each said once.
type notes []string

func (n *notes) add(format string, values ...any) {
	if note := fmt.Sprintf(format, values...); !slices.Contains(*n, note) {
		*n = append(*n, note)
	}
}

func open(path string) (*description, error) {
	if strings.Contains(path, "://") {
		return nil, errors.New("the WSDL must be a local file, since nobody is contacted; download it first, as with curl -o service.wsdl 'URL?wsdl'")
	}
	d := &description{roots: map[string]*etree.Element{}, paths: map[*etree.Element]string{}, components: map[component]*etree.Element{}}
	root, err := d.load(path)
	switch {
	case err != nil:
		return nil, err
	case len(d.bindings)+len(d.services) > 0:
		return d, nil
	case xmldoc.NamespaceOf(root).URI == "http://www.w3.org/ns/wsdl":
		return nil, fmt.Errorf("%s is WSDL 2.0; give the service's WSDL 1.1", path)
	case len(d.components) == 0 && len(d.policies) > 0:
		return d, nil
	case len(d.components) == 0 && root.Tag != "definitions":
		return nil, fmt.Errorf("%s is not a WSDL or a policy: its root element is %q", path, root.Tag)
	}
	return nil, d.missing(fmt.Sprintf("%s has no binding", path))
}

// missing words the lack of something that an unread import may hold.
func (d *description) missing(what string) error {
	return errors.New(strings.Join(append([]string{what}, d.unused...), "\n"))
}

func (d *description) load(path string) (*etree.Element, error) {
	absolute, err := filepath.Abs(path)
	if err != nil {
		return nil, err
	}
	if root := d.roots[absolute]; root != nil {
		return root, nil
	}
	info, err := os.Stat(path)
	switch {
	case err != nil:
		return nil, err
	case !info.Mode().IsRegular() || info.Size() > xmldoc.MaxBytes:
		return nil, fmt.Errorf("%s is not a regular file of at most %d MiB", path, xmldoc.MaxBytes>>20)
	case len(d.roots) == maxFiles:
		return nil, fmt.Errorf("more than %d files are imported", maxFiles)
	}
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	document, err := xmldoc.Options{Tolerant: true}.Read(data)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	for _, fault := range document.Tolerated {
		if fault.Problem != xmldoc.DuplicateID { // policyAt compares the policies that share one
			return nil, fmt.Errorf("%s: %w", path, fault)
		}
	}
	d.roots[absolute], d.paths[document.Root] = document.Root, path
	d.index(document.Root)
	return document.Root, nil
}

// index looks at any depth, because a metadata exchange reply wraps its definitions.
func (d *description) index(root *etree.Element) {
	var imports []*etree.Element
	for el := range xmldoc.Descendants(root) {
		switch {
		case policyOperator(el) == "Policy":
			d.policies = append(d.policies, el)
		case policyOperator(el) == "PolicyAttachment":
			d.unused.add("A wsp:PolicyAttachment: only policies that are attached inside the WSDL's own elements are read.")
		case el == root || !xmldoc.Is(el.Parent(), wsdlName("definitions")) || !xmldoc.Is(el, wsdlName(el.Tag)):
		case el.Tag == "import":
			imports = append(imports, el)
		case el.Tag == "service":
			d.services = append(d.services, el)
		default:
			d.components[component{el.Tag, xmldoc.Name{Space: targetNamespace(el), Local: nameOf(el)}}] = el
			if el.Tag == "binding" {
				d.bindings = append(d.bindings, el)
			}
		}
	}
	for _, el := range imports {
		if location := attribute(el, "location"); location != "" {
			d.follow(el, location)
		}
	}
}

// follow loads a file that el names, if that is local and relative. Otherwise it says so and returns nil.
func (d *description) follow(el *etree.Element, location string) *etree.Element {
	relative := strings.ReplaceAll(location, `\`, "/")
	if unescaped, err := url.PathUnescape(relative); err == nil {
		relative = unescaped
	}
	if strings.ContainsAny(relative, `:\`) || strings.HasPrefix(relative, "/") {
		d.unused.add("The import %q: only relative files are read. Save it beside the WSDL, and put its file name there.", location)
		return nil
	}
	root, err := d.load(filepath.Join(filepath.Dir(d.paths[d.rootOf(el)]), filepath.FromSlash(relative)))
	if err != nil {
		d.unused.add("The import %q: %v.", location, err)
	}
	return root
}

func (d *description) rootOf(el *etree.Element) *etree.Element {
	for el != nil && d.paths[el] == "" {
		el = el.Parent()
	}
	return el
}

// find resolves the qualified name in an attribute of el.
func (d *description) find(kind string, el *etree.Element, attr string) *etree.Element {
	return d.components[component{kind, xmldoc.QName(el, attribute(el, attr))}]
}

func attribute(el *etree.Element, name string) string { return xmldoc.Trim(xmldoc.Attr(el, name)) }

func nameOf(el *etree.Element) string { return attribute(el, "name") }

func targetNamespace(topLevel *etree.Element) string {
	return attribute(topLevel.Parent(), "targetNamespace")
}

func isTrue(value string) bool { return xmldoc.Trim(value) == "true" || xmldoc.Trim(value) == "1" }
