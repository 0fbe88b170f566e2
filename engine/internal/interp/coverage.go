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
	sites   []Site
	ids     map[ir.Instr]siteID
	passed  map[siteID]bool // the assertions that are in prose
	reached [maxSites]byte
}

func (c *coverage) id(site Site) siteID {
	id, ok := c.ids[site.Instr]
	if !ok {
		if len(c.sites) == maxSites {
			panic(overBudget("the specification has too many steps"))
		}
		if c.ids == nil {
			c.ids, c.passed = map[ir.Instr]siteID{}, map[siteID]bool{}
		}
		id = siteID(len(c.sites))
		c.ids[site.Instr], c.sites = id, append(c.sites, site)
	}
	return id
}

func (c *coverage) each(yield func(siteID) bool) {
	reached := c.reached[:len(c.sites)]
	for id := 1; ; id++ {
		next := bytes.IndexByte(reached[id:], 1)
		if id += next; next < 0 || !yield(siteID(id)) {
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

// PassedOver lists the assertions among them that were not checked, or only in part, since they are in prose.
func (m *Machine) PassedOver() iter.Seq[Site] {
	return func(yield func(Site) bool) {
		m.coverage.each(func(id siteID) bool { return !m.coverage.passed[id] || yield(m.coverage.sites[id]) })
	}
}

// ForgetReached starts the coverage anew. Rewind does not.
func (m *Machine) ForgetReached() { clear(m.coverage.reached[:len(m.coverage.sites)]) }
