package main

import (
	"cmp"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/wssconform/wssconform/cmd/wssconform/internal/summary"
	"github.com/wssconform/wssconform/harness"
	"github.com/wssconform/wssconform/internal/printable"
	"github.com/wssconform/wssconform/reference"
	"github.com/wssconform/wssconform/reports"
)

type serveFlags struct {
	target, listen, out string
	without             []string
	count               int
	strict              bool
}

func serveCommand() *cobra.Command {
	var flags serveFlags
	command := &cobra.Command{
		Use:   "serve",
		Short: "Serve the reference implementation, and grade the clients that call it",
		Long: `Serve the reference implementation, set up as the target's endpoint should be, until interrupted.
It grades every request and prints a line for it, and issues test assertions at ` + harness.IssuePath + `.
At an https address it serves TLS with the key of keys.endpoint.
Without --target it supports everything, and writes a target file with fresh keys that lasts as long as it runs.

Exit status, with --out, --count or --strict (without them it is 0 on a signal):
  0  no request failed
  1  a request was refused, could not be read or broke a MUST; the verdict is "unsafe" if none broke a MUST
  2  wrong call or settings, or the report could not be written
  3  could not judge: no request came, or nothing failed but fewer came than --count`,
		Example: `  wssconform serve --target target.yaml --count 4 --out report  grade four requests of your client
  wssconform serve --target target.yaml --without proof-of-key  a flawed endpoint, for your CI to catch`,
		Args: onlyFlags,
		RunE: func(command *cobra.Command, _ []string) error { return flags.serve(command) },
	}
	command.Flags().StringVar(&flags.target, "target", "", "target `FILE` whose keys and settings to use")
	command.Flags().StringVar(&flags.listen, "listen", "", "listen on `HOST:PORT` (default: the target's URL if it is on loopback, else a free loopback port)")
	command.Flags().StringArrayVar(&flags.without, "without", nil, "leave out `RULE`, which makes the reference insecure (repeatable)")
	command.Flags().StringVar(&flags.out, "out", "", "on stopping, write the clients' report into `DIR`")
	command.Flags().IntVar(&flags.count, "count", 0, "stop after `N` requests (default: on a signal)")
	command.Flags().BoolVar(&flags.strict, "strict", false, "count warnings as failures")
	return command
}

func (f serveFlags) serve(command *cobra.Command) error {
	if command.Flags().Changed("count") && f.count < 1 {
		return fmt.Errorf("--count must be at least 1, not %d", f.count)
	}
	// A folder that cannot be made is better found before a client is put to work.
	if err := os.MkdirAll(cmp.Or(f.out, "."), 0o755); err != nil {
		return fmt.Errorf("cannot write the report: %w; choose another --out", err)
	}
	out := command.OutOrStdout()
	server, err := f.start(func(line string) { fmt.Fprintln(out, line) })
	if err != nil {
		return err
	}
	defer server.Close()
	for _, rule := range f.without {
		fmt.Fprintf(command.ErrOrStderr(), "WARNING: INSECURE. The rule %s is off, so this endpoint accepts messages that it must refuse.\n", rule)
	}
	if server.Exposed() {
		fmt.Fprintln(command.ErrOrStderr(), "WARNING: This listens beyond loopback. Anyone who reaches it can get an assertion for any subject, "+
			"which every endpoint that trusts the target's issuer will accept.")
	}
	fmt.Fprintln(out, "Serving the reference at", server.URL)
	fmt.Fprintln(out, "Issuing test assertions at", server.IssueURL())
	if server.MutualURL != "" {
		fmt.Fprintln(out, "Serving mutual TLS at", server.MutualURL)
	}
	if f.target == "" {
		dir, err := os.MkdirTemp("", "wssconform-")
		if err != nil {
			return err
		}
		defer os.RemoveAll(dir)
		if err := server.Target.Create(dir); err != nil {
			return err
		}
		fmt.Fprintln(out, "Until it stops, its keys and settings are in", filepath.Join(dir, "target.yaml"))
	}
	broken := server.Wait(command.Context())
	results := server.Finish()
	if !f.wantsVerdict() {
		return broken
	}
	if results.Strict = f.strict; broken != nil {
		results.Incomplete = broken.Error()
	} else if results.Sender.Requests < f.count {
		results.Incomplete = fmt.Sprintf("it was stopped after %d of %d requests", results.Sender.Requests, f.count)
	}
	return cmp.Or(f.conclude(out, results), broken, error(exitStatus(results.ExitStatus())))
}

func (f serveFlags) wantsVerdict() bool { return f.out != "" || f.count > 0 || f.strict }

func (f serveFlags) conclude(out io.Writer, results harness.Results) error {
	summary.Clients(out, results)
	if f.out == "" {
		return nil
	}
	if err := reports.Write(f.out, results); err != nil {
		return err
	}
	fmt.Fprintln(out, "Report:", printable.Line(filepath.Join(f.out, "index.html")))
	return nil
}

func (f serveFlags) start(report func(line string)) (*harness.Reference, error) {
	options := harness.ReferenceOptions{Listen: f.listen, Clients: &harness.ClientOptions{Count: f.count, LinesOnly: !f.wantsVerdict(), Report: report}}
	for _, rule := range f.without {
		options.Without = append(options.Without, reference.Rule(rule))
	}
	if f.target == "" {
		return harness.StartReference(options)
	}
	target, err := harness.LoadTarget(f.target)
	if err != nil {
		return nil, err
	}
	return target.StartReference(options)
}
