package interp

import (
	"slices"

	"github.com/stepcheck/stepcheck/internal/ir"
)

// What an observer may ask of a machine that it holds up. None of it runs a step or charges the budget.

// Current returns the call under way in a watched machine, or nil.
func (m *Machine) Current() *Call { return m.current }

// Contexts returns the execution context stack, with the running context last. The caller must not change it.
func (m *Machine) Contexts() []Value { return m.contexts.stack }

// IsStatic reports whether the call is of static semantics, early errors included.
func (c *Call) IsStatic() bool { return isStatic(c.Func) }

// Target returns the [[Target]] of a Completion Record, if it has one.
func (h *Heap) Target(completion Value) (Value, bool) { return h.target(completion) }

// A Capture is an alias that an Abstract Closure has captured.
type Capture struct {
	Name  string
	Value Value
}

// Steps returns the algorithm that an Abstract Closure is, or that holds it, and what it has
// captured. The algorithm is nil if the closure is the host's own.
func (v Value) Steps() (*ir.Func, []Capture) {
	c := v.closure()
	if c.fn.closure == nil {
		return c.fn.source, nil
	}
	var captures []Capture
	names := c.fn.source.Body().Slots
	for place, i := range closureSlots(c.fn.closure, traitsOfBlock(c.fn.closure.Body)) {
		if at := slices.Index(c.fn.captures, slot(place)*slotSize); at >= 0 {
			captures = append(captures, Capture{names[i], c.captured[at]})
		}
	}
	return c.fn.source, captures
}
