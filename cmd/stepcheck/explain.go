package main

import (
	"cmp"
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"github.com/stepcheck/stepcheck/analysis"
)

func newExplainCommand() *cobra.Command {
	var names []string
	for _, rule := range analysis.Rules() {
		names = append(names, rule.Name)
	}
	return &cobra.Command{
		Use:       "explain [RULE]",
		Short:     "Say what a rule means, with an example and its fix",
		Long:      "Say what a rule means, with an example and its fix. Without RULE, list the rules.",
		Args:      usage(0, 1),
		ValidArgs: names,
		RunE: func(cmd *cobra.Command, args []string) error {
			var text strings.Builder
			for _, rule := range analysis.Rules() {
				if len(args) == 0 {
					fmt.Fprintf(&text, "%-22s%s\n", rule.Name, rule.Summary)
				} else if rule.Name == args[0] {
					text.WriteString(rule.Page)
				}
			}
			if text.Len() == 0 {
				return fmt.Errorf("no rule is called %q%s", args[0], cmp.Or(didYouMean(args[0], names), `; "stepcheck explain" lists them`))
			}
			_, err := io.WriteString(cmd.OutOrStdout(), text.String())
			return err
		},
	}
}
