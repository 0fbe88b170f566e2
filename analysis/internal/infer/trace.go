package infer

import (
	"github.com/stepcheck/stepcheck/analysis/internal/types"
	"github.com/stepcheck/stepcheck/internal/ir"
)

// A Trace holds all that the analysis inferred for one algorithm.
type Trace struct {
	// Before gives the type of each slot before an instruction, nil for one that
	// is not bound, and Steps does so for a step. The whole entry is nil where
	// control does not arrive.
	Before map[ir.Instr][]*types.Type
	Steps  map[*ir.Step][]*types.Type
	// Types gives the type of each expression that is reached, as it is evaluated.
	Types  map[ir.Expr]*types.Type
	Params []*types.Type // then the receiver
	Guards []Guard
	Writes []string // the fields that it may set
	Unseen bool     // it may run code that is out of sight

	current *ir.Step
}

// A Guard says what holds of the parameters when the result is of some type.
type Guard struct {
	Result *types.Type
	Params []*types.Type // nil says nothing
	// Returns is the parameter that is returned, or -1; Field is set if a field of it is.
	Returns int
	Field   string
}

// Trace runs an algorithm again, and keeps its states. It returns nil for one
// that has no steps or was not analysed.
func (a *Analysis) Trace(f *ir.Func) *Trace {
	fn := a.function(f)
	if fn.group == nil {
		return nil
	}
	t := &Trace{Before: map[ir.Instr][]*types.Type{}, Steps: map[*ir.Step][]*types.Type{}, Types: map[ir.Expr]*types.Type{}}
	if t.Params = a.inferredParams(fn); t.Params == nil {
		t.Params = fn.params
	}
	r := a.rerun(fn)
	r.trace = t
	r.interpret()
	for _, o := range fn.summary.outcomes {
		g := Guard{Result: o.result, Params: o.params, Returns: o.returns.param}
		if o.returns.field != nil {
			g.Field = o.returns.field.Name
		}
		t.Guards = append(t.Guards, g)
	}
	for _, w := range fn.summary.writes {
		t.Writes = append(t.Writes, w.Field.Name)
	}
	t.Unseen = fn.summary.unseen
	return t
}

func (t *Trace) noteType(e ir.Expr, s *symbol, st *state) {
	if t != nil && e != nil && !st.dead {
		t.Types[e] = st.typeOf(s)
	}
}

func (t *Trace) record(r *run, in ir.Instr, after bool) {
	if t == nil || after && r.exited {
		return
	}
	var slots []*types.Type
	if !r.dead {
		slots = make([]*types.Type, len(r.aliases))
		for i, b := range r.aliases {
			if b.symbol != nil {
				slots[i] = r.typeOf(b.symbol)
			}
		}
	}
	step := in.Where().Step
	if !after {
		t.Before[in] = slots
	}
	// A step with substeps shows what holds as it starts; any other, what holds as it ends.
	if !after && t.current != step || after && t.current == step && slots != nil {
		t.Steps[step], t.current = slots, step
	}
}
