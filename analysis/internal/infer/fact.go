package infer

import (
	"iter"
	"slices"

	"github.com/stepcheck/stepcheck/analysis/internal/types"
	"github.com/stepcheck/stepcheck/internal/ir"
	"github.com/stepcheck/stepcheck/internal/source"
)

// Facts is what one run has found out about one algorithm. A fact states what the
// steps do and what the types then are; whether that is a mistake is for a rule to say.
type Facts struct {
	Func *ir.Func
	Body *ir.Body // Func.Body(), unless an edit is being tried
	All  []Fact   // in the order of evaluation; a loop's are those of its last pass
	// Inferred is set if the parameters that declare no type have those that the callers pass.
	Inferred bool

	parameters []*symbol
	outcomes   []outcome
}

// A Fact is a pointer to one of the types in this file and in facts.go.
type Fact interface{ Where() *Site }

// Each yields the facts of one type.
func Each[F Fact](facts *Facts) iter.Seq[F] {
	return func(yield func(F) bool) {
		for _, fact := range facts.All {
			if f, ok := fact.(F); ok && !yield(f) {
				return
			}
		}
	}
}

// A Site is where a fact holds.
type Site struct {
	Step  *ir.Step
	Instr ir.Instr // nil at the end of the algorithm
	Span  source.Span
	Under *Condition // the innermost of those that decide whether it runs
	Order int32      // its index in Facts.All

	Reached      bool // the types allow control to get here
	InClosure    bool
	AfterElision bool // steps that are not shown come before it
}

// Where returns the site of a fact.
func (s *Site) Where() *Site { return s }

// A Condition is one that has been tested on the way to a site, with either result.
type Condition struct {
	Expr  ir.Expr
	Outer *Condition
}

// A Value is what is known of an expression at a site.
type Value struct {
	Expr ir.Expr // may be nil
	Type *types.Type
	// Implicit is set if the value stands for a normal completion of itself too.
	Implicit bool

	declared *types.Type
	symbol   *symbol
	typings  *typing
	step     *ir.Step
}

// Declared returns the type that the text declares or implies for the value, before any test.
func (v Value) Declared() *types.Type {
	t := v.Type
	if v.symbol != nil && v.symbol.source != nil && v.symbol.source.base.Shapes() != nil {
		t = t.Without(types.Unknown) // whatever was stored in a field is of its declared type
	}
	return types.Join(v.declared, t).Without(types.Absent)
}

// Callee returns the algorithm whose result the value is, or nil.
func (v Value) Callee() *ir.Func {
	if v.symbol == nil {
		return nil
	}
	return v.symbol.callee
}

// Param returns the parameter that the value is, or nil.
func (v Value) Param() *ir.Param {
	if v.symbol == nil {
		return nil
	}
	return v.symbol.param
}

// Choice returns the condition that chose the value among several, or nil.
func (v Value) Choice() ir.Expr {
	if v.symbol == nil {
		return nil
	}
	return v.symbol.choice()
}

// Examined reports whether any step treats the value as a Completion Record.
func (v Value) Examined() bool { return v.symbol != nil && v.symbol.examined }

// FitsOnReturn reports whether a value is a parameter that fits a type whenever the algorithm returns normally.
func (f *Facts) FitsOnReturn(v Value, want *types.Type) bool {
	i := slices.Index(f.parameters, v.symbol)
	return i >= 0 && !slices.ContainsFunc(f.outcomes, func(o outcome) bool { return !o.abrupt() && !types.Fits(o.params[i], want) })
}

// A Demand says that a value must be of a type. It is part of the fact that says why.
type Demand struct {
	Site
	Value  Value
	Want   *types.Type
	Misfit *types.Type // the part of the value's type that does not fit; Never if all does
}

// MetUnknown reports whether the demand says nothing, since nothing is known of one of its sides.
func (d *Demand) MetUnknown() bool {
	return d.Value.Type.Only(types.Unknown) || d.Want.Only(types.Unknown)
}

func (d *Demand) proved() bool { return d.Misfit.IsNever() && !d.MetUnknown() }

// Narrowed says that a step rules out some of what a value may be.
type Narrowed struct {
	Value        Value // as it was before
	To, Excluded *types.Type
}
