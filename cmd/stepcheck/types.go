package main

import (
	"strings"

	"github.com/spf13/cobra"

	"github.com/stepcheck/stepcheck/analysis"
)

func newTypesCommand() *cobra.Command {
	var libraries libraryFlags
	cmd := &cobra.Command{
		Use:   "types NAME [PATH]",
		Short: "Print an algorithm's steps with the types inferred at each",
		Long:  "Print an algorithm's steps with the types and guards inferred. NAME is its name, its title or its clause's id.",
		Args:  usage(1, 2),

		ValidArgsFunction: completeAlgorithm,
		RunE: func(cmd *cobra.Command, args []string) error {
			_, spec, err := loadArgument(cmd, args[1:], &libraries)
			if err != nil {
				return err
			}
			if _, err := algorithms(spec, args[0]); err != nil {
				return err
			}
			result, err := analysis.Check(cmd.Context(), spec, analysis.Options{})
			if err != nil {
				return err
			}
			var text strings.Builder
			if err := result.WriteTypes(&text, args[0]); err != nil {
				return err
			}
			return printSafely(cmd.OutOrStdout(), text.String())
		},
	}
	libraries.register(cmd)
	return cmd
}
