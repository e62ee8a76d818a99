// Package result is the record of a run, with its verdict: what results.json holds, and all that a report is made from.
package result

import (
	"bytes"
	"encoding/json"
	"time"

	"github.com/wssconform/wssconform/reference/spec"
	"github.com/wssconform/wssconform/vectors"
)

// Schema is the version of the results format.
const Schema = 1

// An Observation is what an endpoint did with a message.
type Observation string

// The observations. A case that was not sent has none.
const (
	Accepted   Observation = "accepted"
	Rejected   Observation = "rejected"
	Unanswered Observation = "error" // no answer, or one that is neither
)

// An Outcome is the grade of one case.
type Outcome string

// The outcomes.
const (
	Pass         Outcome = "pass"
	Fail         Outcome = "fail"
	Warn         Outcome = "warn"
	Inconclusive Outcome = "inconclusive"
	Info         Outcome = "info"
	Error        Outcome = "error"
	Skipped      Outcome = "skipped"
)

// Results is the whole record of a run: results.json, and all that any report is made from.
type Results struct {
	Schema int    `json:"schema"`
	Tool   string `json:"tool"` // version of wssconform
	// Corpus identifies the cases and their expectations. Runs with the same value were asked the same questions.
	Corpus   string    `json:"corpus,omitempty"`
	Target   Tested    `json:"target"`
	Started  time.Time `json:"started"`
	Finished time.Time `json:"finished"`
	// Incomplete says why the run ended before its last case. It is empty for a run that finished.
	Incomplete string `json:"incomplete,omitempty"`
	// Strict says that warnings count as failures.
	Strict bool `json:"strict,omitempty"`
	// Selection, if not nil, says that only some cases were asked for. The others have no result.
	Selection *Selection `json:"selection,omitempty"`
	// Exploration, if not nil, says that further messages were derived. Its finds are the results of the theme "explore".
	Exploration *Exploration `json:"exploration,omitempty"`
	// Baseline, if not nil, is the baseline that was in force.
	Baseline *Baseline `json:"baseline,omitempty"`
	// MessagesOmitted says that requests, responses and differences were taken out: see WithoutMessages.
	MessagesOmitted bool `json:"messagesOmitted,omitempty"`
	// Sender, if not nil, says that a sender's requests were graded, and no endpoint: see harness.SenderLog.
	Sender *Sender `json:"sender,omitempty"`
	// Causes are the things to mend, worst first. Each failing or warning case belongs to exactly one.
	Causes []Cause `json:"causes"`
	// Notes are sentences on the run as a whole.
	Notes []string `json:"notes,omitempty"`
	// Requirements is the catalogue as it stood, so that saved results can be rendered by any later release.
	Requirements []spec.Requirement `json:"requirements"`
	Results      []Result           `json:"results"`
	// Shared has, by name, the texts that the spans of messages refer to. It is nil unless the target's Body is large.
	Shared map[string]string `json:"shared,omitempty"`
}

// Tested describes the endpoint. It holds no secret.
type Tested struct {
	Name    string `json:"name"`
	Version string `json:"version,omitempty"`
	URL     string `json:"url"`
	// BuiltIn says that the command tested its own reference, for which it needs no target file.
	BuiltIn bool `json:"builtIn,omitempty"`
	// File is the target file as the user named it. It is empty for a target that came from no file.
	File     string         `json:"file,omitempty"`
	Dialects []spec.Dialect `json:"dialects"`
	SOAP     []spec.SOAP    `json:"soap"`
	Methods  []spec.Method  `json:"methods"`
	// Settings are all that the target declares and that bears on an outcome. Digest is their SHA-256.
	Settings []Setting `json:"settings,omitempty"`
	Digest   string    `json:"digest,omitempty"`
}

// A Setting is one setting of the target file, in words. Keys and files are given by their fingerprints.
type Setting struct {
	Name  string `json:"name"`
	Value string `json:"value"`
}

