package infer

import (
	"slices"
	"strings"
	"sync"

	"github.com/stepcheck/stepcheck/analysis/internal/types"
	"github.com/stepcheck/stepcheck/internal/ir"
)

// This file finds the cases of a syntax-directed operation that a Parse Node may come to.

// A directed is a syntax-directed operation, with its cases by nonterminal.
type directed struct {
	*ir.Directed
	property *types.Field // links a node to its result; a summary may keep it, so it is apart

	once   sync.Once
	byForm map[*ir.Form]*function
	all    []*function

	mu     sync.Mutex
	byNode map[string]*coverage
	// These hold the last coverage whose making came to each nonterminal and case.
	visited map[*ir.Nonterminal]*coverage
	reached map[*function]*coverage
}

// A coverage says which cases a node of some nonterminal may reach, and for
// which forms there is none.
type coverage struct {
	cases            []*function
	missing, guarded []string // as in Dispatch
}

func (c coverage) plus(other coverage) coverage {
	union := func(a, b []string) []string {
		if len(a) == 0 {
			return b
		}
		return slices.Compact(slices.Sorted(slices.Values(slices.Concat(a, b))))
	}
	if c.cases != nil {
		other.cases = slices.Concat(c.cases, other.cases)
	}
	return coverage{other.cases, union(c.missing, other.missing), union(c.guarded, other.guarded)}
}

func (d *Dispatch) cover(c coverage) {
	d.Cases, d.Missing, d.Guarded = len(c.cases), c.missing, c.guarded
}

func (a *Analysis) casesOf(op *directed) []*function {
	op.once.Do(func() {
		op.byForm, op.byNode = map[*ir.Form]*function{}, map[string]*coverage{}
		op.visited, op.reached = map[*ir.Nonterminal]*coverage{}, map[*function]*coverage{}
		for _, f := range op.Cases {
			op.all = append(op.all, a.functions[f])
			for _, form := range f.Forms {
				op.byForm[form] = a.functions[f]
			}
		}
		if op.Default != nil {
			op.all = append(op.all, a.functions[op.Default])
		}
	})
	return op.all
}

// caseOf returns the steps of an operation for a form, or nil.
func (a *Analysis) caseOf(op *directed, form *ir.Form) *function {
	if fn := op.byForm[form]; fn != nil || op.Default == nil {
		return fn
	}
	return a.functions[op.Default]
}

func (a *Analysis) coverageOf(op *directed, name string) *coverage {
	a.casesOf(op)
	op.mu.Lock()
	defer op.mu.Unlock()
	if c := op.byNode[name]; c != nil {
		return c
	}
	c := &coverage{}
	var visit func(name string)
	visit = func(name string) {
		n := a.program.Grammar.ByName[name]
		if n == nil || op.visited[n] == c {
			return
		}
		op.visited[n] = c
		for _, form := range n.Forms {
			switch fn := a.caseOf(op, form); {
			case fn != nil:
				if op.reached[fn] != c {
					op.reached[fn], c.cases = c, append(c.cases, fn)
				}
			case form.Forbidden:
			case form.Guarded && (form.Chain() == "" || strings.Contains(form.Text, "`")):
				c.guarded = append(c.guarded, form.Text)
			case form.Chain() != "":
				visit(form.Chain())
			default:
				c.missing = append(c.missing, form.Text)
			}
		}
	}
	visit(name)
	slices.Sort(c.missing)
	slices.Sort(c.guarded)
	op.byNode[name] = c
	return c
}

func (a *Analysis) coverageOfNodes(op *directed, t *types.Type) (all coverage) {
	for _, n := range t.Nodes() {
		all = all.plus(*a.coverageOf(op, n.Name))
	}
	return all
}

func (a *Analysis) coverageOfForms(op *directed, forms []*ir.Form) (all coverage) {
	a.casesOf(op)
	for _, form := range forms {
		switch fn := a.caseOf(op, form); {
		case fn != nil:
			all = all.plus(coverage{cases: []*function{fn}})
		case form.Forbidden:
		case form.Chain() != "":
			all = all.plus(*a.coverageOf(op, form.Chain()))
		default:
			all = all.plus(coverage{missing: []string{form.Text}})
		}
	}
	return all
}

// These link a node to a test of its production that has held, or failed.
var (
	isOfForms      = &types.Field{Name: "production", Derived: true}
	isOfOtherForms = &types.Field{Name: "other production", Derived: true}
)

// testedForms returns the productions that a Matches tests for, however the text gives them.
func testedForms(test ir.Expr) []*ir.Form {
	if exact, ok := ir.MeaningOf(test).(*ir.Matches); ok {
		return exact.Forms
	}
	return test.(*ir.Matches).Forms
}

// coverageAfterTests returns the coverage of a node, as far as tests of its production have narrowed it.
func (cl caller) coverageAfterTests(op *directed, node *symbol) coverage {
	if test := cl.linked(node, isOfForms); test != nil {
		return cl.coverageOfForms(op, testedForms(test.expr))
	}
	all := cl.coverageOfNodes(op, cl.typeOf(node))
	for _, l := range cl.links {
		if l.parent == node && l.field == isOfOtherForms {
			out := cl.coverageOfForms(op, testedForms(l.child.expr))
			isOut := func(form string) bool { return slices.Contains(out.missing, form) }
			all.missing, all.guarded = without(all.missing, isOut), without(all.guarded, isOut)
		}
	}
	return all
}
