package model

import (
	"strings"

	"github.com/stepcheck/stepcheck/extract/internal/grammar"
	"github.com/stepcheck/stepcheck/extract/internal/markup"
	"github.com/stepcheck/stepcheck/extract/internal/phrase"
	"github.com/stepcheck/stepcheck/internal/ir"
	"github.com/stepcheck/stepcheck/internal/source"
)

const earlyErrors = "Early Errors"

var (
	// An annex adds cases under a paragraph that names their operation.
	augmentations = phrase.NewWording[struct{ Name markup.Passage }]("The static|runtime semantics of $word:name [ $remainder ]")
	// "The Name of <production> is ...", which may have two names and several productions.
	inlineDefinitions = phrase.NewWording[struct {
		Names   []markup.Passage
		Meaning markup.Passage
	}](inlineSubject+"[ $anything ] is $remainder:meaning", inlineSubject+"[ $remainder ]")
	prohibitions = phrase.NewWording[struct{}](
		"< It is | Always throw > a Syntax Error if [ any ] < source text | code > < is matched by | matches > this production|rule .")
)

const inlineSubject = "The $name:names [ and [ the ] $word:names ] of $production "

// A caseReader reads the productions of one clause with what follows each.
//
// Among a unit's Funcs, the header of a syntax-directed operation is a
// DirectedCase with no Forms and no body, and its default definition one with
// no Forms. Until they are registered, cases have only the parameters that
// their own clause gives.
type caseReader struct {
	*linker
	unit   *unit
	clause *clause
	header signature

	productions []*markup.Node // those that the next definition is for
	defined     bool           // they have had a definition
	described   bool           // prose has followed them
	cases       int
}

// readCases reads the cases of syntax-directed operations and the early error
// rules in a clause. It returns the algorithms that are neither.
func (l *linker) readCases(u *unit, c *clause, s signature) (others []*markup.Node) {
	r := caseReader{linker: l, unit: u, clause: c, header: s}
	declared := r.declaresOperation()
	if !declared && !s.semantics && c.parent != nil && c.parent.directed != nil {
		r.header = *c.parent.directed // a subclause that only groups some of the cases
	}
	for n := c.node.First; n != nil; n = n.Next {
		switch n.Element {
		case markup.Syntax:
			r.production(n)
		case markup.Algorithm:
			if hasSteps(n) && !r.steps(n, declared) {
				others = append(others, n)
			}
			r.defined = true
		case markup.Bullets:
			r.list(n)
		case markup.Paragraph:
			r.paragraph(n)
		}
	}
	r.endProductions()
	if (declared || r.cases > 0) && r.header.name == s.name && isOperationName(s.name) {
		c.directed = new(r.header)
		fn := u.add(r.header.newFunc(ir.DirectedCase, c))
		u.annotated[fn] = r.header.annotated
		fn.SkipReturnChecks = c.headerEntry("skip return checks").Text() == "true"
	}
	return others
}

func isOperationName(name string) bool { return name != "" && leadingName(name) == name }

func (r *caseReader) declaresOperation() bool {
	kind := r.clause.node.Attr("type")
	if kind == "" {
		return r.header.semantics && !r.header.listed && isOperationName(r.header.name)
	}
	return kind == "sdo" || kind == "syntax-directed operation"
}

func (r *caseReader) production(n *markup.Node) {
	if r.defined || r.described {
		r.endProductions()
	}
	if !isExample(n) && (n.Attr("type") != "definition" || n.Next.Is(markup.Algorithm)) && !explainsNotation(r.clause) {
		r.productions = append(r.productions, n)
	}
}

// endProductions notes productions that have only prose for a definition.
func (r *caseReader) endProductions() {
	if !r.defined && r.described && r.declaresOperation() {
		r.newCase(r.header.name, r.productions)
	}
	r.productions, r.defined, r.described = nil, false, false
}

// steps reads an algorithm if it is a case or a default definition.
func (r *caseReader) steps(n *markup.Node, declared bool) bool {
	if n.HasAttr("replaces-step") {
		return false
	}
	var fn *ir.Func
	switch name, productions := legacyEvaluation(n.Prev); {
	case productions != nil:
		fn = r.newCase(name, productions)
	case len(r.productions) > 0 && !r.defined && isOperationName(r.header.name):
		if fn = r.newCase(r.header.name, r.productions); fn == nil {
			return true // its productions are deleted
		}
	case declared && containsAny(n.Prev.Text(), "default definition", "not listed"):
		fn = r.unit.add(r.header.newFunc(ir.DirectedCase, r.clause))
		fn.Title += " by default"
	}
	if fn != nil {
		r.setSteps(fn, r.clause, n)
	}
	return fn != nil
}

