package state

import (
	"strings"

	"github.com/stepcheck/stepcheck/engine/internal/host"
	"github.com/stepcheck/stepcheck/engine/internal/interp"
	"github.com/stepcheck/stepcheck/internal/ir"
)

// This file has the latitude that no step mentions: implementations may add properties to built-in
// objects, functions and errors, order those of built-in objects as they like, and lay out memory.

func (w *watcher) internalMethod(call *interp.Call) {
	o := call.Subject
	switch call.Func.Name {
	case "[[Call]]", "[[Construct]]":
		w.calls(call)
	case "[[GetOwnProperty]]":
		w.readsProperty(o, call.Alias(0))
	case "[[OwnPropertyKeys]]":
		w.listsKeys(call)
	case "[[GetPrototypeOf]]":
		if o == w.realm.global && call.Caller != nil && call.Caller.Func.Kind == ir.Builtin {
			w.open(globalObject, ofEnding)
		}
	case "[[DefineOwnProperty]]", "[[Delete]]":
		key := call.Alias(0)
		addsVariable := o == w.realm.global && !w.realm.variables[literal(key)]
		w.changes(o, !addsVariable)
	case "[[SetPrototypeOf]]", "[[PreventExtensions]]":
		if w.changes(o, true); o == w.realm.global {
			w.open(globalObject, ofEnding)
		}
	}
}

const (
	globalObject = "the global object"
	forInOrder   = "the order of a for-in loop"
)

func (w *watcher) changes(o value, matters bool) {
	w.latitude.AltersBuiltIns = w.latitude.AltersBuiltIns || matters && w.realm.isBuiltIn(o)
	if w.enumerated[o] {
		w.open(forInOrder, ofEnding)
	}
}

func (w *watcher) readsProperty(o, key value) {
	r, own := w.realm, o.Record().Entry(key)
	switch {
	case isKey(r.field(own, "Value"), host.PlainMessage):
		w.open("the message of an error", ofValue)
	case isPresent(own):
		if name := r.properties[slot{o, r.keyText(key)}]; name != "" {
			w.latitude.needs(name)
		}
	case o == r.global && key.Kind() == interp.KindSymbol:
		w.open(globalObject, ofValue)
	case r.hasSlot(o, "ErrorData") && isKey(key, "stack"),
		r.field(o, "Strict") == interp.False && (isKey(key, "caller") || isKey(key, "arguments")):
		w.open("the property "+literal(key)+", which implementations add", ofEnding)
	}
}

func (w *watcher) listsKeys(call *interp.Call) {
	r, o := w.realm, call.Subject
	inLoop := call.Caller != nil && strings.Contains(call.Caller.Func.Name, "ForInIterator")
	switch {
	case o == r.global:
		w.open(globalObject, ofEnding)
		w.latitude.Accidental = true
	case inLoop: // it passes over what is not enumerable, as built-in and added properties are not
		if w.enumerated[o] = true; r.isProxy(o) {
			w.open(forInOrder, ofEnding)
		}
	case r.isBuiltIn(o):
		w.open("the keys of a built-in object", ofValue)
		w.latitude.Accidental = true
	case !r.isProxy(o) && (r.isCallable(o) || r.hasSlot(o, "ErrorData")):
		w.open("the keys of a function or an error", ofValue)
	}
}

// An elementAccess is how the bytes of a buffer have been read or written.
type elementAccess struct {
	elementType value
	isNative    bool // in the machine's own order of bytes
}

// bufferAccess notes the use of a buffer by elements of more than one type, which shows the machine's order of bytes.
func (w *watcher) bufferAccess(call *interp.Call) {
	const buffer, elementType = 0, 2
	if name := call.Func.Name; !strings.HasSuffix(name, "ValueInBuffer") && name != "GetValueFromBuffer" {
		return
	}
	now := elementAccess{elementType: call.Alias(elementType)}
	// A DataView gives the order, as the last of the arguments.
	params := call.Func.Params
	givesOrder := params[len(params)-1].Optional && isPresent(call.Alias(len(params)-1))
	now.isNative = !givesOrder && !strings.Contains(w.realm.m.Describe(now.elementType), "8")
	w.usedByteOrder = w.usedByteOrder || now.isNative
	before, used := w.elementTypes[call.Alias(buffer)]
	if used && before != now && (before.isNative || now.isNative) {
		w.open("the order of bytes", ofValue)
	}
	w.elementTypes[call.Alias(buffer)] = now
}
