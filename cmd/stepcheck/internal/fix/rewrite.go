package fix

import (
	"encoding/binary"
	"errors"
	"fmt"
	"strings"
	"unicode/utf16"

	"github.com/stepcheck/stepcheck/analysis"
	"github.com/stepcheck/stepcheck/internal/source"
)

// rewrite applies fixes to the bytes of a file. Its encoding, byte-order mark
// and line ends stay as they are.
func rewrite(data []byte, fixes []analysis.Fix) ([]byte, error) {
	text := string(data)
	order := source.UTF16Order(text)
	if order != nil {
		var bad int
		if text, bad = source.DecodeUTF16(data, order); bad >= 0 {
			return nil, errors.New("it is not valid UTF-16")
		}
	}
	body := strings.TrimLeft(text, "\ufeff")
	mark, lineEnd := text[:len(text)-len(body)], "\n"
	if !strings.Contains(body, "\n") && strings.Contains(body, "\r") {
		lineEnd = "\r"
	}
	lines := strings.Split(body, lineEnd)
	for _, fix := range fixes {
		if fix.Line < 1 || fix.Line > len(lines) {
			return nil, fmt.Errorf("it has no line %d", fix.Line)
		}
		line, crlf := strings.CutSuffix(lines[fix.Line-1], "\r")
		start, end, insert := Difference(line, fix.Replacement)
		if line = line[:start] + insert + line[end:]; crlf {
			line += "\r"
		}
		lines[fix.Line-1] = line
	}
	return encode(mark+strings.Join(lines, lineEnd), order), nil
}

// Difference returns the least range of bytes in a line, and the text for it,
// that make the line a fix's replacement. A check reads a no-break space or a
// stray CR as a space; those outside the range stay what they are.
func Difference(line, replacement string) (start, end int, insert string) {
	before, after := []rune(line), []rune(replacement)
	same := func(written, read rune) bool {
		return written == read || read == ' ' && (written == '\u00a0' || written == '\r')
	}
	head, tail, shorter := 0, 0, min(len(before), len(after))
	for head < shorter && same(before[head], after[head]) {
		head++
	}
	for head+tail < shorter && same(before[len(before)-1-tail], after[len(after)-1-tail]) {
		tail++
	}
	return len(string(before[:head])), len(string(before[:len(before)-tail])), string(after[head : len(after)-tail])
}

// encode returns UTF-8 if order is nil, and otherwise UTF-16.
func encode(text string, order binary.ByteOrder) []byte {
	if order == nil {
		return []byte(text)
	}
	units := utf16.Encode([]rune(text))
	data := make([]byte, 2*len(units))
	for i, unit := range units {
		order.PutUint16(data[2*i:], unit)
	}
	return data
}
