package model

import (
	"slices"
	"strings"

	"github.com/stepcheck/stepcheck/extract/internal/markup"
	"github.com/stepcheck/stepcheck/extract/internal/phrase"
	"github.com/stepcheck/stepcheck/internal/ir"
	"github.com/stepcheck/stepcheck/internal/source"
)

// The kinds that the notation itself relies on.
const (
	anyObject        = "Object" // its slots are those of every object
	functionObject   = "function object"
	builtInFunction  = "built-in function object"
	executionContext = "execution context"
	completionRecord = "Completion Record"
)

// A kind is an ir.Kind while it is being read.
type kind struct {
	*ir.Kind
	fields    []*field
	stated    bool // a text other than the prelude names it
	inherited bool // a table lists its "additional" fields
	listed    bool // a document that stands alone lists its fields
	sameAs    *kind
}

func (k *kind) asType() *ir.Type {
	switch {
	case k.sameAs != nil:
		t := k.sameAs.asType()
		t.Loose = true
		return t
	case k.Name == anyObject:
		return &ir.Type{Kind: ir.ObjectType}
	case k.Object:
		return &ir.Type{Kind: ir.ObjectType, Name: k.Name}
	}
	return &ir.Type{Kind: ir.RecordType, Name: k.Name}
}

// A kindSet finds kinds by any of the names that the text gives them.
type kindSet struct {
	list   []*kind
	byName map[string]*kind // in lower case, for headings capitalise every word
	names  []kindName       // as they are written
}

type kindName struct {
	name string
	kind *kind
}

func (s *kindSet) named(name string) *kind { return s.byName[strings.ToLower(name)] }

// call gives a kind more names, unless they are taken.
func (s *kindSet) call(k *kind, names ...string) {
	for _, name := range names {
		if other := s.named(name); other == nil || other == k {
			s.byName[strings.ToLower(name)] = k
			s.names = append(s.names, kindName{name, k})
		}
	}
}

// declare returns the kind of a name, which it makes if there is none.
func (s *kindSet) declare(u *unit, name string, object bool, at source.Span, c *clause) *kind {
	k := s.named(name)
	if k == nil {
		k = &kind{Kind: &ir.Kind{Name: name, Object: object}}
		s.list = append(s.list, k)
		s.call(k, name)
		s.call(k, synonyms(name, object)...)
	}
	if k.Span.File == nil || !k.stated && !u.prelude {
		k.Span, k.Clause = at, c.public()
	}
	k.stated = k.stated || !u.prelude
	return k
}

// synonyms returns the other names by which editors call a kind. A plain word
// such as "Set" or "Time" never stands for a Record.
func synonyms(name string, object bool) []string {
	if !object {
		if short, ok := strings.CutSuffix(name, " Record"); !ok {
			return []string{name + " Record"}
		} else if isCamelCase(short) {
			return []string{short}
		}
		return nil
	}
	if short, ok := strings.CutSuffix(name, " exotic object"); ok {
		return []string{short + " object"}
	}
	short, _ := strings.CutSuffix(name, " object")
	if strings.HasSuffix(short, " function") {
		return []string{short}
	}
	if !isCapitalised(short) || name == anyObject {
		return nil
	}
	names := []string{short + " object", short + " instance"}
	if _, last, ok := strings.Cut(short, "."); ok && isCamelCase(last) {
		names = append(names, last, last+" object", last+" instance")
	}
	return names
}

// instances returns the kind of the instances of a constructor.
func (s *kindSet) instances(u *unit, constructor string, at source.Span, c *clause) *kind {
	name := strings.Trim(constructor, "_%`")
	if record := s.named(name); record != nil && !record.Object && record.Name != name {
		delete(s.byName, strings.ToLower(name)) // it was only short for "Name Record"
	}
	if s.named(name+" instance") != nil {
		name += " instance"
	} else if phrase.TypeIsBuiltIn(name) || s.named(name+" object") != nil {
		name += " object"
	}
	return s.declare(u, name, true, at, c)
}

// withMethod returns the kind that an internal method marks an object as, or
// else that of all objects.
func (s *kindSet) withMethod(name string) *kind {
	for _, k := range s.list {
		if k.Object && k.field(name) != nil {
			return k
		}
	}
	return s.named(anyObject)
}

