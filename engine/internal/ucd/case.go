// Package ucd answers the questions that the specification leaves to the Unicode
// Character Database, from properties.txt, which packaging/unicode.mjs writes. Case conversion
// and normalization come from golang.org/x/text, whose version of Unicode is that of Go.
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
	// The library takes a character that is both cased and case-ignorable for a letter.
	text = slices.Clone(text)
	for i, r := range text {
		if r == 'Σ' && endsWord(text, i) {
			text[i] = 'ς'
		}
	}
	return convert(text, cases.Lower(language.Und, cases.HandleFinalSigma(false)).String)
}

var letterCase = sync.OnceValues(func() (cased, ignorable Set) {
	cased, _ = Lookup("Cased", "True") // the tables have both
	ignorable, _ = Lookup("Case_Ignorable", "True")
	return cased, ignorable
})

// endsWord reports whether the character at a position is in Unicode's context Final_Sigma.
func endsWord(text []rune, at int) bool {
	cased, ignorable := letterCase()
	nearestIsCased := func(direction int) bool {
		i := at + direction
		for i >= 0 && i < len(text) && ignorable.Has(text[i]) {
			i += direction
		}
		return i >= 0 && i < len(text) && cased.Has(text[i])
	}
	return nearestIsCased(-1) && !nearestIsCased(1)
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
	table := map[rune]rune{}
	for pair := range slices.Chunk(numbers("pairs Simple_Case_Folding"), 2) {
		table[pair[0]] = pair[1]
	}
	return table
})

// orbits holds, under each folding, all the characters that have it.
var orbits = sync.OnceValue(func() map[rune][]rune {
	table := map[rune][]rune{}
	for from, to := range foldings() {
		if table[to] == nil {
			table[to] = []rune{to}
		}
		table[to] = append(table[to], from)
	}
	return table
})

func orbitOf(r rune) []rune {
	if orbit := orbits()[Fold(r)]; orbit != nil {
		return slices.Clip(orbit)
	}
	return []rune{r}
}

// cased lists, in order, the characters that have a simple case mapping or folding.
var cased = sync.OnceValue(func() []rune {
	var all []rune
	for _, orbit := range orbits() {
		all = append(all, orbit...)
	}
	for _, span := range unicode.CaseRanges {
		for r := rune(span.Lo); r <= rune(span.Hi); r++ {
			all = append(all, r)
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
	all, pairs := slices.Clone(ranges), variantPairs()
	for _, r := range ranges {
		first, _ := slices.BinarySearchFunc(pairs, r.Low, func(pair [2]rune, low rune) int { return int(pair[0] - low) })
		for i := first; i < len(pairs) && pairs[i][0] <= r.High; i++ {
			all = append(all, Range{pairs[i][1], pairs[i][1]})
		}
	}
	return merged(all)
}

// variantPairs lists each character with each of its variants, in the order of the first.
var variantPairs = sync.OnceValue(func() (pairs [][2]rune) {
	for _, r := range cased() {
		upper := unicode.ToUpper(r)
		for _, variant := range append(orbitOf(r), upper) {
			pairs = append(pairs, [2]rune{r, variant})
		}
		for _, other := range orbitOf(upper) {
			pairs = append(pairs, [2]rune{other, r})
		}
	}
	slices.SortFunc(pairs, func(a, b [2]rune) int { return slices.Compare(a[:], b[:]) })
	return slices.Compact(pairs)
})
