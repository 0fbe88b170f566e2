package rules

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/stepcheck/stepcheck/analysis/internal/infer"
	"github.com/stepcheck/stepcheck/analysis/internal/types"
	"github.com/stepcheck/stepcheck/internal/ir"
	"github.com/stepcheck/stepcheck/internal/source"
)

// MaxRemarks bounds the lines of an explanation.
const MaxRemarks = 4

func (s *suspicion) say(format string, args ...string) { s.out.Message = sentence(format, args) }

// remark adds a line to the explanation, and its place to the causes.
func (s *suspicion) remark(at source.Span, format string, args ...string) {
	if at.File == nil || slices.ContainsFunc(s.out.Remarks, func(old Remark) bool { return old.Span == at }) {
		return
	}
	s.out.Remarks = append(s.out.Remarks, Remark{at, capitalised(sentence(format, args))})
	s.out.Causes = append(s.out.Causes, at)
}

// remarkFirst puts a line at the start of the explanation.
func (s *suspicion) remarkFirst(at source.Span, message string) {
	s.out.Remarks = slices.Insert(s.out.Remarks, 0, Remark{at, capitalised(message)})
}

// sentence puts args in place of each %s.
func sentence(format string, args []string) string {
	if len(args) == 0 && !strings.Contains(format, "%s") {
		return format
	}
	var b strings.Builder
	b.Grow(2 * len(format))
	for i, piece := range strings.Split(format, "%s") {
		if b.WriteString(piece); i < len(args) {
			b.WriteString(args[i])
		}
	}
	return b.String()
}

// trace explains where the suspicion's value came from, and which test let the bad part through.
func (s *suspicion) trace(bad *types.Type) {
	if s.traceOrigin(s.value.Type, bad); s.claim != certain {
		s.traceTest()
	}
}

// traceOrigin explains where the value, of type got, has some part of that from.
func (s *suspicion) traceOrigin(got, bad *types.Type) {
	t, name := s.trail, subject(s.value.Expr)
	if _, named := s.value.Expr.(*ir.Var); !named {
		name = "the value"
	}
	if t.InList && bad.Element() != nil {
		name, bad = "an element", bad.Element()
	}
	elsewhere := t.Step != nil && t.Step != s.out.Step
	switch read, isField := t.Expr.(*ir.Field); {
	case s.fromCallers():
		s.remark(t.Param.Span, "_%s_ has the types that the callers pass.", t.Param.Name)
	case t.Param != nil && t.Param == s.Func.Receiver:
		s.remark(s.Func.Header, "%s is here a method of %s.", s.Func.Name, describe(s.model.Convert(t.Param.Type)))
	case t.Param != nil && t.Param.Type != nil:
		s.remark(t.Param.Span, "The header declares _%s_ as %s.", t.Param.Name, stated(t.Param.Type, got))
	case t.Param != nil && s.Func.Kind == ir.Builtin:
		s.remark(s.Func.Header, "_%s_ is an argument of a built-in function, so it may be any ECMAScript language value.", t.Param.Name)
	case t.Callee != nil:
		if elsewhere {
			s.remark(t.Step.Span, "Step %s takes %s from %s.", t.Step.Number, name, t.Callee.Name)
		}
		s.traceCallee(t.Callee, bad)
	case isField:
		if elsewhere {
			s.remark(t.Step.Span, "Step %s takes %s from [[%s]].", t.Step.Number, name, read.Name)
		}
		s.traceField(t.Record, read.Name)
	case elsewhere:
		s.remark(t.Step.Span, "Step %s makes %s %s.", t.Step.Number, name, describe(bad))
	case t.Step == nil && t.ID != 0:
		s.traceAlias()
	}
}

// traceTest points to the last test that the value has passed.
func (s *suspicion) traceTest() {
	if t := s.trail; t.TestStep != nil {
		test := "The test"
		if text := Plain(t.Test); utf8.RuneCountInString(text) <= maxQuote {
			test = fmt.Sprintf("The test “%s”", text)
		}
		s.remark(t.TestStep.Span, "%s in step %s does not rule this out.", test, t.TestStep.Number)
	}
}

