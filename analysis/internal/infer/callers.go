package infer

import (
	"slices"

	"github.com/stepcheck/stepcheck/analysis/internal/types"
	"github.com/stepcheck/stepcheck/internal/ir"
)

// This file infers the types that no header gives from what the callers pass.

// A pass is an argument for a parameter that has no declared type.
type pass struct {
	to    []*function
	param int
	typ   *types.Type
	// forwards is the caller's own untyped parameter that it passes on, or -1.
	forwards int
}

// takesFromCallers reports whether a parameter has no declared type, or is only "a Parse Node".
func takesFromCallers(p ir.Param) bool {
	return p.Type == nil || p.Type.Kind == ir.ParseNode && p.Type.Name == ""
}

func (cl caller) notePasses(c *site, to ...*function) {
	if !cl.observing() || cl.dead || len(to) == 0 || !cl.prepared(to[0]).untyped {
		return
	}
	for i, arg := range c.args {
		p := pass{to: slices.Clone(to), param: i, typ: cl.typeOf(arg).Payload().Upcast(), forwards: -1}
		if j := slices.Index(cl.parameters, arg); j >= 0 && takesFromCallers(*arg.param) && cl.typingOf(arg) == nil {
			p.typ, p.forwards = types.Never, j
		}
		cl.passes = append(cl.passes, p)
	}
}

// passedTypes returns, for each function with untyped parameters, the join of
// what its callers pass.
func (a *Analysis) passedTypes() map[*function][]*types.Type {
	passed := map[*function][]*types.Type{}
	for changed := true; changed; {
		changed = false
		for _, caller := range a.analysed {
			for _, p := range caller.passes {
				t := p.typ
				if own := passed[caller]; p.forwards >= 0 && own != nil {
					t = own[p.forwards]
				}
				for _, fn := range p.to {
					if passed[fn] == nil {
						passed[fn] = slices.Repeat([]*types.Type{types.Never}, len(a.prepared(fn).params))
					}
					if each := passed[fn]; p.param < len(fn.Params) && !types.Sub(t, each[p.param]) {
						joined := types.Join(each[p.param], t)
						changed, each[p.param] = changed || !joined.Equal(each[p.param]), joined
					}
				}
			}
		}
	}
	return passed
}

// inferredParams returns the types of a function's parameters, with those of the
// untyped ones taken from its callers. It returns nil if that adds nothing.
func (a *Analysis) inferredParams(fn *function) []*types.Type {
	if a.passed[fn] == nil {
		return nil
	}
	passed, params, added := a.passed[fn], slices.Clone(fn.params), false
	for i := range min(len(passed), len(fn.Params)) {
		t := passed[i]
		if !takesFromCallers(fn.Params[i]) || fn.Params[i].Rest || fn.Kind == ir.Builtin || t.Only(types.Unknown) {
			continue
		}
		if fn.Params[i].Type != nil {
			if t = types.Meet(t, params[i]); len(t.Nodes()) == 0 {
				continue
			}
		}
		// Callers that are out of sight may pass more.
		params[i], added = t.With(types.Unknown|params[i].Bits()&types.Absent), true
	}
	if !added {
		return nil
	}
	return params
}
