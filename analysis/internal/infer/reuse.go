package infer

import (
	"slices"

	"github.com/stepcheck/stepcheck/internal/ir"
)

// remember indexes a finished analysis for the next version's.
func (a *Analysis) remember() {
	a.outlines, a.byKey = make(map[uint64]outline, len(a.analysed)), make(map[uint64]*function, len(a.analysed))
	for _, fn := range a.analysed {
		a.outlines[fn.identity()], a.byKey[fn.key] = fn.outline, fn
	}
}

// outlineOf returns the outline that an algorithm of the next version had in a,
// which may be nil.
func (a *Analysis) outlineOf(fn *function, next *Analysis) (outline, bool) {
	if a == nil {
		return outline{}, false
	}
	o, ok := a.outlines[fn.identity()]
	return o, ok && (!o.opaque || a.namesDigest == next.namesDigest)
}

// reuse takes a group's summaries from the previous version, if nothing on which
// they depend has changed. Mismatches hold positions, so a member that had any
// is run once more.
func (a *Analysis) reuse(g *group) bool {
	if a.previous == nil || slices.ContainsFunc(g.members, func(fn *function) bool {
		old := a.previous.byKey[fn.key]
		return old == nil || old.Library != fn.Library
	}) {
		return false
	}
	for _, fn := range g.members {
		fn.summary = a.previous.byKey[fn.key].summary
	}
	g.settled = true
	for _, fn := range g.members {
		old := a.previous.byKey[fn.key]
		if a.differences && len(old.passes) == 0 && !fn.untyped {
			a.mu.Lock()
			a.unaffected[old.Func] = true
			a.mu.Unlock()
		} else if len(old.found) > 0 || len(old.passes) > 0 || fn.untyped {
			r, _ := a.observe(fn, fn.params)
			fn.found, fn.passes = r.found, r.passes
		}
	}
	return true
}

// Unaffected reports whether an algorithm of the previous version has the same
// mismatches in this one, which then leaves them out; see Options.Differences.
func (a *Analysis) Unaffected(previous *ir.Func) bool { return a.unaffected[previous] }
