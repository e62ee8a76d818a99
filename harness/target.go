package harness

import (
	"context"

	"github.com/wssconform/wssconform/harness/internal/probe"
	"github.com/wssconform/wssconform/harness/internal/target"
	"github.com/wssconform/wssconform/harness/internal/targetfile"
	"github.com/wssconform/wssconform/harness/result"
	"github.com/wssconform/wssconform/reference/spec"
	"github.com/wssconform/wssconform/vectors"
)

// A Target is an endpoint under test, with what it declares. Start from LoadTarget, NewTarget or StartReference.
type Target struct {
	Name string
	// ProductVersion is the version of what is tested, for the report.
	ProductVersion string
	// Setup goes into every message. Its URL, MutualURL and the STS of OwnIssuer are the only addresses to which anything is sent.
	Setup  vectors.Setup
	Action string

	Dialects []spec.Dialect
	SOAP     []spec.SOAP
	Methods  []spec.Method
	Features []vectors.Feature

	Connection
	// AuthorityListen is the host and port on which a run hosts the authority that the endpoint knows as Setup.AuthorityURL.
	AuthorityListen string
	// Stack chooses the advice that comes with each cause. Left empty, it is guessed from the faults.
	Stack result.Stack
}

// NewTarget describes a usual endpoint at address, with fresh keys.
func NewTarget(address string) (Target, error) {
	t, err := target.New(address)
	return Target(t), err
}

// LoadTarget reads a target file and the files that it names. Its errors name the file and the line.
func LoadTarget(path string) (Target, error) {
	t, err := targetfile.Load(path)
	return Target(t), err
}

// Declares reports whether the target has all that the case needs. If not, a run skips it.
func (t Target) Declares(c vectors.Case) bool { return target.Target(t).Undeclared(c) == "" }

// Cases lists every case as it is for the target, also those that it does not declare.
func (t Target) Cases() []vectors.Case { return target.Target(t).Cases() }

// Hide returns text without the target's passwords and tokens. Use it on a URL or a setting before showing it.
func (t Target) Hide(text string) string { return target.Target(t).Scrubber().Hide(text) }

// Create writes dir/target.yaml with the files that it names, and dir/trust with what the endpoint has to trust.
// The comments open the target file. It replaces no file, and leaves none behind if it fails.
func (t Target) Create(dir string, comments ...string) error {
	return targetfile.Create(target.Target(t), dir, comments...)
}

// A Diagnosis is the outcome of Target.Check.
type Diagnosis struct {
	// Works says that the endpoint accepts a valid message in every dialect, SOAP version and method that the target declares.
	Works bool
	// Text says what was seen and what to change, in lines that are safe to print in a terminal.
	Text string
}

// Check sends the plainest valid message of each declared form. If none is accepted, it tries up to 300 other valid shapes.
// Its error says that ctx ended, or that the target's settings make no message.
func (t Target) Check(ctx context.Context) (Diagnosis, error) {
	works, text, err := probe.Check(ctx, target.Target(t))
	return Diagnosis{Works: works, Text: text}, err
}
