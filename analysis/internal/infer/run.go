package infer

import (
	"github.com/stepcheck/stepcheck/analysis/internal/types"
	"github.com/stepcheck/stepcheck/internal/ir"
)

// maxInstructions is the number of instructions that one run may interpret. The longest
// algorithms in use take a few thousand.
const maxInstructions = 500_000

// A run is one interpretation of one algorithm, or of one closure in it. It
// executes the instructions; each layer that it is built on knows nothing of those above.
type run struct{ evaluator }

// An evaluator interprets expressions and conditions.
type evaluator struct{ frame }

// A goal says what a run is for.
type goal uint8

const (
	forSummary   goal = iota
	forArguments      // a summary for the arguments of one call
	forFacts          // a summary, and the facts of every step, reached or not
)

// newRun prepares to interpret a body with parameters of the given types.
func (a *Analysis) newRun(fn *function, body *ir.Body, params []*types.Type, goal goal) *run {
	w, _ := spareRuns.Get().(*wholeRun)
	r := &w.run
	r.Analysis, r.symbols, r.journal, r.exit, r.fn, r.body = a, &w.symbols, &w.journal, &w.exit, fn, body
	r.whole, r.scratch, r.memoryOfFacts, r.goal, r.budget = w, &w.scratch, &w.scratch, goal, maxInstructions
	if goal == forFacts {
		w.facts = Facts{Func: fn.Func, Body: body, All: r.factLists.take(4 * len(body.Steps))[:0]}
		r.log = &w.facts
	}
	r.aliases, r.parameters = r.bindings.take(len(body.Slots)), r.symbolLists.take(len(params))
	r.elided = fn.Kind == ir.Fragment
	r.exit.frame, r.exit.declared, r.exit.summarised = &r.frame, fn.result, true
	for i, t := range params {
		if stated := fn.param(i).Type; stated != nil && stated.Loose && len(t.Shapes()) > 0 && a.lenient(wordsSayMore) {
			t = t.With(types.Unknown)
		}
		s := r.newSymbol(t, nil)
		s.param, s.declaredType = fn.param(i), fn.params[i]
		s.implicit = fn.implicit && s.param.Type == nil
		r.parameters[i] = s
		if i < len(r.aliases) {
			r.aliases[i] = binding{symbol: s, scoped: true}
		}
	}
	r.bindInputs(body.Inputs, fn.Forms)
	return r
}

// bindInputs binds the children of a production and their like. Which optional
// children go together is kept as a fork over the forms.
func (mem *memory) bindInputs(inputs []ir.Input, forms []*ir.Form) {
	f := mem.forkSlab.add(fork{cases: mem.cases.take(len(forms))})
	for _, in := range inputs {
		t := mem.model.Convert(in.Type)
		if in.Optional {
			t = t.With(types.Absent)
		}
		s := mem.newSymbol(t, nil)
		s.step = nil
		mem.bind(in.Slot, binding{symbol: s})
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
	if len(f.subjects) > 1 && len(forms) > 1 && mem.refinement == Guards {
		mem.assume(f)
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
	var requires []*types.Type
	if leading > 0 {
		// Where a header gives no types, the assertions that open the steps do.
		r.block(block[:leading])
		for _, s := range r.parameters {
			requires = append(requires, r.typeOf(s).Without(types.Absent).Stable())
		}
	}
	r.block(block[leading:])
	r.exit.fallOff()
	if r.observing() {
		r.log.parameters, r.log.outcomes = r.parameters, r.exit.outcomes
	}
	if r.budget <= 0 {
		r.exhausted(r.fn)
	}
	return r.summarise(requires)
}
