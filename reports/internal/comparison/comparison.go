// Package comparison renders several runs side by side, and what changed between two runs of one target.
package comparison

import (
	"cmp"
	"fmt"
	"net/url"
	"slices"

	"github.com/wssconform/wssconform/harness/result"
	"github.com/wssconform/wssconform/internal/lists"
	"github.com/wssconform/wssconform/internal/words"
	"github.com/wssconform/wssconform/reference/spec"
	"github.com/wssconform/wssconform/reports/internal/view"
	"github.com/wssconform/wssconform/reports/internal/wording"
)

// A Comparison is several runs arranged for reading side by side.
type Comparison struct {
	Runs     []*comparedRun
	Cautions []string
	Causes   []causeRow
	Verdicts []verdictRow
	Counts   []countRow
	Themes   []matrixTheme
	Settings []settingRow // those that differ
	History  *history     // nil, unless these are two runs of one target
}

// A comparedRun is one column. Key is short and unique. Detail tells it from other runs of the same product.
type comparedRun struct {
	*view.Report
	Key, Detail string
}

type verdictRow struct {
	Name  string
	Cells []verdictCell
}

type verdictCell struct {
	Key string
	view.Standing
}

type countRow struct {
	Outcome result.Outcome
	Ground  spec.Ground // failures have a row for each
	Counts  []int
}

// Meaning explains the row's ground, if it has one.
func (r countRow) Meaning() string { return wording.Ground(r.Ground, false) }

type settingRow struct {
	Name   string
	Values []string
}

// New arranges two or more runs against endpoints.
func New(runs []result.Results) *Comparison {
	c := &Comparison{}
	for i, run := range runs {
		c.Runs = append(c.Runs, &comparedRun{Report: view.New(run), Key: columnKey(i)})
	}
	if a, b := runs[0].Target, runs[1].Target; len(runs) == 2 && cmp.Or(a.Name, a.URL) == cmp.Or(b.Name, b.URL) {
		slices.SortStableFunc(c.Runs, func(a, b *comparedRun) int { return a.Run.Started.Compare(b.Run.Started) })
		c.Runs[0].Key, c.Runs[1].Key = "Before", "After"
		c.History = historyOf(c.Runs[0].Cases, c.Runs[1].Cases)
	}
	for _, namesakes := range lists.GroupBy(c.Runs, (*comparedRun).Product) {
		tellApart(namesakes)
	}
	c.Cautions, c.Verdicts, c.Counts = cautionsOn(c.Runs), verdictRows(c.Runs), countRows(c.Runs)
	c.Causes, c.Themes, c.Settings = causeRows(c.Runs, c.History != nil), matrixOf(c.Runs), differingSettings(c.Runs)
	return c
}

// columnKey counts A to Z, then AA.
func columnKey(i int) string {
	const letters = "ABCDEFGHIJKLMNOPQRSTUVWXYZ"
	if i < len(letters) {
		return letters[i : i+1]
	}
	return columnKey(i/len(letters)-1) + columnKey(i%len(letters))
}

// Title says what the page compares.
func (c *Comparison) Title() string {
	if c.History != nil {
		target := c.Runs[1].Run.Target
		return "What changed in " + cmp.Or(target.Name, target.URL, "the target")
	}
	return "Interoperability matrix"
}

// Label names the run in a sentence or a heading.
func (r *comparedRun) Label() string {
	if r.Detail == "" {
		return r.Key + ": " + wording.Brief(r.Product())
	}
	return fmt.Sprintf("%s: %s (%s)", r.Key, wording.Brief(r.Product()), wording.Brief(r.Detail))
}

// Provenance lists what identifies the run.
func (r *comparedRun) Provenance() []result.Setting { return view.Record(r.Run) }

// tellApart gives runs of one product the first detail in which all of them differ. Failing that, their keys do.
func tellApart(runs []*comparedRun) {
	if len(runs) == 1 {
		return
	}
	details := []func(*comparedRun) string{func(r *comparedRun) string {
		if address, err := url.Parse(r.Run.Target.URL); err == nil {
			return address.Path
		}
		return ""
	}}
	for _, row := range differingSettings(runs) {
		details = append(details, func(r *comparedRun) string { return row.Name + ": " + row.Values[slices.Index(runs, r)] })
	}
	details = append(details, func(r *comparedRun) string { return wording.Timestamp(r.Run.Started) })
	for _, detail := range details {
		if len(lists.GroupBy(runs, detail)) == len(runs) {
			for _, r := range runs {
				r.Detail = detail(r)
			}
			return
		}
	}
}

