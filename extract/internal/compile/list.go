package compile

import (
	"slices"

	"github.com/stepcheck/stepcheck/extract/internal/markup"
	"github.com/stepcheck/stepcheck/internal/ir"
)

// Parts of many patterns.
const (
	aList   = "a|the [ new ] List "
	element = "element|entry|item"
)

func listRules() []rule { return slices.Concat(listValueRules(), elementRules(), listChangeRules()) }

// listValueRules are the phrases that make Lists.
func listValueRules() []rule {
	return []rule{
		means(atom, "« [ $arguments:x [ , ] ] »", (*compiler).list),
		means(atom, aList+"< whose sole|only|single element|item is | containing [ only | the one|single element [ , ] [ which is ] ] > $expr:x",
			(*compiler).list),
		means(atom, aList+"< whose elements are | containing > $expr:x < and | followed by > $expr:y", (*compiler).listOfParts).unlikely(),
		means(atom, "a|an [ new ] empty $noun:x", (*compiler).emptyCollection),
		means(atom, "a new empty list", (*compiler).list).unlikely(),
		means(atom, "the list-concatenation of $series:x", func(c *compiler, n *node, p onePart) ir.Expr {
			return &ir.Concat{Src: c.src(n), Lists: c.exprs(p.X)}
		}),
		copies("a [ new ] copy of $atom:x"),
		means(atom, aList+"< whose elements are | containing | consisting of | of > [ , in order , ] $elements [ [ , ] $order ]",
			(*compiler).listOfElements),
		copies("$elements:x").unlikely().with(spreads),
		copies("$atom:x [ , ] < sorted | ordered > $sorting").computed("sorted(assign(temp, x), each(temp, sorting))"),
		groups("elements", "[ all [ of ] ] the elements|values|entries [ , in order , ] of|in $atom"),
		means("elements", "the < first | last|remaining #last > $expr:math elements of $atom",
			func(c *compiler, n *node, p struct{ Math, Atom *node }) ir.Expr {
				return &ir.Copy{Src: c.src(n), X: c.expr(p.Atom), Using: []ir.Operand{{X: c.expr(p.Math), Want: mathValue}}}
			}).computed("when(last, slice(atom, length(atom) - math), slice(atom, 0, math))"),
		means("elements", "[ all [ of ] ] the elements of $atom:list $qualifier:such",
			func(c *compiler, n *node, p struct{ List, Such *node }) ir.Expr {
				return c.allOf(n, c.rangeOf(n, c.expr(p.List), rangeParts{Such: p.Such}))
			}).unlikely(),
		// A sorting stands for the key of "it".
		groups("sorting", "< according to | in | by > [ the ] [ ascending ] lexicographic [ code unit ] order").computed("it"),
		groups("sorting", "as if an Array of the same values had been sorted using $intrinsic using *undefined* as $alias:symbol").computed("it"),
		groups("sorting", "according to the lexicographic order of their $member field"+
			" [ , treating the value of each such field as a sequence of UTF-16 code unit values ]").computed("field(it, member)"),
		groups("sorting", "by their $member field in < ascending | descending #down > order").
			computed("when(down, -field(it, member), field(it, member))"),
		means(atom, aList+"< consisting of | containing | of > each|every|all $range:x", func(c *compiler, n *node, p onePart) ir.Expr {
			return c.allOf(n, c.valueRange(p.X))
		}),
		givesNoun("$type of length $expr:math", notRun("it does not say what the elements are")),
		means(atom, aList+"< of | containing > < one or more | $expr:math > $noun [ , indexed $expr through $expr ]", (*compiler).listOfNoun),
		gives(list, aList+"of $expr:math $token values [ , indexed $expr:first through $expr ]",
			"when(first, indexedFrom(repeat(listOf(token), math), first), repeat(listOf(token), math))"),
		means(atom, aList+"of the integers $interval [ [ , ] $order ]", func(c *compiler, n *node, p struct{ Interval, Order *node }) ir.Expr {
			r := c.rangeOf(n, nil, rangeParts{Such: p.Interval})
			r.Type = integer
			return c.allOf(n, c.ordered(r, p.Order))
		}),
		gives(set, "a new Set containing all elements of $atom:all/collection that are not in $atom:others/collection",
			"do(assign(temp, others), each(all, it, !contains(temp, it)))"),
	}
}

