package host

import (
	"math"
	"slices"
	"time"

	"github.com/stepcheck/stepcheck/engine/internal/interp"
	"github.com/stepcheck/stepcheck/internal/ir"
)

// An instant is a number of nanoseconds since the epoch, on a clock that only the program moves.
type instant int64

const (
	never     instant = math.MaxInt64
	startTime instant = 1_750_000_000 * instant(time.Second) // in June 2025

	// A program that watches the clock, or spins on shared memory, must see time pass.
	perReading = instant(time.Millisecond)
	perTurn    = instant(100 * time.Microsecond)

	maxAgents = 32
)

func instantAt(milliseconds float64) instant { return instant(0).after(milliseconds) }

func (t instant) after(milliseconds float64) instant {
	const year2200 = 7.3e12
	if !(milliseconds > 0) {
		return t
	} else if float64(t)/1e6+milliseconds > year2200 {
		return never
	}
	return t + instant(math.Ceil(milliseconds))*instant(time.Millisecond)
}

// A cluster is the agents of a run. They share one machine and take turns in a fixed order.
type cluster struct {
	agents  []*agent // the first runs the program
	current *agent
	now     instant
	fault   error // of an agent but the first
	ending  bool
	reports []value
}

// An agent but the first has a goroutine, which runs only in its turn.
type agent struct {
	record   value
	turn     chan struct{}
	until    instant // it has nothing to do before then
	idle     bool    // it waits for a job
	critical bool
	ended    bool
	jobs     []job
	timeouts []job
	receiver value // of a broadcast
}

func (c *cluster) start(record value) {
	c.current, c.now = &agent{record: record}, startTime
	c.agents = []*agent{c.current}
}

// rouse ends the wait for a job.
func (a *agent) rouse() {
	if a.idle {
		a.until = 0
	}
}

func (h *Host) newAgentRecord(index int) value {
	m, signifier := h.m, interp.Integer(int64(index))
	events := h.blankRecord("Agent Events Record")
	m.Set(events, "AgentSignifier", signifier)
	var execution value
	if index == 0 {
		execution = h.blankRecord("candidate execution Record", "candidate execution")
		m.Set(execution, "EventsRecords", m.NewList(events))
	} else {
		execution = m.Get(h.mainAgent, "CandidateExecution")
		m.Append(m.Get(execution, "EventsRecords").List(), events)
	}
	record := h.blankRecord("Agent Record")
	m.Set(record, "Signifier", signifier)
	m.Set(record, "CandidateExecution", execution)
	return record
}

// blankRecord makes a Record whose Lists are empty, whose integers are 0 and whose Booleans are *true*.
func (h *Host) blankRecord(names ...string) value {
	kinds := h.spec.prog.Kinds
	i := slices.IndexFunc(kinds, func(k *ir.Kind) bool { return slices.Contains(names, k.Name) })
	if i < 0 {
		return h.m.NewRecord(names[0])
	}
	record := h.m.NewRecord(kinds[i].Name)
	for _, field := range kinds[i].Fields {
		if field.Type == nil {
			continue
		}
		switch field.Type.Kind {
		case ir.ListType:
			h.m.Set(record, field.Name, h.m.NewList())
		case ir.Integer:
			h.m.Set(record, field.Name, interp.Integer(0))
		case ir.Boolean:
			h.m.Set(record, field.Name, interp.True)
		default:
			h.m.Set(record, field.Name, h.m.Enum("empty"))
		}
	}
	return record
}

func (h *Host) agentOf(realm value) *agent {
	c := &h.run.cluster
	if len(c.agents) > 1 {
		if signifier := h.m.Get(realm, "AgentSignifier"); isPresent(signifier) {
			return c.agents[signifier.Int()]
		}
	}
	return c.current
}

// takeTurns lets the other agents run.
func (h *Host) takeTurns() {
	if c := &h.run.cluster; len(c.agents) > 1 && !c.current.critical {
		c.now += perTurn
		h.wait(c.now)
	}
}

