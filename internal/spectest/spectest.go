// Package spectest builds the small specifications that tests check.
//
// A fixture is ecmarkup with one abbreviation. A paragraph whose first line is
//
//	op Name ( _a_: a String ): a Boolean
//
// is an abstract operation with that header, and the lines after it are its
// steps. "builtin" makes a built-in function, and "on" a case of a
// syntax-directed operation, for the production that follows the word. Every
// line keeps its number.
package spectest

import (
	"encoding/binary"
	"fmt"
	"strings"
	"testing"
	"testing/fstest"
	"unicode/utf16"

	"github.com/stepcheck/stepcheck/extract"
)

// Expand turns a fixture into plain ecmarkup.
func Expand(fixture string) string {
	var b strings.Builder
	closing := ""
	for line := range strings.SplitSeq(fixture, "\n") {
		word, header, _ := strings.Cut(line, " ")
		name, _, _ := strings.Cut(header, " ")
		if !strings.HasPrefix(line, " ") {
			b.WriteString(closing)
			closing = ""
		}
		switch word {
		case "op":
			line = fmt.Sprintf(`<emu-clause id="sec-%s" type="abstract operation"><h1>%s</h1><dl class="header"></dl><emu-alg>`, name, header)
			closing = "</emu-alg></emu-clause>"
		case "builtin":
			line = fmt.Sprintf(`<emu-clause id="sec-%s" type="built-in function"><h1>%s</h1><emu-alg>`, name, header)
			closing = "</emu-alg></emu-clause>"
		case "on":
			line, closing = "<emu-grammar>"+header+"</emu-grammar><emu-alg>", "</emu-alg>"
		}
		b.WriteString(line + "\n")
	}
	return b.String() + closing
}

// Read parses a fixture as spec.html. If library is not empty, it is one of that name.
func Read(t testing.TB, fixture, library string) *extract.Document {
	t.Helper()
	tree := fstest.MapFS{"spec.html": {Data: []byte(Expand(fixture))}}
	doc, err := extract.Read(t.Context(), tree, extract.ReadOptions{Library: library})
	if err != nil {
		t.Fatal(err)
	}
	return doc
}

// Link reads a fixture, and links it with others as its libraries.
func Link(t testing.TB, fixture string, libraries ...string) *extract.Spec {
	t.Helper()
	var opts extract.LinkOptions
	for i, library := range libraries {
		opts.Libraries = append(opts.Libraries, Read(t, library, fmt.Sprint("library", i)))
	}
	return extract.Link(Read(t, fixture, ""), opts)
}

// UTF16 encodes a text. It adds no byte-order mark.
func UTF16(order binary.AppendByteOrder, text string) string {
	var data []byte
	for _, unit := range utf16.Encode([]rune(text)) {
		data = order.AppendUint16(data, unit)
	}
	return string(data)
}
