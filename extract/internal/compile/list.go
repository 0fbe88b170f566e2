package compile

import (
	"github.com/stepcheck/stepcheck/internal/ir"
)

// contains is part of many patterns.
const contains = "< [ also|already ] contains|includes|contain | does|do not [ already|currently ] contain|include #not > "

// listRules are the phrases about Lists, and about Sets and other collections.
func listRules() []rule {
	const (
		aList   = "a|the [ new ] List "
		element = "element|entry|item"
		ordinal = "first|last|second|third|sole|single|only"
		inOrder = " [ [ , ] $order ]"
	)
	return []rule{
		means(atom, "« [ $arguments [ , ] ] »", (*compiler).list),
		means(atom, aList+"< whose sole|only|single element|item is | containing [ only | the one|single element [ , ] [ which is ] ] > $expr", (*compiler).list),
		means(atom, aList+"< whose elements are | containing > $expr < and | followed by > $expr", (*compiler).listOfParts).unlikely(),
		means(atom, "a|an [ new ] empty $noun", func(c *compiler, n *node) ir.Expr {
			if t := n.At(0).Type; t.Kind != ir.ListType {
				return c.typed(n, someOf(t))
			}
			return &ir.List{Src: c.src(n)}
		}),
		means(atom, "a new empty list", func(c *compiler, n *node) ir.Expr { return &ir.List{Src: c.src(n)} }).unlikely(),
		means(atom, "the list-concatenation of $series", func(c *compiler, n *node) ir.Expr { return &ir.Concat{Src: c.src(n), Lists: c.exprs(n.At(0))} }),
		copies("a [ new ] copy of $atom"),
		copies(aList + "< whose elements are | containing | consisting of | of > [ , in order , ] $elements" + inOrder),
		copies("$elements:elements").unlikely(),
		copies("$atom [ , ] < sorted | ordered > $sorting"),
		groups("elements", "[ all [ of ] ] the elements|values|entries [ , in order , ] of|in $atom"),
		means("elements", "the < first|last|remaining > $expr:math elements of $atom", func(c *compiler, n *node) ir.Expr {
			return &ir.Copy{Src: c.src(n), X: c.expr(n.At(1)), Using: []ir.Operand{{X: c.expr(n.At(0)), Want: mathValue}}}
		}),
		groups("sorting", "< according to | in | by > [ the ] [ ascending ] lexicographic [ code unit ] order"),
		groups("sorting", "by their $member field in ascending|descending order"),
		means(atom, aList+"< consisting of | containing | of > each|every|all $range", func(c *compiler, n *node) ir.Expr {
			return &ir.List{Src: c.src(n), Elements: []ir.Expr{c.selection(n)}}
		}),
		givesNoun("$type of length $expr:math"),
		means(atom, aList+"< of | containing > < one or more | $expr:math > $noun [ , indexed $expr through $expr ]", func(c *compiler, n *node) ir.Expr {
			return c.described(n, listOf(noun(n)))
		}),
		means(atom, aList+"of $expr:math $token values [ , indexed $expr through $expr ]", func(c *compiler, n *node) ir.Expr {
			return c.described(n, list)
		}),
		means(atom, aList+"of the integers $interval"+inOrder, func(c *compiler, n *node) ir.Expr {
			each := &ir.Var{Src: c.src(n), Name: "the element", Slot: c.slot("the element")}
			r := ir.Range{Var: each, Type: integer, Such: c.about(func() ir.Expr { return new(*each) }, n.At(0))}
			return &ir.List{Src: c.src(n), Elements: []ir.Expr{&ir.Select{Src: c.src(n), Range: r}}}
		}),

		means(atom, "$atom '[' $expr ']'", (*compiler).index),
		means(atom, "the "+ordinal+" "+element+" of|in $atom", (*compiler).index),
		means(atom, "the "+ordinal+" $noun of|in $atom", func(c *compiler, n *node) ir.Expr {
			return &ir.Select{Src: c.src(n), Range: ir.Range{Type: n.At(0).Type, In: c.expr(n.At(1))}}
		}).unlikely(),
		means(atom, "< the $atom ⁽ th|st|nd ⁾ "+element+" | [ the ] "+element+" [ at index ] $expr > of|in|within $atom", (*compiler).indexFirst),
		means(atom, "$atom ⁽ th ⁾ "+element+" of $atom", (*compiler).indexFirst),
		gives(count, "the number of elements|entries|items|bytes in|of $atom:collection"),
		gives(count, "the length|size of $atom:collection"),
		gives(count, "the index of $expr in|within $atom:collection"),

		does("< append|prepend|add | insert > $series < to [ the end|front|start of ] | as < the first|last | an > element of [ the list ] | at the end|front|start of > $expr:list", (*compiler).insert),
		does("append|prepend|add [ all [ of ] | each [ of ] ] [ the ] elements|entries|items|element of|in $expr [ , in order , ] to [ the end of ] $expr:list [ , in order ] #spread", (*compiler).insert),
		does("insert $series into $expr:list [ at index $expr:index ]", (*compiler).insert),
		does("replace < the "+element+" of|in $atom:list whose value is $expr:old with an element whose value is $expr:new | $atom:old in $atom:list with $expr:new >", func(c *compiler, n *node) {
			c.emit(&ir.Perform{At: c.at(n), X: c.expr(n.Get("old"))})
			c.emit(&ir.Insert{At: c.at(n), List: c.expr(n.Get("list")), X: c.expr(n.Get("new"))})
		}),
		performs("remove the first|last [ $expr:math ] element|elements from|of $atom:list"),
		performs("remove [ all occurrences of ] $expr from $atom:collection"),
		performs("remove < all [ [ of ] the ] elements|entries | the element at index $expr:math > from|of $atom:collection"),
		performs("reverse [ the order of [ the elements of ] ] $atom:list"),
		performs("sort $atom:list [ $sorting | using an implementation-defined sequence of calls to $atom ]"),

		isSo(nil, "empty").unlikely(),
		means(predicate, is+"empty", func(c *compiler, n *node) ir.Expr {
			return c.primitive(n, boolean, ir.Operand{X: c.subject(), Want: collection})
		}),
		holds(collection, contains+"[ the element | an entry for ] $contents"),
		holds(collection, "< contains|has|contain|have [ any ] | does not contain|have [ any ] #not | contains|has no #not > duplicate entries|elements"),
		holds(collection, "< has|have any | does not have any #not | has|contains no #not > elements"),
		holds(collection, "< has|contains | does not have|contain #not > [ exactly | only | at least | at most | more than ] < one|two | $expr:math > element|elements"),
		holds(collection, "contains more than one occurrence of $expr"),
		holds(collection, contains+"[ exactly|only | more than ] one|two|single|any $noun"),
		holds(nil, contains+"any $nonterminal:symbol").likely(),
		holds(nil, contains+"$prose").likely(),
		holds(collection, contains+"any|no|the [ same ] $noun < more than once | other than $alternatives | that|which are not in $atom >"),
		means(predicate, contains+"a|an|some < element|entry | $noun:type > [ $alias ] $restriction:such", func(c *compiler, n *node) ir.Expr {
			in := c.subject()
			r := c.valueRange(n)
			r.In = in
			return &ir.Exists{Src: c.src(n), Range: r}
		}),
		groups("contents", "$expr"),
		groups("contents", "$type:type").unlikely(),
		groups("contents", "[ either | any of ] $alternatives").unlikely(),
		isSo(nil, "< in | an element of | a member of | contained in | one of the elements of > $expr:collection"),
		holds(nil, "occurs < exactly | more than > once in $expr:collection"),
		holds(nil, "< [ also ] occurs | does not [ also ] occur #not | is also contained > in < $expr:collection | either $expr:collection [ , ] or $expr:collection >"),
		means(atom, "any|every|each < element | $noun > of|in $atom", func(c *compiler, n *node) ir.Expr {
			return &ir.Index{Src: c.src(n), X: c.expr(c.firstOperand(n))}
		}),
		tests("$subjects:collection < have | do not have #not > < the same < number of elements | length > | no elements in common >"),
		tests("exactly one element of $atom:list is $type [ $gloss ]"),

		gives(set, "a new Set containing all elements of $atom:collection that are not in $atom:collection"),
	}
}

