package main

import (
	"cmp"
	"errors"

	"github.com/spf13/cobra"

	"github.com/stepcheck/stepcheck/bot"
)

func newActionCommand() *cobra.Command {
	var (
		opts      bot.ActionOptions
		libraries libraryFlags
		behaviour behaviourFlags
		witness   witnessFlags
	)
	cmd := &cobra.Command{
		Use:   "action [URL]",
		Short: "Judge a workflow's event as the App would",
		Long: "Judge the pull request at URL, or else two revisions of the clone in this directory, and write\n" +
			"workflow commands. The GitHub Action runs this. It passes what the App finds successful or neutral.",
		Args: usage(0, 1),
		RunE: func(cmd *cobra.Command, args []string) error {
			if err := cmp.Or(behaviour.validate(cmd), witness.validate(cmd)); err != nil {
				return err
			}
			if len(args) == 1 {
				opts.PullRequest = args[0]
			}
			if forClone := opts.Base != "" || opts.Config != "" || opts.Private; forClone && len(args) == 1 {
				return errors.New("give either URL, or --base, --config and --private")
			}
			opts.PullOptions = pullOptions(cmd, libraries, &behaviour, &witness)
			passed, err := bot.RunAction(cmd.Context(), cmd.OutOrStdout(), opts)
			if err == nil && !passed {
				return errFindings
			}
			return err
		},
	}
	libraries.register(cmd)
	behaviour.register(cmd)
	witness.register(cmd)
	flags := cmd.Flags()
	flags.StringVar(&opts.Head, "head", "", "the event's `COMMIT` (default: the pull request's head, or HEAD)")
	flags.StringVar(&opts.Base, "base", "", "the old `REV` of the clone")
	flags.StringVar(&opts.Config, "config", "", "the `REV` of the clone whose configuration counts (default: the head)")
	flags.BoolVar(&opts.Private, "private", false, "the clone's repository is private, so GITHUB_TOKEN may read its libraries")
	flags.BoolVar(&opts.Notes, "notes", false, "also annotate what is only unproved")
	return cmd
}
