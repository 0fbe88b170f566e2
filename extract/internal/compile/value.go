package compile

import (
	"strings"
	"unicode"

	"github.com/stepcheck/stepcheck/extract/internal/markup"
	"github.com/stepcheck/stepcheck/extract/internal/phrase"
	"github.com/stepcheck/stepcheck/internal/ir"
)

// valueRules are the simplest expressions, and lists of expressions.
func valueRules() []rule {
	return []rule{
		groups(atom, "$token"),
		same("( $value )"),
		same("$atom < $gloss | as defined|specified|described in $ref >"),
		same("the value|result of $atom").unlikely(),
		means(atom, "[ the ] $noun [ value ] $atom", (*compiler).apposition).unlikely(),
		same("the [ value|single|constant ] $atom").unlikely().unlikely(),
		means(atom, "an implementation-defined choice of either $alternatives", (*compiler).either),
		givesNoun("a|an implementation-defined|implementation-dependent|host-defined|implementation-approximated $noun"),
		gives(unknown, "a|an implementation-defined|host-defined value"),
		means(atom, "< $type | the $noun > $prose", func(c *compiler, n *node) ir.Expr { return c.described(n, particular(noun(n))) }),
		means(atom, "the $noun that is $expr", func(c *compiler, n *node) ir.Expr { return c.expr(n.At(1)) }).unlikely(),
		givesNoun("a new implementation-defined $noun"),

		means(atom, "[ the ] *this* value", func(c *compiler, n *node) ir.Expr { return c.given(n, "the *this* value", languageValue) }),
		means(atom, "NewTarget", func(c *compiler, n *node) ir.Expr {
			return c.given(n, "NewTarget", union(constructor, &ir.Type{Kind: ir.Undefined}))
		}),
		gives(listOf(languageValue), "the|a List < of | containing | whose elements are > [ the | all [ of ] the ] arguments [ that was|were ] passed to this function [ invocation | by $member or $member ]"),
		gives(listOf(languageValue), "the $alias:symbol that was passed to this function by $member or $member"),
		gives(count, "the [ actual ] number of [ actual ] arguments [ passed to this function [ call ] ]"),
		tests("[ only ] one|no argument|arguments was|were passed [ to this function invocation ]"),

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
	case markup.Member:
		return c.typed(n, &ir.Type{Kind: ir.FieldName, Name: t.Name()})
	case markup.Intrinsic:
		return c.typed(n, intrinsicType(t.Text))
	default:
		if literal := phrase.TypeOfLiteral(t); literal != nil {
			return c.typed(n, literal)
		}
		return c.opaque(n)
	}
}

// intrinsicType tells what an intrinsic is by the form of its name. Its slots
// are not known, so it may stand for any kind of object.
func intrinsicType(name string) *ir.Type {
	member, ofSymbol := strings.CutPrefix(name, "%Symbol.")
	if strings.HasPrefix(name, "@@") || ofSymbol && !strings.HasPrefix(member, "prototype") && unicode.IsLower(rune(member[0])) {
		return someOf(symbol)
	}
	return &ir.Type{Kind: ir.ObjectType, Loose: true, Particular: true}
}

// apposition compiles a value that follows the name of its type: "the String *"a"*".
func (c *compiler) apposition(n *node) ir.Expr {
	t, x := n.At(0).Type, n.At(1)
	switch first := x.Token().Kind; {
	case t.Kind == ir.ParseNode && first == markup.Nonterminal: // two symbols in a row
		return c.opaque(n)
	case t.Kind == ir.Atom && first == markup.Nonterminal:
		return c.typed(n, someOf(t))
	case (t.Kind == ir.CodeUnit || t.Kind == ir.CodePoint) && (first == markup.Numeral || first == markup.CodePoint || first == markup.Code):
		return c.typed(n, someOf(t))
	case t.Kind == ir.String && first == markup.Code:
		return c.typed(n, someOf(str))
	}
	return c.expr(x)
}

func (c *compiler) either(n *node) ir.Expr {
	return &ir.Either{Src: c.src(n), Options: c.exprs(n.At(0))}
}
