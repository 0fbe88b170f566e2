package outcome

import (
	"slices"
	"strings"
)

// Merge returns the behaviour that a whole suite shows, given that of each of its shares.
func Merge(shares []*Behaviour) *Behaviour {
	whole := Unchanged()
	missed := map[Place]int{}
	var generated []GeneratedTest
	for _, share := range shares {
		whole.Changed = append(whole.Changed, share.Changed...)
		whole.NotExecuted = share.NotExecuted // it does not depend on the tests
		whole.Differences, generated = append(whole.Differences, share.Differences...), append(generated, share.Generated...)
		whole.TestsRun += share.TestsRun
		counted := map[Place]bool{}
		for _, step := range share.Untested {
			if counted[step] {
				continue
			}
			counted[step] = true
			if missed[step]++; missed[step] == len(shares) {
				whole.Untested = append(whole.Untested, step)
			}
		}
	}
	slices.SortFunc(whole.Changed, func(a, b ChangedTest) int { return strings.Compare(a.Path, b.Path) })
	whole.Offer(generated)
	return whole
}
