package rules

import (
	"slices"

	"github.com/stepcheck/stepcheck/analysis/internal/infer"
	"github.com/stepcheck/stepcheck/analysis/internal/types"
	"github.com/stepcheck/stepcheck/internal/ir"
)

// A Conflict is a declaration, or the want of one, with which a step is at odds.
// An edit there might mend the step, and others like it; package causes weighs that.
type Conflict struct {
	Part  Part
	Name  string   // of the operation or the field; for a Case, the productions too
	Func  *ir.Func // whose header it is
	Kind  *ir.Kind // whose fields; may be nil
	Index int      // of the Parameter; or, for Parameters, the number of arguments
	Forms []*ir.Form
	Let   *ir.Let // of an Alias
	// Type is what the step supplies, if Gives is set, and otherwise what it takes the declared thing for. It may be nil.
	Type  *types.Type
	Gives bool
	Field string // if set, Type is that of this field of the Record that the step supplies
	// Wholly is set if no value that the step has fits the declaration.
	Wholly bool
}

// A Part is a sort of declaration.
type Part uint8

// The sorts of declaration.
const (
	Parameter     Part = iota // its type
	Parameters                // their number
	Result                    // the type in the header
	FieldType                 // the type of a field or slot
	RequiredField             // a field that a Record is made without
	OperationName             // one that nothing defines
	FieldName                 // one that nothing, or nothing of the Kind, has
	Case                      // of a syntax-directed operation, for Forms
	Alias                     // one that several steps use, and that a Let spells otherwise
)

// Conflicts returns those of a note, which holds none itself.
func Conflicts(a *infer.Analysis, note *Diagnostic) []Conflict {
	for _, s := range judge(newDocument(a), a.Facts(note.Func)) {
		if s.out.Rule == note.Rule && s.out.Span == note.Span {
			s.word()
			return s.conflicts()
		}
	}
	return nil
}

// conflicts returns what demands the suspicion's value, and what gave it.
func (s *suspicion) conflicts() (all []Conflict) {
	for _, find := range []func() (Conflict, bool){s.withDemand, s.withName, s.withOrigin} {
		if c, found := find(); found {
			if c.Wholly = s.claim == certain; c.Gives && c.Type != nil && s.value.Type != nil {
				if field, inner, _ := conflict(s.value.Type, s.want); field != "" {
					c.Field, c.Type = field, inner
				}
			}
			all = append(all, c)
		}
	}
	return all
}

func (s *suspicion) withDemand() (Conflict, bool) {
	switch f := s.fact.(type) {
	case *infer.Argument:
		return Conflict{Part: Parameter, Name: f.Callee.Name, Func: f.Callee, Index: f.Index, Type: s.bad, Gives: true}, f.Param.Type != nil
	case *infer.Call:
		return Conflict{Part: Parameters, Name: f.Callee.Name, Func: f.Callee, Index: len(f.Args), Gives: true}, s.out.Rule == "arity"
	case *infer.Result, *infer.AbruptResult:
		return Conflict{Part: Result, Name: s.Func.Name, Func: s.Func, Type: s.bad, Gives: true}, s.Func.Result != nil && !s.site.InClosure
	case *infer.FieldValue:
		kind := s.declaration(f.Kind)
		return Conflict{Part: FieldType, Name: f.Name, Kind: kind, Type: s.bad, Gives: true}, kind != nil
	case *infer.Dispatch:
		gaps := s.gaps(f)
		return Conflict{Part: Case, Name: f.Expr.Name + " for " + gaps.String(), Forms: gaps.forms}, len(gaps.words) > 0
	default:
		return Conflict{}, false
	}
}

func (s *suspicion) withName() (Conflict, bool) {
	switch f := s.fact.(type) {
	case *infer.UndefinedCall:
		return Conflict{Part: OperationName, Name: f.Name}, true
	case *infer.Unbound:
		let := s.misspeltLet(f)
		return Conflict{Part: Alias, Name: f.Var.Name, Func: s.Func, Let: let}, let != nil
	case *infer.Access:
		kind := s.soleKind(f.Owner.Type)
		undeclared := f.Presence == types.Undeclared && kind != nil
		return Conflict{Part: FieldName, Name: f.Name, Kind: kind}, s.model.Field(f.Name) == nil || s.claim == certain && undeclared
	case *infer.RecordLiteral:
		kind := s.declaration(f.Kind)
		if i := slices.IndexFunc(f.Expr.Fields, func(init ir.FieldInit) bool { return init.Span == s.at }); i >= 0 {
			return Conflict{Part: FieldName, Name: f.Expr.Fields[i].Name, Kind: kind}, true
		}
		return Conflict{Part: RequiredField, Name: types.Enumerate(s.out.Offending, "or"), Kind: kind, Gives: true}, kind != nil
	default:
		return Conflict{}, false
	}
}

func (s *suspicion) withOrigin() (Conflict, bool) {
	t, takenFor := s.trail, s.takenFor()
	if s.bad == nil || t.InList || is[*infer.MaybeAbsent](s) {
		return Conflict{}, false
	}
	switch read, isField := t.Expr.(*ir.Field); {
	case t.Param != nil:
		i := slices.IndexFunc(s.Func.Params, func(p ir.Param) bool { return p.Name == t.Param.Name })
		return Conflict{Part: Parameter, Name: s.Func.Name, Func: s.Func, Index: i, Type: takenFor}, i >= 0 && t.Param.Type != nil
	case t.Callee != nil:
		return Conflict{Part: Result, Name: t.Callee.Name, Func: t.Callee, Type: takenFor}, t.Callee.Result != nil
	case isField:
		kind := s.declaration(s.declarer(t.Record, read.Name))
		return Conflict{Part: FieldType, Name: read.Name, Kind: kind, Type: takenFor}, kind != nil
	default:
		return Conflict{}, false
	}
}

// takenFor returns the type that the step needs its value to have, or nil.
func (s *suspicion) takenFor() *types.Type {
	switch {
	case is[*infer.Unwrap](s):
		return types.AnyCompleted
	case s.want == nil || s.want.IsNever():
		return nil
	case is[*infer.MixedKinds](s) && s.want.NumericKinds() == types.MathKind:
		return types.MathType // any would do, not only the other operand
	default:
		return s.want
	}
}

// soleKind returns the one kind of Record that a type has, or nil.
func (d *document) soleKind(t *types.Type) *ir.Kind {
	if shapes := t.Shapes(); len(shapes) == 1 {
		return d.declaration(shapes[0].Kind())
	}
	return nil
}

// Tolerates reports whether the steps of an algorithm would be no worse for another type of a parameter.
func Tolerates(a *infer.Analysis, fn *ir.Func, param int, t *types.Type) bool {
	retyped := a.Retyped(fn, param, t)
	if retyped == nil {
		return true
	}
	faults := func(facts *infer.Facts) int {
		return len(slices.DeleteFunc(judge(newDocument(a), facts), func(s *suspicion) bool { return s.level < possible }))
	}
	return faults(retyped) <= faults(a.Retyped(fn, param, nil))
}

// LacksNormalCompletion reports whether a header has its values beside an abrupt
// completion, where it should have them in a normal one.
func LacksNormalCompletion(model *types.Model, fn *ir.Func) bool {
	if fn == nil || fn.Result == nil || fn.Conventions.ImplicitCompletions {
		return false
	}
	declared := model.Convert(fn.Result)
	return declared.Has(types.Throw) && declared.Normal() == nil && !declared.Bare().Without(types.Unknown).IsNever()
}
