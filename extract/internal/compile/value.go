package compile

import (
	"math"
	"math/big"
	"slices"
	"strings"
	"unicode"

	"github.com/stepcheck/stepcheck/extract/internal/markup"
	"github.com/stepcheck/stepcheck/extract/internal/phrase"
	"github.com/stepcheck/stepcheck/internal/ir"
)

// valueRules are the simplest expressions, and lists of expressions.
func valueRules() []rule {
	chosen := notRun("the implementation chooses it")
	return []rule{
		groups(atom, "$token"),
		same("( $value:x )"),
		same("$atom:x < $gloss | as defined|specified|described in $ref >"),
		same("the value|result of $atom:x").unlikely(),
		means(atom, "[ the ] $noun [ value ] $atom", (*compiler).apposition).unlikely(),
		same("the [ value|single|constant ] $atom:x").unlikely().unlikely(),
		means(atom, "an implementation-defined choice of either $alternatives:x", func(c *compiler, n *node, p onePart) ir.Expr {
			return &ir.Either{Src: c.src(n), Options: c.exprs(p.X)}
		}),
		givesNoun("a|an implementation-defined|implementation-dependent|host-defined|implementation-approximated $noun"+
			" [ with fields as described in $ref ] [ , or throw $expr , ] [ as described above|below ]", chosen),
		gives(unknown, "a|an implementation-defined|host-defined value", "undefined"),
		gives(unknown, "< $type | the $noun > $prose", partlyRead), // so that only the rest is listed
		same("the $noun that is $expr:x").unlikely(),
		givesNoun("a new implementation-defined $noun", chosen),

		means(atom, "[ the ] *this* value", func(c *compiler, n *node, _ noParts) ir.Expr {
			return c.given(n, "the *this* value", languageValue)
		}),
		means(atom, "NewTarget", func(c *compiler, n *node, _ noParts) ir.Expr {
			return c.given(n, "NewTarget", union(constructor, &ir.Type{Kind: ir.Undefined}))
		}),
		gives(listOf(languageValue), "the|a List < of | containing | whose elements are > [ the | all [ of ] the ] arguments"+
			" [ that was|were ] passed to this function [ invocation | by $member or $member ]", "arguments()"),
		gives(listOf(languageValue), "the $alias:symbol that was passed to this function by $member or $member", "arguments()"),
		gives(count, "the [ actual ] number of [ actual ] arguments [ passed to this function [ call ] ]", "length(arguments())"),
		tests("[ only ] < one | no #none > argument|arguments was|were passed [ to this function invocation ]",
			"length(arguments()) == when(none, 0, 1)"),

		// "A, B, and C"
		groups("series", "$expr"),
		groups("series", "$expr < , [ and ] | and | [ , ] followed by > $series"),
		groups("series", ": $bullets"),
		groups("bullets", "• $expr [ ,|. ] [ and ] [ $bullets ]"),
		// "A, B, or C"
		groups("alternatives", "$expr < , or | or > $expr"),
		groups("alternatives", "$expr , $alternatives"),
	}
}

var partlyRead = notRun("some of its words are not understood")

// isOperand reports whether a phrase has a value, unlike a name or a reference.
func (c *compiler) isOperand(n *node) bool {
	return n.Rule != phrase.Terminal || n.Type == nil && len(n.Tokens) == 1 && phrase.IsValue(n.Token())
}

// token compiles an expression of one token.
func (c *compiler) token(n *node) ir.Expr {
	switch t := n.Token(); t.Kind {
	case markup.Alias:
		return c.alias(n.Tokens)
	case markup.Nonterminal:
		return c.child(n, t, 0)
	default:
		if e := c.constantAt(n, t); e != nil {
			return e
		}
		return c.opaque(n)
	}
}

// constantAt compiles a literal, a field's name or an intrinsic, and places it at a phrase. It returns nil for any other token.
func (c *compiler) constantAt(n *node, t *markup.Token) ir.Expr {
	switch t.Kind {
	case markup.Member:
		return c.fieldName(n, t.Name())
	case markup.Intrinsic:
		return c.typed(n, intrinsicType(t.Text), c.op(n, ir.OpIntrinsic, c.intrinsicName(n, t.Text)))
	}
	literal := phrase.TypeOfLiteral(t)
	if isForeign := t.Subscript != 0 && !strings.ContainsRune("𝔽ℤℝ", t.Subscript); literal == nil || isForeign {
		return nil
	}
	if meaning := c.exactValue(n, t, literal); meaning != nil {
		return c.typed(n, literal, meaning)
	}
	return c.literal(n, literal)
}

