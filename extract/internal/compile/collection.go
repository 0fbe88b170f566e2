package compile

import "github.com/stepcheck/stepcheck/internal/ir"

// contains is part of many patterns.
const contains = "< [ also|already ] contains|includes|contain | does|do not [ already|currently ] contain|include #not > "

// collectionTestRules are the tests of what a List, a String, a Set or a Parse Node holds.
func collectionTestRules() []rule {
	const amount = "when(math, math, when(two, 2, 1))"
	return []rule{
		isSo(nil, "empty", "length(subject) == 0").unlikely(),
		holds(collection, is+"empty", "length(subject) == 0"),
		holds(collection, contains+"[ the element ] $contents", "contents"),
		holds(collection, contains+"an entry for $expr", notRun("it does not say how an entry is found")),
		groups("contents", "$expr:x").computed("contains(subject, x)"),
		groups("contents", "$type:noun").computed("countIn(noun, subject) > 0").unlikely(),
		groups("contents", "[ either | any of ] $alternatives").computed("some(listOf(alternatives), contains(subject, it))").unlikely(),
		holds(collection, "< contains|has|contain|have [ any ] | does not contain|have [ any ] #not | contains|has no #not >"+
			" duplicate entries|elements", "hasDuplicates(subject)"),
		holds(collection, "< has|have any | does not have any #not | has|contains no #not > elements", "length(subject) > 0"),
		holds(collection, "< has|contains | does not have|contain #not > [ exactly | only | at least #least | at most #most | more than #more ]"+
			" < one | two #two | $expr:math > element|elements",
			"when(least, length(subject) >= "+amount+", when(most, length(subject) <= "+amount+","+
				" when(more, length(subject) > "+amount+", length(subject) == "+amount+")))"),
		holds(collection, "contains more than one occurrence of $expr", "count(subject, expr) > 1"),
		holds(collection, contains+"[ exactly|only #exactly | more than #more ] < one | two #two | a single #exactly | any > $noun",
			"when(exactly, countIn(noun, subject) == when(two, 2, 1), countIn(noun, subject) >= when(two, 2, 1) + when(more, 1, 0))"),
		holds(collection, contains+"[ only ] single $noun", "length(stringsOf(subject)) == 0"),
		holds(nil, contains+"any $nonterminal:symbol", // a RegExp object stands for its pattern
			`length(descendants(choice(has(subject, "RegExpMatcher"), origin(subject.RegExpMatcher), subject), grammar(symbol))) > 0`).likely(),
		holds(nil, contains+"$prose", partlyRead).likely(),
		holds(collection, contains+"< any|the | no #not > [ same ] $noun more than once", "hasDuplicates(subject)"),
		holds(collection, contains+"< any|the | no #not > $noun other than $alternatives", "some(subject, !contains(concat(alternatives), it))"),
		holds(collection, contains+"< any|the | no #not > $noun that|which are not in $atom", "some(subject, !contains(atom, it))"),
		means(predicate, contains+"a|an|some < element|entry | $noun:type > [ $alias ] $restriction:such",
			func(c *compiler, n *node, p rangeParts) ir.Expr {
				return &ir.Exists{Src: c.src(n), Range: c.rangeOf(n, c.subject(), p)}
			}),
		isSo(nil, "< in | an element of | a member of | contained in | one of the elements of > $expr:collection"+
			" [ or $alias:other/collection ]", "contains(collection, subject) || when(other, contains(other, subject))"),
		holds(collection, has+"[ a ] length [ of ] $expr:math", "length(subject) == math"),
		means(predicate, "are [ not #not ] equal to $expr:x", (*compiler).isValue),
		holds(nil, "occurs < exactly | more than #more > once in $expr:collection",
			"when(more, count(collection, subject) > 1, count(collection, subject) == 1)"),
		holds(nil, "< [ also ] occurs | does not [ also ] occur #not | is also contained > in"+
			" < $expr:collection | either $expr:collection [ , ] or $expr:other/collection >",
			"contains(collection, subject) || when(other, contains(other, subject))"),
		tests("$subjects:collection < have | do not have #not > the same < number of elements | length >",
			"do(assign(temp, listOf(collection)), !some(temp, length(it) != length(at(temp, 0))))"),
		tests("$subjects:collection < have | do not have #not > no elements in common",
			"do(assign(temp, listOf(collection)), !some(at(temp, 0), contains(at(temp, 1), it)))"),
		tests("exactly one element of $atom:list is $type:noun [ $gloss ]", "countIn(noun, list) == 1"),
	}
}
