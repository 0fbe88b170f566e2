package grammar

import (
	"html"
	"slices"
	"strings"

	"github.com/stepcheck/stepcheck/extract/internal/markup"
	"github.com/stepcheck/stepcheck/internal/source"
)

// An alternative is one right-hand side, with its left-hand side.
type alternative struct {
	name    string
	colons  string
	symbols []symbol
	span    source.Span
	guarded bool
	params  string // those of the left-hand side, in their brackets
	text    string // the right-hand side as it is written
}

type symbol struct {
	text        string // a terminal keeps its backticks
	nonterminal bool
	optional    bool
	ordinal     int // its place from 1 among its namesakes; 0 if no symbol of the alternative has any
}

// parse reads the content of an emu-grammar. It skips what it cannot read.
func parse(span source.Span) []alternative {
	const most = 64 // to make room for
	p := parser{alternatives: make([]alternative, 0, min(max(strings.Count(span.Text(), "\n")-1, 1), most))}
	lines(span, p.line)
	return p.alternatives
}

// lines calls f for each line of a span as it will be once merged.
func lines(span source.Span, f func(line string, at source.Span)) {
	var line string
	at := source.Span{File: span.File}
	flush := func() {
		if text := strings.TrimSpace(strings.ReplaceAll(html.UnescapeString(line), "\u00a0", " ")); text != "" {
			f(text, at)
		}
		line = ""
	}
	markup.Kept(span, func(start, end int) {
		for piece := range strings.Lines(span.File.Text[start:end]) {
			if text := strings.TrimSpace(piece); text != "" {
				from := start + strings.Index(piece, text)
				if strings.TrimSpace(line) == "" {
					at.Start = int32(from)
				}
				at.End = int32(from + len(text))
			}
			line += piece
			if strings.HasSuffix(piece, "\n") {
				flush()
			}
			start += len(piece)
		}
	})
	flush()
}

type parser struct {
	name, colons string
	params       string
	oneOf        bool
	alternatives []alternative
}

func (p *parser) line(text string, at source.Span) {
	if strings.HasPrefix(text, "//") {
		return
	}
	if name, colons, rest, ok := cutLeftSide(text); ok {
		p.name, p.colons = name, colons
		p.params, _, _ = strings.Cut(text[len(name):], ":")
		text, p.oneOf = strings.CutPrefix(rest, "one of")
	}
	if p.name == "" || strings.TrimSpace(text) == "" {
		return
	}
	symbols := readSymbols(text)
	a := alternative{name: p.name, colons: p.colons, params: p.params, span: at}
	if !p.oneOf {
		numberNamesakes(symbols)
		a.symbols, a.text, a.guarded = symbols, text, strings.HasPrefix(text, "[+") || strings.HasPrefix(text, "[~")
		p.alternatives = append(p.alternatives, a)
		return
	}
	for i := range symbols {
		a.symbols, a.text = symbols[i:i+1], symbols[i].text
		p.alternatives = append(p.alternatives, a)
	}
}

// numberNamesakes sets the ordinals of the nonterminals, if any occurs twice.
func numberNamesakes(symbols []symbol) {
	const most = 64 // no production is this long, and the work is quadratic
	repeats := false
	for i, s := range symbols[:min(len(symbols), most)] {
		for _, earlier := range symbols[:i+1] {
			if s.nonterminal && earlier.text == s.text {
				symbols[i].ordinal++
			}
		}
		repeats = repeats || symbols[i].ordinal > 1
	}
	if !repeats {
		for i := range symbols {
			symbols[i].ordinal = 0
		}
	}
}

// cutLeftSide splits "Name[Parameters] :: rest".
func cutLeftSide(text string) (name, colons, rest string, ok bool) {
	n := identifierLength(text)
	name, rest = text[:n], text[n:]
	if strings.HasPrefix(rest, "[") {
		rest = rest[bracketLength(rest):]
	}
	rest = strings.TrimSpace(rest)
	after := strings.TrimLeft(rest, ":")
	return name, rest[:len(rest)-len(after)], strings.TrimSpace(after), n > 0 && len(after) < len(rest)
}

// readSymbols reads a right-hand side. Parameters, guards, lookaheads, labels
// and "but not" restrict what it matches, and give it no children.
func readSymbols(text string) []symbol {
	symbols := make([]symbol, 0, min(strings.Count(text, " ")+1, 8))
	for text != "" {
		n := 1
		switch c := text[0]; {
		case c == '`':
			n = terminalLength(text)
			symbols = append(symbols, symbol{text: text[:n]})
		case c == '[':
			n = bracketLength(text)
		case c == '?' && len(symbols) > 0:
			symbols[len(symbols)-1].optional = true
		case c == '#' || strings.HasPrefix(text, "but not") || strings.HasPrefix(text, "//"):
			return symbols
		case c == '>': // a description in prose
			return append(symbols, symbol{text: text})
		case c == '<': // a named code point
			n = max(strings.IndexByte(text, '>')+1, 1)
			symbols = append(symbols, symbol{text: text[:n]})
		case identifierLength(text) > 0:
			n = identifierLength(text)
			symbols = append(symbols, symbol{text: text[:n], nonterminal: !strings.HasPrefix(text[n:], "+")})
		}
		text = text[n:]
	}
	return symbols
}

func identifierLength(text string) int {
	n := 0
	for n < len(text) && ('a' <= text[n]|0x20 && text[n]|0x20 <= 'z' || text[n] == '_' || n > 0 && '0' <= text[n] && text[n] <= '9') {
		n++
	}
	return n
}

// terminalLength measures a terminal, which may consist of backticks.
func terminalLength(text string) int {
	if len(text) > 2 {
		if n := strings.IndexByte(text[2:], '`'); n >= 0 {
			return len(text) - len(strings.TrimLeft(text[n+3:], "`"))
		}
	}
	return len(text)
}

func bracketLength(text string) int {
	depth := 0
	for i := 0; i < len(text); i++ {
		switch text[i] {
		case '`':
			i += terminalLength(text[i:]) - 1
		case '[':
			depth++
		case ']':
			if depth--; depth == 0 {
				return i + 1
			}
		}
	}
	return len(text)
}

// expand calls f with each choice of the optional symbols, the fullest first.
// The slice is reused between calls.
func (a alternative) expand(f func([]symbol)) {
	expand(a.symbols, func(s symbol) bool { return s.optional }, f)
}

func expand[S any](symbols []S, isOptional func(S) bool, f func([]S)) {
	var optional []int
	for i, s := range symbols {
		if isOptional(s) && len(optional) < markup.MaxOptional {
			optional = append(optional, i)
		}
	}
	if len(optional) == 0 {
		f(symbols)
		return
	}
	chosen := make([]S, 0, len(symbols))
	for absent := range 1 << len(optional) {
		chosen = chosen[:0]
		for i, s := range symbols {
			if bit := slices.Index(optional, i); bit < 0 || absent&(1<<bit) == 0 {
				chosen = append(chosen, s)
			}
		}
		f(chosen)
	}
}
