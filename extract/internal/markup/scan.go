package markup

import (
	"html"
	"strings"
	"unicode/utf8"

	"github.com/stepcheck/stepcheck/internal/source"
)

// A Scanner reads text for showing it. Unlike [Tokens], it leaves out nothing
// but comments: deleted text is there, and so is every tag.
type Scanner struct{ lexer lexer }

// A Tag is a start tag or an end tag.
type Tag struct {
	Name    string // in lower case
	Closing bool
	Span    source.Span
	raw     rawTag
}

// Attr returns the value of an attribute, or "".
func (t *Tag) Attr(name string) string {
	value, _ := attribute(t.raw.attrs, name)
	return value
}

// NewScanner returns a scanner of a span.
func NewScanner(s source.Span) *Scanner {
	return &Scanner{lexer{file: s.File, text: s.File.Text[:s.End], at: int(s.Start)}}
}

// ReadSteps says whether list markers count from here on.
func (s *Scanner) ReadSteps(on bool) { s.lexer.steps, s.lexer.fresh = on, on }

// Next returns the next token or the next tag. At the end, both are nil.
// The token is good until the next call.
func (s *Scanner) Next() (*Token, *Tag) {
	l := &s.lexer
	for l.tokens = l.tokens[:0]; len(l.tokens) == 0; {
		if l.at >= len(l.text) {
			return nil, nil
		}
		if l.text[l.at] != '<' {
			s.advance()
		} else if t, ok := tagAt(l.text, l.at); !ok || t.open {
			l.sign('<')
		} else if l.at = t.end; t.name != "" {
			return nil, &Tag{t.name, t.closing, source.Span{File: l.file, Start: int32(t.start), End: int32(t.end)}, t}
		}
	}
	return &l.tokens[0], nil
}

// Escapable holds the characters that a backslash keeps from being notation.
const Escapable = "\\`*_~|"

// advance reads blanks or one token. Quotation marks are only signs, and signs are left as they are written.
func (s *Scanner) advance() {
	l := &s.lexer
	switch c, rest := l.text[l.at], l.text[l.at:]; {
	case c == '\n':
		l.startLine()
	case isBlankByte(c):
		l.at, l.spaced = l.at+1, true
	case isASCIILetter(c):
		l.word()
	case isDigit(c):
		l.numeral()
	case c == '\\' && strings.IndexByte(Escapable, l.byteAt(l.at+1)) >= 0:
		l.emit(Sign, rest[1:2], l.at+2)
	case c == '&':
		_, length := entityAt(rest)
		l.emit(Sign, html.UnescapeString(rest[:max(length, 1)]), l.at+max(length, 1))
	case c >= utf8.RuneSelf:
		_, size := utf8.DecodeRuneInString(rest)
		l.emit(Sign, rest[:size], l.at+size)
	case c == '"' || !l.notation(c):
		l.sign(c)
	}
}

// TakeBlank reports whether a blank has come since the last token, which the next then does not have.
func (s *Scanner) TakeBlank() bool {
	spaced := s.lexer.spaced
	s.lexer.spaced = false
	return spaced
}

// EndOf returns where the element that a tag opens ends. One that is not closed ends with its step.
func (s *Scanner) EndOf(t *Tag) int32 {
	_, end := s.lexer.content(t.raw)
	return int32(end)
}

// Skip passes over the element that a tag opens, and returns its content.
func (s *Scanner) Skip(t *Tag) (content source.Span) {
	content, s.lexer.at = s.lexer.content(t.raw)
	return content
}

// StepID passes over the attributes that may follow a list marker, and returns the id among them.
func (s *Scanner) StepID() string {
	l := &s.lexer
	start := l.skip(l.at, func(c byte) bool { return c == ' ' })
	end := l.upTo(start, "]")
	if l.byteAt(start) != '[' || !isASCIILetter(l.byteAt(start+1)) || end == 0 {
		return ""
	}
	l.at = end
	id, _ := attribute(strings.ReplaceAll(l.text[start+1:end-1], ",", " "), "id")
	return id
}

// Level returns the depth of a list marker, and false for any other token.
func (t *Token) Level() (int, bool) {
	if t.Kind != marker {
		return 0, false
	}
	return (&stepBuilder{tokens: []Token{*t}}).level(), true
}
