package markup

import (
	"html"
	"strings"
)

// A rawTag is a start tag, an end tag or a comment, as it stands in the text.
//
// Tags are found with a search for "<" rather than with an HTML tokenizer,
// which would visit and copy every byte of the text between them.
type rawTag struct {
	name    string // in lower case; empty for a comment or a doctype
	attrs   string
	closing bool
	open    bool // the text ends before the tag does
	start   int
	end     int
}

// nextTag finds the first tag at or after an offset.
func nextTag(text string, at int) (rawTag, bool) {
	for {
		n := strings.IndexByte(text[at:], '<')
		if n < 0 {
			return rawTag{}, false
		}
		at += n
		if t, ok := tagAt(text, at); ok {
			return t, true
		}
		at++
	}
}

// tagAt reads the tag that starts at a "<", if that starts one.
func tagAt(text string, at int) (rawTag, bool) {
	t := rawTag{start: at}
	i := at + 1
	if i < len(text) && text[i] == '!' {
		closer := ">"
		if strings.HasPrefix(text[i:], "!--") {
			closer = "-->"
		}
		n := strings.Index(text[i:], closer)
		t.end, t.open = i+n+len(closer), n < 0
		if t.open {
			t.end = len(text)
		}
		return t, true
	}
	if i < len(text) && text[i] == '/' {
		t.closing = true
		i++
	}
	if i == len(text) || !isASCIILetter(text[i]) {
		return t, false
	}
	from := i
	for i < len(text) && ('a' <= text[i] && text[i] <= 'z' || text[i] == '-' || isDigit(text[i])) {
		i++
	}
	t.name = text[from:i]
	if rest, _ := cutWhile(text[i:], func(c byte) bool { return !isBlankByte(c) && c != '>' && c != '/' && c != '<' }); rest != "" {
		i += len(rest)
		t.name = strings.ToLower(text[from:i])
	}
	from = i
	for afterEquals := false; i < len(text); i++ {
		switch c := text[i]; {
		case c == '>':
			t.attrs, t.end = text[from:i], i+1
			return t, true
		case c == '<':
			return t, false // "a <b and <i>c</i>"
		case afterEquals && (c == '"' || c == '\''):
			n := strings.IndexByte(text[i+1:], c)
			if n < 0 {
				i = len(text)
			}
			i += n + 1
			afterEquals = false
		case !isBlankByte(c):
			afterEquals = c == '='
		}
	}
	t.end, t.open = len(text), true
	return t, true
}

// attribute finds an attribute among those of a tag.
func attribute(attrs, name string) (value string, ok bool) {
	for len(attrs) >= len(name) {
		var key string
		if key, value, attrs = nextAttribute(attrs); len(key) == len(name) && strings.EqualFold(key, name) {
			return html.UnescapeString(value), true
		}
	}
	return "", false
}

func nextAttribute(attrs string) (key, value, rest string) {
	_, rest = cutWhile(attrs, separatesAttributes)
	key, rest = cutWhile(rest, func(c byte) bool { return !separatesAttributes(c) })
	if _, rest = cutWhile(rest, isBlankByte); !strings.HasPrefix(rest, "=") {
		return key, "", rest
	}
	if _, rest = cutWhile(rest[1:], isBlankByte); rest != "" && (rest[0] == '"' || rest[0] == '\'') {
		value, rest, _ = strings.Cut(rest[1:], rest[:1])
	} else {
		value, rest = cutWhile(rest, func(c byte) bool { return !isBlankByte(c) })
	}
	return key, value, rest
}

func separatesAttributes(c byte) bool { return isBlankByte(c) || c == '/' || c == '=' }

// cutWhile divides a text before the first byte that fails a test.
func cutWhile(text string, test func(byte) bool) (run, rest string) {
	i := 0
	for i < len(text) && test(text[i]) {
		i++
	}
	return text[:i], text[i:]
}

func isASCIILetter(c byte) bool { return 'a' <= c|0x20 && c|0x20 <= 'z' }

func isBlankByte(c byte) bool { return c <= ' ' && (c == ' ' || c == '\n' || c == '\t' || c == '\f') }
