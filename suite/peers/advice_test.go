package peers

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/goccy/go-yaml"

	"github.com/wssconform/wssconform/harness"
	"github.com/wssconform/wssconform/harness/result"
	"github.com/wssconform/wssconform/vectors"
)

const (
	adviceFile = "advice.yaml"
	// builtInAdvice is what the binary embeds: the advice of all stacks, each with the cases that the records give it.
	builtInAdvice = "../../harness/internal/advice/stacks.json"
)

// A counsel is all that is said to the users of one stack.
type counsel struct {
	Name    string `yaml:"name"`
	Version string `yaml:"version"`
	// Signs are texts that this stack puts into its faults, and no other does.
	Signs []string `yaml:"signs"`
	// Otherwise is added to what is said of a cause that no record lists.
	Otherwise string   `yaml:"otherwise"`
	Advice    []advice `yaml:"advice"`
}

// An advice is named by the differences that it is for.
type advice struct {
	Name   string        `yaml:"name"`
	Origin result.Origin `yaml:"origin"`
	Cure   string        `yaml:"cure"`
	NoCure string        `yaml:"no-cure"`
	// CuredIn lists the configurations that have the cure. In them, no case of its differences may differ.
	CuredIn []string `yaml:"cured-in"`
	// Cause, if set, gives it to that cause whatever the cases.
	Cause result.CauseID `yaml:"cause"`
	// Mistake is the path of a configuration with the wrong setting, in which Vectors are accepted.
	Mistake string             `yaml:"mistake"`
	Vectors []vectors.VectorID `yaml:"vectors"`

	differences []difference
}

// readCounsel joins a stack's advice with the differences in all its records.
func readCounsel(t *testing.T, stack string) counsel {
	t.Helper()
	file := filepath.Join(stack, adviceFile)
	text, err := os.ReadFile(file)
	var c counsel
	if err := errors.Join(err, yaml.UnmarshalWithOptions(text, &c, yaml.Strict())); err != nil {
		t.Fatalf("%s: %v", file, err)
	}
	records, _ := filepath.Glob(filepath.Join(stack, "*"+recordFile)) // the pattern is sound
	var all []difference
	for _, record := range records {
		all = append(all, readRecordFile(t, record).Differences...)
	}
	if err := c.join(all); err != nil {
		t.Fatalf("%s: %v", file, err)
	}
	return c
}

func (c counsel) join(differences []difference) error {
	for _, d := range differences {
		i := slices.IndexFunc(c.Advice, func(a advice) bool { return a.Name == d.Advice })
		switch needed := !d.Unlisted && (d.Outcome == harness.Fail || d.Outcome == harness.Warn); {
		case needed && i < 0:
			return fmt.Errorf("the difference in %q names the advice %q, which is not here", d.Cases, d.Advice)
		case needed:
			c.Advice[i].differences = append(c.Advice[i].differences, d)
		case d.Advice != "":
			return fmt.Errorf("the difference in %q is unlisted or has no cause, and so takes no advice", d.Cases)
		}
	}
	for _, a := range c.Advice {
		switch {
		case !slices.Contains([]result.Origin{result.ByDefault, result.BySetting, result.ByDefect}, a.Origin):
			return fmt.Errorf("%s: the origin is %q, want default, setting or defect", a.Name, a.Origin)
		case (a.Cure == "") == (a.NoCure == ""):
			return fmt.Errorf("%s: give either cure or no-cure", a.Name)
		case a.differences == nil && (a.Mistake == "" || a.Vectors == nil):
			return fmt.Errorf("%s: no difference names it, and it has no mistake with vectors", a.Name)
		}
	}
	return nil
}

func allCounsel(t *testing.T) map[string]counsel {
	t.Helper()
	records, _ := filepath.Glob(filepath.Join("*", recordFile)) // the pattern is sound
	all := map[string]counsel{}
	for _, record := range records {
		all[filepath.Dir(record)] = readCounsel(t, filepath.Dir(record))
	}
	return all
}

// The shape of builtInAdvice.
type (
	builtStack struct {
		ID, Name, Version string
		Signs             []string
		Otherwise         string `json:",omitempty"`
		Advice            []builtAdvice
	}
	builtAdvice struct {
		Origin   result.Origin
		Cure     string
		Untested bool           `json:",omitempty"`
		Cause    result.CauseID `json:",omitempty"`
		Shown    []showing      `json:",omitempty"`
	}
	showing struct {
		Cases    []string
		Except   []string `json:",omitempty"`
		Observed harness.Observation
	}
)

func (a advice) built() builtAdvice {
	b := builtAdvice{Origin: a.Origin, Cure: cmp.Or(a.Cure, a.NoCure), Untested: a.Cure != "" && a.CuredIn == nil && a.Mistake == "", Cause: a.Cause}
	for _, d := range a.differences {
		b.Shown = append(b.Shown, showing{d.Cases, d.Except, d.Observed})
	}
	for _, id := range a.Vectors {
		b.Shown = append(b.Shown, showing{Cases: []string{string(id) + "@*"}, Observed: harness.Accepted})
	}
	return b
}

func TestTheBinaryHasTheAdviceOfTheRecords(t *testing.T) {
	var stacks []builtStack
	for id, c := range allCounsel(t) {
		s := builtStack{ID: id, Name: c.Name, Version: c.Version, Signs: c.Signs, Otherwise: c.Otherwise}
		for _, a := range c.Advice {
			s.Advice = append(s.Advice, a.built())
		}
		stacks = append(stacks, s)
	}
	slices.SortFunc(stacks, func(a, b builtStack) int { return strings.Compare(a.ID, b.ID) })
	want, err := json.MarshalIndent(stacks, "", "\t")
	if err == nil && *update {
		err = os.WriteFile(builtInAdvice, append(want, '\n'), 0o644)
	}
	if got, unread := os.ReadFile(builtInAdvice); errors.Join(err, unread) != nil || string(got) != string(want)+"\n" {
		t.Errorf("%s is out of step with the records: run this test with -update (%v)", builtInAdvice, errors.Join(err, unread))
	}
}

func TestEachGuideShowsTheAdviceOfItsStack(t *testing.T) {
	for stack, c := range allCounsel(t) {
		table := "| For example | What it is, and the cure |\n|---|---|\n"
		for _, a := range c.Advice {
			b := a.built()
			example, _, _ := strings.Cut(b.Shown[0].Cases[0], "@")
			table += fmt.Sprintf("| `%s` | %s |\n", example, cell(result.Advice{Origin: b.Origin, Cure: b.Cure, Untested: b.Untested}.Text()))
		}
		expectSectionIn(t, guideOf(stack), "suite/peers/"+stack+"/"+adviceFile, table)
	}
}

func guideOf(stack string) string { return "../../docs/guides/" + stack + ".md" }

func TestAdviceAndDifferencesCannotPart(t *testing.T) {
	sound := advice{Name: "a", Origin: result.ByDefault, Cure: "Do this."}
	listed := difference{Outcome: harness.Fail, Advice: "a"}
	for want, row := range map[string]struct {
		advice     advice
		difference difference
	}{
		"which is not here":      {sound, difference{Outcome: harness.Warn}},
		"takes no advice":        {sound, difference{Outcome: harness.Fail, Advice: "a", Unlisted: true}},
		"no difference names it": {sound, difference{Outcome: harness.Error}},
		"the origin is":          {advice{Name: "a", Cure: "Do this."}, listed},
		"either cure or no-cure": {advice{Name: "a", Origin: result.ByDefect}, listed},
	} {
		if err := (counsel{Advice: []advice{row.advice}}).join([]difference{row.difference}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
