package peers

import (
	"errors"
	"fmt"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/goccy/go-yaml"

	"github.com/wssconform/wssconform/harness"
	"github.com/wssconform/wssconform/reference/spec"
	"github.com/wssconform/wssconform/vectors"
)

const (
	recordFile   = "differences.yaml"
	recordSchema = 1
	// bindingsRecordFile adds what shows only under the policies of bindings.wsdl.
	bindingsRecordFile = "binding-differences.yaml"
)

// A record lists every known difference between one stack and the corpus.
type record struct {
	Schema      int          `yaml:"schema"`
	Differences []difference `yaml:"differences"`
}

// A difference is one behaviour of a stack, with the cases that show it.
type difference struct {
	Cases  []string `yaml:"cases"`  // case IDs, as patterns of path.Match
	Except []string `yaml:"except"` // likewise, those among them that do not show it
	In     []string `yaml:"in"`     // the configurations that show it; none means all
	// Observed tells a warning about an acceptance from one about a fault code.
	Observed harness.Observation `yaml:"observed"`
	Outcome  harness.Outcome     `yaml:"outcome"`
	Ground   spec.Ground         `yaml:"ground"` // of a fail
	Clause   string              `yaml:"clause"`
	Reason   string              `yaml:"reason"`
	// Advice names an entry of the stack's advice.yaml. Each listed fail and warn has one.
	Advice string `yaml:"advice"`
	// Sometimes lets the cases pass too, where the stack's answer depends on random bytes in the message.
	Sometimes bool `yaml:"sometimes"`
	// Unlisted keeps the cases out of the manual, where their names would tell how to get a forgery in.
	Unlisted bool `yaml:"unlisted"`
}

func differs(outcome harness.Outcome) bool {
	return slices.Contains([]harness.Outcome{harness.Fail, harness.Warn, harness.Inconclusive, harness.Error}, outcome)
}

func readRecord(t *testing.T, stack string) record {
	t.Helper()
	return readRecordFile(t, filepath.Join(stack, recordFile))
}

func readRecordFile(t *testing.T, file string) record {
	t.Helper()
	text, err := os.ReadFile(file)
	if err != nil {
		t.Fatal(err)
	}
	rec, err := parseRecord(text)
	if err != nil {
		t.Fatalf("%s: %v", file, err)
	}
	return rec
}

func parseRecord(text []byte) (record, error) {
	var rec record
	if err := yaml.UnmarshalWithOptions(text, &rec, yaml.Strict()); err != nil {
		return record{}, err
	}
	if rec.Schema != recordSchema {
		return record{}, fmt.Errorf("schema is %d, want %d", rec.Schema, recordSchema)
	}
	for i, d := range rec.Differences {
		if err := d.validate(); err != nil {
			return record{}, fmt.Errorf("difference %d: %w", i+1, err)
		}
	}
	return rec, nil
}

func (d difference) validate() error {
	if len(d.Cases) == 0 || d.Observed == "" || d.Clause == "" || d.Reason == "" {
		return errors.New("cases, observed, clause and reason are all required")
	}
	if !differs(d.Outcome) {
		return fmt.Errorf("outcome is %q, want fail, warn, inconclusive or error", d.Outcome)
	}
	if failed := d.Outcome == harness.Fail; failed && d.Ground != spec.Specification && d.Ground != spec.Safety || !failed && d.Ground != "" {
		return fmt.Errorf("ground is %q, want specification or safety for a fail, and none otherwise", d.Ground)
	}
	for _, pattern := range slices.Concat(d.Cases, d.Except) {
		if _, err := path.Match(pattern, ""); err != nil {
			return fmt.Errorf("%q: %w", pattern, err)
		}
	}
	return nil
}

// runs holds the results of each configuration of a stack, by its name.
type runs map[string]harness.Results

var crossing = regexp.MustCompile(`\+[^@]*`)

// matches lets a pattern that names no crossing cover them all, since a stack seldom differs by method.
func matches(pattern string, id vectors.CaseID) bool {
	name := string(id)
	if !strings.Contains(pattern, "+") {
		name = crossing.ReplaceAllString(name, "")
	}
	matched, _ := path.Match(pattern, name)
	return matched
}

func matchesAny(patterns []string, id vectors.CaseID) bool {
	return slices.ContainsFunc(patterns, func(pattern string) bool { return matches(pattern, id) })
}

// mismatches says where the results of one configuration and the record disagree. Every case under a pattern must
// differ as recorded, so a wide pattern cannot hide a case that has begun to pass.
func (rec record) mismatches(configuration string, results []harness.Result) []string {
	var found []string
	for _, r := range results {
		for _, d := range rec.Differences {
			if d.covers(configuration, r) && !d.allows(r) {
				found = append(found, fmt.Sprintf("recorded as %s, but now %s", d.grade(), describe(r)))
			}
		}
		if rec.lacks(configuration, r) {
			found = append(found, "not recorded: "+describe(r))
		}
	}
	return found
}

func (rec record) lacks(configuration string, r harness.Result) bool {
	return differs(r.Outcome) && !slices.ContainsFunc(rec.Differences, func(d difference) bool { return d.covers(configuration, r) })
}

// idle says what is recorded, though no case of it ran in any configuration.
func (rec record) idle(all runs) []string {
	var found []string
	for _, d := range rec.Differences {
		found = append(found, d.idlePatterns(all)...)
	}
	return found
}

func (d difference) grade() string { return gradeOf(d.Outcome, d.Ground, d.Observed) }

func gradeOf(outcome harness.Outcome, ground spec.Ground, observed harness.Observation) string {
	if ground == "" {
		return fmt.Sprintf("%s (%s)", outcome, observed)
	}
	return fmt.Sprintf("%s (%s, %s)", outcome, observed, ground)
}

func (d difference) allows(r harness.Result) bool {
	return r.Observed == d.Observed && (r.Outcome == d.Outcome && r.Ground == d.Ground || d.Sometimes && r.Outcome == harness.Pass)
}

func (d difference) covers(configuration string, r harness.Result) bool {
	return r.Outcome != harness.Skipped && (len(d.In) == 0 || slices.Contains(d.In, configuration)) && d.names(r.ID)
}

func (d difference) names(id vectors.CaseID) bool {
	return matchesAny(d.Cases, id) && !matchesAny(d.Except, id)
}

// idlePatterns finds the patterns and the configurations of d under which no case ran.
func (d difference) idlePatterns(all runs) []string {
	var idle []string
	ran, ranIn := map[string]bool{}, map[string]bool{}
	for name, run := range all {
		for _, r := range run.Results {
			for _, pattern := range d.Cases {
				if matches(pattern, r.ID) && d.covers(name, r) {
					ran[pattern], ranIn[name] = true, true
				}
			}
		}
	}
	for _, pattern := range d.Cases {
		if !ran[pattern] {
			idle = append(idle, "recorded, but no such case ran: "+pattern)
		}
	}
	for _, name := range d.In {
		if !ranIn[name] {
			idle = append(idle, fmt.Sprintf("recorded, but none of %q ran in %s", d.Cases, name))
		}
	}
	return idle
}

func describe(r harness.Result) string {
	return fmt.Sprintf("%s is %s: %q", r.ID, gradeOf(r.Outcome, r.Ground, r.Observed), r.Reason)
}
