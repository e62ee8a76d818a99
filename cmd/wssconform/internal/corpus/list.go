// Package corpus presents the vectors to a user: it lists them, explains one, and chooses those to export.
package corpus

import (
	"cmp"
	"encoding/json"
	"fmt"
	"io"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/wssconform/wssconform/internal/words"
	"github.com/wssconform/wssconform/reference/spec"
	"github.com/wssconform/wssconform/vectors"
)

type listedVector struct {
	ID           vectors.VectorID `json:"id"`
	Title        string           `json:"title"`
	Requirements []spec.ID        `json:"requirements"`
	Advisories   []string         `json:"advisories,omitempty"`
	Cases        []listedCase     `json:"cases"`
}

type listedCase struct {
	ID     vectors.CaseID      `json:"id"`
	Expect vectors.Expectation `json:"expect"`
	Twin   vectors.CaseID      `json:"twin"`
	Ground spec.Ground         `json:"ground,omitempty"`
	Needs  []vectors.Feature   `json:"needs,omitempty"`
}

func listedVectors() []listedVector {
	var list []listedVector
	for _, c := range vectors.DefaultSetup("", vectors.Keys{}).Cases() {
		if len(list) == 0 || list[len(list)-1].ID != c.Vector {
			list = append(list, listedVector{ID: c.Vector, Title: c.Title, Advisories: c.Advisories})
		}
		v := &list[len(list)-1]
		v.Cases = append(v.Cases, listedCase{c.ID, c.Expect, c.Twin, c.Ground, c.Needs})
		for _, r := range c.Requirements {
			if !slices.Contains(v.Requirements, r.ID) {
				v.Requirements = append(v.Requirements, r.ID)
			}
		}
	}
	return list
}

// WriteJSON lists every vector with its cases.
func WriteJSON(out io.Writer) error {
	encoder := json.NewEncoder(out)
	encoder.SetIndent("", "  ")
	return encoder.Encode(listedVectors())
}

// WriteTable lists every vector, with what a receiver has to do and the grounds on which the other answer fails.
func WriteTable(out io.Writer) error {
	table := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	for _, v := range listedVectors() {
		var expectations []string
		for _, e := range []vectors.Expectation{vectors.Accept, vectors.Reject, vectors.Either} {
			if slices.ContainsFunc(v.Cases, func(c listedCase) bool { return c.Expect == e }) {
				expectations = append(expectations, string(e))
			}
		}
		grounds := slices.DeleteFunc([]spec.Ground{spec.Specification, spec.Safety}, func(g spec.Ground) bool {
			return !slices.ContainsFunc(v.Cases, func(c listedCase) bool { return c.Ground == g })
		})
		fmt.Fprintf(table, "%s\t%s\t%s\t%s\n", v.ID, strings.Join(expectations, "/"), cmp.Or(words.Join(grounds, "/"), "-"), v.Title)
	}
	return table.Flush()
}