// traceAlias points to the step that gave the suspicion's alias a value bound on entry, such as the *this* value.
func (s *suspicion) traceAlias() {
	v, ok := s.value.Expr.(*ir.Var)
	if !ok {
		return
	}
	for _, in := range s.Func.Body().Block {
		if let, ok := in.(*ir.Let); ok && let.Var.Slot == v.Slot && let.Step != s.out.Step {
			s.remark(let.Step.Span, "Step %s takes %s from %s.", let.Step.Number, v.Name, subject(let.Value))
		}
	}
}

func (s *suspicion) traceCallee(callee *ir.Func, bad *types.Type) {
	if callee.Result == nil || s.model.Convert(callee.Result).Payload().Has(types.Unknown) && !bad.HasCompletion() {
		s.traceSources(callee, bad)
		return
	}
	at := callee.ResultSpan
	if at.File == nil {
		at = callee.Header
	}
	s.remark(at, "%s is declared to return %s.", callee.Name, stated(callee.Result, s.model.Convert(callee.Result)))
}

// traceSources points to the steps from which a callee that declares no result gets it.
func (s *suspicion) traceSources(callee *ir.Func, bad *types.Type) {
	var sources []infer.Source
	if s.advising && s.out.Severity > Note {
		sources = s.analysis.Sources(callee, bad)
	}
	if len(sources) == 1 && sources[0].Step.Number != "" {
		s.remark(sources[0].Step.Span, "Step %s of %s can return %s.", sources[0].Step.Number, sources[0].Func.Title, describe(bad))
		s.out.Causes = append(s.out.Causes, callee.Header)
		return
	}
	s.remark(callee.Header, "The steps of %s can return %s.", callee.Name, describe(bad))
	for _, from := range sources {
		s.out.Causes = append(s.out.Causes, from.Step.Span)
	}
}

// traceField points to the declaration of a field of the values of a type.
func (s *suspicion) traceField(owner *types.Type, name string) {
	s.citeField(s.declarer(owner, name), name)
}

// declarer returns a kind that declares a field for the values of a type, or nil.
func (d *document) declarer(owner *types.Type, name string) *types.Kind {
	f := d.model.Field(name)
	if owner == nil || f == nil {
		return nil
	}
	for _, shape := range owner.Shapes() {
		if _, kind := shape.Declared(f); kind != nil {
			return kind
		}
	}
	return nil
}

func (s *suspicion) citeField(kind *types.Kind, name string) {
	if declared := s.declaration(kind); declared != nil {
		i := slices.IndexFunc(declared.Fields, func(f ir.FieldDecl) bool { return f.Name == name })
		if i >= 0 && declared.Fields[i].Type != nil {
			f := declared.Fields[i]
			s.remark(f.Span, "[[%s]] of %s is declared as %s.", name, types.WithArticle(kind.Name), stated(f.Type, s.model.Convert(f.Type)))
		}
	}
}

func (s *suspicion) citeKind(kind *types.Kind) {
	if declared := s.declaration(kind); declared != nil {
		s.remark(declared.Span, "The fields of %s are listed here.", types.WithArticle(kind.Name))
	}
}

func (d *document) declaration(kind *types.Kind) *ir.Kind {
	for _, k := range d.program.Kinds {
		if kind != nil && k.Name == kind.Name {
			return k
		}
	}
	return nil
}

// citeShorthand points to the steps for which the faulty one stands.
func (s *suspicion) citeShorthand() {
	before, _, _ := strings.Cut(s.site.Instr.Where().Span.Text(), "(")
	if fn := s.program.Operations[before]; fn != nil && fn.Kind == ir.Shorthand {
		s.remark(fn.Source, "%s stands for these steps.", fn.Name)
	}
}
