package engine

import (
	"cmp"
	"slices"

	"github.com/stepcheck/stepcheck/engine/internal/host"
	"github.com/stepcheck/stepcheck/engine/internal/suite"
	"github.com/stepcheck/stepcheck/internal/ir"
	"github.com/stepcheck/stepcheck/internal/outcome"
)

// maxReachers bounds the tests that are named for one step.
const maxReachers = 20

// A reachTally notes which tests reach each step. What it ends with does not depend on the order in which they do.
type reachTally map[*ir.Step]*reachers

type reachers struct {
	tests    int
	shortest []reacher
}

// A reacher is a test, with the number of steps that it reaches.
type reacher struct{ steps, index int }

func (a reacher) compare(b reacher) int { return cmp.Or(a.steps-b.steps, a.index-b.index) }

func (t reachTally) add(index int, reached host.Coverage) {
	test := reacher{len(reached), index}
	for step := range reached {
		r := t[step]
		if r == nil {
			r = &reachers{}
			t[step] = r
		}
		if r.tests++; len(r.shortest) < maxReachers || test.compare(r.shortest[maxReachers-1]) < 0 {
			at, _ := slices.BinarySearchFunc(r.shortest, test, reacher.compare)
			r.shortest = slices.Insert(r.shortest[:min(len(r.shortest), maxReachers-1)], at, test)
		}
	}
}

func (t reachTally) reach(steps []*ir.Step, tests []suite.Test, run *suite.Report) outcome.Reach {
	reach := make(outcome.Reach, len(steps))
	for _, step := range steps {
		by := &outcome.Reachers{SetUp: run.SetUp[step] != nil}
		if r := t[step]; r != nil {
			by.Tests = r.tests
			for _, test := range r.shortest {
				by.Shortest = append(by.Shortest, tests[test.index].Path)
			}
		}
		reach[step] = by
	}
	return reach
}
