package extract

import (
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/stepcheck/stepcheck/extract/internal/markup"
	"github.com/stepcheck/stepcheck/internal/ir"
	"github.com/stepcheck/stepcheck/internal/source"
)

// maxDependencies bounds what is noted of a document's links.
const maxDependencies = 32

var (
	// A link to the text of a proposal, to its repository, or to a pull request.
	linkedText       = regexp.MustCompile(`^https?://(?:tc39\.es|(\w[\w-]*)\.github\.io)/(proposal-[\w-]+)(?:[/#?]|$)`)
	linkedRepository = regexp.MustCompile(`^https?://github\.com/(\w[\w-]*)/(proposal-[\w-]+|ecma\d{3})(?:/pull/(\d{1,9})\b|/?(?:#.*)?$)`)
	proposalName     = regexp.MustCompile(`proposal-[\w-]+`)

	stackingWords = []string{
		"on top of", "stacked on", "builds on", "builds upon", "built on", "built upon", "depends on", "depends upon", "layered on",
		"diff against", "relative to", "written against",
	}
)

// linkedLibrary returns the library that an address stands for, as owner/repo or
// owner/repo@pull/N/head, and whether the address is only that of a repository.
func linkedLibrary(address string) (library string, repository bool) {
	if m := linkedText.FindStringSubmatch(address); m != nil {
		if m[1] == "" {
			return "tc39/" + m[2], false
		}
		return m[1] + "/" + m[2], false
	}
	switch m := linkedRepository.FindStringSubmatch(address); {
	case m != nil && m[3] != "":
		return m[1] + "/" + m[2] + "@pull/" + m[3] + "/head", false
	case m != nil && strings.HasPrefix(m[2], "proposal-"):
		return m[1] + "/" + m[2], true
	}
	return "", false
}

// readLinks notes the proposals and pull requests that a document links to. A
// repository counts only where the text says that it is on top of it, since most
// proposals link to their own.
func (d *Document) readLinks() {
	for _, f := range d.parsed.Tree.Files {
		for link := range markup.Links(f) {
			library, repository := linkedLibrary(link.Address)
			if library == "" || len(d.dependencies) >= maxDependencies {
				continue
			}
			if stacked := link.Sentence().Contains(stackingWords...); stacked || !repository {
				d.depend(ir.Dependency{Library: library, Stacked: stacked, Span: link.Span})
			}
		}
	}
}

// missBiblio notes a proposal whose biblio the build loads, and that is not in the tree.
func (d *Document) missBiblio(name string, at source.Span) {
	if proposal := proposalName.FindString(name); proposal != "" && len(d.dependencies) < maxDependencies {
		d.depend(ir.Dependency{Library: "tc39/" + strings.TrimSuffix(proposal, "-biblio"), Stacked: true, Span: at})
	}
}

func (d *Document) depend(on ir.Dependency) {
	i := slices.IndexFunc(d.dependencies, func(known ir.Dependency) bool { return known.Library == on.Library })
	switch {
	case slices.Contains(d.names, repositoryOf(on.Library)) && strings.HasPrefix(repositoryOf(on.Library), "proposal-"):
	case i < 0:
		d.dependencies = append(d.dependencies, on)
	case on.Stacked && !d.dependencies[i].Stacked:
		d.dependencies[i] = on
	}
}

// repositoryOf returns "repo" of "owner/repo@ref", and the last element of a path.
func repositoryOf(library string) string {
	name, _, _ := strings.Cut(library, "@")
	name, _, _ = strings.Cut(name, "#")
	return path.Base(name)
}

// StackedOn returns the proposals and pull requests that the document says it is on
// top of, as libraries are written: "tc39/proposal-widgets", "tc39/ecma262@pull/123/head".
func (d *Document) StackedOn() (libraries []string) {
	for _, on := range d.dependencies {
		if on.Stacked {
			libraries = append(libraries, on.Library)
		}
	}
	return libraries
}

// unmet returns what the document links to and is not among its libraries, what it is stacked on first.
func (d *Document) unmet(libraries []*Document) (unmet []ir.Dependency) {
	for _, stacked := range []bool{true, false} {
		for _, on := range d.dependencies {
			isMet := d.hasBiblioOf(on.Library) || slices.ContainsFunc(libraries, func(l *Document) bool { return l.is(on.Library) })
			if on.Stacked == stacked && !isMet {
				unmet = append(unmet, on)
			}
		}
	}
	return unmet
}

// is reports whether a document that was read as a library is the one that another links to.
func (d *Document) is(library string) bool {
	if repository, ref, ok := strings.Cut(library, "@pull/"); ok {
		return strings.HasPrefix(d.library, repository+"#"+strings.TrimSuffix(ref, "/head")+"@")
	}
	name := repositoryOf(library)
	return repositoryOf(d.library) == name || slices.Contains(d.names, name) || d.hasBiblioOf(library)
}

func (d *Document) hasBiblioOf(library string) bool {
	for _, b := range d.parsed.Biblios {
		for _, location := range b.Locations {
			if linked, _ := linkedLibrary(location); linked == library {
				return true
			}
		}
	}
	return false
}
