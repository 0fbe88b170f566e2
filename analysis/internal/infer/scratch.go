package infer

import (
	"slices"
	"sync"

	"github.com/stepcheck/stepcheck/analysis/internal/types"
)

// A scratch is the memory of one run: its symbols, states and facts. None of it
// is in a summary, so a later run can use it again while it is still in the processor's cache.
type scratch struct {
	symbolSlab slab[symbol]
	typingSlab slab[typing]
	bindings   slab[binding]
	linkSlab   slab[link]
	forkSlab   slab[fork]
	cases      slab[forkCase]
	inputs     slab[input]
	underSlab  slab[Condition]

	symbolLists  slab[*symbol]
	forkLists    slab[*fork]
	typeLists    slab[*types.Type]
	factLists    slab[Fact]
	outcomeLists slab[outcome]

	// The commonest facts.
	arguments    slab[Argument]
	declarations slab[Declaration]
	results      slab[Result]
	unwraps      slab[Unwrap]
	tests        slab[Test]
	accesses     slab[Access]
	fieldValues  slab[FieldValue]
	receivers    slab[Receiver]
	dispatches   slab[Dispatch]
	assertions   slab[Assertion]
	undeclared   slab[UndeclaredResult]
}

func (s *scratch) reset() {
	for _, each := range [...]interface{ reset() }{
		&s.symbolSlab, &s.typingSlab, &s.bindings, &s.linkSlab, &s.forkSlab, &s.cases, &s.inputs, &s.underSlab,
		&s.symbolLists, &s.forkLists, &s.typeLists, &s.factLists, &s.arguments, &s.declarations, &s.results, &s.unwraps,
		&s.tests, &s.accesses, &s.fieldValues, &s.receivers, &s.dispatches, &s.assertions, &s.undeclared, &s.outcomeLists,
	} {
		each.reset()
	}
}

// roomFor returns a place for a fact.
func roomFor[F any](s *scratch) *F {
	var room Fact
	switch any((*F)(nil)).(type) {
	case *Argument:
		room = s.arguments.one()
	case *Declaration:
		room = s.declarations.one()
	case *Result:
		room = s.results.one()
	case *Unwrap:
		room = s.unwraps.one()
	case *Test:
		room = s.tests.one()
	case *Access:
		room = s.accesses.one()
	case *FieldValue:
		room = s.fieldValues.one()
	case *Receiver:
		room = s.receivers.one()
	case *Dispatch:
		room = s.dispatches.one()
	case *Assertion:
		room = s.assertions.one()
	case *UndeclaredResult:
		room = s.undeclared.one()
	default:
		return new(F)
	}
	return any(room).(*F)
}

// A slab hands out zeroed parts of a chunk. When that is full it takes a larger one, and leaves the old to the collector.
type slab[T any] struct {
	chunk []T
	used  int
}

func (s *slab[T]) take(n int) []T {
	if s.used+n > len(s.chunk) {
		const least, most = 4, 2048
		s.chunk, s.used = make([]T, max(min(2*len(s.chunk), most), n, least)), 0
	}
	s.used += n
	return s.chunk[s.used-n : s.used : s.used]
}

func (s *slab[T]) one() *T { return &s.take(1)[0] }

func (s *slab[T]) add(item T) *T {
	room := s.one()
	*room = item
	return room
}

// with returns a copy of a slice with more items.
func (s *slab[T]) with(all []T, more ...T) []T {
	joined := s.take(len(all) + len(more))
	copy(joined[copy(joined, all):], more)
	return joined
}

// without is the function of that name, with any copy made in the slab.
func (s *slab[T]) without(all []T, drop func(T) bool) []T {
	first := slices.IndexFunc(all, drop)
	if first < 0 {
		return all
	}
	left := s.take(len(all) - 1)[:first]
	copy(left, all)
	for _, item := range all[first+1:] {
		if !drop(item) {
			left = append(left, item)
		}
	}
	return left
}

func (s *slab[T]) reset() {
	if s.used > 0 {
		clear(s.chunk[:s.used])
		s.used = 0
	}
}

// A wholeRun is a run with all that it points to.
type wholeRun struct {
	run     run
	symbols symbols
	journal journal
	exit    exit
	facts   Facts
	scratch scratch
}

// spareRuns holds the runs that are over, for their memory.
var spareRuns = sync.Pool{New: func() any { return new(wholeRun) }}

// release ends the life of a run and of its facts. Its passes, leads and reads stay valid, once taken out.
func (r *run) release() {
	w := r.whole
	clear(w.symbols.mutables)
	clear(w.journal.decisions)
	clear(w.exit.outcomes)
	w.scratch.reset()
	w.symbols = symbols{mutables: w.symbols.mutables[:0]}
	w.journal = journal{decisions: w.journal.decisions[:0]}
	w.run, w.exit, w.facts = run{}, exit{outcomes: w.exit.outcomes[:0]}, Facts{}
	spareRuns.Put(w)
}
