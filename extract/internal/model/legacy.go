package model

// This file holds the conventions from before structured headers, in which
// prose says what an algorithm is. Release branches and many proposals are
// still written so.

import (
	"slices"
	"strings"

	"github.com/stepcheck/stepcheck/extract/internal/markup"
	"github.com/stepcheck/stepcheck/extract/internal/phrase"
	"github.com/stepcheck/stepcheck/internal/ir"
)

var (
	receiverProse = phrase.NewWording[struct{ Receiver markup.Passage }](
		"[ $anything ] internal|concrete method of|for $receiver:receiver [ $remainder ]",
		"receiver = < $alias | a|an [ $plain ] object|Record [ $alias ] >")
	namedOperations = phrase.NewWording[struct{ Name markup.Passage }](
		"[ When ] the < abstract operation $word:name | $called:name abstract operation > [ $remainder ]",
		"called = $name [ $name ]")
	calledFunctions = phrase.NewWording[struct{ Name, Arguments markup.Passage }](
		"[ $anything ] When a|an|the $function:name [ [ , ] $alias [ , ] ] [ that expects no arguments ] is called"+
			" [ $anything:arguments ] [ : [ $remainder ] ]",
		"function = [ $anything ] function")
	namedRules = phrase.NewWording[struct{ Rule, Name, Parameters markup.Passage }](
		"[ $anything ] $rule:rule", "rule = semantic rule named $word:name which takes $remainder:parameters")
	annotations = phrase.NewWording[struct{ Type markup.Passage }]("$alias ( $balanced:type ) [ $remainder ]")
)

// implicitCompletions is the title of the clause that makes completions implicit.
const implicitCompletions = "Implicit Completion Values"

// detectConventions finds out whether a document converts completions
// implicitly, and tells its Funcs.
func (u *unit) detectConventions(partial bool) {
	operations, typed, evaluations := false, false, false
	evaluationHeader := partial
	for _, fn := range u.funcs {
		switch {
		case fn.Kind == ir.Operation && fn.Notation == ir.Steps:
			operations, typed = true, typed || fn.Result != nil
		case fn.Kind == ir.DirectedCase && fn.Name == evaluation:
			evaluations, evaluationHeader = true, evaluationHeader || fn.Result != nil
		}
	}
	explained := slices.ContainsFunc(u.clauses, func(c *clause) bool { return c.Title == implicitCompletions })
	u.conventions.ImplicitCompletions = explained || partial && operations && !typed && !u.conventions.ImplicitPropagation
	u.conventions.ImplicitEvaluation = u.conventions.ImplicitCompletions || evaluations && !evaluationHeader
	u.conventions.UntypedNumbers = u.conventions.ImplicitCompletions && !slices.ContainsFunc(u.funcs, func(fn *ir.Func) bool {
		return containsAny(fn.Source.Text(), "𝔽(", "&#x1d53d;(", "&Fopf;(")
	})
	for _, fn := range u.funcs {
		if fn.Conventions = u.conventions; u.conventions.ImplicitPropagation {
			fn.Result = mayThrow(fn.Result)
		}
	}
}

// readUntyped returns the algorithm that a clause with no type attribute
// declares in its heading, or nil.
func (l *linker) readUntyped(u *unit, c *clause, s signature, algs []*markup.Node) *ir.Func {
	aoid := c.node.Attr("aoid")
	if len(algs) == 0 && aoid == "" && !s.listed {
		return nil
	}
	if !s.listed && aoid == "" && !isAccessor(s.name) || u.hasCasesOf(c) {
		return nil
	}
	prose := preamble(c)
	if len(algs) == 0 && aoid == "" && !s.semantics && !prose.Contains("abstract operation", "abstract operations") {
		return nil // a cross-reference, or a built-in function that prose defines
	}
	var fn *ir.Func
	switch kind := l.untypedKind(u, c, s, prose.FirstSentence().Text()); {
	case kind == ir.Operation:
		if aoid != "" && !strings.Contains(s.name, "::") {
			s.name = aoid
		}
		if !s.listed {
			s.params = l.paramsOfProse(prose, len(algs) > 0)
		}
		fn = s.newFunc(kind, c)
	case len(algs) == 0:
		return nil
	case kind == ir.Builtin:
		return l.newBuiltin(c, s, algs[0])
	default:
		fn = s.newFunc(kind, c)
		said, _ := receiverProse.Find(&l.parser, prose)
		l.setReceiver(fn, c, said.Receiver)
	}
	l.typeFromPreamble(fn.Params, prose)
	return fn
}

