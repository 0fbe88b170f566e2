package compile

import (
	"slices"
	"strings"

	"github.com/stepcheck/stepcheck/extract/internal/markup"
	"github.com/stepcheck/stepcheck/extract/internal/phrase"
	"github.com/stepcheck/stepcheck/internal/ir"
)

// recordRules are the phrases about Records, and about fields and slots.
func recordRules() []rule {
	const (
		member = "< field|fields|attribute|component | internal slot|slots | internal method|methods >"
		sought = "< field|fields|attribute|component | internal slot|slots #slot | internal method|methods #method >"
	)
	return []rule{
		means(atom, "$atom . $member", (*compiler).field),
		means(atom, "$atom . '[' '[' [ '<' ] $expr:name [ '>' ] ']' ']'", (*compiler).computedField),
		means(atom, "$atom 's $member [ "+member+" | value ]", (*compiler).field),
		means(atom, "the $member [ "+member+" | value ] of $atom", (*compiler).field),
		means(atom, "$atom < 's | ' > < $alias:name "+member+" | "+member+" whose name is $named:name >", (*compiler).computedField),

		groups("named", "$atom"),
		means("named", "given in the $title:column column of $row", (*compiler).lookUp),

		means(atom, "[ the|a|an [ new ] ] $names [ event ] '{' [ $fields [ , ] ] '}'",
			func(c *compiler, n *node, p struct{ Names, Fields *node }) ir.Expr {
				return c.withFields(&ir.Record{Src: c.src(n), Kind: c.kindNamed(p.Names.Tokens)}, p.Fields)
			}),
		groups("fields", "$member : $value [ , $fields ]"),
		means(atom, "a|an < new | newly created > $noun:x [ < with | containing | that initially has > no fields|bindings ]", (*compiler).fresh),
		means(atom, "a|an < new [ unique ] | newly created > $noun whose $member [ "+member+" | value ] is [ set to ] $expr",
			(*compiler).freshWith),

		means(predicate, has+"[ either|both ] [ a|an|the ] $members "+sought, (*compiler).hasMembers),
		means(predicate, has+"a|an|the "+sought+" [ named | whose name is ] $members", (*compiler).hasMembers),
		groups("exceptions", "$member [ < , [ and ] | and > $exceptions ]"),
		groups("members", "< $member | $alias | '[' '[' '<' $expr '>' ']' ']' > [ < , [ and|or ] | and|or > [ a|an ] $members ]"),
		means(predicate, "has a|an $member:name "+member+" whose value $predicate", func(c *compiler, n *node, p whoseParts) ir.Expr {
			return and(&ir.Has{Src: c.src(n), X: c.subject(), Name: c.expr(p.Name), What: ir.InternalSlot}, c.whose(n, p))
		}),
		holds(record, "< has|have any | does not have any #not | has no #not > fields", "length(fieldNames(subject)) > 0"),
		rangesOver(&ir.Type{Kind: ir.FieldName}, union(record, list), "< field name $alias of | name $alias of [ the ] fields present in >"+
			" $expr:of",
			"choice(isList(of), of, fieldNames(of))"),
		means(atom, "the "+member+" of $atom whose name is $named:name", (*compiler).computedField),
	}
}

func (c *compiler) field(n *node, p struct{ Atom, Member *node }) ir.Expr {
	x, name := c.expr(p.Atom), p.Member.Token().Name()
	if strings.HasPrefix(name, "%") { // a field of a realm's intrinsics
		e := &ir.Primitive{Src: c.src(n), Name: "an intrinsic of", Operands: []ir.Operand{{X: x, Want: record}}, Result: intrinsicType(name)}
		return ir.Mean(e, c.op(n, ir.OpIntrinsic, c.intrinsicName(n, name), x))
	}
	return &ir.Field{Src: c.src(n), X: x, Name: name}
}

func (c *compiler) computedField(n *node, p struct{ Atom, Name *node }) ir.Expr {
	return &ir.ComputedField{Src: c.src(n), X: c.expr(p.Atom), Name: c.expr(p.Name)}
}

func (c *compiler) withFields(e *ir.Record, fields *node) ir.Expr {
	items := c.items(fields)
	opaque := len(c.step.Opaque)
	for i := 0; i+1 < len(items); i += 2 {
		e.Fields = append(e.Fields, ir.FieldInit{Name: items[i].Token().Name(), Span: c.span(items[i].Tokens), Value: c.expr(items[i+1])})
	}
	e.Partial = len(c.step.Opaque) > opaque // what is not understood may hold more fields
	c.storeIfWrite(fields, e)
	return e
}

