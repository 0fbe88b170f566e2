package behaviour

import (
	"context"
	"crypto/sha256"
	"slices"

	"github.com/stepcheck/stepcheck/engine/internal/change"
	"github.com/stepcheck/stepcheck/engine/internal/host"
	"github.com/stepcheck/stepcheck/engine/internal/suite"
	"github.com/stepcheck/stepcheck/internal/ir"
)

// A baseline is what running some tests on one version showed. It is stored between runs.
type baseline struct {
	Outcomes []suite.Outcome // by test
	// Reaching has, for each instruction of each algorithm, the tests that reach its step.
	Reaching map[change.Digest][]setID
	Sets     [][]byte // deflated

	codec codec
}

// A setID is the place of a set in baseline.Sets, or one of the constants.
type setID int32

const (
	noTest    setID = -1
	everyTest setID = -2 // the step builds the realm or loads the harness
)

// union returns the tests that are in any of some sets.
func (b *baseline) union(ids []setID) (testSet, error) {
	if slices.Contains(ids, everyTest) {
		return allTests(len(b.Outcomes)), nil
	}
	all := newTestSet(len(b.Outcomes))
	for _, id := range slices.Compact(slices.Sorted(slices.Values(ids))) {
		if id == noTest {
			continue
		}
		set, err := b.codec.inflate(b.Sets[id], len(b.Outcomes))
		if err != nil {
			return nil, err
		}
		all.addAll(set)
	}
	return all, nil
}

// bySteps returns the sets of each step of a version for which the baseline holds.
func (b *baseline) bySteps(version *change.Outline) map[*ir.Step][]setID {
	sets := map[*ir.Step][]setID{}
	for _, algorithm := range version.Algorithms {
		for i, id := range b.Reaching[algorithm.Digest] {
			sets[algorithm.Steps[i]] = append(sets[algorithm.Steps[i]], id)
		}
	}
	return sets
}

// outdated returns the tests of which the baseline knows nothing on another version: they reach an algorithm that it lacks.
func (b *baseline) outdated(version *change.Outline) (testSet, error) {
	kept := map[change.Digest]bool{}
	for _, algorithm := range version.Algorithms {
		kept[algorithm.Digest] = true
	}
	var ids []setID
	for digest, sets := range b.Reaching {
		if !kept[digest] {
			ids = append(ids, sets...)
		}
	}
	return b.union(ids)
}

// A measurement is what running some of the tests on the base showed.
type measurement struct {
	tests    testSet
	reaching map[*ir.Step]testSet
	setUp    map[*ir.Step]bool
}

// update makes the base's baseline from that of another version, and runs the tests that are outdated.
func (c *comparison) update(ctx context.Context, earlier *baseline, outdated testSet) (*baseline, error) {
	m := &measurement{tests: outdated, reaching: map[*ir.Step]testSet{}, setUp: map[*ir.Step]bool{}}
	chosen, own := outdated.members(), ownSteps(c.base.prog)
	tests := make([]suite.Test, len(chosen))
	for i, at := range chosen {
		tests[i] = c.tests[at]
	}
	report, err := c.run(ctx, c.base, tests, suite.Options{
		Host: host.Options{ExactCoverage: true}, Filter: c.suite.Filter(c.base.prog, c.options.Features),
		Reached: func(test int, steps host.Coverage) {
			for step := range own.among(steps) {
				if m.reaching[step] == nil {
					m.reaching[step] = newTestSet(len(c.tests))
				}
				m.reaching[step].add(chosen[test])
			}
		},
	})
	if err != nil {
		return nil, err
	}
	for step := range own.among(report.SetUp) {
		m.setUp[step] = true
	}
	b := &baseline{Outcomes: slices.Clone(earlier.Outcomes), Reaching: map[change.Digest][]setID{}}
	for i, result := range report.Results {
		b.Outcomes[chosen[i]] = result.Outcome
	}
	return b, b.merge(earlier, m, c.outline)
}

// merge fills in which tests reach each step: by a measurement for those that it ran, and for the rest by an earlier baseline.
func (b *baseline) merge(earlier *baseline, m *measurement, version *change.Outline) error {
	known := map[[sha256.Size]byte]setID{}
	for _, algorithm := range version.Algorithms {
		before, ids := earlier.Reaching[algorithm.Digest], make([]setID, len(algorithm.Steps))
		for i, step := range algorithm.Steps {
			if m.setUp[step] {
				ids[i] = everyTest
				continue
			}
			set, err := earlier.union(before[min(i, len(before)):min(i+1, len(before))])
			if err != nil {
				return err
			}
			set.removeAll(m.tests)
			set.addAll(m.reaching[step])
			if ids[i], err = b.add(set, known); err != nil {
				return err
			}
		}
		b.Reaching[algorithm.Digest] = ids
	}
	return nil
}

// add stores a set, unless it is among those that are known.
func (b *baseline) add(set testSet, known map[[sha256.Size]byte]setID) (setID, error) {
	if set.isEmpty() {
		return noTest, nil
	}
	key := sha256.Sum256(set)
	if id, ok := known[key]; ok {
		return id, nil
	}
	data, err := b.codec.deflate(set)
	id := setID(len(b.Sets))
	known[key], b.Sets = id, append(b.Sets, data)
	return id, err
}
