package peers

import (
	"cmp"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

var update = flag.Bool("update", false, "rewrite the generated tables on the stacks' pages, and the advice that the binary embeds")

func TestManualShowsTheRecords(t *testing.T) {
	records, err := filepath.Glob(filepath.Join("*", "*"+recordFile))
	if err != nil || len(records) == 0 {
		t.Fatalf("found no %s: %v", recordFile, err)
	}
	for _, file := range records {
		expectSection(t, filepath.Dir(file), "suite/peers/"+filepath.ToSlash(file), readRecordFile(t, file).table())
	}
}

// expectSection compares what stands between the markers of a source on a stack's page, or with -update replaces it.
func expectSection(t *testing.T, stack, source, section string) {
	t.Helper()
	expectSectionIn(t, "../../docs/reference/"+stack+".md", source, section)
}

func expectSectionIn(t *testing.T, manual, source, section string) {
	t.Helper()
	page, err := os.ReadFile(manual)
	if err != nil {
		t.Fatal(err)
	}
	begin := fmt.Sprintf("<!-- generated from %s -->\n", source)
	const end = "<!-- end generated -->\n"
	before, rest, opened := strings.Cut(string(page), begin)
	shown, after, closed := strings.Cut(rest, end)
	switch {
	case !opened || !closed:
		t.Fatalf("%s needs the lines\n%s%s", manual, begin, end)
	case shown == section:
	case !*update:
		t.Errorf("%s is out of step with %s: run this test with -update", manual, source)
	default:
		if err := os.WriteFile(manual, []byte(before+begin+section+end+after), 0o644); err != nil {
			t.Fatal(err)
		}
	}
}

func (rec record) table() string {
	if len(rec.Differences) == 0 {
		return "No difference is recorded.\n"
	}
	var table strings.Builder
	table.WriteString("| Cases | In | Outcome | Ground | Clause | What the stack does |\n|---|---|---|---|---|---|\n")
	for _, d := range rec.Differences {
		cases := "`" + strings.Join(d.Cases, "`<br>`") + "`"
		if len(d.Except) > 0 {
			cases += "<br>except `" + strings.Join(d.Except, "`, `") + "`"
		}
		if d.Unlisted {
			cases = "Not listed"
		}
		fmt.Fprintf(&table, "| %s | %s | %s (%s) | %s | %s | %s |\n",
			cases, cmp.Or(strings.Join(d.In, ", "), "all"), d.Outcome, d.Observed, d.Ground, cell(d.Clause), cell(d.Reason))
	}
	return table.String()
}

func cell(text string) string {
	return strings.ReplaceAll(strings.Join(strings.Fields(text), " "), "|", `\|`)
}
