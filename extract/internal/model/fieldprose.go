package model

import (
	"slices"
	"strings"

	"github.com/stepcheck/stepcheck/extract/internal/markup"
	"github.com/stepcheck/stepcheck/extract/internal/phrase"
	"github.com/stepcheck/stepcheck/internal/ir"
)

// readFieldProse reads the fields and slots that a paragraph gives a kind:
// "Widget instances have a [[WidgetData]] internal slot whose value is a String."
func (l *linker) readFieldProse(u *unit, p *markup.Node) {
	if !mayDeclareFields(p) {
		return
	}
	r := proseReader{linker: l, unit: u, paragraph: p, clause: u.enclosing(p)}
	for sentence := range p.Passage().Sentences() {
		r.identify(sentence)
		if !r.declaration(sentence) {
			r.description(sentence)
		}
	}
}

// mayDeclareFields spares most paragraphs from being parsed.
func mayDeclareFields(p *markup.Node) bool {
	raw := p.Inner.Text()
	if p.Prev.Is(markup.Heading) && strings.Contains(raw, "instances") {
		return true
	}
	namesFields := strings.Contains(raw, "[[") || p.Next.Is(markup.Bullets) && strings.HasPrefix(p.Next.Child(markup.Bullet).Text(), "[[")
	return namesFields && containsAny(raw, "slot", "field") && containsAny(raw, "has", "have")
}

type proseReader struct {
	*linker
	unit      *unit
	paragraph *markup.Node
	clause    *clause
	subject   *kind  // of the last sentence that declared something
	last      *field // the last that was declared
}

var identifications = phrase.NewWording[struct{ Constructor, Kind markup.Passage }](
	"< $word:constructor | $alias:constructor > instances are $anything:kind [ and $remainder ]")

