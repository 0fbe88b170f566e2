package model

import (
	"slices"
	"strings"

	"github.com/stepcheck/stepcheck/extract/internal/markup"
	"github.com/stepcheck/stepcheck/internal/ir"
	"github.com/stepcheck/stepcheck/internal/source"
)

// A field is an ir.FieldDecl whose type is yet to be parsed.
type field struct {
	name     string
	span     source.Span
	types    []typeWords // from each text that declares it, in order
	optional bool
	basis    ir.Basis
	// essential is set for an internal method, without which the kind is nothing.
	essential bool
	shared    bool // ordinary objects may have this slot too
}

// typeWords are the words that give a field's type.
type typeWords struct {
	span      source.Span
	described bool // a description, which may or may not start with a type
}

func (k *kind) field(name string) *field {
	if i := slices.IndexFunc(k.fields, func(f *field) bool { return f.name == name }); i >= 0 {
		return k.fields[i]
	}
	return nil
}

// declareField adds a field, or returns the one that is there.
func (k *kind) declareField(u *unit, name string, at source.Span) *field {
	f := k.field(name)
	if f == nil {
		f = &field{name: name, span: at, basis: ir.Assumed}
		k.fields = append(k.fields, f)
	}
	if !u.prelude {
		f.span, f.basis = at, ir.Stated
	}
	return f
}

// fieldType returns the last type that a text gives a field and that is
// understood in full, or else the last that is understood in part.
func (l *linker) fieldType(f *field) *ir.Type {
	var partial *ir.Type
	for _, words := range slices.Backward(f.types) {
		parse := l.statedType
		if words.described {
			parse = l.describedType
		}
		t := parse(words.span)
		if t == nil || t.Kind == ir.Unknown {
			continue
		}
		if words.span.File.Library == preludeLibrary {
			return restingOn(ir.Assumed, l.withoutUnusedEnums(t))
		}
		if words.described {
			t = restingOn(ir.Described, t)
		}
		if !hasUnknown(t) {
			return t
		}
		if partial == nil {
			partial = t
		}
	}
	return partial
}

func hasUnknown(t *ir.Type) bool {
	return t.Kind == ir.Unknown || slices.ContainsFunc(t.Args, hasUnknown)
}

// readFieldTable reads a table of fields, internal slots or state components.
func (l *linker) readFieldTable(u *unit, t *table) {
	if t.kind = l.kindOfCaption(u, t); t.kind == nil {
		return
	}
	typeColumn, described := t.column("Value", "Value Type", "Type"), false
	if typeColumn < 0 {
		typeColumn, described = t.column("Description", "Meaning"), true
	}
	presence := slices.IndexFunc(t.Columns, func(c string) bool { return strings.Contains(c, "present") })
	for _, row := range t.Rows {
		for _, name := range fieldNames(markup.Text(row[0]), t.column("Component") == 0) {
			f := t.kind.declareField(u, name, row[0])
			f.essential = t.column("Internal Method") == 0
			if typeColumn > 0 && typeColumn < len(row) {
				f.types = append(f.types, typeWords{row[typeColumn], described})
			}
			f.optional = presence > 0 && presence < len(row) && markup.Text(row[presence]) != "All" ||
				slices.ContainsFunc(row[1:], saysOptional)
		}
	}
}

func fieldNames(cell string, component bool) (names []string) {
	if component && isOperationName(cell) {
		return []string{cell}
	}
	for _, name := range members(cell) {
		names = append(names, name)
	}
	return names
}

func saysOptional(cell source.Span) bool {
	return containsAny(cell.Text(), "Optional", "present") &&
		containsAny(markup.Text(cell), "Optional field", "Optional.", "only present", "Present if", "present only")
}

