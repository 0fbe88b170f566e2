package debug

import (
	"fmt"
	"slices"

	"github.com/stepcheck/stepcheck/engine/internal/interp"
)

const maxScopes = 100

// variables returns what the code of an execution context can name, the innermost first.
// Of the global object that is only what the program has put there.
func (in inspector) variables(context interp.Value) parts {
	var all parts
	seen := map[string]int{}
	add := func(more parts) {
		names := make([]string, more.count)
		for i := range names {
			names[i] = more.at(i).name
			if seen[names[i]]++; seen[names[i]] > 1 {
				names[i] = fmt.Sprintf("%s (outer %d)", names[i], seen[names[i]]-1)
			}
		}
		all = all.followedBy(parts{more.count, func(i int) part {
			p := more.at(i)
			p.name = names[i]
			return p
		}})
	}
	env := in.get(context, "LexicalEnvironment")
	for scopes := 0; hasFields(env) && scopes < maxScopes; env, scopes = in.get(env, "OuterEnv"), scopes+1 {
		if this := in.get(env, "ThisValue"); isLanguageValue(this) && this != interp.Undefined {
			add(listed([]part{{name: "this", role: keyName, value: this}}))
		}
		for _, record := range []interp.Value{env, in.get(env, "DeclarativeRecord"), in.get(env, "ObjectRecord")} {
			if object := in.get(record, "BindingObject"); hasFields(object) {
				add(in.enumerable(object).reversed()) // a test's own come before those of its harness
			} else if hasFields(record) {
				add(in.entries(record, in.binding))
			}
		}
	}
	return all
}

// enumerable returns the properties that a program would list, without their attributes.
func (in inspector) enumerable(object interp.Value) parts {
	keys := slices.DeleteFunc(object.Record().Keys(), func(key interp.Value) bool {
		return in.get(object.Record().Entry(key), "Enumerable") == interp.False
	})
	return in.entriesFor(object, keys, func(attributes interp.Value) part {
		p := in.property(attributes)
		if p.remark = ""; p.value.Kind() == interp.KindAbsent {
			p.remark = accessor
		}
		return p
	})
}
