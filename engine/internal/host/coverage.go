package host

import (
	"maps"
	"strings"

	"github.com/stepcheck/stepcheck/internal/ir"
	"github.com/stepcheck/stepcheck/internal/parallel"
)

// Coverage holds the steps that were reached, each with its algorithm.
type Coverage map[*ir.Step]*ir.Func

// TakeCoverage returns the steps reached since it was last called.
func (h *Host) TakeCoverage() Coverage {
	reached := Coverage{}
	for site := range h.m.Reached() {
		for step := site.Step(); step != nil && reached[step] == nil; step = step.Parent {
			reached[step] = site.Func
		}
	}
	h.m.ForgetReached()
	return reached
}

// PassedOver returns the assertions in prose of the algorithms that have been called.
func (h *Host) PassedOver() Coverage {
	passed := Coverage{}
	for _, site := range h.m.PassedOver() {
		passed[site.Step()] = site.Func
	}
	return passed
}

// SetUpCoverage returns the steps that made the realm, on which every run depends.
func (h *Host) SetUpCoverage() Coverage { return maps.Clone(h.setUpSteps) }

// Steps returns every step of the specification that is no NOTE, without those of its libraries.
func (s *Spec) Steps() []*ir.Step {
	funcs := s.prog.Funcs
	parallel.Each(len(funcs), func(i int) {
		if !funcs[i].Library {
			funcs[i].Body()
		}
	})
	var steps []*ir.Step
	for _, fn := range funcs {
		if fn.Library || fn.Body() == nil {
			continue
		}
		for _, step := range fn.Body().Steps {
			if !strings.HasPrefix(step.Span.Text(), "NOTE:") {
				steps = append(steps, step)
			}
		}
	}
	return steps
}
