package host

import (
	"time"

	"github.com/stepcheck/stepcheck/engine/internal/interp"
)

// newTestObject makes the $262 of Test262's INTERPRETING.md for the current realm.
func (h *Host) newTestObject(global value) value {
	m, o := h.m, h.newObject()
	h.defineValue(o, "global", global)
	h.defineFunction(o, "createRealm", 0, func([]value) value {
		realm := h.newRealm()
		m.RemoveContext(m.RunningContext())
		return h.property(m.Get(realm, "GlobalObject"), "$262")
	})
	h.defineFunction(o, "evalScript", 1, h.withText(func(text value) value {
		return h.evaluateScript(&Source{Text: text.CodePoints()})
	}))
	h.defineFunction(o, "detachArrayBuffer", 1, h.detachArrayBuffer)
	h.defineFunction(o, "gc", 0, func([]value) value { return h.throwTypeError("this host collects no garbage") })
	h.defineFunction(o, "IsHTMLDDA", 0, func([]value) value { return interp.Null }, m.FieldName("IsHTMLDDA"))
	if source := h.spec.intrinsics.Named["AbstractModuleSource"]; source != nil {
		h.defineValue(o, source.Name, h.intrinsic(source, h.currentRealm()))
	}
	h.defineValue(o, "agent", h.newAgentObject())
	return o
}

func (h *Host) newObject() value {
	return h.m.Call("OrdinaryObjectCreate", h.m.Intrinsic("%Object.prototype%"))
}

// withText returns a function that converts its first argument to a String.
func (h *Host) withText(run func(text value) value) func([]value) value {
	return func(args []value) value {
		text := h.m.Call("ToString", argument(args, 0))
		if text.IsAbrupt() {
			return text
		}
		return run(text.Unwrap())
	}
}

func (h *Host) hasSlot(v value, slot string) bool {
	return v.Kind() == interp.KindObject && isPresent(h.m.Get(v, slot))
}

func (h *Host) isSharedBuffer(v value) bool {
	return h.hasSlot(v, "ArrayBufferData") && h.m.Call("IsSharedArrayBuffer", v) == interp.True
}

func (h *Host) detachArrayBuffer(args []value) value {
	buffer := argument(args, 0)
	if !h.hasSlot(buffer, "ArrayBufferData") || h.isSharedBuffer(buffer) {
		return h.throwTypeError("only an ArrayBuffer can be detached")
	}
	if result := h.m.Call("DetachArrayBuffer", buffer, argument(args, 1)); result.IsAbrupt() {
		return result
	}
	return interp.Null
}

func (h *Host) newAgentObject() value {
	o := h.newObject()
	h.defineFunction(o, "start", 1, h.withText(func(text value) value {
		h.startAgent(&Source{Text: text.CodePoints()})
		return interp.Undefined
	}))
	h.defineFunction(o, "broadcast", 2, h.broadcast)
	h.defineFunction(o, "receiveBroadcast", 1, func(args []value) value {
		h.run.cluster.current.receiver = argument(args, 0)
		return interp.Undefined
	})
	h.defineFunction(o, "report", 1, h.withText(func(text value) value {
		h.run.cluster.reports = append(h.run.cluster.reports, text)
		return interp.Undefined
	}))
	h.defineFunction(o, "getReport", 0, h.getReport)
	h.defineFunction(o, "sleep", 1, func(args []value) value {
		duration := h.m.Call("ToNumber", argument(args, 0))
		if duration.IsAbrupt() {
			return duration
		}
		if !h.wait(h.run.cluster.now.after(duration.Unwrap().Float())) {
			h.m.GiveUp("the agent sleeps for ever")
		}
		return interp.Undefined
	})
	h.defineFunction(o, "leaving", 0, func([]value) value { return interp.Undefined })
	h.defineFunction(o, "monotonicNow", 0, func([]value) value {
		return interp.Number(float64((h.readClock() - startTime) / instant(time.Millisecond)))
	})
	return o
}

func (h *Host) getReport([]value) value {
	h.takeTurns()
	c := &h.run.cluster
	if len(c.reports) == 0 {
		return interp.Null
	}
	report := c.reports[0]
	c.reports = c.reports[1:]
	return report
}

// broadcast gives each other agent a job that calls its receiver with a buffer of its own over the same memory.
func (h *Host) broadcast(args []value) value {
	m, c := h.m, &h.run.cluster
	buffer, number := argument(args, 0), argument(args, 1)
	if !h.isSharedBuffer(buffer) {
		return h.throwTypeError("only a SharedArrayBuffer can be broadcast")
	}
	for _, a := range c.agents[1:] {
		for !isPresent(a.receiver) && !a.ended && a.until != never {
			h.takeTurns()
		}
		receiver := a.receiver
		if !h.hasSlot(receiver, "Realm") {
			continue
		}
		receive := h.closure(func([]value) value {
			return m.Call("Call", receiver, interp.Undefined, m.NewList(h.shareBuffer(buffer), number))
		})
		a.jobs = append(a.jobs, job{steps: receive, realm: m.Get(receiver, "Realm"), scriptOrModule: interp.Null})
		a.rouse()
	}
	h.takeTurns()
	return interp.Undefined
}

// shareBuffer makes a SharedArrayBuffer of the current realm with the memory of another.
func (h *Host) shareBuffer(buffer value) value {
	m := h.m
	shared := m.Call("OrdinaryObjectCreate", m.Intrinsic("%SharedArrayBuffer.prototype%"))
	for _, slot := range m.Fields(buffer.Record()) {
		if !h.hasSlot(shared, slot) {
			m.Set(shared, slot, m.Get(buffer, slot))
		}
	}
	return shared
}
