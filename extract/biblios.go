package extract

import (
	"errors"
	"io/fs"
	"path"
	"slices"
	"strings"

	"github.com/stepcheck/stepcheck/extract/internal/markup"
	"github.com/stepcheck/stepcheck/extract/internal/model"
	"github.com/stepcheck/stepcheck/internal/source"
)

// maxBiblios bounds the biblios that are read for one document.
const maxBiblios = 32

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

// readBiblios reads the biblios that the document names, and those that its build script loads.
func (d *Document) readBiblios(tree fs.FS, elements []*markup.Node, packages []packageFile) error {
	for _, n := range elements {
		if err := d.readBiblio(tree, n.Attr("href"), n.Outer(), n.Inner.File.Name, d.entry); err != nil {
			return err
		}
	}
	start := source.Span{File: d.parsed.Tree.Files[0]}
	for _, p := range packages {
		for _, href := range p.loadedBiblios() {
			// The script may well be for another document, so its biblio is no reason to refuse this one.
			if d.readBiblio(tree, href, start, p.name) != nil {
				d.missBiblio(href, start)
			}
		}
	}
	return nil
}

// readBiblio reads a biblio, whose name is relative to one of some files. It may well
// be absent, since the build installs or downloads it. The biblios that npm installs
// are left alone, so that a work tree gives the same result as a commit.
func (d *Document) readBiblio(tree fs.FS, href string, at source.Span, from ...string) error {
	for _, file := range from {
		name, inside := markup.Resolve(file, href)
		if slices.Contains(d.files, name) {
			return nil
		}
		if !inside || path.Ext(name) != ".json" || strings.Contains(name, "node_modules/") || len(d.parsed.Biblios) >= maxBiblios {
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
			d.parsed.Biblios, d.files = append(d.parsed.Biblios, biblio), append(d.files, name)
		}
		return err
	}
	d.missBiblio(href, at)
	return nil
}
