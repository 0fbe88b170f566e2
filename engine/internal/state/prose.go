package state

import (
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/stepcheck/stepcheck/engine/internal/host"
	"github.com/stepcheck/stepcheck/engine/internal/interp"
	"github.com/stepcheck/stepcheck/internal/ir"
)

// This file has the latitude of what the text gives as prose, and the engine carries out in Go.

const (
	maxExact    = 1 << 53
	beyondReach = 1 << 52 // bytes that no machine has
)

// opcode judges the operations that stand for prose, of which only some uses are left open.
func (w *watcher) opcode(e *ir.Op, result value) {
	switch e.Code {
	case ir.OpNow:
		w.open("the clock", ofValue)
	case ir.OpCreateIntrinsics:
		w.open("another realm", ofEnding)
	case ir.OpParseDate:
		w.parsesDate(w.operand(e.Args[0]))
	case ir.OpFloatBytes:
		w.storedNaN = w.storedNaN || w.operand(e.Args[0]) == interp.Number(math.NaN())
	case ir.OpIntegerFromBytes:
		if w.storedNaN {
			w.open("the bits of NaN", ofValue)
		}
	case ir.OpShortestDigits:
		x, radix := w.operand(e.Args[0]), w.operand(e.Args[1])
		if radix != interp.Integer(10) && !(x.Kind() == interp.KindNumber && isExactInteger(x.Float())) {
			w.open("the digits of a Number in a radix other than 10", ofValue)
		}
	case ir.OpParseDigits:
		if step := w.instr.Where().Step; step != nil && !isExactInteger(result.Float()) && licence.MatchString(step.Span.Text()) {
			w.open("the value of very many digits", ofValue)
		}
	case ir.OpCanAllocate:
		if size := w.operand(e.Args[0]); result == interp.False && (!isPresent(size) || size.Float() < beyondReach) {
			w.open("how much memory there is", ofEnding)
		}
	}
}

func isExactInteger(x float64) bool { return x == math.Trunc(x) && math.Abs(x) < maxExact }

// universalDate matches the Date Time String Format where that does not mean local time, with a day that every month has.
var universalDate = regexp.MustCompile(`^\d{4}(-(0[1-9]|1[0-2])(-([01]\d|2[0-8]))?)?(T([01]\d|2[0-3]):[0-5]\d(:[0-5]\d(\.\d{3})?)?Z)?$`)

func (w *watcher) parsesDate(text value) {
	if text.Kind() != interp.KindString || !universalDate.MatchString(text.GoString()) || strings.Contains(text.GoString(), "-00") {
		w.open("the reading of a date", ofValue)
	}
}

// standIn judges the calls of the operations that the host carries out.
func (w *watcher) standIn(e *ir.Call, result value) {
	switch e.Name {
	case "EscapeRegExpPattern":
		if pattern := w.operand(e.Args[0]); !interp.Same(pattern, result) && !isKey(pattern, "") {
			w.open("the escapes in the source of a RegExp", ofValue)
		}
	case "HostEnqueueTimeoutJob":
		w.open("the clock", ofEnding)
	case "HostGetImportMetaProperties":
		w.open("import.meta", ofValue)
	}
}

// loadsModule notes what a host decides: which types of module there are, what to throw for one that is absent, and when a load ends.
func (w *watcher) loadsModule(call *interp.Call) {
	const request, result = 1, 3
	switch call.Func.Name {
	case "FinishLoadingImportedModule":
		thrown := call.Alias(result).Unwrap()
		if !w.isPlainRequest(call.Alias(request)) {
			w.open("the attributes of an import", ofEnding)
		} else if call.Alias(result).IsAbrupt() && w.realm.names[w.realm.field(thrown, "Prototype")] != "SyntaxError.prototype" {
			w.open("the failure to load a module", ofEnding)
		}
	case "ContinueDynamicImport":
		w.latitude.Unhurried = true
	}
}

// isPlainRequest reports whether an import has no attributes, or only asks for a file of JSON as such.
func (w *watcher) isPlainRequest(request value) bool {
	r := w.realm
	return !slices.ContainsFunc(r.stored(request, "Attributes", "Value"), func(kind value) bool {
		return !isKey(kind, "json") || !strings.HasSuffix(r.field(request, "Specifier").GoString(), ".json")
	})
}

func (w *watcher) calls(call *interp.Call) {
	w.goesOn()
	if w.isSorting(call) {
		w.open("the comparisons that sorting makes", ofEnding)
	}
	o := w.realm.intrinsics[call.Subject]
	switch {
	case o == nil:
	case remembered(w.builtIns, o, w.isSuperseded):
		w.open(o.Name, ofEnding)
	case o.Name == "Date.parse":
		if args := w.realm.m.Items(call.Alias(1)); len(args) > 0 {
			w.parsesDate(args[0])
		}
	case o.Function.Steps == nil && slices.ContainsFunc(host.StandIns(), func(s host.StandIn) bool { return s.Name == o.Name }):
		w.open(o.Name, ofValue)
	}
}

// isSorting reports whether a call is made by the closure with which an algorithm sorts.
func (w *watcher) isSorting(call *interp.Call) bool {
	// Beyond the nearest internal method, the calls have been judged in their turn.
	for c := call.Caller; c != nil && c.Func.Kind != ir.InternalMethod; c = c.Caller {
		if c.Closure != nil && c.Caller != nil && remembered(w.sorters, c.Caller.Func, choosesCalls) {
			return true
		}
	}
	return false
}

func choosesCalls(fn *ir.Func) bool {
	return strings.Contains(fn.Source.Text(), "implementation-defined sequence of")
}
