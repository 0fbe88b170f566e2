package compile

import (
	"strings"

	"github.com/stepcheck/stepcheck/extract/internal/markup"
	"github.com/stepcheck/stepcheck/extract/internal/phrase"
	"github.com/stepcheck/stepcheck/internal/ir"
)

// recordRules are the phrases about Records, and about fields and slots.
func recordRules() []rule {
	const member = "< field|fields|attribute|component | internal slot|slots #slot | internal method|methods #method >"
	return []rule{
		means(atom, "$atom . $member", (*compiler).field),
		means(atom, "$atom . '[' '[' [ '<' ] $expr [ '>' ] ']' ']'", func(c *compiler, n *node) ir.Expr {
			return &ir.ComputedField{Src: c.src(n), X: c.expr(n.At(0)), Name: c.expr(n.At(1))}
		}),
		means(atom, "$atom 's $member [ "+member+" | value ]", (*compiler).field),
		means(atom, "the $member [ "+member+" | value ] of $atom", func(c *compiler, n *node) ir.Expr {
			return &ir.Field{Src: c.src(n), X: c.expr(n.At(1)), Name: n.At(0).Token().Name()}
		}),
		means(atom, "$atom < 's | ' > < $alias "+member+" | "+member+" whose name is $named >", func(c *compiler, n *node) ir.Expr {
			return &ir.ComputedField{Src: c.src(n), X: c.expr(n.At(0)), Name: c.expr(n.At(1))}
		}),

		groups("named", "$atom"),
		means("named", "given in the $title:column column of $row:row", (*compiler).lookUp),

		means(atom, "[ the|a|an [ new ] ] $names [ event ] '{' [ $fields [ , ] ] '}'", (*compiler).recordLiteral),
		groups("fields", "$member : $value [ , $fields ]"),
		means(atom, "a|an < new | newly created > $noun [ < with | containing | that initially has > no fields|bindings ]", (*compiler).fresh),
		means(atom, "a|an < new [ unique ] | newly created > $noun whose $member [ "+member+" | value ] is [ set to ] $expr", (*compiler).freshWith),

		means(predicate, has+"[ either|both ] [ a|an|the ] $members "+member, (*compiler).hasMembers),
		means(predicate, has+"a|an|the "+member+" [ named | whose name is ] $members", (*compiler).hasMembers),
		groups("exceptions", "$member [ < , [ and ] | and > $exceptions ]"),
		groups("members", "< $member | $alias | '[' '[' '<' $expr '>' ']' ']' > [ < , [ and|or ] | and|or > [ a|an ] $members ]"),
		means(predicate, "has a|an $member "+member+" whose value $predicate", func(c *compiler, n *node) ir.Expr {
			has := &ir.Has{Src: c.src(n), X: c.subject(), Name: c.expr(n.At(0)), What: ir.InternalSlot}
			return c.join(has, c.whose(n), false)
		}),
		holds(record, "< has|have any | does not have any #not | has no #not > fields"),
		means("range", "field name $alias of $expr:record", func(c *compiler, n *node) ir.Expr {
			return c.listFrom(n, "record", &ir.Type{Kind: ir.FieldName})
		}),
	}
}

// listFrom returns a List of values of a type, which depend on the part with a label.
func (c *compiler) listFrom(n *node, label string, element *ir.Type) ir.Expr {
	operands := []ir.Operand{{X: c.expr(n.Get(label)), Want: wanted[label]}}
	return &ir.Primitive{Src: c.src(n), Name: "For each", Operands: operands, Result: listOf(element)}
}

func (c *compiler) field(n *node) ir.Expr {
	x, name := c.expr(n.At(0)), n.At(1).Token().Name()
	if strings.HasPrefix(name, "%") { // a field of a realm's intrinsics
		return &ir.Primitive{Src: c.src(n), Name: "an intrinsic of", Operands: []ir.Operand{{X: x, Want: record}}, Result: intrinsicType(name)}
	}
	return &ir.Field{Src: c.src(n), X: x, Name: name}
}

func (c *compiler) recordLiteral(n *node) ir.Expr {
	return c.withFields(&ir.Record{Src: c.src(n), Kind: c.kindNamed(n.At(0).Tokens)}, n.At(1))
}

func (c *compiler) withFields(e *ir.Record, fields *node) ir.Expr {
	items := c.items(fields)
	opaque := len(c.step.Opaque)
	for i := 0; i+1 < len(items); i += 2 {
		e.Fields = append(e.Fields, ir.FieldInit{Name: items[i].Token().Name(), Span: c.span(items[i].Tokens), Value: c.expr(items[i+1])})
	}
	e.Partial = len(c.step.Opaque) > opaque // what is not understood may hold more fields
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
func (c *compiler) fresh(n *node) ir.Expr {
	switch t := n.At(0).Type; t.Kind {
	case ir.RecordType:
		if t.Loose && t.Name == "" {
			return c.typed(n, unknown) // of a kind that nothing defines
		}
		return &ir.Record{Src: c.src(n), Kind: t.Name, Partial: true}
	case ir.ObjectType:
		return &ir.NewObject{Src: c.src(n), Type: t}
	case ir.ListType:
		return &ir.List{Src: c.src(n)}
	default:
		return c.typed(n, t)
	}
}

func (c *compiler) freshWith(n *node) ir.Expr {
	name := n.At(1)
	switch t := n.At(0).Type; t.Kind {
	case ir.RecordType:
		field := ir.FieldInit{Name: name.Token().Name(), Span: c.span(name.Tokens), Value: c.expr(n.At(2))}
		return &ir.Record{Src: c.src(n), Kind: t.Name, Partial: true, Fields: []ir.FieldInit{field}}
	case ir.ObjectType:
		return c.described(n, &ir.Type{Kind: ir.ObjectType, Name: t.Name, Fields: []ir.FieldDecl{{Name: name.Token().Name()}}})
	default:
		return c.described(n, t)
	}
}

// hasMembers compiles a test for fields, slots or methods: for all of them, or with "or" for any.
func (c *compiler) hasMembers(n *node) (all ir.Expr) {
	what, anyOne := ir.RecordField, false
	if n.Marked("slot") {
		what = ir.InternalSlot
	} else if n.Marked("method") {
		what = ir.InternalMethodMember
	}
	for _, t := range n.At(0).Tokens {
		anyOne = anyOne || t.Text == "or"
	}
	for _, name := range c.exprs(n.At(0)) {
		all = c.join(all, &ir.Has{Src: c.src(n), X: c.subject(), Name: name, What: what}, anyOne)
	}
	return all
}
