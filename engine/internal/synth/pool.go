package synth

import (
	"math"
	"slices"
	"strings"

	"github.com/stepcheck/stepcheck/engine/internal/host"
)

// An entry is a program that has been run.
type entry struct {
	Program
	ending        host.Ending
	cost          int32 // its size, and more for what makes it a worse test
	isShrunk      bool
	outdoesShrunk bool // it is smaller than programs that are, so there is no hurry to shrink it
	variables     []variable
	called        []*algorithm // the built-in functions that it entered
}

// A pool holds the programs that are worth keeping. It changes only between rounds.
type pool struct {
	// By point: the cheapest program that passes it, that one's cost, and a sample of the others.
	best     []*entry
	costs    []int32
	visitors []sample[*entry]

	entries []*entry // each that passed something new
	// traits has what is known of the values that have an internal slot, or inherit from a built-in object, by its name.
	traits map[string]*trait
	// shapes has the value of each expression among the traits.
	shapes map[string]variable
}

// A trait says how to get a value of some kind.
type trait struct {
	phrases     []phrase       // of the vocabulary
	expressions sample[string] // that need no other statement
	makers      sample[*entry] // that leave one in a variable
}

// A sample holds a few of many items, each as likely as any other.
type sample[T any] struct {
	items []T
	seen  int
}

func (s *sample[T]) offer(d dice, item T, room int) {
	if s.seen++; len(s.items) < room {
		s.items = append(s.items, item)
	} else if at := d.IntN(s.seen); at < room {
		s.items[at] = item
	}
}

const notPassed = math.MaxInt32 // the cost of a point that no program passes

func newPool(points int) *pool {
	return &pool{
		best: make([]*entry, points), costs: slices.Repeat([]int32{notPassed}, points), visitors: make([]sample[*entry], points),
		traits: map[string]*trait{}, shapes: map[string]variable{},
	}
}

// visitor returns a program that passes a point, or nil.
func (p *pool) visitor(d dice, at pointID) *entry {
	others := p.visitors[at].items
	if len(others) == 0 || d.chance(25) {
		return p.best[at]
	}
	a, b := pick(d, others), pick(d, others)
	if b.cost < a.cost && d.chance(50) {
		return b
	}
	return a
}

// likeness returns what is known of the value of an expression.
func (p *pool) likeness(expression string) variable { return p.shapes[expression] }

func traitsOf(v variable) []string { return slices.Concat(v.prototypes, v.slots) }

// hasNewTrait reports whether a program has made a kind of value that none has made in as simple a way.
func (p *pool) hasNewTrait(e *entry) bool {
	_, isExpression := e.expression()
	for _, v := range e.variables {
		for _, name := range traitsOf(v) {
			if known := p.traits[name]; known == nil || isExpression && len(known.expressions.items) == 0 {
				return true
			}
		}
	}
	return false
}

// expression returns the value of the one variable that a program only declares.
func (e *entry) expression() (string, bool) {
	if e.Module || len(e.Imports) > 0 || len(e.variables) != 1 || strings.Count(e.Source, "\n") > 1 || strings.Count(e.Source, ";") > 1 {
		return "", false
	}
	declared := naming.FindString(e.Source)
	return strings.TrimSuffix(strings.TrimSpace(e.Source[len(declared):]), ";"), declared != ""
}

// noteTraits learns from the variables of a program that completed. from, if not nil, is the phrase that it was made of.
func (p *pool) noteTraits(d dice, e *entry, from phrase) {
	const room, longest = 16, 240
	if e.ending.Kind != host.Completed || len(e.Source) > longest {
		return
	}
	expression, isExpression := e.expression()
	for _, v := range e.variables {
		for _, name := range traitsOf(v) {
			if p.traits[name] == nil {
				p.traits[name] = new(trait)
			}
			t := p.traits[name]
			if from != nil && v.name == e.variables[len(e.variables)-1].name {
				t.phrases = append(t.phrases, from)
			}
			t.makers.offer(d, e, room)
			if isExpression {
				t.expressions.offer(d, expression, room)
				p.shapes[expression] = v
			}
		}
	}
}
