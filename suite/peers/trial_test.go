//go:build interop

package peers

import (
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"sync"
	"testing"

	"github.com/goccy/go-yaml"

	"github.com/wssconform/wssconform/harness"
)

// A stack needs its keys before it can start, and has a port only once it has. Until then the target names this URL.
const placeholderURL = "http://127.0.0.1:1/not-started"

const reportsRoot = "../../build/interop"

// A trial is the binary run against one stack, step by step as a user would do it.
type trial struct {
	binary string
	folder string // written by init
	out    string // the reports and the stack's log, which outlast the test
}

// buildBinary runs once for all tests. The file stays, so that the next run has to link it only if the code has changed.
var buildBinary = sync.OnceValues(func() (string, error) {
	binary, err := filepath.Abs(filepath.Join(reportsRoot, "wssconform.exe")) // Windows runs nothing without the suffix
	if err != nil {
		return "", err
	}
	if output, err := exec.Command("go", "build", "-o", binary, "../../cmd/wssconform").CombinedOutput(); err != nil {
		return "", fmt.Errorf("go build: %w\n%s", err, output)
	}
	return binary, nil
})

// newTrial runs init. Reports go to build/interop/name.
func newTrial(t *testing.T, name string, initFlags ...string) trial {
	t.Helper()
	return emptyTrial(t, name).withKeys(t, initFlags...)
}

func emptyTrial(t *testing.T, name string) trial {
	t.Helper()
	binary, err := buildBinary()
	tr := trial{binary: binary, out: filepath.Join(reportsRoot, name)}
	// The results of an earlier run must not pass for this one's.
	if err := errors.Join(err, os.RemoveAll(tr.out), os.MkdirAll(tr.out, 0o755)); err != nil {
		t.Fatal(err)
	}
	return tr
}

// withKeys runs init in a new folder.
func (tr trial) withKeys(t *testing.T, initFlags ...string) trial {
	t.Helper()
	tr.folder = filepath.Join(t.TempDir(), "target")
	execute(t, tr.binary, append([]string{"init", "--url", placeholderURL, "--dir", tr.folder}, initFlags...)...)
	return tr
}

// writeTarget writes a changed copy of init's target.yaml beside it. Later settings replace earlier ones.
func (tr trial) writeTarget(t *testing.T, name string, settings ...string) string {
	t.Helper()
	initial, err := os.ReadFile(filepath.Join(tr.folder, "target.yaml"))
	if err != nil {
		t.Fatal(err)
	}
	// Every stack names the authenticated subject in its reply, and counts its calls there.
	const response = "response: {subject: //subject, counter: //calls}"
	const coldStart = "connect-timeout: 30s" // a JVM's first TLS handshake is slow on a busy machine
	merged := map[string]any{}
	for _, layer := range append([]string{string(initial), response, coldStart}, settings...) {
		var values map[string]any
		if err := yaml.Unmarshal([]byte(layer), &values); err != nil {
			t.Fatal(err)
		}
		maps.Copy(merged, values)
	}
	text, err := yaml.Marshal(merged)
	file := filepath.Join(tr.folder, name+".yaml")
	if err := errors.Join(err, os.WriteFile(file, text, 0o600)); err != nil {
		t.Fatal(err)
	}
	return file
}

// run sends the corpus. The exit status may be any verdict: the record decides what was to be expected.
func (tr trial) run(t *testing.T, target, out string, flags ...string) harness.Results {
	t.Helper()
	const failed, notJudged = 1, 3
	cmd := exec.CommandContext(t.Context(), tr.binary, append([]string{"run", "--target", target, "--out", out}, flags...)...)
	output, err := cmd.CombinedOutput()
	if status := cmd.ProcessState.ExitCode(); err != nil && status != failed && status != notJudged {
		t.Fatalf("%s: %v\n%s", cmd, err, output)
	}
	text, err := os.ReadFile(filepath.Join(out, "results.json"))
	if err != nil {
		t.Fatalf("%v\n%s", err, output)
	}
	var results harness.Results
	if err := json.Unmarshal(text, &results); err != nil {
		t.Fatal(err)
	}
	if results.Incomplete != "" {
		t.Fatalf("the run is incomplete: %s", results.Incomplete)
	}
	put(t, filepath.Join(out, "causes.txt"), causeList(results))
	return results
}
