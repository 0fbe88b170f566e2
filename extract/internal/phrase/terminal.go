package phrase

import (
	"slices"
	"strings"

	"github.com/stepcheck/stepcheck/extract/internal/markup"
	"github.com/stepcheck/stepcheck/internal/ir"
)

// A terminal offers the readings of a category that has no rules.
type terminal func(*Parser, *search)

type terminalDef struct {
	name  string
	match terminal
	// It starts with a token of one of the kinds, or with one of the words.
	kinds kindSet
	words []string
}

var (
	anyWord  = kinds(markup.Word)
	anyValue = kinds(markup.Numeral, markup.CodePoint, markup.Alias, markup.Starred, markup.Quoted, markup.Enum,
		markup.Nonterminal, markup.Code, markup.Member, markup.Intrinsic)
)

// terminals are the categories that every grammar has.
var terminals = []terminalDef{
	ofKind("alias", markup.Alias),
	ofKind("numeral", markup.Numeral),
	ofKind("member", markup.Member),
	ofKind("nonterminal", markup.Nonterminal),
	ofKind("intrinsic", markup.Intrinsic),
	ofKind("code", markup.Code),
	ofKind("ref", markup.Reference),
	ofKind("production", markup.Production),
	ofKind("parameter", markup.Parameter),
	ofKind("figure", markup.Figure),
	ofKind("word", markup.Word),
	// An alias, a literal, a nonterminal, an intrinsic or a field's name.
	{name: "token", match: token(IsValue), kinds: anyValue},
	// *TypeError*
	{name: "class", match: token(isClass), kinds: kinds(markup.Starred)},
	// A capitalised word, and a run of them.
	{name: "name", match: single((*typeParser).isCapitalised), kinds: capitalised},
	{name: "names", match: matchNames, kinds: capitalised},
	// A word that touches a parenthesis.
	{name: "callee", match: single(isCallee), kinds: beforeParenthesis},
	// The name of an operation that is not being called.
	{name: "operation", match: single(isOperation), kinds: anyWord},
	// The one operation that stands between its operands, unlike the verb in lower case.
	{name: "infix", match: token(func(t *markup.Token) bool { return t.Text == "Contains" }), words: []string{"Contains"}},
	// The heading of a column, quoted or capitalised.
	{name: "title", match: matchTitle, kinds: capitalised | kinds(markup.Title, markup.Quoted)},
	// A remark in parentheses.
	{name: "gloss", match: matchGloss, words: []string{"("}},
	// "a List of Strings", and "List of Strings".
	{name: "type", match: matchType, words: []string{"a", "an"}},
	{name: "noun", match: matchNoun, kinds: kinds(markup.Word, markup.Starred, markup.Nonterminal, markup.Intrinsic)},
	// The wildcards: any tokens, words alone, tokens whose brackets match, the same up to the next "_alias_:",
	// and all that are left.
	{name: "anything", match: matchAnything, kinds: anyToken},
	{name: "plain", match: matchPlain, kinds: anyWord},
	{name: "balanced", match: matchBalanced, kinds: anyToken},
	{name: "annotation", match: matchAnnotation, kinds: anyToken},
	{name: "remainder", match: matchRemainder, kinds: anyToken},
}

func (p *Parser) offerTerminal(s *search, end int, t *ir.Type) {
	if slot := p.offer(s, reading{end: int32(end)}); slot != nil {
		slot.node = p.node(Node{Rule: Terminal, Tokens: p.tokens[s.start:end], Type: t})
	}
}

func single(test func(*typeParser, int) bool) terminal {
	return func(p *Parser, s *search) {
		if test(&p.types, s.start) {
			p.offerTerminal(s, s.start+1, nil)
		}
	}
}

func token(test func(*markup.Token) bool) terminal {
	return single(func(p *typeParser, i int) bool { return test(&p.toks[i]) })
}

func ofKind(name string, kind markup.TokenKind) terminalDef {
	return terminalDef{name: name, kinds: kinds(kind), match: token(func(t *markup.Token) bool { return t.Kind == kind })}
}

// IsValue reports whether a token is an expression by itself.
func IsValue(t *markup.Token) bool {
	return markup.Numeral <= t.Kind && t.Kind <= markup.Intrinsic && !isClass(t) && t.Text != "*this*"
}

func isClass(t *markup.Token) bool {
	return t.Kind == markup.Starred && 'A' <= t.Text[1] && t.Text[1] <= 'Z' && t.Text != "*NaN*"
}

