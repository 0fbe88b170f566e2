package model

import (
	"iter"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/stepcheck/stepcheck/extract/internal/markup"
	"github.com/stepcheck/stepcheck/internal/source"
)

// plainPassage reads a text that is in no file.
func plainPassage(text string) markup.Passage { return markup.Read((&source.File{Text: text}).Span()) }

// aliases yields the offset and name of each _alias_ in a text.
func aliases(text string) iter.Seq2[int, string] {
	return func(yield func(int, string) bool) {
		for at := 0; ; {
			n := strings.IndexByte(text[at:], '_')
			if n < 0 {
				return
			}
			start := at + n
			at = start + 1
			name := leadingName(text[at:])
			end := at + len(name)
			if name == "" || !strings.HasPrefix(text[end:], "_") || start > 0 && (isNameByte(text[start-1]) || text[start-1] == '_') {
				continue
			}
			if !yield(start, name) {
				return
			}
			at = end + 1
		}
	}
}

// members yields the offset and name of each [[Member]] in a text.
func members(text string) iter.Seq2[int, string] {
	return func(yield func(int, string) bool) {
		for at := 0; ; {
			n := strings.Index(text[at:], "[[")
			if n < 0 {
				return
			}
			start := at + n
			at = start + 2
			for at < len(text) && (isNameByte(text[at]) || strings.IndexByte("%.-", text[at]) >= 0) {
				at++
			}
			if at == start+2 || !strings.HasPrefix(text[at:], "]]") {
				at = start + 1
			} else if !yield(start, text[start+2:at]) {
				return
			}
		}
	}
}

// memberEnd returns the offset after a member that members has yielded.
func memberEnd(at int, name string) int { return at + len("[[") + len(name) + len("]]") }

func leadingName(text string) string {
	for at, r := range text {
		if !unicode.IsLetter(r) && !unicode.IsDigit(r) {
			return text[:at]
		}
	}
	return text
}

func isNameByte(c byte) bool { return 'a' <= c|0x20 && c|0x20 <= 'z' || '0' <= c && c <= '9' }

func isCapitalised(text string) bool {
	r, _ := utf8.DecodeRuneInString(text)
	return unicode.IsUpper(r)
}

// isCamelCase reports whether a text is one word with a capital inside it.
func isCamelCase(text string) bool {
	return text != "" && leadingName(text) == text && strings.ToLower(text[1:]) != text[1:]
}

// singular drops the plural ending of a noun phrase.
func singular(text string) string {
	if strings.HasSuffix(text, "ss") {
		return text
	}
	return strings.TrimSuffix(text, "s")
}

// cutAnySuffix drops the first of the suffixes that the text has.
func cutAnySuffix(text string, suffixes ...string) (rest string, found bool) {
	for _, s := range suffixes {
		if rest, found = strings.CutSuffix(text, s); found {
			return rest, true
		}
	}
	return text, false
}

func containsAny(text string, parts ...string) bool {
	for _, p := range parts {
		if strings.Contains(text, p) {
			return true
		}
	}
	return false
}
