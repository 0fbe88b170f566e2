package synth

import (
	"cmp"
	"slices"

	"github.com/stepcheck/stepcheck/engine/internal/host"
	"github.com/stepcheck/stepcheck/engine/internal/interp"
)

func (s *search) result(covered host.Coverage) *Result {
	r := &Result{Covered: covered, Found: s.found, Programs: s.runs}
	for id, e := range s.pool.best {
		p := &s.points[id]
		if s.sought[id] && p.Outcome != interp.Reached {
			if r.Branches++; e != nil {
				r.BranchesCovered++
			}
		}
		if e == nil {
			continue
		}
		for step := p.Step(); step != nil && covered[step] == nil; step = step.Parent {
			covered[step] = p.Func
		}
	}
	kept, held := s.kept()
	for _, e := range kept {
		r.Kept = append(r.Kept, Kept{Program: e.Program, Ending: e.ending, Branches: s.branchesAt(held[e])})
	}
	for _, site := range s.faultOrder {
		r.Faults = append(r.Faults, Fault{s.faults[site].Program, s.faults[site].ending})
	}
	return r
}

// kept returns the programs that are the cheapest for some point that is sought, with those points.
func (s *search) kept() (kept []*entry, held map[*entry][]pointID) {
	held = map[*entry][]pointID{}
	for id, e := range s.pool.best {
		if e != nil && s.sought[id] && s.points[id].Step() != nil {
			if held[e] == nil {
				kept = append(kept, e)
			}
			held[e] = append(held[e], pointID(id))
		}
	}
	return kept, held
}

// branchesAt describes some points, the one that fewest programs passed first.
func (s *search) branchesAt(points []pointID) (branches []Branch) {
	slices.SortStableFunc(points, func(a, b pointID) int { return cmp.Compare(s.pool.visitors[a].seen, s.pool.visitors[b].seen) })
	seen := map[Branch]bool{}
	for _, id := range points {
		p := &s.points[id]
		if b := (Branch{p.Func, p.Step(), p.Outcome}); !seen[b] {
			seen[b], branches = true, append(branches, b)
		}
	}
	return branches
}

// countKept is quicker than kept, for use after each round.
func (s *search) countKept() int {
	kept := map[*entry]bool{}
	var last *entry
	for id, e := range s.pool.best {
		if e != nil && e != last && s.sought[id] {
			kept[e], last = true, e
		}
	}
	return len(kept)
}
