package interp

import (
	"bytes"
	"iter"

	"github.com/stepcheck/stepcheck/internal/ir"
)

// A siteID is the number of a Site in one machine.
type siteID uint32

const maxSites = 1 << 18

// coverage notes which instructions have run.
type coverage struct {
	sites  []Site
	ids    map[ir.Instr]siteID
	passed []Site // the assertions that are in prose
	// joint has the ids that stand for the first instruction of inlined steps and for the step that calls them.
	joint   map[siteID][2]siteID
	reached [maxSites]byte
}

func (c *coverage) id(site Site) siteID {
	id, ok := c.ids[site.Instr]
	if !ok {
		id = c.add(site)
		c.ids[site.Instr] = id
	}
	return id
}

func (c *coverage) add(site Site) siteID {
	if len(c.sites) == maxSites {
		panic(overBudget("the specification has too many steps"))
	}
	c.sites = append(c.sites, site)
	return siteID(len(c.sites) - 1)
}

// calledFrom returns an id that is at one site, and reaches that of its caller too.
func (c *coverage) calledFrom(id, caller siteID) siteID {
	both := c.add(c.sites[id])
	c.joint[both] = [2]siteID{id, caller}
	return both
}

func (c *coverage) each(yield func(siteID) bool) {
	reached := c.reached[:len(c.sites)]
	for id := len(reached); ; { // downwards, since a joint id is greater than those that it stands for
		if id = bytes.LastIndexByte(reached[:id], 1); id <= 0 {
			return
		}
		if both, ok := c.joint[siteID(id)]; ok {
			reached[both[0]], reached[both[1]] = 1, 1
		} else if !yield(siteID(id)) {
			return
		}
	}
}

// Reached lists the instructions that have run since ForgetReached. A step with
// none of its own, such as "Else,", is reached if a substep is.
func (m *Machine) Reached() iter.Seq[Site] {
	return func(yield func(Site) bool) {
		m.coverage.each(func(id siteID) bool { return yield(m.coverage.sites[id]) })
	}
}

// PassedOver lists the assertions that are not checked, or only in part, since they are
// in prose. It has those of every algorithm that has been called, whether or not they were reached.
func (m *Machine) PassedOver() []Site { return m.coverage.passed }

// ForgetReached starts the coverage anew. Rewind does not.
func (m *Machine) ForgetReached() { clear(m.coverage.reached[:len(m.coverage.sites)]) }
