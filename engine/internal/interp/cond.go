package interp

import (
	"cmp"
	"slices"

	"github.com/stepcheck/stepcheck/engine/internal/syntax"
	"github.com/stepcheck/stepcheck/internal/ir"
)

// asserted marks the condition of an assertion. There, a type whose words say more
// than it does is checked as far as it goes.
type asserted struct{ ir.Expr }

func markedIf(isAsserted bool, e ir.Expr) ir.Expr {
	if isAsserted {
		return asserted{e}
	}
	return e
}

// unmarked returns what is evaluated for a condition, and whether it is asserted.
func unmarked(e ir.Expr) (_ ir.Expr, isAsserted bool) {
	if a, ok := e.(asserted); ok {
		return exact(a.Expr), true
	}
	return exact(e), false
}

// checkable reports whether an assertion can be checked. positive is set if the condition must hold for the assertion to.
func checkable(e ir.Expr, positive bool) bool {
	switch e := exact(e).(type) {
	case *ir.Not:
		return checkable(e.X, !positive)
	case *ir.And:
		return checkable(e.X, positive) && checkable(e.Y, positive)
	case *ir.Or:
		return checkable(e.X, positive) && checkable(e.Y, positive)
	case *ir.Is:
		if !positive && slices.ContainsFunc(e.Types, isVague) {
			return false
		}
	}
	ok := true
	inspect(e, func(part ir.Expr) { ok = ok && !cannotRun(part) })
	return ok
}

func cannotRun(e ir.Expr) bool {
	switch e := e.(type) {
	case *ir.Opaque, *ir.Unrunnable, *ir.Primitive:
		return true
	case *ir.Value:
		return e.Type.Loose || isVague(e.Type)
	case *ir.Index:
		return e.At == nil && e.Ordinal == 0
	case *ir.Exists:
		return collectionOf(&e.Range) == nil
	default:
		return false
	}
}

func (c *compiler) cond(marked ir.Expr) condition {
	e, isAsserted := unmarked(marked)
	part := func(e ir.Expr) condition { return c.cond(markedIf(isAsserted, e)) }
	switch e := e.(type) {
	case *ir.Not:
		x := part(e.X)
		return func(fp frame) bool { return !x(fp) }
	case *ir.And:
		x, y := part(e.X), part(e.Y)
		return func(fp frame) bool { return x(fp) && y(fp) }
	case *ir.Or:
		x, y := part(e.X), part(e.Y)
		return func(fp frame) bool { return x(fp) || y(fp) }
	case *ir.Value:
		if v, ok := c.constant(e); ok && v.tag == KindBoolean {
			return func(frame) bool { return v == True }
		}
	case *ir.Is:
		x, set := c.operand(e.X), optionsOf(c, e, isAsserted)
		return set.holds(x)
	case *ir.Compare:
		return comparison(c, e)
	case *ir.Has:
		return has(c, e)
	case *ir.Present:
		return isPresent(c, e.Var)
	case *ir.Matches:
		return matches(c, e)
	case *ir.Exists:
		return exists(c, e)
	}
	x := c.expr(e)
	return func(fp frame) bool {
		v := x(fp)
		if v.tag != KindBoolean {
			panic(wrongValue{v, "a Boolean"})
		}
		return v.bits != 0
	}
}

// options are what a value may be in an Is.
type options struct {
	kinds  uint64
	simple []simple
	types  []typeTest
	values []operand
}

func optionsOf(c *compiler, e *ir.Is, isAsserted bool) (set options) {
	var add func(t *ir.Type)
	add = func(t *ir.Type) {
		if t.Kind == ir.Union {
			for _, option := range t.Args {
				add(option)
			}
		} else if v, ok := c.m.literal(t); ok {
			set.addValue(v)
		} else if kinds, ok := kindsOf(t); ok && (isAsserted || !isVague(t)) {
			set.kinds |= kinds
		} else if isAsserted {
			set.types = append(set.types, testOf(c.m, t, shallow))
		} else {
			set.types = append(set.types, exactTestOf(c.m, t))
		}
	}
	for _, t := range e.Types {
		add(t)
	}
	for _, value := range e.Values {
		if v, ok := c.constant(value); ok {
			set.addValue(v)
		} else {
			set.values = append(set.values, c.operand(value))
		}
	}
	return set
}

func (o *options) addValue(v Value) {
	switch v.tag {
	case KindUndefined, KindNull:
		o.kinds |= 1 << v.tag
	case KindBoolean, KindNumber, KindEnum, KindFieldName, KindInfinity:
		o.simple = append(o.simple, simpleOf(v))
	default:
		o.types = append(o.types, func(x Value) bool { return Same(x, v) })
	}
}

