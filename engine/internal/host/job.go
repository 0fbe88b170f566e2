package host

import (
	"cmp"
	"slices"

	"github.com/stepcheck/stepcheck/engine/internal/interp"
)

// A job is an Abstract Closure to be called when nothing else runs.
type job struct {
	steps, realm, scriptOrModule value
	due                          instant // of a timeout
}

func (h *Host) newJob(steps, realm value) job {
	if realm == interp.Null {
		realm = h.currentRealm()
	}
	j := job{steps: steps, realm: realm, scriptOrModule: interp.Null}
	if h.has("GetActiveScriptOrModule") {
		j.scriptOrModule = h.m.Call("GetActiveScriptOrModule")
	}
	return j
}

// enqueueJob stands in for HostEnqueuePromiseJob and HostEnqueueGenericJob.
func (h *Host) enqueueJob(args []value) value {
	j := h.newJob(args[0], args[1])
	a := h.agentOf(j.realm)
	a.jobs = append(a.jobs, j)
	a.rouse()
	return value{}
}

// enqueueTimeout stands in for HostEnqueueTimeoutJob.
func (h *Host) enqueueTimeout(args []value) value {
	j := h.newJob(args[0], args[1])
	j.due = h.run.cluster.now.after(args[2].Float())
	a := h.agentOf(j.realm)
	at, _ := slices.BinarySearchFunc(a.timeouts, j.due+1, func(t job, due instant) int { return cmp.Compare(t.due, due) })
	a.timeouts = slices.Insert(a.timeouts, at, j)
	a.rouse()
	return value{}
}

// runJobs runs the jobs of the surrounding agent until no more can come.
func (h *Host) runJobs() Ending {
	c := &h.run.cluster
	for a := c.current; ; {
		for len(a.timeouts) > 0 && a.timeouts[0].due <= c.now {
			a.jobs, a.timeouts = append(a.jobs, a.timeouts[0]), a.timeouts[1:]
		}
		if len(a.jobs) == 0 {
			if !h.idle() {
				return Ending{}
			}
			continue
		}
		j := a.jobs[0]
		a.jobs = a.jobs[1:]
		h.run.final.Jobs++
		var result value
		h.inContext(j.realm, j.scriptOrModule, func() {
			if h.has("ClearKeptObjects") {
				h.m.Call("ClearKeptObjects")
			}
			result = h.m.Apply(j.steps)
		})
		if result.IsAbrupt() {
			return h.threw(result)
		}
		h.takeTurns()
	}
}

// idle waits for a timeout, or for a job from another agent. It reports whether one may have come.
func (h *Host) idle() bool {
	c := &h.run.cluster
	a, until := c.current, never
	if len(a.timeouts) > 0 {
		until = a.timeouts[0].due
	} else if expecting := h.run.program.Expecting; a == c.agents[0] && (expecting == nil || !expecting()) {
		return false
	}
	a.idle = true
	defer func() { a.idle = false }()
	return h.wait(until)
}
