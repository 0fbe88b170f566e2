package infer

import (
	"maps"
	"slices"
	"strings"
	"sync"

	"github.com/stepcheck/stepcheck/analysis/internal/types"
	"github.com/stepcheck/stepcheck/internal/ir"
)

func (r *run) methodCall(e *ir.MethodCall) *symbol {
	receiver := r.value(e.Receiver)
	c, method := r.site(e, e.Args), r.program.Methods[e.Name]
	if method == nil {
		return r.undefinedCall(c, e.Name, func() []string { return slices.Sorted(maps.Keys(r.program.Methods)) })
	}
	receiver = r.expect(receiver, r.receiverOf(method), Mismatch{Problem: Receiver, Expr: e.Receiver, Name: e.Name})
	abstracts, concretes := r.reached(method.Abstracts, r.typeOf(receiver)), r.reached(method.Concretes, r.typeOf(receiver))
	signatures := abstracts
	typed := func(fn *function) bool { return fn.result != nil }
	if !slices.ContainsFunc(abstracts, typed) && (len(abstracts) == 0 || slices.ContainsFunc(concretes, typed)) || len(concretes) == 1 && concretes[0].result != nil && !isInternal(method) && r.isOf(receiver, concretes[0]) {
		signatures = concretes
	}
	if len(signatures) == 0 {
		r.unchecked(c)
		r.suffer(&effects{unseen: true})
		return r.unknown(e)
	}
	fitting := !slices.ContainsFunc(slices.Concat(signatures, concretes), func(fn *function) bool { return !r.checkArity(c, fn) })
	if fitting {
		r.checkArguments(c, signatures[0], signatures[0].contract())
		if signatures[0].untyped && len(concretes) > 0 { // a table of methods may give only their names
			r.checkAgainstAny(c, concretes)
		}
		r.notePasses(c, concretes...)
	} else {
		r.unchecked(c)
	}
	if infersMethod(method) && len(concretes) > 0 {
		return r.dispatched(c, signatures[0], r.joinedResult(concretes), true)
	}
	all, implicit := types.Never, false
	for _, fn := range signatures {
		all, implicit = types.Join(all, fn.contract().result), implicit || fn.contract().implicit
	}
	if implicit && isInternal(method) {
		all = all.With(types.Throw)
	}
	return r.dispatched(c, signatures[0], all, implicit)
}

func isInternal(m *ir.Method) bool { return strings.HasPrefix(m.Name, "[[") }

// infersMethod reports whether the result of a method comes from its
// implementations. Those of an internal method may be anyone's.
func infersMethod(m *ir.Method) bool {
	return !isInternal(m) && !slices.ContainsFunc(slices.Concat(m.Abstracts, m.Concretes), func(f *ir.Func) bool { return f.Result != nil })
}

// ownerType returns the values that have a method.
func (a *Analysis) ownerType(f *ir.Func) *types.Type {
	if kind := a.model.Kind(f.Owner); kind != nil {
		return kind.Type
	}
	if f.Kind == ir.InternalMethod {
		return a.model.Object
	}
	return types.UnknownType
}

func (r *run) receiverOf(m *ir.Method) *types.Type {
	all := types.Never
	for _, f := range slices.Concat(m.Abstracts, m.Concretes) {
		all = types.Join(all, r.ownerType(f))
	}
	if isInternal(m) && len(m.Abstracts) == 0 {
		return r.model.Object
	}
	return all
}

func (r *run) isOf(receiver *symbol, fn *function) bool {
	return types.Sub(r.typeOf(receiver), r.ownerType(fn.Func))
}

// reached returns the definitions of a method that a receiver may have: not
// those of other kinds, nor those that its own kind overrides.
func (r *run) reached(definitions []*ir.Func, receiver *types.Type) (reached []*function) {
	for _, f := range definitions {
		owner := r.ownerType(f)
		overridden := func(g *ir.Func) bool {
			inner := r.ownerType(g)
			return f.Kind == ir.ConcreteMethod && !inner.Equal(owner) && types.Sub(inner, owner) && types.Sub(receiver, inner)
		}
		if types.Overlaps(receiver, owner) && !slices.ContainsFunc(definitions, overridden) {
			reached = append(reached, r.function(f))
		}
	}
	return reached
}