func (o *options) onlyValue() bool {
	return o.kinds == 0 && len(o.simple) == 1 && len(o.types)+len(o.values) == 0
}

func (o *options) holds(x operand) condition {
	kinds, simple, types, values := o.kinds, o.simple, o.types, o.values
	if len(values) == 1 && kinds == 0 && len(simple)+len(types) == 0 {
		y := values[0]
		return func(fp frame) bool { return Same(x.get(fp), y.get(fp)) }
	}
	return func(fp frame) bool {
		v := x.get(fp)
		if kinds>>v.tag&1 != 0 {
			return true
		}
		for i := range simple {
			if simple[i].is(v) {
				return true
			}
		}
		for _, test := range types {
			if test(v) {
				return true
			}
		}
		for i := range values {
			if Same(v, values[i].get(fp)) {
				return true
			}
		}
		return false
	}
}

const equalRelation = 2

// relations has, for each operator, a bit for each result of compare that meets it.
var relations = map[ir.CompareOp]uint{ir.Less: 1, ir.Equal: equalRelation, ir.Greater: 4, ir.LessOrEqual: 3, ir.GreaterOrEqual: 6}

func comparison(c *compiler, e *ir.Compare) condition {
	operands, wanted := c.operands(e.Operands), make([]uint, len(e.Ops))
	for i, op := range e.Ops {
		wanted[i] = relations[op]
	}
	if len(operands) == 2 {
		x, y, want := operands[0], operands[1], wanted[0]
		return func(fp frame) bool {
			a, b := x.get(fp), y.get(fp)
			if a.tag == KindInteger && b.tag == KindInteger {
				return want>>uint(cmp.Compare(int64(a.bits), int64(b.bits))+1)&1 != 0
			}
			return want>>(order(a, b, want)+1)&1 != 0
		}
	}
	return func(fp frame) bool {
		a := operands[0].get(fp)
		for i, want := range wanted {
			b := operands[i+1].get(fp)
			if want>>(order(a, b, want)+1)&1 == 0 {
				return false
			}
			a = b
		}
		return true
	}
}

// order is compare, but lets "=" stand between values that are not both numeric.
func order(a, b Value, want uint) int {
	const numeric = smallIntegers | mathValues | 1<<KindInfinity | 1<<KindNumber | 1<<KindBigInt
	switch {
	case numeric>>a.tag&(numeric>>b.tag)&1 != 0 || want != equalRelation:
		return compare(a, b)
	case Same(present(a), present(b)):
		return 0
	default:
		return unordered
	}
}

func has(c *compiler, e *ir.Has) condition {
	m, x := c.m, c.operand(e.X)
	if name, ok := c.constant(e.Name); ok {
		f := m.fieldNamed(name)
		return func(fp frame) bool {
			v := x.get(fp)
			return withFields>>v.tag&1 != 0 && (*Record)(v.ptr).has(f)
		}
	}
	name := c.operand(e.Name)
	return func(fp frame) bool {
		v := x.get(fp)
		return withFields>>v.tag&1 != 0 && (*Record)(v.ptr).has(m.fieldNamed(name.get(fp)))
	}
}

func isPresent(c *compiler, v *ir.Var) condition {
	if m := c.m; c.source.Kind == ir.Builtin && v.Slot < len(c.source.Params) && !c.inClosure {
		earlier := v.Slot
		if slices.ContainsFunc(c.source.Params[:v.Slot], isRest) {
			earlier--
		}
		return func(frame) bool { return earlier < len(m.invocation.Arguments) }
	}
	s := c.slots[v.Slot]
	return func(fp frame) bool { return fp.at(s).tag != KindAbsent }
}

func matches(c *compiler, e *ir.Matches) condition {
	x, inputs := c.operand(e.X), c.childInputs(e.Children)
	children := make([][]childInput, len(e.Forms))
	for i, form := range e.Forms {
		children[i] = childrenIn(form, inputs)
	}
	return func(fp frame) bool {
		v := x.get(fp)
		if v.tag != KindNode {
			return false
		}
		for node := (*syntax.Node)(v.ptr); node != nil; node = soleChild(node) {
			if i := slices.Index(e.Forms, node.Form); i >= 0 {
				for _, child := range children[i] {
					*fp.at(child.slot) = Node(node.Child(child.index))
				}
				return true
			}
		}
		return false
	}
}

// soleChild returns the child that matches all of a node's text, if the node has no other.
func soleChild(node *syntax.Node) *syntax.Node {
	if len(node.Form.Children) != 1 {
		return nil
	}
	if child := node.Child(0); child.Start == node.Start && child.End == node.End {
		return child
	}
	return nil
}
