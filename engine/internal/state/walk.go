package state

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/stepcheck/stepcheck/engine/internal/host"
	"github.com/stepcheck/stepcheck/engine/internal/interp"
)

// How much of a state is described.
const (
	maxDepth    = 4
	maxObjects  = 48
	maxElements = 32 // of a list, and properties of an object
)

// A walk describes the values that a program leaves. It runs none of the program's code.
type walk struct {
	*realm
	watcher *watcher // may be nil
	state   *State
	paths   map[value]string // by which the program's objects and Symbols were first met
	opened  int              // how many of them have been described
}

// A place is where a value was found.
type place struct {
	path  string
	depth int
	use   Use // of the facts about what is there
}

func (p place) inner(path string) place { return place{path, p.depth + 1, p.use} }

func (p place) as(use Use) place { return place{p.path, p.depth, max(p.use, use)} }

func (p place) asIf(use Use, holds bool) place {
	if holds {
		return p.as(use)
	}
	return p
}

type variable struct {
	path  string
	value value
}

func newWalk(r *realm, w *watcher, s *State) *walk {
	return &walk{realm: r, watcher: w, state: s, paths: map[value]string{}}
}

func (w *walk) program(f *host.Final) {
	variables := w.variablesOf(f)
	var paths []string
	for _, v := range variables {
		if paths = append(paths, v.path); hasIdentity(v.value) && w.paths[v.value] == "" {
			w.paths[v.value] = v.path
		}
	}
	slices.Sort(paths)
	w.add(place{label("variables"), 0, Unassertable}, Same, strings.Join(paths, ", "))
	last := 0
	for _, v := range variables {
		last = len(w.state.Facts)
		w.add(place{v.path, 0, Minor}, Type, w.typeOf(v.value))
		w.value(place{path: v.path}, v.value)
	}
	for i := last; i < len(w.state.Facts); i++ {
		w.state.Facts[i].OfLast = true
	}
	switch {
	case f.Threw:
		w.state.Thrown, w.state.IsError = w.thrown(f.Value)
		w.value(place{label(theException), 0, Unassertable}, f.Value)
	case isPresent(f.Value):
		w.value(place{label(theResult), 0, Unassertable}, f.Value)
	}
}

// variablesOf returns the program's initialized variables, and what else it has put on the global object.
func (w *walk) variablesOf(f *host.Final) (variables []variable) {
	for _, scope := range []value{w.field(f.Module, "Environment"), w.lexicalScope(f)} {
		for _, key := range keysOf(scope) {
			if name := key.GoString(); identifier.MatchString(name) && !w.variables[literal(key)] {
				if v := w.m.CallMethod(scope, "GetBindingValue", key, interp.True); !v.IsAbrupt() {
					variables = append(variables, variable{name, v.Unwrap()})
				}
			}
		}
	}
	for _, key := range w.global.Record().Keys() {
		v := w.m.Get(w.global.Record().Entry(key), "Value")
		if key.Kind() != interp.KindString || w.variables[literal(key)] || !isPresent(v) {
			continue
		}
		path := member("globalThis", literal(key))
		name := strings.TrimPrefix(path, "globalThis.")
		if !reserved[name] && !slices.ContainsFunc(variables, func(v variable) bool { return v.path == name }) {
			path = name
		}
		variables = append(variables, variable{path, v})
	}
	return variables
}

// reserved are the names of global properties that are no variables in some of the code that a test has.
var reserved = func() map[string]bool {
	words := map[string]bool{}
	for word := range strings.FieldsSeq(`arguments await break case catch class const continue debugger default delete do else enum export
		extends false finally for function if implements import in instanceof interface let new null package private protected public
		return static super switch this throw true try typeof var void while with yield`) {
		words[word] = true
	}
	return words
}()

func (w *walk) thrown(v value) (shown string, isError bool) {
	if text := literal(v); len(text) > maxLiteral {
		return abridged(text), false
	} else if text != "" {
		return text, false
	}
	if parent := w.intrinsics[w.field(v, "Prototype")]; parent != nil && strings.HasSuffix(parent.Name, "Error.prototype") {
		return strings.TrimSuffix(parent.Name, ".prototype"), true
	}
	return "a value of type " + w.typeOf(v), false
}

func (w *walk) typeOf(v value) string {
	if w.isCallable(v) {
		return `"function"`
	}
	return strconv.Quote(map[interp.Kind]string{
		interp.KindUndefined: "undefined", interp.KindNull: "object", interp.KindBoolean: "boolean", interp.KindString: "string",
		interp.KindNumber: "number", interp.KindBigInt: "bigint", interp.KindSymbol: "symbol", interp.KindObject: "object",
	}[v.Kind()])
}

func (w *walk) add(at place, kind Kind, is string) {
	if len(is) > maxLiteral {
		is, at.use = abridged(is), Unassertable
	}
	w.state.Facts = append(w.state.Facts, Fact{Kind: kind, Of: at.path, Is: is, Depth: at.depth, Use: at.use})
}

// expression returns one that gives a value, or "" if the value has not been met.
func (w *walk) expression(v value) string {
	if hasIdentity(v) {
		return cmp.Or(w.names[v], w.paths[v])
	}
	return literal(v)
}

func (w *walk) value(at place, v value) {
	switch known := w.expression(v); {
	case known != "" && known != at.path:
		w.add(at, Same, known)
		return
	case !hasIdentity(v): // the steps have let out a value of their own
		w.add(at.as(Unassertable), Same, w.m.Describe(v))
		return
	case w.isBuiltIn(v):
		w.add(at.as(Unassertable), Same, "a built-in object")
		return
	}
	w.add(at.as(Unassertable), Same, "a new "+strings.Trim(w.typeOf(v), `"`))
	if w.paths[v] = at.path; at.depth > maxDepth || w.opened == maxObjects {
		return
	}
	w.opened++
	if v.Kind() == interp.KindSymbol {
		w.add(at, Type, w.typeOf(v))
		if description := w.field(v, "Description"); isPresent(description) {
			w.value(at.inner(member(at.path, `"description"`)), description)
		}
		return
	}
	w.object(at, v)
}

// list describes an array-like value.
func (w *walk) list(at place, items []value) {
	texts := make([]string, len(items))
	for i, item := range items {
		texts[i] = w.expression(item)
	}
	if !slices.Contains(texts, "") && len(items) <= maxElements {
		w.add(at, Elements, "["+strings.Join(texts, ", ")+"]")
		at = at.as(Minor)
	}
	if len(items) < maxElements { // any more may be only the first
		w.add(at.inner(member(at.path, `"length"`)), Same, strconv.Itoa(len(items)))
	}
	for i, item := range items[:min(len(items), maxElements)] {
		w.value(at.inner(member(at.path, strconv.Quote(strconv.Itoa(i)))), item)
	}
}
