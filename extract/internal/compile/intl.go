package compile

import "github.com/stepcheck/stepcheck/internal/ir"

// intlRules are the idioms of ECMA-402 and Temporal: locales, their data, and time zones.
func intlRules() []rule {
	const (
		localised = "< ILD|ILND|implementation-defined |" +
			" implementation and locale dependent | implementation-|implementation [ - ] , locale-|locale [ - ] , and numbering system-dependent > "
		symbol    = "the $code:symbol Unicode locale nonterminal"
		extension = "Unicode locale extension sequence|sequences"
	)
	data, tags := notRun("it needs locale data"), notRun("it needs the grammar of Unicode locale identifiers")
	return []rule{
		givesNoun("a|an|the "+localised+"$noun [ value ] < representing|indicating $meaning | based on $series >", data),
		gives(count, "an [ ILD|ILND|implementation-defined ] index into $atom:list based on $series", data),
		gives(str, "a String value representing $meaning [ ; $dependence ]", data),
		groups("meaning", "[ the day period of ] $expr [ before|after $expr ] [ in < the form given by $expr | $expr form | long|short form > ]"+
			" [ , which may depend on $expr in languages having different plural forms ]"),
		groups("meaning", "< positive|negative infinity | the $token value | the decimal|exponent|grouping separator |"+
			" the minus|plus|percent sign >"),
		groups("dependence", "the String value depends upon the implementation and the effective locale [ and calendar ] of $atom"),
		tests("the implementation supports the normative optional constructor mode of $ref", "hostSupports(word(ref))"),

		holds(str, "< can | cannot #not > be matched by "+symbol, tags),
		isSo(str, "matched by "+symbol, tags),
		gives(str, "the longest prefix|suffix|substring of $atom:string matched by "+symbol, tags),
		gives(str, "the longest prefix of $atom:string ending with a code unit other than $atom", "trimEnd(string, charSet(listOf(atom)))"),
		gives(str, "the suffix of $atom:string following $atom", "slice(string, indexOf(string, atom) + length(atom))"),
		gives(str, "that subtag", tags),
		holds(str, "< matches | does not match #not > the Unicode Locale Identifier $code:symbol nonterminal", tags),
		tests("an error is signaled", data),
		gives(str, "the first subtag [ of $atom:string ]", tags),
		gives(str, "the [ substring of the ] "+extension+" of|within $atom:string", tags),
		gives(str, "$atom with any "+extension+" removed", tags),
		isSo(str, "a "+extension, tags),
		holds(str, contains+"< a [ substring that is a ] "+extension+" | any duplicate [ singleton ] subtags |"+
			" < a | at most one > subtag [ that can be ] matched by "+symbol+" >", tags),
		gives(str, "the result of the Add|Remove Likely Subtags algorithm applied to $atom:string", data),
		isSo(str, "an ASCII-case-insensitive match for $expr:string", "is(asciiLower(subject), asciiLower(string))"),
		gives(str, "the ASCII-lowercase of $atom:string", "asciiLower(string)"),
		gives(str, "the ASCII-uppercase of $atom:string", "asciiUpper(string)"),
		isSo(str, "lexicographically < greater | less #less > than $expr:string", "compareText(subject, string) == when(less, -1, 1)"),

		means(atom, "a|an [ new|empty ] $noun with < each field | all fields > < set | equal > to $expr", (*compiler).withEachField),
		givesNoun("$type with [ the ] fields calculated from $atom < according to $ref | for the given $atom >", data),
		performs("remove field $member from $atom:record", "deleteField(record, member)"),
		does("add to $atom:x all fields from $atom:y except $exceptions [ , if present ]", func(c *compiler, n *node, p twoParts) {
			name := func() ir.Expr {
				return c.typed(n, &ir.Type{Kind: ir.FieldName}, c.unrunnable(n, "it needs locale data"))
			}
			target := &ir.ComputedField{Src: c.src(n), X: c.expr(p.X), Name: name()}
			c.assign(n, target, &ir.ComputedField{Src: c.src(n), X: c.expr(p.Y), Name: name()})
		}),
	}
}

// withEachField gives every field of a Record's kind one value.
func (c *compiler) withEachField(n *node, p struct{ Noun, Expr *node }) ir.Expr {
	e := &ir.Record{Src: c.src(n), Kind: p.Noun.Type.Name, Partial: true}
	for _, k := range c.prog.Kinds {
		if k.Name == e.Kind {
			for _, f := range k.Fields {
				e.Fields = append(e.Fields, ir.FieldInit{Name: f.Name, Span: e.Span, Value: c.expr(p.Expr)})
			}
		}
	}
	if e.Fields == nil {
		unlisted := &ir.Primitive{Src: e.Src, Name: "a new Record", Operands: []ir.Operand{{X: c.expr(p.Expr)}}, Result: unknown}
		return ir.Mean(unlisted, c.unrunnable(n, "nothing lists the fields of that kind of Record"))
	}
	return e
}
