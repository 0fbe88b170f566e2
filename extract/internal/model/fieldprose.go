package model

import (
	"strings"

	"github.com/stepcheck/stepcheck/extract/internal/markup"
	"github.com/stepcheck/stepcheck/extract/internal/phrase"
	"github.com/stepcheck/stepcheck/internal/ir"
)

// readFieldProse reads the fields and slots that a paragraph gives a kind:
// "Widget instances have a [[WidgetData]] internal slot whose value is a String."
func (l *linker) readFieldProse(u *unit, p *markup.Node) {
	raw := p.Inner.Text()
	introducesList := p.Next.Is(markup.Bullets) && strings.HasPrefix(strings.TrimSpace(p.Next.Child(markup.Bullet).Text()), "[[")
	declares := containsAny(raw, "slot", "field") && containsAny(raw, "has", "have") && (introducesList || strings.Contains(raw, "[["))
	if !declares && !(p.Prev.Is(markup.Heading) && strings.Contains(raw, "instances")) {
		return
	}
	r := proseReader{linker: l, unit: u, paragraph: p, clause: u.enclosing(p)}
	for sentence := range sentences(markup.Flatten(p.Inner)) {
		r.identify(sentence)
		if !r.declaration(sentence) {
			r.description(sentence)
		}
	}
}

type proseReader struct {
	*linker
	unit      *unit
	paragraph *markup.Node
	clause    *clause
	subject   *kind  // of the last sentence that declared something
	last      *field // the last that was declared
}

// identify reads "Array instances are Array exotic objects".
func (r *proseReader) identify(sentence markup.Flat) {
	name, rest, ok := strings.Cut(sentence.Text, " instances are ")
	if name = strings.Trim(name, "_"); !ok || !isOperationName(name) {
		return
	}
	rest, _, _ = strings.Cut(strings.TrimSuffix(rest, "."), " and ")
	k := r.kinds.named(singular(rest))
	if k == nil || !k.Exotic {
		return
	}
	// The prelude may have declared the instances under their own name.
	if own := r.kinds.named(name + " instance"); own != nil && own != k && !own.stated {
		for _, f := range own.fields {
			if stated := k.field(f.name); stated != nil {
				stated.types = append(f.types, stated.types...)
			} else {
				k.fields = append(k.fields, f)
			}
		}
		r.kinds.replace(own, k)
	}
	r.kinds.call(k, name+" instance", name+" object")
	if !phrase.TypeIsBuiltIn(name) {
		r.kinds.call(k, name)
	}
}

// declaration reads a sentence in which a kind "has" fields or slots.
func (r *proseReader) declaration(sentence markup.Flat) bool {
	text := sentence.Text
	verb := indexAny(text, " has ", " have ")
	if verb < 0 || strings.HasSuffix(text[:verb], " not") || !containsAny(text[verb:], "internal slot", " field") {
		return false
	}
	end := len(text)
	if n := indexAny(text[verb:], " whose ", " which ", " that ", " if ", ", in addition to"); n >= 0 {
		end = verb + n
	}
	listed := strings.HasSuffix(text, ":") && r.paragraph.Next.Is(markup.Bullets)
	k, conditional := r.subjectOf(sentence.Slice(0, verb), listed || strings.Contains(text[verb:end], "[["))
	if k == nil {
		r.markShared(text)
		return false
	}
	r.subject = k
	conditional = conditional || containsAny(text[verb:min(end+len(" if "), len(text))], " if ", " when ")
	for at, name := range members(text[:end]) {
		if at > verb && !strings.HasPrefix(text[memberEnd(at, name):], " internal method") {
			r.declare(name, sentence.Slice(at, memberEnd(at, name)), conditional)
		}
	}
	if rest, ok := cutAnyPrefix(text[end:], " whose value is ", " which is ", " which contains ", " that references "); ok && r.last != nil && strings.Count(text[verb:end], "[[") == 1 {
		r.describe(r.last, sentence.From(len(text)-len(rest)))
	}
	if listed {
		for item := range r.paragraph.Next.Children(markup.Bullet) {
			r.bullet(markup.Flatten(item.Inner), conditional)
		}
	}
	return true
}