// newCase adds a Func for some productions, unless they have no forms.
func (r *caseReader) newCase(name string, productions []*markup.Node) *ir.Func {
	var fn *ir.Func
	for _, n := range productions {
		forms, known := r.unit.cited[n]
		if delete(r.unit.cited, n); !known {
			forms = grammar.Resolve(r.prog.Grammar, n.Inner)
		}
		switch {
		case len(forms) == 0:
		case fn != nil:
			fn.Forms = append(fn.Forms, forms...)
		default:
			fn = &ir.Func{Name: name, Kind: ir.DirectedCase, Clause: r.clause.Clause, Header: trimmed(n.Inner), Forms: forms}
			fn.Title = name + " of " + forms[0].Text
			fn.Params = r.header.params
		}
	}
	if fn == nil {
		return nil
	}
	if name == r.header.name {
		r.cases++
	}
	return r.unit.add(fn)
}

func (r *caseReader) paragraph(n *markup.Node) {
	r.described = len(r.productions) > 0
	if r.inlineDefinition(n) {
		return
	}
	if !n.Next.Is(markup.Syntax) && !n.Prev.Is(markup.Heading) && !n.Prev.Is(markup.Syntax) && !n.Prev.Is(markup.Aside) {
		return
	}
	raw := n.Inner.Text()
	if strings.Contains(raw, "semantics") {
		if said, ok := augmentations.Match(&r.parser, n.Passage().FirstSentence()); ok {
			r.endProductions()
			r.header = signature{name: said.Name.Name()}
		}
	}
	if strings.Contains(raw, "With") && !r.header.listed {
		if params := r.legacyCaseParams(n.Passage()); params != nil {
			r.header.params = params
		}
	}
}

func (r *caseReader) list(n *markup.Node) {
	if len(r.productions) > 0 && r.isRuleList(n) {
		r.defined = true
		fn := r.newCase(earlyErrors, r.productions)
		if fn == nil {
			return
		}
		fn.Kind, fn.Notation, fn.Source, fn.Params = ir.EarlyErrors, ir.RuleList, n.Inner, nil
		for rule := range n.Children(markup.Bullet) {
			if r.forbids(rule) {
				for _, form := range fn.Forms {
					form.Forbidden = true
				}
			}
		}
		return
	}
	for item := range n.Children(markup.Bullet) {
		if p := item.First; p.Is(markup.Paragraph) {
			r.inlineDefinition(p)
		} else {
			r.inlineDefinition(item)
		}
	}
}

// forbids reports whether an early error rule allows its productions nowhere.
func (r *caseReader) forbids(rule *markup.Node) (always bool) {
	if containsAny(rule.Inner.Text(), "this production", "this rule") {
		_, always = prohibitions.Match(&r.parser, r.glance(rule))
	}
	return always
}

func (r *caseReader) isRuleList(n *markup.Node) bool {
	if strings.HasSuffix(r.header.name, earlyErrors) {
		return n.Text() != ""
	}
	return strings.HasPrefix(n.Child(markup.Bullet).Text(), "It is a Syntax Error")
}

// inlineDefinition reads a case that is one sentence, and reports whether there is one.
func (r *caseReader) inlineDefinition(n *markup.Node) bool {
	if !n.First.Is(markup.Syntax) {
		return false
	}
	said, ok := inlineDefinitions.Match(&r.parser, r.glance(n))
	if !ok {
		return false
	}
	var productions []*markup.Node
	for p := n.First; p.Is(markup.Syntax) && (said.Meaning.IsEmpty() || p.Inner.Start < said.Meaning.Span().Start); p = p.Next {
		productions = append(productions, p)
	}
	for _, name := range said.Names {
		if fn := r.newCase(name.Name(), productions); fn != nil {
			fn.Notation, fn.Source = ir.Sentence, trimmed(n.Inner)
		}
	}
	return true
}

// trimmed returns a span without the blanks at its ends.
func trimmed(s source.Span) source.Span {
	const blank = " \t\n"
	s.Start += int32(len(s.Text()) - len(strings.TrimLeft(s.Text(), blank)))
	s.End = s.Start + int32(len(strings.TrimRight(s.Text(), blank)))
	return s
}
