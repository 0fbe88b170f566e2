package host

import (
	"github.com/stepcheck/stepcheck/engine/internal/interp"
	"github.com/stepcheck/stepcheck/engine/internal/syntax"
	"github.com/stepcheck/stepcheck/internal/ir"
)

// PlainMessage is the message of each error that a step makes for a program that is inspected.
// The usual one names the step, and so differs between versions that behave alike.
const PlainMessage = "(a message)"

// A Final is what a program leaves. Its values are of use only until Program.Inspect returns.
type Final struct {
	Machine *interp.Machine
	Tree    *syntax.Node // nil if it did not parse
	Realm   interp.Value
	Module  interp.Value // the Module Record, if the program is one and was linked
	Value   interp.Value // what it threw, or else the value of a script
	Threw   bool
	Jobs    int // how many have run
}

func (h *Host) inspect(end Ending) {
	if look := h.run.program.Inspect; look != nil && (end.Kind == Completed || end.Kind == Threw) {
		f := &h.run.final
		f.Machine, f.Realm, f.Threw = h.m, h.currentRealm(), end.Kind == Threw
		look(f)
	}
}

// Program returns the specification.
func (s *Spec) Program() *ir.Program { return s.prog }
