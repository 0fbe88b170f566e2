package insight

import (
	"slices"

	"github.com/stepcheck/stepcheck/analysis/internal/types"
	"github.com/stepcheck/stepcheck/internal/ir"
	"github.com/stepcheck/stepcheck/internal/source"
)

// An Offer is an alias or field that may be written at a place.
type Offer struct {
	Name string // without underscores or brackets
	Type string
	Fits bool // it is of the type that is wanted there
}

// Aliases returns those that have a value at a place. The wanted type may be nil.
func (a *Algorithm) Aliases(at source.Span, want *ir.Type) []Offer {
	var offers []Offer
	for slot, t := range a.stateAt(at) {
		if name, ok := aliasName(a.body.Slots[slot]); ok && t != nil && !t.Only(types.Absent) {
			offers = append(offers, a.offer(name, t, want))
		}
	}
	return offers
}

// Fields returns those of the value that an alias and a path of fields name at a place.
func (a *Algorithm) Fields(at source.Span, alias string, path []string, want *ir.Type) []Offer {
	owner := a.owner(at, alias, path)
	if owner == nil {
		return nil
	}
	var names []string
	if owner.HasCompletion() {
		names = []string{"Type", "Value", "Target"}
	}
	for _, shape := range owner.Shapes() {
		names = append(names, shape.FieldNames()...)
	}
	slices.Sort(names)
	var offers []Offer
	for _, name := range slices.Compact(names) {
		offers = append(offers, a.offer(name, a.field(owner, name), want))
	}
	return offers
}

// Declaring returns the kinds by which the value that an alias and a path name at a place has a field.
func (a *Algorithm) Declaring(at source.Span, alias string, path []string, name string) (kinds []string) {
	if owner, field := a.owner(at, alias, path), a.model.Field(name); owner != nil && field != nil {
		for _, shape := range owner.Shapes() {
			if _, kind := shape.Declared(field); kind != nil {
				kinds = append(kinds, kind.Name)
			}
		}
	}
	return kinds
}

func (a *Algorithm) owner(at source.Span, alias string, path []string) *types.Type {
	owner := typeIn(a.stateAt(at), a.slot(alias))
	for _, name := range path {
		owner = a.field(owner, name)
	}
	return owner
}

// field returns nil if nothing is known of the field.
func (a *Algorithm) field(owner *types.Type, name string) *types.Type {
	switch field := a.model.Field(name); {
	case owner == nil:
		return nil
	case name == "Value" && owner.Normal() != nil:
		return owner.Normal()
	case field == nil || owner.Field(field).Only(types.Unknown):
		return nil
	default:
		return owner.Field(field)
	}
}

func (a *Algorithm) offer(name string, t *types.Type, want *ir.Type) Offer {
	if t == nil {
		return Offer{Name: name}
	}
	return Offer{name, t.String(), want != nil && !t.Only(types.Unknown) && types.Fits(t, a.model.Convert(want))}
}
