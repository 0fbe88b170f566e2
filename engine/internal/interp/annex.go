package interp

import (
	"slices"

	"github.com/stepcheck/stepcheck/internal/ir"
)

// An annex changes the semantics of the main text by defining an operation again, or
// by lending cases to its own productions. The engine always follows the annex.

// extended returns the last definition with steps that an operation has in its own file.
func (m *Machine) extended(source *ir.Func) *ir.Func {
	if m.parsing.extensions == nil {
		m.parsing.extensions = map[*ir.Func]*ir.Func{}
		for _, fn := range m.prog.Funcs {
			if fn.Kind != ir.Operation || fn.Notation != ir.Steps {
				continue
			}
			if first := m.prog.Operations[fn.Name]; first != nil && first.Header.File == fn.Header.File && len(first.Params) == len(fn.Params) {
				m.parsing.extensions[first] = fn
			}
		}
	}
	if later := m.parsing.extensions[source]; later != nil {
		return later
	}
	return source
}

// borrowed returns the case that prose lends to a form from another, or nil.
func (d *directed) borrowed(form *ir.Form) *function {
	like := d.m.prog.Grammar.Likenesses()[ir.Case{Operation: d.name, Form: form}]
	for _, source := range slices.Backward(d.source.Cases) {
		if slices.Contains(source.Forms, like) {
			return d.m.caseFor(source, like)
		}
	}
	return nil
}
