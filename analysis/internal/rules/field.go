package rules

import (
	"slices"

	"github.com/stepcheck/stepcheck/analysis/internal/infer"
	"github.com/stepcheck/stepcheck/analysis/internal/types"
	"github.com/stepcheck/stepcheck/internal/ir"
)

var field = &Rule{
	Name:     "field",
	Summary:  "A read of a field or slot that may not be there; a write or Record literal against its table.",
	problems: []infer.Problem{infer.ReadField, infer.WriteField, infer.FieldValue, infer.ExtraField, infer.MissingField},
	judge: func(r *report) bool {
		switch r.Problem {
		case infer.FieldValue:
			bad := r.grade()
			r.say("%s, but [[%s]] holds %s.", r.is(bad), r.Name, describe(r.Want))
			r.trace(bad)
			r.citeField(r.Kind, r.Name)
			r.offerConversion(bad, r.Want)
		case infer.ExtraField:
			r.out.Severity = Error
			r.say("%s has no field [[%s]].", types.WithArticle(r.Kind.Name), r.Name)
			r.suggestField()
			r.citeKind(r.Kind)
		case infer.MissingField:
			r.out.Severity = Warning
			for _, name := range r.Names {
				r.out.Offending = append(r.out.Offending, "[["+name+"]]")
			}
			r.say("This %s is made without %s.", r.Kind.Name, types.Enumerate(r.out.Offending, "or"))
			r.citeKind(r.Kind)
		default:
			r.access()
		}
		return true
	},
}

// access judges a read or write of a field that may not be there.
func (r *report) access() {
	owner, name := subject(r.Expr), "[["+r.Name+"]]"
	if r.analysis.Model().Field(r.Name) == nil {
		r.out.Severity, r.cause = Error, &cause{name: name}
		r.say("Nothing in the specification has a field or slot %s.", name)
		r.suggestField()
		return
	}
	bad, certain := r.Bad, r.Want.IsNever()
	switch {
	case certain:
		r.out.Severity, r.cause = Error, &cause{r.trail.ID, name}
	case r.trail.Inferred:
		r.out.Severity = Note
	case r.merelyAllowed():
		r.out.Severity, r.out.Regression = Note, !r.discriminated()
	case r.Presence >= types.Lacking, r.Presence == types.Unproved && r.Problem == infer.ReadField && r.trail.Callee == nil && !r.extendsKind():
		r.out.Severity = Warning
	default:
		// The slots of a new object, and optional fields, often depend on a test of something else.
		made := r.Problem == infer.WriteField && r.trail.Callee != nil
		r.out.Severity, r.out.Regression = Note, !made && (r.Presence != types.Optional || !r.Got.Mutable())
	}
	r.offend(bad)
	switch {
	case r.Presence == types.Undeclared:
		if r.Want = nil; len(bad.Shapes()) > 0 && certain {
			r.suggestFieldAfter("%s, which has no %s.", r.is(bad), name)
		} else {
			r.say("%s, so it may have no %s.", r.is(bad), name)
			if certain {
				r.say("%s, which has no %s.", r.is(bad), name)
			}
		}
	case r.Presence == types.Lacking && bad.Shapes()[0].IsNew():
		r.say("%s was created without the internal slot %s.", owner, name)
	case r.Presence == types.Lacking:
		r.say("%s may be without %s here.", owner, name)
	case r.Presence == types.Optional:
		r.say("%s is optional, and no step has tested that %s has it.", name, owner)
	default:
		r.say("%s is only known to be %s, which need not have %s.", owner, describe(bad), name)
	}
	r.trace(bad)
	for _, s := range bad.Shapes() {
		r.citeKind(s.Kind())
	}
}

// extendsKind reports whether the document may be adding a slot to objects that
// its library defines, which it need not list again.
func (r *report) extendsKind() bool {
	return r.analysis.Program().Partial && !r.Bad.Equal(r.analysis.Model().Object) && len(r.Bad.Shapes()) == 1 &&
		r.Bad.Families() == r.Got.Families() && !r.namesLibrarySlot()
}

// namesLibrarySlot reports whether a library gives the slot to some of its objects.
func (r *report) namesLibrarySlot() bool {
	return slices.ContainsFunc(r.analysis.Program().Kinds, func(k *ir.Kind) bool {
		return k.Object && slices.ContainsFunc(k.Fields, func(f ir.FieldDecl) bool {
			return f.Name == r.Name && f.Span.File != nil && f.Span.File.Library != ""
		})
	})
}

func (r *report) suggestFieldAfter(format string, args ...string) {
	r.say(format, args...)
	r.suggestField()
}

func (r *report) suggestField() {
	if meant := r.closest(r.Name, r.Names); meant != "" {
		r.out.Message += " Is it [[" + meant + "]]?"
		r.offerWord(r.Span, "[["+r.Name+"]]", "[["+meant+"]]")
	}
}
