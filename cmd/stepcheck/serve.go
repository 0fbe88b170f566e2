package main

import (
	"fmt"
	"log/slog"
	"net"
	"os"

	"github.com/spf13/cobra"

	"github.com/stepcheck/stepcheck/bot"
	"github.com/stepcheck/stepcheck/config"
)

func newServeCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "serve",
		Short: "Run the GitHub App",
		Long: `Run the GitHub App. Its settings are in the environment:

  STEPCHECK_APP_ID, STEPCHECK_PRIVATE_KEY_FILE, STEPCHECK_WEBHOOK_SECRET
                            required; "stepcheck setup" writes them
  STEPCHECK_LISTEN          default 127.0.0.1:3000
  STEPCHECK_GITHUB_API_URL  for Enterprise Server, https://HOST/api/v3/
  STEPCHECK_DATA_DIR        the SQLite queue and the caches; default stepcheck-data
  STEPCHECK_DATABASE_URL    PostgreSQL instead of SQLite, for several replicas
  STEPCHECK_OWNERS          serve only these accounts, separated by commas
  STEPCHECK_LIBRARY_URL     where to fetch libraries; default the same GitHub
  STEPCHECK_BEHAVIOUR       "off" to run no suite; default on
  STEPCHECK_BEHAVIOUR_WORKERS, STEPCHECK_BEHAVIOUR_SECONDS, STEPCHECK_BEHAVIOUR_MEMORY_MIB
                            processes that run suites, and the budgets of each; default 1, 900, 2048`,
		Args: usage(0),
		RunE: func(cmd *cobra.Command, _ []string) error {
			settings, err := config.ServerFromEnv(os.Getenv)
			if err != nil {
				return err
			}
			listener, err := net.Listen("tcp", settings.Listen)
			if err != nil {
				return fmt.Errorf("cannot use STEPCHECK_LISTEN: %w", err)
			}
			return bot.Serve(cmd.Context(), listener, settings, bot.ServeOptions{
				Logger:     slog.New(slog.NewJSONHandler(cmd.ErrOrStderr(), nil)),
				LibraryURL: os.Getenv("STEPCHECK_LIBRARY_URL"),
			})
		},
	}
}