// identify reads "Array instances are Array exotic objects".
func (r *proseReader) identify(sentence markup.Passage) {
	if !sentence.Contains("instances are") {
		return
	}
	said, _ := identifications.Match(&r.parser, sentence)
	name, k := said.Constructor.Name(), r.kinds.named(singular(said.Kind.Text()))
	if k == nil || !k.Exotic || !isOperationName(name) {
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

var possessions = phrase.NewWording[struct {
	Subject, Members, Type markup.Passage
	Conditional            bool
}]("$anything:subject has|have $anything:members [ < whose value is | which is | which contains | that references > $remainder:type" +
	" | if #conditional $remainder | whose|which|that $remainder | , in addition to $remainder ]")

// declaration reads a sentence in which a kind "has" fields or slots.
func (r *proseReader) declaration(sentence markup.Passage) bool {
	if !sentence.Contains("has", "have") || !sentence.Contains("internal slot", "internal slots", "field", "fields") {
		return false
	}
	said, ok := possessions.Match(&r.parser, sentence)
	if !ok || said.Subject.EndsWith("not") {
		return false
	}
	members := slices.Collect(said.Members.Each(markup.Member))
	listed := sentence.EndsWith(":") && r.paragraph.Next.Is(markup.Bullets)
	k, conditional := r.subjectOf(said.Subject, listed || len(members) > 0)
	if k == nil && said.Subject.Contains("built-in function") {
		r.declareOfSomeFunctions(members)
	}
	if k == nil {
		r.markShared(sentence)
		return false
	}
	r.subject = k
	conditional = conditional || said.Conditional || said.Members.Contains("when")
	for _, member := range members {
		if !said.Members.Contains(member.Text()+" internal method", member.Text()+" internal methods") {
			r.declare(member, conditional)
		}
	}
	if len(members) == 1 && r.last != nil {
		r.last.describe(said.Type)
		if valued := valueAdjective(said.Members); valued != "" {
			r.last.types = append(r.last.types, typeWords{plainPassage("a " + valued), true})
			r.last.prose = plainPassage(valued)
		}
	}
	if listed {
		for item := range r.paragraph.Next.Children(markup.Bullet) {
			r.bullet(item.Passage(), conditional)
		}
	}
	return true
}

func (r *proseReader) declare(member markup.Passage, conditional bool) {
	known := r.subject.field(member.Name())
	required := known != nil && known.basis != ir.Assumed && !known.optional
	r.last = r.subject.declareField(r.unit, member.Name(), member.Span())
	r.last.optional = conditional && !required
	// The slots of functions and of all objects are given in several places.
	if name := r.subject.Name; !r.unit.Partial && name != anyObject && name != builtInFunction {
		r.subject.listed = true
	}
}

// valueAdjective returns the type in "a Boolean-valued [[Extensible]] internal slot", or "".
func valueAdjective(members markup.Passage) string {
	for word := range members.Each(markup.Word) {
		if name, ok := strings.CutSuffix(word.Name(), "-valued"); ok {
			return name
		}
	}
	return ""
}

// declareOfSomeFunctions reads "A widget function is an anonymous built-in
// function that has a [[Widget]] internal slot". Other objects may use the same
// name for something else.
func (r *proseReader) declareOfSomeFunctions(members []markup.Passage) {
	functions := r.kinds.named(builtInFunction)
	for _, member := range members {
		if functions != nil && functions.field(member.Name()) == nil {
			functions.fields = append(functions.fields, &field{name: member.Name(), span: member.Span(), optional: true, basis: ir.Guessed})
		}
	}
}

// markShared notes "Ordinary widgets also have a [[WidgetData]] internal slot".
func (r *proseReader) markShared(sentence markup.Passage) {
	if r.subject == nil || !sentence.StartsWith("Ordinary") {
		return
	}
	for member := range sentence.Each(markup.Member) {
		if f := r.subject.field(member.Name()); f != nil {
			f.shared = true
		}
	}
}

var subjects = phrase.NewWording[struct {
	Name        markup.Passage
	Conditional bool
}]("[ < In addition | Finally | Additionally > [ $anything ] , ] [ every|each|all|a|an ] $anything:name" +
	" [ are|is|also|each|must|inherit [ $remainder ] | which|that|whose|may|only #conditional [ $remainder ] ]")

// subjectOf returns the kind that the words before "has" name, and whether
// they speak of only some of its values. If the sentence declares slots, it may
// be the first to name the kind.
func (r *proseReader) subjectOf(words markup.Passage, declares bool) (k *kind, conditional bool) {
	said, _ := subjects.Match(&r.parser, words)
	if said.Name.Text() == "They" {
		return r.subject, said.Conditional
	}
	name := singular(said.Name.Text())
	if k = r.kinds.named(name); k != nil {
		return r.kinds.declare(r.unit, name, k.Object, words.Span(), r.clause), said.Conditional
	}
	constructor, ok := strings.CutSuffix(name, " instance")
	namesConstructor := ok && isCapitalised(strings.TrimLeft(constructor, "_%")) && !said.Name.StartsWith("The")
	if namesConstructor && declares && !said.Conditional {
		return r.kinds.instances(r.unit, constructor, words.Span(), r.clause), false
	}
	return nil, false
}

// bullets reads "[[A]] is a type ...", "[[A]], a type ..." or "[[A]] and [[B]] are ...".
var bullets = phrase.NewWording[struct {
	Names      []markup.Passage
	Type, Each markup.Passage
}](
	"$members [ < is | , | : > $remainder:type | are [ each ] $remainder:each | $remainder ]",
	"members = $member:names",
	"members = $members [ , ] [ and ] $member:names",
)

func (r *proseReader) bullet(item markup.Passage, conditional bool) {
	said, _ := bullets.Match(&r.parser, item)
	for _, name := range said.Names {
		r.declare(name, conditional || item.Contains("only present", "is present", "are present", "is absent"))
		r.last.describe(said.Each)
	}
	if len(said.Names) == 1 {
		r.last.describe(said.Type)
	}
}

var descriptions = phrase.NewWording[struct{ Name, Type markup.Passage }](
	"The [ value of [ the ] ] < this | $member:name > [ internal slot | field ] is $remainder:type")

// description reads a later sentence that says what a slot holds.
func (r *proseReader) description(sentence markup.Passage) {
	if r.subject == nil {
		return
	}
	said, _ := descriptions.Match(&r.parser, sentence)
	f := r.last
	if !said.Name.IsEmpty() {
		f = r.subject.field(said.Name.Name())
	}
	if f != nil {
		f.describe(said.Type)
	}
}
