package main

import (
	"errors"
	"os"

	"github.com/spf13/cobra"

	"github.com/stepcheck/stepcheck"
	"github.com/stepcheck/stepcheck/cmd/stepcheck/internal/setup"
)

func newSetupCommand() *cobra.Command {
	opts := setup.Options{Manifest: stepcheck.Manifest}
	cmd := &cobra.Command{
		Use:   "setup --webhook-url URL",
		Short: "Register the GitHub App, and write its credentials",
		Args:  usage(0),
		RunE: func(cmd *cobra.Command, _ []string) error {
			if opts.WebhookURL == "" {
				return errors.New("setup needs --webhook-url, the address at which GitHub will reach the server")
			}
			if opts.GitHubURL == "" {
				opts.APIURL = os.Getenv("STEPCHECK_GITHUB_API_URL")
			}
			return setup.Run(cmd.Context(), opts, cmd.OutOrStdout())
		},
	}
	flags := cmd.Flags()
	flags.StringVar(&opts.WebhookURL, "webhook-url", "", "the `URL` at which GitHub will reach the server")
	flags.StringVar(&opts.Name, "name", "", "the App's `NAME`, which no other App may have (default stepcheck)")
	flags.StringVar(&opts.Org, "org", "", "the `ORG` that will own the App (default: your account)")
	flags.BoolVar(&opts.Public, "public", false, "let other accounts install the App")
	flags.StringVar(&opts.GitHubURL, "github-url", "",
		"the `URL` of an Enterprise host (default: the site of STEPCHECK_GITHUB_API_URL, or github.com)")
	flags.StringVar(&opts.Dir, "dir", ".", "the `DIR` for stepcheck.env and stepcheck.pem")
	flags.StringVar(&opts.Listen, "listen", "127.0.0.1:0", "the `HOST:PORT` of the setup page")
	return cmd
}
