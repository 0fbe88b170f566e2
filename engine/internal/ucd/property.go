package ucd

import (
	"cmp"
	_ "embed"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"sync"
)

// A Range holds the characters from Low to High inclusive.
type Range struct{ Low, High rune }

// A Set holds the characters, and the longer sequences, that have a property.
type Set struct {
	Ranges  []Range // ascending and apart
	Strings [][]rune
}

// ErrNoData is wrapped by the error for a question that the tables cannot answer.
var ErrNoData = errors.New("there is no Unicode data")

//go:embed properties.txt
var properties string

// lines has what follows the tab on each line of properties.txt, under what precedes it.
var lines = sync.OnceValue(func() map[string]string {
	table := map[string]string{}
	for line := range strings.SplitSeq(properties, "\n") {
		if key, rest, ok := strings.Cut(line, "\t"); ok {
			table[key] = rest
		}
	}
	return table
})

// numbers decodes a line, on which each number is given as the difference from the one before.
func numbers(key string) (all []rune) {
	var sum rune
	for word := range strings.FieldsSeq(lines()[key]) {
		difference, _ := strconv.ParseInt(word, 36, 32) // a test reads every line
		sum += rune(difference)
		all = append(all, sum)
	}
	return all
}

// Value returns the canonical name of a value of a property, or "" if it has no such value.
func Value(property, value string) (string, error) {
	switch property {
	case "General_Category", "gc":
		property = "General_Category"
	case "Script", "sc", "Script_Extensions", "scx":
		property = "Script"
	default:
		return "", nil
	}
	if lines()["ranges "+property+"="+value] != "" {
		return value, nil
	}
	return lines()["alias "+property+"="+value], nil
}

// Lookup returns what has a value of a property. A binary property has the value "True".
func Lookup(property, value string) (Set, error) {
	name, _ := Value(property, value)
	var set Set
	for bounds := range slices.Chunk(numbers("ranges "+property+"="+cmp.Or(name, value)), 2) {
		set.Ranges = append(set.Ranges, Range{bounds[0], bounds[1]})
	}
	if value == "True" {
		set.addStrings(property)
	}
	if name == "" && set.Ranges == nil && set.Strings == nil {
		return set, fmt.Errorf("%w for the property %s", ErrNoData, property)
	}
	return set, nil
}

// addStrings adds the members of a property of strings, each of which ends with a zero.
func (s *Set) addStrings(property string) {
	parts := []string{property}
	if property == "RGI_Emoji" {
		parts = []string{
			"Basic_Emoji", "Emoji_Keycap_Sequence", "RGI_Emoji_Flag_Sequence",
			"RGI_Emoji_Modifier_Sequence", "RGI_Emoji_Tag_Sequence", "RGI_Emoji_ZWJ_Sequence",
		}
	}
	for _, part := range parts {
		for rest := numbers("strings " + part); len(rest) > 0; {
			end := slices.Index(rest, 0)
			if end == 1 {
				s.Ranges = append(s.Ranges, Range{rest[0], rest[0]})
			} else {
				s.Strings = append(s.Strings, rest[:end:end])
			}
			rest = rest[end+1:]
		}
	}
	s.Ranges = merged(s.Ranges)
}

// Has reports whether a character is in the set.
func (s Set) Has(r rune) bool { return contains(s.Ranges, r) }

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

func contains(ranges []Range, r rune) bool {
	at, _ := slices.BinarySearchFunc(ranges, r, func(span Range, r rune) int { return cmp.Compare(span.High, r) })
	return at < len(ranges) && ranges[at].Low <= r
}
