package rules

import (
	"strings"

	"github.com/agnivade/levenshtein"

	"github.com/stepcheck/stepcheck/analysis/internal/types"
	"github.com/stepcheck/stepcheck/internal/ir"
	"github.com/stepcheck/stepcheck/internal/source"
)

// verifiedRepair returns the first repair with which the step checks clean, and
// no other step gets worse than it is unedited.
func (s *suspicion) verifiedRepair(unedited func() []*suspicion) *ir.Edit {
	fn := s.Func
	if len(s.repairs) == 0 || s.expanded() {
		return nil
	}
	faults := func(suspicions []*suspicion) (here, all int) {
		for _, other := range suspicions {
			if other.level > watched || other.level == watched && other.out.Rule == s.out.Rule {
				if all++; other.out.Step.Number == s.out.Step.Number && other.out.Rule != unusedVariable {
					here++
				}
			}
		}
		return here, all
	}
	_, known := faults(unedited())
	for _, edit := range s.repairs {
		if !s.out.Step.Span.Contains(edit.Span) || strings.Contains(edit.Span.Text(), "\n") {
			continue
		}
		after := s.analysis.Amended(fn, &edit)
		if here, all := faults(judge(s.document, after)); here == 0 && all < known && opaque(after.Body) <= opaque(fn.Body()) {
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

// closest returns the candidate of which a name is most likely a misspelling, or "".
func (s *suspicion) closest(name string, candidates []string) string {
	if !s.advising {
		return ""
	}
	best, least := "", max(1, len(strings.Trim(name, "_|"))/3)+1
	for _, c := range candidates {
		if c == name || len(c) > len(name)+least || len(name) > len(c)+least+2 {
			continue
		}
		a, b := strings.ToLower(strings.Trim(name, "_")), strings.ToLower(strings.Trim(c, "_"))
		d := levenshtein.ComputeDistance(a, b)
		if min(len(a), len(b)) >= 3 && (strings.HasPrefix(a, b) || strings.HasPrefix(b, a)) {
			d = min(d, 1)
		}
		if d < least && d < len(a) {
			best, least = c, d
		}
	}
	return best
}

// offer adds a repair that puts text in place of a span.
func (s *suspicion) offer(at source.Span, text string) {
	if at.File != nil {
		s.repairs = append(s.repairs, ir.Edit{Span: at, Text: text})
	}
}

// offerWord adds a repair that replaces the first occurrence of old in a span.
func (s *suspicion) offerWord(in source.Span, old, text string) {
	if strings.Contains(in.Text(), old) {
		s.offer(in, strings.Replace(in.Text(), old, text, 1))
	}
}

// offerConversion adds the repairs that turn a number into one of a kind that is wanted.
func (s *suspicion) offerConversion(e ir.Expr, bad, want *types.Type) {
	if e == nil || bad.NumericKinds() == 0 || bad.NumericKinds()&want.NumericKinds() != 0 {
		return
	}
	at := e.Place()
	if inner, converted := e.(*ir.Convert); converted {
		s.offer(at, inner.X.Place().Text())
	}
	_, literal := e.(*ir.Value)
	switch wanted := want.NumericKinds(); {
	case bad.NumericKinds() != types.MathKind:
		if wanted&types.MathKind != 0 && !literal {
			s.offer(at, "ℝ("+at.Text()+")")
		}
	case wanted&types.NumberKind != 0 && literal && at.Text() == "0":
		s.offer(at, "*+0*<sub>𝔽</sub>")
	case wanted&types.NumberKind != 0 && literal:
		s.offer(at, "*"+at.Text()+"*<sub>𝔽</sub>")
	case wanted&types.NumberKind != 0:
		s.offer(at, "𝔽("+at.Text()+")")
	case wanted&types.BigIntKind != 0 && !literal:
		s.offer(at, "ℤ("+at.Text()+")")
	}
}
