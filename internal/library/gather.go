package library

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/stepcheck/stepcheck/config"
	"github.com/stepcheck/stepcheck/extract"
)

// A document is a stranger's text, so it can have only so many libraries fetched
// for what it is stacked on, and only those of one owner.
const (
	maxStacked    = 4
	stackingOwner = "tc39"
)

var syntax = regexp.MustCompile(`^(\w[\w-]*)/(\w[\w.-]*)(?:@(\w[\w./+-]*))?$`)

// Parse reads "owner/repo" or "owner/repo@ref".
func Parse(text string) (want config.Library, ok bool) {
	m := syntax.FindStringSubmatch(text)
	if m == nil || strings.Contains(text, "..") {
		return want, false
	}
	return config.Library{Owner: m[1], Repo: m[2], Ref: m[3]}, true
}

// Given is the libraries that a user has named, in order.
type Given []given

// A given is a library that has been read from disk, or else one to fetch.
type given struct {
	read Library
	want config.Library
}

// Read reads libraries from directories, entry files or biblio files. A name like
// owner/repo@ref that is none of these is left for Gather to fetch.
func Read(ctx context.Context, names []string) (all Given, err error) {
	for _, path := range names {
		if want, ok := Parse(path); ok && want.Ref != "" {
			if _, err := os.Stat(path); errors.Is(err, fs.ErrNotExist) {
				all = append(all, given{want: want})
				continue
			}
		}
		name := filepath.ToSlash(filepath.Clean(path))
		doc, err := open(ctx, path, name)
		if err != nil {
			return nil, fmt.Errorf("library %s: %w", path, err)
		}
		all = append(all, given{read: Library{Name: name, Document: doc}})
	}
	return all, nil
}

// A Fetcher gets some libraries from the one site that they may come from.
type Fetcher func(wanted []config.Library) Set

// Gather returns what the versions of a document are checked against: the given
// libraries, or else the configured ones, or else those that the versions build on.
// A nil version is passed over.
func Gather(named Given, cfg *config.Config, fetch Fetcher, versions ...*extract.Document) (set Set) {
	versions = slices.DeleteFunc(slices.Clone(versions), func(doc *extract.Document) bool { return doc == nil })
	switch {
	case len(named) > 0:
		for _, g := range named {
			if g.read.Document != nil {
				set.Libraries = append(set.Libraries, g.read)
			} else {
				set.add(fetch([]config.Library{g.want}))
			}
		}
		return set.covering(versions)
	case cfg.Libraries != nil:
		return fetch(cfg.Libraries)
	}
	s := stack{fetch: fetch, tried: map[string]bool{}}
	for _, doc := range slices.Backward(versions) { // the newest has the say
		s.follow(doc, doc.BuildsOn())
	}
	for _, l := range s.Libraries {
		versions = append(versions, l.Document)
	}
	for _, name := range standards(versions) {
		// A pull request to a standard takes its place.
		if want, _ := Parse(name); !slices.ContainsFunc(s.Libraries, func(l Library) bool { return l.Repo == want.Repo }) {
			set.add(fetch([]config.Library{want}))
		}
	}
	set.Libraries, set.Unfetched = append(set.Libraries, s.Libraries...), s.Missing
	return set
}

// A stack holds what a document is on top of, each library after those under it.
type stack struct {
	Set
	fetch Fetcher
	tried map[string]bool // by repository
}

// follow fetches the proposals that a document is stacked on, and its pull requests to some standards.
func (s *stack) follow(doc *extract.Document, standards []string) {
	for _, name := range doc.StackedOn() {
		want, ok := Parse(name)
		isProposal := strings.HasPrefix(want.Repo, "proposal-")
		allowed := ok && want.Owner == stackingOwner && (isProposal || slices.Contains(standards, want.Owner+"/"+want.Repo))
		if !allowed || s.tried[want.Repo] || len(s.tried) >= maxStacked {
			continue
		}
		s.tried[want.Repo] = true
		got := s.fetch([]config.Library{want})
		for i, l := range got.Libraries {
			got.Libraries[i].stacked = isProposal
			s.follow(l.Document, nil) // the document itself says which text of a standard it needs
		}
		s.add(got)
	}
}

func standards(versions []*extract.Document) []string {
	var names []string
	for _, doc := range versions {
		names = append(names, doc.BuildsOn()...)
	}
	slices.Sort(names)
	return slices.Compact(names)
}

// covering returns the set, with those standards added as missing that the
// versions of a document build on beyond its number of libraries.
func (s Set) covering(versions []*extract.Document) Set {
	needed := standards(versions)
	for _, name := range needed[min(len(s.Libraries)+len(s.Missing), len(needed)):] {
		s.Missing = append(s.Missing, &MissingError{name, errNotGiven})
	}
	return s
}

var errNotGiven = errors.New("it is not among the libraries given")
