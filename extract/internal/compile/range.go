package compile

import (
	"github.com/stepcheck/stepcheck/internal/ir"
)

// rangeRules are the phrases that give an alias the values of a List or of a description, in some order.
func rangeRules() []rule {
	const (
		within = " < of | in | from | that is an element of > $expr:in [ $restriction:such ]"
		nouns  = "$noun:type | $noun:type or $noun:type"
	)
	return []rule{
		ranges("< element|member|entry|item|value|event|module | " + nouns + " > $alias" + within),
		ranges("$alias" + within),
		ranges("< element|event | " + nouns + " > $alias [ $gloss ] $restriction:such"),
		ranges("< element|entry | $noun:type > of|in $expr:in $qualifier:such").in("anonymous"),
		same("[ , ] < such that | for which | where > $cond:x").in("restriction"),
		groups("restriction", "$qualifier"),
		means("restriction", "$qualifier:x [ , ] such that $cond:y", (*compiler).both),
		means("restriction", "[ starting with $expr:first ] < that satisfies | such that > $cond", (*compiler).startingWith).unlikely(),

		// A qualifier is about the alias or the noun before it.
		groups("qualifier", "that|which $predicate"),
		holds(collection, "containing more than $expr:math $noun", "length(subject) > math").in("qualifier").with(onlyStrings),
		holds(collection, "containing exactly one $noun", "length(subject) == 1").in("qualifier"),
		same("$interval:x").in("qualifier"),
		means("qualifier", "whose $member:name [ field|component | internal slot ] $predicate [ and $qualifier | $alsoWhose:qualifier ]",
			(*compiler).whose),
		means("alsoWhose", "< , [ and ] | and > $member:name [ field ] $predicate [ $alsoWhose:qualifier ]", (*compiler).whose),
		means("qualifier", "with [ a|an ] $member:name [ field ] $equality:predicate [ and $qualifier ]", (*compiler).whose),
		means("equality", "equal to $expr:x", (*compiler).isValue),
		groups("qualifier", "$equality"),
		means("qualifier", "whose $name component $predicate", (*compiler).whose),

		groupsAs[orderParts]("order", "in [ ascending|original|table|source | descending|reverse #reverse ]"+
			" [ numeric #numeric | chronological|List|insertion|text ] [ index ] order [ of length #byLength | of property creation ]"),
		groupsAs[orderParts]("order", "in order from < oldest to newest | bottom to top | newest to oldest #reverse | top to bottom #reverse >"),
		groupsAs[orderParts]("order", "iterating in < ascending | descending #reverse > order of length #byLength"),
		groupsAs[orderParts]("order", "iterating backwards from its second-to-last $word [ $word ] #reverse #withoutLast"),

		means(test, "there < is|exists [ not #not ] a|an|some | is|exists no #not | does not exist a|an #not > $range", (*compiler).exists),
		means(test, "there < is|exists a|an | is|exists no #not > $anonymous:range", (*compiler).exists),
		means(test, "$comparison for some $range", func(c *compiler, n *node, p struct{ Comparison, Range *node }) ir.Expr {
			r := c.valueRange(p.Range)
			r.Such = and(r.Such, c.expr(p.Comparison))
			return &ir.Exists{Src: c.src(n), Range: r}
		}),
		means(atom, "the|a|an [ first|unique|sole|single|only|smallest|least | last|largest|greatest #last ] $range", (*compiler).selection),
		means(atom, "the|a|an [ first|unique|sole|single|only | last #last ] $anonymous:range", (*compiler).selection),
		givesNoun("the largest|smallest|greatest|least $noun < such that | for which > $cond", notRun("it names no alias")).unlikely(),
	}
}

type rangeParts struct {
	Alias, In, Such *node
	Type            []*node
}

// ranges makes the rule of a range, which the phrase around it compiles.
func ranges(pattern string) rule { return groupsAs[rangeParts]("range", pattern) }

type listedParts struct{ Result, Alias, Of, Such *node }

// rangesOver makes the rule of a range over a List that a formula computes from the part "of".
func rangesOver(element, of *ir.Type, pattern, meaning string) rule {
	return means("range", pattern, func(c *compiler, n *node, p listedParts) ir.Expr {
		return c.listFrom(n, p.Of, of, element)
	}).computed(meaning)
}

// listFrom returns a List of values of a type, which depend on a part. The caller sees to its Meaning.
func (c *compiler) listFrom(n, part *node, want, element *ir.Type) ir.Expr {
	e := &ir.Primitive{Src: c.src(n), Name: "For each", Result: listOf(element)}
	if part != nil {
		e.Operands = []ir.Operand{{X: c.expr(part), Want: want}}
	}
	return e
}

// valueRange compiles a phrase of the category "range" or "anonymous".
func (c *compiler) valueRange(n *node) ir.Range {
	if c.isGrouping(n) {
		p := partsOf[rangeParts](c, n)
		return c.rangeOf(n, c.expr(p.In), p)
	}
	p := partsOf[listedParts](c, n)
	return c.rangeOf(n, c.expr(n), rangeParts{Alias: p.Alias, Such: p.Such})
}

