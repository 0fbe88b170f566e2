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
					r.sources = append(r.sources, source)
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
	outer, depth, at := m.parsing.checking, m.budget.depth, m.at
	defer func() {
		if p := recover(); p != nil {
			var ok bool
			if failure, ok = p.(*syntax.Error); !ok {
				panic(p)
			}
		}
		m.parsing.checking, m.budget.depth, m.at = outer, depth, at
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
		if v.leaving || r.demandCover {
			m.applyRules(r, node)
		} else if r.sources != nil {
			pending = append(pending, visit{node, true})
		}
		if v.leaving || !node.HasEarlyErrorsWithin() {
			continue
		}
		m.budget.spend(1)
		if node.NeedsNonStrictCode() && node.IsStrict() {
			panic(errorAt(node, "strict mode code does not allow this form of "+node.Form.Owner.Name))
		}
		for _, child := range slices.Backward(node.Children()) {
			if r.demandCover {
				child = child.CoveredOrSelf()
			}
			pending = append(pending, visit{node: child})
		}
	}
	return nil
}

// applyRules panics with a *syntax.Error if a node breaks a rule.
func (m *Machine) applyRules(r *formRules, node *syntax.Node) {
	for _, source := range r.sources[len(r.cases):] {
		r.cases = append(r.cases, m.caseFor(source, node.Form))
	}
	for _, fn := range r.cases {
		if fn.enter(fn, nil, stackFrame(new(Value)), Node(node)).IsAbrupt() {
			panic(errorAt(node, plainText(m.LastThrow().Span().Text())))
		}
	}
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

// inForce returns the instructions of an algorithm, less the early error rules that
// a later list states again, for the same forms, with some words inserted.
func (m *Machine) inForce(source *ir.Func, body *ir.Body) ir.Block {
	if source.Kind != ir.EarlyErrors || source.Forms[0].Index < 0 {
		return body.Block
	}
	words := func(rule string) string { return strings.ReplaceAll(plainText(rule), " ", "") }
	amended := map[string]bool{}
	lists := m.earlyRules()[source.Forms[0].Index].sources
	for _, later := range lists[slices.Index(lists, source)+1:] {
		if !strings.Contains(later.Source.Text(), "<ins>") {
			continue
		}
		for _, rule := range later.Body().Steps {
			amended[words(insertions().ReplaceAllString(rule.Span.Text(), ""))] = true
		}
	}
	return slices.DeleteFunc(slices.Clone(body.Block), func(in ir.Instr) bool {
		return len(amended) > 0 && in.Where().Step != nil && amended[words(in.Where().Step.Span.Text())]
	})
}
