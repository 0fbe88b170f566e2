package compile

import (
	"slices"
	"strings"

	"github.com/stepcheck/stepcheck/extract/internal/markup"
	"github.com/stepcheck/stepcheck/extract/internal/phrase"
	"github.com/stepcheck/stepcheck/internal/ir"
)

func syntaxRules() []rule { return slices.Concat(nodeRules(), nodeTestRules()) }

// nodeRules are the phrases that find Parse Nodes or their text, and apply or define syntax-directed operations.
func nodeRules() []rule {
	const (
		ordinal   = "[ first | second #second | third #third | fourth #fourth | fifth #fifth ]"
		position  = "when(second, 1, when(third, 2, when(fourth, 3, when(fifth, 4, 0))))"
		enclosing = "first(ancestors(node), isInstance(it, grammar(result)))"
	)
	return []rule{
		means(atom, "the [ derived ] $nonterminal:x", func(c *compiler, n *node, p onePart) ir.Expr { return c.child(n, p.X.Token(), 0) }),
		means(atom, "the first|second|third|fourth|fifth $nonterminal:x", func(c *compiler, n *node, p onePart) ir.Expr {
			return c.child(n, p.X.Token(), slices.Index(ordinals, n.Tokens[1].Text)+1)
		}),
		means(atom, "< this < $nonterminal | production|phrase | Parse Node > | the syntactic production that is being evaluated >",
			func(c *compiler, n *node, _ noParts) ir.Expr { return c.thisNode(n) }),
		means(atom, "[ the ] $name of $atom:node [ with argument|arguments $series:arguments ]", (*compiler).ofPhrase),
		means(atom, "$atom:node $infix $atom:sought", (*compiler).containsSymbol),
		means(test, "$atom:node $infix $atom:sought", (*compiler).containsSymbol).likely(),

		relative("the $nonterminal:result that is covered by $atom:node", "covered(node, grammar(result))"),
		relative("$atom:node 's $nonterminal:result", "part(node, grammar(result))"),
		relative("the $nonterminal:result of $atom:node", "part(node, grammar(result))"),
		relative("the $nonterminal:result < containing | that most closely contains > $atom:node", enclosing),
		relative("the|that "+ordinal+" $nonterminal:result [ Parse Node ] contained within $atom:node",
			"at(descendants(node, grammar(result)), "+position+")"),
		means(atom, "the enclosing $nonterminal:result", (*compiler).enclosing),
		relative("that $nonterminal:result", "found"),
		gives(particular(parseNode), "the $symbols that most closely contains $atom:node",
			"first(ancestors(node), do(assign(temp, it), some(listOf(grammar(symbols)), isInstance(temp, it))))"),
		gives(particular(parseNode), "the parent of $atom:node", "at(ancestors(node), 0)"),
		// Every parent in a chain would be seen through, to the node itself.
		tests("the parent of $atom:node is [ not #not ] a|an $nonterminal:symbol [ Parse Node ]",
			"isInstance(at(ancestors(node), 0), grammar(symbol))").likely(),
		gives(particular(parseNode), "an instance of the production $production", "newNode(grammar(production))"),
		gives(listOf(particular(parseNode)), "a List containing each child node of $atom:node [ , in order ]", "children(node)"),
		means(atom, "the List of $nonterminal:result items in $atom:node [ , in source text order ]",
			func(c *compiler, n *node, p relativeParts) ir.Expr {
				return c.listFrom(n, p.Node, parseNode, nodeOf(p.Result.Token().Name()))
			}).computed("outermost(node, grammar(result))"),
		rangesOver(particular(parseNode), parseNode, "child node $alias of $expr:of", "children(of)"),
		rangesOverNodes("$nonterminal:result [ Parse Node ] $alias < that $atom:of contains | contained within $atom:of >",
			"descendants(of, grammar(result))"),
		gives(count, "the number of $production Parse Nodes contained within $atom:node"+
			" [ that either occur before $atom:later/node or contain $atom:inner/node ]",
			"length(each(descendants(node, grammar(production)), it, when(later, precedes(it, later) || contains(ancestors(inner), it))))"),
		gives(sourceText, "the < source text|code | [ function ] code > < matched by | matching | that matches | that was recognized as | for >"+
			" $atom", "sourceText(atom)"),
		gives(sourceText, "the source text matched by the $nonterminal:symbol Parse Node contained within $atom:node"+
			" , or an empty sequence of code points if not present", textIfPresent).likely(),
		gives(codePoint, "the [ single ] code point matched by $atom:node", "at(sourceText(node), 0)"),
		groups("symbols", "[ a|an ] $nonterminal:symbol"),
		groups("symbols", "[ a|an ] $nonterminal:symbol < , [ or ] | or > $symbols").likely(), // the list goes on as far as it can

		does("the $name [ and [ the ] $name ] of $productions is $value", (*compiler).returns),
		does("it is $value", (*compiler).returns).unlikely(),
		groups("productions", "$production [ [ , ] [ or ] [ of ] $productions ]"),
	}
}

