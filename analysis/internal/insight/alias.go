package insight

import (
	"cmp"

	"github.com/stepcheck/stepcheck/analysis/internal/types"
	"github.com/stepcheck/stepcheck/internal/ir"
	"github.com/stepcheck/stepcheck/internal/source"
)

// A Reason is one link in the history of an alias's type.
type Reason struct {
	Step     *ir.Step // nil for what holds as the algorithm starts
	Type     string   // after it
	Assigned bool     // the step gives the alias its value; otherwise it tests or changes it
}

// Alias returns the type of an alias where it is written at a place, and how it
// came to be that. The type is empty if the place is not reached or the alias has no value there.
func (a *Algorithm) Alias(name string, at source.Span) (typ string, why []Reason) {
	slot, index := a.slot(name), a.stepAt(at)
	if index < 0 || !a.body.Steps[index].Span.Contains(at) {
		if t := typeIn(a.trace.Params, slot); t != nil {
			return t.String(), nil
		}
		return "", nil
	}
	step := a.body.Steps[index]
	if t := a.boundAt(slot, index, at); t != nil {
		return t.String(), []Reason{{step, t.String(), true}}
	}
	t := cmp.Or(a.evaluated(slot, at), typeIn(a.trace.Before[a.instrAt(at)], slot))
	if t == nil {
		return "", nil
	}
	return t.String(), a.history(slot, index, t)
}

// evaluated returns the type of an alias as a phrase reads it, after the step's earlier conditions, or nil.
func (a *Algorithm) evaluated(slot int, at source.Span) (joined *types.Type) {
	for e, t := range a.trace.Types {
		if v, ok := e.(*ir.Var); ok && v.Slot == slot && v.Span.Contains(at) {
			joined = types.Join(cmp.Or(joined, types.Never), t)
		}
	}
	return joined
}

// boundAt returns the type that a step gives to an alias, if the place is where it names it for that.
func (a *Algorithm) boundAt(slot, index int, at source.Span) *types.Type {
	in := a.instrAt(at)
	target := assigned(in)
	isTarget := target != nil && target.Slot == slot && target.Span.Contains(at)
	if a.trace.Before[in] == nil || !isTarget && typeIn(a.trace.Before[in], slot) != nil {
		return nil
	}
	step := a.body.Steps[index]
	if let, ok := in.(*ir.Let); ok && isTarget {
		if _, isClosure := let.Value.(*ir.Closure); isClosure {
			return a.trace.Types[let.Value]
		}
	}
	next := index + 1
	for next < len(a.body.Steps) && a.body.Steps[next].Parent == step && a.first[a.body.Steps[next]] == nil {
		next++ // past a NOTE
	}
	if next < len(a.body.Steps) && a.body.Steps[next].Parent == step {
		if t := typeIn(a.entry(a.body.Steps[next]), slot); t != nil {
			return t // a loop's alias, or a closure's parameter
		}
	}
	return typeIn(a.trace.Steps[step], slot)
}

// assigned returns the alias to which an instruction gives a value, or nil.
func assigned(in ir.Instr) *ir.Var {
	switch in := in.(type) {
	case *ir.Let:
		return in.Var
	case *ir.Set:
		target, _ := in.Target.(*ir.Var)
		return target
	case *ir.ForEach:
		return in.Var
	}
	return nil
}

// history follows an alias through the steps that every run takes on its way to
// one, and lists those that leave it with another type, from its last assignment on.
func (a *Algorithm) history(slot, index int, final *types.Type) []Reason {
	var (
		why      []Reason
		previous *ir.Step
		known    string
	)
	note := func(t *types.Type) {
		if t == nil {
			return
		}
		if target := assigned(a.first[previous]); previous != nil && (known == "" || target != nil && target.Slot == slot) {
			why = []Reason{{previous, t.String(), true}}
		} else if t.String() != known {
			why = append(why, Reason{Step: previous, Type: t.String()})
		}
		known = t.String()
	}
	for _, step := range a.body.Steps[:index+1] {
		if state := a.entry(step); state != nil && leadsTo(step, a.body.Steps[index]) {
			note(typeIn(state, slot))
			previous = step
		}
	}
	if final.String() != known {
		why = append(why, Reason{Step: previous, Type: final.String(), Assigned: known == ""})
	}
	return why
}

// leadsTo reports whether a step is, or stands beside, another or one of those that hold it.
func leadsTo(step, target *ir.Step) bool {
	for ; target != nil; target = target.Parent {
		if step.Parent == target.Parent {
			return true
		}
	}
	return false
}