// exactValue returns the value of a literal if its type does not tell it, and else nil.
func (c *compiler) exactValue(n *node, t *markup.Token, literal *ir.Type) ir.Expr {
	const largestExact = 1 << 53
	switch name := t.Name(); {
	case t.Kind == markup.CodePoint:
		return c.op(n, ir.OpCodePoint, c.numeral(n, "0x"+strings.TrimPrefix(name, "U+")))
	case t.Kind == markup.Code && len(name) > 1 && strings.TrimLeft(name, "0123456789") == "n":
		return &ir.Convert{Src: c.src(n), To: ir.ToBigInt, X: c.numeral(n, name)}
	case t.Kind == markup.Code:
		return c.op(n, ir.OpCodePoints, c.text(n, unescaped(name)))
	case t.Kind == markup.Quoted && strings.HasPrefix(name, "%") && c.templateAlias() != "":
		return c.intrinsicName(n, name)
	case t.Kind == markup.Quoted && strings.Contains(name, `\`):
		return c.text(n, unescaped(name))
	case literal.Kind == ir.Math || literal.Kind == ir.Integer && math.Abs(literal.Min) >= largestExact:
		return c.numeral(n, name)
	case literal.Kind == ir.BigInt && math.Abs(literal.Min) >= largestExact:
		return &ir.Convert{Src: c.src(n), To: ir.ToBigInt, X: c.numeral(n, name)}
	default:
		return nil
	}
}

func (c *compiler) numeral(n *node, text string) ir.Expr {
	value, ok := new(big.Rat).SetString(strings.TrimSuffix(strings.ReplaceAll(text, ",", ""), "n"))
	switch {
	case !ok:
		return c.unrunnable(n, "“"+text+"” is no numeral")
	case value.IsInt() && value.Num().BitLen() < 31:
		return c.integer(n, int(value.Num().Int64()))
	default:
		return &ir.Numeral{Src: c.src(n), Value: value}
	}
}

// unescaped removes the backslashes with which ecmarkup keeps a character from being markup.
var unescaped = strings.NewReplacer(`\\`, `\`, `\*`, `*`, `\_`, `_`, "\\`", "`", `\|`, `|`, `\~`, `~`, `\<`, `<`).Replace

// intrinsicName returns the String that names an intrinsic. In a template such as
// that of the NativeError constructors, its first word may be an alias.
func (c *compiler) intrinsicName(n *node, name string) ir.Expr {
	if symbol, ok := strings.CutPrefix(name, "@@"); ok {
		return c.text(n, "%Symbol."+symbol+"%")
	}
	first, _, _ := strings.Cut(strings.Trim(name, "%"), ".")
	alias := c.templateAlias()
	if alias == "" || !slices.Contains([]string{alias, "_" + alias + "_", "<var>" + alias + "</var>"}, first) {
		return c.text(n, name)
	}
	return c.op(n, ir.OpConcat, c.text(n, "%"), c.op(n, ir.OpPlaceholder), c.text(n, name[1+len(first):]))
}

// templateAlias returns the alias in the name of an algorithm that is a template for several, or "".
func (c *compiler) templateAlias() string {
	if rest, ok := strings.CutPrefix(c.fn.Name, "_"); ok {
		if alias, _, ok := strings.Cut(rest, "_"); ok {
			return alias
		}
	}
	return ""
}

// intrinsicType tells what an intrinsic is by the form of its name. Its slots
// are not known, so it may stand for any kind of object.
func intrinsicType(name string) *ir.Type {
	member, ofSymbol := strings.CutPrefix(name, "%Symbol.")
	wellKnown := ofSymbol && member != "" && !strings.HasPrefix(member, "prototype") && unicode.IsLower(rune(member[0]))
	if wellKnown || strings.HasPrefix(name, "@@") {
		return someOf(symbol)
	}
	return &ir.Type{Kind: ir.ObjectType, Loose: true, Particular: true}
}

// apposition compiles a value that follows the name of its type: "the String *"a"*".
func (c *compiler) apposition(n *node, p struct{ Noun, Atom *node }) ir.Expr {
	t, first := p.Noun.Type, p.Atom.Token()
	spellsCharacter := first.Kind == markup.Numeral || first.Kind == markup.CodePoint || first.Kind == markup.Code
	switch {
	case p.Noun.Is(markup.Nonterminal) && p.Atom.Is(markup.Nonterminal) && c.hasChild(t.Name) && c.hasChild(first.Name()):
		return c.typed(n, sourceText, &ir.Concat{Src: c.src(n), Lists: []ir.Expr{c.textOfChild(p.Noun), c.textOfChild(p.Atom)}})
	case t.Kind == ir.ParseNode && first.Kind == markup.Nonterminal: // two symbols in a row
		return c.opaque(n)
	case t.Kind == ir.ParseNode && p.Atom.Is(markup.Code): // the |ReservedWord| `super`
		return ir.Mean(c.expr(p.Atom), c.grammarSymbol(n, first))
	case t.Kind == ir.Atom && first.Kind == markup.Nonterminal:
		return c.typed(n, someOf(t), c.grammarSymbol(n, first))
	case t.Kind == ir.CodeUnit && spellsCharacter:
		return c.typed(n, someOf(t), c.op(n, ir.OpCodeUnit, c.op(n, ir.OpNumericValue, c.expr(p.Atom))))
	case t.Kind == ir.CodePoint && spellsCharacter:
		return c.typed(n, someOf(t), c.op(n, ir.OpCodePoint, c.op(n, ir.OpNumericValue, c.expr(p.Atom))))
	case t.Kind == ir.String && first.Kind == markup.Code:
		return c.typed(n, someOf(str), c.op(n, ir.OpConcat, c.expr(p.Atom)))
	}
	return c.expr(p.Atom)
}
