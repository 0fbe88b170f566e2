package synth

import (
	"math"
	"slices"

	"github.com/stepcheck/stepcheck/engine/internal/interp"
)

// A target is a point to aim at.
type target struct {
	point pointID
	from  *entry // the program to change; nil to find one
}

// A relevance says how much a point has to do with what is sought. All but nearby count only in a search for a goal.
type relevance uint8

const (
	unrelated relevance = iota
	related             // it is in an algorithm that the algorithm of a sought point calls
	invoked             // it is in one that the very point calls
	calling             // it calls the algorithm of the point
	nearby              // it is in the same algorithm
)

func (s *search) findRelevance() {
	s.relevance = make([]relevance, len(s.points))
	raise := func(first, end pointID, to relevance) {
		for id := first; id < end; id++ {
			s.relevance[id] = max(s.relevance[id], to)
		}
	}
	for _, a := range s.algorithms {
		if !slices.Contains(s.sought[a.first:a.end], true) {
			continue
		}
		if raise(a.first, a.end, nearby); s.opts.Goal == nil {
			continue
		}
		for id := a.first; id < a.end; id++ {
			to := related
			if s.sought[id] {
				to = invoked
			}
			for _, callee := range s.calleesOf(&s.points[id]) {
				raise(callee.first, callee.end, to)
			}
		}
		if len(a.Forms) == 0 {
			for _, caller := range s.callers[a.Name] {
				raise(caller, caller+1, calling)
			}
		}
	}
}

// targets weighs the points to aim at. It has none once all that is sought is found.
func (s *search) targets() (targets lottery[target]) {
	anySought := false
	for i := range s.points {
		id := pointID(i)
		if weight := s.weight(id); weight > 0 {
			targets.add(target{point: id}, weight*s.hope(id))
			anySought = anySought || s.sought[id]
		}
	}
	if !anySought {
		return lottery[target]{}
	}
	if s.opts.Goal != nil {
		s.addVariations(&targets)
	}
	return targets
}

// hope falls with each miss, since many points cannot be reached at all.
func (s *search) hope(id pointID) float64 {
	const patience = 25
	return 1 / (1 + float64(s.tries[id])/patience)
}

func (s *search) weight(id pointID) float64 {
	if s.relevance[id] != nearby {
		return 0
	}
	p := &s.points[id]
	isOpen, isNext := s.pool.best[id] == nil, p.gate == noPoint || s.pool.best[p.gate] != nil
	switch {
	case !isOpen && s.sought[id] && s.opts.Goal != nil:
		return 1
	case !isOpen:
		return 0
	case s.sought[id] && len(s.opts.Aim) > 0 && p.Outcome == interp.Reached:
		return 8
	case s.sought[id] && len(s.opts.Aim) > 0:
		return 2
	case !isNext:
		return 0
	case !s.sought[id] && s.opts.Goal != nil:
		return 0.3
	case !s.sought[id]: // it may lead to another way of reaching what is
		return 0.05
	case p.Outcome == interp.Reached:
		return 1 + math.Sqrt(float64(p.behind))
	default:
		return 1
	}
}

// addVariations adds other ways through the aim, one of which a goal may need. Equal weights go to the relevant branches
// that programs which reach the aim come next to, to those that few of them take, and to the calls that lead to the aim.
func (s *search) addVariations(targets *lottery[target]) {
	var untaken, taken, callers lottery[target]
	for i := range s.points {
		id, p := pointID(i), &s.points[i]
		if s.relevance[id] == calling {
			callers.add(target{id, s.pool.best[id]}, s.hope(id)/float64(1+s.pool.visitors[id].seen))
			continue
		}
		if s.relevance[id] == unrelated || p.Outcome == interp.Reached || s.pool.costs[p.gate] >= astrayCost {
			continue
		}
		closeness := 1.0
		if s.relevance[id] >= invoked {
			closeness = 8
		}
		if s.pool.costs[id] < astrayCost {
			rarity := 1 / float64(1+s.pool.visitors[id].seen)
			taken.add(target{id, s.pool.best[id]}, closeness*rarity*s.hope(id))
		} else {
			untaken.add(target{id, s.pool.best[p.gate]}, closeness*s.hope(id))
		}
	}
	share := targets.total() / 2
	targets.include(&untaken, share)
	targets.include(&taken, share)
	targets.include(&callers, share)
}
