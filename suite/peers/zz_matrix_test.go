//go:build interop

package peers

// Test files run in the order of their names, and this one reads what the others leave.

import (
	"encoding/json"
	"html"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/wssconform/wssconform/harness"
)

// matrixRuns are the reports in build/interop that stand for their stacks.
var matrixRuns = []struct {
	report   string
	optional bool
}{
	{report: "cxf/policy"},
	{report: "cxf/hardened"},
	{report: "spring-ws/stock"},
	{report: "spring-ws/hardened"},
	{report: "metro/holder"},
	{report: "metro/vouched"},
	{report: "rampart/holder"},
	{report: "rampart/vouched"},
	{report: "gsoap/bearer", optional: true}, // without its Debian packages it is left out, though never in CI
}

func TestInteropMatrix(t *testing.T) {
	need(t, "java", "mvn") // without them no stack has run
	tr := newTrial(t, "matrix")
	reference := t.TempDir()
	execute(t, tr.binary, "run", "--no-messages", "--out", reference)

	reports := []string{reference}
	for _, run := range matrixRuns {
		report := filepath.Join(filepath.Dir(tr.out), run.report)
		if _, err := os.Stat(filepath.Join(report, "results.json")); err == nil {
			reports = append(reports, report)
		} else if !run.optional {
			t.Errorf("%s has not run, as it does in make interop: %v", run.report, err)
		}
	}
	execute(t, tr.binary, append([]string{"report", "--out", tr.out}, reports...)...)

	page := html.UnescapeString(contents(t, filepath.Join(tr.out, "index.html")))
	seen := map[string]bool{}
	for _, report := range reports {
		var results harness.Results
		if err := json.Unmarshal([]byte(contents(t, filepath.Join(report, "results.json"))), &results); err != nil {
			t.Fatal(err)
		}
		name := results.Target.Name
		if name == "" || seen[name] || !strings.Contains(page, name) {
			t.Errorf("the matrix has no column of its own for %q, from %s", name, report)
		}
		seen[name] = true
	}
}
