package infer

import (
	"slices"

	"github.com/stepcheck/stepcheck/analysis/internal/types"
	"github.com/stepcheck/stepcheck/internal/ir"
)

// remember indexes a finished analysis for the next version's.
func (a *Analysis) remember() { a.remembered.Do(a.indexByKey) }

func (a *Analysis) indexByKey() {
	a.outlines, a.byKey = make(map[uint64]outline, len(a.analysed)), make(map[uint64]*function, len(a.analysed))
	for _, fn := range a.analysed {
		a.outlines[fn.identity], a.byKey[fn.key] = fn.outline, fn
	}
}

// outlineOf returns the outline that an algorithm of the next version had in a,
// which may be nil.
func (a *Analysis) outlineOf(fn *function, next *Analysis) (outline, bool) {
	if a == nil {
		return outline{}, false
	}
	o, ok := a.outlines[fn.identity]
	return o, ok && (!o.opaque || a.namesDigest == next.namesDigest)
}

// reuse takes a group's summaries from the previous version, if nothing on which
// they depend has changed.
func (a *Analysis) reuse(g *group) bool {
	if a.previous == nil || slices.ContainsFunc(g.members, func(fn *function) bool {
		old := a.previous.byKey[fn.key]
		return old == nil || old.Library != fn.Library
	}) {
		return false
	}
	for _, fn := range g.members {
		old := a.previous.byKey[fn.key]
		fn.typed.Do(func() { fn.header = old.header })
		fn.summary, fn.leads = old.summary, old.leads
	}
	g.settled, g.reused = true, true
	for _, fn := range g.members {
		var ok bool
		if fn.passes, ok = a.carriedOver(a.previous.byKey[fn.key].passes); !ok {
			r, _ := a.observe(fn, fn.params)
			fn.passes = r.passes
			r.release()
		}
	}
	return true
}

// indexByIdentity prepares for carriedOver. Of twins it lists neither.
func (a *Analysis) indexByIdentity() {
	a.byIdentity = make(map[uint64]*function, len(a.all))
	for _, fn := range a.all {
		id := fn.identity
		if _, twin := a.byIdentity[id]; twin {
			fn = nil
		}
		a.byIdentity[id] = fn
	}
}

// carriedOver returns passes of the previous version as they are in this one, if
// it can tell which function each goes to.
func (a *Analysis) carriedOver(old []pass) (passes []pass, ok bool) {
	for _, p := range old {
		p.to = slices.Clone(p.to)
		for i, fn := range p.to {
			if p.to[i] = a.byIdentity[fn.identity]; p.to[i] == nil {
				return nil, false
			}
		}
		passes = append(passes, p)
	}
	return passes, true
}

// spared reports whether an algorithm whose summary was reused need not run for
// its facts. They hold positions, so they cannot be reused themselves.
func (a *Analysis) spared(fn *function) bool {
	old := a.previous.byKey[fn.key]
	sameParams := slices.EqualFunc(a.inferredParams(fn), a.previous.inferredParams(old), (*types.Type).Equal)
	if !sameParams || !slices.EqualFunc(fn.given, old.given, givenBy.equal) {
		return false
	}
	if a.differences {
		a.mu.Lock()
		defer a.mu.Unlock()
		a.unaffected[old.Func] = true
	}
	if a.differences || !old.suspected {
		return true
	}
	// What is said of a name that nothing defines depends on those that there are.
	fn.suspected = a.carry != nil && a.namesDigest == a.previous.namesDigest && a.carry(old.Func, fn.Func)
	return fn.suspected
}

// Unaffected reports whether an algorithm of the previous version has the same
// facts in this one, which then leaves them out; see Options.Differences.
func (a *Analysis) Unaffected(previous *ir.Func) bool { return a.unaffected[previous] }
