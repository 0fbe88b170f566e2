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

func (r *report) say(format string, args ...string) { r.out.Message = sentence(format, args) }

// remark adds a line to the explanation, and its place to the causes.
func (r *report) remark(at source.Span, format string, args ...string) {
	if at.File == nil || slices.ContainsFunc(r.out.Remarks, func(old Remark) bool { return old.Span == at }) {
		return
	}
	r.out.Remarks = append(r.out.Remarks, Remark{at, capitalised(sentence(format, args))})
	r.out.Causes = append(r.out.Causes, at)
}

// sentence puts args in place of each %s.
func sentence(format string, args []string) string {
	var b strings.Builder
	for i, piece := range strings.Split(format, "%s") {
		if b.WriteString(piece); i < len(args) {
			b.WriteString(args[i])
		}
	}
	return b.String()
}

// trace explains where the report's value came from, and which test let the bad part through.
func (r *report) trace(bad *types.Type) {
	t, name := r.trail, subject(r.Expr)
	if _, named := r.Expr.(*ir.Var); !named {
		name = "the value"
	}
	if t.InList && bad.Element() != nil {
		name, bad = "an element", bad.Element()
	}
	elsewhere := t.Step != nil && t.Step != r.out.Step
	switch read, isField := t.Expr.(*ir.Field); {
	case t.Param != nil && t.Inferred:
		r.remark(t.Param.Span, "_%s_ has the types that the callers pass.", t.Param.Name)
	case t.Param != nil && t.Param.Type != nil:
		r.remark(t.Param.Span, "The header declares _%s_ as %s.", t.Param.Name, stated(t.Param.Type, r.Got))
	case t.Param != nil && r.out.Func.Kind == ir.Builtin:
		r.remark(r.out.Func.Header, "_%s_ is an argument of a built-in function, so it may be any ECMAScript language value.", t.Param.Name)
	case t.Callee != nil:
		if elsewhere {
			r.remark(t.Step.Span, "Step %s takes %s from %s.", t.Step.Number, name, t.Callee.Name)
		}
		r.traceCallee(t.Callee, bad)
	case isField:
		if elsewhere {
			r.remark(t.Step.Span, "Step %s takes %s from [[%s]].", t.Step.Number, name, read.Name)
		}
		r.traceField(t.Record, read.Name)
	case elsewhere:
		r.remark(t.Step.Span, "Step %s makes %s %s.", t.Step.Number, name, describe(bad))
	case t.Step == nil && t.ID != 0:
		r.traceAlias()
	}
	if t.TestStep != nil && r.out.Severity != Error && r.Problem != infer.ImpossibleOption {
		test := "The test"
		if text := Plain(t.Test); utf8.RuneCountInString(text) <= maxQuote {
			test = fmt.Sprintf("The test “%s”", text)
		}
		r.remark(t.TestStep.Span, "%s in step %s does not rule this out.", test, t.TestStep.Number)
	}
}

// traceAlias points to the step that gave the report's alias a value bound on entry, such as the *this* value.
func (r *report) traceAlias() {
	v, ok := r.Expr.(*ir.Var)
	if !ok {
		return
	}
	for _, in := range r.out.Func.Body().Block {
		if let, ok := in.(*ir.Let); ok && let.Var.Slot == v.Slot && let.Step != r.out.Step {
			r.remark(let.Step.Span, "Step %s takes %s from %s.", let.Step.Number, v.Name, subject(let.Value))
		}
	}
}

func (r *report) traceCallee(callee *ir.Func, bad *types.Type) {
	if callee.Result == nil || r.analysis.Model().Convert(callee.Result).Payload().Has(types.Unknown) && !bad.HasCompletion() {
		r.traceSources(callee, bad)
		return
	}
	at := callee.ResultSpan
	if at.File == nil {
		at = callee.Header
	}
	r.remark(at, "%s is declared to return %s.", callee.Name, stated(callee.Result, r.analysis.Model().Convert(callee.Result)))
}