// hasCasesOf reports whether a clause has turned out to be a syntax-directed operation's.
func (u *unit) hasCasesOf(c *clause) bool {
	n := len(u.funcs)
	return n > 0 && u.funcs[n-1].Clause == c.Clause && u.funcs[n-1].Kind == ir.DirectedCase && u.funcs[n-1].Forms == nil
}

// preamble returns the paragraphs between a heading and what else follows it.
func preamble(c *clause) markup.Passage {
	first := c.node.Child(markup.Paragraph)
	if first == nil {
		return markup.Passage{}
	}
	last := first
	for last.Next.Is(markup.Paragraph) && last.Next.Inner.File == first.Inner.File {
		last = last.Next
	}
	return markup.Read(first.Inner.To(last.Inner))
}

func (l *linker) untypedKind(u *unit, c *clause, s signature, prose string) ir.FuncKind {
	switch {
	case strings.HasPrefix(s.name, "[["):
		return ir.InternalMethod
	case strings.HasSuffix(c.Title, "Concrete Method") || containsAny(prose, "concrete method", "concrete Environment Record method"):
		return ir.ConcreteMethod
	case c.node.HasAttr("aoid") && !strings.Contains(s.name, "%") || strings.Contains(s.name, "::"):
		return ir.Operation
	case !isOperationName(s.name):
		return ir.Builtin
	case s.semantics || strings.Contains(prose, "bstract operation "+s.name) || strings.Contains(prose, s.name+" abstract operation"):
		return ir.Operation
	case c.parent != nil && c.parent.kind != nil && !c.parent.kind.Object && l.isAbstractMethod(u, s.name, c.parent.kind):
		return ir.ConcreteMethod
	case !isCapitalised(s.name) || containsAny(prose, "function", "constructor", "method", "`"+s.name+"`"):
		return ir.Builtin
	case c.parent != nil && strings.Contains(c.parent.Title, "Constructor") && strings.Contains(c.parent.Title, s.name):
		return ir.Builtin
	}
	return ir.Operation
}

// isAbstractMethod reports whether a table of methods lists a name, or could
// have: old editions leave a few methods of sub-kinds out of their tables.
func (l *linker) isAbstractMethod(u *unit, name string, owner *kind) bool {
	return owner.Parent != "" || slices.ContainsFunc(u.funcs, func(fn *ir.Func) bool {
		return fn.Kind == ir.ConcreteMethod && fn.Name == name
	})
}

// paramsOfProse gives parameters to an operation whose heading lists none.
func (l *linker) paramsOfProse(prose markup.Passage, hasSteps bool) []ir.Param {
	if !hasSteps {
		return anyArguments()
	}
	var params []ir.Param
	first := true
	for sentence := range prose.Sentences() {
		if first || sentence.Contains("takes") {
			for _, p := range l.paramsNamedIn(sentence) {
				if !slices.ContainsFunc(params, func(q ir.Param) bool { return q.Name == p.Name }) {
					p.Optional = p.Optional || !first
					params = append(params, p)
				}
			}
		}
		first = false
	}
	return params
}

// paramsNamedIn reads "_a_ (a String) and optional argument _b_".
func (l *linker) paramsNamedIn(words markup.Passage) (params []ir.Param) {
	for alias := range words.Each(markup.Alias) {
		if !slices.ContainsFunc(params, func(p ir.Param) bool { return p.Name == alias.Name() }) {
			before, _ := words.Around(alias.Span())
			params = append(params, ir.Param{Name: alias.Name(), Optional: before.Contains("optional", "optionally"), Span: alias.Span()})
		}
	}
	l.typeFromPreamble(params, words)
	return params
}

// typeFromPreamble gives parameters the types that follow them in parentheses
// in the first sentence of a preamble.
func (l *linker) typeFromPreamble(params []ir.Param, prose markup.Passage) {
	for _, item := range prose.FirstSentence().Items(markup.Alias) {
		i := slices.IndexFunc(params, func(p ir.Param) bool { return p.Name == item.Name() })
		if i < 0 || params[i].Type != nil {
			continue
		}
		said, _ := annotations.Match(&l.parser, item)
		if t := l.statedType(said.Type); t != nil && t.Kind != ir.Unknown {
			params[i].Type = t
		}
	}
}