func differingSettings(runs []*comparedRun) []settingRow {
	var rows []settingRow
	for i, r := range runs {
		for _, setting := range declaredBy(r.Run) {
			at := slices.IndexFunc(rows, func(row settingRow) bool { return row.Name == setting.Name })
			if at < 0 {
				at, rows = len(rows), append(rows, settingRow{setting.Name, slices.Repeat([]string{"not recorded"}, len(runs))})
			}
			rows[at].Values[i] = cmp.Or(setting.Value, "none")
		}
	}
	return slices.DeleteFunc(rows, func(row settingRow) bool { return len(slices.Compact(slices.Clone(row.Values))) == 1 })
}

// declaredBy lists the target's settings, and what else was chosen for the run. A later one replaces its namesake.
func declaredBy(run result.Results) []result.Setting {
	return slices.Concat([]result.Setting{
		{Name: "dialects", Value: words.Join(run.Target.Dialects, ", ")},
		{Name: "soap", Value: words.Join(run.Target.SOAP, ", ")},
		{Name: "methods", Value: words.Join(run.Target.Methods, ", ")},
	}, run.Target.Settings, []result.Setting{
		{Name: "url", Value: run.Target.URL},
		{Name: "--strict", Value: fmt.Sprint(run.Strict)},
	})
}

func cautionsOn(runs []*comparedRun) []string {
	var cautions []string
	corpus := func(r *comparedRun) string { return r.Run.Corpus }
	recorded := slices.DeleteFunc(slices.Clone(runs), func(r *comparedRun) bool { return corpus(r) == "" })
	if len(lists.GroupBy(recorded, corpus)) > 1 {
		cautions = append(cautions, "The corpus versions differ, so a difference may lie in the cases and not in the endpoints.")
	}
	if len(recorded) < len(runs) {
		cautions = append(cautions, "Not every run records its corpus version, so the cases may have differed.")
	}
	for _, r := range runs {
		for _, limit := range view.Limits(r.Run) {
			cautions = append(cautions, r.Label()+". "+limit)
		}
	}
	return cautions
}

func verdictRows(runs []*comparedRun) []verdictRow {
	rows := []verdictRow{{Name: "Verdict"}}
	dialects := slices.Clone(spec.Dialects())
	for _, r := range runs {
		rows[0].Cells = append(rows[0].Cells, verdictCell{r.Key, r.Overall})
		for _, d := range r.Dialects {
			if !slices.Contains(dialects, d.Dialect) {
				dialects = append(dialects, d.Dialect)
			}
		}
	}
	for _, name := range dialects {
		row := verdictRow{Name: cmp.Or(wording.Dialect(name), "No dialect")}
		for _, r := range runs {
			cell := verdictCell{r.Key, view.Standing{Verdict: "Not tested", Tone: result.Skipped}}
			if i := slices.IndexFunc(r.Dialects, func(d view.Dialect) bool { return d.Dialect == name }); i >= 0 {
				cell.Standing = r.Dialects[i].Standing
			}
			row.Cells = append(row.Cells, cell)
		}
		rows = append(rows, row)
	}
	return rows
}

func countRows(runs []*comparedRun) []countRow {
	var all view.Cases
	for _, r := range runs {
		all = append(all, r.Cases...)
	}
	var rows []countRow
	for _, group := range worstFirst(all) {
		grounds := lists.GroupBy(group, (*view.Case).FailsOn)
		slices.SortStableFunc(grounds, func(a, b view.Cases) int {
			return slices.Index(view.Grounds, a.FailsOn()) - slices.Index(view.Grounds, b.FailsOn())
		})
		for _, alike := range grounds {
			row := countRow{Outcome: alike[0].Outcome, Ground: alike.FailsOn()}
			for _, r := range runs {
				row.Counts = append(row.Counts, len(r.Cases.Where(func(c *view.Case) bool { return c.Outcome == row.Outcome && c.FailsOn() == row.Ground })))
			}
			rows = append(rows, row)
		}
	}
	return rows
}