func copies(pattern string) rule {
	return means(atom, pattern, func(c *compiler, n *node) ir.Expr { return &ir.Copy{Src: c.src(n), X: c.expr(n.At(0))} })
}

func (c *compiler) list(n *node) ir.Expr { return &ir.List{Src: c.src(n), Elements: c.exprs(n.At(0))} }

// listOfParts compiles a List of values, some of which may be "the elements of" others.
func (c *compiler) listOfParts(n *node) ir.Expr {
	all := &ir.Concat{Src: c.src(n)}
	for _, part := range n.Parts {
		x := c.expr(part.Node)
		if part.Get("elements") == nil {
			x = &ir.List{Src: c.src(part.Node), Elements: []ir.Expr{x}}
		}
		all.Lists = append(all.Lists, x)
	}
	return all
}

func (c *compiler) index(n *node) ir.Expr {
	return &ir.Index{Src: c.src(n), X: c.expr(n.At(0)), At: c.expr(n.At(1))}
}

// indexFirst is index for a phrase that names the index before the List.
func (c *compiler) indexFirst(n *node) ir.Expr {
	return &ir.Index{Src: c.src(n), X: c.expr(n.At(1)), At: c.expr(n.At(0))}
}

func (c *compiler) insert(n *node) {
	if index := n.Get("index"); index != nil {
		c.emit(&ir.Perform{At: c.at(n), X: c.demand(index, "at index", wanted["math"])})
	}
	for _, x := range c.exprs(n.At(0)) {
		c.emit(&ir.Insert{At: c.at(n), List: c.expr(n.Get("list")), X: x, Spread: n.Marked("spread")})
	}
}
