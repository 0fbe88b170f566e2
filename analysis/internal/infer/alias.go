package infer

import (
	"slices"
	"strings"

	"github.com/stepcheck/stepcheck/analysis/internal/types"
	"github.com/stepcheck/stepcheck/internal/ir"
)

func (r *run) let(in *ir.Let) {
	s := r.kept(in.Value)
	if t := r.typeOf(s); r.observing && !in.Expanded && t.Has(types.Throw) && t.Normal() != nil && r.isMarked(in.Value) &&
		strings.Count(r.fn.Source.Text(), in.Var.Span.Text()) == 1 {
		r.dropped(s, in.Var) // it is marked as a Completion Record, and never mentioned again
	}
	if !in.Quiet && !in.Expanded {
		r.declareTwice(in.Var, in)
	}
	scoped := !in.Quiet && !in.Expanded || r.aliases[in.Var.Slot].scoped
	r.bind(in.Var.Slot, binding{symbol: s, declared: r.step, scoped: scoped})
}

// declareTwice checks a declaration against those before it. let is nil for
// the alias of a loop.
func (r *run) declareTwice(v *ir.Var, let *ir.Let) {
	if v == nil {
		return
	}
	switch b := r.aliases[v.Slot]; {
	case b.scoped && b.declared != r.step:
		m := Mismatch{Problem: Redeclared, Expr: v, Other: b.declared}
		if b.declared == nil && v.Slot < len(r.parameters) {
			m.Param = r.fn.param(v.Slot)
		}
		r.note(m, nil)
	case let != nil && b.symbol != nil && b.declared != nil && b.declared != r.step && !r.typeOf(b.symbol).Only(types.Absent):
		r.note(Mismatch{Problem: RedeclaredOut, Expr: v, Other: b.declared}, nil)
	}
}

// closeScope ends the scope of what has been declared since an earlier state.
// The aliases keep their values.
func (r *run) closeScope(before state) {
	for slot, b := range r.aliases {
		if b.scoped && !before.aliases[slot].scoped {
			b.scoped = false
			r.bind(slot, b)
		}
	}
}

func (r *run) assign(in *ir.Set) {
	switch target := in.Target.(type) {
	case *ir.Var:
		s := r.kept(in.Value)
		b := r.aliases[target.Slot]
		if b.symbol == nil {
			r.unbound(target, SetUnbound)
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
		r.suffer(&effects{unseen: true})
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
func (r *run) alias(v *ir.Var) *symbol {
	b := r.aliases[v.Slot]
	if b.symbol == nil {
		r.unbound(v, Unbound)
		s := r.unknown(v)
		r.bind(v.Slot, binding{symbol: s})
		return s
	}
	t := r.typeOf(b.symbol)
	if !t.Has(types.Absent) {
		return b.symbol
	}
	m := Mismatch{Problem: MaybeAbsent, Expr: v, Got: t, Bad: types.AbsentType, Doubtful: b.symbol.hazy || r.elided}
	if b.declared != nil {
		m.Problem, m.Other = MaybeUnbound, b.declared
		m.Doubtful = m.Doubtful || r.retested(b.symbol, nil)
	}
	if !r.dead {
		r.note(m, b.symbol)
	}
	if t.Only(types.Absent) {
		b.symbol = r.unknown(v)
		r.bind(v.Slot, b)
		return b.symbol
	}
	if b.declared != nil {
		b.scoped = true // the step takes it to be in scope
		r.bind(v.Slot, b)
	}
	dead := r.dead
	r.narrow(b.symbol, t.Without(types.Absent))
	r.dead = dead
	return b.symbol
}

func (r *run) unbound(v *ir.Var, problem Problem) {
	if r.elided && isAlias(v.Name) || !r.observing {
		return
	}
	m := Mismatch{Problem: problem, Expr: v}
	if r.outer != nil && r.outer[v.Slot].symbol != nil {
		m.Problem = NotCaptured
	}
	for slot, b := range r.aliases {
		if b.symbol != nil && !r.amending {
			m.Names = append(m.Names, r.body.Slots[slot])
		}
	}
	r.note(m, nil)
}

// A decision is the condition of an If, with the time at which it was tested.
type decision struct {
	cond ir.Expr
	at   int32
}

// retested reports whether a later condition has looked at
// an alias which also decided whether a value was declared. The two conditions
// may then agree in a way that types do not show.
func (r *run) retested(s *symbol, seen []*symbol) bool {
	if slices.Contains(seen, s) {
		return false
	}
	if s.choice != nil && slices.ContainsFunc(r.decisions, func(d decision) bool { return d.at > s.age && shareAlias(s.choice, d.cond) }) {
		return true
	}
	return slices.ContainsFunc(s.inputs, func(in input) bool { return in.typ.Has(types.Absent) && r.retested(in.symbol, append(seen, s)) })
}

// chosenBySpelling reports whether the current step runs for a particular String,
// in an alias which also chose a value. No type says "any String but that one", so
// the other choices cannot be ruled out.
func (r *run) chosenBySpelling(s *symbol) (found bool) {
	if s.choice == nil {
		return false
	}
	isString := func(e ir.Expr) bool { v, ok := e.(*ir.Value); return ok && v.Type.Kind == ir.StringLiteral }
	for _, cond := range r.enclosing {
		ir.InspectExpr(cond, func(e ir.Expr) bool {
			is, ok := e.(*ir.Is)
			found = found || ok && slices.ContainsFunc(is.Values, isString) && shareAlias(s.choice, is)
			return !found
		})
	}
	return found
}

func shareAlias(a, b ir.Expr) bool {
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
