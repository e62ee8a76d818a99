package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"iter"
	"os"
	"path/filepath"
	"slices"

	"github.com/spf13/cobra"

	"github.com/wssconform/wssconform/cmd/wssconform/internal/inspection"
	"github.com/wssconform/wssconform/cmd/wssconform/internal/terminal"
	"github.com/wssconform/wssconform/harness"
	"github.com/wssconform/wssconform/internal/printable"
	"github.com/wssconform/wssconform/reference"
	"github.com/wssconform/wssconform/reports"
)

// inspectStatuses gives the exit status for the worst outcome among the files.
var inspectStatuses = map[inspection.Outcome]exitStatus{
	inspection.Passed: 0, inspection.Failed: 1, inspection.Unreadable: wrongCall, inspection.Undecided: 3,
}

type inspectFlags struct {
	json, canonical, strict, all    bool
	at, key, keyAlias, charset, out string
	target                          string
	trust                           []string
	message                         int
}

func inspectCommand() *cobra.Command {
	var flags inspectFlags
	command := &cobra.Command{
		Use:   "inspect [FILE...]",
		Short: "Tell what is wrong with a captured message",
		Long: `Show the tokens and signatures of a SOAP message or a SAML assertion, and each requirement that it breaks.
A file may be plain XML, an HTTP capture, a MIME package or a log, with prefixes and escaping.
Without one, or for "-", standard input is read.
Nothing is fetched. The passwords of --key and --trust come from $` + keyPasswordVariable + ` and $` + trustPasswordVariable + `.

The exit status is 2 if a file cannot be read, else 1 for an invalid signature, a broken MUST or a refusal under --target,
else 3 if a signature is undecided, the copy is doubtful or nothing was judged, as in a fault, else 0.
Signatures in the payload do not count.`,
		Example: `  wssconform inspect request.xml
  wssconform inspect --at now --trust sts.pem --message 2 server.log
  wssconform inspect --all server.log.gz
  wssconform inspect --json captures/*.xml`,
		RunE: flags.run,
	}
	set := command.Flags()
	set.BoolVar(&flags.json, "json", false, "print one JSON object for each message inspected, one to a line")
	set.StringVar(&flags.at, "at", "", "judge at `TIME`, such as 2026-01-31T12:00:00Z or now, and not at the message's own")
	set.StringArrayVar(&flags.trust, "trust", nil, "judge trust by the certificates in `FILE` (PEM, DER, PKCS#7, PKCS#12 or JKS), pinned or of a CA; may be repeated")
	set.StringVar(&flags.target, "target", "", "judge as the receiver of the target `FILE` would, with its trust and key, and name the rule by which it refuses")
	set.StringVar(&flags.key, "key", "", "open encrypted parts with the receiver's private key in `FILE` (PEM, DER, PKCS#12 or JKS)")
	set.StringVar(&flags.keyAlias, "key-alias", "", "`NAME` of the key, if --key is a Java keystore with several")
	set.StringVar(&flags.charset, "charset", "", "read files in the encoding `NAME`, such as windows-1252, whatever they declare")
	set.IntVar(&flags.message, "message", 0, "inspect message number `N` of a file, and not the first that has a token")
	set.BoolVar(&flags.all, "all", false, "inspect every message of a log of any size, and end with a table of those that did not pass")
	set.BoolVar(&flags.canonical, "canonical", false, "show the canonical bytes of what each signature covers")
	set.BoolVar(&flags.strict, "strict", false, "exit with 1 for a SHOULD finding too")
	set.StringVar(&flags.out, "out", "", "also write a report into `DIR`")
	return command
}

