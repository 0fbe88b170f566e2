package witness

import (
	"cmp"
	"maps"
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/stepcheck/stepcheck/engine/internal/suite"
	"github.com/stepcheck/stepcheck/internal/ir"
	"github.com/stepcheck/stepcheck/internal/parallel"
)

const (
	maxDistance = 4  // in calls, from an algorithm to one that a test is about
	sampled     = 4  // tests of each directory, whose front matter says what all are about
	headStart   = 30 // tests that a directory has over one that is a call further off
)

// An index tells which tests come nearest to an algorithm, with none of them run.
type index struct {
	// about holds directories by what they are about: the id of a clause, or the name of a built-in function in lower case.
	about   map[string][]string
	beside  map[*ir.Clause][]string // directories, by the parent of the clause that they are about
	tests   map[string][]suite.Test // by directory
	callers map[string][]*ir.Func   // by the name that they call
}

func newIndex(prog *ir.Program, tests []suite.Test) *index {
	x := &index{
		about: map[string][]string{}, beside: map[*ir.Clause][]string{}, tests: map[string][]suite.Test{}, callers: map[string][]*ir.Func{},
	}
	for _, t := range tests {
		dir := path.Dir(t.Path)
		x.tests[dir] = append(x.tests[dir], t)
	}
	dirs := slices.Sorted(maps.Keys(x.tests))
	topics := make([][]string, len(dirs))
	parallel.Each(len(dirs), func(i int) {
		topics[i] = topicsOf(dirs[i], x.tests[dirs[i]])
	})
	for i, dir := range dirs {
		x.tests[dir] = spread(x.tests[dir])
		for _, topic := range topics[i] {
			x.about[topic] = append(x.about[topic], dir)
			if clause := prog.Clauses[topic]; clause != nil && clause.Parent != nil {
				x.beside[clause.Parent] = append(x.beside[clause.Parent], dir)
			}
		}
	}
	for _, fn := range prog.Funcs {
		if body := fn.Body(); body != nil {
			for _, name := range body.Calls {
				x.callers[name] = append(x.callers[name], fn)
			}
		}
	}
	return x
}

// spread orders tests so that neighbours, which are much alike, are far apart.
func spread(tests []suite.Test) []suite.Test {
	stride := len(tests)/8 + 1
	var ordered []suite.Test
	for first := range stride {
		for i := first; i < len(tests); i += stride {
			ordered = append(ordered, tests[i])
		}
	}
	return ordered
}

func topicsOf(dir string, tests []suite.Test) []string {
	_, name, _ := strings.Cut(dir, "built-ins/")
	topics := []string{nameKey(name)}
	for i := range sampled {
		if _, meta, err := tests[i*len(tests)/sampled].Read(); err == nil {
			topics = append(topics, meta.Clause)
		}
	}
	slices.Sort(topics)
	return slices.DeleteFunc(slices.Compact(topics), func(topic string) bool { return topic == "" })
}

var nameDecoration = regexp.MustCompile(`^[gs]et |[^\pL\pN]`)

// nameKey is the same for "get %TypedArray%.prototype [ %Symbol.toStringTag% ]" and its directory.
func nameKey(name string) string { return strings.ToLower(nameDecoration.ReplaceAllString(name, "")) }

// around returns the directories that are about an algorithm, and those about the clause above its own.
func (x *index) around(fn *ir.Func) (own, above []string) {
	of := func(clause *ir.Clause) (dirs []string) {
		for _, id := range append([]string{clause.ID}, clause.OldIDs...) {
			dirs = append(dirs, x.about[id]...)
		}
		return dirs
	}
	if fn.Clause != nil {
		if own = of(fn.Clause); fn.Clause.Parent != nil {
			above = of(fn.Clause.Parent)
		}
	}
	if fn.Kind == ir.Builtin {
		own = append(own, x.about[nameKey(fn.Name)]...)
	}
	return own, above
}

// distances returns how far each directory is from an algorithm, by way of those that call it.
func (x *index) distances(from *ir.Func) map[string]int {
	distance := map[string]int{}
	note := func(dirs []string, d int) {
		for _, dir := range dirs {
			if known, seen := distance[dir]; !seen || d < known {
				distance[dir] = d
			}
		}
	}
	seen, ring := map[*ir.Func]bool{from: true}, []*ir.Func{from}
	for d := range maxDistance + 1 {
		var next []*ir.Func
		for _, fn := range ring {
			own, above := x.around(fn)
			note(own, d)
			note(above, d+1)
			if isClose := d <= 1; isClose && fn.Clause != nil {
				note(x.beside[fn.Clause.Parent], d+1)
			}
			for _, caller := range x.callers[fn.Name] {
				if !seen[caller] {
					seen[caller], next = true, append(next, caller)
				}
			}
		}
		ring = next
	}
	return distance
}

// nearest returns the tests that are likeliest to reach an algorithm, the likeliest first.
func (x *index) nearest(fn *ir.Func) []suite.Test {
	type ranked struct {
		suite.Test
		rank int
	}
	var all []ranked
	for dir, d := range x.distances(fn) {
		for i, t := range x.tests[dir] {
			all = append(all, ranked{t, d*headStart + i})
		}
	}
	slices.SortFunc(all, func(a, b ranked) int { return cmp.Or(cmp.Compare(a.rank, b.rank), strings.Compare(a.Path, b.Path)) })
	tests := make([]suite.Test, len(all))
	for i, t := range all {
		tests[i] = t.Test
	}
	return tests
}

// interleaved takes from some lists of tests in turn, each test once.
func interleaved(lists [][]suite.Test) (tests []suite.Test) {
	taken := map[string]bool{}
	for len(lists) > 0 {
		lists = slices.DeleteFunc(lists, func(list []suite.Test) bool { return len(list) == 0 })
		for i, list := range lists {
			if lists[i] = list[1:]; !taken[list[0].Path] {
				taken[list[0].Path], tests = true, append(tests, list[0])
			}
		}
	}
	return tests
}