// kindOfCaption returns the kind whose fields a table lists, or nil.
func (l *linker) kindOfCaption(u *unit, t *table) *kind {
	at := t.node.Outer().To(source.Span{End: t.node.Inner.Start})
	caption, additional := strings.CutPrefix(t.Caption, "Additional ")
	switch {
	case t.column("Component") == 0 && strings.HasSuffix(strings.ToLower(caption), executionContext+"s"):
		// Steps read any component of the running context without a test, so
		// the sub-kinds of context are not told apart.
		k := l.kinds.declare(u, executionContext, false, at, t.clause)
		if _, name, ok := strings.Cut(caption, " for "); ok && additional {
			l.kinds.call(k, singular(name))
		}
		return k
	case t.column("Internal Slot") == 0, u.prelude && t.column("Internal Method") == 0:
		return l.kindOfSlotTable(u, t, caption, at)
	case t.column("Field Name", "Field") != 0:
		return nil
	}
	name, titled := cutAnyPrefix(caption, "Fields of the ", "Fields of an ", "Fields of a ", "Fields of ")
	if titled {
		name = singular(name)
	} else {
		name, titled = cutAnySuffix(caption, " Fields", " fields")
	}
	name, event := strings.CutSuffix(name, " Event")
	k := l.kinds.named(name)
	switch {
	case name == completionRecord:
		return nil
	case k != nil && !k.Object:
	case titled || strings.HasSuffix(name, " Record"):
		name = u.termLike(name)
	default: // "Record returned by X", after "Each Y Record has the fields defined in"
		p := t.node.Prev
		if !p.Is(markup.Paragraph) || !strings.HasSuffix(p.Child(markup.Defined).Text(), " Record") {
			return nil
		}
		name = p.Child(markup.Defined).Text()
	}
	if k = l.kinds.declare(u, name, false, at, t.clause); k.Object {
		return nil
	}
	if event {
		l.kinds.call(k, name+" event")
	}
	k.inherited = k.inherited || additional
	return k
}

// termLike returns the term that a caption's name stands for, in its own case.
func (u *unit) termLike(name string) string {
	short := strings.TrimSuffix(name, " Record")
	for _, n := range u.definitions {
		if term := n.Inner.Text(); strings.EqualFold(term, name) || strings.Contains(short, " ") && strings.EqualFold(term, short) {
			return term
		}
	}
	return name
}

func (l *linker) kindOfSlotTable(u *unit, t *table, caption string, at source.Span) *kind {
	const prefix = "internal slots of "
	if len(caption) < len(prefix) || !strings.EqualFold(caption[:len(prefix)], prefix) {
		return nil
	}
	name := caption[len(prefix):]
	if t.clause != nil {
		if title, ok := strings.CutPrefix(t.clause.Title, "Properties of "); ok && strings.HasSuffix(title, " Instances") {
			name = title
		}
	}
	if constructor, ok := cutAnySuffix(name, " Instances", " instances"); ok {
		return l.kinds.instances(u, constructor, at, t.clause)
	}
	if k := l.kinds.declare(u, objectName(singular(name)), true, at, t.clause); k.Object {
		return k
	}
	return nil
}

// readInlineFields reads the fields that a definition gives in braces or in
// words: "is a Record { [[A]], [[B]]: a type } where [[A]] is a type".
func (l *linker) readInlineFields(k *kind, t term) {
	text := t.rest.Text
	start, end := strings.Index(text, "{ [["), len(text)
	if start >= 0 {
		end = closing(text, start)
	} else if rest, ok := cutAnyPrefix(text, "is a Record with fields", "is a Record with the fields"); ok {
		start = len(text) - len(rest)
	}
	if start < 0 || end < 0 {
		return
	}
	from := 0
	for at, name := range members(text) {
		after := memberEnd(at, name)
		next := len(text)
		if n := strings.Index(text[after:], "[["); n >= 0 {
			next = after + n
		}
		switch {
		case at < max(start, from):
		case at < end:
			f := k.declareField(t.unit, name, t.rest.Span(at, after))
			f.optional = strings.Contains(text[start:at], "optional")
			if strings.HasPrefix(text[after:], ":") {
				f.types = append(f.types, typeWords{span: t.rest.Span(after+1, min(next, end))})
			} else if strings.HasPrefix(text[after:], " (") && closing(text, after+1) > 0 {
				from = closing(text, after+1)
				f.types = append(f.types, typeWords{span: t.rest.Span(after+2, from)})
			}
		case k.field(name) != nil && strings.HasPrefix(text[after:], " is a") && next >= after+len(" is "):
			f := k.field(name)
			f.types = append(f.types, typeWords{t.rest.Span(after+len(" is "), next), true})
		}
	}
}
