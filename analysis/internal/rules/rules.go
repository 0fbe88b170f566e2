package rules

import (
	"embed"
	"fmt"
	"slices"
	"strings"

	"github.com/stepcheck/stepcheck/analysis/internal/infer"
	"github.com/stepcheck/stepcheck/internal/ir"
	"github.com/stepcheck/stepcheck/internal/parallel"
)

//go:embed docs/*.md
var pages embed.FS

// A Rule judges the mismatches of some problems.
type Rule struct {
	Name, Summary string
	problems      []infer.Problem
	// judge fills in the severity and the message, and may return false to stay silent.
	judge func(*report) bool
}

// All lists the rules.
var All = []*Rule{
	unknownVariable, duplicateVariable, unknownOperation, arity, argumentType, returnType, uncheckedCompletion,
	needlessUnwrap, unsafeUnwrap, operandType, field, assertion, impossibleCondition, missingDefinition,
}

// Page returns the rule's documentation, in Markdown.
func (r *Rule) Page() string {
	page, err := pages.ReadFile("docs/" + r.Name + ".md")
	if err != nil {
		panic(err) // a test reads every page
	}
	return string(page)
}

// A report is a diagnostic in the making.
type report struct {
	*infer.Mismatch
	out      Diagnostic
	analysis *infer.Analysis
	trail    infer.Trail
	// repairs are the edits that may mend the step, the likeliest first.
	repairs []ir.Edit
	// cause is the same for the reports of one mistake; nil if it is alone.
	cause *cause
}

type cause struct {
	value int    // see infer.Trail.ID
	name  string // of an alias or field that nothing defines
}

// Run returns the diagnostics of an analysis, in the order of the algorithms.
func Run(a *infer.Analysis) []Diagnostic {
	faults := a.Faults()
	each := make([][]Diagnostic, len(faults))
	parallel.Each(len(faults), func(i int) {
		for _, r := range judgeAll(a, faults[i].Func, faults[i].Mismatches) {
			if r.out.Severity > Note || r.out.Regression {
				r.out.Fix = r.verifiedRepair()
			}
			r.out.Faults = r.faults()
			each[i] = append(each[i], r.out)
		}
	})
	return slices.Concat(each...)
}

// Assumed reports whether a step is right by a rule only as far as can be told,
// since nothing is known of some value in it.
func Assumed(a *infer.Analysis, fn *ir.Func, step *ir.Step, rule string) bool {
	problems := All[slices.IndexFunc(All, func(r *Rule) bool { return r.Name == rule })].problems
	return slices.ContainsFunc(a.Assumed(fn, step), func(p infer.Problem) bool { return slices.Contains(problems, p) })
}

// judgeAll judges an algorithm's mismatches, and keeps one report for each mistake.
func judgeAll(a *infer.Analysis, fn *ir.Func, mismatches []infer.Mismatch) []*report {
	var kept []*report
	for i := range mismatches {
		r := judge(a, fn, &mismatches[i])
		if r == nil {
			continue
		}
		switch j := slices.IndexFunc(kept, r.repeats); {
		case j < 0:
			kept = append(kept, r)
		case r.out.Severity > kept[j].out.Severity:
			kept[j] = r
		}
	}
	return kept
}

func judge(a *infer.Analysis, fn *ir.Func, m *infer.Mismatch) *report {
	if m.Step == nil {
		return nil
	}
	for _, rule := range All {
		if !slices.Contains(rule.problems, m.Problem) {
			continue
		}
		r := &report{Mismatch: m, analysis: a, trail: m.Trail()}
		r.out = Diagnostic{Rule: rule.Name, Func: fn, Step: m.Step, Span: m.Span}
		if !rule.judge(r) {
			return nil
		}
		if m.Doubtful {
			r.out.Severity, r.out.Regression = Note, false
		} else if r.out.Step.Restated && r.out.Severity > Note {
			// It was copied from the library as that once stood, and is not the author's to mend.
			r.out.Severity, r.out.Regression = Note, true
		}
		if r.expanded() {
			r.citeShorthand()
			r.out.Regression = r.out.Regression && r.Problem != infer.Result // what it returns is not the author's to prove
		}
		if !r.out.Step.Span.Contains(r.out.Span) && (r.out.Span.File != r.out.Step.Span.File || r.out.Span.Start < r.out.Step.Span.Start || r.expanded()) {
			r.out.Span = r.out.Step.Span
		}
		r.out.Message = capitalised(r.out.Message)
		r.out.Remarks = r.out.Remarks[:min(len(r.out.Remarks), MaxRemarks)]
		return r
	}
	return nil
}

// faults returns the keys of a mistake that is easily made in several steps at
// once, and of the bad value, which may go on to break other steps.
func (r *report) faults() (keys []string) {
	own := func(words ...string) {
		if r.out.Fix == nil { // a step with a fix of its own keeps its comment, so that the fix can be applied
			keys = append(keys, fmt.Sprint(r.out.Rule, r.out.Severity, words))
		}
	}
	switch r.Problem {
	case infer.Result, infer.ReturnedCompletion, infer.AbruptResult:
		own(append([]string{"result"}, r.out.Offending...)...)
	case infer.Argument:
		own("argument", r.Callee.Name)
	case infer.FieldValue, infer.ReadField, infer.WriteField, infer.ExtraField:
		own("field", r.Name)
	case infer.MaybeAbsent, infer.MaybeUnbound:
		own("alias", subject(r.Expr))
	default:
	}
	if r.trail.ID == 0 || r.out.Severity == Note && !r.out.Regression || r.Bad == nil {
		return keys
	}
	bad := r.Bad
	if r.trail.InList {
		bad = bad.Element()
	}
	for _, part := range coarsely(bad) {
		keys = append(keys, fmt.Sprint(r.trail.ID, part))
	}
	return keys
}

func (r *report) expanded() bool { return r.Instr != nil && r.Instr.Where().Expanded }

func (r *report) repeats(earlier *report) bool {
	return r.cause != nil && earlier.cause != nil && *r.cause == *earlier.cause ||
		r.out.Rule == earlier.out.Rule && r.out.Step == earlier.out.Step && r.out.Span == earlier.out.Span
}

// verifiedRepair returns the first repair with which the step checks clean, and
// no other step gets worse.
func (r *report) verifiedRepair() *ir.Edit {
	fn := r.out.Func
	if len(r.repairs) == 0 || r.expanded() {
		return nil
	}
	_, before := r.analysis.Amended(fn, nil)
	faults := func(mismatches []infer.Mismatch) (here, all int) {
		for _, other := range judgeAll(r.analysis, fn, mismatches) {
			if other.out.Severity > Note || other.out.Regression && other.Problem == r.Problem {
				if all++; other.out.Step.Number == r.out.Step.Number {
					here++
				}
			}
		}
		return here, all
	}
	_, known := faults(before)
	for _, edit := range r.repairs {
		if !r.out.Step.Span.Contains(edit.Span) || strings.Contains(edit.Span.Text(), "\n") {
			continue
		}
		body, after := r.analysis.Amended(fn, &edit)
		if here, all := faults(after); here == 0 && all < known && opaque(body) <= opaque(fn.Body()) {
			return &edit
		}
	}
	return nil
}

func opaque(body *ir.Body) (n int) {
	for _, step := range body.Steps {
		n += len(step.Opaque)
	}
	return n
}
