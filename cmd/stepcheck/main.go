// Stepcheck type-checks the algorithms of ECMA-262, ECMA-402 and proposals, and
// reports the errors that a change brings in.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"slices"
	"strings"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/stepcheck/stepcheck/analysis/report"
	"github.com/stepcheck/stepcheck/config"
	"github.com/stepcheck/stepcheck/extract"
)

// errFindings ends a command that has printed findings which fail the check.
var errFindings = errors.New("the check failed")

const noEntryAdvice = `run it in a specification's directory, or name the entry file: "stepcheck check FILE", or "entry: FILE" in ` +
	config.Path

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, stop) // a second signal kills
	os.Exit(run(ctx, os.Args[1:], os.Stdout, os.Stderr))
}

// run returns the exit status: 0 for no errors, 1 for errors, 2 if it could not check.
func run(ctx context.Context, args []string, stdout, stderr io.Writer) int {
	root := &cobra.Command{
		Use:   "stepcheck",
		Short: "Type-check the algorithms of an ECMAScript specification",
		Long: "stepcheck type-checks the algorithms of ECMA-262, ECMA-402 and proposals.\n\n" +
			"Exit status: 0 no errors, 1 errors, 2 could not check.",
		Version: describeBuild(buildInfo()), SilenceUsage: true, SilenceErrors: true,
	}
	root.AddCommand(
		newActionCommand(),
		newCheckCommand(),
		newDebugCommand(),
		newConformCommand(),
		newDemoCommand(),
		newDiffCommand(),
		newExplainCommand(),
		newGenerateCommand(),
		newHistoryCommand(),
		newIRCommand(),
		newLSPCommand(),
		newPRCommand(),
		newRunCommand(),
		newServeCommand(),
		newSetupCommand(),
		newTestCommand(),
		newTypesCommand(),
		newVersionCommand(),
	)
	root.SetFlagErrorFunc(func(cmd *cobra.Command, err error) error {
		return fmt.Errorf("%w; see %s --help", err, cmd.CommandPath())
	})
	root.SetArgs(args)
	root.SetOut(stdout)
	root.SetErr(stderr)

	err := root.ExecuteContext(ctx)
	if status, ok := errors.AsType[exitError](err); ok {
		return int(status)
	}
	switch {
	case err == nil:
		return 0
	case errors.Is(err, errFindings):
		return 1
	case ctx.Err() != nil:
		complain(stderr, errors.New("interrupted"))
	case errors.Is(err, extract.ErrNoEntry):
		complain(stderr, fmt.Errorf("%w; %s", err, noEntryAdvice))
	default:
		complain(stderr, err)
	}
	return 2
}

// complain prints an error, which may quote a document.
func complain(stderr io.Writer, err error) {
	for line := range strings.Lines(err.Error()) {
		if line = strings.TrimSpace(line); line != "" {
			fmt.Fprintln(stderr, "stepcheck:", report.Plain(line))
		}
	}
}

// usage accepts the given numbers of arguments, and otherwise shows the command's form.
func usage(counts ...int) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		if !slices.Contains(counts, len(args)) {
			return fmt.Errorf("usage: %s", cmd.UseLine())
		}
		return nil
	}
}