func isCallee(p *typeParser, i int) bool {
	return p.toks[i].Kind == markup.Word && p.is(i+1, "(") && (p.touches(i+1) || p.prog.Operations[p.toks[i].Text] != nil)
}

func isOperation(p *typeParser, i int) bool {
	return p.toks[i].Kind == markup.Word && !p.is(i+1, "(") && p.prog.Operations[p.toks[i].Text] != nil
}

const maxNameWords = 7

func matchNames(p *Parser, s *search) {
	for i := s.start; i < s.start+maxNameWords && p.types.isCapitalised(i); i++ {
		p.offerTerminal(s, i+1, nil)
	}
}

func matchTitle(p *Parser, s *search) {
	if kind := p.tokens[s.start].Kind; kind == markup.Title || kind == markup.Quoted {
		p.offerTerminal(s, s.start+1, nil)
	}
	matchNames(p, s)
}

// matchGloss reads a parenthesis that restates or explains what stands before
// it: the name of a character, a cross-reference, or "(that is, ...)".
func matchGloss(p *Parser, s *search) {
	first := s.start + 1
	if !p.types.is(s.start, "(") || p.types.touches(s.start) {
		return
	}
	end := s.start
	for depth := 0; end == s.start || depth > 0; end++ {
		if end == len(p.tokens) {
			return
		}
		depth += Nesting(&p.tokens[end])
	}
	inner := p.tokens[first:end]
	namesPart := slices.ContainsFunc(inner, func(t markup.Token) bool { return t.Kind == markup.Nonterminal || t.Kind == markup.Member })
	switch strings.ToLower(p.tokens[first].Text) {
	case "i.e", "e.g", "that", "such", "note":
	case "see", "for", "which", "as", "because":
		if MayAct(inner) {
			return
		}
	case "inclusive", "exclusive":
		return
	default:
		if MayAct(inner) || namesPart || s.start == 0 {
			return
		}
	}
	p.offerTerminal(s, end, nil)
}

// commandVerbs are those with which commands commonly start.
var commandVerbs = []string{"let", "set", "return", "throw", "perform", "append", "remove"}

// MayAct reports whether some words hold an alias, a call or a command, and so cannot be passed over.
func MayAct(tokens []markup.Token) bool {
	for i, t := range tokens {
		isCall := t.Kind == markup.Word && i+1 < len(tokens) && tokens[i+1].Text == "(" && !tokens[i+1].Spaced
		startsClause := i == 0 || tokens[i-1].Kind == markup.Sign || slices.Contains([]string{"and", "then", "so", "or"}, tokens[i-1].Text)
		if t.Kind == markup.Alias || isCall || startsClause && slices.Contains(commandVerbs, strings.ToLower(t.Text)) {
			return true
		}
	}
	return false
}

func matchType(p *Parser, s *search) {
	if noun := p.types.article(s.start); noun > s.start {
		p.offerTypes(s, noun)
	}
}

func matchNoun(p *Parser, s *search) {
	if t := &p.tokens[s.start]; t.Text != "the" && p.types.article(s.start) == s.start && !isCallee(&p.types, s.start) {
		p.offerTypes(s, s.start)
	}
}

// offerTypes offers a noun, alone and with each further phrase that qualifies it.
func (p *Parser) offerTypes(s *search, noun int) {
	t, end := p.unqualified(noun)
	if p.types.is(end, "(") && p.types.touches(end) {
		return // a call
	}
	for t != nil && end <= len(p.tokens) && !hasFieldValues(p.tokens[noun:end]) {
		p.offerTerminal(s, end, t)
		t, end = p.types.qualifier(t, end)
	}
}

func (p *Parser) unqualified(noun int) (t *ir.Type, end int) {
	if t, end = p.types.column(noun); t == nil {
		t, end, _ = p.types.noun(noun, true)
	}
	return t, end
}

// typeBetween returns the type that offerTypes offers for some tokens.
func (p *Parser) typeBetween(start, end int) *ir.Type {
	t, at := p.unqualified(p.types.article(start))
	for t != nil && at < end {
		t, at = p.types.qualifier(t, at)
	}
	return t
}

// hasFieldValues tells a Record literal from a Record's type: it has an alias in its braces.
func hasFieldValues(tokens []markup.Token) bool {
	brace := slices.IndexFunc(tokens, func(t markup.Token) bool { return t.Text == "{" })
	return brace >= 0 && slices.ContainsFunc(tokens[brace:], func(t markup.Token) bool { return t.Kind == markup.Alias })
}
