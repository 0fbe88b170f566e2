package compile

import (
	"slices"
	"strings"

	"github.com/stepcheck/stepcheck/internal/ir"
)

// duplicateRules are the phrases by which early error rules say which repeated entries of a List
// count. The List holds only names, so a run goes back to the nodes that gave them.
func duplicateRules() []rule {
	const accessorPair = "the name is used once for a getter and once for a setter and in no other entries ," +
		" and the getter and setter are either both static or both non-static"
	return []rule{
		means(predicate, "contains any duplicate entries for $atom:name and at least two of those entries were obtained from"+
			" productions of the form $production", (*compiler).repeatedByForm).likely(),
		means(test, "the duplicate entries are only bound by $word:x", (*compiler).repeatedOnlyBy),
		means(test, accessorPair, (*compiler).repeatedOnlyByAccessors),
		means(predicate, "has|contains two different|distinct < entries|elements | $nonterminal:symbol s > $alias:x and $alias:y such that $cond",
			(*compiler).hasPair).likely(),
		means(predicate, "contains two or more $nonterminal:sought/symbol s for which [ the ] $name of $nonterminal:symbol is the same",
			(*compiler).hasNamesakes).likely(),
	}
}

// some returns the test that something holds of an element of a List.
func (c *compiler) some(n *node, list ir.Expr, holds func(element ir.Expr) ir.Expr) ir.Expr {
	each := c.hidden(n, "element")
	return &ir.Exists{Src: c.src(n), Range: ir.Range{Var: each, In: list, Such: holds(new(*each))}}
}

func (c *compiler) nonterminal(n *node, name string, forms ...*ir.Form) ir.Expr {
	return &ir.GrammarSymbol{Src: c.src(n), Name: name, Forms: forms}
}

// repeating returns the List in which this step has looked for duplicates, or nil if it is not of a node.
func (c *compiler) repeating() *ir.DirectedCall {
	if op := c.earlier(ir.OpHasDuplicates); op != nil {
		list, _ := op.Args[0].(*ir.DirectedCall)
		return list
	}
	return nil
}

func (c *compiler) repeatedByForm(n *node, p struct{ Name, Production *node }) ir.Expr {
	subject, name, forms := c.subject(), c.expr(p.Name), c.forms(p.Production.Token())
	meaning := c.unrunnable(n, noAntecedent)
	if list, ok := subject.(*ir.DirectedCall); ok && len(forms) > 0 {
		item := c.hidden(n, "element")
		owner := forms[0].Owner.Name
		isNamed := &ir.Is{Src: c.src(n), X: c.directed(n, "PropName", new(*item)), Values: []ir.Expr{name}}
		items := &ir.Each{Src: c.src(n), X: new(*item), Range: ir.Range{
			Var: item, In: c.op(n, ir.OpOutermost, list.Node, c.nonterminal(n, owner)),
			Such: and(c.op(n, ir.OpIsInstance, new(*item), c.nonterminal(n, owner, forms...)), isNamed),
		}}
		meaning = and(c.exceeds(n, c.op(n, ir.OpCount, list, name), 1), c.exceeds(n, c.op(n, ir.OpLength, items), 1))
	}
	return c.condition(n, wordsOf(n), meaning, ir.Operand{X: subject, Want: collection}, ir.Operand{X: name})
}

func (c *compiler) exceeds(n *node, x ir.Expr, bound int) ir.Expr {
	return c.compare(n, x, ir.Greater, c.integer(n, bound))
}

// repeatedOnlyBy compiles the test that no other kind of declaration binds a name that is repeated.
func (c *compiler) repeatedOnlyBy(n *node, p onePart) ir.Expr {
	list := c.repeating()
	if list == nil || !strings.HasSuffix(list.Name, "DeclaredNames") {
		return c.opaque(n)
	}
	names, kind := c.hidden(n, "value"), c.nonterminal(n, strings.TrimSuffix(p.X.Token().Text, "s"))
	declarations := c.directed(n, strings.TrimSuffix(list.Name, "DeclaredNames")+"ScopedDeclarations", list.Node)
	otherwiseBound := c.some(n, declarations, func(declaration ir.Expr) ir.Expr {
		isOther := not(c.op(n, ir.OpIsInstance, declaration, kind))
		return and(isOther, c.some(n, c.directed(n, "BoundNames", declaration), func(name ir.Expr) ir.Expr {
			return c.exceeds(n, c.op(n, ir.OpCount, new(*names), name), 1)
		}))
	})
	return c.condition(n, wordsOf(n), c.op(n, ir.OpDo, c.op(n, ir.OpAssign, names, list), not(otherwiseBound)))
}

