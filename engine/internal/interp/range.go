package interp

import (
	"math"
	"math/big"

	"github.com/stepcheck/stepcheck/engine/internal/syntax"
	"github.com/stepcheck/stepcheck/internal/ir"
)

// A traversal binds the alias of a range to each of its values in turn.
type traversal struct {
	m       *Machine
	alias   slot
	reverse bool
	such    condition // may be nil

	source    sourceKind
	of, until operand
}

// sourceKind tells what a traversal goes through. Only a collection has to exist as a value.
type sourceKind uint8

const (
	fromCollection sourceKind = iota
	fromIntegers
	fromChildren
)

// A cursor is the state of one traversal.
type cursor struct {
	of          Value
	next, limit int64
	symbols     []Value // of a node's form
}

func traverse(c *compiler, r *ir.Range) *traversal {
	t := &traversal{m: c.m, reverse: r.Reverse}
	if r.Var != nil {
		t.alias = c.slots[r.Var.Slot]
	} else {
		t.alias = c.frame.take()
	}
	over := collectionOf(r)
	op, _ := exact(over).(*ir.Op)
	switch {
	case over == nil:
		t.of.term = computed(givingUp("the step does not say among which values to look"))
	case op != nil && op.Code == ir.OpIntegers:
		t.source, t.of, t.until = fromIntegers, c.operand(op.Args[0]), c.operand(op.Args[1])
	case op != nil && op.Code == ir.OpChildren && !r.Reverse:
		t.source, t.of = fromChildren, c.operand(op.Args[0])
	default:
		t.of = c.operand(over)
	}
	if r.Such != nil {
		t.such = c.cond(r.Such)
	}
	return t
}

// bound returns an end of an interval. No run gets as far as one that is beyond the int64s.
func bound(v Value) int64 {
	if smallIntegers>>v.tag&1 != 0 {
		return int64(v.bits)
	}
	return int64(max(-1<<62, min(1<<62, math.Round(v.Float()))))
}

func (t *traversal) start(fp frame) (c cursor) {
	c.of = t.of.get(fp)
	switch {
	case t.source == fromIntegers:
		if c.next, c.limit = bound(ceilBound(c.of)), bound(floorBound(t.until.get(fp))); t.reverse {
			c.next, c.limit = c.limit, c.next
		}
		return c
	case t.source == fromChildren:
		c.symbols = t.m.memo.symbolsOf(c.of.ParseNode().Form)
	case c.of.tag == KindCharSet:
		c.of = t.m.NewList(t.m.Items(c.of)...)
	}
	if t.reverse {
		c.next = int64(length(c.of)) - 1
	}
	return c
}

func ceilBound(v Value) Value {
	if v.tag == KindReal || v.tag == KindRational {
		return ceil(v)
	}
	return v
}

func floorBound(v Value) Value {
	if v.tag == KindReal || v.tag == KindRational {
		return floor(v)
	}
	return v
}

// candidate returns the next value, or the zero Value.
func (t *traversal) candidate(c *cursor) (v Value) {
	at := c.next
	if c.next++; t.reverse {
		c.next -= 2
	}
	switch t.source {
	case fromIntegers:
		if at == c.limit || at < c.limit != t.reverse {
			v = Integer(at)
		}
	case fromChildren:
		if at < int64(len(c.symbols)) {
			v = childFor((*syntax.Node)(c.of.ptr), c.symbols[at])
		}
	default:
		if 0 <= at && at < int64(length(c.of)) {
			v = elementAt(c.of, int(at))
		}
	}
	return v
}

// advance binds the alias to the next value of the range, and reports whether there is one.
func (t *traversal) advance(c *cursor, fp frame) bool {
	for {
		v := t.candidate(c)
		if v.tag == KindAbsent {
			return false
		}
		t.m.budget.spend(1)
		*fp.at(t.alias) = v
		if t.such == nil || t.such(fp) {
			return true
		}
	}
}

func forEach(c *compiler, in *ir.ForEach) statement {
	m, t := c.m, traverse(c, &in.Range)
	body := c.nested(in.Body, instruction{action: end, site: c.site})
	if m.options.Branches {
		return c.notingTurns(t, body)
	}
	return func(fp frame) Value {
		for at := t.start(fp); t.advance(&at, fp); {
			if v := m.execute(body, fp); v.tag != KindAbsent {
				return v
			}
		}
		return Value{}
	}
}

func exists(c *compiler, e *ir.Exists) condition {
	t := traverse(c, &e.Range)
	return func(fp frame) bool {
		at := t.start(fp)
		return t.advance(&at, fp)
	}
}

func each(c *compiler, e *ir.Each) expression {
	m, t, x := c.m, traverse(c, &e.Range), c.operand(e.X)
	return func(fp frame) Value {
		l := m.newList(0)
		for at := t.start(fp); t.advance(&at, fp); {
			m.Append(l, present(x.get(fp)))
		}
		return l.Value()
	}
}

func selection(c *compiler, e *ir.Select) expression {
	t := traverse(c, &e.Range)
	if collectionOf(&e.Range) == nil && t.such != nil && e.Type != nil && (e.Type.Kind == ir.Integer || e.Type.Kind == ir.IntegralNumber) {
		return threshold(c.m, t, e.Type.Kind == ir.IntegralNumber)
	}
	return func(fp frame) Value {
		if at := t.start(fp); t.advance(&at, fp) {
			return *fp.at(t.alias)
		}
		return Undefined
	}
}

// threshold finds by bisection the least integer of which a condition holds or, in reverse, the greatest.
func threshold(m *Machine, t *traversal, number bool) expression {
	mostBits := 256
	if number {
		mostBits = 53
	}
	holdsOf := func(fp frame, n *big.Int) bool {
		if m.budget.spend(4); n.BitLen() > mostBits {
			panic(notRunnable("no such integer was found"))
		}
		if t.reverse {
			n = new(big.Int).Neg(n)
		}
		if *fp.at(t.alias) = BigInteger(n); number {
			*fp.at(t.alias) = Number(float64(n.Int64()))
		}
		return t.such(fp)
	}
	var lastLow, lastHigh *big.Int // the equations of a calendar ask for the same year again and again
	return func(fp frame) Value {
		if lastLow != nil && !holdsOf(fp, lastLow) && holdsOf(fp, lastHigh) {
			return *fp.at(t.alias)
		}
		low, high := big.NewInt(-1), big.NewInt(1) // it is to fail of low, and to hold of high
		for holdsOf(fp, low) {
			low, high = new(big.Int).Lsh(low, 4), low
		}
		for high.Sign() > 0 && !holdsOf(fp, high) {
			low, high = high, new(big.Int).Lsh(high, 4)
		}
		for {
			middle := new(big.Int).Add(low, high)
			if middle.Rsh(middle, 1).Cmp(low) == 0 {
				break
			}
			if holdsOf(fp, middle) {
				high = middle
			} else {
				low = middle
			}
		}
		lastLow, lastHigh = low, high
		holdsOf(fp, high)
		return *fp.at(t.alias)
	}
}
