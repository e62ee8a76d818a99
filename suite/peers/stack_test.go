//go:build interop

package peers

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/wssconform/wssconform/harness"
	"github.com/wssconform/wssconform/vectors"
)

// hardenedRecordFile has what is left in the hardened configurations. For them it stands in place of recordFile.
const hardenedRecordFile = "hardened-differences.yaml"

// A stack is a receiver with a record of its differences.
type stack struct {
	name string // of its folder, its pages in docs and its reports
	counsel
	configurations []configuration
	// securityFaults are texts of Server faults that the stack's log shows to come from its security layer.
	securityFaults []string
}

// newStack checks that the advice is for the version that is built.
func newStack(t *testing.T, name, version string, configurations ...configuration) stack {
	t.Helper()
	s := stack{name: name, counsel: readCounsel(t, name), configurations: configurations}
	if s.Version != version {
		t.Fatalf("%s/%s is for version %s, and this is %s", name, adviceFile, s.Version, version)
	}
	return s
}

// A configuration is one set-up of a stack, with what its target declares.
type configuration struct {
	name string
	launch
	// settings are YAML, whose top-level keys replace those that init wrote. $HTTP and $HTTPS stand for the stack's origins.
	// Without any, they are those that the stack's guide gives under the configuration's name.
	settings string
	// only, if set, selects the cases.
	only string
	// hardened says that nothing may fail. onlyUnderCA leaves it to testPKI.
	hardened, onlyUnderCA bool
	// accepts are valid cases that have to reach the application, whatever the record says.
	accepts []vectors.CaseID
	// explores is how many messages to derive, in a subtest of its own.
	explores int
	// finds are what that exploration finds, each decided from the text.
	finds []vectors.VectorID
}

// A launch has the flags for init and for the JVM. Neighbouring configurations with the same one share a process.
type launch struct{ initFlags, jvmFlags string }

// test runs the corpus against each configuration, in a subtest of its name.
func (s stack) test(t *testing.T) {
	s.expectCuresRun(t)
	configurations := slices.DeleteFunc(slices.Clone(s.configurations), func(c configuration) bool { return c.onlyUnderCA })
	records, recorded := map[bool]record{false: readRecord(t, s.name)}, map[bool]runs{false: {}, true: {}}
	if slices.ContainsFunc(configurations, func(c configuration) bool { return c.hardened }) {
		records[true] = readRecordFile(t, filepath.Join(s.name, hardenedRecordFile))
	}
	tr, whole := emptyTrial(t, s.name), runs{}
	var p peer
	for i, c := range configurations {
		if i == 0 || c.launch != configurations[i-1].launch {
			tr = tr.withKeys(t, strings.Fields(c.initFlags)...)
			p = s.start(t, tr, c)
		}
		if c.explores > 0 {
			t.Run("explore-"+c.name, func(t *testing.T) { tr.expectFinds(t, c, s.settings(t, c, p)) })
		}
		t.Run(c.name, func(t *testing.T) {
			run := s.runOn(t, tr, p, c, records[c.hardened])
			if recorded[c.hardened][c.name] = run; c.only == "" {
				whole[c.name] = run
			}
			for _, id := range c.accepts {
				expectAccepted(t, run.Results, id)
			}
			s.expectSigns(t, c, run)
			if c.hardened && run.ExitStatus() != 0 {
				t.Errorf("the verdict is %s", run.Verdict())
			}
		})
	}
	if len(recorded[false])+len(recorded[true]) < len(configurations) {
		return // the rest needs them all
	}
	for hardened, rec := range records {
		for _, idle := range rec.idle(recorded[hardened]) {
			t.Error(idle)
		}
	}
	expectSection(t, s.name, "the runs against "+s.Name, whole.counts()+"\n"+whole.verdicts())
}

// start builds the stack, by Maven or else by make, and starts it with the keys of the trial.
func (s stack) start(t *testing.T, tr trial, c configuration) peer {
	t.Helper()
	log := c.name + ".log"
	if _, err := os.Stat(filepath.Join(s.name, "Makefile")); err == nil {
		execute(t, "make", "-C", s.name)
		return startPeer(t, filepath.Join(tr.out, log), filepath.Join(s.name, "target", "peer"), tr.folder)
	}
	return tr.startJar(t, mavenPackage(t, s.name), log, strings.Fields(c.jvmFlags)...)
}

