package infer

import (
	"slices"
	"strings"

	"github.com/stepcheck/stepcheck/analysis/internal/types"
	"github.com/stepcheck/stepcheck/internal/ir"
)

// maxFuel is the number of instructions that one run may interpret. The longest
// algorithms in use take a few thousand.
const maxFuel = 500_000

// A run is one interpretation of one algorithm.
type run struct {
	*Analysis
	state

	fn         *function
	body       *ir.Body
	parameters []*symbol // then the receiver
	exit       *exit     // of the algorithm, or of the closure being interpreted

	observing bool // mismatches are recorded
	inferred  bool // the untyped parameters have the types that callers pass
	amending  bool // the run tries out an edit, so nobody will ask what a name meant
	viewing   bool // the run is for particular arguments

	instr ir.Instr
	step  *ir.Step
	test  *test
	// enclosing holds the conditions under which the current step runs.
	enclosing []ir.Expr
	decisions []decision
	outer     []binding // the aliases around the closure being interpreted

	clock     int32 // ages symbols and facts
	statement int32 // the time at which the current instruction started
	operands  int32 // the time at which the innermost condition started
	chain     int
	fuel      int
	slab      []symbol
	mutables  []*symbol
	iterated  []*symbol // the Lists of the enclosing loops

	effects  effects
	requires []*types.Type
	found    []Mismatch
	raw      []Mismatch // calls whose Completion Record a later step must look at
	reads    []read
	passes   []pass
	trace    *Trace
	audited  *audit
	searched *search
}

// newRun prepares to interpret a body with parameters of the given types.
func (a *Analysis) newRun(fn *function, body *ir.Body, params []*types.Type) *run {
	r := &run{Analysis: a, fn: fn, body: body, fuel: maxFuel}
	r.aliases = make([]binding, len(body.Slots))
	r.elided = fn.Kind == ir.Fragment
	r.exit = &exit{declared: fn.result, summarised: true}
	for i, t := range params {
		if stated := fn.param(i).Type; stated != nil && stated.Loose && len(t.Shapes()) > 0 {
			t = t.With(types.Unknown) // the words say more of its kind than the type does
		}
		s := r.newSymbol(t, nil)
		s.param, s.wide = fn.param(i), fn.params[i]
		s.implicit = fn.Conventions.ImplicitCompletions && s.param.Type == nil
		r.parameters = append(r.parameters, s)
		if i < len(r.aliases) {
			r.aliases[i] = binding{symbol: s, scoped: true}
		}
	}
	r.bindInputs(body.Inputs, fn.Forms)
	return r
}

// bindInputs binds the children of a production and their like. Which optional
// children go together is kept as a fork over the forms.
func (r *run) bindInputs(inputs []ir.Input, forms []*ir.Form) {
	f := &fork{cases: make([]forkCase, len(forms))}
	for _, in := range inputs {
		t := r.model.Convert(in.Type)
		if in.Optional {
			t = t.With(types.Absent)
		}
		s := r.newSymbol(t, nil)
		s.step = nil
		r.bind(in.Slot, binding{symbol: s})
		if !in.Optional || len(in.Forms) == 0 {
			continue
		}
		f.subjects = append(f.subjects, s)
		for i, form := range forms {
			within := types.AbsentType
			for _, having := range in.Forms {
				if having == form {
					within = t.Without(types.Absent)
				}
			}
			f.cases[i].types = append(f.cases[i].types, within)
		}
	}
	if len(f.subjects) > 1 && len(forms) > 1 && r.refinement == Guards {
		r.assume(f)
	}
}

// interpret runs the whole body, and returns its summary.
func (r *run) interpret() *summary {
	block := r.body.Block
	leading := 0
	for leading < len(block) && r.fn.untyped {
		if _, ok := block[leading].(*ir.Assert); !ok {
			break
		}
		leading++
	}
	if leading > 0 {
		// Where a header gives no types, the assertions that open the steps do.
		r.block(block[:leading])
		for _, s := range r.parameters {
			r.requires = append(r.requires, r.typeOf(s).Without(types.Absent).Stable())
		}
	}
	r.block(block[leading:])
	r.fallOff()
	for _, m := range r.raw {
		if !m.subject.examined {
			r.found = append(r.found, m)
		}
	}
	r.found = without(r.found, r.checkedLater)
	if r.fuel <= 0 {
		r.exhausted(r.fn)
	}
	return r.summarise()
}

// checkedLater reports whether a mismatch is about a parameter that a closure has
// captured, and that the steps after the closure's making require to fit.
func (r *run) checkedLater(m Mismatch) bool {
	i := slices.Index(r.parameters, m.subject)
	return m.deferred && i >= 0 && m.Want != nil && !slices.ContainsFunc(r.exit.outcomes, func(o outcome) bool {
		return !o.abrupt() && !types.Fits(o.params[i], m.Want)
	})
}

// isAlias tells an alias from the other names that have slots.
func isAlias(name string) bool { return strings.HasPrefix(name, "_") }