// kindNamed returns the Kind that the words before a Record literal name.
func (c *compiler) kindNamed(words []markup.Token) string {
	name := phrase.Words(words)
	switch name {
	case "Record":
		return ""
	case "Completion", "Completion Record":
		return "Completion Record"
	}
	for _, spelling := range [...]func() string{
		func() string { return name },
		func() string { return name + " Record" },
		func() string { return strings.TrimSuffix(name, " Record") },
		func() string { return name + " event" },
		func() string { return spaced(name) },
	} {
		if t := c.prog.Types[spelling()]; t != nil && t.Kind == ir.RecordType {
			return t.Name
		}
	}
	return name
}

// spaced turns "PropertyDescriptor" into "Property Descriptor".
func spaced(name string) string {
	var b strings.Builder
	for i, r := range name {
		if i > 0 && 'A' <= r && r <= 'Z' {
			b.WriteByte(' ')
		}
		b.WriteRune(r)
	}
	return b.String()
}

// fresh compiles "a new X", whose fields or slots are set later.
func (c *compiler) fresh(n *node, p onePart) ir.Expr {
	switch t := p.X.Type; t.Kind {
	case ir.RecordType:
		e := &ir.Record{Src: c.src(n), Kind: t.Name, Partial: true}
		if t.Loose && t.Name == "" {
			return c.typed(n, unknown, e) // of a kind that nothing defines
		}
		return e
	case ir.ObjectType:
		e := &ir.NewObject{Src: c.src(n), Type: t}
		if class := p.X.Token(); class.Kind == markup.Starred {
			e.Meaning = c.op(n, ir.OpNewError, c.text(n, class.Name()))
		}
		return e
	case ir.ListType:
		return &ir.List{Src: c.src(n)}
	default:
		return c.typed(n, t, c.unrunnable(n, "it does not say which value it is"))
	}
}

func (c *compiler) freshWith(n *node, p struct{ Noun, Member, Expr *node }) ir.Expr {
	t, name := p.Noun.Type, p.Member.Token().Name()
	withField := func(x ir.Expr) ir.Expr {
		field := ir.FieldInit{Name: name, Span: c.span(p.Member.Tokens), Value: x}
		return &ir.Record{Src: c.src(n), Kind: t.Name, Partial: true, Fields: []ir.FieldInit{field}}
	}
	switch t.Kind {
	case ir.RecordType:
		return withField(c.expr(p.Expr))
	case ir.ObjectType:
		e := c.primitive(n, &ir.Type{Kind: ir.ObjectType, Name: t.Name, Fields: []ir.FieldDecl{{Name: name}}})
		return ir.Mean(e, c.wrapper(n, p.Noun.Token().Text, name, p.Expr.Expr))
	case ir.Symbol:
		e := c.primitive(n, t)
		return ir.Mean(e, c.op(n, ir.OpNewSymbol, p.Expr.Expr))
	default:
		e := c.primitive(n, t)
		return ir.Mean(e, withField(p.Expr.Expr))
	}
}

// wrapper makes what ToObject calls "a new Boolean object": an instance of that constructor, with a slot for the value.
func (c *compiler) wrapper(n *node, class, slot string, x ir.Expr) ir.Expr {
	src, prototype := c.src(n), c.op(n, ir.OpIntrinsic, c.text(n, "%"+class+".prototype%"))
	if class == "String" { // these are exotic
		return &ir.Call{Src: src, Name: "StringCreate", Args: []ir.Expr{x, prototype}}
	}
	slots := &ir.List{Src: src, Elements: []ir.Expr{c.fieldName(n, slot)}}
	made := c.hidden(n, "value")
	return c.op(n, ir.OpDo,
		c.op(n, ir.OpAssign, new(*made), &ir.Call{Src: src, Name: "OrdinaryObjectCreate", Args: []ir.Expr{prototype, slots}}),
		c.op(n, ir.OpAssign, &ir.Field{Src: src, X: new(*made), Name: slot}, x),
		made)
}

type membersParts struct {
	Members      *node
	Slot, Method bool
}

// hasMembers compiles a test for fields, slots or methods: for all of them, or with "or" for any.
func (c *compiler) hasMembers(n *node, p membersParts) (all ir.Expr) {
	what := ir.RecordField
	if p.Slot {
		what = ir.InternalSlot
	} else if p.Method {
		what = ir.InternalMethodMember
	}
	join := connective(slices.ContainsFunc(p.Members.Tokens, func(t markup.Token) bool { return t.Text == "or" }))
	for _, name := range c.exprs(p.Members) {
		all = join(all, &ir.Has{Src: c.src(n), X: c.subject(), Name: name, What: what})
	}
	return all
}
