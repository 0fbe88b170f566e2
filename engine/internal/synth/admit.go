package synth

import (
	"slices"

	"github.com/stepcheck/stepcheck/engine/internal/host"
)

// admit takes in a program, and has it shrunk unless it only outdoes others that have been.
func (s *search) admit(t trial, j *job) {
	isTrait := s.pool.hasNewTrait(t.entry)
	c := s.claim(t)
	if t.outdoesShrunk = !c.needsShrinking; c.needsShrinking {
		s.unshrunk = append(s.unshrunk, &job{shrinks: &t, keeps: c.relevant, allowance: shrinkAllowance})
	}
	// A long program is mostly what has no bearing on the points, so others are made from it only once it is shrunk.
	// Of those that reach the aim, most that are new only elsewhere would lead away from it.
	isWanted := c.isRelevant || c.isNew && (t.cost >= astrayCost || s.dice.chance(15))
	if isWanted && (t.outdoesShrunk || len(t.Source) <= shortProgram || j.isSeed) {
		s.publish(t, j.phrase)
	} else if j.phrase != nil || isTrait {
		s.pool.noteTraits(s.dice, t.entry, j.phrase)
	}
}

// A claim says which points a program has become the cheapest for.
type claim struct {
	relevant []pointID
	// isNew is set if no program had passed one of them. isRelevant is set if none had passed one of the relevant ones
	// or, if this program reaches the aim, none that does so.
	isNew, isRelevant bool
	needsShrinking    bool
}

func (s *search) claim(t trial) (c claim) {
	for _, id := range t.passed {
		before := s.pool.costs[id]
		if t.cost >= before {
			continue
		}
		isNew := before == notPassed || before >= astrayCost && t.cost < astrayCost
		c.isNew = c.isNew || before == notPassed
		if s.relevance[id] == nearby || s.relevance[id] != unrelated && t.cost < astrayCost {
			c.relevant, c.isRelevant = append(c.relevant, id), c.isRelevant || isNew
			c.needsShrinking = c.needsShrinking || isNew || s.relevance[id] == nearby && s.pool.best[id].awaitsShrinking()
		}
		s.pool.best[id], s.pool.costs[id] = t.entry, t.cost
	}
	return c
}

// publish makes a program one from which others are made.
func (s *search) publish(t trial, from phrase) {
	const usualRoom, aimedRoom = 8, 64
	s.pool.entries = append(s.pool.entries, t.entry)
	s.pool.noteTraits(s.dice, t.entry, from)
	for _, id := range t.passed {
		room := usualRoom
		if len(s.opts.Aim) > 0 && s.relevance[id] == nearby {
			room = aimedRoom
		}
		s.pool.visitors[id].offer(s.dice, t.entry, room)
	}
}

func (e *entry) awaitsShrinking() bool { return !e.isShrunk && !e.outdoesShrunk }

// finish has all that is kept shrunk, the longest first, since time may not suffice for all.
func (s *search) finish() {
	s.isFinishing = true
	s.unshrunk = slices.DeleteFunc(s.unshrunk, func(j *job) bool { return j.shrinks.ending.Kind != host.Faulted })
	kept, held := s.kept()
	slices.SortStableFunc(kept, func(a, b *entry) int { return len(b.Source) - len(a.Source) })
	for _, e := range kept {
		if !e.isShrunk {
			s.unshrunk = append(s.unshrunk, &job{shrinks: &trial{entry: e}, keeps: held[e], allowance: shrinkAllowance})
		}
	}
}
