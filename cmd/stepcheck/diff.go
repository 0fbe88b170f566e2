package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"sync"

	"github.com/spf13/cobra"

	"github.com/stepcheck/stepcheck/analysis"
	"github.com/stepcheck/stepcheck/config"
	"github.com/stepcheck/stepcheck/extract"
	"github.com/stepcheck/stepcheck/internal/source/git"
)

type diffCommand struct {
	output           output
	libraries        libraryFlags
	fix              fixFlag
	behaviour        behaviourFlags
	witness          witnessFlags
	repo, base, head string
}

func newDiffCommand() *cobra.Command {
	c := &diffCommand{}
	cmd := &cobra.Command{
		Use:   "diff [OLD NEW]",
		Short: "Report what a change introduces",
		Long: "Report the findings that one version has and another does not.\n\n" +
			"OLD and NEW are directories or entry files. Without them, two revisions of a git\n" +
			"repository are compared: by default its work tree with the merge base of the default branch.",
		Args: usage(0, 2),
		RunE: c.run,
	}
	c.output.register(cmd)
	c.libraries.register(cmd)
	c.fix.register(cmd)
	c.behaviour.register(cmd)
	c.witness.register(cmd)
	cmd.Flags().StringVar(&c.repo, "repo", "", "the repository's `DIR` (default .)")
	cmd.Flags().StringVar(&c.base, "base", "", "the old `REV` (default: the merge base with the default branch)")
	cmd.Flags().StringVar(&c.head, "head", "", "the new `REV` (default: the work tree)")
	completeFlag(cmd, "repo", completeDirectory)
	completeFlag(cmd, "base", completeRevision)
	completeFlag(cmd, "head", completeRevision)
	return cmd
}

func (c *diffCommand) run(cmd *cobra.Command, args []string) error {
	if err := cmp.Or(c.behaviour.validate(cmd), c.witness.validate(cmd)); err != nil {
		return err
	}
	if len(args) == 0 {
		return c.betweenRevisions(cmd)
	}
	if c.repo+c.base+c.head != "" {
		return errors.New("give either OLD and NEW, or --repo, --base and --head")
	}
	base, err := openPath(args[0])
	if err != nil {
		return err
	}
	head, err := openPath(args[1])
	if err != nil {
		return err
	}
	return c.compare(cmd, base, head, false)
}

func (c *diffCommand) betweenRevisions(cmd *cobra.Command) error {
	ctx := cmd.Context()
	for _, flag := range []string{"base", "head"} { // as an unset shell variable leaves it
		if f := cmd.Flags().Lookup(flag); f.Changed && f.Value.String() == "" {
			return fmt.Errorf("--%s is empty", flag)
		}
	}
	clone, err := git.Open(ctx, cmp.Or(c.repo, "."))
	if err != nil {
		return err
	}
	defer clone.Close()

	head, tip, err := openRevision(ctx, clone, cmp.Or(c.head, "HEAD"))
	if err != nil {
		return err
	}
	if c.head == "" {
		files, err := openWorkTree(ctx, clone)
		if err != nil {
			return err
		}
		head = cmp.Or(files, head)
	}
	revision := c.base
	if revision == "" {
		var branch string
		if revision, branch, err = clone.MergeBase(ctx, tip); err != nil {
			return err
		}
		fmt.Fprintf(progress(cmd), "Comparing %s with %.7s, its merge base with %s.\n", head.name, revision, branch)
	}
	base, _, err := openRevision(ctx, clone, revision)
	if err != nil {
		return err
	}
	return c.compare(cmd, base, head, true)
}

// openWorkTree returns nil for a bare repository.
func openWorkTree(ctx context.Context, clone *git.Clone) (*input, error) {
	root, err := clone.WorkTree(ctx)
	if root == "" || err != nil {
		return nil, err
	}
	in, err := openPath(root)
	if err != nil {
		return nil, err
	}
	in.name = "the work tree"
	in.tree, err = clone.Unsparse(ctx, in.tree)
	return in, err
}

