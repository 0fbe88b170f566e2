package extract

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"path"
	"slices"
	"strings"

	"github.com/stepcheck/stepcheck/extract/internal/compile"
	"github.com/stepcheck/stepcheck/extract/internal/markup"
	"github.com/stepcheck/stepcheck/extract/internal/model"
	"github.com/stepcheck/stepcheck/internal/source"
)

// A Document is the parsed text of one specification: its entry file and all
// that it imports. It never changes, so it may be cached and shared.
type Document struct {
	entry, library string
	files          []string
	buildsOn       []string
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
	go compile.Prepare()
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
	// The tools of the time let this pass, so published editions have it.
	if parsed.Unclosed != nil && !model.IsOldEdition(parsed) {
		return nil, parsed.Unclosed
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
		empty = empty && !n.Is(markup.Algorithm) && !(n.Is(markup.Bullets) && n.Prev.Is(markup.Syntax))
		return true
	})
	if empty {
		return nil, fmt.Errorf("%s:1:1: %w: the document has no <emu-alg>, so there is nothing to check", entry, ErrNoAlgorithms)
	}
	for _, n := range biblios {
		if err := d.readBiblio(tree, n); err != nil {
			return nil, err
		}
	}
	d.buildsOn = standards(tree, d, biblios)
	d.parsed.Partial = len(d.buildsOn) > 0
	return d, nil
}

// readBiblioLibrary reads a library of which there is only a biblio.
func readBiblioLibrary(tree fs.FS, entry, library string) (*Document, error) {
	f, err := markup.ReadFile(tree, entry)
	if err != nil {
		return nil, err
	}
	f.Library = library
	biblio, err := model.ParseBiblio(f)
	if err != nil {
		return nil, err
	}
	empty, err := markup.Parse(&source.File{Name: entry, Library: library})
	parsed := &model.Document{Tree: empty, Biblios: []*model.Biblio{biblio}}
	return &Document{entry: entry, library: library, files: []string{entry}, parsed: parsed}, err
}

// readBiblio reads the file that an emu-biblio names. That may well be absent,
// since the build installs or downloads it. The biblios that npm installs are
// left alone, so that a work tree gives the same result as a commit.
func (d *Document) readBiblio(tree fs.FS, n *markup.Node) error {
	href := n.Attr("href")
	for _, from := range []string{n.Inner.File.Name, d.entry} {
		name, inside := markup.Resolve(from, href)
		if !inside || path.Ext(name) != ".json" || strings.Contains(name, "node_modules/") {
			continue
		}
		f, err := markup.ReadFile(tree, name)
		if errors.Is(err, fs.ErrNotExist) {
			continue
		} else if err != nil {
			return err
		}
		f.Library = d.library
		biblio, err := model.ParseBiblio(f)
		if err == nil {
			d.parsed.Biblios = append(d.parsed.Biblios, biblio)
			d.files = append(d.files, name)
		}
		return err
	}
	return nil
}

// Entry returns the path of the entry file.
func (d *Document) Entry() string { return d.entry }

// Files returns the paths of the files that the document was read from.
func (d *Document) Files() []string { return slices.Clone(d.files) }

// BuildsOn returns the standards that the document needs as libraries, going by
// its text and its package.json: "tc39/ecma262", then "tc39/ecma402", or none.
func (d *Document) BuildsOn() []string { return slices.Clone(d.buildsOn) }
