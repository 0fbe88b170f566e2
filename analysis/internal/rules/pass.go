package rules

import (
	"cmp"
	"iter"
	"slices"
	"sync"

	"github.com/stepcheck/stepcheck/analysis/internal/infer"
	"github.com/stepcheck/stepcheck/analysis/internal/types"
	"github.com/stepcheck/stepcheck/internal/ir"
	"github.com/stepcheck/stepcheck/internal/source"
)

// A document is what the rules may ask of the whole specification.
type document struct {
	analysis *infer.Inquiry
	program  *ir.Program
	model    *types.Model
	*grammarCache
	oldGaps []string // that messages leave out; see BeyondGaps
}

// A grammarCache holds what the passes over several algorithms have worked out about the grammar.
type grammarCache struct {
	enclosedForms func() map[string]bool
	knownGaps     sync.Map
	knownForms    sync.Map // by *ir.Directed
}

func newGrammarCache(g *ir.Grammar) *grammarCache {
	return &grammarCache{enclosedForms: sync.OnceValue(func() map[string]bool { return enclosedForms(g) })}
}

// newDocument returns the document of a finished analysis.
func newDocument(a *infer.Analysis) *document {
	return newGrammarCache(a.Program().Grammar).document(a.Inquire())
}

func (c *grammarCache) document(q *infer.Inquiry) *document {
	return &document{analysis: q, program: q.Program(), model: q.Model(), grammarCache: c}
}

// A pass is what a rule sees of one algorithm, and where it puts what it suspects.
type pass struct {
	*document
	*infer.Facts

	rule       *Rule
	suspicions []*suspicion
	unchecked  []*ir.Step // in which the rule has met an unknown type
	mentions   *mentions
}

func (p *pass) apply(rule *Rule) {
	p.rule = rule
	rule.check(p)
}

// each yields the algorithm's facts of one type.
func each[F infer.Fact](p *pass) iter.Seq[F] { return infer.Each[F](p.Facts) }

// suspect notes a possible mistake. If it is to be reported, explain is then called
// to give it a message, remarks and repairs.
func (p *pass) suspect(s suspicion, explain func(*suspicion)) {
	if s.site = s.fact.Where(); s.site.Step == nil {
		return
	}
	s.pass, s.explain, s.trail = p, explain, s.value.Trail(s.bad)
	s.out = Diagnostic{Rule: p.rule.Name, Func: p.Func, Step: s.site.Step, Span: s.site.Span}
	s.out.Relays = is[*infer.Result](&s) && s.trail.Callee != nil
	if s.at.File != nil {
		s.out.Span = s.at
	}
	if s.atCall {
		s.out.Step, s.out.Span = s.trail.Step, s.trail.Expr.Place()
	}
	s.keepInStep()
	p.suspicions = append(p.suspicions, &s)
}

// cannotTell notes that the rule passes a step only for want of knowledge.
func (p *pass) cannotTell(site *infer.Site) {
	if site.Reached {
		p.unchecked = append(p.unchecked, site.Step)
	}
}

// judge applies every rule to an algorithm, decides each severity, and keeps one
// suspicion for each mistake.
func judge(doc *document, facts *infer.Facts) []*suspicion {
	p := &pass{document: doc, Facts: facts}
	for _, rule := range All {
		p.apply(rule)
	}
	reported := slices.DeleteFunc(p.suspicions, func(s *suspicion) bool { return s.decide() == silent })
	slices.SortStableFunc(reported, func(a, b *suspicion) int { return cmp.Compare(a.site.Order, b.site.Order) })
	return onePerMistake(withoutUnusedInFaultySteps(reported))
}

// onePerMistake keeps the first of the gravest suspicions that share a place or a cause.
func onePerMistake(all []*suspicion) []*suspicion {
	if len(all) < 2 {
		return all
	}
	type place struct {
		rule string
		step *ir.Step
		span source.Span
	}
	var kept []*suspicion
	byPlace, byCause := map[place]int{}, map[cause]int{}
	for _, s := range all {
		here, why := place{s.out.Rule, s.out.Step, s.out.Span}, s.cause()
		at, repeats := byPlace[here]
		if j, ok := byCause[why]; ok && (!repeats || j < at) {
			at, repeats = j, true
		}
		switch {
		case !repeats:
			at, kept = len(kept), append(kept, s)
		case s.out.Severity > kept[at].out.Severity:
			kept[at] = s
		default:
			continue
		}
		if byPlace[here] = at; why != (cause{}) {
			byCause[why] = at
		}
	}
	return kept
}
