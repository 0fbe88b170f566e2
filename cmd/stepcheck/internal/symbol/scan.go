// Package symbol finds the names in a specification's text: where each is
// defined, and where it is used. It reads the text and not the compiled steps,
// so prose and wording that is not understood count too.
package symbol

import (
	"iter"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/stepcheck/stepcheck/internal/source"
)

// Kind says what a name names.
type Kind uint8

// The kinds of name.
const (
	word        Kind = iota // may be an operation or a method, or only prose
	Alias                   // _name_
	Field                   // [[Name]]: also an internal slot or internal method
	Nonterminal             // |Name|, or Name in a production
	Operation               // abstract or syntax-directed
	Method                  // of a kind of Record
)

// A Mention is one place at which a name is written.
type Mention struct {
	Kind Kind
	Span source.Span // of the name alone, without underscores, brackets or bars

	inSteps bool // within an emu-alg
}

// Name returns the name.
func (m Mention) Name() string { return m.Span.Text() }

// Written returns the span of the name with its underscores or brackets.
func (m Mention) Written() source.Span {
	marks := map[Kind]int32{Alias: 1, Field: 2}[m.Kind]
	return m.Span.Slice(m.Span.Start-marks, m.Span.End+marks)
}

func (m Mention) before() string { return m.Span.File.Text[:m.Span.Start] }
func (m Mention) after() string  { return m.Span.File.Text[m.Span.End:] }

// scan yields the names in a span that starts outside any tag or production.
// It passes over comments, deleted text, code and String literals.
func scan(span source.Span) iter.Seq[Mention] {
	return func(yield func(Mention) bool) {
		if span.File == nil {
			return
		}
		s := &scanner{file: span.File, text: span.File.Text[:span.End], at: int(span.Start)}
		for s.at < len(s.text) {
			if m, found := s.next(); found && !yield(m) {
				return
			}
		}
	}
}

type scanner struct {
	file               *source.File
	text               string
	at                 int
	inGrammar, inSteps bool
}

// next moves on by a byte or more.
func (s *scanner) next() (m Mention, found bool) {
	rest := s.text[s.at:]
	switch c := rest[0]; {
	case c == '<':
		return s.tag(rest)
	case c == '`':
		s.skipOnLine(1, "`")
	case s.inGrammar:
		return s.inProduction(rest)
	case strings.HasPrefix(rest, `*"`):
		s.skipOnLine(2, `"*`)
	case c == '_':
		return s.marked(Alias, "_", "_")
	case strings.HasPrefix(rest, "[["):
		return s.marked(Field, "[[", "]]")
	case c == '|':
		return s.nonterminal(rest)
	default:
		return s.word(rest)
	}
	return Mention{}, false
}

func (s *scanner) mention(kind Kind, start, length int) Mention {
	return Mention{Kind: kind, Span: source.Span{File: s.file, Start: int32(start), End: int32(start + length)}, inSteps: s.inSteps}
}

// skipOnLine passes an opening mark and, if the line has it, all up to the closing one.
func (s *scanner) skipOnLine(opening int, closing string) {
	s.at += opening
	line, _, _ := strings.Cut(s.text[s.at:], "\n")
	if n := strings.Index(line, closing); n >= 0 {
		s.at += n + len(closing)
	}
}

func (s *scanner) skipPast(closing string) {
	if n := strings.Index(s.text[s.at:], closing); n >= 0 {
		s.at += n + len(closing)
	} else {
		s.at++
	}
}

// tag passes a tag, or all of an element that is not the document's text. An aoid names an operation.
func (s *scanner) tag(rest string) (m Mention, found bool) {
	name, closing := strings.CutPrefix(rest[1:], "/")
	name = name[:lengthWhile(name, func(r rune) bool { return r == '-' || r < utf8.RuneSelf && isNamePart(r) })]
	end := strings.IndexByte(rest, '>')
	switch {
	case strings.HasPrefix(rest, "<!--"):
		s.skipPast("-->")
		return Mention{}, false
	case name == "" || end < 0:
		s.at++
		return Mention{}, false
	case !closing && (name == "del" || name == "pre" || name == "script" || name == "style"):
		s.skipPast("</" + name + ">")
		return Mention{}, false
	case name == "emu-grammar":
		s.inGrammar = !closing
	case name == "emu-alg":
		s.inSteps = !closing
	}
	const aoid = ` aoid="`
	if n := strings.Index(rest[:end], aoid); n >= 0 {
		m, found = s.mention(word, s.at+n+len(aoid), wordLength(rest[n+len(aoid):])), true
	}
	s.at += end + 1
	return m, found
}

// inProduction reads the notation of the grammar, in which a capitalised word is a nonterminal.
func (s *scanner) inProduction(rest string) (m Mention, found bool) {
	switch {
	case strings.HasPrefix(rest, "&lt;"): // a code point's name
		s.skipOnLine(1, "&gt;")
	case strings.HasPrefix(rest, "&gt; "), strings.HasPrefix(rest, "> "): // prose, with bars around its nonterminals
		line, _, _ := strings.Cut(rest, "\n")
		s.at += max(strings.IndexAny(line+"|", "|<"), 1)
	case rest[0] == '|':
		return s.nonterminal(rest)
	case rest[0] == '[' && !strings.HasPrefix(rest, "[lookahead") && !strings.HasPrefix(rest, "[no ") && !strings.HasPrefix(rest, "[&gt;"):
		s.skipOnLine(1, "]") // parameters
	default:
		length := nameLength(rest)
		m, found = s.mention(Nonterminal, s.at, length), 'A' <= rest[0] && rest[0] <= 'Z'
		s.at += max(length, 1)
	}
	return m, found
}

func (s *scanner) marked(kind Kind, opening, closing string) (m Mention, found bool) {
	start := s.at + len(opening)
	length := nameLength(s.text[start:])
	previous, _ := utf8.DecodeLastRuneInString(s.text[:s.at])
	if length == 0 || !strings.HasPrefix(s.text[start+length:], closing) || kind == Alias && isNamePart(previous) {
		s.at++
		return Mention{}, false
	}
	s.at = start + length + len(closing)
	return s.mention(kind, start, length), true
}

// nonterminal reads |Name|, which may have parameters or a mark of being optional.
func (s *scanner) nonterminal(rest string) (m Mention, found bool) {
	length := nameLength(rest[1:])
	if after := rest[1+length:]; length == 0 || after == "" || !strings.ContainsAny(after[:1], "|[?_") {
		s.at++
		return Mention{}, false
	}
	m = s.mention(Nonterminal, s.at+1, length)
	s.skipOnLine(1, "|")
	return m, true
}

func (s *scanner) word(rest string) (m Mention, found bool) {
	length := wordLength(rest)
	if length == 0 {
		_, size := utf8.DecodeRuneInString(rest)
		s.at += size
		return Mention{}, false
	}
	m = s.mention(word, s.at, length)
	s.at += length
	return m, true
}

func isNamePart(r rune) bool { return unicode.IsLetter(r) || unicode.IsDigit(r) }

func nameLength(text string) int { return lengthWhile(text, isNamePart) }

// wordLength takes Number::add for one word.
func wordLength(text string) int {
	n := nameLength(text)
	if rest, ok := strings.CutPrefix(text[n:], "::"); ok && n > 0 && nameLength(rest) > 0 {
		return n + len("::") + nameLength(rest)
	}
	return n
}

func lengthWhile(text string, holds func(rune) bool) int {
	for i, r := range text {
		if !holds(r) {
			return i
		}
	}
	return len(text)
}
