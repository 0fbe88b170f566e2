package main

import (
	"context"
	"errors"
	"io"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/stepcheck/stepcheck/cmd/stepcheck/internal/lsp"
)

func newLSPCommand() *cobra.Command {
	var libraries libraryFlags
	opts := lsp.Options{
		Version: version(),
		NewLinker: func(ctx context.Context, paths []string, progress io.Writer, warn func(error)) lsp.Linker {
			return lsp.Linker(startLinker(ctx, paths, progress, warn))
		},
	}
	cmd := &cobra.Command{
		Use:   "lsp",
		Short: "Serve an editor, by the Language Server Protocol",
		Long:  "Serve an editor on standard input and output. The editor's settings override the flags.",
		Args:  usage(0),
		RunE: func(cmd *cobra.Command, _ []string) error {
			for _, path := range libraries.paths {
				path, err := filepath.Abs(path)
				if err != nil {
					return err
				}
				opts.Settings.Libraries = append(opts.Settings.Libraries, path)
			}
			err := lsp.Serve(cmd.Context(), cmd.InOrStdin(), cmd.OutOrStdout(), opts)
			if errors.Is(err, lsp.ErrNoShutdown) {
				return errFindings // the protocol asks for status 1
			}
			return err
		},
	}
	libraries.register(cmd)
	flags := cmd.Flags()
	flags.BoolVar(&opts.Settings.OnlyNew, "only-new", false, "show only what the branch introduces")
	flags.StringVar(&opts.Settings.Base, "base", "", "the `REV` that --only-new compares with (default: the merge base)")
	flags.BoolVar(&opts.Settings.Notes, "notes", false, "also show what is only unproved")
	flags.Bool("stdio", true, "has no effect; some editors pass it")
	return cmd
}
