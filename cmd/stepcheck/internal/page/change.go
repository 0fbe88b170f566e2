package page

import (
	"slices"
	"strings"

	"github.com/stepcheck/stepcheck/extract"
	"github.com/stepcheck/stepcheck/internal/display"
)

// compareWith leaves on the page the sections that differ from those of a base, with their differences marked.
// All are new if the base is nil.
func (p *page) compareWith(base *extract.Spec) {
	var before []*section
	if base != nil {
		before = sectionsOf(base.Program().Text())
	}
	p.isExcerpt = true
	counterparts := p.pair(before)
	successors := map[*section]*section{}
	for _, s := range p.sections {
		old := counterparts[s]
		switch successors[old] = s; {
		case old == nil:
			s.role = added
		case merge(old.node, s.node):
			s.role = changed
		default:
			s.role = omitted
		}
	}
	p.addRemoved(before, successors)
	p.overview.sentences = append(p.overview.sentences, p.changes())
}

// pair finds the section of the base that each of the page's own was: by its id, an old id, or its name.
func (p *page) pair(before []*section) map[*section]*section {
	counterparts, isTaken := map[*section]*section{}, map[*section]bool{}
	currentID := func(s *section) string {
		if clause := p.prog.Clauses[s.node.ID]; clause != nil {
			return clause.ID
		}
		return s.node.ID
	}
	for _, key := range []func(*section) string{func(s *section) string { return s.node.ID }, currentID, (*section).name} {
		waiting := map[string][]*section{}
		for _, old := range before {
			if k := key(old); k != "" && !isTaken[old] {
				waiting[k] = append(waiting[k], old)
			}
		}
		for _, s := range p.sections {
			if k := key(s); counterparts[s] == nil && len(waiting[k]) > 0 {
				counterparts[s], isTaken[waiting[k][0]], waiting[k] = waiting[k][0], true, waiting[k][1:]
			}
		}
	}
	return counterparts
}

// addRemoved puts each section that only the base has after the one that it followed.
func (p *page) addRemoved(before []*section, successors map[*section]*section) {
	following := map[*section][]*section{}
	var previous *section
	for _, old := range before {
		if s := successors[old]; s != nil {
			previous = s
			continue
		}
		setChanged(old.node, display.Deleted)
		old.role, old.place = removed, &place{node: old.node, section: old, id: p.ids.take("removed-" + old.node.ID)}
		following[previous] = append(following[previous], old)
	}
	sections := following[nil]
	for _, s := range p.sections {
		sections = append(append(sections, s), following[s]...)
	}
	p.sections = sections
}

// changes counts the clauses that differ, in a sentence.
func (p *page) changes() string {
	var parts []string
	for _, r := range []role{changed, added, removed} {
		n := len(slices.DeleteFunc(slices.Clone(p.sections), func(s *section) bool { return s.role != r }))
		if n > 0 {
			parts = append(parts, count(n, roleNames[r]+" clause"))
		}
	}
	if parts == nil {
		return "The text of no clause has changed."
	}
	return strings.Join(parts, ", ") + "."
}
