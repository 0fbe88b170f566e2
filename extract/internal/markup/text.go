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
	if strings.IndexByte(text, '<') >= 0 {
		var b strings.Builder
		b.Grow(len(text))
		Kept(s, func(start, end int) { b.WriteString(s.File.Text[start:end]) })
		text = b.String()
	}
	return collapseBlanks(strings.ReplaceAll(html.UnescapeString(text), "\u00a0", " "))
}

// Kept calls f with the file offsets of each run of text in a span that is
// neither a tag, a comment nor deleted.
func Kept(s source.Span, f func(start, end int)) { scan(s, f, func(rawTag) {}) }

// scan is Kept that also reports the tags that are not deleted.
func scan(s source.Span, f func(start, end int), tag func(rawTag)) {
	text := s.File.Text[:s.End]
	deleted := 0
	for at := int(s.Start); at < len(text); {
		t, ok := nextTag(text, at)
		if !ok || t.open {
			t = rawTag{start: len(text), end: len(text)}
		}
		if deleted == 0 && t.start > at {
			f(at, t.start)
		}
		if deleted == 0 {
			tag(t)
		}
		if t.name == "del" {
			if t.closing {
				deleted = max(deleted-1, 0)
			} else {
				deleted++
			}
		}
		at = t.end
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
	for i := range len(text) {
		if !isBlankByte(text[i]) {
			b.WriteByte(text[i])
		} else if !isBlankByte(text[i-1]) {
			b.WriteByte(' ')
		}
	}
	return b.String()
}

// A Flat is the Text of a span, with the way back to the source. A reference
// whose text ecmarkup supplies reads "#".
type Flat struct {
	Text string
	file *source.File
	at   []int32 // where each byte of Text starts, then where the span ends
}

// Flatten is Text for a caller that needs to place what it finds.
func Flatten(s source.Span) Flat {
	text := make([]byte, 0, s.End-s.Start)
	at := make([]int32, 0, s.End-s.Start+1)
	add := func(c byte, offset int) {
		if isBlankByte(c) {
			if c = ' '; len(text) == 0 || text[len(text)-1] == ' ' {
				return
			}
		}
		text, at = append(text, c), append(at, int32(offset))
	}
	reference, before := -1, 0
	scan(s, func(start, end int) {
		run := s.File.Text[:end]
		for i := start; i < end; i++ {
			decoded, length := entityAt(run[i:])
			if length == 0 {
				add(run[i], i)
				continue
			}
			for j := range len(decoded) {
				add(decoded[j], i)
			}
			i += length - 1
		}
	}, func(t rawTag) {
		if t.name == "emu-xref" && !t.closing {
			reference, before = t.start, len(text)
		} else if t.name == "emu-xref" && reference >= 0 && len(text) == before {
			add('#', reference)
		}
	})
	if n := len(text) - 1; n >= 0 && text[n] == ' ' {
		return Flat{string(text[:n]), s.File, at}
	}
	return Flat{string(text), s.File, append(at, s.End)}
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

// Span returns the source of Text[from:to], with any tags that end it.
func (f Flat) Span(from, to int) source.Span {
	return source.Span{File: f.file, Start: f.at[from], End: f.at[to]}
}

// Slice returns the part Text[from:to], without spaces at its ends.
func (f Flat) Slice(from, to int) Flat {
	for from < to && f.Text[from] == ' ' {
		from++
	}
	for from < to && f.Text[to-1] == ' ' {
		to--
	}
	return Flat{f.Text[from:to], f.file, f.at[from : to+1]}
}

// From returns the part Text[from:], without spaces at its ends.
func (f Flat) From(from int) Flat { return f.Slice(from, len(f.Text)) }

// Source returns the source of the whole text.
func (f Flat) Source() source.Span { return f.Span(0, len(f.Text)) }
