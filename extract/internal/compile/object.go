package compile

import (
	"slices"
	"strings"

	"github.com/stepcheck/stepcheck/extract/internal/markup"
	"github.com/stepcheck/stepcheck/internal/ir"
)

// objectRules are the phrases about objects and their properties, and about the
// bindings of Environment Records.
func objectRules() []rule {
	const (
		property = "[ own ] [ data|accessor ] property "
		binding  = "a|an [ uninitialized|initialized|mutable|immutable|strict|direct|indirect [ indirect ] ] binding "
	)
	descriptor := &ir.Type{Kind: ir.RecordType, Loose: true, Particular: true}
	return []rule{
		means(atom, "a|an [ newly created | new ] $class [ exception|object|error ]", func(c *compiler, n *node) ir.Expr {
			t := c.named("Error instance")
			if t == unknown {
				t = object
			}
			return c.typed(n, t)
		}),
		means(atom, "a < new | newly created > object with an internal slot for each name in $expr", func(c *compiler, n *node) ir.Expr {
			return &ir.NewObject{Src: c.src(n), Type: object, Slots: c.expr(n.At(0))}
		}),
		isAlso("callable", function),
		same("the intrinsic [ object|function ] $intrinsic"),
		gives(intrinsicType(""), "$atom 's intrinsic object named $atom"),
		gives(&ir.Type{Kind: ir.ObjectType, Name: function.Name, Particular: true}, "the active function object"),
		means(atom, "the internal slots listed in $ref", (*compiler).listedSlots),
		means(predicate, has+"all [ of ] the internal slots < of a|an $kind [ ( [ see ] $ref:where ) ] | mentioned|listed in $ref:where >", (*compiler).hasSlotsOf),
		groups("kind", "$names [ instance|object ]"),

		does("set $atom 's essential internal methods [ , except for $exceptions , ] to the [ default ordinary object ] definitions specified in $ref:where", (*compiler).install),
		does("set $atom as specified|described in $ref:where", (*compiler).install),
		does("set $atom [ internal method ] to the definition specified in $ref:where", (*compiler).install),
		isSo(nil, "the ordinary object internal method defined in $ref"),

		holds(object, has+"a|an < "+property+"[ with key | named ] $expr:key | $expr:key "+property+">"),
		gives(descriptor, "$atom 's own property whose key is $atom:key"),
		isSo(nil, "a|an data|accessor property"),
		gives(unknown, "$atom 's $token:key property"),
		means("option", "an ordinary|extensible [ , ] [ ordinary|extensible ] object [ with no own|non-configurable properties ]", func(c *compiler, n *node) ir.Expr {
			return c.isA(n, someOf(object))
		}).tested(),
		means("range", "own property key $alias of $expr:object [ $restriction:such ]", func(c *compiler, n *node) ir.Expr {
			return c.listFrom(n, "object", propertyKey)
		}),
		performs("remove the own property with name $atom:key from $atom:object"),
		performs("< create an " + property + "named $atom:key of object $atom:object | replace the property named $atom:key of object $atom:object with a|an " + property + "> $attributes"),
		groups("attributes", "whose $members attributes are set to < $series , respectively | $settings > [ , and $attributes ]"),
		groups("settings", "the value of the corresponding field in $atom if $atom has that field , or to the attribute 's default value otherwise"),
		performs("set the attribute named $atom of the property named $atom:key of object $atom:object to $expr"),

		holds(record, "< has | must have | will have | does not [ already ] have #not > "+binding+"for [ the name that is the value of ] $atom:string"),
		gives(unknown, "the binding for $atom:string [ in $atom:record ]"),
		isSo(nil, binding),
		holds(nil, "< has [ not yet #not ] been initialized | cannot be deleted #not >"),
		gives(languageValue, "the value currently bound to $atom:string in $atom:record"),
		performs("create " + binding + "in $atom:record for $atom:string [ that references $atom and $atom as its target binding ]"),
		performs("record that < it | the [ newly created ] binding [ for $atom:string in $atom:record ] > < is uninitialized|initialized | has been initialized |" +
			" is a strict binding | may be deleted by a subsequent DeleteBinding call >"),
		performs("< set the bound value for $atom:string in $atom:record | change its bound value > to $expr:value"),
		performs("remove the binding for $atom:string from $atom:record"),
	}
}

// kindAt returns the innermost kind of object whose clause holds the one with an id.
func (c *compiler) kindAt(id string) *ir.Kind {
	clause := c.prog.Clauses[id]
	if t := c.prog.Tables[id]; t != nil {
		clause = t.Clause
	}
	for ; clause != nil; clause = clause.Parent {
		if i := slices.IndexFunc(c.prog.Kinds, func(k *ir.Kind) bool { return k.Object && k.Clause == clause }); i >= 0 {
			return c.prog.Kinds[i]
		}
	}
	return nil
}

func (c *compiler) install(n *node) {
	in := &ir.Install{At: c.at(n), Object: c.expr(n.At(0))}
	if method, ok := in.Object.(*ir.Field); ok {
		in.Object, in.Methods = method.X, []string{method.Name}
	}
	id := n.Get("where").Token().Name()
	if kind := c.kindAt(id); kind != nil {
		in.Kind = kind.Name
	}
	c.emit(in)
}

// slotsIn returns the names in the first column of a table.
func (c *compiler) slotsIn(id string) (names []string) {
	if t := c.prog.Tables[id]; t != nil {
		for _, row := range t.Rows {
			if name, ok := strings.CutPrefix(markup.Text(row[0]), "[["); ok {
				names = append(names, strings.TrimSuffix(name, "]]"))
			}
		}
	}
	return names
}

func (c *compiler) listedSlots(n *node) ir.Expr {
	slots := &ir.List{Src: c.src(n)}
	for _, name := range c.slotsIn(n.At(0).Token().Name()) {
		slots.Elements = append(slots.Elements, c.typed(n, &ir.Type{Kind: ir.FieldName, Name: name}))
	}
	if slots.Elements == nil {
		return c.opaque(n)
	}
	return slots
}

func (c *compiler) hasSlotsOf(n *node) ir.Expr {
	t := &ir.Type{Kind: ir.ObjectType}
	if where := n.Get("where"); where != nil {
		for _, name := range c.slotsIn(where.Token().Name()) {
			t.Fields = append(t.Fields, ir.FieldDecl{Name: name})
		}
		if kind := c.kindAt(where.Token().Name()); kind != nil && t.Fields == nil {
			t.Name = kind.Name
		}
	}
	if t.Name == "" && t.Fields == nil {
		c.markOpaque(n)
		return &ir.Opaque{Src: c.src(n), Parts: []ir.Expr{c.subject()}}
	}
	return c.isA(n, t)
}
