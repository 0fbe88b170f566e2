// Package web holds what the typed page and the debugger's page share: their
// frame, their styles, and the setting of steps.
package web

import (
	"html"
	"strings"
)

// HTML is markup of our own making, in which all other text has been escaped.
type HTML string

// A Writer builds HTML. Tags and the names of attributes must be constants.
type Writer struct{ b strings.Builder }

// Attrs holds names and values in turn. An attribute whose value is empty is left out.
type Attrs []string

// Open writes a start tag, with names and values in turn.
func (w *Writer) Open(tag string, attrs ...string) {
	w.b.WriteByte('<')
	w.b.WriteString(tag)
	for i := 0; i+1 < len(attrs); i += 2 {
		if attrs[i+1] != "" {
			w.b.WriteByte(' ')
			w.b.WriteString(attrs[i])
			w.b.WriteString(`="`)
			w.Text(attrs[i+1])
			w.b.WriteByte('"')
		}
	}
	w.b.WriteByte('>')
}

// Close writes end tags.
func (w *Writer) Close(tags ...string) {
	for _, tag := range tags {
		w.b.WriteString("</")
		w.b.WriteString(tag)
		w.b.WriteByte('>')
	}
}

// Text writes text, which stays text. A character that would reorder what follows it, or is no text, shows as U+FFFD.
func (w *Writer) Text(text string) {
	w.b.WriteString(html.EscapeString(strings.Map(visible, text)))
}

func visible(r rune) rune {
	isControl := r < ' ' && r != '\n' && r != '\t'
	reorders := '\u202a' <= r && r <= '\u202e' || '\u2066' <= r && r <= '\u2069'
	if isControl || reorders {
		return '\ufffd'
	}
	return r
}

// Element writes an element that holds only text.
func (w *Writer) Element(tag, text string, attrs ...string) {
	w.Open(tag, attrs...)
	w.Text(text)
	w.Close(tag)
}

// Wrap writes an element that holds other markup.
func (w *Writer) Wrap(tag string, content HTML, attrs ...string) {
	w.Open(tag, attrs...)
	w.Write(content)
	w.Close(tag)
}

// Write writes markup.
func (w *Writer) Write(markup HTML) { w.b.WriteString(string(markup)) }

// HTML returns what has been written.
func (w *Writer) HTML() HTML { return HTML(w.b.String()) }
