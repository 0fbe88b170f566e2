package phrase

import (
	"strings"

	"github.com/stepcheck/stepcheck/extract/internal/markup"
	"github.com/stepcheck/stepcheck/internal/ir"
)

// A terminal offers the readings of a category that has no rules.
type terminal func(*Parser, *search)

// terminals are the categories that every grammar has.
var terminals = []struct {
	name  string
	match terminal
}{
	{"token", token(IsValue)}, // an alias, a literal, a nonterminal, an intrinsic or a field's name
	{"alias", ofKind(markup.Alias)},
	{"numeral", ofKind(markup.Numeral)},
	{"member", ofKind(markup.Member)},
	{"nonterminal", ofKind(markup.Nonterminal)},
	{"intrinsic", ofKind(markup.Intrinsic)},
	{"code", ofKind(markup.Code)},
	{"ref", ofKind(markup.Reference)},
	{"production", ofKind(markup.Production)},
	{"parameter", ofKind(markup.Parameter)},
	{"figure", ofKind(markup.Figure)},
	{"word", ofKind(markup.Word)},
	{"name", single((*typeParser).isCapitalised)},
	{"callee", single(isCallee)},                                                 // a word that touches a parenthesis
	{"operation", single(isOperation)},                                           // the name of one, not being called
	{"infix", token(func(t *markup.Token) bool { return t.Text == "Contains" })}, // unlike the verb
	{"class", token(isClass)},                                                    // *TypeError*
	{"names", matchNames},                                                        // capitalised words
	{"title", matchTitle},                                                        // the heading of a column, quoted or capitalised
	{"gloss", matchGloss},                                                        // a remark in parentheses
	{"type", matchType},                                                          // "a List of Strings"
	{"noun", matchNoun},                                                          // "List of Strings"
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

func ofKind(kind markup.TokenKind) terminal {
	return func(p *Parser, s *search) {
		if p.tokens[s.start].Kind == kind {
			p.offerTerminal(s, s.start+1, nil)
		}
	}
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
	if !p.types.is(s.start, "(") || p.types.touches(s.start) && p.tokens[s.start-1].Kind == markup.Word {
		return
	}
	end, operands := s.start, false
	for depth := 0; end == s.start || depth > 0; end++ {
		if end == len(p.tokens) {
			return
		}
		depth += Nesting(&p.tokens[end])
		kind := p.tokens[end].Kind
		operands = operands || kind == markup.Alias || kind == markup.Nonterminal || kind == markup.Member
	}
	switch strings.ToLower(p.tokens[first].Text) {
	case "see", "i.e", "e.g", "that", "such", "for", "which", "note", "as":
	case "inclusive", "exclusive":
		return
	default:
		if operands || s.start == 0 {
			return
		}
	}
	p.offerTerminal(s, end, nil)
}

func matchType(p *Parser, s *search) {
	if noun := p.types.article(s.start); noun > s.start {
		p.offerTypes(s, noun)
	}
}

func matchNoun(p *Parser, s *search) {
	if kind := p.tokens[s.start].Kind; p.types.article(s.start) == s.start && (kind == markup.Word || kind >= markup.Starred) {
		p.offerTypes(s, s.start)
	}
}

// offerTypes offers a noun, alone and with each further phrase that qualifies it.
func (p *Parser) offerTypes(s *search, noun int) {
	t, end := p.types.column(noun)
	if t == nil {
		t, end, _ = p.types.noun(noun, true)
	}
	if p.types.is(end, "(") && p.types.touches(end) {
		return // a call
	}
	for t != nil && end <= len(p.tokens) {
		p.offerTerminal(s, end, t)
		t, end = p.types.qualifier(t, end)
	}
}
