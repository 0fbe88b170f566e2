package host

import (
	"slices"

	"github.com/stepcheck/stepcheck/engine/internal/interp"
)

// recentErrors remembers which steps made the last few errors.
type recentErrors struct {
	errors [32]value
	sites  [32]interp.Site
	next   int
}

// newError makes an error object of the current realm.
func (h *Host) newError(class, message string) value {
	m, site := h.m, h.m.Site()
	e := m.Call("OrdinaryObjectCreate", m.Intrinsic("%"+class+".prototype%"), m.NewList(m.FieldName("ErrorData")))
	if h.run.program.Inspect != nil {
		message = PlainMessage
	}
	h.defineValue(e, "message", interp.String(message))
	r := &h.run.recent
	r.errors[r.next], r.sites[r.next] = e, site
	r.next = (r.next + 1) % len(r.errors)
	return e
}

// errorOfStep makes the error that a step throws. The text gives it no message, so that names the step.
func (h *Host) errorOfStep(args []value) value {
	return h.newError(args[0].GoString(), "thrown by "+h.m.Site().String())
}

func (h *Host) throwTypeError(message string) value {
	return h.newError("TypeError", message).Complete(interp.Throw)
}

// threw returns the ending of a program that threw a value.
func (h *Host) threw(completion value) Ending {
	thrown := completion.Unwrap()
	end := Ending{Kind: Threw}
	if i := slices.Index(h.run.recent.errors[:], thrown); i >= 0 {
		end.Step = h.run.recent.sites[i]
	}
	if h.run.final.Value = thrown; h.run.program.Inspect != nil {
		end.Message = h.m.Describe(thrown)
		return end
	}
	if name := h.property(h.property(thrown, "constructor"), "name"); name.Kind() == interp.KindString {
		end.ErrorName = name.GoString()
	}
	end.Message = h.show(thrown)
	return end
}

// property returns a property of an object, and *undefined* for any other value or if getting it throws.
func (h *Host) property(of value, key string) value {
	if of.Kind() == interp.KindObject && h.has("Get") {
		if v := h.m.Call("Get", of, interp.String(key)); !v.IsAbrupt() {
			return v.Unwrap()
		}
	}
	return interp.Undefined
}

const maxMessage = 2000 // code points

// show returns a value as the program would print it, or else describes it.
func (h *Host) show(v value) string {
	text := h.m.Call("ToString", v)
	if text.IsAbrupt() {
		return h.m.Describe(v)
	}
	points := text.Unwrap().CodePoints()
	if len(points) > maxMessage {
		return string(points[:maxMessage]) + "…"
	}
	return string(points)
}

// trackRejection stands in for HostPromiseRejectionTracker.
func (h *Host) trackRejection(args []value) value {
	const most = 100
	if h.run.program.Unhandled == nil {
		return value{}
	}
	if promise := args[0]; h.m.NameOf(args[1]) == "handle" {
		h.run.rejected = slices.DeleteFunc(h.run.rejected, func(p value) bool { return p == promise })
	} else if len(h.run.rejected) < most {
		h.run.rejected = append(h.run.rejected, promise)
	}
	return value{}
}

func (h *Host) reportRejections() {
	for _, promise := range slices.Clone(h.run.rejected) {
		h.run.program.Unhandled(h.show(h.m.Get(promise, "PromiseResult")))
	}
}
