package infer

// This file hands facts to whatever inspects them. Most algorithms are inspected as
// soon as they have been run, so that the next run can use their memory.

// An Inspector gets the facts of one checked algorithm, which last only until it returns. It is
// called on all cores. A later call for the same index, which gives the order of the text,
// overrules an earlier. It reports whether it has found anything; if not, the next
// version need not run an algorithm that it does not affect.
type Inspector func(q *Inquiry, index int, facts *Facts) (found bool)

// An Inquiry is an analysis as an Inspector sees it.
type Inquiry struct {
	*Analysis
	early     bool // some algorithms may not have been run
	premature bool
}

// Inquire returns an Inquiry of a finished analysis.
func (a *Analysis) Inquire() *Inquiry { return &Inquiry{Analysis: a} }

// Premature reports whether a question has been asked that needs every algorithm to have been run.
// The answer then meant nothing, and the facts will be inspected again.
func (q *Inquiry) Premature() bool { return q.premature }

// isWhole reports whether every algorithm has been run, for a question that needs that.
func (q *Inquiry) isWhole() bool {
	q.premature = q.early
	return !q.early
}

// inspectEarly inspects the members of a group that has just been solved. It
// leaves to conclude those whose callers may give types to their parameters.
func (a *Analysis) inspectEarly(g *group) {
	for _, fn := range g.members {
		if r := fn.last; r != nil {
			if !fn.untyped && !fn.Library {
				a.inspect(&Inquiry{Analysis: a, early: true}, fn, r.log)
			}
			fn.last = nil
			r.release()
		}
	}
}

func (a *Analysis) inspect(q *Inquiry, fn *function, facts *Facts) {
	if a.inspector != nil {
		fn.suspected = a.inspector(q, fn.index, facts)
	}
	fn.checks, fn.inspected = facts.checks(), !q.premature
}

// conclude inspects an algorithm now that all have been run, unless that can tell nothing new.
func (a *Analysis) conclude(fn *function) {
	switch {
	case fn.Library:
	case fn.group.reused && a.spared(fn):
		fn.checks = a.previous.byKey[fn.key].checks
	default:
		broken := a.brokenAssertions(fn)
		if fn.inspected && len(broken) == 0 {
			return
		}
		r := a.rerun(fn)
		r.interpret()
		for _, assertion := range broken {
			record(r.journal, *assertion)
		}
		a.inspect(a.Inquire(), fn, r.log)
		r.release()
	}
}
