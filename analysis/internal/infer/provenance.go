package infer

import (
	"slices"

	"github.com/stepcheck/stepcheck/analysis/internal/types"
	"github.com/stepcheck/stepcheck/internal/ir"
	"github.com/stepcheck/stepcheck/internal/source"
)

// An origin says where a symbol's value came from.
type origin struct {
	expr   ir.Expr
	step   *ir.Step
	param  *ir.Param
	callee *ir.Func
	source *symbol // the completion, Record or List from which it was taken
	inputs []input // the values of which it is one
	detail *detail // nil for most symbols
}

// A detail is the part of an origin that few values have.
type detail struct {
	elements []input // those of a List literal
	choice   ir.Expr // the condition that chose among the inputs
}

func (o *origin) elements() []input {
	if o.detail == nil {
		return nil
	}
	return o.detail.elements
}

func (o *origin) choice() ir.Expr {
	if o.detail == nil {
		return nil
	}
	return o.detail.choice
}

type input struct {
	symbol *symbol
	typ    *types.Type
}

// A test is a condition in the text.
type test struct {
	cond ir.Expr
	step *ir.Step
}

// A Trail says how a value came to have a type that does not fit.
type Trail struct {
	// ID is the same for the trails of one value within one algorithm.
	ID int
	// Step and Expr say where the value was made. Step is nil if it was bound on entry.
	Step      *ir.Step
	Expr      ir.Expr
	Param     *ir.Param   // set if it is a parameter
	Callee    *ir.Func    // set if it is the result of a call
	Unmarked  bool        // that result is a Completion Record, with nothing in its step to show it
	Record    *types.Type // set if it was read from a field: what has the field
	Held      bool        // it was read from a field or a List
	InList    bool        // it is an element of the List that does not fit
	Looped    bool        // a loop may have replaced it since
	Validated bool        // it has passed a call that was made only to check it
	Asserted  bool        // it is the result of a "!"
	// TestStep and Test give the last condition that narrowed the value and
	// left the part that does not fit.
	TestStep *ir.Step
	Test     source.Span
}

// Trail traces the part of a value that is of type bad, which may be nil, to where it came from.
func (v Value) Trail(bad *types.Type) Trail {
	if v.symbol == nil {
		return Trail{}
	}
	var trail Trail
	s := v.symbol
	for seen := []*symbol{}; !slices.Contains(seen, s); {
		seen = append(seen, s)
		trail.Looped = trail.Looped || s.looped
		trail.Validated = trail.Validated || s.validatedBy != nil && s.validatedBy.Span.Start < v.step.Span.Start
		for f := v.typings; f != nil && trail.TestStep == nil; f = f.next {
			if f.symbol == s && f.test.step != nil && f.test.step != v.step {
				trail.TestStep, trail.Test = f.test.step, f.test.cond.Place()
			}
		}
		s, bad = trail.stepBack(s, bad)
	}
	trail.ID, trail.Step, trail.Expr, trail.Param, trail.Callee, trail.Unmarked = int(s.age), s.step, s.expr, s.param, s.callee, s.unmarked
	switch s.expr.(type) {
	case *ir.Field, *ir.Index:
		trail.Held = s.source == nil || !s.source.base.HasCompletion()
	case *ir.Var: // the alias of a loop
		trail.Held = s.source != nil
	}
	if _, read := s.expr.(*ir.Field); read && s.source != nil {
		trail.Record = s.source.base
		if st := (state{typings: v.typings}); !st.typeOf(s.source).Has(types.Unknown) {
			trail.Record = st.typeOf(s.source)
		}
	}
	return trail
}

// stepBack returns the symbol from which s has a part of its type, with that part; or s itself.
func (trail *Trail) stepBack(s *symbol, part *types.Type) (*symbol, *types.Type) {
	gives := func(in input) bool {
		known := in.typ.Without(types.Unknown)
		return part != nil && (types.Overlaps(known, part) || types.Overlaps(known.Payload(), part))
	}
	if unwrap, ok := s.expr.(*ir.Unwrap); ok && s.source != nil {
		trail.Asserted = unwrap.Asserted
		return s.source, part
	}
	if i := slices.IndexFunc(s.inputs, gives); i >= 0 {
		return s.inputs[i].symbol, part
	}
	if len(s.elements()) > 0 && part != nil && part.Element() != nil {
		part = part.Element()
		if i := slices.IndexFunc(s.elements(), gives); i >= 0 {
			trail.InList = true
			return s.elements()[i].symbol, part
		}
	}
	return s, part
}

// creditSince gives a test the credit for what has been learnt since some point.
func (st *state) creditSince(before *typing, by test) {
	for f := st.typings; f != before; f = f.next {
		f.test = by
	}
}

// examine notes that a step treats a value as a Completion Record.
func (s *symbol) examine() {
	if !s.examined {
		s.examined = true
		for _, in := range s.inputs {
			in.symbol.examine()
		}
	}
}
