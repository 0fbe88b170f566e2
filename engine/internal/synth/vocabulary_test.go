package synth

import (
	"slices"
	"testing"
)

// A hole with a misspelt name would silently be filled with any primitive value.
func TestEveryHoleHasAFilling(t *testing.T) {
	given := []string{"it", "operand it", "quoted it", "callee", "arguments", "named", "other", "mark"}
	for _, v := range []vocabulary{javaScriptVocabulary(), plainVocabulary()} {
		for section, phrases := range v {
			for _, p := range phrases.items {
				for i := 1; i < len(p); i += 2 {
					if name := p[i]; v[name] == nil && computedHole(name) == nil && name[0] != '|' && !slices.Contains(given, name) {
						t.Errorf("nothing fills ‹%s› in the section %q", name, section)
					}
				}
			}
		}
	}
}

func TestReadVocabulary(t *testing.T) {
	v := readVocabulary("// a remark\n== a, b\n3× x ¦ f(‹b›)⏎\n∅\n")
	want := []phrase{{"x"}, {"f(", "b", ")\n"}, {""}}
	if v["a"] != v["b"] || !slices.EqualFunc(v["a"].items, want, slices.Equal) || !slices.Equal(v["a"].sums, []float64{3, 6, 7}) {
		t.Errorf("it reads %q with the sums %v", v["a"].items, v["a"].sums)
	}
}
