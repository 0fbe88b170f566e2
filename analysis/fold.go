package analysis

import (
	"slices"
	"strconv"

	"github.com/stepcheck/stepcheck/analysis/internal/match"
	"github.com/stepcheck/stepcheck/analysis/internal/rules"
	"github.com/stepcheck/stepcheck/analysis/internal/types"
	"github.com/stepcheck/stepcheck/internal/ir"
)

// folded leaves one finding for each fault that several steps of an algorithm
// have, and names the other steps in it. list holds the findings of sites.
func folded(sites []*match.Site, list []Finding) []Finding {
	type fault struct {
		fn        *ir.Func
		rule, key string
		severity  Severity
	}
	first, others := map[fault]int{}, map[int][]Finding{}
	kept := list[:0]
	for i, f := range list {
		key := fault{sites[i].Func, f.Rule, sites[i].Fault, f.Severity}
		// A finding with a fix of its own keeps its place, so that the fix can be applied.
		if at, seen := first[key]; seen && key.key != "" && f.Fix == nil {
			others[at] = append(others[at], f)
			continue
		}
		first[key], kept = len(kept), append(kept, f)
	}
	for at, same := range others {
		kept[at].include(same)
	}
	return kept
}

// include makes a finding stand for others.
func (f *Finding) include(others []Finding) {
	const maxNamed = 6
	var steps []string
	for _, other := range others {
		f.Identities = append(f.Identities, other.Names()...)
		if other.Step == f.Step {
			f.explain(Remark{File: other.File, Line: other.Line, Message: other.Message})
		} else if !slices.Contains(steps, other.Step) {
			steps = append(steps, other.Step)
		}
	}
	if len(steps) > maxNamed {
		steps = append(steps[:maxNamed-1], strconv.Itoa(len(steps)-maxNamed+1)+" more")
	}
	if len(steps) == 0 {
		return
	}
	message := "Step " + steps[0] + " has the same fault."
	if len(steps) > 1 {
		message = "Steps " + types.Enumerate(steps, "and") + " have the same fault."
	}
	f.explain(Remark{File: others[0].File, Line: others[0].Line, Message: message})
}

// explain adds a line to the explanation, in place of the last if it is full.
func (f *Finding) explain(r Remark) {
	f.Explanation = append(f.Explanation[:min(len(f.Explanation), rules.MaxRemarks-1)], r)
}