// repeatedOnlyByAccessors compiles the test that each repeated name belongs to one getter and its setter.
func (c *compiler) repeatedOnlyByAccessors(n *node, _ noParts) ir.Expr {
	list, method := c.repeating(), c.prog.Grammar.ByName["MethodDefinition"]
	if list == nil || method == nil {
		return c.opaque(n)
	}
	names, elements := c.hidden(n, "value"), c.hidden(n, "value")
	// defines tells whether some element defines a name by a method that starts with a word, and is static or not.
	defines := func(name ir.Expr, word string, static bool) ir.Expr {
		forms := slices.DeleteFunc(slices.Clone(method.Forms), func(f *ir.Form) bool { return !f.HasTerminal(word) })
		return c.some(n, new(*elements), func(element ir.Expr) ir.Expr {
			children := c.op(n, ir.OpChildren, element)
			placed := ir.Expr(c.op(n, ir.OpContains, children, &ir.GrammarSymbol{Src: c.src(n), Name: "static", Terminal: true}))
			if !static {
				placed = not(placed)
			}
			isAccessor := c.some(n, children, func(child ir.Expr) ir.Expr {
				return c.op(n, ir.OpIsInstance, child, c.nonterminal(n, method.Name, forms...))
			})
			return and(and(isAccessor, placed), c.op(n, ir.OpContains, c.directed(n, list.Name, element), name))
		})
	}
	misused := c.some(n, new(*names), func(name ir.Expr) ir.Expr {
		pair := func(static bool) ir.Expr { return and(defines(name, "get", static), defines(name, "set", static)) }
		uses := c.op(n, ir.OpCount, new(*names), name)
		return and(c.exceeds(n, uses, 1), or(c.exceeds(n, uses, 2), not(or(pair(false), pair(true)))))
	})
	findElements := c.op(n, ir.OpAssign, elements, c.op(n, ir.OpOutermost, list.Node, c.nonterminal(n, "ClassElement")))
	return c.condition(n, wordsOf(n), c.op(n, ir.OpDo, c.op(n, ir.OpAssign, names, list), findElements, not(misused)))
}

// hasNamesakes compiles the test that an operation gives the same for two nodes within another.
func (c *compiler) hasNamesakes(n *node, p struct{ Sought, Name *node }) ir.Expr {
	subject, each := c.subject(), c.hidden(n, "element")
	nodes := c.op(n, ir.OpDescendants, subject, c.grammarSymbol(n, p.Sought.Token()))
	results := &ir.Each{Src: c.src(n), Range: ir.Range{Var: each, In: nodes}, X: c.directed(n, p.Name.Token().Text, new(*each))}
	return c.condition(n, wordsOf(n), c.op(n, ir.OpHasDuplicates, results), ir.Operand{X: subject, Want: parseNode})
}

// hasPair compiles a test of two elements of a List, or of two nodes within another.
func (c *compiler) hasPair(n *node, p struct{ Symbol, X, Y, Cond *node }) ir.Expr {
	among := c.subject()
	if p.Symbol != nil {
		among = &ir.Primitive{
			Src: c.src(n), Name: "contains", Operands: []ir.Operand{{X: among, Want: parseNode}}, Result: listOf(nodeOf(p.Symbol.Token().Name())),
			Meant: ir.Meant{Meaning: c.op(n, ir.OpDescendants, among, c.grammarSymbol(n, p.Symbol.Token()))},
		}
	}
	x, y := c.variable(p.X), c.variable(p.Y)
	differ := c.condition(n, "are different", not(&ir.Is{Src: c.src(n), X: new(*x), Values: []ir.Expr{new(*y)}}))
	such := and(differ, c.expr(p.Cond))
	pair := func(first, second ir.Expr) ir.Expr {
		inner := &ir.Exists{Src: c.src(n), Range: ir.Range{Var: y, In: second, Such: such}}
		return &ir.Exists{Src: c.src(n), Range: ir.Range{Var: x, In: first, Such: inner}}
	}
	held := c.hidden(n, "value") // the List is made once, since its Records may be new each time
	return ir.Mean(pair(among, among), pair(c.op(n, ir.OpAssign, held, among), new(*held)))
}
