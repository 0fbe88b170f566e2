package types

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"unicode"

	"github.com/stepcheck/stepcheck/internal/ir"
	"github.com/stepcheck/stepcheck/internal/observed"
)

// This file tests the values of a running program against types.

// Excludes says why a value is not of the type, or returns "" if it is. Unknown contains everything.
// Of the fields of a Record or an object it tests those of which the type says more than their kind does.
func (t *Type) Excludes(v observed.Value) string {
	if t.Has(Unknown) || slices.ContainsFunc(t.names, isChosenByHost) {
		return ""
	}
	switch o := v.Outline(); {
	case o.Kind == ir.NormalCompletion && t.normal != nil:
		return t.normal.Excludes(v.Contained())
	case o.Kind == ir.ListType && t.element != nil, o.Kind == ir.CodePoints && t.element != nil && !t.Has(textBits):
		return t.excludesElements(v)
	case (o.Kind == ir.RecordType || o.Kind == ir.ObjectType) && len(t.shapes) > 0:
		return t.excludesShape(v, o)
	case o.Kind == ir.ParseNode && t.containsNode(v), t.containsPlain(o), t.containsText(v, o):
		return ""
	}
	return t.isNot(v)
}

func isChosenByHost(n Name) bool {
	known := []string{observed.DataBlock, observed.SharedDataBlock, observed.CharSet, observed.GrammarSymbol}
	return n.Class == Atom && !slices.Contains(known, n.Text)
}

func (t *Type) isNot(v observed.Value) string { return fmt.Sprintf("%s is not %s", v, t) }

func (t *Type) excludesElements(list observed.Value) string {
	for _, element := range list.Elements() {
		if why := t.element.Excludes(element); why != "" {
			return "an element: " + why
		}
	}
	return ""
}

func (t *Type) containsNode(v observed.Value) bool {
	return t.Has(AnyNode) || len(t.nodes) > 0 && slices.ContainsFunc(v.Nonterminals(), func(name string) bool {
		return slices.ContainsFunc(t.model.Node(name).nodes, t.hasNode)
	})
}

var (
	rangeClasses = map[ir.TypeKind]RangeClass{
		ir.Integer: Integer, ir.Math: Fraction, ir.IntegralNumber: IntegralNumber, ir.FiniteNumber: FractionalNumber, ir.BigInt: BigInt,
	}
	nameClasses = map[ir.TypeKind]NameClass{ir.Enum: Enum, ir.String: StringLiteral, ir.FieldName: FieldName, ir.Atom: Atom}
)

// containsPlain is for the values that have no parts.
func (t *Type) containsPlain(o observed.Outline) bool {
	if class, ok := rangeClasses[o.Kind]; ok {
		return subRanges([]Range{{class, o.Number, o.Number}}, t.ranges)
	}
	if class, ok := nameClasses[o.Kind]; ok {
		return t.hasName(Name{class, o.Name})
	}
	switch o.Kind {
	case ir.Unknown:
		return t.Has(Absent)
	case ir.ClosureType:
		return t.closure != nil || t.HasName(Operation)
	default:
		return flatTypes[o.Kind] != nil && t.Has(flatTypes[o.Kind].bits)
	}
}

const textBits = AnyString | CodeUnit | CodePoint | CodePoints

// containsText lets code units, code points, Strings and source text stand for one another, as is the custom,
// and a character be its numeric value.
func (t *Type) containsText(v observed.Value, o observed.Outline) bool {
	switch o.Kind {
	case ir.String, ir.CodePoints:
		return t.Has(textBits) || t.hasLiteral(o.Name)
	case ir.CodeUnit, ir.CodePoint:
		return t.Has(textBits) || t.hasLiteral(o.Name) || t.containsPlain(observed.Outline{Kind: ir.Integer, Number: o.Number})
	case ir.Integer:
		return o.Number >= 0 && (t.Has(CodePoint) && o.Number <= unicode.MaxRune || t.Has(CodeUnit) && o.Number <= math.MaxUint16)
	case ir.ListType:
		return t.Has(AnyString|CodePoints) && Of(textBits).containsAll(v.Elements())
	default:
		return false
	}
}

// hasLiteral allows for the backslash with which ecmarkup writes an asterisk in a String.
func (t *Type) hasLiteral(text string) bool {
	return t.hasName(Name{StringLiteral, text}) || t.hasName(Name{StringLiteral, strings.ReplaceAll(text, "*", `\*`)})
}

func (t *Type) containsAll(values []observed.Value) bool {
	return !slices.ContainsFunc(values, func(v observed.Value) bool { return t.Excludes(v) != "" })
}

func (t *Type) excludesShape(v observed.Value, o observed.Outline) (why string) {
	for _, s := range t.shapes {
		if !s.admitsKind(o) {
			continue
		}
		if why = s.excludesFields(v); why == "" {
			return ""
		}
	}
	if why == "" {
		return t.isNot(v)
	}
	return why
}

// admitsKind tests the kind that a Record or an exotic object was made with. Any other is told by its fields.
func (s *Shape) admitsKind(o observed.Outline) bool {
	if s.object != (o.Kind == ir.ObjectType) {
		return false
	}
	kind := s.model.kinds[o.Name]
	if kind != nil && s.lacks.has(kind.trait) {
		return false
	}
	if !s.object {
		return kind == nil || s.kind == nil || kind.Is(s.kind)
	}
	for i := range s.has.all() {
		if want := s.model.traits[i].kind; want != nil && want.Exotic && (kind == nil || !kind.Is(want)) {
			return false
		}
	}
	return true
}

func (s *Shape) excludesFields(v observed.Value) string {
	for i := range s.has.all() {
		if name, ok := s.model.fieldName(i); ok && s.object && !v.Has(name) {
			return fmt.Sprintf("%s lacks [[%s]]", v, name)
		}
	}
	for i := range s.lacks.all() {
		if name, ok := s.model.fieldName(i); ok && v.Has(name) {
			return fmt.Sprintf("%s has [[%s]]", v, name)
		}
	}
	for _, k := range s.known {
		if k.field.Derived {
			continue
		}
		if held := v.Field(k.field.Name); held != nil {
			if why := k.now.Excludes(held); why != "" {
				return fmt.Sprintf("[[%s]]: %s", k.field.Name, why)
			}
		}
	}
	return ""
}

// fieldName returns the name of a trait, and whether it is a field, a slot or an internal method that not every object has.
func (m *Model) fieldName(i int) (string, bool) {
	t := m.traits[i]
	f := m.fields[t.name]
	return t.name, t.kind == nil && f != nil && !f.Derived && !f.universal
}
