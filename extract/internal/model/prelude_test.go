package model

import (
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stepcheck/stepcheck/extract/internal/markup"
	"github.com/stepcheck/stepcheck/internal/ir"
)

func preludeEntries() []*markup.Node {
	return slices.Collect(prelude().Tree.Root.Children(markup.Clause))
}

func TestPreludeIsSmallAndGivesReasons(t *testing.T) {
	entries := preludeEntries()
	if len(entries) > 60 {
		t.Errorf("the prelude has %d entries; teach the reader the wording instead", len(entries))
	}
	for _, entry := range entries {
		if entry.Child(markup.Aside).Text() == "" {
			t.Errorf("%s has no reason", entry.Child(markup.Heading).Text())
		}
	}
}

// An entry is needed if some specification speaks of its subject, and has
// another type model without it.
func TestEveryPreludeEntryIsNeeded(t *testing.T) {
	corpus := os.Getenv("STEPCHECK_CORPUS")
	if corpus == "" {
		t.Skip("STEPCHECK_CORPUS is not set")
	}
	load := func(repository, entry string) *Document {
		tree, err := markup.Load(t.Context(), os.DirFS(filepath.Join(corpus, repository)), entry, "")
		if err != nil {
			t.Fatal(err)
		}
		return &Document{Tree: tree}
	}
	git := func(args ...string) string {
		cmd := exec.CommandContext(t.Context(), "git", args...)
		cmd.Dir = filepath.Join(corpus, "ecma262")
		out, err := cmd.Output()
		if err != nil {
			t.Fatal(err)
		}
		return strings.TrimSpace(string(out))
	}
	today := load("ecma262", "spec.html")
	old := git("show", git("rev-list", "-1", "--before=2018-12-31", "HEAD")+":spec.html")
	specifications := []struct {
		doc  *Document
		opts Options
	}{
		{today, Options{}},
		{load("ecma402", "spec/index.html"), Options{Libraries: []*Document{today}}},
		{load("ecma402", "spec/index.html"), Options{Incomplete: true}},
		{parse(t, strings.ReplaceAll(old, "emu-import", "span")), Options{}},
	}
	unneeded := preludeEntries()
	for _, s := range specifications {
		whole := Link(s.doc, s.opts)
		unneeded = slices.DeleteFunc(unneeded, func(entry *markup.Node) bool {
			subject := strings.TrimSuffix(entry.Child(markup.Heading).Text(), " Instances")
			without := parsePrelude(strings.Replace(preludeText, entry.Outer().Text(), "", 1))
			return speaksOf(s.doc, subject) && differ(whole, link(without, s.doc, s.opts))
		})
	}
	for _, entry := range unneeded {
		t.Errorf("nothing needs the entry for %s", entry.Child(markup.Heading).Text())
	}
}

func speaksOf(doc *Document, subject string) bool {
	for _, f := range doc.Tree.Files {
		if strings.Contains(f.Text, subject) {
			return true
		}
	}
	return false
}

// differ compares type models, whatever the order of their kinds.
func differ(a, b *ir.Program) bool {
	for _, p := range []*ir.Program{a, b} {
		slices.SortFunc(p.Kinds, func(x, y *ir.Kind) int { return strings.Compare(x.Name, y.Name) })
		for _, k := range p.Kinds {
			slices.SortFunc(k.Fields, func(x, y ir.FieldDecl) int { return strings.Compare(x.Name, y.Name) })
		}
		digestProgram(p)
	}
	return a.Digest != b.Digest
}