// readUntitled returns the operation or function that the paragraph before an
// algorithm introduces, or nil.
func (l *linker) readUntitled(c *clause, s signature, alg *markup.Node) *ir.Func {
	if !alg.Prev.Is(markup.Paragraph) {
		return nil
	}
	prose := alg.Prev.Passage()
	if said, ok := calledFunctions.Find(&l.parser, prose); ok {
		if !strings.HasSuffix(s.name, "Functions") {
			s.name = said.Name.Text()
		}
		s.name = strings.ReplaceAll(s.name, "`", "")
		s.params, s.result = l.paramsNamedIn(said.Arguments), nil
		for i := range s.params {
			s.params[i].Type = nil
		}
		return s.newFunc(ir.Builtin, c)
	}
	if strings.HasSuffix(s.name, " Functions") {
		if _, arguments := prose.Split("called with"); !arguments.IsEmpty() {
			s.params = l.paramsNamedIn(arguments)
		}
		return s.newFunc(ir.Builtin, c)
	}
	for sentence := range prose.Sentences() {
		said, _ := namedOperations.Match(&l.parser, sentence)
		if name := said.Name.Text(); isCamelCase(name) || isCapitalised(name) {
			s = signature{name: name, span: sentence.Span(), params: l.paramsNamedIn(sentence)}
			return s.newFunc(ir.Operation, c)
		}
	}
	return nil
}

// explainsNotation reports whether a clause is part of the account of the
// notation, whose algorithms are examples even where they are not marked so.
func explainsNotation(c *clause) bool {
	for ; c != nil; c = c.parent {
		if c.ID == "sec-algorithm-conventions" {
			return true
		}
	}
	return false
}

// readNotation reads the few real definitions among the examples of notation.
func (l *linker) readNotation(u *unit, c *clause, s signature, algs []*markup.Node) {
	if c.node.HasAttr("type") {
		if fn := l.readTitled(u, c, s, algs); fn != nil && len(algs) > 0 {
			l.setSteps(u.add(fn), c, algs[0])
		}
		return
	}
	for _, n := range algs {
		if fn := l.readUntitled(c, s, n); fn != nil {
			l.setSteps(u.add(fn), c, n)
		} else if n.Prev.Is(markup.Paragraph) {
			if said, ok := namedRules.Find(&l.parser, n.Prev.Passage()); ok {
				rule := signature{name: said.Name.Name(), span: said.Rule.Span(), params: l.paramsNamedIn(said.Parameters)}
				fn := u.add(rule.newFunc(ir.DirectedCase, c))
				fn.Title += " by default"
				l.setSteps(fn, c, n)
			}
		}
	}
}

// legacyShorthand reads a shorthand that is used as an expression, which makes
// it an operation. The steps that stand for "Return X(...)" are its body. Those
// that stand for any other step are part of the caller, so they stand alone.
func legacyShorthand(fn *ir.Func, before markup.Passage, algs []*markup.Node) (*ir.Func, []*markup.Node) {
	fn.Kind = ir.Operation
	if !before.EndsWith("Return") {
		return fn, algs[1:2]
	}
	fn.Notation, fn.Source = ir.Steps, algs[1].Inner
	return fn, nil
}

// evaluation names the operation that "the result of evaluating" applies.
const evaluation = "Evaluation"

// legacyEvaluation reads "The production <production> evaluates as follows:".
func legacyEvaluation(p *markup.Node) (name string, productions []*markup.Node) {
	if !p.Is(markup.Paragraph) || !p.First.Is(markup.Syntax) || isExample(p.First) {
		return "", nil
	}
	if text := p.Text(); !strings.HasPrefix(text, "The production") || !strings.Contains(text, " evaluate") {
		return "", nil
	}
	return evaluation, slices.Collect(p.Children(markup.Syntax))
}

// legacyCaseParams reads "With parameters _a_ and _b_.", or returns nil.
func (l *linker) legacyCaseParams(prose markup.Passage) []ir.Param {
	if !prose.StartsWith("With parameter", "With parameters", "With optional parameter", "With argument", "With arguments") {
		return nil
	}
	return l.paramsNamedIn(prose.FirstSentence())
}

// noteNotation records the aliases that a clause named "Notation" lists for the clauses beside it.
func noteNotation(c *clause) {
	if c.Title != "Notation" || c.parent.parent == nil || c.parent.node.Child(markup.Clause) != c.node {
		return
	}
	for list := range c.node.Children(markup.Bullets) {
		for item := range list.Children(markup.Bullet) {
			if words := item.Passage(); !words.IsEmpty() && words.Tokens[0].Kind == markup.Alias {
				c.parent.notation = append(c.parent.notation, words.Slice(0, 1).Span())
			}
		}
	}
}
