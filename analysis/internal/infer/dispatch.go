package infer

import (
	"slices"
	"strings"

	"github.com/stepcheck/stepcheck/analysis/internal/types"
	"github.com/stepcheck/stepcheck/internal/ir"
)

func (ev *evaluator) methodCall(e *ir.MethodCall, implicit bool) *symbol {
	receiver := ev.value(e.Receiver)
	c, method := new(ev.site(e, e.Args, implicit)), ev.program.Methods[e.Name]
	if method == nil {
		return ev.calls().undefinedCall(c, e.Name)
	}
	ev.dead = ev.dead || receiver == ev.probe.atMethodOf && isInternal(method)
	return ev.calls().callMethod(c, ev.calls().receive(receiver, e.Receiver, ev.calls().receiverOf(method), e.Name), method)
}

// receive demands a type of the value to which a method or operation is applied.
func (cl caller) receive(s *symbol, e ir.Expr, want *types.Type, name string) *symbol {
	fitted, demand := cl.expect(s, e, want)
	record(cl.journal, Receiver{Demand: demand, Name: name})
	return fitted
}

func (cl caller) callMethod(c *site, receiver *symbol, method *ir.Method) *symbol {
	abstracts, concretes := cl.reached(method.Abstracts, cl.typeOf(receiver)), cl.reached(method.Concretes, cl.typeOf(receiver))
	signatures := abstracts
	typed := func(fn *function) bool { return fn.result != nil }
	tableSaysLess := !slices.ContainsFunc(abstracts, typed) && (len(abstracts) == 0 || slices.ContainsFunc(concretes, typed))
	soleDefinition := len(concretes) == 1 && typed(concretes[0]) && cl.isOf(receiver, concretes[0])
	if tableSaysLess || soleDefinition && !isInternal(method) {
		signatures = concretes
	}
	if len(signatures) == 0 {
		cl.unchecked(c)
		cl.applyEffects(&effects{unseen: true})
		return cl.unknown(c.expr)
	}
	fitting := !slices.ContainsFunc(slices.Concat(signatures, concretes), func(fn *function) bool { return !cl.noteCall(c, fn) })
	if fitting {
		cl.checkArguments(c, signatures[0], signatures[0].contract())
		if signatures[0].untyped && len(concretes) > 0 { // a table of methods may give only their names
			cl.checkAgainstAny(c, concretes)
		}
		cl.notePasses(c, concretes...)
	} else {
		cl.unchecked(c)
	}
	if infersMethod(method) && len(concretes) > 0 {
		return cl.dispatched(c, signatures[0], cl.joinedResult(concretes), true)
	}
	all, implicit := types.Never, false
	for _, fn := range signatures {
		all, implicit = types.Join(all, fn.contract().result), implicit || fn.contract().implicit
	}
	if implicit && isInternal(method) {
		all = all.With(types.Throw)
	}
	return cl.dispatched(c, signatures[0], all, implicit)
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

func (cl caller) receiverOf(m *ir.Method) *types.Type {
	all := types.Never
	for _, f := range slices.Concat(m.Abstracts, m.Concretes) {
		all = types.Join(all, cl.ownerType(f))
	}
	if isInternal(m) && len(m.Abstracts) == 0 {
		return cl.model.Object
	}
	return all
}

func (cl caller) isOf(receiver *symbol, fn *function) bool {
	return types.Sub(cl.typeOf(receiver), cl.ownerType(fn.Func))
}

// reached returns the definitions of a method that a receiver may have: not
// those of other kinds, nor those that its own kind overrides.
func (cl caller) reached(definitions []*ir.Func, receiver *types.Type) (reached []*function) {
	for _, f := range definitions {
		owner := cl.ownerType(f)
		overridden := func(g *ir.Func) bool {
			inner := cl.ownerType(g)
			return f.Kind == ir.ConcreteMethod && !inner.Equal(owner) && types.Sub(inner, owner) && types.Sub(receiver, inner)
		}
		if types.Overlaps(receiver, owner) && !slices.ContainsFunc(definitions, overridden) {
			reached = append(reached, cl.function(f))
		}
	}
	return reached
}

// dispatched returns the value of a call that may reach several algorithms.
func (cl caller) dispatched(c *site, signature *function, result *types.Type, implicit bool) *symbol {
	if _, directed := c.expr.(*ir.DirectedCall); !directed || result.HasCompletion() || signature.result == nil {
		cl.applyEffects(&effects{unseen: true})
	}
	if result.IsNever() {
		if !cl.fn.group.settled {
			cl.dead = true // the cycle has not yet shown that any of them returns
		}
		return cl.unknown(c.expr)
	}
	if implicit = implicit || c.implicit; implicit {
		result = result.Flatten()
	}
	s := cl.newSymbol(result, c.expr)
	s.implicit, s.callee, s.declaredType = implicit, signature.Func, signature.declaredResult(result, implicit)
	return s
}
