package witness

import (
	"maps"
	"slices"

	"github.com/stepcheck/stepcheck/internal/ir"
	"github.com/stepcheck/stepcheck/internal/outcome"
	"github.com/stepcheck/stepcheck/internal/source"
)

// A showing says how the findings of a rule show in a run.
type showing struct {
	// atStep are the faults that bear a finding out at its own step.
	atStep symptom
	// aftermath, if not nil, returns the steps at which it may show instead, since its own lets the value pass.
	aftermath func(*ir.Body, *ir.Step) []*ir.Step
	// fits, if not nil, is a further test of the fault.
	fits func(Fault) bool
	// needsProof is set if a note of the rule rests on wording or a custom that a run cannot follow either.
	// That run would go wrong through no fault of the text.
	needsProof bool
}

// showings leaves out the rules whose findings no run shows: those about how steps are
// written, and those about names that nothing defines, at which a run is undecided.
var showings = map[string]showing{
	"argument-type":        {atStep: badArgument | badOperand | noField | noDefinition},
	"arity":                {atStep: badArgument, needsProof: true},
	"assertion":            {atStep: falseAssertion},
	"field":                {atStep: badField | noField | badOperand},
	"impossible-condition": {atStep: anySymptom, aftermath: usersOfTested, needsProof: true},
	"missing-definition":   {atStep: noDefinition},
	"operand-type":         {atStep: badOperand | noField},
	"return-type":          {atStep: badResult},
	"unchecked-completion": {atStep: anySymptom, aftermath: usersOfResult, fits: Fault.involvesCompletion, needsProof: true},
	"unknown-variable":     {atStep: anySymptom &^ abruptAfterMark, needsProof: true},
	"unsafe-unwrap":        {atStep: abruptAfterMark},
}

// A target is a suspect that a run can show, with its steps.
type target struct {
	outcome.Suspect
	showing
	aim   []*ir.Step // that a witness must reach one of
	funcs []*ir.Func // that hold them
	// Steps go by their spans, since a function that prose defines as another has a copy of that one's.
	named, later map[source.Span]symptom
}

// targetsOf leaves out the suspects that cannot have a witness.
func targetsOf(prog *ir.Program, suspects []outcome.Suspect) []*target {
	var targets []*target
	for _, s := range suspects {
		how, shows := showings[s.Rule]
		if !shows || s.Unproved && (how.needsProof || prog.Incomplete) {
			continue
		}
		t := &target{Suspect: s, showing: how, named: map[source.Span]symptom{}, later: map[source.Span]symptom{}}
		for _, phrase := range s.Phrases {
			t.add(prog, phrase)
		}
		if len(t.aim) > 0 {
			targets = append(targets, t)
		}
	}
	return slices.DeleteFunc(slices.Clone(targets), func(t *target) bool { return t.Unproved && slices.ContainsFunc(targets, t.follows) })
}

// follows reports whether an error or a warning is at the target's step, or before it in its algorithm.
// What is then unproved is put down to that mistake.
func (t *target) follows(other *target) bool {
	for i, fn := range other.funcs {
		if !other.Unproved && fn == t.funcs[0] && other.aim[i].Span.Start <= t.aim[0].Span.Start {
			return true
		}
	}
	return false
}

func (t *target) add(prog *ir.Program, phrase outcome.Phrase) {
	fn, step := stepAt(prog, phrase)
	if step == nil {
		return
	}
	t.aim, t.funcs = append(t.aim, step), append(t.funcs, fn)
	t.named[step.Span] |= t.atStep
	if isRelated := phrase.Column == 0; isRelated && !t.Unproved {
		t.named[step.Span] = anySymptom // one mistake may break steps against other rules
	}
	if t.aftermath != nil {
		for _, later := range t.aftermath(fn.Body(), step) {
			t.later[later.Span] = anySymptom
		}
	}
}

// isAt reports whether a fault bears the finding out at one of some steps.
func (t *target) isAt(steps map[source.Span]symptom, f Fault) bool {
	wanted := steps[f.Site.Span()]
	return wanted != 0 && wanted&f.symptom() != 0 && (t.fits == nil || t.fits(f))
}

func holds(span source.Span, p outcome.Phrase) bool {
	if span.File == nil || span.File.Library != "" || span.File.Name != p.File {
		return false
	}
	return span.File.Position(span.Start).Line <= p.Line && p.Line <= span.File.Position(span.End).Line
}

// stepAt returns the innermost step that holds a phrase, or nil.
func stepAt(prog *ir.Program, p outcome.Phrase) (*ir.Func, *ir.Step) {
	for _, fn := range prog.Funcs {
		isPatched := slices.ContainsFunc(fn.Patches, func(patch ir.Patch) bool { return holds(patch.Source, p) })
		if !holds(fn.Source, p) && !isPatched || fn.Body() == nil {
			continue
		}
		for _, step := range slices.Backward(fn.Body().Steps) {
			if holds(step.Span, p) && !startsAfter(step.Span, p) {
				return fn, step
			}
		}
	}
	return nil, nil
}

func startsAfter(span source.Span, p outcome.Phrase) bool {
	start := span.File.Position(span.Start)
	return start.Line == p.Line && p.Column != 0 && start.Column > p.Column
}

// aliases is a set of slots.
type aliases map[int]bool

func readBy(in ir.Instr) aliases {
	read := aliases{}
	exprs, _ := ir.Parts(in)
	if set, ok := in.(*ir.Set); ok && boundBy(in) != nil {
		exprs = [3]ir.Expr{set.Value}
	}
	for _, e := range exprs {
		ir.InspectExpr(e, func(e ir.Expr) bool {
			if v, ok := e.(*ir.Var); ok {
				read[v.Slot] = true
			}
			return true
		})
	}
	return read
}

// boundBy returns the alias to which an instruction gives a value, or nil.
func boundBy(in ir.Instr) *ir.Var {
	switch in := in.(type) {
	case *ir.Let:
		return in.Var
	case *ir.Set:
		alias, _ := in.Target.(*ir.Var)
		return alias
	}
	return nil
}

// usersOfResult returns the steps that go on with the value that a step gives to an alias.
func usersOfResult(body *ir.Body, step *ir.Step) []*ir.Step {
	return users(body, step, func(in ir.Instr) aliases {
		if alias := boundBy(in); alias != nil {
			return aliases{alias.Slot: true}
		}
		return nil
	})
}

// usersOfTested returns the steps that go on with a value that a step tests.
func usersOfTested(body *ir.Body, step *ir.Step) []*ir.Step {
	return users(body, step, func(in ir.Instr) aliases {
		if _, tests := in.(*ir.If); tests {
			return readBy(in)
		}
		return nil
	})
}

// users returns the steps after one that read the aliases of its instructions, or what is made of those.
func users(body *ir.Body, from *ir.Step, of func(ir.Instr) aliases) (steps []*ir.Step) {
	followed := aliases{}
	ir.InspectBlock(body.Block, func(in ir.Instr) {
		if in.Where().Step == from {
			maps.Copy(followed, of(in))
			return
		}
		for slot := range readBy(in) {
			if !followed[slot] || in.Where().Step == nil {
				continue
			}
			steps = append(steps, in.Where().Step)
			if alias := boundBy(in); alias != nil {
				followed[alias.Slot] = true
			}
			return
		}
	})
	return steps
}
