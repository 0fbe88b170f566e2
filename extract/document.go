package extract

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"path"
	"slices"

	"github.com/stepcheck/stepcheck/extract/internal/compile"
	"github.com/stepcheck/stepcheck/extract/internal/markup"
	"github.com/stepcheck/stepcheck/extract/internal/model"
	"github.com/stepcheck/stepcheck/internal/ir"
)

// A Document is the parsed text of one specification: its entry file and all
// that it imports. It never changes, so it may be cached and shared.
type Document struct {
	entry, library string
	files          []string
	buildsOn       []string
	names          []string // by which a proposal calls its own repository
	dependencies   []ir.Dependency
	parsed         *model.Document
}

// ReadOptions say how to read a Document.
type ReadOptions struct {
	// Entry is the path of the entry file. If empty, it is looked for.
	Entry string
	// Library is the name under which reports cite this document, if it is
	// read as a library: "tc39/ecma262@1a2b3c4".
	Library string
}

// ErrNoAlgorithms is wrapped by the error for a document with nothing to check.
var ErrNoAlgorithms = errors.New("no algorithms")

// Read parses the specification in a file tree. An error names its cause and,
// where there is one, its place.
func Read(ctx context.Context, tree fs.FS, opts ReadOptions) (*Document, error) {
	go func() {
		model.Prepare()
		compile.Prepare()
	}()
	entry, err := findEntry(tree, opts.Entry)
	if err != nil {
		return nil, err
	}
	if path.Ext(entry) == ".json" && opts.Library != "" {
		return readBiblioLibrary(tree, entry, opts.Library)
	}
	parsed, err := markup.Load(ctx, tree, entry, opts.Library)
	if err != nil {
		return nil, err
	}
	d := &Document{entry: entry, library: opts.Library, parsed: &model.Document{Tree: parsed}}
	for _, f := range parsed.Files {
		d.files = append(d.files, f.Name)
	}
	var biblios []*markup.Node
	empty := true
	parsed.Root.Walk(func(n *markup.Node) bool {
		if n.Is(markup.Biblio) {
			biblios = append(biblios, n)
		}
		empty = empty && !n.Is(markup.Algorithm) && !n.Is(markup.Syntax)
		return true
	})
	if empty {
		return nil, fmt.Errorf("%s:1:1: %w: the document has no <emu-alg> or <emu-grammar>, so there is nothing to check", entry, ErrNoAlgorithms)
	}
	settings, packages := metadata(parsed), readPackages(tree, entry)
	d.parsed.Proposal = settings["stage"] != "" || settings["status"] == "proposal"
	d.names = proposalName.FindAllString(settings["shortname"]+" "+settings["location"]+" "+packages[len(packages)-1].Name, -1)
	if err := d.readBiblios(tree, biblios, packages); err != nil {
		return nil, err
	}
	d.buildsOn = standards(d, settings, biblios, packages)
	if d.parsed.Partial = len(d.buildsOn) > 0; d.parsed.Partial {
		d.readLinks()
	}
	return d, nil
}

// Entry returns the path of the entry file.
func (d *Document) Entry() string { return d.entry }

// Files returns the paths of the files that the document was read from.
func (d *Document) Files() []string { return slices.Clone(d.files) }

// BuildsOn returns the standards that the document needs as libraries, going by
// its text and its package.json: "tc39/ecma262", then "tc39/ecma402", or none.
func (d *Document) BuildsOn() []string { return slices.Clone(d.buildsOn) }
