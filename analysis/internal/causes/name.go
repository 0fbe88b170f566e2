package causes

import (
	"slices"
	"strings"

	"github.com/stepcheck/stepcheck/analysis/internal/rules"
	"github.com/stepcheck/stepcheck/analysis/internal/types"
	"github.com/stepcheck/stepcheck/internal/ir"
)

// This file handles what nothing defines. However many steps ask for it, that is one mistake.

func (s *search) settleName(d dispute) {
	for _, blamed := range []func(dispute) bool{s.blameRenaming, s.blameMisspeltOperation, s.blameField, s.blameProduction, s.blameLet} {
		if blamed(d) {
			return
		}
	}
	s.add(d, Cause{Removed: s.wasRemoved(d)})
}

// blameRenaming is for a change that gives a clause's operation another name, and leaves calls of the old one.
func (s *search) blameRenaming(d dispute) bool {
	if d[0].Part != rules.OperationName || s.base == nil || d.untouched().steps() < 2 {
		return false
	}
	old := definition(s.base, d[0].Name)
	if old == nil || old.Clause == nil {
		return false
	}
	for name := range rules.CallableNames(s.program) {
		fn := definition(s.program, name)
		if fn != nil && own(fn.Header) && fn.Clause != nil && fn.Clause == s.program.Clauses[old.Clause.ID] && definition(s.base, name) == nil {
			message := old.Name + " is now called " + name + ", but " + doing(d.steps(), "use the old name") + "."
			s.blame(d, nameOf(fn), true, Cause{Message: message})
			return true
		}
	}
	return false
}

func (s *search) blameMisspeltOperation(d dispute) bool {
	fn := s.misspeltDefinition(d)
	if fn == nil {
		return false
	}
	message := "Nothing calls " + fn.Name + ", but " + doing(d.steps(), "call "+d[0].Name) + ", which nothing defines. Is it misspelt here?"
	s.blame(d, nameOf(fn), s.base == nil || definition(s.base, fn.Name) == nil, Cause{Message: message, Innocent: true})
	return true
}

// misspeltDefinition returns an operation that nothing calls, if the calls of a name like its own have the better spelling.
func (s *search) misspeltDefinition(d dispute) *ir.Func {
	if d[0].Part != rules.OperationName {
		return nil
	}
	meant, likeness := rules.Meant(d[0].Name, rules.CallableNames(s.program))
	fn := definition(s.program, meant)
	if likeness < rules.Misspelt || fn == nil || !own(fn.Header) || rules.IsCalled(s.analysis, meant) {
		return nil
	}
	inID := fn.Clause != nil && likeness == rules.Misspelt && strings.HasSuffix(strings.ToLower(fn.Clause.ID), "-"+strings.ToLower(d[0].Name))
	if d.steps() > 1 || inID {
		return fn
	}
	return nil
}

// blameLet is for an alias that is misspelt where it is declared.
func (s *search) blameLet(d dispute) bool {
	let, fn := d[0].Let, d[0].Func
	if let == nil || !own(let.Var.Span) {
		return false
	}
	isNew := s.base == nil || !slices.ContainsFunc(s.base.Funcs, func(old *ir.Func) bool {
		return old.Title == fn.Title && strings.Contains(old.Source.Text(), let.Step.Span.Text())
	})
	at := Declaration{Span: let.Var.Span, Title: fn.Title, Clause: fn.Clause}
	message := "No step reads " + let.Var.Name + ", but later ones use " + d[0].Name + ", which is not declared. Is it misspelt here?"
	s.blame(d, at, isNew, Cause{Message: message, Innocent: true})
	return true
}

// blameField is for a row whose name is misspelt, or has been changed under the steps that use it.
func (s *search) blameField(d dispute) bool {
	named := d.those(func(p party) bool { return p.Kind != nil })
	if d[0].Part != rules.FieldName || d.steps() < 2 || len(named) == 0 {
		return false
	}
	kind, used := named[0].Kind, "[["+d[0].Name+"]]"
	for _, field := range kind.Fields {
		name, at := "[["+field.Name+"]]", Declaration{Span: field.Span, Title: kind.Name, Clause: kind.Clause}
		if !own(field.Span) {
			continue
		}
		isNew := s.base != nil && !hasField(kindNamed(s.base, kind.Name), field.Name)
		if rules.Compare(field.Name, d[0].Name) >= rules.Misspelt && !s.someStepHas(name) {
			message := "No step uses " + name + ", but " + doing(d.steps(), "use "+used) + ", which " + types.WithArticle(kind.Name) + " lacks."
			s.blame(d, at, isNew, Cause{Message: message + " Is it misspelt here?", Innocent: true})
			return true
		}
		if isNew && d.untouched().steps() > 1 && s.isOnlyChange(kind, d[0].Name) {
			message := "The " + kind.Name + " now has " + name + " in place of " + used + ", but " + doing(d.steps(), "use the old name") + "."
			s.blame(d, at, true, Cause{Message: message})
			return true
		}
	}
	return false
}

// isOnlyChange reports whether a kind has lost just one field, and gained just one.
func (s *search) isOnlyChange(kind *ir.Kind, lost string) bool {
	old := kindNamed(s.base, kind.Name)
	return hasField(old, lost) && len(old.Fields) == len(kind.Fields) &&
		!slices.ContainsFunc(old.Fields, func(f ir.FieldDecl) bool { return f.Name != lost && !hasField(kind, f.Name) })
}

// blameProduction is for a change that adds a production, and no case for it.
func (s *search) blameProduction(d dispute) bool {
	if d[0].Part != rules.Case || s.base == nil || d.untouched().steps() < 2 {
		return false
	}
	for _, form := range d[0].Forms {
		isOld := slices.ContainsFunc(s.base.Grammar.Forms, func(old *ir.Form) bool { return old.Text == form.Text })
		if own(form.Span) && !isOld {
			operation, gaps, _ := strings.Cut(d[0].Name, " for ")
			message := operation + " is not defined for " + gaps + ", but " + doing(d.steps(), "may apply it to this new production") + "."
			s.blame(d, Declaration{Span: form.Span, Title: "|" + form.Owner.Name + "|"}, true, Cause{Message: message})
			return true
		}
	}
	return false
}

// definition returns what gives the header of something that steps can call, or nil.
func definition(p *ir.Program, name string) *ir.Func {
	if op := p.Directed[name]; op != nil {
		return op.Header
	}
	if method := p.Methods[name]; method != nil && len(method.Abstracts)+len(method.Concretes) > 0 {
		return slices.Concat(method.Abstracts, method.Concretes)[0]
	}
	return p.Operations[name]
}

// nameOf returns the name in a header.
func nameOf(fn *ir.Func) Declaration {
	at := fn.Header
	if i := strings.Index(at.Text(), fn.Name); i >= 0 {
		at.Start += int32(i)
		at.End = at.Start + int32(len(fn.Name))
	}
	return Declaration{Span: at, Title: fn.Name, Clause: fn.Clause}
}

func hasField(kind *ir.Kind, name string) bool {
	return kind != nil && slices.ContainsFunc(kind.Fields, func(f ir.FieldDecl) bool { return f.Name == name })
}

func (s *search) isSomeKindsField(name string) bool {
	return slices.ContainsFunc(s.program.Kinds, func(kind *ir.Kind) bool { return hasField(kind, name) })
}

func (s *search) someStepHas(text string) bool {
	return slices.ContainsFunc(s.program.Funcs, func(fn *ir.Func) bool { return strings.Contains(fn.Source.Text(), text) })
}
