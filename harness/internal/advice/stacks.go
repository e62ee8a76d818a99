package advice

import (
	_ "embed"
	"encoding/json"
	"path"
	"slices"
	"strings"
	"sync"

	"github.com/wssconform/wssconform/harness/result"
	"github.com/wssconform/wssconform/vectors"
)

// other declares a stack that there is no advice for, so that none is guessed.
const other result.Stack = "other"

// stacksJSON is made from the records in suite/peers, by go test ./suite/peers -update.
//
//go:embed stacks.json
var stacksJSON []byte

type stack struct {
	ID            result.Stack
	Name, Version string
	// Signs are texts that only this stack puts into its faults.
	Signs []string
	// Otherwise is added to what is said of a cause that is not known.
	Otherwise string
	Advice    []entry
}

// An entry is for a cause, or for the cases that show one behaviour.
type entry struct {
	Origin   result.Origin
	Cure     string
	Untested bool
	Cause    result.CauseID
	Shown    []showing
}

// A showing has patterns of case IDs, with what the stack does with those cases.
type showing struct {
	Cases, Except []string
	Observed      result.Observation
}

var stacks = sync.OnceValue(func() (all []stack) {
	if err := json.Unmarshal(stacksJSON, &all); err != nil {
		panic(err) // the file is generated, and the tests read it
	}
	return all
})

// Stacks lists what a target may declare.
func Stacks() (ids []result.Stack) {
	for _, s := range stacks() {
		ids = append(ids, s.ID)
	}
	return append(ids, other)
}

// stackOf guesses only if the faults have the signs of exactly one stack.
func stackOf(declared result.Stack, results []result.Result) (stack, bool) {
	candidates := slices.DeleteFunc(slices.Clone(stacks()), func(s stack) bool {
		return s.ID != declared && (declared != "" || !slices.ContainsFunc(results, s.showsIn))
	})
	if len(candidates) != 1 {
		return stack{}, false
	}
	return candidates[0], true
}

func (s stack) showsIn(r result.Result) bool {
	return r.Exchange != nil && r.Exchange.Fault != nil &&
		slices.ContainsFunc(s.Signs, func(sign string) bool { return strings.Contains(r.Exchange.Fault.Reason, sign) })
}

func (e entry) covers(r result.Result) bool {
	// A pattern that names no crossing covers them all.
	uncrossed := vectors.CaseID(string(r.Vector.Base()) + strings.TrimPrefix(string(r.ID), string(r.Vector)))
	matches := func(pattern string) bool {
		own, _ := path.Match(pattern, string(r.ID)) // the records refuse a bad pattern
		base, _ := path.Match(pattern, string(uncrossed))
		return own || base
	}
	return slices.ContainsFunc(e.Shown, func(s showing) bool {
		return s.Observed == r.Observed && slices.ContainsFunc(s.Cases, matches) && !slices.ContainsFunc(s.Except, matches)
	})
}
