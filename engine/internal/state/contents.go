package state

import (
	"slices"
	"strconv"

	"github.com/stepcheck/stepcheck/engine/internal/interp"
)

// contents describes what an object keeps in internal slots, as far as built-in functions show that.
func (w *walk) contents(at place, o value) {
	w.inherited(at, o)
	switch {
	case w.hasSlot(o, "PromiseState"):
		w.promise(at, o)
	case w.hasSlot(o, "MapData"):
		w.list(at.inner("[...Map.prototype.keys.call("+at.path+")]"), w.stored(o, "MapData", "Key"))
		w.list(at.inner("[...Map.prototype.values.call("+at.path+")]"), w.stored(o, "MapData", "Value"))
	case w.hasSlot(o, "SetData"):
		w.list(at.inner("[...Set.prototype.values.call("+at.path+")]"), w.stored(o, "SetData", ""))
	case w.hasSlot(o, "TypedArrayName"):
		w.typedArray(at, o)
	case w.field(o, "ArrayBufferData").Kind() == interp.KindBlock:
		w.bytes(at, w.field(o, "ArrayBufferData").Block().Bytes)
	}
}

// inherited asks the getters that an object inherits from built-in prototypes, and their valueOf.
func (w *walk) inherited(at place, o value) {
	shadowing := []value{o}
	for parent := w.field(o, "Prototype"); w.isPlainLink(parent) && len(shadowing) <= maxDepth; parent = w.field(parent, "Prototype") {
		// What every object or function inherits says nothing of this one.
		if name := w.names[parent]; name != "" && name != "Object.prototype" && name != "Function.prototype" {
			for _, key := range parent.Record().Keys() {
				shadowed := slices.ContainsFunc(shadowing, func(near value) bool { return isPresent(near.Record().Entry(key)) })
				if key.Kind() == interp.KindString && !shadowed && !isKey(key, "constructor") {
					w.ask(at, o, parent, key)
				}
			}
		}
		shadowing = append(shadowing, parent)
	}
}

func (w *walk) isPlainLink(o value) bool { return o.Kind() == interp.KindObject && !w.isProxy(o) }

func (w *walk) ask(at place, o, owner, key value) {
	property := owner.Record().Entry(key)
	function, path := w.field(property, w.getter), member(at.path, literal(key))
	if isKey(key, "valueOf") {
		function, path = w.field(property, "Value"), path+"()"
	}
	if !w.isBuiltIn(function) || w.overridesGetters(o) {
		return
	}
	var answer value
	open := w.leftOpen(func() { answer = w.m.Call("Call", function, o) })
	if !answer.IsAbrupt() {
		// Most that are false are flags that nothing in the program is about.
		at = at.inner(path).asIf(Minor, answer.Unwrap() == interp.False).asIf(Unassertable, open)
		if w.value(at, answer.Unwrap()); at.use == Telling {
			w.state.Latitude.needs(member(w.names[owner], literal(key)))
		}
	}
}

// overridesGetters reports whether a built-in getter may run the program's code by reading
// another property, as that of a RegExp's flags does.
func (w *walk) overridesGetters(o value) bool {
	for range maxElements {
		if o.Kind() != interp.KindObject {
			return false
		}
		for _, key := range o.Record().Keys() {
			if getter := w.field(o.Record().Entry(key), w.getter); getter.Kind() == interp.KindObject && !w.isBuiltIn(getter) {
				return true
			}
		}
		if w.isProxy(o) {
			return true
		}
		o = w.field(o, "Prototype")
	}
	return true
}

// leftOpen runs some steps, and reports whether they are known to have reached what is left to implementations.
func (w *walk) leftOpen(steps func()) bool {
	if w.watcher == nil {
		steps()
		return false
	}
	w.watcher.latitude = Latitude{}
	steps()
	return w.watcher.latitude.Reason != ""
}

func (w *walk) promise(at place, o value) {
	status, result := w.m.Describe(w.field(o, "PromiseState")), w.field(o, "PromiseResult")
	settled := at.inner("(await Promise.allSettled([" + at.path + "]))[0].status")
	switch status {
	case "~fulfilled~":
		w.add(settled, Same, `"fulfilled"`)
		w.value(at.inner("await "+at.path), result)
	case "~rejected~":
		w.add(settled, Same, `"rejected"`)
		w.value(at.inner("await "+operand(at.path)+".catch(reason => reason)").asIf(Unassertable, w.isThenable(result)), result)
	case "~pending~":
		w.add(settled.as(Unassertable), Same, `"pending"`)
	}
}

// isThenable reports whether awaiting a value may give another, or run the program's code.
func (w *walk) isThenable(v value) bool {
	for range maxElements {
		if v.Kind() != interp.KindObject {
			return false
		}
		if w.isProxy(v) || isPresent(v.Record().Entry(interp.String("then"))) {
			break
		}
		v = w.field(v, "Prototype")
	}
	return true
}

// stored returns the elements of a List in a slot, or a field of each, without those that have been deleted.
func (r *realm) stored(o value, slot, field string) (values []value) {
	list := r.field(o, slot)
	if list.Kind() != interp.KindList {
		return nil
	}
	for _, item := range r.m.Items(list) {
		if field != "" {
			item = r.field(item, field)
		}
		if isPresent(item) && item.Kind() != interp.KindEnum {
			values = append(values, item)
		}
	}
	return values
}

func (w *walk) typedArray(at place, o value) {
	var items []value
	for len(items) <= maxElements {
		item := w.m.CallMethod(o, "[[Get]]", interp.String(strconv.Itoa(len(items))), o)
		if item.IsAbrupt() || item.Unwrap() == interp.Undefined {
			break
		}
		items = append(items, item.Unwrap())
	}
	w.list(at.asIf(Unassertable, len(items) > maxElements || !w.isBuiltIn(w.field(o, "Prototype"))), items)
}

func (w *walk) bytes(at place, data []byte) {
	items := make([]value, min(len(data), maxElements))
	for i := range items {
		items[i] = interp.Number(float64(data[i]))
	}
	open := w.watcher == nil || w.watcher.usedByteOrder || w.watcher.storedNaN
	w.list(at.inner("new Uint8Array("+at.path+")").asIf(Unassertable, len(data) > maxElements || open), items)
}
