package model

import (
	"github.com/stepcheck/stepcheck/extract/internal/markup"
	"github.com/stepcheck/stepcheck/extract/internal/phrase"
	"github.com/stepcheck/stepcheck/internal/ir"
)

var fieldsByReference = phrase.NewWording[struct{ Place markup.Passage }](
	"[ $anything ] each field 's name is a|an [ $anything ] $ref:place [ $remainder ]")

// readFieldsByReference reads "each field's name is an attribute name ... as
// specified in <a clause>", which gives a kind of Record an optional field for
// each row of the tables there.
func (l *linker) readFieldsByReference(t term) {
	if !t.paragraph.Contains("field 's name") {
		return
	}
	said, ok := fieldsByReference.Find(&l.parser, t.paragraph)
	if !ok {
		return
	}
	for _, table := range t.unit.tables {
		if !table.isAt(said.Place.Name()) || !table.listsMembers() || table.column(valueHeadings...) < 0 {
			continue
		}
		k := l.kinds.declare(t.unit, t.name, false, t.span, t.clause)
		if k.Object {
			return
		}
		for _, f := range l.readFieldRows(t.unit, table, k) {
			f.optional = true
		}
	}
}

var refinements = phrase.NewWording[struct{ General, Special markup.Passage }](
	"If the|its value is $anything:general [ , ] it must be $remainder:special")

// refined applies "If the value is an Object it must be a function object" to a field's type.
func (l *linker) refined(t *ir.Type, prose markup.Passage) *ir.Type {
	if t == nil || t.Kind != ir.Union || !prose.Contains("it must be") {
		return t
	}
	said, _ := refinements.Find(&l.parser, prose)
	general, special := l.statedType(said.General), l.statedType(said.Special)
	if general == nil || special == nil || general.Kind != special.Kind || special.Loose {
		return t
	}
	narrower := *t
	narrower.Args = nil
	for _, arg := range t.Args {
		if arg.Kind == general.Kind && arg.Name == general.Name {
			arg = restingOn(ir.Described, special)
		}
		narrower.Args = append(narrower.Args, arg)
	}
	return &narrower
}
