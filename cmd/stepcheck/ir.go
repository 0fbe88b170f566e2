package main

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/agnivade/levenshtein"
	"github.com/spf13/cobra"

	"github.com/stepcheck/stepcheck/analysis/report"
	"github.com/stepcheck/stepcheck/extract"
	"github.com/stepcheck/stepcheck/internal/ir"
)

func newIRCommand() *cobra.Command {
	var libraries libraryFlags
	cmd := &cobra.Command{
		Use:   "ir NAME [PATH]",
		Short: "Print an algorithm as IR_ES",
		Long:  "Print what an algorithm compiles to. NAME is its name, its title or its clause's id.",
		Args:  usage(1, 2),

		ValidArgsFunction: completeAlgorithm,
		RunE: func(cmd *cobra.Command, args []string) error {
			_, spec, err := loadArgument(cmd, args[1:], &libraries)
			if err != nil {
				return err
			}
			funcs, err := algorithms(spec, args[0])
			if err != nil {
				return err
			}
			var text strings.Builder
			for i, f := range funcs {
				if i > 0 {
					text.WriteString("\n")
				}
				if err := ir.Print(&text, f); err != nil {
					return err
				}
			}
			return printSafely(cmd.OutOrStdout(), text.String())
		},
	}
	libraries.register(cmd)
	return cmd
}

// algorithms returns those with a name, title or clause id. There is at least one.
func algorithms(spec *extract.Spec, name string) ([]*ir.Func, error) {
	var (
		found []*ir.Func
		names []string
	)
	for _, f := range spec.Program().Funcs {
		if f.Name == name || f.Title == name || f.Clause != nil && f.Clause.ID == name {
			found = append(found, f)
		}
		names = append(names, f.Name)
	}
	if len(found) == 0 {
		return nil, fmt.Errorf("no algorithm is called %q%s", name, didYouMean(name, names))
	}
	return found, nil
}

// didYouMean returns the end of an error's sentence, if one of the names is close to word.
func didYouMean(word string, names []string) string {
	distance := func(name string) int {
		return levenshtein.ComputeDistance(strings.ToLower(word), strings.ToLower(name))
	}
	if len(names) > 0 {
		if best := slices.MinFunc(names, func(a, b string) int { return distance(a) - distance(b) }); distance(best) <= 1+len(word)/4 {
			return fmt.Sprintf("; did you mean %q?", best)
		}
	}
	return ""
}

// printSafely prints lines that quote a document.
func printSafely(w io.Writer, text string) error {
	var b strings.Builder
	for line := range strings.Lines(text) {
		b.WriteString(report.Plain(strings.TrimSuffix(line, "\n")) + "\n")
	}
	_, err := io.WriteString(w, b.String())
	return err
}