// elementRules are the phrases that read a List.
func elementRules() []rule {
	const ordinal = "< first|sole|single|only | second #second | third #third | last #last >"
	return []rule{
		means(atom, "$atom:list '[' $expr:at ']'", (*compiler).index),
		means(atom, "the "+ordinal+" "+element+" of|in $atom", func(c *compiler, n *node, p ordinalParts) ir.Expr {
			return &ir.Index{Src: c.src(n), X: c.expr(p.Atom), Ordinal: p.ordinal()}
		}),
		means(atom, "the "+ordinal+" $noun of|in $atom", func(c *compiler, n *node, p ordinalParts) ir.Expr {
			e := &ir.Select{Src: c.src(n), Range: ir.Range{Type: p.Noun.Type, In: c.expr(p.Atom)}}
			return ir.Mean(e, c.op(n, ir.OpAt, e.In, c.integer(n, max(p.ordinal()-1, -1))))
		}).unlikely(),
		means(atom, "[ the ] "+element+" [ at index ] $expr:at of|in|within $atom:list", (*compiler).index),
		means(atom, "the $atom:at ⁽ th|st|nd ⁾ "+element+" of|in|within $atom:list", (*compiler).index).computed("at(list, at - 1)"),
		means(atom, "$atom:at ⁽ th ⁾ "+element+" of $atom:list", (*compiler).index).computed("at(list, at - 1)"),
		gives(count, "the number of elements|entries|items|bytes in|of $atom:collection", "length(collection)"),
		gives(count, "the length|size of $atom:collection", "length(collection)"),
		gives(count, "$atom:collection < 's | ' > length", "length(collection)"),
		gives(count, "the index of $expr in|within $atom:collection", "indexOf(collection, expr)"),
		quantifies("any", forSome),
		quantifies("every|each", forEvery),
	}
}

func quantifies(words string, t trait) rule {
	return means(atom, words+" < element | $noun > of|in $atom:x", func(c *compiler, n *node, p onePart) ir.Expr {
		return &ir.Index{Src: c.src(n), X: c.expr(p.X)}
	}).computed(notRun("it is not the subject of a test")).with(t)
}

// listChangeRules are the commands that change a List.
func listChangeRules() []rule {
	const adds = "< append|add | prepend #front >"
	return []rule{
		does("< "+adds+" | insert > $series < to [ the end of | the front|start of #front ] | as < the first #front | the last | an > element of"+
			" [ the list ] | at the < end | front|start #front > of > $expr:list", (*compiler).insert),
		does(adds+" [ all [ of ] | each [ of ] ] [ the ] elements|entries|items|element of|in $expr:series [ , in order , ]"+
			" to [ the end of ] $expr:list [ [ , ] in order ] #spread", (*compiler).insert),
		does("insert $series into $expr:list [ at index $expr:index ]", (*compiler).insert),
		does("replace < the "+element+" of|in $atom:list whose value is $expr:old with an element whose value is $expr:new |"+
			" $atom:old in $atom:list with $expr:new >", func(c *compiler, n *node, p struct{ List, Old, New *node }) {
			old := c.expr(p.Old)
			c.perform(n, old)
			in := &ir.Insert{At: c.at(n), List: c.expr(p.List), X: c.expr(p.New), Replaces: true}
			in.Position = c.op(n, ir.OpIndexOf, in.List, old)
			c.emit(in)
		}),
		performs("remove the < first | 0 th | last #last > [ $expr:math ] element|elements from|of $atom:list",
			"removeAt(list, when(last, -when(math, math, 1), 0), when(math, math, 1))"),
		performs("remove [ all occurrences of ] $expr from $atom:collection", "remove(collection, expr)"),
		performs("remove all [ [ of ] the ] elements|entries from|of $atom:collection", "removeAt(collection, 0, length(collection))"),
		performs("remove the element at index $expr:math from|of $atom:collection", "removeAt(collection, math, 1)"),
		performs("reverse [ the order of [ the elements of ] ] $atom:list", "reverse(list)"),
		performs("sort $atom:list [ $sorting ]", "store(list, 0, sorted(list, each(list, when(sorting, sorting, it))))"),
		performs("sort $atom:list using an implementation-defined sequence of calls to $atom", "do(sortWith(list, atom))"),
	}
}

