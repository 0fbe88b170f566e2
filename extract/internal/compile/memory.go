package compile

import (
	"regexp"
	"slices"

	"github.com/stepcheck/stepcheck/extract/internal/phrase"
	"github.com/stepcheck/stepcheck/internal/ir"
)

func memoryRules() []rule { return slices.Concat(blockRules(), sharedMemoryRules()) }

// blockRules are the phrases about Data Blocks and bytes.
func blockRules() []rule {
	const (
		elementsAre = "a List [ of length $expr:math ] whose elements are "
		interpreted = "the byte elements of $atom:list concatenated and interpreted as a "
	)
	bytes := listOf(byteValue)
	return []rule{
		givesNoun("a new $noun [ value ] consisting of $expr:math bytes", `newBlock(math, contains(word(noun), "Shared"))`),
		tests("it is < impossible | not possible > to create such $type", "!canAllocate(blockSize)"),
		tests("it is < impossible | not possible > to create a [ new ] $noun [ value ] [ $alias ] consisting of $expr:math bytes",
			"!canAllocate(math)"),
		performs("set all of the bytes of $atom:block to $expr:math", "fill(block, math)"),
		performs("store the individual bytes of $atom:list into $atom:block , starting at $expr", "store(block, indexIn(expr), list)"),
		tests("there are sufficient bytes in $atom starting at $expr:math to represent a value of $atom", notRun("it is only ever asserted")),
		performs("set the value at each index of $atom:block to the value at the corresponding index of $atom:from/block",
			"store(block, 0, slice(from, 0, length(block)))"),
		rangesOver(count, wanted["block"], "index $alias of $expr:of", "integers(0, length(of) - 1)"),
		gives(bytes, elementsAre+"the sequence of $expr:size/math bytes starting with $expr",
			"elements(slice(indexedIn(expr), indexIn(expr), indexIn(expr) + size))"),
		gives(bytes, elementsAre+"bytes from $atom:block at indices in the interval from $expr:from/math ( inclusive ) to $expr:to/math"+
			" ( exclusive )", "elements(slice(block, from, to))"),
		gives(bytes, "a List whose elements are the $atom:math - byte binary [ two 's complement ] encoding of $atom",
			"integerBytes(atom, math)"),
		gives(bytes, "a List whose elements are the $numeral:size bytes that are < the "+ieee+" format encoding of $atom:numeric | $atom >",
			"floatBytes(when(numeric, numeric, atom), size * 8)"),
		performs("the bytes are arranged|ordered in < little | big #big > endian order", "when(big, reverse(latest), do())"),
		performs("$alias may be set to any implementation chosen "+ieee+" format NaN|Not-a-Number encoding", noEffect).with(spelledOut),
		gives(integer, interpreted+"bit string encoding of an unsigned little-endian binary number", "integerFromBytes(list)"),
		gives(integer, interpreted+"bit string encoding of a binary little-endian two 's complement number of bit length $expr:math",
			"signed(integerFromBytes(list), math)"),
		gives(number, interpreted+"little-endian bit string encoding of an "+ieee+" value", "floatFromBytes(list)"),
	}
}

// sharedMemoryRules are the phrases about waiters and the memory model.
func sharedMemoryRules() []rule {
	const relation = "happens-before|reads-from|synchronizes-with|is-agent-order-before|is-memory-order-before"
	model := notRun("the memory model describes the allowed executions, and computes none")
	return []rule{
		gives(byteValue, "a nondeterministically chosen byte value", "at(readShared(eventBlock, eventIndex, 1), 0)"),
		gives(listOf(byteValue), "a List of length $expr:math whose elements are nondeterministically chosen byte values",
			"readShared(eventBlock, eventIndex, math)"),
		performs("< enter #enter | leave > the critical section for $atom", "critical(when(enter, true, false))"),
		performs("suspend the surrounding agent until the time is $atom [ , performing the combined operation in such a way that"+
			" a notification that arrives after the critical section is exited but before the suspension takes effect is not lost ]",
			"suspendAgent(atom)").with(spelledOut),
		tests("< the surrounding agent is [ not #not ] | no agent is > in the critical section for < $atom | any $noun >", model),
		performs("wait until $cond", noEffect),
		performs("wake the agent whose signifier is $atom from suspension", "wakeAgent(atom)"),
		givesNoun("the $noun that is referenced by the pair ( $expr , $expr )", "waiterList(expr)"),

		gives(unknown, "( $expr , $expr )", "listOf(expr)"),
		gives(list, "reads-bytes-from ( $expr:record ) in $atom:record", model),
		holds(record, relation+" $atom:record in $atom:record", model),
		holds(record, "has $expr:math in its [ memory ] range", model),
		tests("$subjects:record < have | do not have #not > equal|overlapping|disjoint [ memory ] ranges", model),
		tests("$subjects:record are in a [ data ] race in $atom:record", model),
		means("option", "$names or $noun", (*compiler).isEitherKind).with(isTest).unlikely(),
		means("option", "a|an $names or $noun", (*compiler).isEitherKind).with(isTest),
	}
}

// A run is one of the sequentially consistent executions, which the memory model always allows.
// So a read chooses the bytes that its block holds, and making an event that writes stores them.

var eventPlace = regexp.MustCompile(`\[\[Block\]\]: _(\w+)_, \[\[ByteIndex\]\]: _(\w+)_`)

// partOfNextEvent returns the block (1) or the index (2) of the event that the steps make next.
func (c *compiler) partOfNextEvent(n *node, part int) ir.Expr {
	here := c.src(n).Span
	if c.fn.Source.Contains(here) {
		if m := eventPlace.FindStringSubmatch(here.Slice(here.End, c.fn.Source.End).Text()); m != nil {
			return &ir.Var{Src: c.src(n), Name: "_" + m[part] + "_", Slot: c.slot(m[part])}
		}
	}
	return c.unrunnable(n, "no later step says which memory is read")
}

// storeIfWrite gives its effect to a Record literal that is an event with a payload.
func (c *compiler) storeIfWrite(n *node, e *ir.Record) {
	has := func(name string) bool {
		return slices.ContainsFunc(e.Fields, func(f ir.FieldInit) bool { return f.Name == name })
	}
	if !has("Block") || !has("ByteIndex") || !has("Payload") {
		return
	}
	event := c.hidden(n, "value")
	field := func(name string) ir.Expr { return &ir.Field{Src: e.Src, X: new(*event), Name: name} }
	bytes := field("Payload")
	if has("ModifyOp") {
		end := &ir.Arithmetic{Src: e.Src, Op: ir.Add, X: field("ByteIndex"), Y: field("ElementSize")}
		old := c.op(n, ir.OpElements, c.op(n, ir.OpSlice, field("Block"), field("ByteIndex"), end))
		bytes = &ir.Apply{Src: e.Src, Callee: field("ModifyOp"), Args: []ir.Expr{old, bytes}}
	}
	made := c.op(n, ir.OpAssign, new(*event), new(*e))
	e.Meaning = c.op(n, ir.OpDo, made, c.op(n, ir.OpStore, field("Block"), field("ByteIndex"), bytes), event)
}

// isEitherKind compiles a test for two nouns that share their last word: "a Read or Write event".
func (c *compiler) isEitherKind(n *node, p struct{ Names, Noun *node }) ir.Expr {
	name := phrase.Words(p.Names.Tokens)
	first := c.named(name + " " + p.Noun.Tokens[len(p.Noun.Tokens)-1].Text)
	if first == unknown {
		first = c.named(name)
	}
	return c.isA(n, union(first, p.Noun.Type))
}
