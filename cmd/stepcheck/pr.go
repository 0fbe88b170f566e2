package main

import (
	"cmp"
	"errors"
	"fmt"
	"os"

	"github.com/spf13/cobra"

	"github.com/stepcheck/stepcheck/analysis/report"
	"github.com/stepcheck/stepcheck/bot"
)

func newPRCommand() *cobra.Command {
	var (
		out       output
		libraries libraryFlags
		behaviour behaviourFlags
		witness   witnessFlags
		post      bool
	)
	cmd := &cobra.Command{
		Use:   "pr URL",
		Short: "Review one pull request",
		Long: "Report what a pull request brings in, compared with its merge base.\n\n" +
			"GITHUB_TOKEN is used if it is set. For a GitHub other than github.com,\nset STEPCHECK_GITHUB_API_URL too.",
		Args: usage(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			if err := cmp.Or(behaviour.validate(cmd), witness.validate(cmd)); err != nil {
				return err
			}
			pull, err := bot.CheckPull(cmd.Context(), args[0], pullOptions(cmd, libraries, &behaviour, &witness))
			if err != nil {
				return err
			}
			out.behaviour = pull.Behaviour
			if out.format == formatHTML && pull.Versions != nil {
				out.versions.Base, out.versions.Head = pull.Versions()
			}
			// The findings are printed first, so that they are not lost if posting fails.
			outcome := out.finish(cmd, pull.Config, pull.Report, report.Options{Link: pull.Link})
			if post && (outcome == nil || errors.Is(outcome, errFindings)) {
				outcome = cmp.Or(pull.Post(cmd.Context()), outcome)
			}
			if pull.Mistakes != nil && (outcome == nil || errors.Is(outcome, errFindings)) {
				return fmt.Errorf("the pull request brings mistakes into the configuration:\n%w", pull.Mistakes)
			}
			return outcome
		},
	}
	out.register(cmd)
	libraries.register(cmd)
	behaviour.register(cmd)
	witness.register(cmd)
	cmd.Flags().BoolVar(&post, "post", false, "also post the review, as the account of GITHUB_TOKEN")
	return cmd
}

func pullOptions(cmd *cobra.Command, libraries libraryFlags, behaviour *behaviourFlags, witness *witnessFlags) bot.PullOptions {
	return bot.PullOptions{
		Token:      os.Getenv("GITHUB_TOKEN"),
		APIURL:     cmp.Or(os.Getenv("STEPCHECK_GITHUB_API_URL"), os.Getenv("GITHUB_API_URL")),
		Libraries:  libraries.paths,
		LibraryURL: os.Getenv("STEPCHECK_LIBRARY_URL"),
		CacheDir:   cacheDir(),
		Progress:   progress(cmd),
		Compare:    behaviour.comparer(cmd),
		Witnesses:  witness.finder(cmd),
	}
}
