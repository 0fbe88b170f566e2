package rules

import (
	"cmp"
	"context"
	"embed"
	"slices"
	"sync"

	"github.com/stepcheck/stepcheck/analysis/internal/infer"
	"github.com/stepcheck/stepcheck/internal/ir"
)

//go:embed docs/*.md
var pages embed.FS

// A Rule is one pass over the facts of an algorithm.
type Rule struct {
	Name, Summary string
	check         func(*pass)
}

// All lists the rules, by name.
var All []*Rule

// register adds a rule. Its file calls this from init.
func register(name, summary string, check func(*pass)) {
	All = append(All, &Rule{name, summary, check})
	slices.SortFunc(All, func(a, b *Rule) int { return cmp.Compare(a.Name, b.Name) })
}

// Page returns the rule's documentation, in Markdown.
func (r *Rule) Page() string {
	page, err := pages.ReadFile("docs/" + r.Name + ".md")
	if err != nil {
		panic(err) // a test reads every page
	}
	return string(page)
}

// maxAdvised is how many findings of one algorithm may get a guess at what was
// meant, and a fix. Each fix costs several runs of the algorithm.
const maxAdvised = 25

// Run returns the diagnostics of an analysis, in the order of the algorithms.
// It fails only if ctx ends or there are too many.
func Run(ctx context.Context, a *infer.Analysis) ([]Diagnostic, error) {
	ctx, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	doc, each := newDocument(a), make([][]Diagnostic, a.Len())
	a.Inspect(func(i int, facts *infer.Facts) bool {
		if ctx.Err() == nil {
			each[i] = diagnose(ctx, doc, facts)
		}
		if doc.effort.Load() > maxEffort {
			stop(errTooFaulty)
		}
		return len(each[i]) > 0
	})
	return slices.Concat(each...), context.Cause(ctx)
}

// diagnose words what the rules find in one algorithm, and looks for fixes.
func diagnose(ctx context.Context, doc *document, facts *infer.Facts) []Diagnostic {
	suspicions := judge(doc, facts)
	if len(suspicions) == 0 {
		return nil
	}
	unedited := sync.OnceValue(func() []*suspicion { return judge(doc, doc.analysis.Amended(facts.Func, nil)) })
	diagnostics, advised := make([]Diagnostic, len(suspicions)), 0
	for i, s := range suspicions {
		s.advising = advised < maxAdvised && doc.effort.Add(effortPerFinding) <= maxEffort
		s.word()
		if s.notable() && s.advising && ctx.Err() == nil {
			advised++
			s.out.Fix = s.verifiedRepair(unedited)
		}
		s.out.Faults = s.faults()
		diagnostics[i] = s.out
	}
	return diagnostics
}

// Assumed reports whether a step is right by a rule only as far as can be told,
// since nothing is known of some value in it.
func Assumed(a *infer.Analysis, fn *ir.Func, step *ir.Step, rule string) bool {
	p := &pass{document: newDocument(a), Facts: a.Facts(fn)}
	p.apply(All[slices.IndexFunc(All, func(r *Rule) bool { return r.Name == rule })])
	return slices.Contains(p.unchecked, step)
}
