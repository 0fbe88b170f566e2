package infer

import (
	"github.com/stepcheck/stepcheck/analysis/internal/types"
	"github.com/stepcheck/stepcheck/internal/ir"
)

// eval interprets an expression. Its value may be a Completion Record.
func (ev *evaluator) eval(e ir.Expr) *symbol {
	s := ev.symbolOf(e)
	s.used = ev.clock
	ev.trace.noteType(e, s, &ev.state)
	return s
}

func (ev *evaluator) symbolOf(e ir.Expr) *symbol {
	written, implicit := ir.Written(e)
	switch e := written.(type) {
	case *ir.Value:
		return ev.newSymbol(ev.convert(e.Type), e)
	case *ir.Var:
		return ev.alias(e)
	case *ir.Field:
		return ev.readField(e)
	case *ir.ComputedField:
		return ev.computedField(e)
	case *ir.Index:
		list := ev.indexed(e)
		s := ev.newSymbol(elementOf(ev.typeOf(list)), e)
		s.source, s.declaredType = list, elementOf(list.declaredType).With(types.Unknown)
		return s
	case *ir.Call:
		return ev.call(e, implicit)
	case *ir.MethodCall:
		return ev.methodCall(e, implicit)
	case *ir.DirectedCall:
		return ev.directedCall(e, implicit)
	case *ir.Apply:
		return ev.apply(e, implicit)
	case *ir.OperationRef:
		return ev.newSymbol(types.Named(types.Operation, e.Name), e)
	case *ir.Unwrap:
		return ev.unwrap(e)
	case *ir.List, *ir.Concat:
		return ev.list(e)
	case *ir.Copy:
		for _, o := range e.Using {
			ev.operand(o.X, ev.model.Convert(o.Want), "a part of a List")
		}
		from := ev.value(e.X)
		s := ev.newSymbol(ev.typeOf(from), e)
		s.inputs, s.declaredType = []input{{from, s.base}}, from.declaredType
		return s
	case *ir.Record:
		if e.Kind == "Completion Record" {
			return ev.completionLiteral(e, implicit)
		}
		return ev.recordLiteral(e)
	case *ir.NewObject:
		return ev.newObject(e)
	case *ir.Closure:
		return ev.closure(e)
	case *ir.Arithmetic:
		return ev.arithmetic(e)
	case *ir.MathCall:
		return ev.mathCall(e)
	case *ir.Convert:
		return ev.conversion(e)
	case *ir.Primitive:
		s := ev.primitive(e)
		if implicit && s.base.HasCompletion() {
			s.base, s.implicit = s.base.Flatten(), true
		}
		return s
	case *ir.Either:
		return ev.either(e)
	case *ir.Conditional:
		holds, fails := ev.branch(e.Cond)
		return ev.choose(e, holds, fails, e.Then, e.Else)
	case *ir.Select:
		return ev.selection(e)
	case *ir.Opaque:
		ev.opaque(e.Parts, false)
		return ev.unknown(e)
	case nil:
		return ev.unknown(nil)
	default:
		holds, fails := ev.branch(e)
		return ev.choose(e, holds, fails, &ir.Value{Type: &ir.Type{Kind: ir.True}}, &ir.Value{Type: &ir.Type{Kind: ir.False}})
	}
}

// convert is Model.Convert for the type of a value.
func (fr *frame) convert(t *ir.Type) *types.Type {
	if converted := fr.model.Convert(t); !converted.IsNever() {
		return converted
	}
	return types.UnknownType
}

// choose evaluates one expression in each of two states, and merges them. The
// result passes through a slot of its own, so that it takes part in the fork.
func (ev *evaluator) choose(e ir.Expr, holds, fails state, then, otherwise ir.Expr) *symbol {
	slot := len(ev.aliases)
	arm := func(st state, x ir.Expr) state {
		ev.state = st
		s := ev.eval(x)
		ev.aliases = append(ev.aliases[:slot:slot], binding{symbol: s})
		return ev.state
	}
	ev.beginCondition()
	ev.merge(nil, arm(holds, then), arm(fails, otherwise))
	ev.endCondition()
	s := ev.aliases[slot].symbol
	ev.aliases = ev.aliases[:slot:slot]
	if s.expr == nil && s.param == nil {
		s.expr = e
	}
	return s
}

