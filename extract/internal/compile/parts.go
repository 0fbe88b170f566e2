package compile

import (
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strings"

	"github.com/stepcheck/stepcheck/extract/internal/phrase"
)

// A meaning that is written in Go takes the parts of its phrase as a struct. Each
// field is named after a part or a mark of the pattern, with a capital: a *node for
// a part, a []*node for all the parts of that name, and a bool for a mark. Several
// rules may share a struct, and leave some of its fields empty.

// noParts is the struct of a meaning that needs none.
type noParts struct{}

// A layout lists the fields of such a struct.
type layout struct {
	of    reflect.Type
	names []string // as patterns spell them
}

func layoutOf[P any]() *layout {
	l := &layout{of: reflect.TypeFor[P]()}
	for field := range l.of.Fields() {
		l.names = append(l.names, strings.ToLower(field.Name[:1])+field.Name[1:])
	}
	return l
}

// A holder is a struct in which to gather the parts of one rule, with a pointer to each field.
// Reflection finds those once, and not for each phrase.
type holder struct {
	parts  any
	fields []any
}

func newHolder[P any]() holder {
	h := holder{parts: new(P)}
	for _, field := range reflect.ValueOf(h.parts).Elem().Fields() {
		h.fields = append(h.fields, field.Addr().Interface())
	}
	return h
}

// partsOf returns the parts of a phrase whose rule has the struct P.
func partsOf[P any](c *compiler, n *node) (parts P) {
	names, h := c.rules[n.Rule].layout.names, &c.holders[n.Rule]
	if len(names) == 0 {
		return parts
	}
	if _, fits := h.parts.(*P); !fits {
		*h = newHolder[P]()
	}
	for _, part := range n.Parts {
		i := slices.Index(names, part.Label.Name)
		if i < 0 {
			continue
		}
		switch field := h.fields[i].(type) {
		case *bool:
			*field = true
		case **node:
			if *field == nil {
				*field = part.Node
			}
		case *[]*node:
			*field = append(*field, part.Node)
		}
	}
	gathered := h.parts.(*P)
	parts, *gathered = *gathered, parts
	return parts
}

// negation is the mark that negates any condition.
const negation = "not"

// checkNames makes sure that patterns and meanings agree on every name. It prepares the formulas.
func checkNames(rules []rule, labelsOf func(rule int) []*phrase.Label) error {
	type field struct {
		of    reflect.Type
		index int
	}
	filled := map[field]bool{}
	var faults []error
	for i := range rules {
		r, labels := &rules[i], labelsOf(i)
		var used []string
		if r.isComputed {
			var err error
			if r.formula, used, err = readFormula(r.meaning, labels); err != nil {
				faults = append(faults, fmt.Errorf("the meaning of %q: %w", r.Pattern, err))
			}
		}
		for _, label := range labels {
			index := -1
			if r.layout != nil {
				index = slices.Index(r.layout.names, label.Name)
			}
			if err := checkLabel(r, label, index, slices.Contains(used, label.Name)); err != nil {
				faults = append(faults, fmt.Errorf("the pattern %q: %w", r.Pattern, err))
			}
			if index >= 0 {
				filled[field{r.layout.of, index}] = true
			}
		}
	}
	for _, r := range rules {
		for i := 0; r.layout != nil && i < len(r.layout.names); i++ {
			if !filled[field{r.layout.of, i}] {
				faults = append(faults, fmt.Errorf("no pattern with the meaning of %q has a part %q", r.Pattern, r.layout.names[i]))
			}
		}
	}
	return errors.Join(faults...)
}

// checkLabel checks a label that fills the field at an index, or none if that is negative.
func checkLabel(r *rule, label *phrase.Label, field int, inFormula bool) error {
	_, isRole := wanted[label.Role]
	namedByHand := label.Mark || label.Role != ""
	speaksForItself := label.Name == negation || isRole && label.Name == label.Role
	switch {
	case label.Role != "" && label.Role != label.Name && !isRole:
		return fmt.Errorf("there is no role %q", label.Role)
	case field >= 0 && label.Mark != (r.layout.of.Field(field).Type.Kind() == reflect.Bool):
		return fmt.Errorf("%q is a part on one side and a mark on the other", label.Name)
	case namedByHand && field < 0 && !inFormula && !speaksForItself:
		return fmt.Errorf("its meaning makes no use of %q", label.Name)
	}
	return nil
}
