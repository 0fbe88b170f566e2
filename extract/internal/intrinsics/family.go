package intrinsics

import (
	"slices"
	"strings"

	"github.com/stepcheck/stepcheck/extract/internal/markup"
)

// A family is a set of constructors that one group of clauses describes, with an alias for their name.
type family struct {
	alias   string
	members []string
	table   [][]string // if a table lists the members: its headings, then a row for each
}

var (
	replacement = pattern(`references to _(\w+)_ .*should be replaced with`)
	titleAlias  = pattern(`(?:^| )_([A-Z]\w+?)_`)
	leadingWord = pattern(`^\w+`)
)

// readFamily reads "references to _X_ should be replaced with the name from ...",
// which points to a table or to a clause with a subclause for each member.
func (r *reader) readFamily(s statement) {
	if !strings.Contains(s.text, "should be replaced") {
		return
	}
	m := replacement().FindStringSubmatch(s.text)
	if m == nil {
		return
	}
	list := s.node.Prev
	if refs := markup.Refs(s.node.Inner); len(refs) > 0 {
		list = r.byID[refs[len(refs)-1]]
	}
	f := r.families[m[1]]
	if f == nil {
		f = &family{alias: m[1]}
		r.families[f.alias] = f
	}
	switch {
	case list.Is(markup.Table):
		for i, row := range cells(list) {
			if i > 0 {
				f.add(row[0])
			}
			f.table = append(f.table, row)
		}
	case list.Is(markup.Clause):
		for sub := range list.Children(markup.Clause) {
			f.add(sub.Child(markup.Heading).Text())
		}
	}
}

func (f *family) add(words string) {
	if name := leadingWord().FindString(words); name != "" && !slices.Contains(f.members, name) {
		f.members = append(f.members, name)
	}
}

// cell returns what the family's table has for a member under a heading.
func (f *family) cell(member, heading string) string {
	for _, row := range f.table {
		if column := slices.Index(f.table[0], heading); column >= 0 && column < len(row) && leadingWord().FindString(row[0]) == member {
			return row[column]
		}
	}
	return ""
}

// instantiate puts a clause for each member in place of a clause that describes a family.
func (r *reader) instantiate(clauses []*clause) []*clause {
	var all []*clause
	for _, c := range clauses {
		name, _, _ := strings.Cut(c.title, "(")
		m := titleAlias().FindStringSubmatch(name)
		if m == nil {
			all = append(all, c)
		} else if f := r.families[m[1]]; f != nil {
			for _, member := range f.members {
				all = append(all, c.forMember(f, member))
			}
		}
	}
	return all
}

func (c *clause) forMember(f *family, member string) *clause {
	replace := strings.NewReplacer("_"+f.alias+"_", member, `"`+f.alias+`"`, `"`+member+`"`).Replace
	one := &clause{tree: c.tree, node: c.node, heading: c.heading, title: replace(c.title), family: f, member: member}
	for _, s := range c.statements {
		one.statements = append(one.statements, statement{replace(s.text), s.node})
	}
	return one
}
