package page

import (
	"encoding/json"
	"path"
	"strconv"

	"github.com/stepcheck/stepcheck/internal/outcome"
	"github.com/stepcheck/stepcheck/internal/web"
)

// coverage is what tests have reached. Its methods write nothing if it is nil.
type coverage struct {
	reach  outcome.Reach
	shares map[*section]share
	// The lists of tests that the badges so far refer to. Most steps have the list of the step before.
	lists, tests, directories table
}

// A share counts steps.
type share struct{ reached, steps int }

func (s share) class() string {
	if s.reached < s.steps {
		return "share partial"
	}
	return "share"
}

func (p *page) addCoverage(reach outcome.Reach) {
	p.coverage = &coverage{reach: reach, shares: map[*section]share{}}
	for s, by := range reach {
		if pl := p.places.at(s.Span); pl != nil {
			share := p.coverage.shares[pl.section]
			if share.steps++; by.IsReached() {
				share.reached++
			}
			p.coverage.shares[pl.section] = share
		}
	}
}

func (c *coverage) writeShare(w *web.Writer, s *section) {
	if c == nil || c.shares[s].steps == 0 {
		return
	}
	share := c.shares[s]
	w.Element("span", number(share.reached)+" of "+count(share.steps, "step"), "class", share.class())
}

// writePercentage writes the share of some sections' steps that were reached, rounded down.
func (c *coverage) writePercentage(w *web.Writer, sections []*section) {
	if c == nil {
		return
	}
	var all share
	for _, s := range sections {
		all.reached, all.steps = all.reached+c.shares[s].reached, all.steps+c.shares[s].steps
	}
	if all.steps > 0 {
		w.Element("span", strconv.Itoa(100*all.reached/all.steps)+"%", "class", all.class())
	}
}

// writeBadge says in words or figures how a step is reached, and returns the class for that. A NOTE has neither.
func (c *coverage) writeBadge(w *web.Writer, s *step) (class string) {
	if c == nil {
		return ""
	}
	switch by := c.reach[s.Step]; {
	case by == nil:
		return ""
	case !by.IsReached():
		w.Element("span", "no test", "class", "reach")
		return "unreached"
	case by.Tests == 0:
		w.Element("button", "set-up", "class", "reach")
	default:
		w.Element("button", number(by.Tests), "class", "reach", "data-tests", strconv.Itoa(c.list(by.Shortest)))
	}
	return "reached"
}

// list returns the number of a list of tests.
func (c *coverage) list(tests []string) int {
	var numbers []byte
	for _, test := range tests {
		numbers = append(strconv.AppendInt(numbers, int64(c.tests.number(test)), 36), ' ')
	}
	return c.lists.number(string(numbers[:max(len(numbers)-1, 0)]))
}

// writeLists writes what reach.js reads.
func (c *coverage) writeLists(w *web.Writer) {
	if c == nil {
		return
	}
	tests := make([]string, len(c.tests.texts))
	for i, test := range c.tests.texts {
		directory, name := path.Split(test)
		tests[i] = strconv.Itoa(c.directories.number(directory)) + "/" + name
	}
	// Strings always encode, and with "<" escaped they cannot end the element.
	data, _ := json.Marshal(map[string][]string{"lists": c.lists.texts, "tests": tests, "directories": c.directories.texts})
	w.Wrap("script", web.HTML(data), "type", "application/json", "id", "reach")
}
