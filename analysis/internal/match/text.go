package match

import (
	"hash/maphash"
	"html"
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// words is a piece of source text as a reader sees it: words, aliases and
// signs, without markup, entities, spacing or deleted text.
//
// Fingerprints are made of it and are stored in configuration files, so the way
// in which text is split must not change.
type words []string

var markup = regexp.MustCompile(`(?is)<!--.*?-->|<del\b[^>]*>.*?</del\s*>|</?[a-z][^<>]*>`)

func split(source string) words {
	var room [64]string
	return slices.Clone(appendWords(room[:0], source))
}

func countWords(source string) int {
	var room [64]string
	return len(appendWords(room[:0], source))
}

func appendWords(out words, source string) words {
	if strings.Contains(source, "<") {
		source = markup.ReplaceAllString(source, "")
	}
	text, start := html.UnescapeString(source), -1
	for at, r := range text {
		if inWord(r) {
			if start < 0 {
				start = at
			}
			continue
		}
		if start >= 0 {
			out, start = append(out, text[start:at]), -1
		}
		if r != ' ' && !unicode.IsSpace(r) {
			_, size := utf8.DecodeRuneInString(text[at:])
			out = append(out, text[at:at+size])
		}
	}
	if start >= 0 {
		out = append(out, text[start:])
	}
	return out
}

func inWord(r rune) bool {
	return 'a' <= r && r <= 'z' || r == '_' || unicode.IsLetter(r) || unicode.IsDigit(r)
}

// blank stands for any alias in a shape, and for any operation in a skeleton.
const blank = "_"

func isAlias(word string) bool { return len(word) > 2 && word[0] == '_' && word[len(word)-1] == '_' }

// shape returns the words as they are whatever the aliases are called.
func (w words) shape() words { return w.mapped(w.shapeAt) }

// skeleton returns the shape as it is whatever the operations are called.
func (w words) skeleton() words { return w.mapped(w.skeletonAt) }

func (w words) mapped(word func(i int) string) words {
	out := make(words, len(w))
	for i := range out {
		out[i] = word(i)
	}
	return out
}

func (w words) at(i int) string { return w[i] }

func (w words) shapeAt(i int) string {
	if isAlias(w[i]) {
		return blank
	}
	return w[i]
}

func (w words) skeletonAt(i int) string {
	if called := i+1 < len(w) && (w[i+1] == "(" || w[i+1] == "of"); called && 'A' <= w[i][0] && w[i][0] <= 'Z' {
		return blank
	}
	return w.shapeAt(i)
}

func (w words) String() string { return strings.Join(w, " ") }

// A bag holds, sorted, a hash of each word of a shape and of each two in a row.
type bag []uint64

var seed = maphash.MakeSeed()

func (w words) bag() bag {
	b := make(bag, 0, 2*len(w))
	var previous uint64
	for i, word := range w.shape() {
		h := maphash.String(seed, word)
		b = append(b, h)
		if i > 0 {
			b = append(b, previous*31+h)
		}
		previous = h
	}
	slices.Sort(b)
	return b
}

// likeness is the share, from 0 to 1, of two bags that they have in common.
func likeness(a, b bag) float64 {
	if len(a)+len(b) == 0 {
		return 1
	}
	common := 0
	for i, j := 0, 0; i < len(a) && j < len(b); {
		switch {
		case a[i] < b[j]:
			i++
		case a[i] > b[j]:
			j++
		default:
			common, i, j = common+1, i+1, j+1
		}
	}
	return 2 * float64(common) / float64(len(a)+len(b))
}

// containsWord reports whether text has word other than as part of a longer one.
func containsWord(text, word string) bool {
	for from := 0; ; from++ {
		n := strings.Index(text[from:], word)
		if n < 0 {
			return false
		}
		from += n
		before, _ := utf8.DecodeLastRuneInString(text[:from])
		after, _ := utf8.DecodeRuneInString(text[from+len(word):])
		if !inWord(before) && !inWord(after) {
			return true
		}
	}
}
