// Package reports renders the results of a run as HTML, JSON, JUnit XML, Markdown and a badge, and compares runs.
// It grades nothing.
package reports

import (
	"fmt"
	"io"

	"github.com/wssconform/wssconform/harness/result"
	"github.com/wssconform/wssconform/internal/atomicfile"
	"github.com/wssconform/wssconform/internal/words"
	"github.com/wssconform/wssconform/reports/internal/ci"
	"github.com/wssconform/wssconform/reports/internal/comparison"
	"github.com/wssconform/wssconform/reports/internal/endpoint"
	"github.com/wssconform/wssconform/reports/internal/sender"
	"github.com/wssconform/wssconform/reports/internal/view"
)

// A subject is the report of what was tested: an endpoint or a sender.
type subject interface {
	Page() ([]byte, error)
	Summary() []byte
	Account(*view.Case) string
}

func subjectOf(r *view.Report) subject {
	if r.Run.Sender != nil {
		return sender.New(r)
	}
	return endpoint.New(r)
}

// Write puts index.html, results.json, junit.xml, summary.md and badge.svg into dir, which it creates if need be.
// An earlier report in dir is replaced only once all five are ready.
func Write(dir string, results result.Results) error {
	r := view.New(results)
	tested := subjectOf(r)
	junit, err := ci.JUnit(r, tested.Account)
	if err != nil {
		return fmt.Errorf("cannot render junit.xml: %w", err)
	}
	page, err := tested.Page()
	if err != nil {
		return fmt.Errorf("cannot render index.html: %w", err)
	}
	return save(dir,
		atomicfile.File{Name: "results.json", Stream: func(w io.Writer) error { return writeJSON(w, r.Run) }},
		atomicfile.File{Name: "junit.xml", Data: junit},
		atomicfile.File{Name: "summary.md", Data: tested.Summary()},
		atomicfile.File{Name: "badge.svg", Data: ci.Badge(r)},
		atomicfile.File{Name: "index.html", Data: page})
}

// Compare puts index.html and summary.md into dir, with two or more runs side by side. If there are exactly two,
// of targets with one name, both files begin with what broke and what was fixed between the older and the newer.
// Earlier files in dir are replaced only once both are ready.
func Compare(dir string, runs ...result.Results) error {
	if len(runs) < 2 {
		return fmt.Errorf("cannot compare %s; give two or more", words.Plural(len(runs), "run"))
	}
	for i, run := range runs {
		if run.Sender != nil {
			return fmt.Errorf("run %d grades a sender, and only runs against endpoints can be compared; render it alone", i+1)
		}
	}
	c := comparison.New(runs)
	html, err := c.Page()
	if err != nil {
		return fmt.Errorf("cannot render index.html: %w", err)
	}
	return save(dir, atomicfile.File{Name: "summary.md", Data: c.Summary()}, atomicfile.File{Name: "index.html", Data: html})
}

func save(dir string, files ...atomicfile.File) error {
	if err := atomicfile.WriteAll(dir, files...); err != nil {
		return fmt.Errorf("cannot write the report to %q: %w; choose a folder that can be written", dir, err)
	}
	return nil
}
