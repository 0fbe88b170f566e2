package compile_test

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/stepcheck/stepcheck/analysis"
	"github.com/stepcheck/stepcheck/extract/internal/compile"
	"github.com/stepcheck/stepcheck/extract/internal/phrase"
	"github.com/stepcheck/stepcheck/internal/ir"
	"github.com/stepcheck/stepcheck/internal/spectest"
)

var sentences = flag.Int("sentences", 6000, "how many sentences to generate from the vocabulary")

// A writer makes random sentences from the patterns of the vocabulary.
type writer struct {
	*rand.Rand
	rules   map[string][]phrase.Rule
	uses    map[string]int // by pattern
	aliases []string       // those in the sentence that stand for values
}

// sampleTerminals holds text for each terminal but an alias.
var sampleTerminals = map[string][]string{
	"numeral": {"2"}, "member": {"[[Size]]"}, "nonterminal": {"|Item|"}, "intrinsic": {"%Thing%"}, "code": {"`x`"},
	"ref": {`<emu-xref href="#table"></emu-xref>`}, "production": {"<emu-grammar>Item : `x`</emu-grammar>"},
	"parameter": {"<sub>[In]</sub>"}, "figure": {"<figure><table><tr><td>1</td><td>2</td></tr></table></figure>"},
	"word": {"odd"}, "class": {"*TypeError*"}, "name": {"Weight"}, "names": {"Record"}, "callee": {"Known"},
	"operation": {"Known"}, "infix": {"Contains"}, "title": {"“Key”"}, "gloss": {"(see below)"},
	"type": {"a String", "a List", "a Record", "an Object"}, "noun": {"String", "List", "Record", "Abstract Closure"},
	"prose": {"mere waffle"},
}

const sampleDefinitions = `
op Known ( _x_: a String ): a String
  1. Return _x_.
<emu-table id="table"><table><tr><th>Key</th></tr><tr><td>[[Size]]</td></tr></table></emu-table>
<emu-clause id="sec-weight" type="sdo"><h1>Static Semantics: Weight ( ): an integer</h1><dl class="header"></dl></emu-clause>`

// phrase writes one of a category. Near the surface it prefers the rules that it
// has used least, and deeper down those that end soonest.
func (w *writer) phrase(category string, depth int) string {
	const surface = 5
	name, label, _ := strings.Cut(category, ":")
	if samples := sampleTerminals[name]; samples != nil {
		return samples[w.IntN(len(samples))]
	}
	if name == "alias" || name == "token" || depth > surface && (name == "atom" || name == "expr" || name == "value") {
		alias := fmt.Sprint("v", w.Uint32())
		if !strings.HasSuffix(label, "symbol") {
			w.aliases = append(w.aliases, alias)
		}
		return "_" + alias + "_"
	}
	rules := w.rules[name]
	r := rules[w.IntN(len(rules))]
	for range 3 {
		other := rules[w.IntN(len(rules))]
		lessUsed, shorter := w.uses[other.Pattern] < w.uses[r.Pattern], strings.Count(other.Pattern, "$") < strings.Count(r.Pattern, "$")
		if depth <= surface && lessUsed || depth > surface && shorter {
			r = other
		}
	}
	w.uses[r.Pattern]++
	elements := strings.Fields(r.Pattern)
	if depth++; len(elements) == 1 {
		depth--
	}
	return w.sequence(&elements, depth, true)
}

// sequence takes elements up to the end of an alternative, and writes them if it is chosen.
func (w *writer) sequence(elements *[]string, depth int, chosen bool) string {
	var words []string
	for len(*elements) > 0 && !slices.Contains([]string{"|", "]", ">"}, (*elements)[0]) {
		element := (*elements)[0]
		*elements = (*elements)[1:]
		switch {
		case element == "[" || element == "<":
			words = append(words, w.group(elements, depth, chosen && (element == "<" || w.IntN(depth+1) == 0 || w.IntN(3) == 0)))
		case !chosen || element[0] == '#':
		case element[0] == '$':
			words = append(words, w.phrase(element[1:], depth))
		case len(element) > 2 && element[0] == '\'':
			words = append(words, element[1:len(element)-1])
		default:
			options := strings.Split(element, "|")
			words = append(words, options[w.IntN(len(options))])
		}
	}
	return strings.Join(words, " ")
}

