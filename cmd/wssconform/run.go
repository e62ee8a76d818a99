package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime/debug"
	"time"

	"github.com/onsi/ginkgo/v2"
	"github.com/onsi/ginkgo/v2/formatter"
	"github.com/spf13/cobra"

	"github.com/wssconform/wssconform/cmd/wssconform/internal/summary"
	"github.com/wssconform/wssconform/cmd/wssconform/internal/terminal"
	"github.com/wssconform/wssconform/harness"
	"github.com/wssconform/wssconform/internal/printable"
	"github.com/wssconform/wssconform/reports"
	"github.com/wssconform/wssconform/suite"
)

// maxRepeat is far beyond what any cluster needs, and stops a slip of the finger.
const maxRepeat = 1000

type runFlags struct {
	target, out             string
	filter                  string
	cases                   []string
	baseline, writeBaseline string
	noMessages, verbose     bool
	options                 harness.Options
}

func runCommand() *cobra.Command {
	var flags runFlags
	command := &cobra.Command{
		Use:   "run",
		Short: "Send the corpus to an endpoint and write the report",
		Long: `Send the corpus to an endpoint, grade its replies, and write index.html, results.json, junit.xml, summary.md and badge.svg.
It prints the causes, worst first: each is one thing to mend. A failure has one of two grounds:
  specification  a MUST is broken; the verdict is "does not conform"
  safety         no MUST is broken, but a forged, unproven or replayed message got in, or the endpoint
                 does not do what its target declares; with no other failure, the verdict is "unsafe"
Name the endpoint's stack in the target file, as in "stack: cxf", and each cause also says what cures it there.

Exit status:
  0  nothing failed, apart from what the baseline knows
  1  something failed, on either ground, or an entry of the baseline is stale
  2  wrong call, settings or input file, or the report could not be written
  3  could not judge: no valid message was accepted, or nothing failed but some case has no grade`,
		Example: `  wssconform run --target target.yaml --case 'holder-of-key/*' --filter 'dialect:saml20'
  wssconform run --target target.yaml --write-baseline baseline.yaml
  wssconform run --target target.yaml --baseline baseline.yaml`,
		Args: onlyFlags,
		RunE: func(command *cobra.Command, _ []string) error {
			if err := flags.settleSeed(command.Flags().Changed("seed")); err != nil {
				return err
			}
			return flags.run(command.Context(), command.OutOrStdout())
		},
	}
	command.Flags().StringVar(&flags.target, "target", "", "target `FILE` of the endpoint (default: the built-in reference)")
	command.Flags().StringVar(&flags.out, "out", "wssconform-report", "write the report into `DIR`")
	command.Flags().IntVar(&flags.options.Jobs, "jobs", harness.DefaultJobs, "send up to `N` messages at once")
	command.Flags().BoolVar(&flags.options.Quick, "quick", false, "send at most 200 requests, chosen to notice each missing rule; the verdict is at best partial")
	command.Flags().IntVar(&flags.options.Repeat, "repeat", 1, "send each case `N` times, to meet every node of a cluster; one acceptance decides")
	command.Flags().BoolVar(&flags.options.Strict, "strict", false, "count warnings as failures")
	command.Flags().StringVar(&flags.filter, "filter", "", "send only the cases whose labels match `EXPR`, such as 'dialect:saml20 && level:MUST'")
	command.Flags().StringArrayVar(&flags.cases, "case", nil, "send only the cases of this case `ID`, vector ID or glob; may be repeated")
	command.Flags().IntVar(&flags.options.Explore, "explore", 0, "also send `N` forgeries that are derived from the valid messages")
	command.Flags().Uint64Var(&flags.options.Seed, "seed", 0, "derive the forgeries of --explore from the seed `N`, to repeat them (default: a new one)")
	command.Flags().StringVar(&flags.baseline, "baseline", "", "do not fail for the known results in `FILE`")
	command.Flags().StringVar(&flags.writeBaseline, "write-baseline", "", "record the failures, warnings, errors and inconclusive cases in `FILE`, keeping its reasons")
	command.Flags().BoolVar(&flags.noMessages, "no-messages", false, noMessagesUsage)
	command.Flags().BoolVar(&flags.verbose, "verbose", false, "print every cause with its cases, not only what fits one screen")
	return command
}

// settleSeed chooses a seed that is short to type, unless one was given.
func (f *runFlags) settleSeed(given bool) error {
	switch {
	case f.options.Explore < 0:
		return fmt.Errorf("--explore must be a number of messages, such as 2000, not %d", f.options.Explore)
	case given && f.options.Explore == 0:
		return errors.New("--seed is for an exploration; add --explore N")
	case !given:
		f.options.Seed = rand.Uint64N(1_000_000)
	}
	return nil
}

