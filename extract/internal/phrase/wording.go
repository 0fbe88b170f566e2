package phrase

import (
	"fmt"
	"reflect"
	"slices"
	"strings"
	"sync"

	"github.com/stepcheck/stepcheck/extract/internal/markup"
	"github.com/stepcheck/stepcheck/internal/source"
)

// A Wording is the ways to write one kind of declaration. Its parts are read
// into the struct P, each label into the field of that name:
//
//	markup.Passage    the first part with the label
//	[]markup.Passage  all of them
//	[]struct          all of them, each with its own parts
//	bool              whether there is a part or a mark
type Wording[P any] struct {
	patterns []string
	once     sync.Once
	grammar  *Grammar
	form     *form
	// wholes are the categories of its own patterns, one for each.
	wholes []string
}

// A form says where in a struct each label goes.
type form struct {
	fields map[string]int
	nested map[string]*form
}

// NewWording takes some patterns, of which the first that fits counts. One
// that is written "name = pattern" is a rule of a category that the others use.
// It is for package-level variables.
func NewWording[P any](patterns ...string) *Wording[P] {
	w := &Wording[P]{patterns: patterns}
	wordings = append(wordings, w.prepare)
	return w
}

// wordings holds the prepare method of every Wording.
var wordings []func()

// PrepareWordings does the work that the first use of each Wording would otherwise start with.
// It panics unless the labels and the fields of each agree.
func PrepareWordings() {
	for _, prepare := range wordings {
		prepare()
	}
}

func (w *Wording[P]) prepare() { w.once.Do(w.build) }

func (w *Wording[P]) build() {
	rules := make([]Rule, len(w.patterns))
	for i, pattern := range w.patterns {
		if words := strings.Fields(pattern); len(words) > 2 && words[1] == "=" && !strings.HasPrefix(pattern, "$") {
			rules[i] = Rule{Category: words[0], Pattern: strings.Join(words[2:], " ")}
		} else {
			rules[i] = Rule{Category: fmt.Sprint("whole", i), Pattern: pattern}
			w.wholes = append(w.wholes, rules[i].Category)
		}
	}
	w.grammar, w.form = NewGrammar(rules), newForm(reflect.TypeFor[P](), rules, w.wholes...)
}

// newForm matches the labels within the phrases of some categories with the fields of a struct.
func newForm(parts reflect.Type, rules []Rule, categories ...string) *form {
	f := &form{fields: map[string]int{}, nested: map[string]*form{}}
	seen := map[string]bool{}
	for pending := slices.Clone(categories); len(pending) > 0; pending = pending[1:] {
		if seen[pending[0]] {
			continue
		}
		seen[pending[0]] = true
		for _, element := range elementsOf(rules, pending[0]) {
			inner, label, _ := strings.Cut(element[1:], ":")
			if element[0] == '#' {
				inner, label = "", inner
			}
			if label != "" {
				f.bind(parts, label, rules, inner)
			}
			if f.nested[label] == nil {
				pending = append(pending, inner)
			}
		}
	}
	if len(f.fields) != parts.NumField() {
		panic(fmt.Sprintf("phrase: a field of %v has no label", parts))
	}
	return f
}

// elementsOf returns the holes and marks in the rules of a category.
func elementsOf(rules []Rule, category string) (elements []string) {
	for _, r := range rules {
		for element := range strings.FieldsSeq(r.Pattern) {
			if r.Category == category && (element[0] == '$' || element[0] == '#') {
				elements = append(elements, element)
			}
		}
	}
	return elements
}

// bind finds the field for a label, which is that of a category, or of none if it is a mark.
func (f *form) bind(parts reflect.Type, label string, rules []Rule, category string) {
	field, ok := parts.FieldByName(strings.ToUpper(label[:1]) + label[1:])
	switch {
	case !ok:
		panic(fmt.Sprintf("phrase: %v has no field for the label %s", parts, label))
	case field.Type.Kind() == reflect.Bool:
	case category == "":
		panic(fmt.Sprintf("phrase: the field of %v for the mark %s is no bool", parts, label))
	case field.Type == reflect.TypeFor[markup.Passage](), field.Type == reflect.TypeFor[[]markup.Passage]():
	case f.nested[label] == nil:
		f.nested[label] = newForm(field.Type.Elem(), rules, category)
	}
	f.fields[label] = field.Index[0]
}

// Match reads the whole of a passage. The parser is only borrowed.
func (w *Wording[P]) Match(p *Parser, text markup.Passage) (parts P, ok bool) {
	w.prepare()
	p.Reset(w.grammar, nil, nil)
	for _, whole := range w.wholes {
		if n := p.Prefix(whole, text.File, text.Tokens); n != nil && len(n.Tokens) == len(text.Tokens) {
			found := new(P)
			w.form.fill(reflect.ValueOf(found).Elem(), n, text.File)
			return *found, true
		}
	}
	return parts, false
}

// Find reads the first sentence of a passage that fits.
func (w *Wording[P]) Find(p *Parser, text markup.Passage) (parts P, ok bool) {
	for sentence := range text.Sentences() {
		if parts, ok = w.Match(p, sentence); ok {
			break
		}
	}
	return parts, ok
}

func (f *form) fill(parts reflect.Value, n *Node, file *source.File) {
	for _, part := range n.Parts {
		if label := part.Label; label.Mark || label.Role != "" {
			field := parts.Field(f.fields[label.Name])
			if nested := f.nested[label.Name]; nested != nil {
				field.Grow(1)
				field.SetLen(field.Len() + 1)
				nested.fill(field.Index(field.Len()-1), part.Node, file)
				continue
			}
			store(field, part.Node, file)
		}
		if part.Node != nil {
			f.fill(parts, part.Node, file)
		}
	}
}

func store(field reflect.Value, n *Node, file *source.File) {
	switch to := field.Addr().Interface().(type) {
	case *bool:
		*to = true
	case *markup.Passage:
		if to.IsEmpty() {
			*to = markup.Passage{File: file, Tokens: n.Tokens}
		}
	case *[]markup.Passage:
		*to = append(*to, markup.Passage{File: file, Tokens: n.Tokens})
	}
}