func (w *writer) group(elements *[]string, depth int, chosen bool) (text string) {
	count := 0
	for scan := *elements; ; scan = scan[1:] {
		w.sequence(&scan, depth, false)
		if count++; scan[0] != "|" {
			break
		}
	}
	pick := w.IntN(count)
	for i := range count {
		if alternative := w.sequence(elements, depth, chosen && i == pick); i == pick {
			text = alternative
		}
		*elements = (*elements)[1:]
	}
	return text
}

var spelling = strings.NewReplacer(" ⁽ ", "<sup>", " ⁾", "</sup>", " • ", "<ul><li>", "Known (", "Known(", " 's", "'s")

// Whatever the patterns allow compiles and is analysed without a fault, and keeps
// each of its aliases: no phrase is matched and then thrown away. A run can compute it, or is told why not.
func TestEverySentenceOfTheVocabulary(t *testing.T) {
	w := &writer{Rand: rand.New(rand.NewPCG(1, 2)), rules: map[string][]phrase.Rule{}, uses: map[string]int{}}
	for _, r := range compile.Patterns() {
		w.rules[r.Category] = append(w.rules[r.Category], r)
	}
	const batch = 500
	for range *sentences / batch {
		var text strings.Builder
		written := map[string]writer{}
		steps := map[string]string{}
		for i := range batch {
			w.aliases = nil
			name := fmt.Sprint("Sample", i)
			step := spelling.Replace(strings.Join(strings.Fields(w.phrase("sentence", w.IntN(4))), " "))
			if len(step) < 2000 {
				written[name], steps[name] = *w, step
				fmt.Fprintf(&text, "op %s ( ): a String\n  1. %s.\n    1. Return 1.\n", name, step)
			}
		}
		spec := spectest.Link(t, text.String()+sampleDefinitions)
		if _, err := analysis.Check(t.Context(), spec, analysis.Options{}); err != nil {
			_, name, _ := strings.Cut(err.Error(), "analysing ")
			name, _, _ = strings.Cut(name, ":")
			t.Fatalf("%v\n%s", err, steps[name])
		}
		for name, sentence := range written {
			body := spec.Program().Operations[name].Body()
			if e := withoutMeaning(reflect.ValueOf(body.Block), map[ir.Expr]bool{}); e != nil {
				t.Errorf("%q has neither a meaning nor a reason for lacking one in: %s", e.Place().Text(), steps[name])
			}
			for _, alias := range sentence.aliases {
				if len(body.Steps[0].Opaque) == 0 && !slices.Contains(body.Slots, alias) {
					t.Errorf("_%s_ is lost in: %s", alias, steps[name])
					break
				}
			}
		}
	}
}

// withoutMeaning returns an expression within some IR that is known only by its type, or nil.
func withoutMeaning(v reflect.Value, seen map[ir.Expr]bool) ir.Expr {
	var inner []reflect.Value
	switch v.Kind() {
	case reflect.Slice:
		for i := range v.Len() {
			inner = append(inner, v.Index(i))
		}
	case reflect.Struct:
		for _, field := range v.Fields() {
			inner = append(inner, field)
		}
	case reflect.Interface:
		if e, ok := reflect.TypeAssert[ir.Expr](v); ok {
			if seen[e] {
				return nil
			}
			if seen[e] = true; ir.MeaningOf(e) == nil && !isExact(e) {
				return e
			}
		}
		if !v.IsNil() {
			inner = append(inner, v.Elem().Elem())
		}
	}
	for _, part := range inner {
		if e := withoutMeaning(part, seen); e != nil {
			return e
		}
	}
	return nil
}

func isExact(e ir.Expr) bool {
	switch e := e.(type) {
	case *ir.Primitive:
		return false
	case *ir.Value:
		return e.Type.IsLiteral()
	case *ir.Index:
		return e.At != nil || e.Ordinal != 0
	default:
		return true
	}
}
