package markup

import (
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/stepcheck/stepcheck/internal/source"
)

// Decode makes a File of the bytes of one, which are UTF-8 or UTF-16. Lines
// and columns stay as an editor shows them.
func Decode(name, data string) (*source.File, error) {
	text, bad := data, -1
	if strings.HasPrefix(data, "\xff\xfe\x00\x00") || strings.HasPrefix(data, "\x00\x00\xfe\xff") {
		return nil, fmt.Errorf("%s: the file is encoded in UTF-32; save it as UTF-8", name)
	}
	if order := source.UTF16Order(data); order != nil {
		text, bad = source.DecodeUTF16([]byte(data), order)
	}
	if bad >= 0 {
		return nil, errorAt(&source.File{Name: name, Text: text}, bad, "the file is not valid UTF-16; save it as UTF-8")
	}
	for strings.HasPrefix(text, "\ufeff") {
		text = text[len("\ufeff"):]
	}
	f := &source.File{Name: name, Text: strings.ReplaceAll(unifyLineEnds(text), "\u00a0", " ")}
	if !utf8.ValidString(f.Text) {
		at := firstInvalid(f.Text)
		return nil, errorAt(f, at, "the byte 0x%02X is not valid UTF-8; save the file as UTF-8", f.Text[at])
	}
	if at := strings.IndexByte(f.Text, 0); at >= 0 {
		return nil, errorAt(f, at, "the file has a NUL byte, so it is not text in UTF-8 or UTF-16")
	}
	if at := conflictMarker(f.Text); at >= 0 {
		return nil, errorAt(f, at, "the file has a merge-conflict marker; resolve the conflict")
	}
	return f, nil
}

// unifyLineEnds leaves only LF. Like git, it takes a lone CR for no line end,
// unless the file has no other.
func unifyLineEnds(text string) string {
	switch {
	case strings.IndexByte(text, '\r') < 0:
		return text
	case strings.IndexByte(text, '\n') < 0:
		return strings.ReplaceAll(text, "\r", "\n")
	}
	return strings.ReplaceAll(strings.ReplaceAll(text, "\r\n", "\n"), "\r", " ")
}

func firstInvalid(text string) int {
	for at, r := range text {
		if r == utf8.RuneError && !strings.HasPrefix(text[at:], string(utf8.RuneError)) {
			return at
		}
	}
	return 0
}

// conflictMarker finds a line that opens or closes a conflict. A line of "="
// does not count: Markdown underlines headings so.
func conflictMarker(text string) int {
	const length = len("<<<<<<<")
	// A marker covers one of every seven bytes, so only those are looked at.
	for probe := 0; probe < len(text); probe += length {
		c := text[probe]
		if c != '<' && c != '>' {
			continue
		}
		start, end := probe, probe
		for start > 0 && probe-start < length && text[start-1] == c {
			start--
		}
		for end < len(text) && end-start <= length && text[end] == c {
			end++
		}
		if end-start == length && (start == 0 || text[start-1] == '\n') && (end == len(text) || isBlankByte(text[end])) {
			return start
		}
	}
	return -1
}
