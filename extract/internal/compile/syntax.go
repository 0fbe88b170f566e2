package compile

import (
	"slices"

	"github.com/stepcheck/stepcheck/extract/internal/grammar"
	"github.com/stepcheck/stepcheck/extract/internal/markup"
	"github.com/stepcheck/stepcheck/extract/internal/phrase"
	"github.com/stepcheck/stepcheck/internal/ir"
)

var ordinals = []string{"first", "second", "third", "fourth", "fifth"}

// syntaxRules are the phrases about Parse Nodes: syntax-directed operations,
// inline definitions and early error rules.
func syntaxRules() []rule {
	const (
		ordinal   = "first|second|third|fourth|fifth"
		arguments = "[ with argument|arguments $series:arguments ]"
	)
	return []rule{
		means(atom, "the [ derived ] $nonterminal", func(c *compiler, n *node) ir.Expr { return c.child(n, n.At(0).Token(), 0) }),
		means(atom, "the "+ordinal+" $nonterminal", func(c *compiler, n *node) ir.Expr {
			return c.child(n, n.At(0).Token(), slices.Index(ordinals, n.Tokens[1].Text)+1)
		}),
		means(atom, "this < $nonterminal | production|phrase | Parse Node >", (*compiler).thisNode),
		means(atom, "the syntactic production that is being evaluated", (*compiler).thisNode),
		means(atom, "[ the ] $name of $atom:node "+arguments, (*compiler).ofPhrase),
		means(atom, "$atom $infix $atom", (*compiler).containsSymbol),
		means(test, "$atom $infix $atom", (*compiler).containsSymbol).likely(),

		relative("the $nonterminal:result < that is covered by | of | containing | that most closely contains > $atom:node"),
		relative("the [ " + ordinal + " ] $nonterminal:result [ Parse Node ] contained within $atom:node"),
		relative("< the enclosing | that > $nonterminal:result"),
		gives(particular(parseNode), "the $symbols that most closely contains $atom:node"),
		gives(particular(parseNode), "the parent of $atom:node"),
		gives(particular(parseNode), "an instance of the production $production"),
		gives(listOf(particular(parseNode)), "a List containing each child node of $atom:node [ , in order ]"),
		means(atom, "the List of $nonterminal items in $atom:node [ , in source text order ]", func(c *compiler, n *node) ir.Expr {
			return c.listFrom(n, "node", nodeOf(n.At(0).Token().Name()))
		}),
		means("range", "child node $alias of $expr:node", func(c *compiler, n *node) ir.Expr { return c.listFrom(n, "node", particular(parseNode)) }),
		gives(count, "the number of $production Parse Nodes contained within $atom:node [ that either occur before $atom:node or contain $atom:node ]"),
		gives(sourceText, "the < source text|code | [ function ] code > < matched by | matching | that matches | that was recognized as | for > $atom"),
		gives(sourceText, "the source text|code containing < $nonterminal:symbol | $code:symbol >"),
		gives(codePoint, "the [ single ] code point matched by $atom:node"),
		gives(someOf(grammarSymbol), "the < goal symbol of the syntactic grammar | syntactic goal symbol >"),
		gives(unknown, "the token $code"),
		groups("symbols", "[ a|an ] $nonterminal:symbol [ < , [ or ] | or > $symbols ]"),

		means("option", "[ an instance of [ the production ] ] $production", (*compiler).matches).tested(),
		means("option", "an instance of [ the nonterminal ] $nonterminal", func(c *compiler, n *node) ir.Expr {
			return c.isA(n, nodeOf(n.At(0).Token().Name()))
		}).tested(),
		isSo(nil, "an instance of < a nonterminal | $alias | a production in the RegExp Pattern grammar >"),
		means("option", "$code $nonterminal", func(c *compiler, n *node) ir.Expr {
			name := n.At(1).Token().Name()
			c.matched = append(c.matched, name)
			return &ir.Matches{Src: c.src(n), X: c.subject(), Children: []ir.Input{{Slot: c.slot("|" + name + "|"), Type: nodeOf(name)}}}
		}).tested(),
		holds(nil, "is a $nonterminal:symbol that is being parsed|evaluated for $operation [ $gloss ]"),
		means("range", "$nonterminal:result $alias that < $atom:node contains | is directly contained in the $nonterminal of"+
			" < any $symbols $alias:symbol such that $atom:node Contains $alias:symbol is *true* | $symbols Contained within $atom:node > >",
			func(c *compiler, n *node) ir.Expr { return c.listFrom(n, "node", nodeOf(n.At(0).Token().Name())) }),
		tests("replacing $atom:node with a $nonterminal:symbol that has $atom:string as a $nonterminal:symbol would not produce any Early Errors for $atom"),
		does("when $atom is evaluated , perform the following steps in place of the $nonterminal $name algorithm provided in $ref", func(c *compiler, n *node) {
			c.emit(&ir.Perform{At: c.at(n), X: c.expr(n.At(0))})
			c.emit(&ir.Perform{At: c.at(n), X: c.deferred(n)})
		}),
		isSo(nil, "[ directly ] contained|nested [ , [ either ] directly or indirectly [ $gloss ] , ] within|in < $symbols | $atom >"),
		isSo(nil, "the $nonterminal:symbol of a|an $nonterminal:symbol"),
		isSo(nil, "[ contained in ] < strict [ mode ] | non-strict | eval > code [ that is being processed by a direct eval ]"),
		isSo(nil, "the Environment Record for a $nonterminal:symbol clause"),
		holds(nil, has+"a|an $parameter parameter"),
		holds(nil, contains+"a Use Strict Directive"),
		gives(unknown, "the Directive Prologue of $atom:node"),
		tests("the $parameter parameter was [ not #not ] set"),
		tests("[ any ] [ strict mode ] < source text|code | code > < is matched by | matches > this production|rule"),

		does("the $name [ and [ the ] $name ] of $productions is $value", (*compiler).definition),
		does("it is $value", (*compiler).definition).unlikely(),
		groups("productions", "$production [ [ , ] [ or ] [ of ] $productions ]"),

		does("it is a|an [ early ] Syntax|Reference Error if $cond", func(c *compiler, n *node) {
			c.emit(&ir.If{At: c.at(n), Cond: c.expr(n.At(0))})
		}),
		performs("$atom:node must cover a|an $nonterminal:symbol"),
		performs("the Early Error rules for $production are applied"),
	}
}

