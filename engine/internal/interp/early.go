package interp

import (
	"html"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/stepcheck/stepcheck/engine/internal/syntax"
	"github.com/stepcheck/stepcheck/internal/ir"
)

// formRules are the early error rules of one form.
type formRules struct {
	sources []*ir.Func
	cases   []*function // compiled when the form is first met
	// demandCover is set if they say that a child must cover something. They then
	// run before those of the children, and the covered tree is checked in the child's place.
	demandCover bool
}

func (m *Machine) earlyRules() []formRules {
	if m.parsing.rules == nil {
		m.parsing.rules = make([]formRules, len(m.prog.Grammar.Forms))
		for _, source := range m.prog.Funcs {
			for _, form := range source.Forms {
				if source.Kind == ir.EarlyErrors && form.Index >= 0 {
					r := &m.parsing.rules[form.Index]
					r.sources = append(slices.DeleteFunc(r.sources, func(earlier *ir.Func) bool { return restates(source, earlier) }), source)
					r.demandCover = r.demandCover || strings.Contains(source.Source.Text(), "cover")
				}
			}
		}
	}
	return m.parsing.rules
}

// earlyError returns the first early error in a tree, or nil. The rules of a node
// run after those of its children, because static semantics take the children to be valid.
func (m *Machine) earlyError(root *syntax.Node) (failure *syntax.Error) {
	outer, depth, at, current, frames := m.parsing.checking, m.budget.depth, m.at, m.current, m.stack
	defer func() {
		if p := recover(); p != nil {
			var ok bool
			if failure, ok = p.(*syntax.Error); !ok {
				panic(p)
			}
			m.regions.touch(ancient) // the panic may have cut some short
		}
		m.parsing.checking, m.budget.depth, m.at, m.current, m.stack = outer, depth, at, current, frames
	}()
	m.parsing.checking = root.Source
	type visit struct {
		node    *syntax.Node
		leaving bool
	}
	rules, pending := m.earlyRules(), append(make([]visit, 0, 64), visit{node: root})
	for len(pending) > 0 {
		v := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		node, r := v.node, &rules[v.node.Form.Index]
		switch {
		case r.sources == nil:
		case !v.leaving && !r.demandCover:
			pending = append(pending, visit{node, true})
		case m.breaks(r, node):
			return errorAt(node, plainText(m.LastThrow().Span().Text()))
		}
		if v.leaving || !node.HasEarlyErrorsWithin() {
			continue
		}
		m.budget.spend(1)
		if node.NeedsNonStrictCode() && node.IsStrict() {
			return errorAt(node, "strict mode code does not allow this form of "+node.Form.Owner.Name)
		}
		for _, child := range slices.Backward(node.Children()) {
			if r.demandCover {
				child = child.CoveredOrSelf()
			}
			pending = append(pending, visit{node: child.ChainEnd()})
		}
	}
	return nil
}

// breaks reports whether a node breaks some rules. The last throw is then that of the rule.
func (m *Machine) breaks(r *formRules, node *syntax.Node) bool {
	for _, source := range r.sources[len(r.cases):] {
		r.cases = append(r.cases, m.caseFor(source, node.Form))
	}
	return slices.ContainsFunc(r.cases, func(fn *function) bool { return fn.call(Node(node), nil).IsAbrupt() })
}

func errorAt(node *syntax.Node, message string) *syntax.Error {
	return &syntax.Error{Source: node.Source, Offset: int(node.Start), Message: message}
}

var (
	tags       = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`(?s)<del>.*?</del>|</?[a-z][^>]*>|[|]`) })
	insertions = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`(?s)<ins>.*?</ins>`) })
)

// plainText returns a rule without its markup.
func plainText(rule string) string {
	return strings.Join(strings.Fields(html.UnescapeString(tags().ReplaceAllString(rule, ""))), " ")
}

// restates reports whether a list of rules takes the place of one in another clause: it has one of
// the same rules, perhaps with words inserted. That is how an annex modifies them.
func restates(later, earlier *ir.Func) bool {
	if later.Clause == earlier.Clause {
		return false
	}
	rules := func(list string) (plain []string) {
		for _, rule := range strings.Split(list, "<li")[1:] {
			plain = append(plain, strings.ReplaceAll(plainText("<li"+rule), " ", ""))
		}
		return plain
	}
	known := rules(earlier.Source.Text())
	return slices.ContainsFunc(rules(insertions().ReplaceAllString(later.Source.Text(), "")), func(rule string) bool {
		return slices.Contains(known, rule)
	})
}
