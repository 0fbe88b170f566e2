package state

import (
	"cmp"
	"slices"
	"strings"

	"github.com/stepcheck/stepcheck/engine/internal/interp"
)

// inventory returns an expression for each property and prototype that a path leads to, with what it gives.
func (r *realm) inventory() map[string]string {
	all := map[string]string{}
	for o, name := range r.names {
		if o.Kind() != interp.KindObject || name == "" {
			continue
		}
		all[prototypeOf(name)] = r.names[r.field(o, "Prototype")]
		for _, key := range o.Record().Keys() {
			var gives []string
			for _, field := range []string{"Value", "Writable", "Enumerable", "Configurable", r.getter, r.setter} {
				v := r.field(o.Record().Entry(key), field)
				gives = append(gives, literal(v)+r.names[v])
			}
			if text := r.keyText(key); text != "" {
				all[descriptorOf(name, text)] = strings.Join(gives, ";")
			}
		}
	}
	return all
}

// Mismatches returns expressions that may give different values in the realms of two readers, the shortest first.
func Mismatches(a, b *Reader) (expressions []string) {
	if a.realm == nil || b.realm == nil {
		return nil
	}
	first, second := a.realm.inventory(), b.realm.inventory()
	for _, inventory := range []map[string]string{first, second} {
		for expression := range inventory {
			if first[expression] != second[expression] {
				expressions = append(expressions, expression)
			}
		}
	}
	slices.SortFunc(expressions, func(x, y string) int { return cmp.Or(cmp.Compare(len(x), len(y)), strings.Compare(x, y)) })
	return slices.Compact(expressions)
}
