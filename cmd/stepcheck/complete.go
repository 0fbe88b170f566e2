package main

import (
	"cmp"
	"os/exec"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/stepcheck/stepcheck/analysis/report"
	"github.com/stepcheck/stepcheck/extract"
)

func completeFlag(cmd *cobra.Command, name string, complete cobra.CompletionFunc) {
	if err := cmd.RegisterFlagCompletionFunc(name, complete); err != nil {
		panic(err) // the command has no such flag
	}
}

func completeDirectory(*cobra.Command, []string, string) ([]string, cobra.ShellCompDirective) {
	return nil, cobra.ShellCompDirectiveFilterDirs
}

// completeRevision offers the branches and tags of the repository that --repo names.
func completeRevision(cmd *cobra.Command, _ []string, typed string) ([]string, cobra.ShellCompDirective) {
	repo := cmp.Or(cmd.Flag("repo").Value.String(), ".")
	list := exec.CommandContext(cmd.Context(), "git", "-C", repo, "for-each-ref", "--format=%(refname:short)",
		"refs/heads", "refs/remotes", "refs/tags")
	refs, err := list.Output()
	if err != nil {
		return nil, cobra.ShellCompDirectiveNoFileComp
	}
	return startingWith(typed, append(strings.Fields(string(refs)), "HEAD")), cobra.ShellCompDirectiveNoFileComp
}

// completeAlgorithm completes "NAME [PATH]" from the specification in the
// working directory. A shell cannot wait, so no library is fetched.
func completeAlgorithm(cmd *cobra.Command, args []string, typed string) ([]string, cobra.ShellCompDirective) {
	if len(args) > 0 {
		return nil, cobra.ShellCompDirectiveDefault
	}
	in, err := openPath(".")
	if err != nil || in.read(cmd.Context()) != nil {
		return nil, cobra.ShellCompDirectiveNoFileComp
	}
	var names []string
	for _, f := range extract.Link(in.doc, extract.LinkOptions{}).Program().Funcs {
		if !f.Library && f.Name != "" {
			names = append(names, report.Plain(f.Name))
		}
	}
	return startingWith(typed, names), cobra.ShellCompDirectiveNoFileComp
}

func startingWith(typed string, words []string) []string {
	words = slices.DeleteFunc(words, func(word string) bool { return !strings.HasPrefix(word, typed) })
	slices.Sort(words)
	return slices.Compact(words)
}
