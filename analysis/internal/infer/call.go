package infer

import (
	"maps"
	"slices"

	"github.com/stepcheck/stepcheck/analysis/internal/types"
	"github.com/stepcheck/stepcheck/internal/ir"
)

// A site is a call with its arguments evaluated.
type site struct {
	expr  ir.Expr
	exprs []ir.Expr
	args  []*symbol
}

func (r *run) site(e ir.Expr, args []ir.Expr) *site {
	c := &site{expr: e, exprs: args, args: make([]*symbol, len(args))}
	for i, x := range args {
		c.args[i] = r.eval(x)
	}
	return c
}

func (r *run) call(e *ir.Call) *symbol {
	c, fn := r.site(e, e.Args), r.operation(e.Name)
	if fn == nil {
		return r.undefinedCall(c, e.Name, func() []string { return slices.Sorted(maps.Keys(r.program.Operations)) })
	}
	return r.callFunction(c, fn)
}

func (r *run) callFunction(c *site, fn *function) *symbol {
	s := r.summaryOf(fn)
	if !r.checkArity(c, fn) {
		// The arguments may be out of step with the parameters.
		return r.resultOf(r.unchecked(c), fn, fn.contract())
	}
	r.checkArguments(c, fn, s)
	r.notePasses(c, fn)
	return r.resultOf(c, fn, r.view(fn, s, c))
}

// unchecked gives up on the arguments of a call.
func (r *run) unchecked(c *site) *site {
	for _, s := range c.args {
		s.examine()
		r.grow(s, types.UnknownType)
	}
	return &site{expr: c.expr}
}

func (r *run) undefinedCall(c *site, name string, defined func() []string) *symbol {
	if r.observing && !r.program.Incomplete {
		r.note(Mismatch{Problem: NoOperation, Expr: c.expr, Name: name, Names: defined()}, nil)
	}
	// It may have been a test of its arguments.
	for _, s := range c.args {
		s.examine()
		r.blur(s)
	}
	r.suffer(&effects{unseen: true})
	return r.unknown(c.expr)
}

func (r *run) checkArity(c *site, fn *function) bool {
	least, most := fn.arity()
	if n := len(c.args); n < least || n > most {
		r.note(Mismatch{Problem: Arity, Expr: c.expr, Callee: fn.Func, Count: n, Doubtful: n < least && hasOpaque(c.expr)}, nil)
		return false
	}
	return true
}

// checkArguments checks each argument against its parameter, and replaces
// those that cannot fit by unknown values.
func (r *run) checkArguments(c *site, fn *function, s *summary) {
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
		case want.HasCompletion() && arg.implicit, want.HasCompletion() && r.fn.Conventions.ImplicitCompletions:
			arg.examine()
			continue
		case want.HasCompletion() || fn.takesAnything(i, s):
			arg.examine()
		default:
			arg = r.asValue(arg, c.exprs[i])
		}
		c.args[i] = r.expect(arg, want, Mismatch{Problem: Argument, Expr: c.exprs[i], Callee: fn.Func, Param: param})
	}
}

// apply calls a closure, or an operation that is held as a value.
func (r *run) apply(e *ir.Apply) *symbol {
	callee := r.value(e.Callee)
	c, t := r.site(e, e.Args), r.typeOf(callee)
	var operations []*function
	callable := types.ClosureOf(-1, types.UnknownType)
	for _, n := range t.Names() {
		if n.Class == types.Operation || n.Class == types.Atom {
			callable = types.Join(callable, types.Named(n.Class, n.Text))
		}
		if fn := r.operation(n.Text); n.Class == types.Operation && fn != nil {
			operations = append(operations, fn)
		}
	}
	r.expect(callee, callable, Mismatch{Problem: Operand, Expr: e.Callee, Name: "a call"})
	all := types.Never
	if closure := t.Closure(); closure != nil {
		if all = closure.Result; closure.Arity >= 0 && closure.Arity != len(c.args) {
			r.note(Mismatch{Problem: Arity, Expr: e, Got: types.ClosureOf(closure.Arity, types.UnknownType), Count: len(c.args)}, callee)
		}
	}
	for _, fn := range operations {
		// Which operation is called may depend on the arguments, so they need fit only one.
		r.checkArity(c, fn)
		all = types.Join(all, fn.contract().result)
	}
	r.checkAgainstAny(c, operations)
	r.unchecked(c)
	r.suffer(&effects{unseen: true})
	if all.IsNever() || t.Has(types.Unknown) || t.HasName(types.Atom) {
		all = all.With(types.Unknown)
	}
	s := r.newSymbol(all, e)
	// The steps of a closure need not say whether they return a Completion Record.
	if s.implicit = len(operations) == 0 || r.fn.Conventions.ImplicitCompletions || all.HasCompletion() && !all.Bare().IsNever(); s.implicit {
		s.base = all.Flatten()
	}
	if s.wide = s.base.With(types.Unknown); len(operations) > 0 {
		s.callee = operations[0].Func
	}
	return s
}

// checkAgainstAny checks each argument against what any of some operations takes.
func (r *run) checkAgainstAny(c *site, operations []*function) {
	for i, arg := range c.args {
		want := types.Never
		for _, fn := range operations {
			if i >= len(fn.Params) {
				return
			}
			want = types.Join(want, fn.params[i])
		}
		if !want.IsNever() && !want.HasCompletion() && !want.Has(types.Unknown) {
			fn := operations[0]
			r.expect(r.asValue(arg, c.exprs[i]), want.Without(types.Absent), Mismatch{Problem: Argument, Expr: c.exprs[i], Callee: fn.Func, Param: &fn.Params[i]})
		}
	}
}
