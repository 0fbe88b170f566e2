package ucd

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/language"
)

// A Range holds the characters from Low to High inclusive.
type Range struct{ Low, High rune }

// A Set holds the characters, and the longer sequences, that have a property.
type Set struct {
	Ranges  []Range // ascending and apart
	Strings [][]rune
}

// ErrNoData is wrapped by the error for a question that the libraries' tables cannot answer.
var ErrNoData = errors.New("there is no Unicode data")

const unknownScript = "Unknown"

// Value returns the canonical name of a value of a property, or "" if it has no such value.
func Value(property, value string) (string, error) {
	switch property {
	case "General_Category", "gc":
		if unicode.Categories[value] != nil {
			return value, nil
		}
		return unicode.CategoryAliases[value], nil
	case "Script", "sc", "Script_Extensions", "scx":
		if unicode.Scripts[value] != nil || value == unknownScript {
			return value, nil
		}
		if value == "Zzzz" {
			return unknownScript, nil
		}
		if code, err := language.ParseScript(value); err == nil && code.String() == value {
			return "", fmt.Errorf("%w on which script has the code %s", ErrNoData, value)
		}
	}
	return "", nil
}

// Lookup returns what has a value of a property. A binary property has the value "True".
func Lookup(property, value string) (Set, error) {
	name, err := Value(property, value)
	switch {
	case err != nil:
		return Set{}, err
	case property == "General_Category" && name != "":
		return Set{Ranges: tables(name)}, nil
	case name == unknownScript:
		return Set{Ranges: tables("Cn", "Co", "Cs")}, nil
	case property == "Script" && name != "":
		return Set{Ranges: rangesOf(unicode.Scripts[name])}, nil
	case value != "True":
	case property == "Emoji_Keycap_Sequence":
		var keycaps Set
		for _, key := range "#*0123456789" {
			keycaps.Strings = append(keycaps.Strings, []rune{key, 0xFE0F, 0x20E3})
		}
		return keycaps, nil
	default:
		if ranges := binary(property); ranges != nil {
			return Set{Ranges: ranges}, nil
		}
	}
	return Set{}, fmt.Errorf("%w for the property %s", ErrNoData, property)
}

// derived gives the properties that the database defines as unions of others, less those after a "-".
var derived = map[string]string{
	"Lowercase":       "Ll Other_Lowercase",
	"Uppercase":       "Lu Other_Uppercase",
	"Cased":           "Ll Other_Lowercase Lu Other_Uppercase Lt",
	"Alphabetic":      "L Nl Other_Alphabetic Other_Lowercase Other_Uppercase",
	"Math":            "Sm Other_Math",
	"Grapheme_Extend": "Me Mn Other_Grapheme_Extend",
	"Grapheme_Base":   "L M N P S Zs - Me Mn Other_Grapheme_Extend",
	"ID_Start":        "L Nl Other_ID_Start - Pattern_Syntax Pattern_White_Space",
	"ID_Continue":     "L Nl Other_ID_Start Mn Mc Nd Pc Other_ID_Continue - Pattern_Syntax Pattern_White_Space",
}

func binary(property string) []Range {
	switch property {
	case "Any":
		return complement(nil)
	case "ASCII":
		return []Range{{0, unicode.MaxASCII}}
	case "Assigned":
		return complement(tables("Cn"))
	}
	if formula, ok := derived[property]; ok {
		with, without, _ := strings.Cut(formula, "-")
		outside := complement(tables(strings.Fields(with)...))
		return complement(merged(append(outside, tables(strings.Fields(without)...)...)))
	}
	return rangesOf(unicode.Properties[property])
}

// tables returns the union of some general categories and properties.
func tables(names ...string) []Range {
	var ranges []Range
	for _, name := range names {
		ranges = append(ranges, rangesOf(cmp.Or(unicode.Categories[name], unicode.Properties[name]))...)
	}
	return merged(ranges)
}

func rangesOf(table *unicode.RangeTable) []Range {
	if table == nil {
		return nil
	}
	var ranges []Range
	add := func(low, high, stride rune) {
		if stride == 1 {
			ranges = append(ranges, Range{low, high})
			return
		}
		for r := low; r <= high; r += stride {
			ranges = append(ranges, Range{r, r})
		}
	}
	for _, r := range table.R16 {
		add(rune(r.Lo), rune(r.Hi), rune(r.Stride))
	}
	for _, r := range table.R32 {
		add(rune(r.Lo), rune(r.Hi), rune(r.Stride))
	}
	return merged(ranges)
}

// merged sorts ranges in place, and joins those that touch.
func merged(ranges []Range) []Range {
	slices.SortFunc(ranges, func(a, b Range) int { return cmp.Compare(a.Low, b.Low) })
	out := ranges[:0]
	for _, r := range ranges {
		if last := len(out) - 1; last >= 0 && r.Low <= out[last].High+1 {
			out[last].High = max(out[last].High, r.High)
		} else {
			out = append(out, r)
		}
	}
	return out
}

func complement(ranges []Range) []Range {
	var out []Range
	next := rune(0)
	for _, r := range ranges {
		if r.Low > next {
			out = append(out, Range{next, r.Low - 1})
		}
		next = r.High + 1
	}
	if next <= unicode.MaxRune {
		out = append(out, Range{next, unicode.MaxRune})
	}
	return out
}

func contains(ranges []Range, r rune) bool {
	at, _ := slices.BinarySearchFunc(ranges, r, func(span Range, r rune) int { return cmp.Compare(span.High, r) })
	return at < len(ranges) && ranges[at].Low <= r
}
