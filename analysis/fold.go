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
		fn  *ir.Func
		key string
	}
	first, others := map[fault]int{}, map[int][]Finding{}
	kept := list[:0]
	for i, f := range list {
		site, at := sites[i], len(kept)
		for _, key := range site.Faults {
			if earlier, seen := first[fault{site.Func, key}]; seen && covers(kept[earlier].Severity, f.Severity) {
				at = min(at, earlier)
			}
		}
		if at < len(kept) {
			others[at] = append(others[at], f)
			continue
		}
		for _, key := range site.Faults {
			first[fault{site.Func, key}] = at
		}
		kept = append(kept, f)
	}
	for at, same := range others {
		kept[at].include(same)
	}
	return kept
}

// covers reports whether a finding of one severity may stand for one of another.
func covers(a, b Severity) bool { return a == b || a == Error && b == Warning }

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
	message := "Step " + steps[0] + " is wrong for the same reason."
	if len(steps) > 1 {
		message = "Steps " + types.Enumerate(steps, "and") + " are wrong for the same reason."
	}
	f.explain(Remark{File: others[0].File, Line: others[0].Line, Message: message, Source: others[0].Source})
}

// explain adds a line to the explanation, in place of the last if it is full.
func (f *Finding) explain(r Remark) {
	f.Explanation = append(f.Explanation[:min(len(f.Explanation), rules.MaxRemarks-1)], r)
}