func (f runFlags) run(ctx context.Context, out io.Writer) error {
	if f.options.Jobs < 1 {
		return fmt.Errorf("--jobs must be at least 1, not %d", f.options.Jobs)
	}
	if f.options.Repeat < 1 || f.options.Repeat > maxRepeat {
		return fmt.Errorf("--repeat must be from 1 to %d, not %d", maxRepeat, f.options.Repeat)
	}
	if os.Getenv("GOGC") == "" { // a run keeps every exchange, and by default the heap grows to twice that
		debug.SetGCPercent(50)
	}
	if err := f.loadBaselines(); err != nil {
		return err
	}
	target, release, err := f.openTarget()
	if err != nil {
		return err
	}
	defer release()
	progress := terminal.NewProgress(out)
	f.options.Progress, f.options.Confirming = progress.Show, progress.Confirming
	f.options.Exploring = progress.Exploring
	if f.options.Quick {
		f.options.Progress = progress.Requests
	}
	run := harness.NewRun(target, target.Cases(), f.options)
	if err := suite.Select(run, f.filter, f.cases...); err != nil {
		return err
	}
	// A folder that cannot be made is better found before the endpoint is put to work.
	if err := os.MkdirAll(f.out, 0o755); err != nil {
		return fmt.Errorf("cannot write the report: %w; choose another --out", err)
	}

	fmt.Fprintf(out, "Testing %s at %s\n", printable.Line(target.Name), printable.Line(target.Setup.URL))
	if f.options.Explore > 0 {
		fmt.Fprintf(out, "Exploring after the cases, with --explore %d --seed %d\n", f.options.Explore, f.options.Seed)
	}
	defer context.AfterFunc(ctx, run.Interrupt)()
	progress.Start()
	runSpecs(run)
	results := run.Results()
	progress.Say("Writing the report")

	var unwritten error
	if f.writeBaseline != "" {
		var recorded harness.Results
		if recorded, unwritten = run.WriteBaseline(f.writeBaseline); f.baseline == "" {
			results = recorded
		}
	}
	results.Target.File, results.Target.BuiltIn = f.target, f.target == ""
	published := results
	if f.noMessages {
		published = results.WithoutMessages()
	}
	err = reports.Write(f.out, published)
	progress.Stop()
	summary.Endpoint(out, results, f.verbose)
	if f.writeBaseline != "" && unwritten == nil {
		fmt.Fprintln(out, "Wrote the baseline", printable.Line(f.writeBaseline))
	}
	if err != nil {
		return errors.Join(err, unwritten)
	}
	fmt.Fprintln(out, "Report:", printable.Line(filepath.Join(f.out, "index.html")))
	if unwritten != nil && results.Incomplete == "" && results.AcceptedValid() {
		return unwritten
	} else if unwritten != nil {
		fmt.Fprintln(out, "Note:", printable.Line(unwritten.Error())) // the run is at fault, not the call
	}
	return exitStatus(results.ExitStatus())
}

// loadBaselines also reads the file that is to be written, so that a mistake in it is found before the run.
func (f *runFlags) loadBaselines() (err error) {
	if f.writeBaseline != "" {
		if _, err := harness.LoadBaseline(f.writeBaseline); err != nil && !errors.Is(err, fs.ErrNotExist) {
			return err
		}
	}
	if f.baseline != "" {
		f.options.Baseline, err = harness.LoadBaseline(f.baseline)
	}
	return err
}

func (f runFlags) openTarget() (target harness.Target, release func(), err error) {
	if f.target != "" {
		target, err = harness.LoadTarget(f.target)
		return target, func() {}, err
	}
	server, err := harness.StartReference(harness.ReferenceOptions{})
	if err != nil {
		return harness.Target{}, nil, err
	}
	return server.Target, server.Close, nil
}

// runSpecs runs the spec tree in silence. Ginkgo knows no warnings or inconclusive cases, so the output comes from the results.
func runSpecs(run *harness.Run) {
	suite.Mount(run)
	formatter.ColorableStdOut = io.Discard
	configuration, _ := ginkgo.GinkgoConfiguration()
	configuration.Timeout = 365 * 24 * time.Hour // each exchange has its own deadline
	ginkgo.RunSpecs(ignoredFailures{}, "wssconform", configuration)
}

type ignoredFailures struct{}

func (ignoredFailures) Fail() {}
