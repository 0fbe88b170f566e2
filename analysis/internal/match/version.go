// Package match tells which algorithm, step and diagnostic of one version of a
// specification is which of another, and names diagnostics so that they can be
// known again.
//
// Nothing here depends on line or step numbers or on a message. The names of
// aliases and operations only ever break ties.
package match

import (
	"cmp"
	"hash/maphash"
	"slices"
	"sync"

	"github.com/stepcheck/stepcheck/analysis/internal/rules"
	"github.com/stepcheck/stepcheck/internal/ir"
	"github.com/stepcheck/stepcheck/internal/parallel"
	"github.com/stepcheck/stepcheck/internal/source"
)

// A Version is the checked tree's own part of an analysed specification. It is
// safe for concurrent use.
type Version struct {
	// Sites holds the diagnostics, in the order of the text.
	Sites []*Site

	funcs  []*ir.Func // those with a body
	digest uint64
	names  uint64               // a digest of those of the operations and methods
	files  map[*source.File]int // by order of appearance

	naming   sync.Once
	counting sync.Once
	tallies  map[*ir.Func]Tally
	// unread holds where the phrases that did not compile are in an algorithm, if all are in its own steps.
	unread map[*ir.Func][]extent
}

// A Site is a diagnostic in its version.
type Site struct {
	rules.Diagnostic

	text, phrase words // of its step, and of the faulty part
	offset       int   // how many words of the step precede the phrase
	names        []string
}

// A Tally counts the steps of an algorithm.
type Tally struct {
	Steps    int
	Compiled int
	phrases  int // that did not compile
}

// NewVersion picks out what is not a library's.
func NewVersion(program *ir.Program, diagnostics []rules.Diagnostic) *Version {
	v := &Version{digest: program.Digest, files: map[*source.File]int{}}
	v.names = digestKeys(program.Operations) + digestKeys(program.Methods) + digestKeys(program.Directed)
	for _, f := range program.Funcs {
		if !f.Library && f.Compile != nil {
			v.funcs = append(v.funcs, f)
			if file := f.Source.File; file != nil && !has(v.files, file) {
				v.files[file] = len(v.files)
			}
		}
	}
	v.Sites = make([]*Site, len(diagnostics))
	parallel.Each(len(diagnostics), func(i int) { v.Sites[i] = newSite(diagnostics[i]) })
	v.Sites = slices.DeleteFunc(v.Sites, func(s *Site) bool { return s.Func.Library })
	slices.SortStableFunc(v.Sites, func(a, b *Site) int {
		return cmp.Or(v.order(a.Span, b.Span), cmp.Compare(a.Rule, b.Rule), cmp.Compare(a.Message, b.Message))
	})
	return v
}

func digestKeys[V any](m map[string]V) (sum uint64) {
	for key := range m {
		sum += maphash.String(seed, key)
	}
	return sum
}

func (v *Version) order(a, b source.Span) int {
	return cmp.Or(cmp.Compare(v.files[a.File], v.files[b.File]), cmp.Compare(a.Start, b.Start), cmp.Compare(a.End, b.End))
}

// Own reports whether a span is a place in the checked tree.
func Own(span source.Span) bool { return span.File != nil && span.File.Library == "" }

func newSite(d rules.Diagnostic) *Site {
	var step source.Span
	if d.Step != nil {
		step = d.Step.Span
	}
	for _, fallback := range []source.Span{step, d.Func.Header, d.Func.Source} {
		if !Own(d.Span) {
			d.Span = fallback
		}
	}
	s := &Site{Diagnostic: d, text: split(step.Text()), phrase: split(d.Span.Text())}
	if step.Contains(d.Span) {
		step.End = d.Span.Start
		s.offset = countWords(step.Text())
	}
	return s
}

// Tallies counts the steps of each algorithm. If like is not nil, it is another
// version, whose counts spare compiling the algorithms that have not changed.
func (v *Version) Tallies(like *Version) map[*ir.Func]Tally {
	if like != nil && like != v {
		like.Tallies(nil)
	}
	v.counting.Do(func() {
		var known map[uint64]*ir.Func // by digest
		if like != nil && like != v && like.digest == v.digest {
			known = make(map[uint64]*ir.Func, len(like.funcs))
			for _, f := range like.funcs {
				known[f.Digest] = f
			}
		}
		v.tallies, v.unread = make(map[*ir.Func]Tally, len(v.funcs)), map[*ir.Func][]extent{}
		for _, f := range v.funcs {
			var tally Tally
			var unread []extent
			// A phrase that did not compile might, now that there are other names.
			if old := known[f.Digest]; old != nil && (like.names == v.names || like.tallies[old].phrases == 0) {
				tally, unread = like.tallies[old], like.unread[old]
			} else if tally = count(f); tally.phrases > 0 {
				unread = unreadExtents(f)
			}
			if v.tallies[f] = tally; unread != nil {
				v.unread[f] = unread
			}
		}
	})
	return v.tallies
}

func count(f *ir.Func) Tally {
	var tally Tally
	for _, step := range f.Body().Steps {
		tally.Steps++
		tally.phrases += len(step.Opaque)
		if len(step.Opaque) == 0 {
			tally.Compiled++
		}
	}
	return tally
}
