package infer

import (
	"slices"

	"github.com/stepcheck/stepcheck/analysis/internal/types"
	"github.com/stepcheck/stepcheck/internal/ir"
)

func (r *run) let(in *ir.Let) {
	s := r.kept(in.Value)
	written := !in.Quiet && !in.Expanded
	if r.observing() && !in.Expanded {
		d := r.declaration(in.Var)
		d.Let, d.Value, d.Marked = in, r.valueOf(s, in.Value), r.typeOf(s).HasCompletion() && r.isMarked(in.Value)
		record(r.journal, d)
	}
	r.bind(in.Var.Slot, binding{symbol: s, declared: r.step, scoped: written || r.aliases[in.Var.Slot].scoped})
}

// declaration describes the declaring of an alias by the current step.
func (fr *frame) declaration(v *ir.Var) Declaration {
	d, b := Declaration{Site: fr.at(v), Var: v}, fr.aliases[v.Slot]
	if b.declared == fr.step {
		return d
	}
	d.InScope, d.Earlier = b.scoped, b.declared
	d.HadValue = b.symbol != nil && !fr.typeOf(b.symbol).Only(types.Absent)
	if b.scoped && b.declared == nil && v.Slot < len(fr.parameters) {
		d.Param = fr.fn.param(v.Slot)
	}
	return d
}

// bindSince is bind for a state that has not been copied since it had some aliases.
// If it has others by now, they are its own.
func (mem *memory) bindSince(common []binding, slot int, b binding) {
	if &mem.aliases[0] == &common[0] {
		mem.bind(slot, b)
	} else {
		mem.aliases[slot] = b
	}
}

// closeScope ends the scope of what has been declared since an earlier state.
// The aliases keep their values.
func (mem *memory) closeScope(before state) {
	common := mem.aliases
	for slot, b := range common {
		if b.scoped && !before.aliases[slot].scoped {
			b.scoped = false
			mem.bindSince(common, slot, b)
		}
	}
}

func (r *run) assign(in *ir.Set) {
	switch target := in.Target.(type) {
	case *ir.Var:
		s := r.kept(in.Value)
		b := r.aliases[target.Slot]
		if b.symbol == nil {
			r.unbound(target)
			b.declared = r.step
		}
		b.symbol = s
		r.bind(target.Slot, b)
	case *ir.Field:
		r.setField(r.value(target.X), target.X, target.Name, target, in.Value)
	case *ir.ComputedField:
		owner := r.value(target.X)
		if name, ok := soleName(r.typeOf(r.value(target.Name))); ok && r.model.Field(name) != nil {
			r.setField(owner, target.X, name, target, in.Value)
			return
		}
		r.stored(in.Value, types.UnknownType)
		r.replace(owner, r.typeOf(owner).Opened())
		r.applyEffects(&effects{unseen: true})
	case *ir.Index:
		list := r.indexed(target)
		r.grow(list, r.typeOf(r.stored(in.Value, types.UnknownType)))
	default:
		r.eval(target)
		r.eval(in.Value).examine()
	}
}

// soleName returns the name of a field, if a type has just one and nothing else.
func soleName(t *types.Type) (string, bool) {
	if names := t.Names(); t.IsSingleton() && len(names) == 1 && names[0].Class != types.Enum {
		return names[0].Text, true
	}
	return "", false
}

// alias reads an alias.
func (fr *frame) alias(v *ir.Var) *symbol {
	b := fr.aliases[v.Slot]
	if b.symbol == nil {
		fr.unbound(v)
		s := fr.unknown(v)
		fr.bind(v.Slot, binding{symbol: s})
		return s
	}
	t := fr.typeOf(b.symbol)
	if !t.Has(types.Absent) {
		return b.symbol
	}
	record(fr.journal, MaybeAbsent{
		Site: fr.at(v), Value: fr.valueOf(b.symbol, v), DeclaredBy: b.declared,
		Unsure: b.symbol.unsure, Retested: fr.retested(b.symbol, nil),
	})
	if t.Only(types.Absent) {
		b.symbol = fr.unknown(v)
		fr.bind(v.Slot, b)
		return b.symbol
	}
	if b.declared != nil {
		b.scoped = true // the step takes it to be in scope
		fr.bind(v.Slot, b)
	}
	fr.endingNoPath(func() { fr.narrow(b.symbol, t.Without(types.Absent)) })
	return b.symbol
}

func (fr *frame) unbound(v *ir.Var) {
	outside := fr.outer != nil && fr.outer[v.Slot].symbol != nil
	record(fr.journal, Unbound{Site: fr.at(v), Var: v, Outside: outside, aliases: fr.aliases})
}

// A decision is the condition of an If or an Assert, with the time at which it was tested.
type decision struct {
	cond ir.Expr
	at   int32
}

// retested reports whether a later condition has looked at
// an alias which also decided whether a value was declared. The two conditions
// may then agree in a way that types do not show.
func (fr *frame) retested(s *symbol, seen []*symbol) bool {
	if slices.Contains(seen, s) {
		return false
	}
	testsAgain := func(d decision) bool { return d.at > s.age && ShareAlias(s.choice(), d.cond) }
	if s.choice() != nil && slices.ContainsFunc(fr.decisions, testsAgain) {
		return true
	}
	return slices.ContainsFunc(s.inputs, func(in input) bool { return in.typ.Has(types.Absent) && fr.retested(in.symbol, append(seen, s)) })
}

// ShareAlias reports whether some alias occurs in both of two expressions.
func ShareAlias(a, b ir.Expr) bool {
	slots := aliasesIn(a)
	return slices.ContainsFunc(aliasesIn(b), func(slot int) bool { return slices.Contains(slots, slot) })
}

func aliasesIn(e ir.Expr) (slots []int) {
	ir.InspectExpr(e, func(e ir.Expr) bool {
		if v, ok := e.(*ir.Var); ok {
			slots = append(slots, v.Slot)
		}
		return true
	})
	return slots
}
