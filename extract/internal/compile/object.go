package compile

import (
	"slices"
	"strings"

	"github.com/stepcheck/stepcheck/extract/internal/markup"
	"github.com/stepcheck/stepcheck/internal/ir"
)

// objectRules are the phrases about objects, their slots and their internal methods.
func objectRules() []rule {
	return []rule{
		means(atom, "a|an [ newly created | new ] $class [ exception|object|error ]", func(c *compiler, n *node, _ noParts) ir.Expr {
			t := c.named("Error instance")
			if t == unknown {
				t = object
			}
			return c.typed(n, t, nil)
		}).computed("newError(word(class))"),
		means(atom, "a < new | newly created > object with an internal slot for each name in $expr:x",
			func(c *compiler, n *node, p onePart) ir.Expr {
				return &ir.NewObject{Src: c.src(n), Type: object, Slots: c.expr(p.X)}
			}),
		isAlso("callable", function),
		same("the intrinsic [ object|function ] $intrinsic:x"),
		gives(intrinsicType(""), "$atom:realm 's intrinsic object named $atom:name", "intrinsic(name, realm)"),
		gives(&ir.Type{Kind: ir.ObjectType, Name: function.Name, Particular: true}, "the active function object", "runningContext().Function"),
		means(atom, "the internal slots listed in $ref:x", (*compiler).listedSlots),
		means(predicate, has+"all [ of ] the internal slots < of a|an $kind [ ( [ see ] $ref:x ) ] | mentioned|listed in $ref:x >",
			(*compiler).hasSlotsOf),
		groups("kind", "$names [ instance|object ]"),

		does("set $atom 's essential internal methods [ , except for $exceptions , ] to the [ default ordinary object ] definitions"+
			" specified in $ref", (*compiler).install),
		does("set $atom as specified|described in $ref", (*compiler).install),
		does("set $atom [ internal method ] to the definition specified in $ref", (*compiler).install),
		means("option", "the ordinary object internal method defined in $ref:x", (*compiler).isMethodFrom).with(isTest),
		means("option", "an < ordinary #ordinary | extensible #extensible > [ , ] [ ordinary #ordinary | extensible #extensible ] object"+
			" [ with no own|non-configurable properties #bare ]", func(c *compiler, n *node, _ noParts) ir.Expr {
			return c.isA(n, someOf(object))
		}).with(isTest).computed(`is(typeOf(subject), "Object") && when(ordinary, isOrdinary(subject)) &&` +
			" when(extensible, subject.Extensible) && when(bare, " + notRun("it is only ever asserted") + ")"),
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

func (c *compiler) install(n *node, p struct{ Atom, Exceptions, Ref *node }) {
	in := &ir.Install{At: c.at(n), Object: c.expr(p.Atom), Clause: p.Ref.Token().Name()}
	if method, ok := in.Object.(*ir.Field); ok {
		in.Object, in.Methods = method.X, []string{method.Name}
	}
	if kind := c.kindAt(in.Clause); kind != nil {
		in.Kind = kind.Name
	}
	for _, name := range c.items(p.Exceptions) {
		in.Except = append(in.Except, name.Token().Name())
	}
	c.emit(in)
}

func (c *compiler) isMethodFrom(n *node, p onePart) ir.Expr {
	subject := c.subject()
	meaning := c.unrunnable(n, "its subject is no internal method")
	if method, ok := subject.(*ir.Field); ok {
		meaning = c.op(n, ir.OpMethodIsFrom, method.X, c.fieldName(n, method.Name), c.text(n, p.X.Token().Name()))
	}
	return c.condition(n, wordsOf(n), meaning, ir.Operand{X: subject})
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

func (c *compiler) listedSlots(n *node, p onePart) ir.Expr {
	slots := &ir.List{Src: c.src(n)}
	for _, name := range c.slotsIn(p.X.Token().Name()) {
		slots.Elements = append(slots.Elements, c.fieldName(n, name))
	}
	if slots.Elements == nil {
		return c.opaque(n)
	}
	return slots
}

func (c *compiler) hasSlotsOf(n *node, p onePart) ir.Expr {
	t := &ir.Type{Kind: ir.ObjectType}
	if p.X != nil {
		id := p.X.Token().Name()
		for _, name := range c.slotsIn(id) {
			t.Fields = append(t.Fields, ir.FieldDecl{Name: name})
		}
		if kind := c.kindAt(id); kind != nil && t.Fields == nil {
			t.Name = kind.Name
		}
	}
	if t.Name == "" && t.Fields == nil {
		c.markOpaque(n)
		return &ir.Opaque{Src: c.src(n), Parts: []ir.Expr{c.subject()}}
	}
	return c.isA(n, t)
}