func (r *proseReader) declare(name string, at markup.Flat, conditional bool) {
	known := r.subject.field(name)
	required := known != nil && known.basis != ir.Assumed && !known.optional
	r.last = r.subject.declareField(r.unit, name, at.Source())
	r.last.optional = conditional && !required
}

// markShared notes "Ordinary widgets also have a [[WidgetData]] internal slot".
func (r *proseReader) markShared(text string) {
	if r.subject == nil || !strings.HasPrefix(text, "Ordinary ") {
		return
	}
	for _, name := range members(text) {
		if f := r.subject.field(name); f != nil {
			f.shared = true
		}
	}
}

// subjectOf returns the kind that the words before "has" name, and whether
// they speak of only some of its values. If the sentence declares slots, it may
// be the first to name the kind.
func (r *proseReader) subjectOf(words markup.Flat, declares bool) (k *kind, conditional bool) {
	text := words.Text + " "
	if _, ok := cutAnyPrefix(text, "In addition", "Finally", "Additionally"); ok {
		text = text[strings.LastIndex(text, ", ")+1:]
	}
	text = " " + strings.TrimLeft(text, " ")
	end := indexAny(text, " are ", " is ", " also ", " each ", " must ", " inherit ", " which ", " that ", " whose ", " may ", " only ")
	if end < 0 {
		end = len(text) - 1
	}
	_, conditional = cutAnyPrefix(text[end:], " which ", " that ", " whose ", " may ", " only ")
	name, _ := cutAnyPrefix(strings.TrimSpace(text[:end]), "Every ", "Each ", "All ", "An ", "A ", "an ", "a ", "every ", "each ")
	if name == "They" {
		return r.subject, conditional
	}
	name = singular(name)
	if k = r.kinds.named(name); k != nil {
		return r.kinds.declare(r.unit, name, k.Object, words.Source(), r.clause), conditional
	}
	if constructor, ok := strings.CutSuffix(name, " instance"); ok && declares && !conditional && isCapitalised(strings.TrimLeft(constructor, "_%")) && !strings.HasPrefix(constructor, "The ") {
		return r.kinds.instances(r.unit, constructor, words.Source(), r.clause), false
	}
	return nil, false
}

// bullet reads "[[A]] is a type ...", "[[A]], a type ..." or "[[A]] and [[B]] are ...".
func (r *proseReader) bullet(item markup.Flat, conditional bool) {
	text := item.Text
	conditional = conditional || containsAny(text, "only present", "is present", "are present", "is absent")
	from := 0
	for at, name := range members(text) {
		if strings.Trim(strings.ReplaceAll(text[from:at], "and", ""), ", ") != "" {
			break
		}
		r.declare(name, item.Slice(at, memberEnd(at, name)), conditional)
		if from = memberEnd(at, name); at > 0 {
			continue
		}
		if rest, ok := cutAnyPrefix(text[from:], " is ", ", ", ": "); ok && !strings.HasPrefix(rest, "[[") {
			r.describe(r.last, item.From(len(text)-len(rest)))
		}
	}
}

// description reads a later sentence that says what a slot holds.
func (r *proseReader) description(sentence markup.Flat) {
	rest, ok := cutAnyPrefix(sentence.Text, "The value of the ", "The value of ", "The ")
	if !ok || r.subject == nil {
		return
	}
	f := r.last
	if rest, ok = strings.CutPrefix(rest, "this"); !ok {
		name, after, _ := strings.Cut(strings.TrimPrefix(rest, "[["), "]]")
		f, rest = r.subject.field(name), after
	}
	if rest, ok = cutAnyPrefix(rest, " internal slot is ", " field is ", " is "); ok && f != nil {
		r.describe(f, sentence.From(len(sentence.Text)-len(rest)))
	}
}

func (r *proseReader) describe(f *field, words markup.Flat) {
	f.types = append(f.types, typeWords{words.Source(), true})
}

// indexAny returns the first offset at which any of the parts is, or -1.
func indexAny(text string, parts ...string) int {
	first := -1
	for _, p := range parts {
		if n := strings.Index(text, p); n >= 0 && (first < 0 || n < first) {
			first = n
		}
	}
	return first
}