// wait lets time pass and other agents run, until an instant or until the agent is woken.
// It returns false to the first agent if that can never happen.
func (h *Host) wait(until instant) bool {
	c := &h.run.cluster
	self := c.current
	self.until = until
	if next := c.next(); next != self {
		h.m.Spend(1)
		h.m.Aside(func() {
			c.pass(next)
			<-self.turn
		})
	}
	if c.ending {
		h.m.GiveUp("the run has ended")
	} else if c.fault != nil {
		panic(c.fault)
	}
	return self.until != never
}

// next returns the agent whose turn it is, and moves the clock on if all are waiting.
func (c *cluster) next() *agent {
	at := slices.Index(c.agents, c.current)
	first, soonest := c.agents[0], never
	for i := range c.agents {
		if a := c.agents[(at+1+i)%len(c.agents)]; !a.ended && max(a.until, c.now) < soonest {
			first, soonest = a, max(a.until, c.now)
		}
	}
	if soonest != never {
		c.now = soonest
	}
	return first
}

func (c *cluster) pass(to *agent) {
	c.current = to
	to.turn <- struct{}{}
}

// startAgent runs a script in a new agent, which gets its first turn at once.
func (h *Host) startAgent(script *Source) {
	c := &h.run.cluster
	if len(c.agents) == maxAgents {
		h.m.GiveUp("there are too many agents")
	}
	if c.agents[0].turn == nil {
		c.agents[0].turn = make(chan struct{})
	}
	a := &agent{record: h.newAgentRecord(len(c.agents)), turn: make(chan struct{})}
	c.agents = append(c.agents, a)
	go func() {
		<-a.turn
		var err error
		if !c.ending {
			err = h.m.Run(h.run.ctx, func() { h.runAgent(script) })
		}
		if a.ended = true; c.ending || err != nil {
			c.fault = err
			c.pass(c.agents[0])
		} else {
			c.pass(c.next())
		}
	}()
	h.wait(c.now)
}

func (h *Host) runAgent(script *Source) {
	h.newRealm()
	var end Ending
	if result := h.evaluateScript(script); result.IsAbrupt() {
		end = h.threw(result)
	} else {
		end = h.runJobs()
	}
	if end.Kind == Threw {
		h.m.Fail("an agent threw " + end.Message)
	}
}

// endAgents unwinds the agents that the program left waiting.
func (h *Host) endAgents() {
	c := &h.run.cluster
	c.ending = true
	for i, a := range c.agents {
		if i > 0 && !a.ended {
			h.m.Aside(func() {
				c.pass(a)
				<-c.agents[0].turn
			})
		}
	}
}

// readClock returns the time, and then lets some pass.
func (h *Host) readClock() instant {
	c := &h.run.cluster
	now := c.now
	c.now += perReading
	return now - now%instant(time.Millisecond)
}

func (h *Host) suspendAgent(args []value) value {
	if !h.wait(instantAt(args[0].Float())) {
		h.m.GiveUp("the agent waits for ever")
	}
	return value{}
}

func (h *Host) readShared(args []value) value {
	h.takeTurns()
	bytes, from, n := args[0].Block().Bytes, args[1].Int(), args[2].Int()
	if from < 0 || n < 0 || from+n > len(bytes) {
		h.m.Fail("the step reads beyond the end of a Shared Data Block")
	}
	return h.byteList(bytes[from : from+n])
}

type waiterKey struct {
	block *interp.Block
	index int
}

func (h *Host) waiterList(args []value) value {
	key := waiterKey{args[0].Block(), args[1].Int()}
	if h.run.waiterLists == nil {
		h.run.waiterLists = map[waiterKey]value{}
	}
	if _, ok := h.run.waiterLists[key]; !ok {
		h.run.waiterLists[key] = h.blankRecord("WaiterList Record")
	}
	return h.run.waiterLists[key]
}