func (ev *evaluator) either(e *ir.Either) *symbol {
	inputs, all := make([]input, len(e.Options)), types.Never
	for i, option := range e.Options {
		s := ev.eval(option)
		inputs[i] = input{s, ev.typeOf(s)}
		all = types.Join(all, inputs[i].typ)
	}
	if all.IsNever() {
		return ev.unknown(e)
	}
	s := ev.merged(all, inputs)
	s.expr, s.inputs = e, nil
	return s
}

func (ev *evaluator) selection(e *ir.Select) *symbol {
	list := ev.collection(&e.Range)
	if e.Var == nil {
		t := types.UnknownType
		if list != nil {
			t = elementOf(ev.typeOf(list))
		}
		return ev.newSymbol(types.Narrow(t, ev.convert(e.Type)), e)
	}
	before := ev.state
	ev.state = ev.member(&e.Range, list)
	s := ev.aliases[e.Var.Slot].symbol
	ev.bind(e.Var.Slot, before.aliases[e.Var.Slot])
	ev.dead = before.dead
	return s
}

func (ev *evaluator) primitive(e *ir.Primitive) *symbol {
	for _, operand := range e.Operands {
		want := ev.model.Convert(operand.Want)
		if want.HasCompletion() || isImplicit(operand.X) && want.Has(types.Unknown) {
			ev.stored(operand.X, want)
			continue
		}
		if _, demand := ev.expect(ev.value(operand.X), operand.X, want); !demand.proved() {
			record(ev.journal, Operand{Demand: demand, Of: e.Name, Phrase: e})
		}
	}
	return ev.newSymbol(ev.convert(e.Result), e)
}

func (ev *evaluator) indexed(e *ir.Index) *symbol {
	list := ev.operand(e.X, ev.sequences, "indexing")
	if e.At != nil {
		ev.operand(e.At, types.MathType, "an index")
	}
	return list
}

func (ev *evaluator) list(e ir.Expr) *symbol {
	element := types.Never
	var elements []input
	switch e := e.(type) {
	case *ir.List:
		elements = make([]input, 0, len(e.Elements))
		for _, x := range e.Elements {
			elements = append(elements, input{symbol: ev.stored(x, types.UnknownType)})
		}
		for i := range elements {
			elements[i].typ = ev.typeOf(elements[i].symbol)
			element = types.Join(element, elements[i].typ)
		}
	case *ir.Concat:
		for _, x := range e.Lists {
			part := ev.operand(x, ev.sequences, "the list-concatenation of")
			elements = append(elements, part.elements()...)
			if t := ev.typeOf(part); !t.Equal(types.ListOf(types.Never)) {
				element = types.Join(element, elementOf(t))
			}
		}
	}
	s := ev.newSymbol(types.ListOf(element), e)
	s.fresh, s.local, s.detail = true, true, &detail{elements: elements}
	return s
}

func (ev *evaluator) newObject(e *ir.NewObject) *symbol {
	t := types.Meet(ev.model.Object, ev.convert(e.Type))
	if t.IsNever() {
		t = ev.model.Object
	}
	if e.Slots != nil {
		slots := ev.typeOf(ev.operand(e.Slots, types.AnyList, "a list of internal slots"))
		if names := slots.Element(); names != nil {
			all := !names.Has(types.Unknown|types.AnyFieldName) && !slots.Has(types.Unknown) && t.Equal(ev.model.Object)
			t = ev.model.NewObject(t, names.Names(), all)
		}
	}
	s := ev.newSymbol(t, e)
	s.fresh, s.local = true, true
	return s
}

// operand evaluates an operand of a notation, which name names.
func (ev *evaluator) operand(e ir.Expr, want *types.Type, name string) *symbol {
	return ev.require(ev.value(e), e, want, name)
}
