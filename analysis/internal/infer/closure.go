package infer

import (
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
	for i, v := range e.Params {
		inner.bind(v.Slot, binding{symbol: inner.newSymbol(ev.closureParam(e, i), v), declared: ev.step, scoped: true})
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

func (fr *frame) closureParam(e *ir.Closure, i int) *types.Type {
	switch {
	case e.Rest && i == len(e.Params)-1:
		return types.AnyList
	case e.Type != nil && len(e.Type.Fields) == len(e.Params):
		return fr.convert(e.Type.Fields[i].Type)
	default:
		return types.UnknownType
	}
}
