package rules

import (
	"context"
	"embed"
	"fmt"
	"slices"
	"sync"

	"github.com/stepcheck/stepcheck/analysis/internal/infer"
	"github.com/stepcheck/stepcheck/internal/ir"
	"github.com/stepcheck/stepcheck/internal/parallel"
	"github.com/stepcheck/stepcheck/internal/source"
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
	// advising is set if it is worth looking for a repair.
	advising bool
}

type cause struct {
	value int    // see infer.Trail.ID
	name  string // of an alias or field that nothing defines
}

// maxAdvised is how many reports of one algorithm may get a guess at what was
// meant, and a fix. Each fix costs several runs of the algorithm.
const maxAdvised = 25

// Run returns the diagnostics of an analysis, in the order of the algorithms.
// It fails only if ctx ends.
func Run(ctx context.Context, a *infer.Analysis) ([]Diagnostic, error) {
	faults := a.Faults()
	each := make([][]Diagnostic, len(faults))
	parallel.Each(len(faults), func(i int) {
		if ctx.Err() != nil {
			return
		}
		fn := faults[i].Func
		unedited := sync.OnceValue(func() []*report {
			_, reports := amended(a, fn, nil)
			return reports
		})
		for _, r := range judgeAll(a, fn, faults[i].Mismatches, maxAdvised) {
			if r.advising && r.notable() && ctx.Err() == nil {
				r.out.Fix = r.verifiedRepair(unedited)
			}
			r.out.Faults = r.faults()
			each[i] = append(each[i], r.out)
		}
	})
	return slices.Concat(each...), context.Cause(ctx)
}

// notable reports whether a reader may come to see a report without asking for notes.
func (r *report) notable() bool { return r.out.Severity > Note || r.out.Regression }

// Assumed reports whether a step is right by a rule only as far as can be told,
// since nothing is known of some value in it.
func Assumed(a *infer.Analysis, fn *ir.Func, step *ir.Step, rule string) bool {
	problems := All[slices.IndexFunc(All, func(r *Rule) bool { return r.Name == rule })].problems
	return slices.ContainsFunc(a.Assumed(fn, step), func(p infer.Problem) bool { return slices.Contains(problems, p) })
}

// judgeAll judges an algorithm's mismatches, and keeps one report for each
// mistake. It looks for repairs until it has as many notable reports as advised.
func judgeAll(a *infer.Analysis, fn *ir.Func, mismatches []infer.Mismatch, advised int) []*report {
	type place struct {
		rule string
		step *ir.Step
		span source.Span
	}
	var kept []*report
	byPlace, byCause := map[place]int{}, map[cause]int{}
	for i := range mismatches {
		r := judge(a, fn, &mismatches[i], advised > 0)
		if r == nil {
			continue
		}
		here := place{r.out.Rule, r.out.Step, r.out.Span}
		at, repeats := byPlace[here]
		if r.cause != nil {
			if j, ok := byCause[*r.cause]; ok && (!repeats || j < at) {
				at, repeats = j, true
			}
		}
		switch {
		case !repeats:
			at, kept = len(kept), append(kept, r)
		case r.out.Severity > kept[at].out.Severity:
			kept[at] = r
		default:
			continue
		}
		if byPlace[here] = at; r.cause != nil {
			byCause[*r.cause] = at
		}
		if r.notable() {
			advised--
		}
	}
	return kept
}

func judge(a *infer.Analysis, fn *ir.Func, m *infer.Mismatch, advising bool) *report {
	if m.Step == nil {
		return nil
	}
	for _, rule := range All {
		if !slices.Contains(rule.problems, m.Problem) {
			continue
		}
		r := &report{Mismatch: m, analysis: a, trail: m.Trail(), advising: advising}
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
	if r.trail.ID == 0 || !r.notable() || r.Bad == nil {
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