func copies(pattern string) rule {
	return means(atom, pattern, func(c *compiler, n *node, p onePart) ir.Expr { return &ir.Copy{Src: c.src(n), X: c.expr(p.X)} })
}

func (c *compiler) list(n *node, p onePart) ir.Expr {
	return &ir.List{Src: c.src(n), Elements: c.exprs(p.X)}
}

func (c *compiler) emptyCollection(n *node, p onePart) ir.Expr {
	var empty ir.Expr = &ir.List{Src: c.src(n)}
	switch t := p.X.Type; {
	case t.Kind == ir.ListType:
		return empty
	case t.Kind == ir.String:
		empty = c.text(n, "")
	case t.Kind == ir.RecordType:
		empty = &ir.Record{Src: c.src(n), Kind: t.Name, Partial: true}
	case t.Name == charSet.Name:
		empty = c.op(n, ir.OpCharSet, empty)
	}
	return c.typed(n, someOf(p.X.Type), empty)
}

func (c *compiler) listOfElements(n *node, p struct{ Elements, Order *node }) ir.Expr {
	e := &ir.Copy{Src: c.src(n), X: c.expr(p.Elements)}
	if p.Order != nil && partsOf[orderParts](c, p.Order) != (orderParts{}) {
		each := c.hidden(n, "element")
		e.Meaning = &ir.Each{Src: e.Src, Range: c.ordered(ir.Range{Var: each, In: e.X}, p.Order), X: new(*each)}
	}
	return e
}

// listOfNoun compiles a List of which only the kind of element is said. One error will do for several.
func (c *compiler) listOfNoun(n *node, p struct{ Noun *node }) ir.Expr {
	meaning := c.unrunnable(n, "it does not say what the elements are")
	if class := p.Noun.Token(); class.Kind == markup.Starred {
		meaning = &ir.List{Src: c.src(n), Elements: []ir.Expr{c.op(n, ir.OpNewError, c.text(n, class.Name()))}}
	}
	return ir.Mean(c.primitive(n, listOf(p.Noun.Type)), meaning)
}

// listOfParts compiles a List of values, some of which may be "the elements of" others.
func (c *compiler) listOfParts(n *node, p twoParts) ir.Expr {
	all := &ir.Concat{Src: c.src(n)}
	for _, part := range [...]*node{p.X, p.Y} {
		x := c.expr(part)
		if c.traitOf(part) != spreads {
			x = &ir.List{Src: c.src(part), Elements: []ir.Expr{x}}
		}
		all.Lists = append(all.Lists, x)
	}
	return all
}

func (c *compiler) index(n *node, p struct{ List, At *node }) ir.Expr {
	return &ir.Index{Src: c.src(n), X: c.expr(p.List), At: c.expr(p.At)}
}

type ordinalParts struct {
	Noun, Atom          *node
	Second, Third, Last bool
}

func (p ordinalParts) ordinal() int {
	switch {
	case p.Second:
		return 2
	case p.Third:
		return 3
	case p.Last:
		return -1
	default:
		return 1
	}
}

type insertParts struct {
	Series, List, Index *node
	Front, Spread       bool
}

func (c *compiler) insert(n *node, p insertParts) {
	index := c.expr(p.Index)
	if index != nil {
		c.perform(n, c.condition(p.Index, "at index", c.literal(n, trueValue), ir.Operand{X: index, Want: wanted["math"]}))
	}
	for i, x := range c.exprs(p.Series) {
		in := &ir.Insert{At: c.at(n), List: c.expr(p.List), X: x, Spread: p.Spread}
		if index != nil {
			in.Position = c.plus(n, index, i)
		} else if p.Front {
			in.Position = c.integer(n, i)
		}
		c.emit(in)
	}
}