// traceSources points to the steps from which a callee that declares no result gets it.
func (r *report) traceSources(callee *ir.Func, bad *types.Type) {
	var sources []infer.Source
	if r.advising && r.out.Severity > Note {
		sources = r.analysis.Sources(callee, bad)
	}
	if len(sources) == 1 && sources[0].Step.Number != "" {
		r.remark(sources[0].Step.Span, "Step %s of %s can return %s.", sources[0].Step.Number, sources[0].Func.Title, describe(bad))
		r.out.Causes = append(r.out.Causes, callee.Header)
		return
	}
	r.remark(callee.Header, "The steps of %s can return %s.", callee.Name, describe(bad))
	for _, s := range sources {
		r.out.Causes = append(r.out.Causes, s.Step.Span)
	}
}

// traceField points to the declaration of a field of the values of a type.
func (r *report) traceField(owner *types.Type, name string) {
	f := r.analysis.Model().Field(name)
	if owner == nil || f == nil {
		return
	}
	for _, s := range owner.Shapes() {
		if _, kind := s.Declared(f); kind != nil {
			r.citeField(kind, name)
			return
		}
	}
}

func (r *report) citeField(kind *types.Kind, name string) {
	if declared := r.declaration(kind); declared != nil {
		if i := slices.IndexFunc(declared.Fields, func(f ir.FieldDecl) bool { return f.Name == name }); i >= 0 && declared.Fields[i].Type != nil {
			f := declared.Fields[i]
			r.remark(f.Span, "[[%s]] of %s is declared as %s.", name, types.WithArticle(kind.Name), stated(f.Type, r.analysis.Model().Convert(f.Type)))
		}
	}
}

func (r *report) citeKind(kind *types.Kind) {
	if declared := r.declaration(kind); declared != nil {
		r.remark(declared.Span, "The fields of %s are listed here.", types.WithArticle(kind.Name))
	}
}

func (r *report) declaration(kind *types.Kind) *ir.Kind {
	for _, k := range r.analysis.Program().Kinds {
		if kind != nil && k.Name == kind.Name {
			return k
		}
	}
	return nil
}

// offer adds a repair that puts text in place of a span.
func (r *report) offer(at source.Span, text string) {
	if at.File != nil {
		r.repairs = append(r.repairs, ir.Edit{Span: at, Text: text})
	}
}

// offerWord adds a repair that replaces the first occurrence of old in a span.
func (r *report) offerWord(in source.Span, old, text string) {
	if strings.Contains(in.Text(), old) {
		r.offer(in, strings.Replace(in.Text(), old, text, 1))
	}
}

// offerConversion adds the repairs that turn a number into one of a kind that is wanted.
func (r *report) offerConversion(bad, want *types.Type) {
	if r.Expr == nil || bad.NumericKinds() == 0 || bad.NumericKinds()&want.NumericKinds() != 0 {
		return
	}
	at := r.Expr.Place()
	if inner, converted := r.Expr.(*ir.Convert); converted {
		r.offer(at, inner.X.Place().Text())
	}
	_, literal := r.Expr.(*ir.Value)
	switch wanted := want.NumericKinds(); {
	case bad.NumericKinds() != types.MathKind:
		if wanted&types.MathKind != 0 && !literal {
			r.offer(at, "ℝ("+at.Text()+")")
		}
	case wanted&types.NumberKind != 0 && literal && at.Text() == "0":
		r.offer(at, "*+0*<sub>𝔽</sub>")
	case wanted&types.NumberKind != 0 && literal:
		r.offer(at, "*"+at.Text()+"*<sub>𝔽</sub>")
	case wanted&types.NumberKind != 0:
		r.offer(at, "𝔽("+at.Text()+")")
	case wanted&types.BigIntKind != 0 && !literal:
		r.offer(at, "ℤ("+at.Text()+")")
	}
}

// citeShorthand points to the steps for which the faulty one stands.
func (r *report) citeShorthand() {
	before, _, _ := strings.Cut(r.Instr.Where().Span.Text(), "(")
	if fn := r.analysis.Program().Operations[before]; fn != nil && fn.Kind == ir.Shorthand {
		r.remark(fn.Source, "%s stands for these steps.", fn.Name)
	}
}