// dispatched returns the value of a call that may reach several algorithms.
func (r *run) dispatched(c *site, signature *function, result *types.Type, implicit bool) *symbol {
	if _, directed := c.expr.(*ir.DirectedCall); !directed || result.HasCompletion() || signature.result == nil {
		r.suffer(&effects{unseen: true})
	}
	if result.IsNever() {
		if !r.fn.group.settled {
			r.dead = true // the cycle has not yet shown that any of them returns
		}
		return r.unknown(c.expr)
	}
	if implicit = implicit || r.fn.Conventions.ImplicitCompletions; implicit {
		result = result.Flatten()
	}
	s := r.newSymbol(result, c.expr)
	s.implicit, s.callee, s.wide = implicit, signature.Func, signature.wideResult(result, implicit)
	return s
}

func (r *run) directedCall(e *ir.DirectedCall) *symbol {
	node := r.value(e.Node)
	c, op := r.site(e, e.Args), r.directed[e.Name]
	if op == nil {
		return r.undefinedCall(c, e.Name, func() []string { return slices.Sorted(maps.Keys(r.program.Directed)) })
	}
	node = r.expect(node, r.parseNodes, Mismatch{Problem: Receiver, Expr: e.Node, Name: e.Name})
	header, cases := r.function(op.Header), r.casesFor(op, node, e)
	// In old editions each case lists its own parameters.
	ownParams := header.result == nil && slices.ContainsFunc(op.Cases, func(f *ir.Func) bool { return len(f.Params) == len(c.args) })
	if least, most := header.arity(); ownParams && (len(c.args) < least || len(c.args) > most) {
		r.unchecked(c)
	} else if r.checkArity(c, header) {
		r.checkArguments(c, header, header.contract())
		if cases == nil && header.untyped {
			r.notePasses(c, r.casesOf(op)...)
		} else {
			r.notePasses(c, cases...)
		}
	} else {
		r.unchecked(c)
	}
	for _, arg := range c.args {
		r.grow(arg, types.UnknownType)
	}
	contract := header.contract()
	implicit := contract.implicit || r.fn.Conventions.ImplicitEvaluation && header.vague()
	if !header.inferable() || len(cases) == 0 {
		return r.dispatched(c, header, contract.result, implicit)
	}
	if len(c.args) > 0 || implicit || contract.result.HasCompletion() || r.refinement != Guards {
		return r.dispatched(c, header, r.joinedResult(cases), implicit)
	}
	// A static property of a node is the same each time, so a test of it holds for later uses.
	s := r.linked(node, &op.property)
	if s == nil {
		s = r.dispatched(c, header, r.joinedResult(cases), implicit)
		if r.typeOf(s).Element() == nil {
			r.link(node, &op.property, s)
		}
	}
	return s
}

// A directed is a syntax-directed operation, with its cases by nonterminal.
type directed struct {
	*ir.Directed
	property types.Field // links a node to its result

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

// maxMissing bounds the forms that a coverage lists. With so many, the operation
// is plainly meant for only some nodes of the nonterminal.
const maxMissing = 32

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
			case form.Guarded && strings.Contains(form.Text, "`"):
				// It has no case because it cannot occur where the operation is applied.
			case form.Chain() != "":
				visit(form.Chain())
			case len(c.missing) < maxMissing:
				c.missing = append(c.missing, form.Text)
			}
		}
	}
	visit(name)
	slices.Sort(c.missing)
	op.byNode[name] = c
	return c
}

// casesFor returns the cases that a call may reach, and notes the forms that have none.
func (r *run) casesFor(op *directed, node *symbol, e *ir.DirectedCall) []*function {
	t := r.typeOf(node)
	if len(t.Nodes()) == 0 || t.Has(types.Unknown) {
		r.audit(Undefined, types.UnknownType)
	}
	if len(t.Nodes()) == 0 {
		if r.function(op.Header).vague() && len(op.Cases) > 0 {
			return nil // the join of all cases would say little, and most of that falsely
		}
		return r.casesOf(op)
	}
	var all coverage
	for i, n := range t.Nodes() {
		if c := r.coverageOf(op, n.Name); i == 0 {
			all = *c
		} else {
			all.cases, all.missing = slices.Concat(all.cases, c.cases), slices.Concat(all.missing, c.missing)
			slices.Sort(all.missing)
			all.missing = slices.Compact(all.missing)
		}
	}
	partial := len(all.cases) > 0 && len(all.missing) >= maxMissing
	if len(all.missing) > 0 && !partial && len(op.Cases) > 0 && !r.dead && !t.Has(types.Unknown) {
		r.note(Mismatch{
			Problem: Undefined, Expr: e, Name: e.Name, Callee: op.Header, Got: t, Names: all.missing, Count: len(all.cases),
			Doubtful: r.program.Incomplete || len(all.cases) == 0 && (len(r.enclosing) > 0 || r.fn.Conventions.ImplicitCompletions),
		}, nil)
	}
	return all.cases
}
