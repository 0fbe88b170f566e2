// Package carry moves notes from one version of a specification to the next.
//
// Half of a specification's steps are in algorithms that have some note. Were
// those compiled and run again only to learn their new positions, a small edit
// would cost most of a whole check. Errors and warnings are always found anew.
package carry

import (
	"slices"
	"strings"
	"sync"

	"github.com/stepcheck/stepcheck/analysis/internal/rules"
	"github.com/stepcheck/stepcheck/internal/ir"
	"github.com/stepcheck/stepcheck/internal/source"
)

// A Carrier takes notes from an old version to a new one. It is safe for concurrent use.
type Carrier struct {
	old    map[*ir.Func][]rules.Diagnostic
	shifts map[*source.File]shift // by the old file

	mu      sync.Mutex
	carried []rules.Diagnostic
}

// New returns a Carrier for the diagnostics of an old program.
func New(old, now *ir.Program, diagnostics []rules.Diagnostic) *Carrier {
	c := &Carrier{old: map[*ir.Func][]rules.Diagnostic{}, shifts: shifts(old, now)}
	for _, d := range diagnostics {
		c.old[d.Func] = append(c.old[d.Func], d)
	}
	return c
}

// Carry takes over the diagnostics of an algorithm that the differences do not
// affect. It declines unless all are notes that point at no changed text.
func (c *Carrier) Carry(old, now *ir.Func) bool {
	m := &move{shifts: c.shifts, steps: map[*ir.Step]*ir.Step{nil: nil}}
	if m.span(old.Source) != now.Source {
		return false
	}
	moved := slices.Clone(c.old[old])
	for i, d := range moved {
		if d.Severity != rules.Note || len(d.Conflicts) > 0 { // those point into the old program
			return false
		}
		moved[i] = m.diagnostic(d, now)
	}
	if m.lost {
		return false
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	c.carried = append(c.carried, moved...)
	return true
}

// Diagnostics returns all that was carried. Their steps are copies of those of the compiled bodies.
func (c *Carrier) Diagnostics() []rules.Diagnostic { return c.carried }

// A move copies what one algorithm's diagnostics hold. Nothing of the old
// version may be left in them, not even a slice of its text, or it would stay in memory.
type move struct {
	shifts map[*source.File]shift
	steps  map[*ir.Step]*ir.Step
	lost   bool // some span has no place in the new version
}

func (m *move) diagnostic(d rules.Diagnostic, fn *ir.Func) rules.Diagnostic {
	d.Func, d.Step, d.Span, d.Message = fn, m.step(d.Step), m.span(d.Span), strings.Clone(d.Message)
	d.Gaps = each(d.Gaps, strings.Clone)
	d.Offending, d.Faults, d.Causes = each(d.Offending, strings.Clone), each(d.Faults, strings.Clone), each(d.Causes, m.span)
	d.Assumes = strings.Clone(d.Assumes)
	d.Remarks = each(d.Remarks, func(r rules.Remark) rules.Remark {
		r.Span, r.Message = m.span(r.Span), strings.Clone(r.Message)
		return r
	})
	if d.Fix != nil {
		d.Fix = &ir.Edit{Span: m.span(d.Fix.Span), Text: strings.Clone(d.Fix.Text)}
	}
	return d
}

func (m *move) step(old *ir.Step) *ir.Step {
	if _, done := m.steps[old]; !done {
		now := *old
		now.Span, now.Parent, now.Opaque = m.span(old.Span), m.step(old.Parent), each(old.Opaque, m.span)
		m.steps[old] = &now
	}
	return m.steps[old]
}

func (m *move) span(old source.Span) source.Span {
	if old.File == nil {
		return old
	}
	now, ok := m.shifts[old.File].apply(old)
	m.lost = m.lost || !ok
	return now
}

func each[T any](list []T, change func(T) T) []T {
	list = slices.Clone(list)
	for i, item := range list {
		list[i] = change(item)
	}
	return list
}
