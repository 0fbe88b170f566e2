package rules

import (
	"slices"

	"github.com/stepcheck/stepcheck/analysis/internal/infer"
	"github.com/stepcheck/stepcheck/analysis/internal/types"
	"github.com/stepcheck/stepcheck/internal/ir"
)

// This file checks the fields and slots that a Record or an object is made with.

// checkSlotNames looks at the names of slots that are passed alone, or tested for.
func checkSlotNames(p *pass) {
	for arg := range each[*infer.Argument](p) {
		literal, ok := arg.Value.Expr.(*ir.Value)
		if ok && literal.Type.Kind == ir.FieldName && literal.Type.Name != "" && p.model.Field(literal.Type.Name) == nil {
			suspectFieldName(p, suspicion{fact: arg, claim: certain, value: arg.Value}, literal.Type.Name)
		}
	}
	for test := range each[*infer.FieldTest](p) {
		if f := p.model.Field(test.Name); f != nil && f.Method && test.What == ir.InternalSlot && !p.Func.Conventions.ImplicitCompletions {
			p.suspect(suspicion{fact: test, claim: possible}, func(s *suspicion) {
				s.say("[[%s]] is an internal method, so no object has an internal slot of that name.", test.Name)
				s.offerWord(test.Step.Span, "[["+test.Name+"]] internal slot", "[["+test.Name+"]] internal method")
			})
		}
	}
}

// checkCreationLists looks for a slot that is set on a new object whose type leaves its slots open,
// although the call that made it has listed them.
func checkCreationLists(p *pass) {
	for arg := range each[*infer.Argument](p) {
		wanted, listed := arg.Want.Element(), arg.Value.Type.Element()
		if wanted == nil || !wanted.Has(types.AnyFieldName) || listed == nil || listed.Has(types.Unknown|types.AnyFieldName) {
			continue
		}
		for a := range each[*infer.Access](p) {
			if a.Write && a.Owner.Trail(nil).Expr == arg.Call && p.leavesOpen(a.Owner, a.Name) && p.isLeftOut(a.Name, arg) {
				p.suspect(suspicion{fact: a, claim: possible, value: a.Owner, byValue: true, byName: "[[" + a.Name + "]]"}, func(s *suspicion) {
					s.say("%s was created without the internal slot [[%s]].", subject(a.Owner.Expr), a.Name)
					s.remark(arg.Span, "Step %s lists its slots.", arg.Step.Number)
					s.habit = []string{"field", a.Name}
				})
			}
		}
		for handed := range each[*infer.Argument](p) {
			if handed.Reached && handed.Misfit.IsNever() && handed.Value.Trail(nil).Expr == arg.Call {
				checkInitialiser(p, arg, handed)
			}
		}
	}
}

// checkInitialiser looks for the slots that an operation sets on a new object which it is handed, and that the object's list lacks.
func checkInitialiser(p *pass, list, handed *infer.Argument) {
	if handed.Callee.Kind != ir.Operation || handed.Callee.Compile == nil {
		return
	}
	sets := slices.DeleteFunc(slotsSetOn(handed.Callee.Body(), handed.Index), func(set *ir.Field) bool {
		return !p.isLeftOut(set.Name, list) || p.mayHave(handed.Value, set.Name)
	})
	if len(sets) == 0 {
		return
	}
	p.suspect(suspicion{fact: list, claim: possible, unread: opaque(p.Body) > 0}, func(s *suspicion) {
		for _, set := range sets {
			s.out.Offending = append(s.out.Offending, "[["+set.Name+"]]")
			s.remark(set.Span, "%s sets [[%s]].", handed.Callee.Name, set.Name)
		}
		s.out.Offending = sortedSet(s.out.Offending)
		s.say("%s is created without %s, which %s sets on it in step %s.",
			subject(handed.Value.Expr), types.Enumerate(s.out.Offending, "or"), handed.Callee.Name, handed.Step.Number)
	})
}