// readTypeModel reads kinds and named types. Any of them may refer to any
// other, so all names are known before a type is parsed.
func (l *linker) readTypeModel() {
	l.kinds.byName = map[string]*kind{}
	root := l.kinds.declare(l.units[0], anyObject, true, source.Span{}, nil)
	l.kinds.byName["ordinary object"] = root
	var terms []term
	var assumed []*kind
	for _, u := range l.units {
		own := l.terms(u)
		for _, t := range own {
			l.kindOfTerm(t)
			l.readFieldsByReference(t)
			if !u.prelude {
				l.defined[strings.ToLower(t.name)] = true
			}
		}
		for _, c := range u.clauses {
			l.kindOfClause(u, c)
		}
		for _, t := range u.tables {
			l.readFieldTable(u, t)
		}
		for _, p := range u.paragraphs {
			l.readFieldProse(u, p)
		}
		terms = append(terms, own...)
		if u.prelude {
			assumed = slices.Clone(l.kinds.list)
		}
	}
	l.followRenamedKinds(assumed)
	for _, t := range terms {
		l.parentOfTerm(t)
	}
	for _, u := range l.units {
		l.parentsOfTables(u)
	}
	l.settleKinds()
	for _, n := range l.kinds.names[1:] { // "Object" is built in
		l.nameType(n.name, n.kind.asType())
	}
	l.readNamedTypes(terms)
	l.publishKinds()
	l.readCompletionFields()
}

// kindOfTerm declares the kind that a dfn defines, if it does.
func (l *linker) kindOfTerm(t term) {
	var k *kind
	switch {
	case t.name == completionRecord || t.rest.StartsWith("is either"):
	case t.before.EndsWith("object is a", "object is an") || strings.HasSuffix(t.name, " exotic object"):
		k = l.kinds.declare(t.unit, t.name, true, t.span, t.clause)
		k.Exotic = true
		if t.clause != nil {
			t.clause.kind = k
		}
	case l.readRepresentation(t), l.readSupportedMethod(t):
	case t.unit.prelude && t.rest.StartsWith("is a kind of object"):
		k = l.kinds.declare(t.unit, t.name, true, t.span, t.clause)
	case strings.HasSuffix(t.name, " Record") && !strings.HasPrefix(t.name, "the "), t.rest.StartsWith("is a Record"):
		k = l.kinds.declare(t.unit, t.name, false, t.span, t.clause)
		l.readInlineFields(k, t)
	case l.kinds.named(t.name) != nil && l.kinds.named(t.name).Name != anyObject:
		k = l.kinds.declare(t.unit, t.name, false, t.span, t.clause)
	}
	if k != nil {
		l.kinds.call(k, t.name)
	}
}

var representations = phrase.NewWording[struct{ Subject markup.Passage }](
	"[ $anything ] every|each|a|an $plain:subject is represented [ in this specification ] as|by a|an")

// readRepresentation reads "Every execution context is represented as a <dfn>Frame
// Record</dfn>", which gives a kind another name.
func (l *linker) readRepresentation(t term) bool {
	if !t.before.Contains("represented") || l.kinds.named(t.name) != nil {
		return false
	}
	said, _ := representations.Match(&l.parser, t.before)
	k := l.kinds.named(said.Subject.Text())
	if k == nil || k.Object {
		return false
	}
	l.kinds.call(l.kinds.declare(t.unit, k.Name, false, t.span, t.clause), t.name)
	return true
}

var supportedMethods = phrase.NewWording[struct{ Method markup.Passage }]("an object that supports the $member:method internal method")

// readSupportedMethod reads "A <dfn>function object</dfn> is an object that supports the [[Call]] internal method".
func (l *linker) readSupportedMethod(t term) bool {
	said, ok := supportedMethods.Match(&l.parser, t.meaning)
	if ok {
		k := l.kinds.declare(t.unit, t.name, true, t.span, t.clause)
		k.declareField(t.unit, said.Method.Name(), said.Method.Span()).essential, k.listed = true, true
	}
	return ok
}

