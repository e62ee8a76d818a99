package result

import "strings"

// A Stack names a SOAP stack that there is advice for, such as "cxf". docs/reference/settings.md lists them.
type Stack string

// An Origin says where in a stack a cause comes from.
type Origin string

// The origins.
const (
	ByDefault Origin = "default" // the stack leaves the check to the application, or has it off
	BySetting Origin = "setting" // it is right as it comes, and a setting breaks it
	ByDefect  Origin = "defect"  // the library is at fault
	Unknown   Origin = "unknown" // no record that we publish has it
)

// Advice is what the runs against one stack tell of a cause.
type Advice struct {
	// Stack is the name of the product. Guessed says that its faults suggest it, and that the target does not name it.
	Stack   string `json:"stack"`
	Guessed bool   `json:"guessed,omitempty"`
	Origin  Origin `json:"origin"`
	// Cure says what to change, or that nothing can be. Untested says that no run of ours shows the change at work.
	Cure     string `json:"cure"`
	Untested bool   `json:"untested,omitempty"`
}

// Heading names the stack, and calls a guess a guess.
func (a Advice) Heading() string {
	if a.Guessed {
		return "If this is " + a.Stack + " (a guess)"
	}
	return "In " + a.Stack
}

var originWords = map[Origin]string{ByDefault: "Its default.", BySetting: "A setting.", ByDefect: "A defect of the library."}

// Text gives the origin and the cure, in sentences.
func (a Advice) Text() string {
	text := strings.TrimSpace(originWords[a.Origin] + " " + a.Cure)
	if a.Untested {
		text += " We have not tested that."
	}
	return text
}
