package markup

import (
	"strings"
	"unicode/utf8"

	"github.com/stepcheck/stepcheck/internal/source"
)

// tag reads the tag that starts here, if one does. Most tags leave no token.
func (l *lexer) tag() bool {
	t, ok := tagAt(l.text, l.at)
	if !ok || t.open {
		return false
	}
	if t.name == "ins" {
		l.inserted = !t.closing
	}
	if t.name == "del" && len(l.tokens) > 0 && !l.fresh {
		l.tokens[len(l.tokens)-1].Marked = true
	}
	switch {
	case t.name == "sup" && t.closing:
		l.emit(Sign, SuperscriptEnd, t.end)
	case t.name == "sup":
		l.emit(Sign, SuperscriptStart, t.end)
	case t.closing || !l.element(t):
		l.passTag(t)
	}
	return true
}

func (l *lexer) passTag(t rawTag) {
	switch t.name {
	case "ul", "ol":
		if l.lists++; t.closing {
			l.lists -= 2
		}
	case "p", "br", "td", "th":
		l.spaced = true
	}
	l.at = t.end
}

// element reads an element that is one token or none, and reports whether it did.
func (l *lexer) element(t rawTag) bool {
	switch t.name {
	case "del", "emu-note":
		_, l.at = l.content(t)
	case "li":
		if l.lists == 0 && l.steps {
			l.emit(item, "", t.end)
		} else {
			l.emit(Sign, BulletSign, t.end)
		}
	case "emu-grammar":
		l.enclose(Production, t)
	case "figure", "table":
		l.enclose(Figure, t)
	case "code":
		inner, end := l.content(t)
		if text := Text(inner); len(text) > 1 && text[0] == '"' && text[len(text)-1] == '"' {
			l.emit(Quoted, "*"+text+"*", end)
		} else {
			l.emit(Code, "`"+text+"`", end)
		}
	case "var": // with a capital, it is a placeholder for the names of several constructors
		inner, end := l.content(t)
		name := Text(inner)
		if name == "" || name[0] < 'a' || name[0] > 'z' || strings.Contains(name, " ") {
			return false
		}
		l.emit(Alias, "_"+name+"_", end)
	case "sub":
		l.subscript(t)
	case "emu-xref":
		inner, end := l.content(t)
		if strings.TrimSpace(inner.Text()) != "" {
			return false
		}
		href, _ := attribute(t.attrs, "href")
		l.emit(Reference, "#"+strings.TrimPrefix(href, "#"), end)
	default:
		return false
	}
	return true
}

// enclose makes a token of the content of an element.
func (l *lexer) enclose(kind TokenKind, t rawTag) {
	inner, end := l.content(t)
	l.at = int(inner.Start)
	l.emit(kind, "", int(inner.End))
	l.at = end
}

func (l *lexer) subscript(t rawTag) {
	inner, end := l.content(t)
	if end == int(inner.End) { // it is not closed, so it takes no more than the sign of a kind of number
		r, size := utf8.DecodeRuneInString(inner.Text())
		if !strings.ContainsRune("𝔽ℤℝ", r) {
			l.at = t.end
			return
		}
		end = t.end + size
		inner.End = int32(end)
	}
	text := Text(inner)
	if strings.HasPrefix(text, "[") || len(l.tokens) == 0 {
		l.emit(Parameter, text, end)
		return
	}
	last := &l.tokens[len(l.tokens)-1]
	last.Subscript, _ = utf8.DecodeRuneInString(text)
	last.End, l.at = int32(end), end
}

// maxUnclosed is how often the whole text is searched in vain for an end tag.
// After that only the step is, which keeps lexing linear.
const maxUnclosed = 8

// content returns what an element holds, and where its end tag ends. An element
// that is not closed ends with its step.
func (l *lexer) content(start rawTag) (inner source.Span, end int) {
	inner = source.Span{File: l.file, Start: int32(start.end)}
	text := l.text
	if l.unclosed >= maxUnclosed {
		text = text[:endOfStep(text, start.end)]
	}
	depth := 1
	for t, ok := nextTag(text, start.end); ok; t, ok = nextTag(text, t.end) {
		if t.name != start.name {
			continue
		}
		if depth++; t.closing {
			depth -= 2
		}
		if depth == 0 {
			inner.End = int32(t.start)
			return inner, t.end
		}
	}
	l.unclosed++
	end = endOfStep(text, start.end)
	inner.End = int32(end)
	return inner, end
}

// endOfStep returns the end of the last line before the next list marker, or of the text.
func endOfStep(text string, at int) int {
	for ; ; at++ {
		n := strings.IndexByte(text[at:], '\n')
		if n < 0 {
			return len(text)
		}
		at += n
		_, line := cutWhile(text[at+1:], func(c byte) bool { return c == ' ' || c == '\t' })
		if number, rest := cutWhile(line, isDigit); number != "" && strings.HasPrefix(rest, ". ") {
			return at
		}
	}
}

// Cells returns the contents of the cells of a Figure, by row. Headings are left out.
func Cells(figure source.Span) (rows [][]source.Span) {
	l := lexer{file: figure.File, text: figure.File.Text[:figure.End]}
	var row []source.Span
	for t, ok := nextTag(l.text, int(figure.Start)); ok; t, ok = nextTag(l.text, t.end) {
		var inner source.Span
		switch {
		case t.closing:
		case t.name == "del":
			_, t.end = l.content(t)
		case t.name == "td":
			inner, t.end = l.content(t)
			row = append(row, inner)
		case t.name == "tr" && row != nil:
			rows, row = append(rows, row), nil
		}
	}
	if row != nil {
		rows = append(rows, row)
	}
	return rows
}

// StruckRows returns the text that is deleted from the first cell of each row of
// a table, whether the <del> is around the row, the cell or its content.
func StruckRows(table source.Span) (firsts []string) {
	if !strings.Contains(table.Text(), "<del") {
		return nil
	}
	l := lexer{file: table.File, text: table.File.Text[:table.End]}
	deleted, first := false, false
	for t, ok := nextTag(l.text, int(table.Start)); ok; t, ok = nextTag(l.text, t.end) {
		switch {
		case t.name == "del":
			deleted = !t.closing
		case t.closing:
		case t.name == "tr":
			first = true
		case t.name == "td" && first:
			first = false
			if inner, _ := l.content(t); deleted {
				firsts = append(firsts, Text(inner))
			} else if text := l.deletedFrom(inner); text != "" {
				firsts = append(firsts, text)
			}
		}
	}
	return firsts
}

// deletedFrom returns the text of the first <del> in a span.
func (l *lexer) deletedFrom(s source.Span) string {
	for t, ok := nextTag(l.text[:s.End], int(s.Start)); ok; t, ok = nextTag(l.text[:s.End], t.end) {
		if t.name == "del" && !t.closing {
			inner, _ := l.content(t)
			return Text(inner)
		}
	}
	return ""
}
