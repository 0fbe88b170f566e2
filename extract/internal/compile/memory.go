package compile

import (
	"github.com/stepcheck/stepcheck/extract/internal/phrase"
	"github.com/stepcheck/stepcheck/internal/ir"
)

// memoryRules are the phrases about Data Blocks, waiters and the memory model.
func memoryRules() []rule {
	const (
		ieee     = "IEEE $numeral - $numeral $word"
		relation = "happens-before|reads-from|synchronizes-with|is-agent-order-before|is-memory-order-before"
	)
	bytes := listOf(byteValue)
	return []rule{
		givesNoun("a new $noun [ value ] consisting of $expr:math bytes"),
		tests("it is < impossible | not possible > to create < such $type | a [ new ] $noun [ value ] [ $alias ] consisting of $expr:math bytes >"),
		performs("set all of the bytes of $atom:block to $expr:math"),
		performs("store the individual bytes of $atom:list into $atom:block , starting at $expr"),
		tests("there are sufficient bytes in $atom starting at $expr:math to represent a value of $atom"),
		performs("set the value at each index of $atom:block to the value at the corresponding index of $atom:block"),
		means("range", "index $alias of $expr:block", func(c *compiler, n *node) ir.Expr { return c.listFrom(n, "block", count) }),
		gives(byteValue, "a nondeterministically chosen byte value"),
		gives(bytes, "a List [ of length $expr:math ] whose elements are < nondeterministically chosen byte values | the sequence of $expr:math bytes starting with $expr |"+
			" bytes from $atom:block at indices in the interval from $expr:math ( inclusive ) to $expr:math ( exclusive ) >"),
		gives(bytes, "a List whose elements are the < $atom:math - byte binary [ two 's complement ] encoding of $atom |"+
			" $numeral bytes that are < the "+ieee+" format encoding of $atom:numeric | $atom > >"),
		performs("the bytes are arranged|ordered in little|big endian order"),
		gives(integer, "the byte elements of $atom:list concatenated and interpreted as a bit string encoding of"+
			" < an unsigned little-endian binary number | a binary little-endian two 's complement number of bit length $expr:math >"),
		gives(number, "the byte elements of $atom:list concatenated and interpreted as a little-endian bit string encoding of an "+ieee+" value"),

		performs("enter|leave the critical section for $atom"),
		tests("< the surrounding agent is [ not #not ] | no agent is > in the critical section for < $atom | any $noun >"),
		performs("wait until $cond"),
		performs("wake the agent whose signifier is $atom from suspension"),
		givesNoun("the $noun that is referenced by the pair ( $expr , $expr )"),

		gives(unknown, "( $expr , $expr )"),
		gives(list, "reads-bytes-from ( $expr:record ) in $atom:record"),
		holds(record, relation+" $atom:record in $atom:record"),
		holds(record, "has $expr:math in its [ memory ] range"),
		tests("$subjects:record < have | do not have #not > equal|overlapping|disjoint [ memory ] ranges"),
		tests("$subjects:record are in a [ data ] race in $atom:record"),
		means("option", "$names or $noun", func(c *compiler, n *node) ir.Expr { return c.isA(n, c.sharingHead(n)) }).tested().unlikely(),
		means("option", "a|an $names or $noun", func(c *compiler, n *node) ir.Expr { return c.isA(n, c.sharingHead(n)) }).tested(),
	}
}

// sharingHead returns the type of two nouns that share their last word: "a Read or Write event".
func (c *compiler) sharingHead(n *node) *ir.Type {
	second := n.At(1)
	name := phrase.Words(n.At(0).Tokens)
	first := c.named(name + " " + second.Tokens[len(second.Tokens)-1].Text)
	if first == unknown {
		first = c.named(name)
	}
	return union(first, second.Type)
}