// slotsSetOn returns the slots of a parameter that some steps set, unless they also give its alias another value.
func slotsSetOn(body *ir.Body, param int) (slots []*ir.Field) {
	isParam := func(e ir.Expr) bool {
		v, ok := e.(*ir.Var)
		return ok && v.Slot == param
	}
	replaced := false
	ir.InspectBlock(body.Block, func(in ir.Instr) {
		switch in := in.(type) {
		case *ir.Let:
			replaced = replaced || isParam(in.Var)
		case *ir.Set:
			replaced = replaced || isParam(in.Target)
			if slot, ok := in.Target.(*ir.Field); ok && isParam(slot.X) {
				slots = append(slots, slot)
			}
		}
	})
	if replaced {
		return nil
	}
	return slots
}

// isLeftOut reports whether a slot is neither in a list, nor one that the object has from its maker.
func (d *document) isLeftOut(name string, list *infer.Argument) bool {
	f, listed := d.model.Field(name), types.Sub(types.Named(types.FieldName, name), list.Value.Type.Element())
	return f != nil && !f.Method && !listed && list.Callee.Compile != nil && !fieldsSet(list.Callee.Body())[name]
}

// leavesOpen reports whether the kind of an object says nothing of whether it has a slot.
func (d *document) leavesOpen(object infer.Value, name string) bool {
	f := d.model.Field(name)
	isOpen := func(s *types.Shape) bool { return s.IsObject() && s.Presence(f) == types.Unstated }
	return f != nil && slices.ContainsFunc(object.Type.Shapes(), isOpen)
}

// mayHave reports whether a value is anything but an object that is not known to have a slot.
func (d *document) mayHave(v infer.Value, name string) bool {
	has := func(s *types.Shape) bool { return !s.IsObject() || s.Presence(d.model.Field(name)) == types.Present }
	return len(v.Type.Shapes()) == 0 || slices.ContainsFunc(v.Type.Shapes(), has)
}

// fieldsSet returns the names of the fields that some steps set. It has "" if they set one whose name is computed.
func fieldsSet(body *ir.Body) map[string]bool {
	names := map[string]bool{}
	ir.InspectBlock(body.Block, func(in ir.Instr) {
		if set, ok := in.(*ir.Set); ok {
			switch target := set.Target.(type) {
			case *ir.Field:
				names[target.Name] = true
			case *ir.ComputedField:
				names[""] = true
			}
		}
	})
	return names
}

// checkNewRecords looks for a Record that is made empty, and returned with a field that nothing sets.
func checkNewRecords(p *pass) {
	for made := range each[*infer.RecordLiteral](p) {
		if !made.Expr.Partial || made.Kind == nil {
			continue
		}
		for result := range each[*infer.Result](p) {
			if result.Reached && result.Value.Trail(nil).Expr == made.Expr {
				suspectUnset(p, result, made)
			}
		}
	}
}

func suspectUnset(p *pass, result *infer.Result, made *infer.RecordLiteral) {
	set := fieldsSet(p.Body)
	unset := slices.DeleteFunc(made.Kind.Required(), func(name string) bool {
		given := slices.ContainsFunc(made.Expr.Fields, func(f ir.FieldInit) bool { return f.Name == name })
		_, declared := made.Kind.Declaration(p.model.Field(name))
		mayDefault := declared.Has(types.Unknown | types.Undefined)
		return set[name] || set[""] || given || mayDefault || p.analysis.IsSetLater(name)
	})
	if len(unset) == 0 {
		return
	}
	// The steps of a library that the document does not call are out of sight.
	table := p.declaration(made.Kind).Span.File
	unread := opaque(p.Body) > 0 || table == nil || table.Library != ""
	returned := &infer.RecordLiteral{Site: result.Site, Expr: made.Expr, Kind: made.Kind}
	p.suspect(suspicion{fact: returned, claim: possible, unread: unread}, func(s *suspicion) {
		for _, name := range unset {
			s.out.Offending = append(s.out.Offending, "[["+name+"]]")
		}
		s.say("This %s is returned without %s, which no later step sets.", made.Kind.Name, types.Enumerate(s.out.Offending, "or"))
		s.remark(made.Span, "Step %s makes it.", made.Step.Number)
		s.citeKind(made.Kind)
	})
}
