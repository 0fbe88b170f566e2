package markup

import (
	"html"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/stepcheck/stepcheck/internal/source"
)

// Tokens appends to a buffer the tokens of a span, as it reads once merged.
func Tokens(buffer []Token, s source.Span) []Token {
	if s.File == nil {
		return buffer
	}
	l := lexer{file: s.File, text: s.File.Text[:s.End], at: int(s.Start), tokens: buffer}
	l.run()
	return l.tokens
}

type lexer struct {
	file   *source.File
	text   string
	at     int
	tokens []Token

	spaced, inserted bool
	// steps is set if list markers count.
	steps bool
	// indentation is that of the current line, until the line's first token.
	indentation string
	fresh       bool // no token has been seen on the current line
	unclosed    int  // the number of elements whose end tag was not found
	lists       int  // the number of open <ul> and <ol>
}

func (l *lexer) run() {
	for l.at < len(l.text) {
		switch c := l.text[l.at]; {
		case c == '\n':
			l.startLine()
		case isBlankByte(c):
			l.at, l.spaced = l.at+1, true
		case isASCIILetter(c):
			l.word()
		case isDigit(c):
			l.numeral()
		case c == '<' && l.tag():
		case c == '&' && l.entity():
		case c >= utf8.RuneSelf:
			r, size := utf8.DecodeRuneInString(l.text[l.at:])
			l.character(r, l.text[l.at:l.at+size], size)
		case !l.notation(c):
			l.sign(c)
		}
	}
}

func (l *lexer) startLine() {
	start := l.at + 1
	for l.at = start; l.at < len(l.text) && (l.text[l.at] == ' ' || l.text[l.at] == '\t'); {
		l.at++
	}
	l.indentation, l.fresh, l.spaced = l.text[start:l.at], l.steps, true
}

// emit adds a token that runs from the current place to end.
func (l *lexer) emit(kind TokenKind, text string, end int) {
	l.tokens = append(l.tokens, Token{})
	t := &l.tokens[len(l.tokens)-1] // to fill it in place is much faster than to copy it there
	t.Text, t.Start, t.End, t.Kind, t.Spaced, t.Marked = text, int32(l.at), int32(end), kind, l.spaced, l.inserted
	l.at, l.spaced, l.fresh = end, false, false
}

// take adds a token that is written as it reads, but for any entities and tags.
func (l *lexer) take(kind TokenKind, end int) {
	text := l.text[l.at:end]
	if kind >= Starred && kind != Enum && hasMarkup(text) {
		if kind != Code && kind != Quoted {
			// A <del> that starts within the token may take its closing delimiter.
			if read := Text(source.Span{File: l.file, Start: int32(l.at), End: int32(end)}); len(read) > 1 {
				text = read
			}
		} else {
			text = html.UnescapeString(text)
		}
	}
	l.emit(kind, text, end)
}

func hasMarkup(text string) bool {
	plain, _ := cutWhile(text, func(c byte) bool { return c != '&' && c != '<' })
	return len(plain) < len(text)
}

func (l *lexer) byteAt(i int) byte {
	if i < len(l.text) {
		return l.text[i]
	}
	return 0
}

// skip returns the end of the run of bytes from i that pass a test.
func (l *lexer) skip(i int, test func(byte) bool) int {
	for i < len(l.text) && test(l.text[i]) {
		i++
	}
	return i
}

func (l *lexer) word() {
	if l.text[l.at] == 'U' && l.byteAt(l.at+1) == '+' && isHexDigit(l.byteAt(l.at+2)) {
		l.take(CodePoint, l.skip(l.at+2, isHexDigit))
		return
	}
	end := l.at
	for {
		for end < len(l.text) && isAlphanumeric(l.text[end]) {
			end++
		}
		switch c, next := l.byteAt(end), l.byteAt(end+1); {
		case c == '-' && isAlphanumeric(next), (c == '.' || c == '/') && isASCIILetter(next), c == '_' && isAlphanumeric(next):
			end++
		case c == ':' && next == ':' && isASCIILetter(l.byteAt(end+2)):
			end += 2
		default:
			l.emit(Word, l.text[l.at:end], end)
			return
		}
	}
}

func (l *lexer) numeral() {
	end := l.skip(l.at, isDigit)
	switch c, next := l.byteAt(end), l.byteAt(end+1); {
	case l.fresh && c == '.' && !isDigit(next):
		l.emit(marker, l.indentation, end+1)
		return
	case c == 'x' && isHexDigit(next):
		end = l.skip(end+1, isHexDigit)
	case c == '.' && isDigit(next):
		end = l.skip(end+1, isDigit)
	}
	for l.byteAt(end) == ',' && l.skip(end+1, isDigit) == end+len(",000") {
		end += len(",000")
	}
	l.take(Numeral, end)
}

func (l *lexer) entity() bool {
	decoded, length := entityAt(l.text[l.at:])
	if length == 0 || len(decoded) == length {
		return false
	}
	r, _ := utf8.DecodeRuneInString(decoded)
	l.character(r, decoded, length)
	return true
}

