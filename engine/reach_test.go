package engine

import (
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"github.com/stepcheck/stepcheck/engine/internal/host"
	"github.com/stepcheck/stepcheck/engine/internal/suite"
	"github.com/stepcheck/stepcheck/internal/ir"
)

func TestReachNamesTheShortestTestsInAnyOrder(t *testing.T) {
	const count = 3 * maxReachers
	var (
		steps []*ir.Step
		tests []suite.Test
	)
	for i := range count {
		steps, tests = append(steps, &ir.Step{}), append(tests, suite.Test{Path: strconv.Itoa(i)})
	}
	tally := reachTally{}
	for _, i := range rand.New(rand.NewPCG(1, 2)).Perm(count) {
		reached := host.Coverage{}
		for _, step := range steps[:i/2+1] { // two tests of each length
			reached[step] = &ir.Func{}
		}
		tally.add(i, reached)
	}
	reach := tally.reach(steps, tests, &suite.Report{SetUp: host.Coverage{steps[count-1]: {}}})

	var want []string
	for _, test := range tests[2 : 2+maxReachers] {
		want = append(want, test.Path)
	}
	if got := reach[steps[1]]; got.Tests != count-2 || !slices.Equal(got.Shortest, want) {
		t.Errorf("the second step has %+v", got)
	}
	if reach[steps[count-2]].IsReached() || !reach[steps[count-1]].IsReached() {
		t.Error("of the steps that no test reaches, just the one of the set-up has run")
	}
}