func nodeOf(name string) *ir.Type { return &ir.Type{Kind: ir.ParseNode, Name: name} }

// particular returns the type of one value about which the text says no more, so
// that it may be of any narrower type that a later step needs.
func particular(t *ir.Type) *ir.Type {
	one := someOf(t)
	one.Particular = true
	return one
}

// relative makes the rule of a Parse Node that is found from another.
func relative(pattern string) rule {
	return means(atom, pattern, func(c *compiler, n *node) ir.Expr {
		t := nodeOf(n.Get("result").Token().Name())
		from := n.Get("node")
		if from == nil {
			return c.typed(n, t)
		}
		operand := ir.Operand{X: c.expr(from), Want: parseNode}
		if from.Is(markup.Nonterminal) && !c.hasChild(from.Token().Name()) {
			operand.X = c.thisNode(from)
		}
		return &ir.Primitive{Src: c.src(n), Name: "a related Parse Node", Operands: []ir.Operand{operand}, Result: t}
	})
}

func (c *compiler) thisNode(n *node) ir.Expr {
	t := particular(parseNode)
	if forms := c.fn.Forms; len(forms) > 0 && !slices.ContainsFunc(forms, func(f *ir.Form) bool { return f.Owner != forms[0].Owner }) {
		t.Name = forms[0].Owner.Name
	}
	return c.given(n, "this production", t)
}

func (c *compiler) hasChild(name string) bool {
	return slices.Contains(c.matched, name) || slices.ContainsFunc(c.fn.Forms, func(f *ir.Form) bool { return slices.Contains(f.Children, name) })
}

