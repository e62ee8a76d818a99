package endpoint

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/wssconform/wssconform/harness/result"
	"github.com/wssconform/wssconform/internal/lists"
	"github.com/wssconform/wssconform/reference/spec"
	"github.com/wssconform/wssconform/reports/internal/view"
)

// A document is one specification, with its requirements in the order of its sections.
type document struct {
	Title        spec.Document
	Requirements []covered
}

// covered is a requirement with its cases. Only those that it decides count for or against it:
// a case that fails under one clause has not broken every clause that it mentions.
type covered struct {
	spec.Requirement
	Decides, Supports view.Cases
}

// Untested says why this run holds no evidence on the requirement. It is empty if a case that cites it ran.
func (c covered) Untested(run result.Results) string {
	citing := slices.Concat(c.Decides, c.Supports)
	switch {
	case citing.Count(result.Skipped) < len(citing):
		return ""
	case len(citing) > 0:
		return strings.Join(slices.Concat([]string{"Every case that cites it was skipped."}, citing.Reasons()), " ")
	case c.Unobservable != "":
		return c.Unobservable
	case run.Selection != nil:
		return "None of the selected cases cites it."
	case run.Incomplete != "":
		return "No case had cited it when the run ended."
	case !c.Binds(spec.Receiver):
		return "It does not bind a receiver, and no case of this run cites it."
	}
	return "No case of this run cites it."
}

// Tested counts the requirements that a case which ran cites.
func (d document) Tested(run result.Results) int {
	tested := 0
	for _, requirement := range d.Requirements {
		if requirement.Untested(run) == "" {
			tested++
		}
	}
	return tested
}

func coverage(catalogue []spec.Requirement, all view.Cases) []document {
	decides, supports := map[spec.ID]view.Cases{}, map[spec.ID]view.Cases{}
	for _, c := range all {
		for i, id := range c.Requirements {
			if i == 0 {
				decides[id] = append(decides[id], c)
			} else {
				supports[id] = append(supports[id], c)
			}
		}
	}
	var documents []document
	for _, requirements := range lists.GroupBy(catalogue, func(r spec.Requirement) spec.Document { return r.Document }) {
		slices.SortStableFunc(requirements, func(a, b spec.Requirement) int { return compareSections(a.Section, b.Section) })
		d := document{Title: requirements[0].Document}
		for _, r := range requirements {
			d.Requirements = append(d.Requirements, covered{r, decides[r.ID], supports[r.ID]})
		}
		documents = append(documents, d)
	}
	return documents
}

// compareSections puts 3.2 before 3.10.
func compareSections(a, b string) int {
	return slices.CompareFunc(strings.Split(a, "."), strings.Split(b, "."), func(a, b string) int {
		m, errA := strconv.Atoi(a)
		n, errB := strconv.Atoi(b)
		if errA != nil || errB != nil {
			return strings.Compare(a, b)
		}
		return cmp.Compare(m, n)
	})
}
