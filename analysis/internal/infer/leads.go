package infer

import (
	"cmp"
	"slices"
	"strings"

	"github.com/stepcheck/stepcheck/analysis/internal/types"
	"github.com/stepcheck/stepcheck/internal/ir"
)

// This file follows what one algorithm hands to others apart from its summary: the
// constants that it passes, and the Parse Nodes that it stores.

// Leads hold no position and no algorithm, so they serve every version in which theirs means the same.
type leads struct {
	constants []constantCall
	stores    []store
}

// A constantCall passes a constant that some Assert of the callee rules out.
type constantCall struct {
	callee string
	args   []*types.Type // nil for what is no literal
}

// A store puts a Parse Node in a field.
type store struct {
	field    string
	typ      *types.Type
	forwards int // the parameter that it stores, or -1
}

// followLeads gathers those of all algorithms.
func (a *Analysis) followLeads() {
	a.stored = map[string]*types.Type{}
	for _, fn := range a.analysed {
		for _, call := range fn.leads.constants {
			if callee := a.operation(call.callee); callee != nil {
				callee.given = append(callee.given, givenBy{call, fn})
			}
		}
		for _, s := range fn.leads.stores {
			t := s.typ
			if passed := a.passed[fn]; s.forwards >= 0 && passed != nil && t.Has(types.AnyNode|types.Unknown) {
				t = passed[s.forwards]
			}
			for _, n := range t.Nodes() {
				a.stored[s.field] = types.Join(cmp.Or(a.stored[s.field], types.Never), a.model.Node(n.Name))
			}
		}
	}
}

// noteStore notes a value that is stored in a field which is declared only as a Parse Node.
func (fr *frame) noteStore(field string, s *symbol, want *types.Type) {
	if want.Has(types.AnyNode) && !fr.dead {
		fr.leads.stores = append(fr.leads.stores, store{strings.Clone(field), fr.typeOf(s), slices.Index(fr.parameters, s)})
	}
}

// ThroughField returns a Dispatch on a node that was read from a field, as it is for the nonterminals
// that steps are seen to store there. It returns nil if there is none.
func (q *Inquiry) ThroughField(d *Dispatch) *Dispatch {
	read, ok := d.Node.Trail(nil).Expr.(*ir.Field)
	if !ok || !q.isWhole() || q.stored[read.Name] == nil {
		return nil
	}
	through := *d
	through.Node.Type = q.stored[read.Name].With(types.Unknown)
	through.cover(q.coverageOfNodes(q.directed[d.Expr.Name], through.Node.Type))
	return &through
}

// IsSetLater reports whether some algorithm sets a field of a value that it did not make.
func (q *Inquiry) IsSetLater(field string) bool {
	sets := func(w types.Write) bool { return w.Field.Name == field }
	return q.isWhole() && slices.ContainsFunc(q.analysed, func(fn *function) bool { return slices.ContainsFunc(fn.summary.writes, sets) })
}
