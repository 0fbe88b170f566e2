package rules

import (
	"cmp"
	"context"
	"embed"
	"errors"
	"maps"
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

// Run analyses a program, and returns the diagnostics too, in the order of the algorithms.
// It fails only if the analysis does, or there are too many.
func Run(ctx context.Context, program *ir.Program, opts infer.Options) (*infer.Analysis, []Diagnostic, error) {
	ctx, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	cache, all := newGrammarCache(program.Grammar), ledger{verdicts: map[int]verdict{}}
	opts.Inspect = func(q *infer.Inquiry, index int, facts *infer.Facts) bool {
		suspicions := judge(cache.document(q), facts)
		v := verdict{effort: effort(suspicions)}
		if q.Premature() {
			return false
		}
		if all.enter(index, v) > maxEffort {
			stop(errTooFaulty)
		} else if len(suspicions) > 0 {
			v.diagnostics = diagnose(ctx, suspicions)
			all.enter(index, v)
		}
		return len(suspicions) > 0
	}
	a, err := infer.Analyse(ctx, program, opts)
	if err != nil {
		return nil, nil, err
	}
	return a, append(all.diagnostics(), misspeltTypes(a)...), nil
}

// A verdict is what the rules have found in one algorithm.
type verdict struct {
	diagnostics []Diagnostic
	effort      int
}

// A ledger holds the last verdict on each algorithm that has a suspicion.
type ledger struct {
	mu       sync.Mutex
	verdicts map[int]verdict
	effort   int
}

// enter returns the effort of all verdicts.
func (l *ledger) enter(index int, v verdict) int {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.effort += v.effort - l.verdicts[index].effort
	if l.verdicts[index] = v; v.effort == 0 {
		delete(l.verdicts, index)
	}
	return l.effort
}

func (l *ledger) diagnostics() []Diagnostic {
	each := make([][]Diagnostic, 0, len(l.verdicts))
	for _, index := range slices.Sorted(maps.Keys(l.verdicts)) {
		each = append(each, l.verdicts[index].diagnostics)
	}
	return slices.Concat(each...)
}

// maxEffort bounds the memory that findings take, and the time to search names for what was meant.
const maxEffort = 8_000_000

var errTooFaulty = errors.New("the document has too many mistakes to report: check that it is whole, and that it has its libraries")

// effort estimates the work of wording some suspicions, in names that are searched.
func effort(suspicions []*suspicion) (sum int) {
	const perFinding = 80
	for _, s := range suspicions {
		if sum += perFinding; is[*infer.UndefinedCall](s) {
			sum += len(s.program.Operations)
		}
	}
	return sum
}

// diagnose words what the rules find in one algorithm, and looks for fixes.
func diagnose(ctx context.Context, suspicions []*suspicion) []Diagnostic {
	p := suspicions[0].pass
	unedited := sync.OnceValue(func() []*suspicion { return judge(p.document, p.analysis.Amended(p.Func, nil)) })
	advised := 0
	for _, s := range suspicions {
		s.advising = advised < maxAdvised
		s.word()
		if s.notable() && s.advising && ctx.Err() == nil {
			advised++
			s.out.Fix = cmp.Or(s.out.Fix, s.verifiedRepair(unedited))
		}
		if s.out.Faults = s.faults(); s.level >= possible {
			s.out.Conflicts = s.conflicts()
		}
	}
	linkConsequences(suspicions)
	diagnostics := make([]Diagnostic, len(suspicions))
	for i, s := range suspicions {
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
