package rules

import (
	"iter"
	"maps"
	"math/bits"
	"regexp"
	"slices"
	"strings"

	"github.com/agnivade/levenshtein"

	"github.com/stepcheck/stepcheck/internal/ir"
)

// This file tells a slip of the pen from a name that is merely near another.

// A Likeness says how two names differ.
type Likeness uint8

// The likenesses, from the least.
const (
	Unlike    Likeness = iota
	Shortened          // one word of one is the start of that of the other: Iter and Iterator, key and keys
	Misspelt           // one word has a letter more, less, changed or moved
	Recased            // only in capitals and hyphens
)

var camelWord = regexp.MustCompile(`[A-Z]+[a-z]*|[a-z]+|[0-9]+|[^\x00-\x7f]+`)

func wordsOf(name string) []string {
	words := camelWord.FindAllString(name, -1)
	for i, word := range words {
		words[i] = strings.ToLower(word)
	}
	return words
}

// Compare says how a name differs from another.
func Compare(a, b string) Likeness {
	const widest = 8 // letters, between a word and its short form
	if a == b || len(a) > len(b)+widest || len(b) > len(a)+widest || eachHasItsOwnLetters(a, b) {
		return Unlike
	}
	these, those := wordsOf(a), wordsOf(b)
	x, y := strings.Join(these, ""), strings.Join(those, "")
	if x == y && len(x) > 1 {
		return Recased
	}
	if len(these) != len(those) {
		const long = 8 // letters, of a name in which a capital was lost or doubled
		if min(len(x), len(y)) >= long && isOneSlipApart(x, y) && !strings.ContainsAny(x+y, digits) {
			return Misspelt
		}
		return Unlike
	}
	return compareWordByWord(these, those)
}

// eachHasItsOwnLetters reports whether both of two names have several letters that the other lacks. No likeness allows that.
func eachHasItsOwnLetters(a, b string) bool {
	x, y := lettersOf(a), lettersOf(b)
	return bits.OnesCount32(x&^y) > 1 && bits.OnesCount32(y&^x) > 1
}

// lettersOf returns a bit for each letter of the alphabet that a name has, in either case.
func lettersOf(name string) (set uint32) {
	for i := range len(name) {
		if c := name[i] | ('a' - 'A'); 'a' <= c && c <= 'z' {
			set |= 1 << (c - 'a')
		}
	}
	return set
}

const digits = "0123456789"

func compareWordByWord(these, those []string) Likeness {
	likeness := Unlike
	for i, x := range these {
		y := those[i]
		if len(x) > len(y) {
			x, y = y, x
		}
		switch {
		case x == y:
		case likeness != Unlike || len(x) < 3 || strings.ContainsAny(x, digits):
			return Unlike
		case isOneSlipApart(x, y) && !isInflected(x, y):
			likeness = Misspelt
		case strings.HasPrefix(y, x):
			likeness = Shortened
		default:
			return Unlike
		}
	}
	return likeness
}

// isInflected reports whether a word is the plural or the past of a stem.
func isInflected(stem, word string) bool {
	return word == stem+"s" || strings.HasSuffix(stem, "e") && word == stem+"d"
}

func isOneSlipApart(x, y string) bool {
	if levenshtein.ComputeDistance(x, y) <= 1 {
		return true
	}
	for i := 1; i < len(x) && len(x) == len(y); i++ {
		if x[:i-1]+x[i:i+1]+x[i-1:i]+x[i+1:] == y {
			return true
		}
	}
	return false
}

// Meant returns the one candidate that is most like a name. If there is none, or
// several, the likeness is Unlike.
func Meant(name string, candidates iter.Seq[string]) (string, Likeness) {
	best, likeness, tied := "", Unlike, false
	for c := range candidates {
		if l := Compare(name, c); l > likeness {
			best, likeness, tied = c, l, false
		} else if l == likeness && c != best {
			tied = true
		}
	}
	if tied || likeness == Unlike {
		return "", Unlike
	}
	return best, likeness
}

// CallableNames yields the name of everything that steps can call.
func CallableNames(p *ir.Program) iter.Seq[string] {
	return slices.Values(slices.Concat(
		slices.Collect(maps.Keys(p.Operations)), slices.Collect(maps.Keys(p.Directed)), slices.Collect(maps.Keys(p.Methods))))
}

// IsTypo reports whether a name can hardly be anything but a slip for one that is like it.
// It is not if the word in which they differ is one that other names have too, as in ToInt8 and ToUint8.
func IsTypo(p *ir.Program, written, meant string) bool {
	switch Compare(written, meant) {
	case Recased:
		return true
	case Misspelt:
		right := wordsOf(meant)
		odd := slices.DeleteFunc(wordsOf(written), func(word string) bool { return slices.Contains(right, word) })
		return slices.ContainsFunc(odd, func(word string) bool { return !isInUse(p, word, written) })
	default:
		return false
	}
}

// isInUse reports whether a word is part of the name of some operation or field, besides one.
func isInUse(p *ir.Program, word, except string) bool {
	for _, names := range []iter.Seq[string]{CallableNames(p), maps.Keys(p.FieldNames)} {
		for name := range names {
			if name != except && strings.Contains(strings.ToLower(name), word) && slices.Contains(wordsOf(name), word) {
				return true
			}
		}
	}
	return false
}
