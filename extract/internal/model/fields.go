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
	types    []typeWords    // from each text that declares it, in order
	prose    markup.Passage // all that the document says of it, in the last place that does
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
		f.types, f.prose = append(f.types, typeWords{words, true}), words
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
// understood in full, or else the last that is understood in part. The prelude's
// comes before a mere description that confirms it.
func (l *linker) fieldType(f *field) *ir.Type {
	var partial *ir.Type
	for _, said := range slices.Backward(f.types) {
		if said.described && f.isConfirmed() {
			continue
		}
		t := l.typeOf(said)
		switch {
		case t == nil || t.Kind == ir.Unknown:
		case said.isAssumed() && f.isConfirmed():
			return placed(restingOn(ir.Described, t), f.span)
		case said.isAssumed():
			return restingOn(ir.Assumed, l.fitted(t, func() bool { return l.holdsEnums(f) }))
		case !hasUnknown(t) && t.Basis != ir.Guessed:
			return l.refined(t, f.prose)
		case partial == nil:
			partial = t
		}
	}
	return partial
}

func (l *linker) typeOf(said typeWords) *ir.Type {
	if !said.described {
		return l.statedType(said.words)
	}
	t := l.describedType(said.words)
	// In "Holds some object", the first word is no part of a name.
	if t != nil && isUnnamed(t) && !said.words.StartsWith("a", "an", "A", "An", "the", "The") {
		return restingOn(ir.Guessed, t)
	}
	return restingOn(ir.Described, t)
}

func (said typeWords) isAssumed() bool { return said.words.File.Library == preludeLibrary }

// isConfirmed reports whether the document's prose gives a field the type that the prelude does.
func (f *field) isConfirmed() bool {
	return f.types[0].isAssumed() && confirms(f.prose, f.types[0].words)
}

// isUnnamed reports whether a type is of Records or objects whose name nothing defines.
func isUnnamed(t *ir.Type) bool {
	return t.Loose && t.Name == "" && (t.Kind == ir.RecordType || t.Kind == ir.ObjectType)
}

func hasUnknown(t *ir.Type) bool {
	return t.Kind == ir.Unknown || slices.ContainsFunc(t.Args, hasUnknown)
}

// valueHeadings are those of a column of types.
var valueHeadings = []string{"Value", "Value Type", "Type", "Value Domain"}

// readFieldTable reads a table of fields, internal slots or state components.
func (l *linker) readFieldTable(u *unit, t *table) {
	if t.kind = l.kindOfCaption(u, t); t.kind == nil {
		return
	}
	for _, struck := range t.struck {
		t.kind.fields = slices.DeleteFunc(t.kind.fields, func(f *field) bool { return struck == f.name || struck == "[["+f.name+"]]" })
	}
	l.readFieldRows(u, t, t.kind)
}

// readFieldRows gives a kind the fields in the rows of a table, and returns them.
func (l *linker) readFieldRows(u *unit, t *table, k *kind) (fields []*field) {
	k.listed = k.listed || !u.prelude && !u.Partial
	typeColumn, proseColumn := t.column(valueHeadings...), t.column("Description", "Meaning", "Purpose")
	presence := slices.IndexFunc(t.Columns, func(c string) bool { return strings.Contains(c, "present") })
	variants := t.variants(presence)
	for _, row := range t.Rows {
		for _, name := range fieldNames(markup.Text(row[0]), t.column("Component") == 0) {
			f := k.declareField(u, name, row[0])
			f.essential = t.column("Internal Method") == 0
			if typeColumn <= 0 {
				f.describe(cell(row, proseColumn))
			} else if typeColumn < len(row) {
				f.types = append(f.types, typeWords{words: cell(row, typeColumn)})
				if proseColumn > 0 && proseColumn < len(row) && strings.Contains(row[proseColumn].Text(), "must be") {
					f.prose = cell(row, proseColumn)
				}
			}
			onlyInSome := presence > 0 && presence < len(row) && !coversAll(cell(row, presence), variants)
			f.optional = onlyInSome || slices.ContainsFunc(row[1:], saysOptional)
			fields = append(fields, f)
		}
	}
	return fields
}

// variants returns the enums of the field that is named in the heading of a column,
// which says for which of them each field is present.
func (t *table) variants(presence int) []markup.Passage {
	for _, row := range t.Rows {
		if presence > 0 && strings.Contains(t.Columns[presence], markup.Text(row[0])) {
			return slices.Collect(cell(row, t.column(valueHeadings...)).Each(markup.Enum))
		}
	}
	return nil
}

// coversAll reports whether a cell of that column says "All", or lists them all.
func coversAll(values markup.Passage, variants []markup.Passage) bool {
	if !values.Has(markup.Enum) {
		return strings.EqualFold(values.Name(), "all")
	}
	return variants != nil && !slices.ContainsFunc(variants, func(enum markup.Passage) bool { return !values.Contains(enum.Text()) })
}

// cell returns a cell after the first of a row, or none.
func cell(row []source.Span, column int) markup.Passage {
	if column <= 0 || column >= len(row) {
		return markup.Passage{}
	}
	return markup.Read(row[column])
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

// readCompletionFields reads the names in the table of a Completion Record's fields,
// whose meanings are built in.
func (l *linker) readCompletionFields() {
	names := &l.prog.Completion
	*names = ir.CompletionFields{Type: "Type", Value: "Value", Target: "Target", NoTarget: "empty"}
	for _, u := range l.units {
		for _, t := range u.tables {
			if t.Caption != completionRecord+" Fields" || len(t.Rows) != 3 || !t.listsMembers() {
				continue
			}
			name := func(row int) string { return markup.Read(t.Rows[row][0]).Name() }
			names.Type, names.Value, names.Target = name(0), name(1), name(2)
			for enum := range cell(t.Rows[2], 1).Each(markup.Enum) {
				names.NoTarget = enum.Name()
			}
		}
	}
}
