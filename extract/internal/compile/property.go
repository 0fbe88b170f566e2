package compile

import (
	"slices"

	"github.com/stepcheck/stepcheck/extract/internal/markup"
	"github.com/stepcheck/stepcheck/internal/ir"
)

// propertyRules are the phrases about the own properties of objects. For a run, a property is a Record of its attributes.
func propertyRules() []rule {
	const property = "[ own ] [ data|accessor ] property "
	descriptor := &ir.Type{Kind: ir.RecordType, Loose: true, Particular: true}
	return []rule{
		holds(object, has+"a|an < "+property+"[ with key | named ] $expr:key | $expr:key "+property+">", "!is(entry(subject, key), undefined)"),
		gives(descriptor, "$atom 's own property whose key is $atom:key", "entry(atom, key)"),
		means(atom, "the value of $atom 's $member attribute", (*compiler).attribute).computed("field(atom, member)"),
		isSo(nil, "a|an < data | accessor #not > property", `has(subject, "Value")`),
		gives(unknown, "$atom 's $token:key property", "entry(atom, key).Value"),
		rangesOver(propertyKey, object, "own < property key | $noun > $alias of $expr:of [ $restriction:such ]", "keys(of)"),
		performs("remove the own property with name $atom:key from $atom:object", "deleteEntry(object, key)"),
		does("< create an "+property+"named $atom:key of object $atom:object |"+
			" replace the property named $atom:key of object $atom:object with a|an "+property+"> $attributes", (*compiler).putProperty),
		groupsAs[attributeParts]("attributes", "whose $members attributes are set to < $series , respectively | the value of the corresponding"+
			" field in $atom:from if $atom has that field , or to the attribute 's default value otherwise > [ , and $attributes ]"),
		groupsAs[attributeParts]("attributes", "[ whose ] $member:members is $expr:series [ < , [ and ] | and > $attributes ]"),
		performs("set the attribute named $atom:name of the property named $atom:key of object $atom:object to $expr",
			"assign(field(entry(object, key), name), expr)"),
		performs("for each field of $atom:record , set the corresponding attribute of the property named $atom:key of object $atom:object"+
			" to the value of the field", "do(assign(temp, entry(object, key)), each(fieldNames(record), assign(field(temp, it), field(record,"+
			" it))))"),
		means(predicate, "has attribute values '{' $fields:x '}'", func(c *compiler, n *node, p onePart) (all ir.Expr) {
			items := c.items(p.X)
			for i := 0; i+1 < len(items); i += 2 {
				attribute := &ir.Field{Src: c.src(items[i]), X: c.subject(), Name: items[i].Token().Name()}
				all = and(all, &ir.Is{Src: c.src(n), X: attribute, Values: []ir.Expr{c.expr(items[i+1])}})
			}
			return all
		}),
	}
}

// attribute gives an attribute the type that the field of its name has in a Property Descriptor.
func (c *compiler) attribute(n *node, p struct{ Member *node }) ir.Expr {
	for _, kind := range c.prog.Kinds {
		for _, field := range kind.Fields {
			if kind.Name == "Property Descriptor" && field.Name == p.Member.Token().Name() && field.Type != nil {
				return c.primitive(n, field.Type)
			}
		}
	}
	return c.primitive(n, unknown)
}

type attributeParts struct{ Members, Series, From, Attributes *node }

func (c *compiler) putProperty(n *node, p struct{ Key, Object, Attributes *node }) {
	e, attributes := c.primitive(n, nil), &ir.Record{Src: c.src(n), Partial: true}
	for more := p.Attributes; more != nil; {
		set := partsOf[attributeParts](c, more)
		values := c.items(set.Series)
		for i, member := range c.items(set.Members) {
			field := ir.FieldInit{Name: member.Token().Name(), Span: attributes.Span}
			switch {
			case set.From != nil:
				given := &ir.Has{Src: attributes.Src, X: set.From.Expr, Name: member.Expr}
				field.Value = &ir.Conditional{
					Src: attributes.Src, Cond: given, Then: c.fieldOf(n, set.From.Expr, member.Expr), Else: c.defaultOf(member),
				}
			case i < len(values):
				field.Value = values[i].Expr
			default:
				field.Value = c.unrunnable(n, "it gives fewer values than attributes")
			}
			attributes.Fields = append(attributes.Fields, field)
		}
		more = set.Attributes
	}
	c.perform(n, ir.Mean(e, c.op(n, ir.OpPutEntry, p.Object.Expr, p.Key.Expr, attributes)))
}

// defaultOf returns the default value that the table of attributes gives one.
func (c *compiler) defaultOf(attribute *node) ir.Expr {
	for _, t := range c.prog.Tables {
		column := slices.Index(t.Columns, "Default Value")
		if column < 0 || t.Columns[0] != "Attribute Name" {
			continue
		}
		for _, cells := range t.Rows {
			if column < len(cells) && markup.Text(cells[0]) == attribute.Token().Text {
				return c.cellValue(attribute, cells[column])
			}
		}
	}
	return c.unrunnable(attribute, "no table gives the attribute a default value")
}
