package main

import (
	"fmt"
	"slices"
	"time"

	"github.com/schollz/progressbar/v3"
	"github.com/spf13/cobra"

	"github.com/stepcheck/stepcheck/analysis/report"
	"github.com/stepcheck/stepcheck/cmd/stepcheck/internal/history"
	"github.com/stepcheck/stepcheck/internal/source/git"
)

type historyCommand struct {
	libraries                 libraryFlags
	repo, head, since, format string
	notes                     bool
}

func newHistoryCommand() *cobra.Command {
	c := &historyCommand{}
	cmd := &cobra.Command{
		Use:   "history",
		Short: "Replay a branch: when each finding came and went",
		Args:  usage(0),
		RunE:  c.run,
	}
	c.libraries.register(cmd)
	flags := cmd.Flags()
	flags.StringVar(&c.repo, "repo", ".", "the repository's `DIR`")
	flags.StringVar(&c.head, "head", "HEAD", "the `REV` whose history is replayed")
	flags.StringVar(&c.since, "since", "", "start at this `DATE`, written 2024-01-31, 2024-01 or 2024")
	flags.StringVar(&c.format, "format", "text", "the `FORMAT`: text or json")
	flags.BoolVar(&c.notes, "notes", false, "also follow what is only unproved")
	flags.BoolP("quiet", "q", false, "print no progress")
	completeFlag(cmd, "repo", completeDirectory)
	completeFlag(cmd, "head", completeRevision)
	completeFlag(cmd, "format", cobra.FixedCompletions([]string{"text", "json"}, cobra.ShellCompDirectiveNoFileComp))
	return cmd
}

func (c *historyCommand) run(cmd *cobra.Command, _ []string) error {
	ctx, stderr := cmd.Context(), progress(cmd)
	if c.format != string(report.Text) && c.format != string(report.JSON) {
		return fmt.Errorf("history is written as text or json, not %q", c.format)
	}
	since, err := parseDate(c.since)
	if err != nil {
		return err
	}
	clone, err := git.Open(ctx, c.repo)
	if err != nil {
		return err
	}
	defer clone.Close()
	tip, hash, err := openRevision(ctx, clone, c.head)
	if err != nil {
		return err
	}
	commits, err := clone.Log(ctx, hash)
	if err != nil {
		return err
	}
	first := slices.IndexFunc(commits, func(commit git.Commit) bool { return !commit.Date.Before(since) })
	if first < 0 {
		return fmt.Errorf("%s has no commit since %s", c.head, c.since)
	}
	if first == 0 && clone.Shallow(ctx) {
		fmt.Fprintln(stderr, `This clone is shallow; "git fetch --unshallow" gets its earlier history.`)
	}
	link := c.libraries.start(cmd)
	if err := tip.read(ctx); err != nil {
		return err
	}
	libraries, err := link(tip.config, tip.doc)
	if err != nil {
		return err
	}

	// The commit before the first tells what that one brought in.
	commits = commits[max(first-1, 0):]
	opts := history.Options{Config: tip.config, Libraries: libraries, Notes: c.notes}
	if isTerminal(stderr) {
		bar := progressbar.NewOptions(len(commits), progressbar.OptionSetWriter(stderr), progressbar.OptionShowCount(),
			progressbar.OptionThrottle(100*time.Millisecond), progressbar.OptionClearOnFinish())
		opts.Progress = func(done int) { _ = bar.Set(done) } // a broken terminal need not stop the replay
	} else {
		opts.Progress = func(done int) {
			if done%100 == 0 || done == len(commits) {
				fmt.Fprintf(stderr, "Replayed %d of %d commits.\n", done, len(commits))
			}
		}
	}
	h, err := history.Replay(ctx, clone, commits, opts)
	if err != nil {
		return err
	}
	if c.format == string(report.JSON) {
		return h.WriteJSON(cmd.OutOrStdout())
	}
	return h.WriteText(cmd.OutOrStdout())
}

func parseDate(text string) (time.Time, error) {
	for _, layout := range []string{"", time.DateOnly, "2006-01", "2006", time.RFC3339} {
		if date, err := time.Parse(layout, text); err == nil {
			return date, nil
		}
	}
	return time.Time{}, fmt.Errorf("--since takes a date such as 2024-01-31, not %q", text)
}
