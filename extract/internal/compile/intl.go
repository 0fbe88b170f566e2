package compile

import "github.com/stepcheck/stepcheck/internal/ir"

// intlRules are the idioms of ECMA-402 and Temporal: locales, their data, and time zones.
func intlRules() []rule {
	const (
		localised = "< ILD|ILND|implementation-defined | implementation-|implementation [ - ] , locale-|locale [ - ] , and numbering system-dependent > "
		symbol    = "the $code:symbol Unicode locale nonterminal"
		extension = "Unicode locale extension sequence|sequences"
	)
	return []rule{
		givesNoun("a|an|the " + localised + "$noun [ value ] < representing|indicating $meaning | based on $series >"),
		gives(count, "an [ ILD|ILND|implementation-defined ] index into $atom:list based on $series"),
		gives(str, "a String value representing $meaning [ ; $dependence ]"),
		groups("meaning", "[ the day period of ] $expr [ before|after $expr ] [ in < the form given by $expr | $expr form | long|short form > ]"+
			" [ , which may depend on $expr in languages having different plural forms ]"),
		groups("meaning", "< positive|negative infinity | the $token value | the decimal|exponent|grouping separator | the minus|plus|percent sign >"),
		groups("dependence", "the String value depends upon the implementation and the effective locale [ and calendar ] of $atom"),
		tests("the implementation supports the normative optional constructor mode of $ref"),

		holds(str, "< can | cannot #not > be matched by "+symbol),
		isSo(str, "matched by "+symbol),
		gives(str, "the longest prefix|suffix|substring of $atom:string < matched by "+symbol+" | ending with a code unit other than $atom >"),
		gives(str, "the suffix of $atom:string following $atom"),
		gives(str, "the first subtag [ of $atom:string ]"),
		gives(str, "the [ substring of the ] "+extension+" of|within $atom:string"),
		gives(str, "$atom with any "+extension+" removed"),
		isSo(str, "a "+extension),
		holds(str, contains+"< a [ substring that is a ] "+extension+" | any duplicate [ singleton ] subtags | < a | at most one > subtag [ that can be ] matched by "+symbol+" >"),
		gives(str, "the result of the Add|Remove Likely Subtags algorithm applied to $atom:string"),
		isSo(str, "an ASCII-case-insensitive match for $expr:string"),
		gives(str, "the ASCII-lowercase|ASCII-uppercase of $atom:string"),
		isSo(str, "lexicographically greater|less than $expr:string"),

		means(atom, "a|an [ new|empty ] $noun with < each field | all fields > < set | equal > to $expr", func(c *compiler, n *node) ir.Expr {
			e := &ir.Record{Src: c.src(n), Kind: n.At(0).Type.Name, Partial: true}
			return c.withEachField(e, n.At(1))
		}),
		givesNoun("$type with [ the ] fields calculated from $atom < according to $ref | for the given $atom >"),
		performs("remove field $member from $atom:record"),
		does("add to $atom all fields from $atom except $exceptions [ , if present ]", func(c *compiler, n *node) {
			target := &ir.ComputedField{Src: c.src(n), X: c.expr(n.At(0)), Name: c.typed(n, &ir.Type{Kind: ir.FieldName})}
			c.assign(n, target, &ir.ComputedField{Src: c.src(n), X: c.expr(n.At(1)), Name: c.typed(n, &ir.Type{Kind: ir.FieldName})})
		}),
	}
}

// withEachField gives every field of a Record's kind one value.
func (c *compiler) withEachField(e *ir.Record, value *node) ir.Expr {
	for _, k := range c.prog.Kinds {
		if k.Name == e.Kind {
			for _, f := range k.Fields {
				e.Fields = append(e.Fields, ir.FieldInit{Name: f.Name, Span: e.Span, Value: c.expr(value)})
			}
		}
	}
	if e.Fields == nil {
		return &ir.Primitive{Src: e.Src, Name: "a new Record", Operands: []ir.Operand{{X: c.expr(value)}}, Result: unknown}
	}
	return e
}
