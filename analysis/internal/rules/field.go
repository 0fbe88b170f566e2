package rules

import (
	"slices"

	"github.com/stepcheck/stepcheck/analysis/internal/infer"
	"github.com/stepcheck/stepcheck/analysis/internal/types"
	"github.com/stepcheck/stepcheck/internal/ir"
)

func init() {
	register("field", "A read of a field or slot that may not be there; a write or Record literal against its table.", checkFields)
}

func checkFields(p *pass) {
	checkSlotNames(p)
	checkCreationLists(p)
	checkNewRecords(p)
	for access := range each[*infer.Access](p) {
		checkAccess(p, access)
	}
	for test := range each[*infer.FieldTest](p) {
		// What builds on other documents may test for a slot that a later one adds.
		if p.model.Field(test.Name) == nil && !p.program.Incomplete && !p.program.Partial {
			suspectFieldName(p, suspicion{fact: test, claim: noted, value: test.Owner}, test.Name)
		}
	}
	for stored := range each[*infer.FieldValue](p) {
		if p.misfits(&stored.Demand) {
			p.suspectMisfit(stored, &stored.Demand, func(s *suspicion, bad *types.Type) {
				s.say("%s, but [[%s]] holds %s.", s.is(bad), stored.Name, s.wanted(nil))
				s.trace(bad)
				s.citeField(stored.Kind, stored.Name)
				s.offerConversion(stored.Value.Expr, bad, stored.Want)
				s.habit = []string{"field", stored.Name}
			})
		}
	}
	for literal := range each[*infer.RecordLiteral](p) {
		if literal.Kind != nil {
			checkLiteral(p, literal)
		}
	}
}

func checkLiteral(p *pass, literal *infer.RecordLiteral) {
	kind, extra := literal.Kind, false
	for _, init := range literal.Expr.Fields {
		if kind.Open || kind.Declares(p.model.Field(init.Name)) {
			continue
		}
		extra = true
		p.suspect(suspicion{fact: literal, claim: certain, at: init.Span}, func(s *suspicion) {
			s.say("%s has no field [[%s]].", types.WithArticle(kind.Name), init.Name)
			s.guessField(init.Name, kind.Type)
			s.citeKind(kind)
			s.habit = []string{"field", init.Name}
		})
	}
	if extra || literal.Expr.Partial {
		return // a field that the kind lacks is likely a misspelling of the one that is missing
	}
	missing := slices.DeleteFunc(kind.Required(), func(name string) bool {
		return slices.ContainsFunc(literal.Expr.Fields, func(f ir.FieldInit) bool { return f.Name == name })
	})
	if len(missing) > 0 {
		p.suspect(suspicion{fact: literal, claim: possible}, func(s *suspicion) {
			for _, name := range missing {
				s.out.Offending = append(s.out.Offending, "[["+name+"]]")
			}
			s.say("This %s is made without %s.", kind.Name, types.Enumerate(s.out.Offending, "or"))
			s.citeKind(kind)
		})
	}
}

// suspectFieldName is for a name that the text never introduces.
func suspectFieldName(p *pass, about suspicion, name string) {
	about.bad, about.byName, about.unread = about.value.Type, "[["+name+"]]", p.program.Incomplete
	p.suspect(about, func(s *suspicion) {
		s.say("Nothing in the specification has a field or slot [[%s]].", name)
		s.guessField(name, s.value.Type)
		s.citeLibraries()
		s.habit = []string{"field", name}
	})
}

func checkAccess(p *pass, a *infer.Access) {
	if p.model.Field(a.Name) == nil {
		suspectFieldName(p, suspicion{fact: a, claim: certain, value: a.Owner}, a.Name)
		return
	}
	if a.Owner.Type.Only(types.Unknown) {
		p.cannotTell(&a.Site)
	}
	if a.Without.IsNever() {
		return
	}
	about := suspicion{fact: a, claim: watched, value: a.Owner, bad: a.Without, want: a.Having, partly: true}
	// The slots of an object that a call gives often depend on what was passed.
	readsUntested := a.Presence == types.Unproved && !a.Write && a.Owner.Trail(a.Without).Callee == nil
	switch {
	case a.Having.IsNever():
		about.claim, about.partly, about.byValue, about.byName = certain, false, true, "[["+a.Name+"]]"
	case a.Presence >= types.Lacking || readsUntested:
		about.claim = possible
	}
	p.suspect(about, func(s *suspicion) { explainAccess(s, a) })
}

func explainAccess(s *suspicion, a *infer.Access) {
	owner, name, bad := subject(a.Owner.Expr), "[["+a.Name+"]]", a.Without
	switch {
	case a.Presence == types.Undeclared && s.claim == certain:
		if s.say("%s, which has no %s.", s.isPlainly(bad), name); len(bad.Shapes()) > 0 {
			s.guessField(a.Name, a.Owner.Type)
		}
	case a.Presence == types.Undeclared && len(bad.Shapes()) == 0:
		s.say("%s, which has no %s.", s.isPlainly(bad), name)
	case a.Presence == types.Undeclared:
		s.say("%s, which is not declared to have %s.", s.isPlainly(bad), name)
	case a.Presence == types.Lacking && bad.Shapes()[0].IsNew():
		s.say("%s was created without the internal slot %s.", owner, name)
	case a.Presence == types.Lacking:
		s.say("%s may be without %s here.", owner, name)
	case a.Presence == types.Optional:
		s.say("%s is optional, and no step has tested that %s has it.", name, owner)
	default:
		s.say("%s is only known to be %s, which need not have %s.", owner, describe(bad), name)
	}
	s.offend(bad)
	s.trace(bad)
	for _, shape := range bad.Shapes() {
		s.citeKind(shape.Kind())
	}
	s.habit = []string{"field", a.Name}
}
