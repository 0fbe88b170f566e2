package infer

import (
	"github.com/stepcheck/stepcheck/analysis/internal/types"
	"github.com/stepcheck/stepcheck/internal/ir"
)

// Checks counts the demands of each sort in the checked algorithms.
type Checks struct {
	Arguments, Results, FieldValues, Elements Count
	// Unmodelled is the number of steps that compile, but say something that the analysis does not follow.
	Unmodelled int
}

// A Count is a number of demands, and of those among them that met a type that is unknown, even in part.
type Count struct{ Total, Unknown int }

// note counts a demand that is reached. If the value is followed, it needs no declared
// type here, since it keeps its own until it is used.
func (c *Count) note(d *Demand, followed bool) {
	if !d.Reached {
		return
	}
	if c.Total++; d.Value.Type.Has(types.Unknown) || d.Want.Has(types.Unknown) && !followed {
		c.Unknown++
	}
}

func (c *Count) add(other Count) { c.Total, c.Unknown = c.Total+other.Total, c.Unknown+other.Unknown }

func (f *Facts) checks() (c Checks) {
	for _, fact := range f.All {
		switch fact := fact.(type) {
		case *Argument:
			c.Arguments.note(&fact.Demand, false)
		case *Result:
			c.Results.note(&fact.Demand, f.Func.Kind == ir.Operation || f.Func.Kind == ir.DirectedCase)
		case *FieldValue:
			c.FieldValues.note(&fact.Demand, fact.Followed)
		case *Element:
			c.Elements.note(&fact.Demand, fact.Followed)
		}
	}
	return c
}

// Checks says how much was really checked.
func (a *Analysis) Checks() (all Checks) {
	for _, fn := range a.analysed {
		all.Arguments.add(fn.checks.Arguments)
		all.Results.add(fn.checks.Results)
		all.FieldValues.add(fn.checks.FieldValues)
		all.Elements.add(fn.checks.Elements)
		if !fn.Library {
			all.Unmodelled += fn.outline.unmodelled
		}
	}
	return all
}
