package infer

import (
	"github.com/stepcheck/stepcheck/analysis/internal/types"
	"github.com/stepcheck/stepcheck/internal/ir"
)

// eval interprets an expression. Its value may be a Completion Record.
func (r *run) eval(e ir.Expr) *symbol {
	s := r.symbolOf(e)
	s.used = r.clock
	return s
}

func (r *run) symbolOf(e ir.Expr) *symbol {
	switch e := e.(type) {
	case *ir.Value:
		return r.newSymbol(r.convert(e.Type), e)
	case *ir.Var:
		return r.alias(e)
	case *ir.Field:
		return r.readField(e)
	case *ir.ComputedField:
		return r.computedField(e)
	case *ir.Index:
		list := r.indexed(e)
		s := r.newSymbol(elementOf(r.typeOf(list)), e)
		s.source, s.wide = list, elementOf(list.wide).With(types.Unknown)
		return s
	case *ir.Call:
		return r.call(e)
	case *ir.MethodCall:
		return r.methodCall(e)
	case *ir.DirectedCall:
		return r.directedCall(e)
	case *ir.Apply:
		return r.apply(e)
	case *ir.OperationRef:
		return r.newSymbol(types.Named(types.Operation, e.Name), e)
	case *ir.Unwrap:
		return r.unwrap(e)
	case *ir.List, *ir.Concat:
		return r.list(e)
	case *ir.Copy:
		for _, o := range e.Using {
			r.operand(o.X, r.model.Convert(o.Want), "a part of a List")
		}
		from := r.value(e.X)
		s := r.newSymbol(r.typeOf(from), e)
		s.inputs, s.wide = []input{{from, s.base}}, from.wide
		return s
	case *ir.Record:
		return r.record(e)
	case *ir.NewObject:
		return r.newObject(e)
	case *ir.Closure:
		return r.closure(e)
	case *ir.Arithmetic:
		return r.arithmetic(e)
	case *ir.MathCall:
		return r.mathCall(e)
	case *ir.Convert:
		return r.conversion(e)
	case *ir.Primitive:
		return r.primitive(e)
	case *ir.Either:
		return r.either(e)
	case *ir.Conditional:
		holds, fails := r.branch(e.Cond)
		return r.choose(e, holds, fails, e.Then, e.Else)
	case *ir.Select:
		return r.selection(e)
	case *ir.Opaque:
		r.opaque(e.Parts, false)
		return r.unknown(e)
	case nil:
		return r.unknown(nil)
	default:
		holds, fails := r.branch(e)
		return r.choose(e, holds, fails, &ir.Value{Type: &ir.Type{Kind: ir.True}}, &ir.Value{Type: &ir.Type{Kind: ir.False}})
	}
}

// convert is Model.Convert for the type of a value.
func (r *run) convert(t *ir.Type) *types.Type {
	if converted := r.model.Convert(t); !converted.IsNever() {
		return converted
	}
	return types.UnknownType
}

// choose evaluates one expression in each of two states, and merges them. The
// result passes through a slot of its own, so that it takes part in the fork.
func (r *run) choose(e ir.Expr, holds, fails state, then, otherwise ir.Expr) *symbol {
	slot := len(r.aliases)
	arm := func(st state, x ir.Expr) state {
		r.state = st
		s := r.eval(x)
		r.aliases = append(r.aliases[:slot:slot], binding{symbol: s})
		return r.state
	}
	outer := r.operands
	r.operands = r.clock
	r.merge(nil, arm(holds, then), arm(fails, otherwise))
	r.operands = outer
	s := r.aliases[slot].symbol
	r.aliases = r.aliases[:slot:slot]
	if s.expr == nil && s.param == nil {
		s.expr = e
	}
	return s
}

func (r *run) either(e *ir.Either) *symbol {
	inputs, all := make([]input, len(e.Options)), types.Never
	for i, option := range e.Options {
		s := r.eval(option)
		inputs[i] = input{s, r.typeOf(s)}
		all = types.Join(all, inputs[i].typ)
	}
	if all.IsNever() {
		return r.unknown(e)
	}
	s := r.merged(all, inputs)
	s.expr, s.inputs = e, nil
	return s
}

func (r *run) selection(e *ir.Select) *symbol {
	list := r.collection(&e.Range)
	if e.Var == nil {
		t := types.UnknownType
		if list != nil {
			t = elementOf(r.typeOf(list))
		}
		return r.newSymbol(types.Narrow(t, r.convert(e.Type)), e)
	}
	before := r.state
	r.state = r.member(&e.Range, list)
	s := r.aliases[e.Var.Slot].symbol
	r.bind(e.Var.Slot, before.aliases[e.Var.Slot])
	r.dead = before.dead
	return s
}

