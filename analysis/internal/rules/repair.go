package rules

import (
	"strings"

	"github.com/agnivade/levenshtein"

	"github.com/stepcheck/stepcheck/analysis/internal/infer"
	"github.com/stepcheck/stepcheck/internal/ir"
)

// amended returns the body and the reports that an algorithm has after an edit, which may be nil.
func amended(a *infer.Analysis, fn *ir.Func, edit *ir.Edit) (*ir.Body, []*report) {
	body, mismatches := a.Amended(fn, edit)
	return body, judgeAll(a, fn, mismatches, 0)
}

// verifiedRepair returns the first repair with which the step checks clean, and
// no other step gets worse than it is unedited.
func (r *report) verifiedRepair(unedited func() []*report) *ir.Edit {
	fn := r.out.Func
	if len(r.repairs) == 0 || r.expanded() {
		return nil
	}
	faults := func(reports []*report) (here, all int) {
		for _, other := range reports {
			if other.out.Severity > Note || other.out.Regression && other.Problem == r.Problem {
				if all++; other.out.Step.Number == r.out.Step.Number {
					here++
				}
			}
		}
		return here, all
	}
	_, known := faults(unedited())
	for _, edit := range r.repairs {
		if !r.out.Step.Span.Contains(edit.Span) || strings.Contains(edit.Span.Text(), "\n") {
			continue
		}
		body, after := amended(r.analysis, fn, &edit)
		if here, all := faults(after); here == 0 && all < known && opaque(body) <= opaque(fn.Body()) {
			return &edit
		}
	}
	return nil
}

func opaque(body *ir.Body) (n int) {
	for _, step := range body.Steps {
		n += len(step.Opaque)
	}
	return n
}

// closest returns the candidate of which a name is most likely a misspelling, or "".
func (r *report) closest(name string, candidates []string) string {
	if !r.advising {
		return ""
	}
	best, least := "", max(1, len(strings.Trim(name, "_|"))/3)+1
	for _, c := range candidates {
		if c == name || len(c) > len(name)+least || len(name) > len(c)+least+2 {
			continue
		}
		a, b := strings.ToLower(strings.Trim(name, "_")), strings.ToLower(strings.Trim(c, "_"))
		d := levenshtein.ComputeDistance(a, b)
		if min(len(a), len(b)) >= 3 && (strings.HasPrefix(a, b) || strings.HasPrefix(b, a)) {
			d = min(d, 1)
		}
		if d < least && d < len(a) {
			best, least = c, d
		}
	}
	return best
}
