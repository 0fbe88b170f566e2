package rules

import (
	"slices"

	"github.com/stepcheck/stepcheck/analysis/internal/infer"
	"github.com/stepcheck/stepcheck/analysis/internal/types"
	"github.com/stepcheck/stepcheck/internal/ir"
)

// This file holds the exemptions that look into the algorithm which gave a value.

// isConstantFromCall reports whether all that is wrong is that a call may give enums, String literals, *undefined* or *null*.
func (s *suspicion) isConstantFromCall() bool {
	isOther := func(t *types.Type) bool { return !t.IsSingleton() || t.NumericKinds() != 0 || t.Has(types.Boolean) }
	return s.partly && s.trail.Callee != nil && !slices.ContainsFunc(s.bad.Alternatives(), isOther)
}

func isMarkerFromToken(s *suspicion) bool {
	if !s.isConstantFromCall() || !madeBy[*ir.DirectedCall](s) {
		return false
	}
	if s.isOnToken(s.Func, s.trail.Expr) {
		return true
	}
	sources := s.analysis.Sources(s.trail.Callee, s.bad)
	reached := slices.DeleteFunc(slices.Clone(sources), func(from infer.Source) bool { return !s.mayReach(s.Func, s.trail.Expr, from.Func) })
	return len(reached) > 0 && !slices.ContainsFunc(reached, func(from infer.Source) bool { return !s.isOnToken(from.Func, from.Expr) })
}

// appliedTo returns the nonterminal of the child to which an expression of fn applies an operation, or nil.
func (d *document) appliedTo(fn *ir.Func, e ir.Expr) *ir.Nonterminal {
	call, ok := e.(*ir.DirectedCall)
	if !ok {
		return nil
	}
	for _, in := range fn.Body().Inputs {
		if child, ok := call.Node.(*ir.Var); ok && in.Slot == child.Slot && in.Type != nil {
			return d.program.Grammar.ByName[in.Type.Name]
		}
	}
	return nil
}

func (d *document) isOnToken(fn *ir.Func, e ir.Expr) bool {
	n := d.appliedTo(fn, e)
	return n != nil && n.Lexical
}

// mayReach reports whether the operation that an expression of fn applies to a child may come to a case.
func (d *document) mayReach(fn *ir.Func, e ir.Expr, to *ir.Func) bool {
	n := d.appliedTo(fn, e)
	within := func(f *ir.Form) bool { return types.Sub(d.model.Node(f.Owner.Name), d.model.Node(n.Name)) }
	return n == nil || slices.ContainsFunc(to.Forms, within)
}

func isRuledOutByArguments(s *suspicion) bool {
	call, ok := s.trail.Expr.(*ir.Call)
	if !ok || !s.isConstantFromCall() || s.trail.Callee.Compile == nil {
		return false
	}
	body := s.trail.Callee.Body()
	flow := selection{selected: make([]bool, len(body.Slots))}
	for i := range s.trail.Callee.Params {
		if i < len(call.Args) && s.mentionsValue(call.Args[i], s.bad) {
			return false // the caller asks for that very value
		}
		flow.selected[i] = i >= len(call.Args) || isConstant(call.Args[i])
	}
	if testsInWords(s.Body.Block, call.Args, s.site.Step) {
		return true
	}
	flow.block(body.Block, false)
	return flow.goesByList
}

// testsInWords reports whether, before some step, a test that types cannot follow looks at an alias that is an argument.
func testsInWords(block ir.Block, args []ir.Expr, before *ir.Step) bool {
	ofArgument := func(e ir.Expr) bool {
		test, inWords := e.(*ir.Primitive)
		return inWords && narrowsNothing(e) && len(test.Operands) > 0 && slices.ContainsFunc(args, func(arg ir.Expr) bool {
			_, alias := arg.(*ir.Var)
			return alias && infer.ShareAlias(arg, test.Operands[0].X)
		})
	}
	return slices.ContainsFunc(block, func(in ir.Instr) bool {
		if in.Where().Span.Start > before.Span.End {
			return false
		}
		exprs, blocks := ir.Parts(in)
		return contains(exprs[0], ofArgument) || testsInWords(blocks[0], args, before) || testsInWords(blocks[1], args, before)
	})
}

func (d *document) mentionsValue(e ir.Expr, t *types.Type) bool {
	return contains(e, func(e ir.Expr) bool {
		v, ok := e.(*ir.Value)
		return ok && types.Overlaps(d.model.Convert(v.Type).Without(types.Unknown), t)
	})
}

// isConstant reports whether an argument is an enum, or a List that is written out.
func isConstant(e ir.Expr) bool {
	switch e := e.(type) {
	case *ir.Value:
		return e.Type.Kind == ir.Enum
	case *ir.List:
		return true
	default:
		return false
	}
}

// A selection follows which aliases of an algorithm some of its arguments select the values of.
type selection struct {
	selected   []bool // by slot
	goesByList bool   // a step loops over such an alias, or tests what it contains
}

func (f *selection) has(e ir.Expr) bool {
	return contains(e, func(e ir.Expr) bool {
		v, ok := e.(*ir.Var)
		return ok && f.selected[v.Slot]
	})
}

// block follows some steps. chosen is set if the arguments decide whether they run.
func (f *selection) block(block ir.Block, chosen bool) {
	assign := func(target, value ir.Expr) {
		if v, ok := target.(*ir.Var); ok && (chosen || f.has(value)) {
			f.selected[v.Slot] = true
		}
	}
	for _, in := range block {
		decides := chosen
		switch in := in.(type) {
		case *ir.Let:
			assign(in.Var, in.Value)
		case *ir.Set:
			assign(in.Target, in.Value)
		case *ir.Insert:
			assign(in.List, in.X)
		case *ir.ForEach:
			f.goesByList = f.goesByList || f.has(in.In)
		case *ir.If:
			decides = chosen || f.has(in.Cond)
			f.goesByList = f.goesByList || contains(in.Cond, func(e ir.Expr) bool { return narrowsNothing(e) && f.has(e) })
		}
		_, blocks := ir.Parts(in)
		f.block(blocks[0], decides)
		f.block(blocks[1], decides)
	}
}

func isChosenByTable(s *suspicion) bool {
	switch f := s.fact.(type) {
	case *infer.Argument:
		return s.partly && hasSelected(f.Param.Type)
	case *infer.Result:
		return s.partly && hasSelected(s.Func.Result)
	}
	return false
}

func hasSelected(t *ir.Type) bool {
	return t != nil && (t.Selected || slices.ContainsFunc(t.Args, hasSelected))
}