// kindOfClause finds the kind that a clause is about, from its title.
func (l *linker) kindOfClause(u *unit, c *clause) {
	if c.kind != nil || c.heading == nil {
		return
	}
	title, ok := cutAnySuffix(c.Title, " Internal Methods and Internal Slots", "s")
	if !ok || !strings.HasSuffix(title, " Record") && !strings.HasSuffix(title, " Object") {
		return
	}
	title = strings.TrimPrefix(title, "Abstract ")
	c.kind = l.kinds.named(title)
	if general := l.generalKind(title); general != nil && !general.Object && c.within(general) {
		c.kind = l.kinds.declare(u, title, false, c.heading.Inner, c)
		if c.kind.Parent == "" {
			c.kind.Parent = general.Name
		}
	} else if c.kind == nil && strings.HasSuffix(title, " Object") && c.hasInternalMethods() {
		name := objectName(title)
		guessed := !strings.HasSuffix(name, " function object") && !strings.HasSuffix(name, " exotic object")
		if guessed {
			name = strings.TrimSuffix(name, "object") + "exotic object"
		}
		c.kind = l.kinds.declare(u, name, true, c.heading.Inner, c)
		c.kind.Exotic = strings.HasSuffix(name, " exotic object")
		if guessed && len(c.kind.fields) == 0 {
			c.kind.Basis = ir.Guessed
		}
	}
}

// objectName spells a kind of object as a sentence does, given how a title does.
func objectName(title string) string {
	return strings.NewReplacer(" Exotic", " exotic", " Function", " function", " Object", " object").Replace(title)
}

func (c *clause) hasInternalMethods() bool {
	for sub := range c.node.Children(markup.Clause) {
		if strings.HasPrefix(sub.Child(markup.Heading).Text(), "[[") {
			return true
		}
	}
	return false
}

// within reports whether a clause is inside one about a kind.
func (c *clause) within(k *kind) bool {
	for up := c.parent; up != nil; up = up.parent {
		if up.kind == k {
			return true
		}
	}
	return false
}

// generalKind returns the kind whose name is the longest ending of a name.
func (l *linker) generalKind(name string) *kind {
	for {
		_, rest, ok := strings.Cut(name, " ")
		if !ok || !strings.Contains(rest, " ") {
			return nil
		}
		if k := l.kinds.named(rest); k != nil {
			return k
		}
		name = rest
	}
}

var specialisations = phrase.NewWording[struct{ Parent markup.Passage }](
	"is [ a kind of object , and ] a|an $anything:parent [ that $remainder ]")

// parentOfTerm reads "A Module Environment Record is a Declarative Environment
// Record that ...". A kind that has no fields or methods of its own, and is
// defined along with a more general one, cannot be told from it.
func (l *linker) parentOfTerm(t term) {
	k := l.kinds.named(t.name)
	if k == nil {
		return
	}
	said, _ := specialisations.Match(&l.parser, t.rest)
	if parent := l.kinds.named(said.Parent.Text()); parent != nil && parent != k && parent.Object == k.Object && parent.Name != anyObject {
		k.Parent = parent.Name
	}
	if general := l.generalKind(k.Name); general != nil && !k.Object && k.fields == nil && k.Parent == "" && general.Clause == k.Clause {
		k.sameAs = general
	}
}

// parentsOfTables finds the parents of kinds that have "additional" fields:
// the kind whose table the clause cites, or else the one that the name ends in.
func (l *linker) parentsOfTables(u *unit) {
	for _, t := range u.tables {
		k := t.kind
		if k == nil || !k.inherited || k.Object {
			continue
		}
		if general := l.generalKind(k.Name); general != nil && k.Parent == "" {
			k.Parent = general.Name
		}
		if p := t.node.Prev; p.Is(markup.Paragraph) && strings.HasPrefix(p.Text(), "In addition to") {
			for _, id := range markup.Refs(p.Inner) {
				if cited := l.kindOfTable(id); cited != nil && cited != k {
					k.Parent = cited.Name
				}
			}
		}
	}
}

func (l *linker) kindOfTable(id string) *kind {
	for _, u := range l.units {
		for _, t := range u.tables {
			if t.ID == id && t.kind != nil {
				return t.kind
			}
		}
	}
	return nil
}