// container is the formula of the node in whose "list" the node "it" stands, with only chain productions between.
const container = "first(ancestors(it), !isInstance(it, grammar(list)) && length(children(it)) > 1)"

const textIfPresent = "choice(length(assign(temp, descendants(node, grammar(symbol)))) > 0, sourceText(at(temp, 0)), listOf())"

// nodeTestRules are the tests of what a Parse Node is, and of where it stands.
func nodeTestRules() []rule {
	return []rule{
		means("option", "[ an instance of [ the production ] ] $production:x", func(c *compiler, n *node, p onePart) ir.Expr {
			return c.matching(n, c.subject(), c.forms(p.X.Token()))
		}).with(isTest),
		means("option", "an instance of [ the nonterminal ] $nonterminal:x", func(c *compiler, n *node, p onePart) ir.Expr {
			return c.isA(n, nodeOf(p.X.Token().Name()))
		}).with(isTest),
		isSo(nil, "an instance of a nonterminal", "isNonterminal(subject)"),
		isSo(nil, "an instance of $alias", "isInstance(subject, alias)"),
		isSo(nil, "an instance of a production in the RegExp Pattern grammar", notRun("it is only ever asserted")),
		isSo(nil, "an instance of $code:symbol", "isInstance(subject, grammar(symbol))"),
		isSo(nil, "< contained directly | directly contained > within|in the $nonterminal:list/symbol of [ either ] $symbols",
			"do(assign(temp, "+strings.ReplaceAll(container, "ancestors(it)", "ancestors(subject)")+"),"+
				" some(listOf(grammar(symbols)), isInstance(temp, it)))"),
		isSo(nil, "the token $code", "is(sourceText(subject), code)"),
		means("option", "$code $nonterminal", (*compiler).matchesSide).with(isTest),
		means(predicate, contains+"a $production Parse Node such that < $cond:x | either $all:x , or $all:y >",
			(*compiler).containsMatching).likely(),
		isSo(nil, "[ directly ] contained|nested [ , [ either ] directly or indirectly , ] within|in < $symbols | $atom >",
			"when(atom, contains(ancestors(subject), atom),"+
				" some(ancestors(subject), do(assign(temp, it), some(listOf(grammar(symbols)), isInstance(temp, it)))))"),
		isSo(nil, "contained within a $nonterminal:symbol that is being parsed|evaluated for $word:name [ . $word:method ]"+
			" [ $gloss ]", `parsedFor(subject, when(method, concat(word(name), ".", word(method)), word(name)))`).likely(),
		isSo(nil, "the $nonterminal:symbol of a|an $nonterminal:parent/symbol",
			"isInstance(subject, grammar(symbol)) && length(assign(temp, ancestors(subject))) > 0 && isInstance(at(temp, 0), grammar(parent))"),
	}
}

type relativeParts struct{ Result, Node *node }

// relative makes the rule of a Parse Node that is found from another.
func relative(pattern, meaning string) rule {
	return means(atom, pattern, func(c *compiler, n *node, p relativeParts) ir.Expr {
		t := nodeOf(p.Result.Token().Name())
		if p.Node == nil {
			return c.typed(n, t, nil)
		}
		c.expr(p.Node)
		if p.Node.Is(markup.Nonterminal) && !c.hasChild(p.Node.Token().Name()) {
			p.Node.Expr = c.thisNode(p.Node)
		}
		return &ir.Primitive{Src: c.src(n), Name: "a related Parse Node", Operands: []ir.Operand{{X: p.Node.Expr, Want: parseNode}}, Result: t}
	}).computed(meaning)
}

