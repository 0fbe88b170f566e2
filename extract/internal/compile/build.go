package compile

import (
	"slices"
	"strconv"

	"github.com/stepcheck/stepcheck/internal/ir"
)

// This file has the small makers of IR that meanings share.

func (c *compiler) op(n *node, code ir.Opcode, args ...ir.Expr) *ir.Op {
	op := &ir.Op{Src: c.src(n), Code: code, Args: args}
	if code == ir.OpEntry || code == ir.OpPutEntry {
		c.entry = args[:2:2]
	}
	c.ops = append(c.ops, op)
	return op
}

// earlier returns the last operation of a kind in this step, which a later sentence may say more of.
func (c *compiler) earlier(code ir.Opcode) *ir.Op {
	for _, op := range slices.Backward(c.ops) {
		if op.Code == code {
			return op
		}
	}
	return nil
}

func (c *compiler) unrunnable(n *node, reason string) ir.Expr {
	return &ir.Unrunnable{Src: c.src(n), Reason: reason}
}

// literal returns the one value of a type.
func (c *compiler) literal(n *node, t *ir.Type) ir.Expr {
	exact := &ir.Value{Src: c.src(n), Type: t}
	if c.stated(t) != t {
		return c.typed(n, t, exact)
	}
	return exact
}

// typed returns a value of which the analysis knows only the type.
func (c *compiler) typed(n *node, t *ir.Type, meaning ir.Expr) ir.Expr {
	return &ir.Value{Src: c.src(n), Meant: ir.Meant{Meaning: meaning}, Type: c.stated(t)}
}

func (c *compiler) integer(n *node, value int) ir.Expr {
	return &ir.Value{Src: c.src(n), Type: integers(float64(value), float64(value))}
}

func (c *compiler) text(n *node, text string) ir.Expr {
	return &ir.Value{Src: c.src(n), Type: &ir.Type{Kind: ir.StringLiteral, Name: text}}
}

func (c *compiler) fieldName(n *node, name string) ir.Expr {
	return &ir.Value{Src: c.src(n), Type: &ir.Type{Kind: ir.FieldName, Name: name}}
}

// fieldOf reads the field whose name is a value.
func (c *compiler) fieldOf(n *node, x, name ir.Expr) ir.Expr {
	if v, ok := name.(*ir.Value); ok && v.Type.Kind == ir.FieldName && v.Meaning == nil {
		return &ir.Field{Src: c.src(n), X: x, Name: v.Type.Name}
	}
	return &ir.ComputedField{Src: c.src(n), X: x, Name: name}
}

func (c *compiler) compare(n *node, x ir.Expr, op ir.CompareOp, y ir.Expr) ir.Expr {
	return &ir.Compare{Src: c.src(n), Operands: []ir.Expr{x, y}, Ops: []ir.CompareOp{op}}
}

func (c *compiler) plus(n *node, x ir.Expr, amount int) ir.Expr {
	return &ir.Arithmetic{Src: c.src(n), Op: ir.Add, X: x, Y: c.integer(n, amount)}
}

// and returns "x and y". Either may be nil.
func and(x, y ir.Expr) ir.Expr {
	if x == nil || y == nil {
		return whicheverIsSet(x, y)
	}
	return &ir.And{Src: ir.Src{Span: x.Place().Union(y.Place())}, X: x, Y: y}
}

// or returns "x or y". Either may be nil.
func or(x, y ir.Expr) ir.Expr {
	if x == nil || y == nil {
		return whicheverIsSet(x, y)
	}
	return &ir.Or{Src: ir.Src{Span: x.Place().Union(y.Place())}, X: x, Y: y}
}

func whicheverIsSet(x, y ir.Expr) ir.Expr {
	if x == nil {
		return y
	}
	return x
}

// connective returns or if one operand is enough, and else and.
func connective(oneIsEnough bool) func(x, y ir.Expr) ir.Expr {
	if oneIsEnough {
		return or
	}
	return and
}

func not(x ir.Expr) ir.Expr { return &ir.Not{Src: ir.Src{Span: x.Place()}, X: x} }

// hidden returns a new alias that the text does not name.
func (c *compiler) hidden(n *node, noun string) *ir.Var {
	name := noun + " " + strconv.Itoa(len(c.body.Slots))
	c.body.Slots = append(c.body.Slots, name)
	return &ir.Var{Src: c.src(n), Name: name, Slot: len(c.body.Slots) - 1}
}

// anonymous returns the alias of a range that names none.
func (c *compiler) anonymous(n *node) *ir.Var {
	return &ir.Var{Src: c.src(n), Name: "the element", Slot: c.slot("the element")}
}

// receiver returns the Record or object whose method is being compiled.
func (c *compiler) receiver(n *node) ir.Expr {
	if c.fn.Receiver == nil {
		return c.unrunnable(n, noAntecedent)
	}
	return &ir.Var{Src: c.src(n), Name: "the receiver", Slot: len(c.fn.Params)}
}

func (c *compiler) firstParameter(n *node) ir.Expr {
	if len(c.fn.Params) == 0 {
		return c.unrunnable(n, noAntecedent)
	}
	return &ir.Var{Src: c.src(n), Name: "_" + c.fn.Params[0].Name + "_"}
}

func (c *compiler) perform(n *node, x ir.Expr) { c.emit(&ir.Perform{At: c.at(n), X: x}) }

// condition returns a test of which the analysis knows nothing.
func (c *compiler) condition(n *node, name string, meaning ir.Expr, operands ...ir.Operand) ir.Expr {
	return &ir.Primitive{Src: c.src(n), Meant: ir.Meant{Meaning: meaning}, Name: name, Operands: operands, Result: boolean}
}

// effect emits a command of which the analysis knows nothing.
func (c *compiler) effect(n *node, name string, meaning ir.Expr, operands ...ir.Operand) {
	c.perform(n, &ir.Primitive{Src: c.src(n), Meant: ir.Meant{Meaning: meaning}, Name: name, Operands: operands})
}
