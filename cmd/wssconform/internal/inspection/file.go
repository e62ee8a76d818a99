// Package inspection inspects a captured file, and prints what it found as a page for people or a line of JSON.
package inspection

import (
	"encoding/json"
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode"
	"unicode/utf16"

	"github.com/wssconform/wssconform/internal/printable"
	"github.com/wssconform/wssconform/reference"
	"github.com/wssconform/wssconform/reference/spec"
)

// StandardInput is the path that stands for it.
const StandardInput = "-"

const schema = 1

// A File is one line of inspect --json. Its lines are those of the file.
type File struct {
	Schema int    `json:"schema"`
	File   string `json:"file"`
	Error  string `json:"error,omitempty"`
	// Message is the number of the one inspected, among Messages, which a pass through a log does not know. It starts on Line.
	Message  int      `json:"message,omitempty"`
	Messages int      `json:"messages,omitempty"`
	Line     int      `json:"line,omitempty"`
	Notes    []string `json:"notes,omitempty"`
	// Doubt says why the copy cannot show that anything is wrong with the message.
	Doubt string `json:"doubt,omitempty"`
	*reference.Inspection

	Request reference.Request `json:"-"`
}

// Label names the file, and the message if it holds several.
func (f File) Label() string {
	name := f.File
	if name == StandardInput {
		name = "standard input"
	}
	if f.Messages != 1 && f.Message > 0 {
		name += fmt.Sprintf(", message %d", f.Message)
	}
	return name
}

// signaturesThatAre counts either those of the payload or the others.
func (f File) signaturesThatAre(status reference.Status, inPayload bool) (count int) {
	for _, signature := range f.Signatures {
		if signature.Status == status && signature.Payload == inPayload {
			count++
		}
	}
	return count
}

// An Outcome sums up a file.
type Outcome int

// The outcomes, the best first.
const (
	Passed Outcome = iota
	Undecided
	Failed
	Unreadable
)

// Outcome counts a broken SHOULD as a failure if strict.
func (f File) Outcome(strict bool) Outcome {
	fails := func(finding reference.Finding) bool { return isFailure(finding, strict) }
	switch {
	case f.Error != "":
		return Unreadable
	case f.signaturesThatAre(reference.Invalid, false) > 0, slices.ContainsFunc(f.Findings, fails), f.refused():
		return Failed
	case f.Doubt != "", f.signaturesThatAre(reference.Undecided, false) > 0, f.unjudged() != "":
		return Undecided
	}
	return Passed
}

func isFailure(finding reference.Finding, strict bool) bool {
	return finding.Level == spec.Must || strict && finding.Level == spec.Should
}

// WriteJSON writes one line. It also escapes the characters that JSON allows bare but that could steer a terminal or a CI server.
func (f File) WriteJSON(out io.Writer) error {
	data, err := json.Marshal(f)
	if err != nil {
		return err
	}
	var line strings.Builder
	for _, r := range printable.DefuseJSON(string(data)) {
		if unicode.IsPrint(r) {
			line.WriteRune(r)
			continue
		}
		for _, unit := range utf16.AppendRune(nil, r) {
			fmt.Fprintf(&line, `\u%04x`, unit)
		}
	}
	_, err = fmt.Fprintln(out, line.String())
	return err
}
