// Command wssconform tests how a SOAP endpoint handles SAML tokens in WS-Security.
package main

import (
	"context"
	"errors"
	"fmt"
	"log"
	"os"
	"os/signal"
	"strings"
	"syscall"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/wssconform/wssconform/internal/printable"
)

// An exitStatus ends a command that has said all that there is to say.
type exitStatus int

// wrongCall is the status for a wrong call, setting or input file, and for a report that could not be written.
const wrongCall exitStatus = 2

func (s exitStatus) Error() string { return fmt.Sprintf("exit status %d", int(s)) }

func main() { os.Exit(int(execute())) }

func execute() exitStatus {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	log.SetOutput(printable.Log{Out: os.Stderr}) // net/http logs what a peer sends out of turn
	err := rootCommand().ExecuteContext(ctx)
	if status, ok := errors.AsType[exitStatus](err); ok || err == nil {
		return status
	}
	for line := range strings.Lines(err.Error()) {
		if line = printable.Line(line); line != "" {
			fmt.Fprintln(os.Stderr, "wssconform:", line)
		}
	}
	return wrongCall
}

func rootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:   "wssconform",
		Short: "Test how a SOAP endpoint handles SAML tokens in WS-Security",
		Example: `  wssconform run                                    test the built-in reference
  wssconform init --url http://localhost:8080/ping  describe your own endpoint
  wssconform check --target target.yaml             get one valid message accepted
  wssconform run --target target.yaml               test it`,
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.SetFlagErrorFunc(func(command *cobra.Command, err error) error {
		return fmt.Errorf(`%w; see "%s --help"`, err, command.CommandPath())
	})
	root.AddCommand(runCommand(), reportCommand(), initCommand(), checkCommand(), serveCommand())
	root.AddCommand(inspectCommand(), vectorsCommand())
	addVersion(root)
	addCompletion(root)
	return root
}

// onlyFlags refuses arguments, and flags without a value: an unset variable in --target "$FILE" must not test the reference instead.
func onlyFlags(command *cobra.Command, arguments []string) error {
	if len(arguments) > 0 {
		return fmt.Errorf(`unexpected argument %q; see "%s --help"`, arguments[0], command.CommandPath())
	}
	var err error
	command.Flags().Visit(func(flag *pflag.Flag) {
		if flag.Value.String() == "" {
			err = fmt.Errorf("--%s is empty; give it a value or leave it out", flag.Name)
		}
	})
	return err
}
