package infer

import (
	"slices"

	"github.com/stepcheck/stepcheck/analysis/internal/types"
	"github.com/stepcheck/stepcheck/internal/ir"
)

// This file interprets "_x_ is ...", the test for some types and values.

// A comparand is what an Is tests a value for.
type comparand struct {
	others   []*symbol   // the values that it names
	stated   *types.Type // what the value may be if the test holds
	certain  *types.Type // what it cannot be if the test fails
	declared *types.Type // stated, going by the declared types of the values
}

func (ev *evaluator) is(cond *ir.Is) (holds, fails state) {
	if v := ev.absentAsUndefined(cond); v != nil {
		fails, holds = ev.present(&ir.Present{Src: cond.Src, Var: v})
		return holds, fails
	}
	s := ev.eval(cond.X)
	c := comparand{others: ev.symbolLists.take(len(cond.Values)), stated: types.Never, certain: types.Never}
	for _, t := range cond.Types {
		c.stated, c.certain = types.Join(c.stated, ev.convert(t)), types.Join(c.certain, ev.model.Certain(t))
	}
	possible := c.stated
	for i, x := range cond.Values {
		c.others[i] = ev.eval(x)
		possible = types.Join(possible, ev.typeOf(c.others[i]))
	}
	if c.stated.Has(types.Unknown) || possible.Has(types.Unknown) && slices.ContainsFunc(cond.Values, HasOpaque) {
		s.examine()
		ev.forget(s) // the words that were not understood may name any type
		if aspect, ok := cond.X.(*ir.Primitive); ok {
			ir.InspectExpr(aspect, ev.forgetAlias)
		}
		return ev.state, ev.state
	}
	testsCompletion := c.stated.HasCompletion() || possible.HasCompletion() && ev.typeOf(s).HasCompletion()
	switch {
	case testsCompletion, possible.Has(types.Unknown) && !isCall(cond.X):
		s.examine()
	case s.standsForValue() || slices.ContainsFunc(s.inputs, func(in input) bool { return in.symbol.unmarked }):
		s = ev.asValue(s, cond.X)
	}
	ev.addValues(&c, s, cond.Values)
	return ev.splitByTest(cond, s, &c)
}

// standsForValue reports whether a test of the symbol is meant for the value in it, if it is a Completion Record.
func (s *symbol) standsForValue() bool { return s.implicit || s.declaredType.Bare().IsNever() }

// addValues adds to a comparand the values with which s is compared.
func (fr *frame) addValues(c *comparand, s *symbol, values []ir.Expr) {
	c.declared = c.stated
	for i, other := range c.others {
		if !fr.typeOf(s).HasCompletion() && other.standsForValue() {
			c.others[i] = fr.asValue(other, values[i])
		}
		c.others[i].examine()
		t := fr.typeOf(c.others[i])
		if t.IsSingleton() {
			c.certain = types.Join(c.certain, t)
		}
		c.stated, c.declared = types.Join(c.stated, t), types.Join(c.declared, c.others[i].declaredType)
	}
}

// splitByTest returns the states in which s is, and is not, what it is tested for.
func (fr *frame) splitByTest(cond *ir.Is, s *symbol, c *comparand) (holds, fails state) {
	t := fr.typeOf(s)
	if converts := s.implicit || isImplicit(cond.X) && t.Normal() == nil; converts && c.stated.Normal() != nil {
		normal := types.Join(t.Without(types.Abrupt), types.Meet(t, c.stated.Flatten()))
		return fr.split(cond, s, normal, types.Meet(t, types.Minus(types.AbruptType, c.certain)))
	}
	if meant := fr.noteTest(cond, s, c); meant != nil {
		return fr.split(cond, s, meant, types.Minus(t, meant))
	}
	matching := types.Narrow(t, c.stated)
	if known := c.stated.Without(types.Unknown); known.IsNever() {
		matching = t
	} else if c.stated.Has(types.Unknown) {
		// What is not known of the other value is no ground to keep what it is not seen to be.
		matching = types.Meet(t.Without(types.Unknown), known).With(types.Unknown)
	}
	if matching.IsNever() && types.Interchangeable(t, c.stated) {
		matching = c.stated
	}
	isIdentity := len(c.others) == 1 && len(cond.Types) == 0
	return fr.fork(cond, func() {
		if fr.refine(s, matching); isIdentity && !fr.dead && !t.Has(types.Unknown) && fr.refinement == Guards {
			if both := types.Meet(fr.typeOf(c.others[0]), t); !both.IsNever() {
				fr.learn(c.others[0], both)
			}
		}
	}, func() {
		fr.refine(s, fr.remaining(t, c.certain))
		if len(c.others) == 1 && t.IsSingleton() {
			fr.refine(c.others[0], types.Minus(fr.typeOf(c.others[0]), t))
		}
	})
}

// remaining returns what is left of a type once a test for another has failed.
func (mem *memory) remaining(t, tested *types.Type) *types.Type {
	if tested.Element() != nil && t.Element() != nil && t.Element().Has(types.Unknown) && mem.lenient(listTestIsForAnyList) {
		if others := types.Minus(t, types.AnyList); !others.IsNever() {
			t = others
		}
	}
	return types.Minus(t, tested)
}

// membership returns the states after a test in words. If it asks whether a List
// contains an alias, the alias is one of the List's elements where it holds.
func (fr *frame) membership(cond *ir.Primitive) (holds, fails state) {
	test, ok := ir.MeaningOf(cond).(*ir.Op)
	if !ok || test.Code != ir.OpContains || len(test.Args) != 2 {
		return fr.state, fr.state
	}
	s, list := fr.subjectOf(test.Args[1]), fr.listIn(test.Args[0])
	if _, alias := test.Args[1].(*ir.Var); !alias || s == nil || list.Element() == nil {
		return fr.state, fr.state
	}
	t, element := fr.typeOf(s), elementOf(list)
	within := types.Meet(t.Without(types.Unknown), element.Without(types.Unknown))
	if within.IsNever() || types.Sub(t.Without(types.Unknown), within) {
		return fr.state, fr.state
	}
	return fr.split(cond, s, within.With((t.Bits()|element.Bits())&types.Unknown), t)
}

// listIn returns the type of an alias, a field or a List of literals, without evaluating it again.
func (fr *frame) listIn(e ir.Expr) *types.Type {
	if s := fr.subjectOf(e); s != nil {
		return fr.typeOf(s)
	}
	list, ok := e.(*ir.List)
	if !ok {
		return types.UnknownType
	}
	element := types.Never
	for _, x := range list.Elements {
		literal, ok := x.(*ir.Value)
		if !ok {
			return types.UnknownType
		}
		element = types.Join(element, fr.convert(literal.Type))
	}
	return types.ListOf(element)
}
