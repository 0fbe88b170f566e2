package phrase

import (
	"strings"

	"github.com/stepcheck/stepcheck/extract/internal/markup"
	"github.com/stepcheck/stepcheck/internal/ir"
	"github.com/stepcheck/stepcheck/internal/source"
)

func (p *typeParser) is(i int, text string) bool {
	return 0 <= i && i < len(p.toks) && p.toks[i].Text == text
}

// name returns the name of a token if it is of a kind, or else "".
func (p *typeParser) name(i int, kind markup.TokenKind) string {
	if i < 0 || i >= len(p.toks) || p.toks[i].Kind != kind {
		return ""
	}
	return p.toks[i].Name()
}

func (p *typeParser) word(i int) (string, int) {
	if word := p.name(i, markup.Word); word != "" {
		return word, i + 1
	}
	return "", i
}

func (p *typeParser) words(i int, words string) (int, bool) {
	for words != "" {
		if i >= len(p.toks) || p.toks[i].Kind > markup.Sign {
			return 0, false
		}
		rest, ok := strings.CutPrefix(words, p.toks[i].Text)
		if !ok || rest != "" && rest[0] != ' ' {
			return 0, false
		}
		words, i = rest[min(1, len(rest)):], i+1
	}
	return i, true
}

func (p *typeParser) touches(i int) bool { return 0 < i && i < len(p.toks) && !p.toks[i].Spaced }

func (p *typeParser) span(start, end int) source.Span {
	end = min(end, len(p.toks))
	if start >= end {
		return source.Span{}
	}
	return source.Span{File: p.file, Start: p.toks[start].Start, End: p.toks[end-1].End}
}

func (p *typeParser) isCapitalised(i int) bool {
	word, _ := p.word(i)
	return word != "" && word[0] <= 'Z'
}

func (p *typeParser) memberName(i int) string  { return p.name(i, markup.Member) }
func (p *typeParser) nonterminal(i int) string { return p.name(i, markup.Nonterminal) }
func (p *typeParser) reference(i int) string   { return p.name(i, markup.Reference) }

func (p *typeParser) className(i int) string {
	return p.name(i, markup.Starred) + p.name(i, markup.Intrinsic)
}

func (p *typeParser) isLiteral(i int) bool {
	t, _ := p.literal(i)
	return t != nil
}

func (p *typeParser) isAbsence(i int) bool {
	t, _ := p.literal(i)
	return t != nil && (t.Kind == ir.Undefined || t.Kind == ir.Null || t.Kind == ir.Enum)
}

func (p *typeParser) literal(i int) (*ir.Type, int) {
	switch {
	case i < 0 || i >= len(p.toks):
		return nil, 0
	case p.is(i, "+") && p.is(i+1, "∞"):
		return &ir.Type{Kind: ir.Infinity}, i + 2
	case p.is(i, "-") && p.is(i+1, "∞"):
		return &ir.Type{Kind: ir.NegativeInfinity}, i + 2
	case p.toks[i].Kind == markup.Numeral || p.is(i, "-"):
		value, end := p.number(i)
		if end == 0 {
			return nil, 0
		}
		return constant(ir.Integer, value), end
	}
	if t := TypeOfLiteral(&p.toks[i]); t != nil {
		return t, i + 1
	}
	return nil, 0
}