func (f *inspectFlags) run(command *cobra.Command, paths []string) error {
	if err := onlyFlags(command, nil); err != nil {
		return err
	}
	if chosen := command.Flags().Changed("message"); chosen && f.message < 1 {
		return errors.New("--message counts from 1")
	} else if chosen && f.all {
		return errors.New("--all inspects every message; leave out either it or --message")
	}
	options, err := f.options()
	if err != nil {
		return err
	}
	if len(paths) == 0 {
		if terminal.Is(os.Stdin) {
			return errors.New("give a file, or pipe a message in, as in: wssconform inspect request.xml")
		}
		paths = []string{inspection.StandardInput}
	}
	out, log := command.OutOrStdout(), harness.NewSenderLog(senderName(paths))
	tally, worst, anyRead := inspection.Tally{Strict: f.strict}, inspection.Passed, false
	for file, err := range untilInterrupted(command.Context(), f.inspect(paths, options)) {
		if err != nil {
			return err
		}
		if err := f.print(file, out, command.ErrOrStderr(), anyRead); err != nil {
			return err
		}
		tally.Add(file)
		if worst, anyRead = max(worst, file.Outcome(f.strict)), anyRead || file.Error == ""; f.out != "" && file.Error == "" {
			log.Add(file.Label(), file.Request, file.Inspection)
		} else if f.out != "" {
			log.AddUnreadable(file.Label(), file.Request, errors.New(file.Error))
		}
	}
	if f.all {
		worst = tally.Outcome()
	}
	if f.all && !f.json && anyRead {
		if err := tally.WriteTable(out); err != nil {
			return err
		}
	}
	if f.out != "" && anyRead {
		if err := reports.Write(f.out, log.Results()); err != nil {
			return err
		}
		if !f.json {
			fmt.Fprintln(out, "\nReport:", printable.Line(filepath.Join(f.out, "index.html")))
		}
	}
	return inspectStatuses[worst]
}

func (f *inspectFlags) inspect(paths []string, options reference.InspectOptions) iter.Seq[inspection.File] {
	return func(yield func(inspection.File) bool) {
		for _, path := range paths {
			files := inspection.All(path, f.charset, options)
			if !f.all {
				files = slices.Values([]inspection.File{inspection.Read(path, f.charset, f.message, options)})
			}
			for file := range files {
				if !yield(file) {
					return
				}
			}
		}
	}
}

func senderName(paths []string) string {
	if len(paths) == 1 && paths[0] != inspection.StandardInput {
		return filepath.Base(paths[0])
	}
	return "Captured messages"
}

func (f *inspectFlags) print(file inspection.File, out, errs io.Writer, follows bool) error {
	if file.Error != "" {
		fmt.Fprintf(errs, "wssconform: %s: %s\n", printable.Line(file.Label()), printable.Line(file.Error))
	}
	if f.json {
		return file.WriteJSON(out)
	}
	if file.Error != "" {
		return nil
	}
	if follows {
		fmt.Fprintln(out)
	}
	return file.WritePage(out, f.strict)
}

func (f *inspectFlags) options() (options reference.InspectOptions, err error) {
	options.Canonical = f.canonical
	var at, trust, key error
	options.At, at = parseMoment(f.at)
	options.Trust, trust = readTrust(f.trust)
	options.DecryptionKey, key = readDecryptionKey(f.key, f.keyAlias)
	return options, errors.Join(at, trust, key, askTarget(f.target, &options), checkCharset(f.charset))
}

// untilInterrupted lets Ctrl-C end a wait on a pipe, which takes no context.
func untilInterrupted(ctx context.Context, files iter.Seq[inspection.File]) iter.Seq2[inspection.File, error] {
	return func(yield func(inspection.File, error) bool) {
		ctx, stop := context.WithCancel(ctx)
		defer stop()
		next := make(chan inspection.File)
		go func() {
			for file := range files {
				select {
				case next <- file:
				case <-ctx.Done():
					return
				}
			}
			close(next)
		}()
		for {
			select {
			case file, more := <-next:
				if !more || !yield(file, nil) {
					return
				}
			case <-ctx.Done():
				yield(inspection.File{}, errors.New("interrupted"))
				return
			}
		}
	}
}