// rangeOf compiles a range over a collection, which may be nil. One that names no alias gets a hidden one.
func (c *compiler) rangeOf(n *node, in ir.Expr, p rangeParts) ir.Range {
	r := ir.Range{In: in}
	for _, noun := range p.Type {
		if r.Type == nil {
			r.Type = c.stated(noun.Type)
		} else {
			r.Type = union(r.Type, noun.Type)
		}
	}
	if p.Alias != nil {
		r.Var = c.variable(p.Alias)
	} else {
		r.Var = c.anonymous(n)
	}
	r.Such = c.about(func() ir.Expr { return new(*r.Var) }, p.Such)
	switch {
	case in == nil:
		r.Over = c.integersWithin(n, r.Var, r.Such)
	case c.traitOf(p.Such) == onlyStrings:
		r.Over = c.op(n, ir.OpStringsOf, in)
	}
	return r
}

// integersWithin returns the List of integers that a condition such as "0 ≤ _i_ < _n_" allows an alias, or nil.
func (c *compiler) integersWithin(n *node, alias *ir.Var, such ir.Expr) ir.Expr {
	switch e := such.(type) {
	case *ir.And:
		return c.integersWithin(n, alias, e.X)
	case *ir.Compare:
		if len(e.Ops) != 2 || !isAscending(e.Ops[0]) || !isAscending(e.Ops[1]) {
			return nil
		}
		if middle, ok := e.Operands[1].(*ir.Var); !ok || middle.Slot != alias.Slot {
			return nil
		}
		low, high := e.Operands[0], e.Operands[2]
		if e.Ops[0] == ir.Less {
			low = c.plus(n, low, 1)
		}
		if e.Ops[1] == ir.Less {
			high = c.plus(n, high, -1)
		}
		return c.op(n, ir.OpIntegers, low, high)
	default:
		return nil
	}
}

func isAscending(op ir.CompareOp) bool { return op == ir.Less || op == ir.LessOrEqual }

type orderParts struct{ Reverse, Numeric, ByLength, WithoutLast bool }

// ordered puts a range in the order that a phrase gives, unless that is nil.
func (c *compiler) ordered(r ir.Range, n *node) ir.Range {
	if n == nil {
		return r
	}
	p := partsOf[orderParts](c, n)
	r.Reverse = p.Reverse
	if op, ok := r.Over.(*ir.Op); ok && op.Code == ir.OpStringsOf && p.ByLength {
		r.Reverse = !p.Reverse // they come longest first
		return r
	}
	switch {
	case r.In == nil:
	case p.Numeric:
		r.Over = c.sortedBy(n, r.In, ir.OpIndexValue)
	case p.ByLength:
		r.Over = c.sortedBy(n, c.op(n, ir.OpElements, r.In), ir.OpLength)
	case p.WithoutLast:
		r.Over = c.op(n, ir.OpSlice, r.In, c.integer(n, 0), c.plus(n, c.op(n, ir.OpLength, r.In), -1))
	}
	return r
}

// sortedBy returns the elements of a List in the order of what an operation gives for each.
func (c *compiler) sortedBy(n *node, list ir.Expr, key ir.Opcode) ir.Expr {
	held, element := c.hidden(n, "value"), c.hidden(n, "element")
	keys := &ir.Each{Src: c.src(n), Range: ir.Range{Var: element, In: new(*held)}, X: c.op(n, key, new(*element))}
	return c.op(n, ir.OpSorted, c.op(n, ir.OpAssign, held, list), keys)
}

func (c *compiler) startingWith(n *node, p struct{ First, Cond *node }) ir.Expr {
	if p.First == nil {
		return c.expr(p.Cond)
	}
	start := c.condition(p.First, "starting with", c.unrunnable(n, "its range has no end"), ir.Operand{X: c.expr(p.First)})
	return and(start, c.expr(p.Cond))
}

func (c *compiler) exists(n *node, p struct{ Range *node }) ir.Expr {
	return &ir.Exists{Src: c.src(n), Range: c.valueRange(p.Range)}
}

type selectionParts struct {
	Range *node
	Last  bool
}

func (c *compiler) selection(n *node, p selectionParts) ir.Expr {
	e := &ir.Select{Src: c.src(n), Range: c.valueRange(p.Range)}
	e.Reverse = p.Last
	return e
}

// allOf returns a List of the values of a range.
func (c *compiler) allOf(n *node, r ir.Range) ir.Expr {
	e := &ir.List{Src: c.src(n), Elements: []ir.Expr{&ir.Select{Src: c.src(n), Range: r}}}
	return ir.Mean(e, &ir.Each{Src: e.Src, Range: r, X: new(*r.Var)})
}

type whoseParts struct{ Name, Predicate, Qualifier *node }

// whose compiles a test of a field of the subject.
func (c *compiler) whose(_ *node, p whoseParts) ir.Expr {
	owner := c.subject
	field := func() ir.Expr { return &ir.Field{Src: c.src(p.Name), X: owner(), Name: p.Name.Token().Name()} }
	return and(c.about(field, p.Predicate), c.expr(p.Qualifier))
}
