package phrase

import (
	"math"
	"regexp"
	"strconv"
	"strings"

	"github.com/stepcheck/stepcheck/extract/internal/markup"
	"github.com/stepcheck/stepcheck/internal/ir"
	"github.com/stepcheck/stepcheck/internal/source"
)

type typeToken struct {
	Text string
	Span source.Span
}

var typeTokenPattern = regexp.MustCompile("(?s)<del>.*?</del>|<emu-xref[^>]*></emu-xref>|<su[bp]>.*?</su[bp]>|<[^>]*>|\\*\"[^\"]*\"\\*|\\*[^* ]+\\*|~[^~ ]+~|\\|\\w+\\||`[^`]+`|\\[\\[\\w+\\]\\]|%[\\w.]+%|&\\w+;|\\w+(?:[-.]\\w+)*|\\S")

func typeLex(s source.Span) (toks []typeToken) {
	for _, m := range typeTokenPattern.FindAllStringIndex(s.Text(), -1) {
		at := source.Span{File: s.File, Start: s.Start + int32(m[0]), End: s.Start + int32(m[1])}
		text := at.Text()
		if !strings.HasPrefix(text, "<su") && !strings.HasPrefix(text, "<emu-xref") {
			text = markup.Text(at)
		}
		if text != "" {
			toks = append(toks, typeToken{text, at})
		}
	}
	return toks
}

func (p *typeParser) text(i int) string {
	if i < 0 || i >= len(p.toks) {
		return ""
	}
	return p.toks[i].Text
}

func (p *typeParser) is(i int, text string) bool { return p.text(i) == text }

func (p *typeParser) word(i int) (string, int) {
	if t := p.text(i); t != "" && 'a' <= t[0]|0x20 && t[0]|0x20 <= 'z' {
		return t, i + 1
	}
	return "", i
}

func (p *typeParser) words(i int, words string) (int, bool) {
	for want := range strings.SplitSeq(words, " ") {
		if !p.is(i, want) {
			return 0, false
		}
		i++
	}
	return i, true
}

func (p *typeParser) touches(i int) bool {
	return 0 < i && i < len(p.toks) && p.toks[i-1].Span.End == p.toks[i].Span.Start
}

func (p *typeParser) span(start, end int) source.Span {
	end = min(end, len(p.toks))
	if start >= end {
		return source.Span{}
	}
	return p.toks[start].Span.To(p.toks[end-1].Span)
}

func (p *typeParser) isCapitalised(i int) bool {
	word, _ := p.word(i)
	return word != "" && word[0] <= 'Z'
}

func (p *typeParser) between(i int, open, end string) string {
	if t := p.text(i); len(t) > len(open)+len(end) && strings.HasPrefix(t, open) && strings.HasSuffix(t, end) {
		return t[len(open) : len(t)-len(end)]
	}
	return ""
}

func (p *typeParser) memberName(i int) string  { return p.between(i, "[[", "]]") }
func (p *typeParser) nonterminal(i int) string { return p.between(i, "|", "|") }
func (p *typeParser) className(i int) string   { return p.between(i, "*", "*") + p.between(i, "%", "%") }

func (p *typeParser) reference(i int) string {
	if i < len(p.toks) {
		for _, id := range markup.Refs(p.toks[i].Span) {
			return id
		}
	}
	return ""
}

func (p *typeParser) isLiteral(i int) bool {
	t, _ := p.literal(i)
	return t != nil
}

func (p *typeParser) isAbsence(i int) bool {
	t, _ := p.literal(i)
	return t != nil && (t.Kind == ir.Undefined || t.Kind == ir.Null || t.Kind == ir.Enum)
}

func (p *typeParser) power(i int) (float64, int) {
	sign := 1.0
	if p.is(i, "-") {
		sign, i = -1, i+1
	}
	value, err := strconv.ParseFloat(strings.Trim(p.text(i), "*"), 64)
	if err != nil || math.IsNaN(value) {
		return 0, 0
	}
	if e, err := strconv.ParseFloat(p.between(i+1, "<sup>", "</sup>"), 64); err == nil {
		return sign * math.Pow(value, e), i + 2
	}
	if p.between(i+1, "<sub>", "</sub>") != "" {
		i++
	}
	return sign * value, i + 1
}

func (p *typeParser) literal(i int) (*ir.Type, int) {
	if kind, ok := map[string]ir.TypeKind{"*undefined*": ir.Undefined, "*null*": ir.Null, "*true*": ir.True, "*false*": ir.False, "*NaN*": ir.NaN}[p.text(i)]; ok {
		return &ir.Type{Kind: kind}, i + 1
	}
	if name := p.between(i, "~", "~"); name != "" {
		return &ir.Type{Kind: ir.Enum, Name: name}, i + 1
	}
	if name := p.between(i, `*"`, `"*`) + p.between(i, "`\"", "\"`"); name != "" {
		return &ir.Type{Kind: ir.StringLiteral, Name: name}, i + 1
	}
	if p.between(i, "`", "`") != "" {
		return &ir.Type{Kind: ir.CodePoints, Loose: true}, i + 1
	}
	if p.is(i, "+") && p.is(i+1, "∞") {
		return &ir.Type{Kind: ir.Infinity}, i + 2
	}
	if p.is(i, "-") && p.is(i+1, "∞") {
		return &ir.Type{Kind: ir.NegativeInfinity}, i + 2
	}
	value, end := p.number(i)
	if end == 0 {
		return nil, 0
	}
	t := &ir.Type{Kind: ir.Integer, Bounded: true, Min: value, Max: value}
	if p.text(i)[0] == '*' {
		t.Kind = ir.IntegralNumber
	}
	return t, end
}
