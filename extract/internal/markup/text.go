package markup

import (
	"html"
	"strings"

	"github.com/stepcheck/stepcheck/internal/source"
)

// Text returns what a reader sees of a span once it is merged: no tags, no
// comments and no deleted text, with entities decoded and single spaces.
func Text(s source.Span) string {
	text := s.Text()
	if plain := strings.TrimSpace(text); isPlain(plain) {
		return plain
	}
	if strings.IndexByte(text, '<') >= 0 {
		var b strings.Builder
		b.Grow(len(text))
		Kept(s, func(start, end int) { b.WriteString(s.File.Text[start:end]) })
		text = b.String()
	}
	return collapseBlanks(strings.ReplaceAll(html.UnescapeString(text), "\u00a0", " "))
}

// isPlain reports whether a text reads as it is written.
func isPlain(text string) bool {
	for i := range len(text) {
		const startOfNoBreakSpace = 0xC2
		if c := text[i]; c == '<' || c == '&' || c < ' ' || c == startOfNoBreakSpace || c == ' ' && i > 0 && text[i-1] == ' ' {
			return false
		}
	}
	return true
}

// Kept calls f with the file offsets of each run of text in a span that is
// neither a tag, a comment nor deleted.
func Kept(s source.Span, f func(start, end int)) {
	l := lexer{file: s.File, text: s.File.Text[:s.End]}
	for at := int(s.Start); at < len(l.text); {
		t, ok := nextTag(l.text, at)
		if !ok || t.open {
			t = rawTag{start: len(l.text), end: len(l.text)}
		}
		if t.start > at {
			f(at, t.start)
		}
		if at = t.end; t.name == "del" && !t.closing {
			_, at = l.content(t)
		}
	}
}

// Refs returns the ids to which a span refers with emu-xref.
func Refs(s source.Span) []string {
	var ids []string
	text := s.Text()
	for t, ok := nextTag(text, 0); ok; t, ok = nextTag(text, t.end) {
		if t.name == "emu-xref" && !t.closing {
			if href, has := attribute(t.attrs, "href"); has {
				ids = append(ids, strings.TrimPrefix(href, "#"))
			}
		}
	}
	return ids
}

func collapseBlanks(text string) string {
	text = strings.TrimSpace(text)
	if !strings.Contains(text, "  ") && !strings.ContainsAny(text, "\n\t\f") {
		return text
	}
	var b strings.Builder
	b.Grow(len(text))
	for text != "" {
		var word string
		word, text = cutWhile(text, func(c byte) bool { return !isBlankByte(c) })
		b.WriteString(word)
		if _, text = cutWhile(text, isBlankByte); text != "" {
			b.WriteByte(' ')
		}
	}
	return b.String()
}

// entityAt decodes the entity that starts a text, if one does.
func entityAt(text string) (decoded string, length int) {
	if text[0] != '&' {
		return "", 0
	}
	const longest = 34
	length = strings.IndexByte(text[:min(len(text), longest)], ';') + 1
	if length == 0 || strings.ContainsAny(text[1:length], "& \n") {
		return "", 0
	}
	return strings.ReplaceAll(html.UnescapeString(text[:length]), "\u00a0", " "), length
}