func openRevision(ctx context.Context, clone *git.Clone, revision string) (in *input, commit string, err error) {
	if commit, err = clone.Resolve(ctx, revision); err != nil {
		return nil, "", err
	}
	tree, err := clone.Tree(commit)
	return &input{name: revision, tree: tree}, commit, err
}

// compare prints what is new in head, under the head's configuration. If the
// base may be empty, as it is before a repository's first draft, all is new then.
func (c *diffCommand) compare(cmd *cobra.Command, base, head *input, baseMayBeEmpty bool) error {
	ctx, link := cmd.Context(), c.libraries.start(cmd)
	readBase := sync.OnceValue(func() error { return base.readAsBaseOf(ctx, head) })
	sayEmpty := sync.OnceFunc(func() { fmt.Fprintf(progress(cmd), "%s has no specification, so every finding is new.\n", base.name) })
	return c.fix.finish(cmd, &c.output, &c.witness, head, func() (checked, error) {
		headErr := make(chan error, 1)
		go func() { headErr <- head.read(ctx) }()
		baseErr := readBase()
		switch err := <-headErr; {
		case err != nil:
			return checked{}, err
		case baseMayBeEmpty && isEmpty(baseErr):
			sayEmpty()
		case baseErr != nil:
			return checked{}, baseErr
		}
		libraries, err := link(head.config, base.doc, head.doc)
		if err != nil {
			return checked{}, err
		}
		if err := c.compareBehaviour(cmd, base.doc, head.doc, libraries); err != nil {
			return checked{}, err
		}
		return newFindings(ctx, base.doc, head.doc, libraries)
	})
}

// compareBehaviour runs the suite on both versions, if that is asked for.
func (c *diffCommand) compareBehaviour(cmd *cobra.Command, base, head *extract.Document, libraries extract.LinkOptions) (err error) {
	if !c.behaviour.wanted() {
		return nil
	}
	if base == nil {
		return errors.New("--test262 compares two versions, and the base has no specification; use stepcheck test")
	}
	c.output.behaviour, err = c.behaviour.compare(cmd, extract.Link(base, libraries), extract.Link(head, libraries))
	return err
}

// isEmpty reports whether an error says that a version has no specification yet.
func isEmpty(err error) bool {
	return errors.Is(err, extract.ErrNoEntry) || errors.Is(err, extract.ErrNoAlgorithms)
}

// readAsBaseOf parses an old version, of whose configuration only the entry
// matters. The change may be the one that adds or mends that configuration.
func (in *input) readAsBaseOf(ctx context.Context, head *input) (err error) {
	entries := []string{in.entry}
	if in.entry == "" {
		entries = nil
		for _, version := range []*input{in, head} {
			if cfg, err := config.Load(version.tree); err == nil && cfg.Entry != "" {
				entries = append(entries, cfg.Entry)
			}
		}
		entries = append(entries, "")
	}
	for _, entry := range entries {
		if in.doc, err = extract.Read(ctx, in.tree, extract.ReadOptions{Entry: entry}); !errors.Is(err, extract.ErrNoEntry) {
			break
		}
	}
	return in.blame(err)
}

// newFindings compares two versions against the same libraries. The base may be nil.
func newFindings(ctx context.Context, base, head *extract.Document, libraries extract.LinkOptions) (c checked, err error) {
	if base == nil {
		c.head = extract.Link(head, libraries)
		result, err := analysis.Check(ctx, c.head, analysis.Options{})
		if err != nil {
			return c, err
		}
		c.report = result.Report()
		c.report.Comparison = true
		return c, nil
	}
	linked := make(chan *extract.Spec, 1)
	go func() { linked <- extract.Link(base, libraries) }()
	c.head = extract.Link(head, libraries)
	c.base = <-linked
	c.report, err = analysis.Diff(ctx, c.base, c.head)
	return c, err
}