// runOn sends the configuration's cases, and holds the results against the record and the advice.
func (s stack) runOn(t *testing.T, tr trial, p peer, c configuration, rec record) harness.Results {
	t.Helper()
	var flags []string
	if c.only != "" {
		flags = []string{"--case", c.only}
	}
	run := tr.run(t, tr.writeTarget(t, c.name, s.settings(t, c, p)...), filepath.Join(tr.out, c.name), flags...)
	rec.expect(t, c.name, run)
	s.expectAdvised(t, rec, c.name, run)
	s.expectCured(t, c.name, run)
	return run
}

// settings lists the layers of the configuration's target.
func (s stack) settings(t *testing.T, c configuration, p peer) []string {
	t.Helper()
	own := c.settings
	if own == "" {
		_, rest, found := strings.Cut(contents(t, guideOf(s.name)), "```yaml\n# "+c.name+"\n")
		if own, _, _ = strings.Cut(rest, "```"); !found {
			t.Fatalf("%s has no block of YAML that begins with # %s", guideOf(s.name), c.name)
		}
	}
	origins := strings.NewReplacer("$HTTPS", p.https, "$HTTP", p.http, "https://127.0.0.1:8443", p.https, "http://127.0.0.1:8080", p.http)
	return []string{s.naming(c.name), s.response(), origins.Replace(own)}
}

// expectFinds explores with a fixed seed.
func (tr trial) expectFinds(t *testing.T, c configuration, settings []string) {
	t.Helper()
	name := "explore-" + c.name
	run := tr.run(t, tr.writeTarget(t, name, settings...), filepath.Join(tr.out, name), "--explore", strconv.Itoa(c.explores), "--seed", "1", "--case", "explore/*")
	if run.Exploration.Sent != c.explores {
		t.Errorf("explored %d of %d messages: %q", run.Exploration.Sent, c.explores, run.Notes)
	}
	for _, r := range run.Results {
		if r.Theme == vectors.Explored && !slices.Contains(c.finds, r.Vector) {
			t.Errorf("found %s: %s", r.ID, r.Title)
		}
	}
	for _, id := range c.finds {
		if !slices.ContainsFunc(run.Results, func(r harness.Result) bool { return r.Vector == id }) {
			t.Errorf("%s was not found", id)
		}
	}
}

// naming returns the settings that name a set-up of the stack in reports.
func (s stack) naming(setup string) string {
	return fmt.Sprintf("name: %s %s\nproduct-version: %q\nstack: %s", s.Name, setup, s.Version, s.name)
}

// response returns the settings that say how to read the stack's replies.
func (s stack) response() string {
	settings := "response:\n  subject: //subject\n  counter: //calls\n  rejected:"
	for _, text := range s.securityFaults {
		settings += fmt.Sprintf("\n    - {path: //Fault, contains: %q}", text)
	}
	return settings
}

// expect checks that a run differs only as recorded.
func (rec record) expect(t *testing.T, configuration string, run harness.Results) {
	t.Helper()
	for _, mismatch := range rec.mismatches(configuration, run.Results) {
		t.Error(mismatch)
	}
	if drafts := rec.drafts(configuration, run); drafts != "" {
		t.Logf("If the stack is the one that departs, complete these entries in its record:\n%s", drafts)
	}
}

// expectAccepted checks that a valid case passed, and that the application was told the assertion's subject.
func expectAccepted(t *testing.T, results []harness.Result, id vectors.CaseID) {
	t.Helper()
	i := slices.IndexFunc(results, func(r harness.Result) bool { return r.ID == id })
	if i < 0 {
		t.Errorf("%s did not run", id)
		return
	}
	r := results[i]
	if r.Outcome != harness.Pass || r.Observed != harness.Accepted {
		t.Errorf("%s, want an acceptance", describe(r))
		return
	}
	if want := vectors.DefaultSetup("", vectors.Keys{}).Subject; r.Exchange.Subject != want {
		t.Errorf("%s: the reply names %q, want %q", id, r.Exchange.Subject, want)
	}
}