// child compiles a nonterminal that stands for a Parse Node. ordinal counts from 1, and is 0 if not given.
func (c *compiler) child(n *node, t *markup.Token, ordinal int) ir.Expr {
	name := t.Name()
	v := &ir.Var{Src: c.src(n), Name: "|" + name + "|"}
	if ordinal > 0 {
		v.Name = "the " + ordinals[ordinal-1] + " " + v.Name
	}
	in, ok := childOf(c.fn.Forms, name, ordinal)
	ownName := slices.ContainsFunc(c.fn.Forms, func(f *ir.Form) bool { return f.Owner.Name == name })
	switch {
	case ownName && (!c.hasChild(name) || in.Optional && ordinal == 0):
		return c.thisNode(n)
	case ok:
		v.Slot = c.input(v.Name, in)
	case slices.Contains(c.matched, name):
		v.Slot = c.slot(v.Name)
	case len(c.fn.Forms) == 0 && c.fn.Kind != ir.Fragment || len(t.Text) > len(v.Name) && ordinal == 0:
		return c.typed(n, someOf(grammarSymbol)) // there is no production, or it has parameters
	case c.fn.Kind == ir.Fragment:
		return c.typed(n, nodeOf(name))
	default:
		v.Slot = c.slot(v.Name)
	}
	return v
}

// childOf describes a child of some forms, if the words single one out.
func childOf(forms []*ir.Form, name string, ordinal int) (in ir.Input, ok bool) {
	in.Type = nodeOf(name)
	fewest, most := len(ordinals), 0
	for _, form := range forms {
		n := 0
		for _, child := range form.Children {
			if child == name {
				n++
			}
		}
		if fewest, most = min(fewest, n), max(most, n); n > 0 {
			in.Forms = append(in.Forms, form)
		}
	}
	if in.Optional = fewest < max(ordinal, 1); !in.Optional || most > 1 {
		in.Forms = nil // a form does not show which of several namesakes it has
	}
	return in, ordinal == 0 && most == 1 || ordinal > 0 && ordinal <= most
}

// ofPhrase compiles "the Name of X": a syntax-directed operation, or a component.
func (c *compiler) ofPhrase(n *node) ir.Expr {
	name, subject := n.At(0).Token().Text, n.Get("node")
	last := subject.Tokens[len(subject.Tokens)-1]
	switch {
	case c.prog.Directed[name] != nil:
	case c.isComponent(name):
		return &ir.Field{Src: c.src(n), X: c.expr(subject), Name: name}
	case c.prog.Operations[name] != nil || c.prog.Types[name] != nil || subject.Rule == phrase.Opaque ||
		last.Kind != markup.Nonterminal && n.Get("arguments") == nil && spaced(name)[1:] == name[1:]:
		return c.opaque(n)
	}
	e := &ir.DirectedCall{Src: c.src(n), Name: c.mention(name), Node: c.expr(subject)}
	var header *ir.Func
	if d := c.prog.Directed[name]; d != nil {
		header = d.Header
	}
	e.Args = c.arguments(n.Get("arguments"), header)
	return e
}

func (c *compiler) containsSymbol(n *node) ir.Expr {
	sought := c.typed(n.At(2), someOf(grammarSymbol))
	if kind := n.At(2).Token().Kind; kind != markup.Nonterminal && kind != markup.Code {
		sought = c.expr(n.At(2))
	}
	return &ir.DirectedCall{Src: c.src(n), Name: c.mention(n.At(1).Token().Text), Node: c.expr(n.At(0)), Args: []ir.Expr{sought}}
}

// matches compiles a test for a production, which makes its children available.
func (c *compiler) matches(n *node) ir.Expr {
	t := n.At(0).Token()
	e := &ir.Matches{Src: c.src(n), X: c.subject()}
	e.Forms = grammar.Resolve(c.prog.Grammar, c.file.Span().Slice(t.Start, t.End))
	var names []string
	for _, form := range e.Forms {
		for _, name := range form.Children {
			if in, ok := childOf(e.Forms, name, 0); ok && !slices.Contains(names, name) {
				in.Slot, names = c.slot("|"+name+"|"), append(names, name)
				e.Children = append(e.Children, in)
			}
		}
	}
	c.matched = append(c.matched, names...)
	return e
}

// definition compiles the inline definition of a syntax-directed operation.
func (c *compiler) definition(n *node) {
	x := c.expr(n.Parts[len(n.Parts)-1].Node)
	c.emit(&ir.Return{At: c.at(n), X: x})
}
