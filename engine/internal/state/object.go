package state

import (
	"slices"
	"strconv"
	"strings"

	"github.com/stepcheck/stepcheck/engine/internal/host"
	"github.com/stepcheck/stepcheck/engine/internal/interp"
)

// A property is an own property that an expression can name.
type property struct {
	key        string // its expression
	descriptor value
}

func (w *walk) object(at place, o value) {
	callable := w.isCallable(o)
	w.add(at.asIf(Minor, !callable && !w.isProxy(o)), Type, w.typeOf(o))
	if callable {
		w.add(at.asIf(Unassertable, w.isProxy(o)), Constructs, strconv.FormatBool(w.m.Has(o, "Construct")))
	}
	if w.isProxy(o) { // whatever else is asked of it runs the program's code
		return
	}
	if parent := w.field(o, "Prototype"); isPresent(parent) {
		w.value(at.inner(prototypeOf(at.path)), parent)
	}
	if extensible := w.field(o, "Extensible"); isPresent(extensible) {
		w.add(at.inner("Object.isExtensible("+at.path+")").asIf(Minor, extensible == interp.True), Same, literal(extensible))
	}
	w.contents(at, o)
	properties := w.keys(at, o)
	elements := w.elements(at, o, properties)
	for i, p := range properties {
		w.property(at.asIf(Minor, i < elements), p)
	}
	w.attributes(at.asIf(Unassertable, !w.obeysAttributes(o)), properties)
}

// ownKeys returns the keys of an object that is no Proxy, and a function that gives the descriptor for each.
func (w *walk) ownKeys(o value) (keys []value, descriptor func(key value) value) {
	if w.hasSlot(o, "TypedArrayName") || w.isLongString(o) || !w.m.Has(o, "OwnPropertyKeys") {
		return o.Record().Keys(), o.Record().Entry
	}
	listed := w.m.CallMethod(o, "[[OwnPropertyKeys]]")
	if listed.IsAbrupt() {
		return nil, nil
	}
	return slices.Clone(w.m.Items(listed.Unwrap())), func(key value) value {
		if d := w.m.CallMethod(o, "[[GetOwnProperty]]", key); !d.IsAbrupt() {
			return d.Unwrap()
		}
		return value{}
	}
}

func (w *walk) isLongString(o value) bool {
	text := w.field(o, "StringData")
	return text.Kind() == interp.KindString && len(text.Units()) > maxElements
}

// keys describes the order of an object's keys, and returns its first properties.
func (w *walk) keys(at place, o value) (properties []property) {
	keys, descriptor := w.ownKeys(o)
	// Implementations add properties to functions and errors, and the elements of these others are not listed.
	partial := w.isCallable(o) || w.hasSlot(o, "ErrorData") || w.hasSlot(o, "TypedArrayName") || w.isLongString(o)
	obvious := w.isDense(o, keys) || len(keys) == 0 && w.names[w.field(o, "Prototype")] != "Object.prototype"
	all := at.inner("Reflect.ownKeys("+at.path+")").asIf(Minor, obvious).asIf(Unassertable, partial)
	w.list(all, keys)
	for _, key := range keys[:min(len(keys), maxElements)] {
		d, text := descriptor(key), w.expression(key)
		if d.Kind() == interp.KindRecord && text != "" && len(text) <= maxLiteral && !isKey(w.m.Get(d, "Value"), host.PlainMessage) {
			properties = append(properties, property{text, d})
		}
	}
	return properties
}

// isDense reports whether an object is an array with no holes and nothing but its elements.
func (w *walk) isDense(o value, keys []value) bool {
	if !isArray(o) || len(keys) == 0 || !isKey(keys[len(keys)-1], "length") {
		return false
	}
	return w.field(o.Record().Entry(keys[len(keys)-1]), "Value") == interp.Number(float64(len(keys)-1))
}

func isArray(o value) bool { return strings.HasPrefix(o.Record().Kind(), "Array") }

// elements describes an array that is short and plain in one fact. It returns how many of its properties that covers.
func (w *walk) elements(at place, o value, properties []property) int {
	n := slices.IndexFunc(properties, func(p property) bool { return p.key == `"length"` })
	if n < 0 || !isArray(o) || w.m.Get(properties[n].descriptor, "Value") != interp.Number(float64(n)) {
		return 0
	}
	texts := make([]string, n)
	for i, p := range properties[:n] {
		if texts[i] = w.expression(w.m.Get(p.descriptor, "Value")); texts[i] == "" {
			return 0
		}
	}
	w.add(at, Elements, "["+strings.Join(texts, ", ")+"]")
	return n + 1
}

func (w *walk) property(at place, p property) {
	if !w.isAccessor(p.descriptor) {
		w.value(at.inner(member(at.path, p.key)), w.m.Get(p.descriptor, "Value"))
		return
	}
	w.value(at.inner(descriptorOf(at.path, p.key)+".get"), w.m.Get(p.descriptor, w.getter))
	w.value(at.inner(descriptorOf(at.path, p.key)+".set"), w.m.Get(p.descriptor, w.setter))
}

// attributes describes those of each property. Of the properties that have the same, the first is worth an assertion.
func (w *walk) attributes(at place, properties []property) {
	seen := map[string]bool{}
	for _, p := range properties {
		var parts []string
		for _, name := range []string{"Writable", "Enumerable", "Configurable"} {
			if v := w.m.Get(p.descriptor, name); isPresent(v) {
				parts = append(parts, strings.ToLower(name)+": "+literal(v))
			}
		}
		text := "{ " + strings.Join(parts, ", ") + " }"
		// The harness tries a writable length by setting it, and finds a Symbol of the program by a path that it may have deleted.
		untriable := p.key == `"length"` && w.m.Get(p.descriptor, "Writable") == interp.True || !isLasting(p.key)
		use := at.asIf(Minor, seen[text]).asIf(Unassertable, untriable).use
		w.state.Facts = append(w.state.Facts, Fact{
			Kind: Attributes, Of: at.path, Key: p.key, Is: text, Depth: at.depth + 1, Use: use,
		})
		seen[text] = seen[text] || !untriable
	}
}

func isLasting(key string) bool {
	return strings.HasPrefix(key, `"`) || strings.HasPrefix(key, "Symbol.")
}

// obeysAttributes reports whether setting, deleting and enumerating an object's properties does what their attributes say, and no more.
func (w *walk) obeysAttributes(o value) bool {
	for range maxElements {
		if o.Kind() != interp.KindObject || w.isBuiltIn(o) {
			return true
		}
		if w.isProxy(o) || w.hasSlot(o, "TypedArrayName") || w.hasSlot(o, "Exports") {
			return false
		}
		o = w.field(o, "Prototype")
	}
	return false
}
