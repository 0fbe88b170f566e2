package infer

import (
	"slices"

	"github.com/stepcheck/stepcheck/analysis/internal/types"
	"github.com/stepcheck/stepcheck/internal/ir"
	"github.com/stepcheck/stepcheck/internal/source"
)

// An origin says where a symbol's value came from.
type origin struct {
	expr     ir.Expr
	step     *ir.Step
	param    *ir.Param
	callee   *ir.Func
	source   *symbol // the completion, Record or List from which it was taken
	inputs   []input // the values of which it is one
	elements []input // those of a List literal
	choice   ir.Expr // the condition that chose among the inputs
}

type input struct {
	symbol *symbol
	typ    *types.Type
}

// A test is a condition in the text.
type test struct {
	span source.Span
	step *ir.Step
}

// A Trail says how a value came to have a type that does not fit.
type Trail struct {
	// ID is the same for the trails of one value within one algorithm.
	ID int
	// Step and Expr say where the value was made. Step is nil if it was bound on entry.
	Step *ir.Step
	Expr ir.Expr
	// Param is set if it is a parameter; Inferred if that has its type from its callers.
	Param    *ir.Param
	Inferred bool
	Callee   *ir.Func    // set if it is the result of a call
	Raw      bool        // that result is a Completion Record, with nothing in its step to show it
	Record   *types.Type // set if it was read from a field: what has the field
	Held     bool        // it was read from a field or a List
	InList   bool        // it is an element of the List that does not fit
	Looped   bool        // a loop may have replaced it since
	Vetted   bool        // it has passed a call that was made only to check it
	Asserted bool        // it is the result of a "!"
	// TestStep and Test give the last condition that narrowed the value and
	// left the part that does not fit.
	TestStep *ir.Step
	Test     source.Span
}

// Trail traces the part of a mismatch that does not fit to where it came from.
func (m *Mismatch) Trail() Trail {
	if m.subject == nil {
		return Trail{}
	}
	var trail Trail
	s, bad := m.subject, m.Bad
	comesFrom := func(in input) bool {
		known := in.typ.Without(types.Unknown)
		return bad != nil && (types.Overlaps(known, bad) || types.Overlaps(known.Payload(), bad))
	}
	for seen := []*symbol{}; !slices.Contains(seen, s); {
		seen = append(seen, s)
		trail.Looped = trail.Looped || s.looped
		trail.Vetted = trail.Vetted || s.vetted != nil && s.vetted.Span.Start < m.Step.Span.Start
		for f := m.facts; f != nil && trail.TestStep == nil; f = f.next {
			if f.symbol == s && f.test != nil && f.test.step != m.Step {
				trail.TestStep, trail.Test = f.test.step, f.test.span
			}
		}
		if unwrap, ok := s.expr.(*ir.Unwrap); ok && s.source != nil {
			s, trail.Asserted = s.source, unwrap.Asserted
		} else if i := slices.IndexFunc(s.inputs, comesFrom); i >= 0 {
			s = s.inputs[i].symbol
		} else if len(s.elements) > 0 && bad != nil && bad.Element() != nil {
			bad = bad.Element()
			if i := slices.IndexFunc(s.elements, comesFrom); i >= 0 {
				s, trail.InList = s.elements[i].symbol, true
			}
		}
	}
	trail.ID, trail.Step, trail.Expr, trail.Param, trail.Callee = int(s.age), s.step, s.expr, s.param, s.callee
	trail.Raw = s.raw
	switch s.expr.(type) {
	case *ir.Field, *ir.Index:
		trail.Held = s.source == nil || !s.source.base.HasCompletion()
	case *ir.Var: // the alias of a loop
		trail.Held = s.source != nil
	}
	trail.Inferred = s.param != nil && s.param.Type == nil && m.inferred
	if _, read := s.expr.(*ir.Field); read && s.source != nil {
		trail.Record = s.source.base
		if st := (state{facts: m.facts}); !st.typeOf(s.source).Has(types.Unknown) {
			trail.Record = st.typeOf(s.source)
		}
	}
	return trail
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
