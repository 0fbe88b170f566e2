package model

import (
	"slices"
	"strings"

	"github.com/stepcheck/stepcheck/extract/internal/markup"
	"github.com/stepcheck/stepcheck/extract/internal/phrase"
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
	words     markup.Passage
	described bool // a description, which may or may not start with a type
}

// describe adds a description, if there is one.
func (f *field) describe(words markup.Passage) {
	if !words.IsEmpty() {
		f.types = append(f.types, typeWords{words, true})
	}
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
	for _, said := range slices.Backward(f.types) {
		parse := l.statedType
		if said.described {
			parse = l.describedType
		}
		t := parse(said.words)
		if t == nil || t.Kind == ir.Unknown {
			continue
		}
		if said.words.File.Library == preludeLibrary {
			return restingOn(ir.Assumed, l.withoutUnusedEnums(t))
		}
		if said.described {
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
				f.types = append(f.types, typeWords{markup.Read(row[typeColumn]), described})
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

var inlineRecords = phrase.NewWording[struct{ Fields, Explanation markup.Passage }](
	"[ $anything ] { $balanced:fields } [ $remainder:explanation ]",
	"is a Record with [ the ] fields $remainder:fields",
)

var inlineFields = phrase.NewWording[struct{ Type, Description markup.Passage }](
	"$member < : $anything:type [ , ] | ( $balanced:type ) [ $remainder ] | is $remainder:description >")

// readInlineFields reads the fields that a definition gives in braces or in
// words: "is a Record { [[A]], [[B]]: a type } where [[A]] is a type".
func (l *linker) readInlineFields(k *kind, t term) {
	record, _ := inlineRecords.Match(&l.parser, t.rest)
	for before, item := range record.Fields.Items(markup.Member) {
		f := k.declareField(t.unit, item.Name(), item.Slice(0, 1).Span())
		f.optional = before.Contains("optional", "optionally")
		if said, _ := inlineFields.Match(&l.parser, item); !said.Type.IsEmpty() {
			f.types = append(f.types, typeWords{words: said.Type})
		}
	}
	for _, item := range record.Explanation.Items(markup.Member) {
		if said, _ := inlineFields.Match(&l.parser, item); k.field(item.Name()) != nil && said.Description.StartsWith("a", "an") {
			k.field(item.Name()).describe(said.Description)
		}
	}
}
