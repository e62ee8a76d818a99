// Package targetfile reads, checks and writes target.yaml, with the keys and XML that it names.
package targetfile

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"syscall"

	"github.com/goccy/go-yaml"
	"github.com/goccy/go-yaml/ast"
	"github.com/goccy/go-yaml/parser"

	"github.com/wssconform/wssconform/harness/internal/target"
	"github.com/wssconform/wssconform/internal/suggest"
	"github.com/wssconform/wssconform/internal/textfile"
)

// Load reads a target file and the files that it names. Its errors name the file and the line.
func Load(path string) (target.Target, error) {
	text, err := textfile.Read(path)
	if errors.Is(err, fs.ErrNotExist) {
		return target.Target{}, fmt.Errorf(`there is no target file %s; "wssconform init --url URL" writes one`, path)
	}
	if errors.Is(err, syscall.EISDIR) {
		return target.Target{}, fmt.Errorf("%s is a folder; name the target file, as in %s", path, filepath.Join(path, "target.yaml"))
	}
	if err != nil {
		return target.Target{}, fmt.Errorf("reading the target file: %w", err)
	}
	file := &targetFile{path: path, lines: strings.Split(text, "\n")}
	written, err := file.parse(text)
	if err != nil {
		return target.Target{}, err
	}
	t := written.target(file)
	if err := errors.Join(file.mistakes...); err != nil {
		return target.Target{}, err
	}
	if err := mintOnce(t); err != nil {
		return target.Target{}, fmt.Errorf("%s: no message can be made from these settings: %w", path, err)
	}
	return t, nil
}

// A targetFile gathers the mistakes in a file, each with its place.
type targetFile struct {
	path     string
	lines    []string
	root     ast.Node
	mistakes []error
}

var tabIndented = regexp.MustCompile(`^ *\t\s*[^\s#]`)

const tabHint = "this line is indented with a tab, which YAML forbids; use spaces"

func (f *targetFile) parse(text string) (settings, error) {
	for i, line := range f.lines {
		if strings.HasPrefix(line, "\t") && tabIndented.MatchString(line) {
			return settings{}, fmt.Errorf("%s:%d: %s", f.path, i+1, tabHint)
		}
	}
	tree, err := parser.ParseBytes([]byte(text), 0)
	if err != nil {
		return settings{}, f.placed(err)
	}
	if len(tree.Docs) != 1 || tree.Docs[0].Body == nil || tree.Docs[0].Body.Type() != ast.MappingType {
		return settings{}, fmt.Errorf(`%s: must hold one YAML document of settings; "wssconform init --url URL" writes one`, f.path)
	}
	f.root = tree.Docs[0].Body
	// The version comes first, because it explains any keys that are unknown here.
	if version := f.find("version"); version == nil || version.GetToken().Value != fmt.Sprint(targetFileVersion) {
		return settings{}, fmt.Errorf(`%s: this release of wssconform reads target files that say "version: %d"`, f.place("version"), targetFileVersion)
	}
	// No setting needs a tag, and the YAML library panics at one where it expects a list.
	if tags := ast.Filter(ast.TagType, f.root); len(tags) > 0 {
		return settings{}, fmt.Errorf(`%s:%d: a value that begins with "!" is a YAML tag, which no setting takes; put quotes around it if it is text`, f.path, lineOfNode(tags[0]))
	}
	f.conform(f.root, reflect.TypeFor[settings]())
	if err := errors.Join(f.mistakes...); err != nil {
		return settings{}, err
	}
	var written settings
	if err := yaml.NodeToValue(f.root, &written, yaml.Strict()); err != nil {
		return settings{}, f.placed(err)
	}
	return written, nil
}

// placed rewords an error of the YAML library, whose own text quotes lines of the file and names Go types.
func (f *targetFile) placed(err error) error {
	located, ok := errors.AsType[yaml.Error](err)
	if !ok || located.GetToken() == nil {
		return fmt.Errorf("%s: %w", f.path, err)
	}
	message, number := located.GetMessage(), located.GetToken().Position.Line
	// After such a key, YAML stumbles only at the next setting.
	if i := slices.IndexFunc(f.lines, noBreakAfterKey.MatchString); i >= 0 && i < number {
		number = i + 1
	}
	line := f.lines[max(0, min(number, len(f.lines))-1)]
	mistyped, _ := errors.AsType[*yaml.TypeError](err)
	misshapen, _ := errors.AsType[*yaml.UnexpectedNodeTypeError](err)
	switch {
	case mistyped != nil:
		message = "this setting takes " + cmp.Or(valueKinds[mistyped.DstType.Kind()], "a single value")
	case misshapen != nil && misshapen.Expected == ast.SequenceType:
		message = "this setting takes a list; put it in brackets, as in [a, b]"
	case misshapen != nil && misshapen.Expected == ast.MappingType:
		message = `this setting takes a group of "key: value" lines, indented below it`
	case tabIndented.MatchString(line):
		message = tabHint
	case strings.Contains(line, "\u00a0"):
		message = "this line has a no-break space, as text copied from a web page may; type a plain space in its place"
	case quotedBackslash.MatchString(line):
		message = backslashHint
	}
	return fmt.Errorf("%s:%d: %s", f.path, number, message)
}

var valueKinds = map[reflect.Kind]string{
	reflect.Bool: "true or false", reflect.Int: "a whole number", reflect.Float64: "a number, without a unit",
}

var (
	quotedBackslash = regexp.MustCompile(`"[^"]*\\`)
	noBreakAfterKey = regexp.MustCompile(`^ *[\w-]+:\x{a0}`)
)

// check notes err, if there is one, as a mistake in a setting such as "keys.issuer".
func (f *targetFile) check(setting string, err error) {
	if err == nil {
		return
	}
	at := setting
	if choice, ok := errors.AsType[suggest.ChoiceError](err); ok {
		if list, ok := f.find(setting).(*ast.SequenceNode); ok {
			at += fmt.Sprintf("[%d]", max(0, slices.IndexFunc(list.Values, func(item ast.Node) bool { return item.GetToken().Value == choice.Value })))
		}
	}
	f.mistakes = append(f.mistakes, fmt.Errorf("%s: %s: %w", f.place(at), setting, withSimilarFile(err)))
}

// place falls back on the line of the enclosing setting.
func (f *targetFile) place(setting string) string {
	for ; setting != ""; setting = setting[:max(0, strings.LastIndexAny(setting, ".["))] {
		if node := f.find(setting); node != nil {
			return fmt.Sprintf("%s:%d", f.path, lineOfNode(node))
		}
	}
	return f.path
}

func (f *targetFile) find(setting string) ast.Node {
	path, err := yaml.PathString("$." + setting)
	if err != nil {
		return nil
	}
	node, _ := path.FilterNode(f.root) // nil for a setting that is left out
	return node
}

// resolve takes either kind of slash, so that a file written on Windows also works in CI.
func (f *targetFile) resolve(path string) string {
	path = filepath.FromSlash(strings.ReplaceAll(path, `\`, "/"))
	if filepath.IsAbs(path) {
		return path
	}
	return filepath.Join(filepath.Dir(f.path), path)
}

func lineOfNode(node ast.Node) int { return node.GetToken().Position.Line }
