package model

import (
	"iter"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/stepcheck/stepcheck/extract/internal/markup"
)

// sentences splits a text after each full stop that a space follows.
func sentences(f markup.Flat) iter.Seq[markup.Flat] {
	return func(yield func(markup.Flat) bool) {
		for f.Text != "" {
			n := sentenceLength(f.Text)
			if !yield(f.Slice(0, n)) {
				return
			}
			f = f.From(n)
		}
	}
}

func sentenceLength(text string) int {
	for at := 0; ; {
		n := strings.Index(text[at:], ". ")
		if n < 0 {
			return len(text)
		}
		at += n + 1
		if !strings.HasSuffix(text[:at], "i.e.") && !strings.HasSuffix(text[:at], "e.g.") {
			return at
		}
	}
}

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

// cutAnyPrefix drops the first of the prefixes that the text has.
func cutAnyPrefix(text string, prefixes ...string) (rest string, found bool) {
	for _, p := range prefixes {
		if rest, found = strings.CutPrefix(text, p); found {
			return rest, true
		}
	}
	return text, false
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

// closing returns the offset of the bracket that closes the one at open, or -1.
// Brackets within code and String literals do not count.
func closing(text string, open int) int {
	depth := 0
	for i := open; i < len(text); i = skipQuoted(text, i) + 1 {
		switch text[i] {
		case '(', '{':
			depth++
		case ')', '}':
			if depth--; depth == 0 {
				return i
			}
		}
	}
	return -1
}

// skipQuoted returns the offset of the last byte of the code or String that
// starts at i, or i if none does.
func skipQuoted(text string, i int) int {
	if c := text[i]; c == '`' || c == '"' {
		return i + 1 + strings.IndexByte(text[i+1:], c)
	}
	return i
}
