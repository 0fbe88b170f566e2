package infer

import (
	"slices"

	"github.com/stepcheck/stepcheck/analysis/internal/types"
	"github.com/stepcheck/stepcheck/internal/ir"
)

// closure interprets the steps of an Abstract Closure where it is made. It may
// run at any later time, so it knows of its captures only what no write can undo.
func (ev *evaluator) closure(e *ir.Closure) *symbol {
	inner := ev.closureRun(ev.captured(e))
	inner.applyEffects(&effects{unseen: true})
	for _, v := range e.Captures {
		inner.grow(inner.aliases[v.Slot].symbol, types.UnknownType)
	}
	inner.exit.closure = e
	params := ev.declaredParams(e)
	for i, v := range e.Params {
		inner.bind(v.Slot, binding{symbol: inner.newSymbol(closureParam(e, params, i), v), declared: ev.step, scoped: true})
	}
	inner.dead = ev.dead
	inner.block(e.Body)
	result := inner.exit.result
	if !inner.exited || result.IsNever() {
		result = result.With(types.Unknown)
	}
	if result.HasCompletion() {
		result = result.Completed()
	}
	for _, v := range e.Captures {
		b, inside := ev.aliases[v.Slot], inner.aliases[v.Slot]
		ev.grow(b.symbol, types.UnknownType)
		if inside.symbol != b.symbol && inside.declared == b.declared && ev.lenient(closureSetsCapture) {
			b.symbol = ev.unknown(v)
			ev.bind(v.Slot, b)
		}
	}
	arity := len(e.Params)
	if e.Rest {
		arity = -1
	}
	if params != nil {
		return ev.newSymbol(types.ClosureTaking(params, result.Stable()), e)
	}
	return ev.newSymbol(types.ClosureOf(arity, result.Stable()), e)
}

// captured returns the aliases that the steps of a closure see, its parameters aside.
func (fr *frame) captured(e *ir.Closure) []binding {
	seen := make([]binding, len(fr.aliases))
	if e.SeesAll {
		for slot, b := range fr.aliases {
			seen[slot].symbol = b.symbol
		}
	}
	for _, in := range fr.body.Inputs {
		seen[in.Slot] = fr.aliases[in.Slot]
	}
	for _, v := range e.Captures {
		if fr.aliases[v.Slot].symbol == nil {
			fr.alias(v)
		}
		seen[v.Slot] = fr.aliases[v.Slot]
		seen[v.Slot].symbol.examine()
	}
	return seen
}

// closureRun returns a run for the steps of a closure. It starts from a copy of
// this frame, and shares only the symbols and the journal with it.
func (fr *frame) closureRun(aliases []binding) *run {
	inner := &run{evaluator{*fr}}
	inner.aliases, inner.outer, inner.effects, inner.under, inner.conditions = aliases, fr.aliases, effects{}, nil, nil
	inner.dead, inner.unsure = false, false
	inner.exit = &exit{frame: &inner.frame, result: types.Never}
	return inner
}

func closureParam(e *ir.Closure, declared []*types.Type, i int) *types.Type {
	switch {
	case e.Rest && i == len(e.Params)-1:
		return types.AnyList
	case declared != nil:
		return declared[i]
	default:
		return types.UnknownType
	}
}

// declaredParams returns the types of a closure's parameters: by what the text calls it, or else
// by the header to which it is passed or returned. It returns nil if neither gives them.
func (fr *frame) declaredParams(e *ir.Closure) (params []*types.Type) {
	if len(e.Params) == 0 || e.Rest {
		return nil
	}
	take := func(t *types.Type) {
		if c := t.Closure(); params == nil && c != nil && len(c.Params) == len(e.Params) {
			params = c.Params
		}
	}
	if take(fr.model.Convert(e.Type)); params != nil {
		return params
	}
	isIt := func(x ir.Expr) bool {
		v, named := x.(*ir.Var)
		let, declared := fr.instr.(*ir.Let)
		return x == e || named && declared && let.Value == e && let.Var.Slot == v.Slot
	}
	ir.InspectBlock(fr.body.Block, func(in ir.Instr) {
		if ret, ok := in.(*ir.Return); ok && isIt(ret.X) && fr.exit.declared != nil {
			take(fr.exit.declared.Payload())
		}
	})
	ir.InspectExprs(fr.body.Block, func(x ir.Expr) {
		if call, ok := x.(*ir.Call); ok {
			if i, fn := slices.IndexFunc(call.Args, isIt), fr.operation(call.Name); i >= 0 && fn != nil && i < len(fn.Params) {
				take(fn.params[i])
			}
		}
	})
	return params
}

// checkClosureArguments checks the arguments of a closure whose parameters have declared types.
func (cl caller) checkClosureArguments(c *site, e *ir.Apply, closure *types.Closure) {
	if len(closure.Params) != len(c.args) {
		return
	}
	for i, want := range closure.Params {
		if !want.HasCompletion() && !want.Has(types.Unknown) {
			_, demand := cl.expect(cl.asValue(c.args[i], c.exprs[i]), c.exprs[i], want)
			record(cl.journal, ClosureArgument{Demand: demand, Call: e, Index: i})
		}
	}
}
