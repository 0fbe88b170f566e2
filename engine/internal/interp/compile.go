package interp

import (
	"regexp"
	"slices"

	"github.com/stepcheck/stepcheck/internal/ir"
)

// A compiler compiles the steps of one algorithm, closure or inlined call.
type compiler struct {
	m      *Machine
	source *ir.Func
	body   *ir.Body
	slots  []slot // by ir slot
	frame  *frameSize
	// inlining counts the calls, inlined into one another, that lead to these steps.
	inlining int
	// inClosure is set for the steps of a closure.
	inClosure bool

	code []instruction
	site siteID
	// escapes is set once the instruction being compiled has a "?" within an expression.
	escapes bool
}

// frameSize hands out the slots of a frame like a stack.
type frameSize struct{ used, most int }

func (f *frameSize) take() slot {
	f.used++
	f.most = max(f.most, f.used)
	return slot(f.used-1) * slotSize
}

// thisProduction is the name of the slot of the node that a case is applied to.
const thisProduction = "this production"

func compileAlgorithm(fn *function, body *ir.Body) {
	source := fn.source
	c := &compiler{m: fn.m, source: source, body: body, frame: &frameSize{}}
	for range body.Slots {
		c.slots = append(c.slots, c.frame.take())
	}
	switch {
	case source.Receiver != nil:
		fn.binds, fn.subject = bindsReceiver, c.slots[len(source.Params)]
	case len(source.Forms) > 0 || source.Kind == ir.DirectedCase:
		c.bindNode(fn)
	}
	if source.Result == nil && fn.m.traitsOf(source).abrupt {
		fn.wrap = Normal
	}
	fn.hasRegion = !fn.m.watched() && (source.Kind == ir.InternalMethod || source.Kind == ir.DirectedCase && !isStatic(source))
	c.finish(fn, body.Block)
	if source.Kind == ir.InternalMethod && source.Name == callMethod && fn.m.traitsOf(source).uses(ir.OpRemoveContext) {
		fn.entrance = endingTailCalls(fn)
	}
}

// finish compiles the steps of a function.
func (c *compiler) finish(fn *function, block ir.Block) {
	aliases := c.frame.used
	code := c.returning(block)
	fn.code, fn.aliases, fn.size, fn.entrance = code, aliases, c.frame.most, nil
	if c.m.watched() {
		fn.entrance = watching(fn, c.body)
	}
}

// returning compiles steps that give ~unused~ if they run out.
func (c *compiler) returning(block ir.Block) []instruction {
	return c.nested(block, instruction{action: returnValue, simple: simpleOf(c.m.known.unused)})
}

// nested compiles steps to instructions of their own.
func (c *compiler) nested(block ir.Block, last instruction) []instruction {
	outer, site, escapes := c.code, c.site, c.escapes
	c.code = nil
	c.block(block)
	c.code = append(c.code, last)
	code := c.code
	threadReturns(code)
	c.code, c.site, c.escapes = outer, site, escapes
	return code
}

func (c *compiler) bindNode(fn *function) {
	fn.binds = bindsNode
	if i := slices.Index(c.body.Slots, thisProduction); i >= 0 {
		fn.subject = c.slots[i]
	} else {
		fn.subject = c.frame.take()
	}
	fn.children = c.childInputs(c.body.Inputs)
}

func (c *compiler) childInputs(inputs []ir.Input) (children []childInput) {
	for _, in := range inputs {
		if name, ok := childNamed(c.body.Slots[in.Slot]); ok {
			children = append(children, childInput{slot: c.slots[in.Slot], index: -1, name: name})
		}
	}
	return children
}

// A childName is a nonterminal, and its place from 1 among its namesakes; 0 if the text gives none.
type childName struct {
	nonterminal string
	ordinal     int
}

var childPattern = regexp.MustCompile(`^(?:the (\w+) )?\|(\w+)\|$`)

// childNamed reads the name of a slot, such as "the second |Statement|".
func childNamed(slotName string) (childName, bool) {
	match := childPattern.FindStringSubmatch(slotName)
	if match == nil {
		return childName{}, false
	}
	return childName{match[2], 1 + slices.Index([]string{"first", "second", "third", "fourth", "fifth"}, match[1])}, true
}

// childrenIn returns the inputs that a form has, with their places in it.
func childrenIn(form *ir.Form, inputs []childInput) (present []childInput) {
	for _, in := range inputs {
		if in.index = form.Child(in.name.nonterminal, in.name.ordinal); in.index >= 0 {
			present = append(present, in)
		}
	}
	return present
}

// closure compiles the making of an Abstract Closure.
func (c *compiler) closure(e *ir.Closure) expression {
	m := c.m
	inner := &compiler{m: m, source: c.source, body: c.body, frame: &frameSize{}, inClosure: true, site: c.site}
	fn := &function{m: m, source: c.source, closure: e, params: len(e.Params), rest: -1, binds: bindsCaptures}
	if e.Rest {
		fn.rest = fn.params - 1
	}
	traits := traitsOfBlock(e.Body)
	if traits.abrupt {
		fn.wrap = Normal
	}
	order := closureSlots(e, traits)
	inner.slots = make([]slot, len(c.body.Slots))
	for _, i := range order {
		inner.slots[i] = inner.frame.take()
	}
	var from []slot
	for _, i := range order[len(e.Params):] {
		if c.captures(e, i) {
			from, fn.captures = append(from, c.slots[i]), append(fn.captures, inner.slots[i])
		}
	}
	inner.finish(fn, e.Body)
	return func(fp frame) Value {
		made := m.closures.one()
		made.fn, made.captured, made.origin = fn, m.newValues(len(from)), m.evaluating
		for i, s := range from {
			made.captured[i] = *fp.at(s)
		}
		return made.value()
	}
}

// closureSlots returns the ir slots that a closure's frame has, in order.
func closureSlots(e *ir.Closure, t *traits) (order []int) {
	for _, p := range e.Params {
		order = append(order, p.Slot)
	}
	for _, i := range t.mentioned {
		if !slices.Contains(order, i) {
			order = append(order, i)
		}
	}
	return order
}

// captures reports whether a closure sees the value that an ir slot has when it is made.
func (c *compiler) captures(e *ir.Closure, i int) bool {
	_, isChild := childNamed(c.body.Slots[i])
	isInput := isChild || c.body.Slots[i] == thisProduction
	return e.SeesAll || isInput || slices.ContainsFunc(e.Captures, func(v *ir.Var) bool { return v.Slot == i })
}
