package causes

import (
	"github.com/stepcheck/stepcheck/analysis/internal/rules"
	"github.com/stepcheck/stepcheck/internal/ir"
)

// A Cluster holds the indexes of steps of one algorithm that have a fault in common. The first stands for the rest.
type Cluster []int

// Clusters joins the steps that share one of their Faults.
func Clusters(steps []Step) (all []Cluster) {
	type fault struct {
		fn  *ir.Func
		key string
	}
	first := map[fault]int{}
	place := func(i int, step Step) {
		at := len(all)
		for _, key := range step.Faults {
			if earlier, seen := first[fault{step.Func, key}]; seen && covers(steps[all[earlier][0]], step) {
				at = min(at, earlier)
			}
		}
		if at < len(all) {
			all[at] = append(all[at], i)
			return
		}
		for _, key := range step.Faults {
			first[fault{step.Func, key}] = at
		}
		all = append(all, Cluster{i})
	}
	// A consequence may come earlier in the text than its slip.
	for _, consequences := range []bool{false, true} {
		for i, step := range steps {
			if step.Consequence == consequences {
				place(i, step)
			}
		}
	}
	return all
}

// covers reports whether one step may stand for another.
func covers(a, b Step) bool {
	return a.Severity == b.Severity || a.Severity == rules.Error && b.Severity == rules.Warning || a.Slip && a.Severity > rules.Note
}