// A Result is the record of one case.
type Result struct {
	ID           vectors.CaseID      `json:"id"`
	Vector       vectors.VectorID    `json:"vector"`
	Theme        vectors.Theme       `json:"theme"`
	Dialect      spec.Dialect        `json:"dialect"`
	SOAP         spec.SOAP           `json:"soap"`
	Expect       vectors.Expectation `json:"expect"`
	Observed     Observation         `json:"observed,omitempty"`
	Outcome      Outcome             `json:"outcome"`
	Ground       spec.Ground         `json:"ground,omitempty"` // of a fail
	Twin         vectors.CaseID      `json:"twin"`
	Requirements []spec.ID           `json:"requirements"` // the deciding one first
	Level        spec.Level          `json:"level"`
	Forged       bool                `json:"forged,omitempty"`
	Faults       []spec.FaultCode    `json:"faults,omitempty"` // recommended codes

	Title      string   `json:"title"`
	Why        string   `json:"why,omitempty"`
	Fix        string   `json:"fix,omitempty"`
	Advisories []string `json:"advisories,omitempty"`
	// CXF repeats the cure of the case's cause, if the stack is Apache CXF. Cause.Advice has it for every stack.
	CXF string `json:"cxf,omitempty"`
	// Difference shows what sets the request apart from its twin's. It is recorded for every outcome but pass.
	Difference []vectors.DiffLine `json:"difference,omitempty"`
	// Reason explains the outcome in a sentence: for a skipped case, it names the setting that turns it on.
	Reason string `json:"reason,omitempty"`
	// Inapplicable marks a skipped case that makes no sense under the target's binding, so that nothing is missed without it.
	Inapplicable bool `json:"inapplicable,omitempty"`
	// Known is the reason that the baseline gives for this outcome. It is empty if no entry covers it.
	Known string `json:"known,omitempty"`
	// Attempts is how many messages of the case were sent. Exchange is the one that decided.
	Attempts int       `json:"attempts,omitempty"`
	Exchange *Exchange `json:"exchange,omitempty"`
	// Before lists the steps of a sequence that were sent ahead of Exchange, or up to the one that ended it.
	Before []Step `json:"before,omitempty"`
	// Tally is set for each result of a sender that was not skipped.
	Tally *Tally `json:"tally,omitempty"`
}

// ExploredTheme is the theme of what an exploration finds.
const ExploredTheme = vectors.Explored

// An Exploration records what repeats it: how many messages were asked for, and the seed.
type Exploration struct {
	Messages int    `json:"messages"`
	Seed     uint64 `json:"seed"`
	// Sent is less than Messages if the run ended early. It leaves out the controls, and what was sent to shrink and prove finds.
	Sent int `json:"sent"`
}

// A Selection records which cases were asked for.
type Selection struct {
	// Filter is an expression of labels.
	Filter string `json:"filter,omitempty"`
	// Patterns are case IDs, vector IDs or globs.
	Patterns []string `json:"patterns,omitempty"`
	// Subset says in words which cases a program gave to harness.NewRun, if it gave only some of those that the target declares.
	Subset string `json:"subset,omitempty"`
	// Quick says that a limit on requests chose among the cases. Subset then says so in words.
	Quick bool `json:"quick,omitempty"`
	// Added are the cases that were brought along to grade the selected ones.
	Added []vectors.CaseID `json:"added,omitempty"`
}

// MarshalJSON writes the results with their verdict.
func (r Results) MarshalJSON() ([]byte, error) {
	type fields Results // without this method
	if r.Causes == nil {
		r.Causes = []Cause{}
	}
	var out bytes.Buffer
	encoder := json.NewEncoder(&out)
	encoder.SetEscapeHTML(false) // the caller's encoder decides
	err := encoder.Encode(struct {
		Verdict Verdict `json:"verdict"`
		fields
	}{r.Verdict(), fields(r)})
	return out.Bytes(), err
}
