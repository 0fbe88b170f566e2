package infer

import (
	"slices"
	"strings"
	"sync"

	"github.com/stepcheck/stepcheck/analysis/internal/types"
	"github.com/stepcheck/stepcheck/internal/ir"
)

// This file applies syntax-directed operations to Parse Nodes.

func (ev *evaluator) directedCall(e *ir.DirectedCall, implicit bool) *symbol {
	node := ev.value(e.Node)
	c, op := ev.site(e, e.Args, implicit), ev.directed[e.Name]
	if op == nil {
		return ev.calls().undefinedCall(c, e.Name)
	}
	return ev.calls().callDirected(c, ev.calls().receive(node, e.Node, ev.parseNodes, e.Name), op, e)
}

func (cl caller) callDirected(c *site, node *symbol, op *directed, e *ir.DirectedCall) *symbol {
	header, cases := cl.function(op.Header), cl.casesFor(op, node, e)
	// In old editions each case lists its own parameters.
	ownParams := header.result == nil && slices.ContainsFunc(op.Cases, func(f *ir.Func) bool { return len(f.Params) == len(c.args) })
	if least, most := header.arity(); ownParams && (len(c.args) < least || len(c.args) > most) {
		cl.unchecked(c)
	} else if cl.noteCall(c, header) {
		cl.checkArguments(c, header, header.contract())
		if cases == nil && header.untyped {
			cl.notePasses(c, cl.casesOf(op)...)
		} else {
			cl.notePasses(c, cases...)
		}
	} else {
		cl.unchecked(c)
	}
	for _, arg := range c.args {
		cl.grow(arg, types.UnknownType)
	}
	contract := header.contract()
	implicit := contract.implicit
	if !header.inferable() || len(cases) == 0 {
		return cl.dispatched(c, header, contract.result, implicit)
	}
	if len(c.args) > 0 || implicit || contract.result.HasCompletion() || cl.refinement != Guards {
		return cl.dispatched(c, header, cl.joinedResult(cases), implicit)
	}
	// A static property of a node is the same each time, so a test of it holds for later uses.
	s := cl.linked(node, op.property)
	if s == nil {
		s = cl.dispatched(c, header, cl.joinedResult(cases), implicit)
		if cl.typeOf(s).Element() == nil {
			cl.link(node, op.property, s)
		}
	}
	return s
}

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
	cases   []*function
	missing []string // sorted
}

// MaxMissing bounds the forms that a Dispatch lists for one nonterminal.
const MaxMissing = 32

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
			fn := op.byForm[form]
			if fn == nil && op.Default != nil {
				fn = a.functions[op.Default]
			}
			switch {
			case fn != nil:
				if op.reached[fn] != c {
					op.reached[fn], c.cases = c, append(c.cases, fn)
				}
			case form.Forbidden:
			case form.Guarded && strings.Contains(form.Text, "`") && a.lenient(guardedFormIsAbsent):
			case form.Chain() != "":
				visit(form.Chain())
			case len(c.missing) < MaxMissing:
				c.missing = append(c.missing, form.Text)
			}
		}
	}
	visit(name)
	slices.Sort(c.missing)
	op.byNode[name] = c
	return c
}

// casesFor returns the cases that a call may reach, and records the forms that have none.
func (cl caller) casesFor(op *directed, node *symbol, e *ir.DirectedCall) []*function {
	t := cl.typeOf(node)
	fact := Dispatch{Site: cl.at(e), Expr: e, Node: cl.valueOf(node, e.Node), Operation: op.Directed}
	if len(t.Nodes()) == 0 {
		record(cl.journal, fact)
		if cl.function(op.Header).leavesResultOpen() && len(op.Cases) > 0 && cl.lenient(anyNodeGivesUnknown) {
			return nil
		}
		return cl.casesOf(op)
	}
	var all coverage
	for i, n := range t.Nodes() {
		if c := cl.coverageOf(op, n.Name); i == 0 {
			all = *c
		} else {
			all.cases, all.missing = slices.Concat(all.cases, c.cases), slices.Concat(all.missing, c.missing)
			slices.Sort(all.missing)
			all.missing = slices.Compact(all.missing)
		}
	}
	fact.Cases, fact.Missing = len(all.cases), all.missing
	record(cl.journal, fact)
	return all.cases
}