// enclosing compiles a node around this one, or else around the first argument.
func (c *compiler) enclosing(n *node, p relativeParts) ir.Expr {
	inner := c.firstParameter(n)
	if len(c.fn.Forms) > 0 {
		inner = c.thisNode(n)
	}
	each := c.hidden(n, "element")
	isIt := c.op(n, ir.OpIsInstance, new(*each), c.grammarSymbol(n, p.Result.Token()))
	found := &ir.Select{Src: c.src(n), Range: ir.Range{Var: each, In: c.op(n, ir.OpAncestors, inner), Such: isIt}}
	return c.typed(n, nodeOf(p.Result.Token().Name()), found)
}

// rangesOverNodes is rangesOver for nodes of the nonterminal "result".
func rangesOverNodes(pattern, meaning string) rule {
	return means("range", pattern, func(c *compiler, n *node, p listedParts) ir.Expr {
		return c.listFrom(n, p.Of, parseNode, nodeOf(p.Result.Token().Name()))
	}).computed(meaning)
}

type directedParts struct{ Name, Node, Arguments *node }

// ofPhrase compiles "the Name of X": a syntax-directed operation, or a component.
func (c *compiler) ofPhrase(n *node, p directedParts) ir.Expr {
	name := p.Name.Token().Text
	directed := c.prog.Directed[name]
	switch {
	case directed != nil:
	case c.isComponent(name):
		return &ir.Field{Src: c.src(n), X: c.expr(p.Node), Name: name}
	case !c.mayBeDirected(name, p):
		return c.opaque(n)
	}
	e := &ir.DirectedCall{Src: c.src(n), Name: c.mention(name), Node: c.expr(p.Node)}
	var header *ir.Func
	if directed != nil {
		header = directed.Header
	}
	e.Args = c.arguments(p.Arguments, header)
	return e
}

// mayBeDirected reports whether a name that nothing defines is used like that of a syntax-directed operation.
func (c *compiler) mayBeDirected(name string, p directedParts) bool {
	if c.prog.Operations[name] != nil || c.prog.Types[name] != nil || p.Node.Rule == phrase.Opaque {
		return false
	}
	isCamelCase := spaced(name)[1:] != name[1:]
	return isCamelCase || p.Arguments != nil || p.Node.Tokens[len(p.Node.Tokens)-1].Kind == markup.Nonterminal
}

func (c *compiler) containsSymbol(n *node, p struct{ Node, Infix, Sought *node }) ir.Expr {
	var sought ir.Expr
	if t := p.Sought.Token(); t.Kind == markup.Nonterminal || t.Kind == markup.Code {
		sought = c.symbolValue(p.Sought, t)
	} else {
		sought = c.expr(p.Sought)
	}
	return &ir.DirectedCall{Src: c.src(n), Name: c.mention(p.Infix.Token().Text), Node: c.expr(p.Node), Args: []ir.Expr{sought}}
}

// matchesSide compiles a test for a right-hand side alone: "is `export` |VariableStatement|".
func (c *compiler) matchesSide(n *node, p struct{ Code, Nonterminal *node }) ir.Expr {
	name := p.Nonterminal.Token().Name()
	e := &ir.Matches{Src: c.src(n), X: c.subject(), Children: []ir.Input{{Slot: c.slot("|" + name + "|"), Type: nodeOf(name)}}}
	c.matched = append(c.matched, name)
	return ir.Mean(e, c.matching(n, e.X, c.formsEndingIn(p.Code.Token().Text+" "+name)))
}

func (c *compiler) containsMatching(n *node, p struct{ Production, X, Y *node }) ir.Expr {
	forms, whole, each := c.forms(p.Production.Token()), c.subject(), c.hidden(n, "element")
	nodes := &ir.Primitive{Src: c.src(n), Name: "contains", Operands: []ir.Operand{{X: whole, Want: parseNode}}, Result: listOf(parseNode)}
	nodes.Meaning = c.op(n, ir.OpDescendants, append([]ir.Expr{whole}, c.productions(n, forms)...)...)
	matches := c.matching(n, new(*each), forms)
	return &ir.Exists{Src: c.src(n), Range: ir.Range{Var: each, In: nodes, Such: and(matches, or(c.expr(p.X), c.expr(p.Y)))}}
}
