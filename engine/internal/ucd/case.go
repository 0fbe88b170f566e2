// Package ucd answers the questions that the specification leaves to the Unicode
// Character Database, from the tables of Go's library and of golang.org/x/text.
package ucd

import (
	"slices"
	"strings"
	"sync"
	"unicode"
	"unicode/utf16"

	"golang.org/x/text/cases"
	"golang.org/x/text/language"
	"golang.org/x/text/unicode/norm"
)

// Lower maps code points by the Default Case Conversion.
func Lower(text []rune) []rune {
	if isASCII(text) {
		return []rune(strings.ToLower(string(text)))
	}
	return convert(text, cases.Lower(language.Und).String)
}

// Upper maps code points by the Default Case Conversion.
func Upper(text []rune) []rune {
	if isASCII(text) {
		return []rune(strings.ToUpper(string(text)))
	}
	return convert(text, cases.Upper(language.Und).String)
}

// Normalize returns a text in the form "NFC", "NFD", "NFKC" or "NFKD".
func Normalize(text []rune, form string) (normal []rune, ok bool) {
	f, ok := map[string]norm.Form{"NFC": norm.NFC, "NFD": norm.NFD, "NFKC": norm.NFKC, "NFKD": norm.NFKD}[form]
	if !ok {
		return nil, false
	}
	return convert(text, f.String), true
}

func isASCII(text []rune) bool {
	return !slices.ContainsFunc(text, func(r rune) bool { return r > unicode.MaxASCII })
}

// convert applies a mapping of UTF-8, which cannot hold lone surrogates, to what lies between them.
func convert(text []rune, mapping func(string) string) []rune {
	out := make([]rune, 0, len(text))
	for {
		end := slices.IndexFunc(text, utf16.IsSurrogate)
		if end < 0 {
			return append(out, []rune(mapping(string(text)))...)
		}
		out = append(append(out, []rune(mapping(string(text[:end])))...), text[end])
		text = text[end+1:]
	}
}

// Fold returns the simple case folding of a character, or else itself.
func Fold(r rune) rune {
	if folded, ok := foldings()[r]; ok {
		return folded
	}
	return r
}

// foldings holds each character that folds to another.
var foldings = sync.OnceValue(func() map[rune]rune {
	table, full := map[rune]rune{}, cases.Fold()
	for _, r := range cased() {
		orbit := orbitOf(r)
		to := slices.Min(orbit)
		// Where the full folding is longer, the simple one is the lower case.
		if folded := []rune(full.String(string(to))); len(folded) == 1 && slices.Contains(orbit, folded[0]) {
			to = folded[0]
		} else if lower := unicode.ToLower(to); slices.Contains(orbit, lower) {
			to = lower
		}
		if to != r {
			table[r] = to
		}
	}
	return table
})

func orbitOf(r rune) []rune {
	orbit := []rune{r}
	for next := unicode.SimpleFold(r); next != r; next = unicode.SimpleFold(next) {
		orbit = append(orbit, next)
	}
	return orbit
}

// cased lists, in order, the characters that have a simple case mapping.
var cased = sync.OnceValue(func() []rune {
	var all []rune
	for _, span := range unicode.CaseRanges {
		for r := rune(span.Lo); r <= rune(span.Hi); r++ {
			all = append(all, orbitOf(r)...)
		}
	}
	slices.Sort(all)
	return slices.Compact(all)
})

// Foldable returns the characters that Fold changes.
func Foldable() []Range {
	var ranges []Range
	for r := range foldings() {
		ranges = append(ranges, Range{r, r})
	}
	return merged(ranges)
}

// CaseVariants returns some characters with all that share a simple folding or upper case with one of them.
func CaseVariants(ranges []Range) []Range {
	ranges = merged(slices.Clone(ranges))
	all := slices.Clone(ranges)
	for _, r := range cased() {
		upper := unicode.ToUpper(r)
		if contains(ranges, r) {
			for _, variant := range append(orbitOf(r), upper) {
				all = append(all, Range{variant, variant})
			}
		} else if slices.ContainsFunc(orbitOf(upper), func(other rune) bool { return contains(ranges, other) }) {
			all = append(all, Range{r, r})
		}
	}
	return merged(all)
}
