package main

import (
	"context"
	_ "embed"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"net"
	"os"
	"regexp"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/stepcheck/stepcheck/bot"
	"github.com/stepcheck/stepcheck/bot/githubtest"
	"github.com/stepcheck/stepcheck/config"
)

// The sample's base has an error of its own, which its review must leave alone.
var (
	//go:embed demo/base.html
	demoBase string
	//go:embed demo/addition.html
	demoAddition string
)

func newDemoCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "demo",
		Short: "Watch the bot review two sample pull requests, offline",
		Args:  usage(0),
		RunE: func(cmd *cobra.Command, _ []string) error {
			return demo(cmd.Context(), cmd.OutOrStdout(), cmd.ErrOrStderr())
		},
	}
}

func demo(ctx context.Context, stdout, stderr io.Writer) (err error) {
	dataDir, err := os.MkdirTemp("", "stepcheck-demo-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(dataDir)
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		return err
	}
	gh := githubtest.NewServer()
	defer gh.Close()
	gh.SetWebhook("http://" + listener.Addr().String() + "/webhook")

	ctx, stop := context.WithTimeout(ctx, 2*time.Minute)
	served := make(chan error, 1)
	go func() {
		defer stop()
		served <- bot.Serve(ctx, listener,
			&config.Server{AppID: gh.AppID, PrivateKey: gh.PrivateKey, WebhookSecret: gh.WebhookSecret, GitHubAPIURL: gh.APIURL, DataDir: dataDir},
			bot.ServeOptions{Logger: slog.New(slog.NewTextHandler(stderr, &slog.HandlerOptions{Level: slog.LevelError}))})
	}()
	defer func() {
		stop()
		err = errors.Join(<-served, err)
	}()

	head := demoBase + demoAddition
	repo := gh.NewRepo("example/shelves", githubtest.Files{"spec.html": demoBase})
	pull := repo.OpenPull(githubtest.Files{"spec.html": head}, githubtest.PullOptions{Fork: true})
	run, err := awaitCheckRun(ctx, repo, pull, "stepcheck")
	if err != nil {
		return err
	}
	printDemo(stdout, head, pull, run)
	return demoBehaviour(ctx, stdout, gh)
}

func awaitCheckRun(ctx context.Context, repo *githubtest.Repo, pull *githubtest.Pull, name string) (githubtest.CheckRun, error) {
	for {
		for _, run := range repo.CheckRuns(pull.Head()) {
			if run.Name == name && run.Conclusion != "" {
				return run, nil
			}
		}
		select {
		case <-ctx.Done():
			return githubtest.CheckRun{}, errors.New("the sample pull request was not checked")
		case <-time.After(10 * time.Millisecond):
		}
	}
}

func printDemo(w io.Writer, head string, pull *githubtest.Pull, run githubtest.CheckRun) {
	fmt.Fprint(w, "The real server has reviewed a pull request on a stand-in for GitHub.\n")
	fmt.Fprint(w, "The pull request adds this to a small specification:\n\n")
	for line := range strings.Lines(strings.TrimLeft(demoAddition, "\n")) {
		fmt.Fprint(w, "+ ", line)
	}
	for _, review := range pull.Reviews() {
		fmt.Fprintf(w, "\nReview\n\n%s\n", forTerminal(review.Body))
	}
	printComments(w, head, pull)
	printCheckRun(w, "Check run", run)
	fmt.Fprint(w, "\nThe standing error was there before the pull request, so it gets no comment.\n")
}

func printComments(w io.Writer, head string, pull *githubtest.Pull) {
	lines := strings.Split(head, "\n")
	for _, comment := range pull.Comments() {
		step := strings.TrimSpace(lines[comment.Line-1])
		fmt.Fprintf(w, "\nComment on %s:%d: %s\n\n%s\n", comment.Path, comment.Line, step, forTerminal(comment.Body))
	}
}

func printCheckRun(w io.Writer, label string, run githubtest.CheckRun) {
	counts, _, _ := strings.Cut(run.Summary, "\n###") // the rest repeats the comments
	fmt.Fprintf(w, "\n%s: %s (%s)\n\n%s\n", label, run.Conclusion, run.Title, forTerminal(counts))
}

// unseen matches what GitHub would not show, and the addresses of links, which die with the stand-in.
var unseen = regexp.MustCompile(`<!--.*-->\n+|</?sub>|\x{2060}|\[((?:\\.|[^\]\\])*)\]\(http[^)]*\)`)

var escaped = regexp.MustCompile(`\\([[:punct:]])`)

func forTerminal(markdown string) string {
	text := escaped.ReplaceAllString(unseen.ReplaceAllString(markdown, "$1"), "$1")
	return "  │ " + strings.ReplaceAll(strings.TrimSpace(text), "\n", "\n  │ ")
}