func (r *run) primitive(e *ir.Primitive) *symbol {
	for _, operand := range e.Operands {
		if want := r.model.Convert(operand.Want); want.HasCompletion() || want.Has(types.Unknown) && r.fn.Conventions.ImplicitEvaluation {
			r.stored(operand.X, want)
		} else {
			r.operand(operand.X, want, e.Name)
		}
	}
	s := r.newSymbol(r.convert(e.Result), e)
	s.implicit = r.fn.Conventions.ImplicitCompletions && s.base.HasCompletion()
	if s.implicit {
		s.base = s.base.Flatten()
	}
	return s
}

func (r *run) indexed(e *ir.Index) *symbol {
	list := r.operand(e.X, r.sequences, "indexing")
	if e.At != nil {
		r.operand(e.At, types.MathType, "an index")
	}
	return list
}

func (r *run) list(e ir.Expr) *symbol {
	element := types.Never
	var elements []input
	switch e := e.(type) {
	case *ir.List:
		elements = make([]input, len(e.Elements))
		for i, x := range e.Elements {
			elements[i].symbol = r.stored(x, types.UnknownType)
		}
		for i := range elements {
			elements[i].typ = r.typeOf(elements[i].symbol)
			element = types.Join(element, elements[i].typ)
		}
	case *ir.Concat:
		for _, x := range e.Lists {
			if t := r.typeOf(r.operand(x, r.sequences, "the list-concatenation of")); !t.Equal(types.ListOf(types.Never)) {
				element = types.Join(element, elementOf(t))
			}
		}
	}
	s := r.newSymbol(types.ListOf(element), e)
	s.fresh, s.local, s.elements = true, true, elements
	return s
}

func (r *run) newObject(e *ir.NewObject) *symbol {
	t := types.Meet(r.model.Object, r.convert(e.Type))
	if t.IsNever() {
		t = r.model.Object
	}
	if e.Slots != nil {
		slots := r.typeOf(r.operand(e.Slots, types.AnyList, "a list of internal slots"))
		if names := slots.Element(); names != nil {
			all := !names.Has(types.Unknown|types.AnyFieldName) && !slots.Has(types.Unknown) && t.Equal(r.model.Object)
			t = r.model.NewObject(t, names.Names(), all)
		}
	}
	s := r.newSymbol(t, e)
	s.fresh, s.local = true, true
	return s
}

// closure interprets the steps of an Abstract Closure where it is made. It may
// run at any later time, so it knows of its captures only what no write can undo.
func (r *run) closure(e *ir.Closure) *symbol {
	outer, outerExit, outerAliases, outerEffects := r.state, r.exit, r.outer, r.effects
	instr, statement, enclosing := r.instr, r.statement, r.enclosing
	inner := make([]binding, len(r.aliases))
	if e.SeesAll {
		for slot, b := range r.aliases {
			inner[slot].symbol = b.symbol
		}
	}
	for _, in := range r.body.Inputs {
		inner[in.Slot] = r.aliases[in.Slot]
	}
	for _, v := range e.Captures {
		if r.aliases[v.Slot].symbol == nil {
			r.alias(v)
			outer.aliases = r.aliases
		}
		inner[v.Slot] = r.aliases[v.Slot]
		inner[v.Slot].symbol.examine()
	}
	r.aliases, r.outer, r.exit, r.effects, r.enclosing = inner, outer.aliases, &exit{result: types.Never}, effects{}, nil
	r.dead, r.hazy = false, false
	r.suffer(&effects{unseen: true})
	for _, v := range e.Captures {
		r.grow(inner[v.Slot].symbol, types.UnknownType)
	}
	for i, v := range e.Params {
		t := types.UnknownType
		if e.Rest && i == len(e.Params)-1 {
			t = types.AnyList
		} else if e.Type != nil && len(e.Type.Fields) == len(e.Params) {
			t = r.convert(e.Type.Fields[i].Type)
		}
		r.bind(v.Slot, binding{symbol: r.newSymbol(t, v), declared: r.step, scoped: true})
	}
	r.dead = outer.dead
	r.block(e.Body)
	result, inside := r.exit.result, r.aliases
	if !r.exited || result.IsNever() {
		result = result.With(types.Unknown)
	}
	if result.HasCompletion() {
		result = result.Completed()
	}
	r.state, r.exit, r.outer, r.effects = outer, outerExit, outerAliases, outerEffects
	r.instr, r.step, r.statement, r.enclosing = instr, instr.Where().Step, statement, enclosing
	for _, v := range e.Captures {
		b := r.aliases[v.Slot]
		r.grow(b.symbol, types.UnknownType)
		if inside[v.Slot].symbol != b.symbol && inside[v.Slot].declared == b.declared {
			b.symbol = r.unknown(v) // the closure sets it, which some authors mean to be seen outside
			r.bind(v.Slot, b)
		}
	}
	arity := len(e.Params)
	if e.Rest {
		arity = -1
	}
	return r.newSymbol(types.ClosureOf(arity, result.Stable()), e)
}
