package witness

import (
	"context"
	"slices"
	"sync"

	"github.com/stepcheck/stepcheck/engine/internal/host"
	"github.com/stepcheck/stepcheck/engine/internal/interp"
	"github.com/stepcheck/stepcheck/engine/internal/synth"
)

// MaxSteps is the budget of one run. A witness is a few lines, and a step that loops must not hold up the search.
const MaxSteps = 400_000

// A judge tells whether a program is a witness. Goroutines may share it.
type judge struct {
	head, base *runner // base may be nil
	targets    []*target
}

// blamed returns the first of the faults of a run that is put down to a target.
func (j *judge) blamed(t *target, faults []Fault) (Fault, bool) {
	isAnothers := func(f Fault) bool {
		return slices.ContainsFunc(j.targets, func(other *target) bool { return other != t && !other.Unproved && other.isAt(other.named, f) })
	}
	for i, f := range faults {
		switch {
		case t.isAt(t.named, f):
			// What goes wrong after a known mistake says nothing against a step that is only unproved.
			return f, !t.Unproved || !slices.ContainsFunc(faults[:i], isAnothers)
		case t.isAt(t.later, f) && (j.base != nil || !isAnothers(f)):
			return f, true
		}
	}
	return Fault{}, false
}

// shows runs a program on its own, and returns the fault by which it bears a target out. One that the base has too does not count.
func (j *judge) shows(ctx context.Context, t *target, p synth.Program) (Fault, bool) {
	f, found := j.blamed(t, j.head.faults(ctx, p))
	if found && j.base != nil {
		found = !slices.ContainsFunc(j.base.faults(ctx, p), f.isLike)
	}
	return f, found && ctx.Err() == nil // a run that was stopped may only not have come to its fault
}

// A runner runs programs on one version, in hosts that it makes when they are needed.
type runner struct {
	spec *host.Spec

	mu   sync.Mutex
	idle []*host.Host
}

// with lends a host.
func (r *runner) with(ctx context.Context, use func(*host.Host)) {
	var h *host.Host
	r.mu.Lock()
	if last := len(r.idle) - 1; last >= 0 {
		h, r.idle = r.idle[last], r.idle[:last]
	}
	r.mu.Unlock()
	if h == nil { // it outlasts ctx, and making it has a budget of its own
		h = host.New(context.WithoutCancel(ctx), r.spec, host.Options{CheckTypes: true, Limits: interp.Limits{Steps: MaxSteps}}, nil)
	}
	use(h)
	r.mu.Lock()
	defer r.mu.Unlock()
	r.idle = append(r.idle, h)
}

// makesRealm reports whether a program would get to run at all.
func (r *runner) makesRealm(ctx context.Context) (made bool) {
	r.with(ctx, func(h *host.Host) { made = h.SetUp().Kind == host.Completed })
	return made
}

// faults returns those of making the realm, and then those of a program that has no other file.
func (r *runner) faults(ctx context.Context, p synth.Program) (faults []Fault) {
	p.Imports = nil
	r.with(ctx, func(h *host.Host) {
		if faults = faultsOf(h.SetUp()); h.SetUp().Kind == host.Completed {
			faults = append(faults, faultsOf(h.Run(ctx, p.Runnable()))...)
		}
	})
	return faults
}

// trace returns how a program ends, and the steps that it reaches.
func (r *runner) trace(ctx context.Context, p synth.Program) (end host.Ending, reached host.Coverage) {
	r.with(ctx, func(h *host.Host) {
		h.TakeCoverage()
		end = h.Run(ctx, p.Runnable())
		reached = h.TakeCoverage()
	})
	return end, reached
}

func (r *runner) close() {
	for _, h := range r.idle {
		h.Close()
	}
}
