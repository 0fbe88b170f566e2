package ucd

import (
	"errors"
	"slices"
	"strings"
	"testing"
)

func TestCaseConversionKeepsLoneSurrogates(t *testing.T) {
	if got, want := Upper([]rune{'ß', 0xD800, 'a'}), []rune{'S', 'S', 0xD800, 'A'}; !slices.Equal(got, want) {
		t.Errorf("Upper gives %x, want %x", got, want)
	}
	if got := string(Lower([]rune("ΣΟΣ İ \u0345Σ"))); got != "σος i̇ \u0345σ" {
		t.Errorf("Lower gives %q", got)
	}
	if got, _ := Normalize([]rune{'e', 0x301, 0xDC00}, "NFC"); !slices.Equal(got, []rune{'é', 0xDC00}) {
		t.Errorf("Normalize gives %x", got)
	}
}

func TestFold(t *testing.T) {
	for from, to := range map[rune]rune{'K': 'k', 0x212A: 'k', 'ſ': 's', 'ς': 'σ', 0x1E9E: 'ß', 'İ': 'İ', 'ı': 'ı', 0x1F88: 0x1F80, '1': '1'} {
		if got := Fold(from); got != to {
			t.Errorf("%U folds to %U, want %U", from, got, to)
		}
		if contains(Foldable(), from) != (from != to) {
			t.Errorf("Foldable is wrong about %U", from)
		}
	}
	want := []Range{{'K', 'K'}, {'k', 'k'}, {0x212A, 0x212A}}
	if got := CaseVariants([]Range{{'k', 'k'}}); !slices.Equal(got, want) {
		t.Errorf("the variants of k are %x", got)
	}
}

func TestLookup(t *testing.T) {
	for _, c := range []struct {
		property, value string
		in, out         rune
	}{
		{"General_Category", "Uppercase_Letter", 'É', 'é'},
		{"Script", "Greek", 'λ', 'l'},
		{"Script", "Zzzz", 0x378, 'a'},
		{"ID_Start", "True", '℘', 0x2E2F},
		{"ID_Continue", "True", 0x200D, '-'},
		{"Script_Extensions", "Deva", 0x951, 'a'},
		{"RGI_Emoji", "True", 0x231A, '#'},
		{"Assigned", "True", 'a', 0x378},
		{"White_Space", "True", 0x85, 0xFEFF},
	} {
		set, err := Lookup(c.property, c.value)
		if err != nil || !contains(set.Ranges, c.in) || contains(set.Ranges, c.out) {
			t.Errorf("%s=%s is wrong about %U or %U (%v)", c.property, c.value, c.in, c.out, err)
		}
	}
	if _, err := Lookup("Elvish", "True"); !errors.Is(err, ErrNoData) {
		t.Errorf("a property without a table gives %v", err)
	}
	if name, err := Value("Script", "Elvish"); name != "" || err != nil {
		t.Errorf("a script that does not exist gives %q, %v", name, err)
	}
}

func TestEveryTableIsInOrder(t *testing.T) {
	for key := range lines() {
		if bounds := numbers(key); strings.HasPrefix(key, "ranges ") && (len(bounds)%2 != 0 || !slices.IsSorted(bounds)) {
			t.Errorf("%s is not a list of ranges", key)
		}
	}
	keycaps, err := Lookup("Emoji_Keycap_Sequence", "True")
	if err != nil || len(keycaps.Strings) != 12 || len(keycaps.Strings[0]) != 3 {
		t.Errorf("the keycaps are %x (%v)", keycaps.Strings, err)
	}
}
