package infer

import (
	"github.com/stepcheck/stepcheck/analysis/internal/types"
	"github.com/stepcheck/stepcheck/internal/ir"
)

// A caller checks the calls of a frame, and applies the summaries of their callees.
type caller struct{ *frame }

func (fr *frame) calls() caller { return caller{fr} }

// A site is a call with its arguments evaluated.
type site struct {
	expr  ir.Expr
	exprs []ir.Expr
	args  []*symbol
	// implicit is set if the result and a normal completion of it stand for each other.
	implicit bool
}

func (ev *evaluator) site(e ir.Expr, args []ir.Expr, implicit bool) site {
	c := site{expr: e, exprs: args, args: ev.symbolLists.take(len(args)), implicit: implicit}
	for i, x := range args {
		c.args[i] = ev.eval(x)
	}
	return c
}

func (ev *evaluator) call(e *ir.Call, implicit bool) *symbol {
	c, fn := new(ev.site(e, e.Args, implicit)), ev.operation(e.Name)
	if fn == nil {
		return ev.calls().undefinedCall(c, e.Name)
	}
	return ev.calls().callFunction(c, fn)
}

func (cl caller) callFunction(c *site, fn *function) *symbol {
	s := cl.summaryOf(fn)
	if !cl.noteCall(c, fn) {
		// The arguments may be out of step with the parameters.
		return cl.resultOf(cl.unchecked(c), fn, fn.contract())
	}
	cl.checkArguments(c, fn, s)
	cl.notePasses(c, fn)
	cl.noteConstants(c, fn, s)
	cl.dead = cl.dead || cl.handsOnProbed(c, fn)
	return cl.withListedSlots(c, cl.resultOf(c, fn, cl.view(fn, s, c)))
}

// withListedSlots gives a new object the slots that are written out in a List which also has others, not known by name.
func (cl caller) withListedSlots(c *site, made *symbol) *symbol {
	for _, arg := range c.args {
		t, listed := cl.typeOf(made), cl.typeOf(arg).Element()
		if !made.fresh || listed == nil || !listed.Has(types.AnyFieldName) || t.Families() != cl.model.Object.Families() {
			continue
		}
		for _, element := range arg.elements() {
			t = cl.model.NewObject(t, element.typ.Names(), false)
		}
		cl.replace(made, t)
	}
	return made
}

// unchecked gives up on the arguments of a call.
func (cl caller) unchecked(c *site) *site {
	for _, s := range c.args {
		s.examine()
		cl.grow(s, types.UnknownType)
	}
	return &site{expr: c.expr, implicit: c.implicit}
}

func (cl caller) undefinedCall(c *site, name string) *symbol {
	record(cl.journal, UndefinedCall{Site: cl.at(c.expr), Expr: c.expr, Name: name})
	// It may have been a test of its arguments.
	for _, s := range c.args {
		s.examine()
		cl.forget(s)
	}
	cl.applyEffects(&effects{unseen: true})
	return cl.unknown(c.expr)
}

// noteCall reports whether a call that may reach fn has as many arguments as fn takes, and records it if not.
func (cl caller) noteCall(c *site, fn *function) bool {
	least, most := fn.arity()
	fits := least <= len(c.args) && len(c.args) <= most
	if !fits {
		record(cl.journal, Call{Site: cl.at(c.expr), Expr: c.expr, Callee: fn.Func, Args: c.exprs, Least: least, Most: most})
	}
	return fits
}

// checkArguments checks each argument against its parameter, and replaces
// those that cannot fit by unknown values.
func (cl caller) checkArguments(c *site, fn *function, s *summary) {
	for i, arg := range c.args {
		if i >= len(fn.Params) || fn.Params[i].Rest {
			arg.examine()
			continue
		}
		param, want := &fn.Params[i], fn.params[i].Without(types.Absent)
		if param.Type == nil && s.requires != nil {
			want = s.requires[i]
		}
		switch {
		case want.HasCompletion() && (arg.implicit || isImplicit(c.exprs[i])):
			arg.examine()
			continue
		case want.HasCompletion() || fn.takesAnything(i, s):
			arg.examine()
		default:
			arg = cl.asValue(arg, c.exprs[i])
		}
		c.args[i] = cl.pass(c, i, arg, want, fn)
	}
}

// pass demands a type of an argument, for a parameter of fn.
func (cl caller) pass(c *site, i int, arg *symbol, want *types.Type, fn *function) *symbol {
	fitted, demand := cl.expect(arg, c.exprs[i], want)
	record(cl.journal, Argument{Demand: demand, Call: c.expr, Index: i, Callee: fn.Func, Param: &fn.Params[i]})
	return fitted
}

// apply calls a closure, or an operation that is held as a value.
func (ev *evaluator) apply(e *ir.Apply, implicit bool) *symbol {
	callee := ev.value(e.Callee)
	c, t := new(ev.site(e, e.Args, implicit)), ev.typeOf(callee)
	var operations []*function
	callable := types.ClosureOf(-1, types.UnknownType)
	for _, n := range t.Names() {
		if n.Class == types.Operation || n.Class == types.Atom {
			callable = types.Join(callable, types.Named(n.Class, n.Text))
		}
		if fn := ev.operation(n.Text); n.Class == types.Operation && fn != nil {
			operations = append(operations, fn)
		}
	}
	ev.require(callee, e.Callee, callable, "a call")
	all := types.Never
	if closure := t.Closure(); closure != nil {
		all = closure.Result
		record(ev.journal, ClosureCall{Site: ev.at(e), Expr: e, Callee: ev.valueOf(callee, e.Callee)})
		ev.calls().checkClosureArguments(c, e, closure)
	}
	for _, fn := range operations {
		// Which operation is called may depend on the arguments, so they need fit only one.
		ev.calls().noteCall(c, fn)
		all = types.Join(all, fn.contract().result)
	}
	ev.calls().checkAgainstAny(c, operations)
	ev.calls().unchecked(c)
	ev.applyEffects(&effects{unseen: true})
	if all.IsNever() || t.Has(types.Unknown) || t.HasName(types.Atom) {
		all = all.With(types.Unknown)
	}
	s := ev.newSymbol(all, e)
	// The steps of a closure need not say whether they return a Completion Record.
	mixed := all.HasCompletion() && !all.Bare().IsNever()
	if s.implicit = len(operations) == 0 || implicit || mixed; s.implicit {
		s.base = all.Flatten()
	}
	if s.declaredType = s.base.With(types.Unknown); len(operations) > 0 {
		s.callee = operations[0].Func
	}
	return s
}

// checkAgainstAny checks each argument against what any of some operations takes.
func (cl caller) checkAgainstAny(c *site, operations []*function) {
	for i, arg := range c.args {
		want := types.Never
		for _, fn := range operations {
			if i >= len(fn.Params) {
				return
			}
			want = types.Join(want, fn.params[i])
		}
		if !want.IsNever() && !want.HasCompletion() && !want.Has(types.Unknown) {
			cl.pass(c, i, cl.asValue(arg, c.exprs[i]), want.Without(types.Absent), operations[0])
		}
	}
}
