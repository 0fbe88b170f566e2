package rules

import (
	"fmt"

	"github.com/stepcheck/stepcheck/analysis/internal/infer"
	"github.com/stepcheck/stepcheck/analysis/internal/types"
	"github.com/stepcheck/stepcheck/internal/ir"
	"github.com/stepcheck/stepcheck/internal/source"
)

// A suspicion is a diagnostic in the making. A rule fills in the first group of fields.
type suspicion struct {
	fact  infer.Fact
	claim level // how wrong the step is, if all that the analysis believes is true
	// value is what the suspicion is about, if it is about one; bad is the part of
	// its type that is wrong, and want what it should be.
	value     infer.Value
	bad, want *types.Type
	partly    bool        // the rest of its type is right
	at        source.Span // if not the fact's
	atCall    bool        // the step to edit is the one whose call gave the value
	// Suspicions with the same cause are one mistake. The cause is the value if
	// byValue is set, together with a name that nothing defines, if there is one.
	byValue bool
	byName  string
	// unread is set if wording that is not understood, or a library that is missing, may make the step right.
	unread bool

	*pass
	site    *infer.Site
	trail   infer.Trail
	level   level // as decided
	explain func(*suspicion)

	out      Diagnostic
	advising bool      // it is worth looking for a repair
	repairs  []ir.Edit // that may mend the step
	slip     *slip     // set if it may explain others
	// habit describes a mistake that is easily made in several steps at once, and that one comment can cover.
	habit []string
}

type cause struct {
	value int // see infer.Trail.ID
	name  string
}

func (s *suspicion) cause() cause {
	if s.byValue {
		return cause{s.trail.ID, s.byName}
	}
	return cause{name: s.byName}
}

// is reports whether a suspicion comes from a fact of some type.
func is[F infer.Fact](s *suspicion) bool {
	_, ok := s.fact.(F)
	return ok
}

// notable reports whether a reader may come to see it without asking for notes.
func (s *suspicion) notable() bool { return s.level > noted }

func (s *suspicion) expanded() bool { return s.site.Instr != nil && s.site.Instr.Where().Expanded }

// word completes the diagnostic.
func (s *suspicion) word() {
	s.explain(s)
	if s.expanded() {
		s.citeShorthand()
	}
	s.out.Message = capitalised(s.out.Message)
	s.out.Remarks = s.out.Remarks[:min(len(s.out.Remarks), MaxRemarks)]
}

// keepInStep moves the diagnostic to its whole step, if its phrase stands elsewhere.
func (s *suspicion) keepInStep() {
	step, phrase := s.out.Step.Span, s.out.Span
	inSubsteps := phrase.File == step.File && phrase.Start >= step.Start && !s.expanded()
	if !step.Contains(phrase) && !inSubsteps {
		s.out.Span = step
	}
}

// faults returns the keys of the habit, and of the bad value, which may go on to break other steps.
func (s *suspicion) faults() (keys []string) {
	if s.habit != nil && s.out.Fix == nil { // a step with a fix of its own keeps its comment, so that the fix can be applied
		keys = append(keys, fmt.Sprint(s.out.Rule, s.out.Severity, s.habit))
	}
	if s.trail.ID == 0 || !s.notable() || s.bad == nil {
		return keys
	}
	bad := s.bad
	if s.trail.InList {
		bad = bad.Element()
	}
	for _, part := range coarsely(bad) {
		keys = append(keys, fmt.Sprint(s.trail.ID, part))
	}
	return keys
}