// character reads one that is not written as ASCII.
func (l *lexer) character(r rune, text string, length int) {
	end := l.at + length
	switch {
	case unicode.IsSpace(r):
		l.at, l.spaced = end, true
	case unicode.IsLetter(r):
		l.emit(Word, text, end)
	case r == '“':
		l.title(end)
	case r == '−':
		l.emit(Sign, "-", end)
	case (r == '’' || r == '\'') && l.byteAt(end) == 's':
		l.emit(Sign, "'s", end+1)
	default:
		l.emit(Sign, text, end)
	}
}

// title reads up to a closing quotation mark, in any spelling.
func (l *lexer) title(from int) {
	line, _, _ := strings.Cut(l.text[from:], "\n")
	for i := range line {
		closer, length := entityAt(line[i:])
		if strings.HasPrefix(line[i:], "”") {
			closer, length = "”", len("”")
		}
		if closer == "”" {
			l.take(Title, from+i+length)
			return
		}
	}
	l.emit(Sign, "“", from)
}

func (l *lexer) sign(c byte) {
	switch rest := l.text[l.at:]; {
	case c == '\'' && l.byteAt(l.at+1) == 's' && !isAlphanumeric(l.byteAt(l.at+2)):
		l.emit(Sign, "'s", l.at+2)
	case c == '.' && strings.HasPrefix(rest, "..."):
		l.emit(Sign, "…", l.at+3)
	case c == ':' && strings.HasPrefix(rest, "::"):
		l.take(Sign, l.at+2)
	case c == '*' && l.fresh:
		l.emit(Sign, BulletSign, l.at+1)
	default:
		l.emit(Sign, rest[:1], l.at+1)
	}
}

// notation reads a token that has delimiters, if one starts here.
func (l *lexer) notation(c byte) bool {
	kind, end := Sign, 0
	switch next := l.byteAt(l.at + 1); c {
	case '_':
		kind, end = Alias, l.closed(l.at+1, "_", isNameByte)
	case '~':
		kind, end = Enum, l.closed(l.at+1, "~", func(c byte) bool { return c != '~' && c != '\n' && c != '<' })
	case '|':
		if isASCIILetter(next) {
			kind, end = Nonterminal, l.upTo(l.at+1, "|")
		}
	case '%':
		kind, end = Intrinsic, l.closed(l.at+1, "%", func(c byte) bool { return isNameByte(c) || c == '.' || c == '_' })
	case '@':
		if next == '@' {
			kind, end = Intrinsic, l.skip(l.at+2, isAlphanumeric)
		}
	case '[':
		if next == '[' {
			kind, end = Member, l.closed(l.at+2, "]]", func(c byte) bool { return isNameByte(c) || strings.IndexByte("%.@-", c) >= 0 })
		}
	case '"':
		kind, end = Title, l.upTo(l.at+1, `"`)
	case '*', '`':
		kind, end = l.literal(c, next)
	}
	if end > 0 {
		l.take(kind, end)
	}
	return end > 0
}

func (l *lexer) literal(delimiter, next byte) (TokenKind, int) {
	if next == '"' {
		if end := l.upTo(l.at+2, `"`+string(rune(delimiter))); end > 0 {
			// A String may have stars of its own: *"*name*"*.
			if l.text[l.at+2] == '*' && end == l.at+len(`*"*"*`) && l.byteAt(end) == '"' {
				end = max(end, l.upTo(end, `"*`))
			}
			return Quoted, end
		}
	}
	switch {
	case delimiter == '`' && next == '\\' && l.byteAt(l.at+2) == '`' && l.byteAt(l.at+3) == '`':
		return Code, l.at + len("`\\``")
	case delimiter == '`':
		return Code, l.upTo(l.at+2, "`")
	case isBlankByte(next):
		return Sign, 0
	default:
		return Starred, l.upTo(l.at+2, "*")
	}
}

// closed returns the end of a closer that follows some bytes which pass a test, or 0.
func (l *lexer) closed(from int, closer string, test func(byte) bool) int {
	if end := l.skip(from, test); end > from && strings.HasPrefix(l.text[end:], closer) {
		return end + len(closer)
	}
	return 0
}

// maxNotation bounds the search for a closing delimiter, which keeps lexing linear.
const maxNotation = 400

// upTo returns the end of the next closer on the line, or 0.
func (l *lexer) upTo(from int, closer string) int {
	near := l.text[min(from, len(l.text)):min(from+maxNotation, len(l.text))]
	n := strings.Index(near, closer)
	if n < 0 || strings.IndexByte(near[:n], '\n') >= 0 {
		return 0
	}
	return from + n + len(closer)
}

func isDigit(c byte) bool        { return '0' <= c && c <= '9' }
func isHexDigit(c byte) bool     { return isDigit(c) || 'a' <= c|0x20 && c|0x20 <= 'f' }
func isAlphanumeric(c byte) bool { return isASCIILetter(c) || isDigit(c) }
func isNameByte(c byte) bool     { return isAlphanumeric(c) || c == '$' || c >= utf8.RuneSelf }
