package main

import (
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"
)

// A choice is a flag that takes one of a few words, and refuses any other before work is done.
type choice[T ~string] struct {
	value       *T
	placeholder string
	words       []T
}

// addChoice adds such a flag, with completion. Its default is what value holds.
func addChoice[T ~string](cmd *cobra.Command, value *T, name, placeholder, help string, words ...T) {
	c := &choice[T]{value, placeholder, words}
	cmd.Flags().Var(c, name, help+": "+c.list())
	completeFlag(cmd, name, cobra.FixedCompletions(c.texts(), cobra.ShellCompDirectiveNoFileComp))
}

func (c *choice[T]) String() string { return string(*c.value) }
func (c *choice[T]) Type() string   { return c.placeholder }

func (c *choice[T]) Set(word string) error {
	if !slices.Contains(c.words, T(word)) {
		return fmt.Errorf("unknown %s %q; use %s", strings.ToLower(c.placeholder), word, c.list())
	}
	*c.value = T(word)
	return nil
}

func (c *choice[T]) texts() []string {
	texts := make([]string, len(c.words))
	for i, word := range c.words {
		texts[i] = string(word)
	}
	return texts
}

func (c *choice[T]) list() string {
	texts := c.texts()
	last := len(texts) - 1
	return strings.Join(texts[:last], ", ") + " or " + texts[last]
}
