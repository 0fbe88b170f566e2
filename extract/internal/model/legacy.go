package model

// This file holds the conventions from before structured headers, in which
// prose says what an algorithm is. Release branches and many proposals are
// still written so.

import (
	"regexp"
	"slices"
	"strings"

	"github.com/stepcheck/stepcheck/extract/internal/markup"
	"github.com/stepcheck/stepcheck/internal/ir"
)

var (
	receiverWords  = regexp.MustCompile(`(?:internal|concrete) method (?:of|for) (_\w+_|an? [\w -]*?(?:object|Record)\b(?: _\w+_)?)`)
	namedOperation = regexp.MustCompile(`^(?:The|When the) (?:abstract operation ([A-Za-z]\w*)|([A-Z]\w*(?: [A-Z]\w*)?) abstract operation)\b`)
	calledFunction = regexp.MustCompile(`When (?:an?|the) ([^,.]*?(?:\.\w[^,.]*?)?[Ff]unction)(,? _\w+_,?)?(?: that expects no arguments)? is called([^.:]*)`)
	namedRule      = regexp.MustCompile(`semantic rule named (\w+) which takes([^.]*)`)
)

// implicitCompletions is the title of the clause that makes completions implicit.
const implicitCompletions = "Implicit Completion Values"

// IsOldEdition reports whether a document is an ECMA-262 from before 2022.
func IsOldEdition(tree *markup.Tree) (old bool) {
	tree.Root.Walk(func(n *markup.Node) bool {
		old = old || n.Is(markup.Heading) && n.Text() == implicitCompletions
		return !old && n.Is(markup.Clause)
	})
	return old
}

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
	u.conventions.ImplicitCompletions = explained || partial && operations && !typed
	u.conventions.ImplicitEvaluation = u.conventions.ImplicitCompletions || evaluations && !evaluationHeader
	u.conventions.UntypedNumbers = u.conventions.ImplicitCompletions && !slices.ContainsFunc(u.funcs, func(fn *ir.Func) bool {
		return containsAny(fn.Source.Text(), "𝔽(", "&#x1d53d;(", "&Fopf;(")
	})
	for _, fn := range u.funcs {
		fn.Conventions = u.conventions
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
	if len(algs) == 0 && aoid == "" && !s.semantics && !strings.Contains(prose.Text, "abstract operation") {
		return nil // a cross-reference, or a built-in function that prose defines
	}
	var fn *ir.Func
	switch kind := l.untypedKind(u, c, s, prose.Text); {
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
		l.setReceiver(fn, c, receiverOfProse(prose))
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
func preamble(c *clause) markup.Flat {
	first := c.node.Child(markup.Paragraph)
	if first == nil {
		return markup.Flat{}
	}
	last := first
	for last.Next.Is(markup.Paragraph) && last.Next.Inner.File == first.Inner.File {
		last = last.Next
	}
	return markup.Flatten(first.Inner.To(last.Inner))
}

func (l *linker) untypedKind(u *unit, c *clause, s signature, prose string) ir.FuncKind {
	prose = prose[:sentenceLength(prose)]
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

func receiverOfProse(prose markup.Flat) markup.Flat {
	if m := receiverWords.FindStringSubmatchIndex(prose.Text); m != nil {
		return prose.Slice(m[2], m[3])
	}
	return markup.Flat{}
}

// paramsOfProse gives parameters to an operation whose heading lists none.
func (l *linker) paramsOfProse(prose markup.Flat, hasSteps bool) []ir.Param {
	if !hasSteps {
		return anyArguments()
	}
	var params []ir.Param
	first := true
	for sentence := range sentences(prose) {
		if first || strings.Contains(sentence.Text, "takes") {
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
func (l *linker) paramsNamedIn(words markup.Flat) []ir.Param {
	var params []ir.Param
	for at, name := range aliases(words.Text) {
		if !slices.ContainsFunc(params, func(p ir.Param) bool { return p.Name == name }) {
			optional := strings.Contains(words.Text[:at], "optional")
			params = append(params, ir.Param{Name: name, Optional: optional, Span: words.Span(at, at+len(name)+2)})
		}
	}
	l.typeFromPreamble(params, words)
	return params
}

// typeFromPreamble gives parameters the types that follow them in parentheses
// in the first sentence of a preamble.
func (l *linker) typeFromPreamble(params []ir.Param, prose markup.Flat) {
	text := prose.Text[:sentenceLength(prose.Text)]
	for at, name := range aliases(text) {
		open := at + len(name) + len("__ ")
		i := slices.IndexFunc(params, func(p ir.Param) bool { return p.Name == name })
		if i < 0 || params[i].Type != nil || !strings.HasPrefix(text[open-1:], " (") {
			continue
		}
		if end := closing(text, open); end > 0 {
			if t := l.statedType(prose.Span(open+1, end)); t != nil && t.Kind != ir.Unknown {
				params[i].Type = t
			}
		}
	}
}

// readUntitled returns the operation or function that the paragraph before an
// algorithm introduces, or nil.
func (l *linker) readUntitled(c *clause, s signature, alg *markup.Node) *ir.Func {
	if !alg.Prev.Is(markup.Paragraph) {
		return nil
	}
	prose := markup.Flatten(alg.Prev.Inner)
	if m := calledFunction.FindStringSubmatchIndex(prose.Text); m != nil {
		if !strings.HasSuffix(s.name, "Functions") {
			s.name = prose.Text[m[2]:m[3]]
		}
		s.name = strings.ReplaceAll(s.name, "`", "")
		s.params, s.result = l.paramsNamedIn(prose.Slice(m[6], m[7])), nil
		for i := range s.params {
			s.params[i].Type = nil
		}
		return s.newFunc(ir.Builtin, c)
	}
	if strings.HasSuffix(s.name, " Functions") {
		if at := strings.Index(prose.Text, "called with"); at >= 0 {
			s.params = l.paramsNamedIn(prose.From(at))
		}
		return s.newFunc(ir.Builtin, c)
	}
	for sentence := range sentences(prose) {
		if m := namedOperation.FindStringSubmatch(sentence.Text); m != nil && (m[1] == "" || isCamelCase(m[1]) || isCapitalised(m[1])) {
			s = signature{name: m[1] + m[2], span: sentence.Source(), params: l.paramsNamedIn(sentence)}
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
			prose := markup.Flatten(n.Prev.Inner)
			if m := namedRule.FindStringSubmatchIndex(prose.Text); m != nil {
				rule := signature{name: prose.Text[m[2]:m[3]], span: prose.Span(m[0], m[1]), params: l.paramsNamedIn(prose.Slice(m[4], m[5]))}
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
func legacyShorthand(fn *ir.Func, before string, algs []*markup.Node) (*ir.Func, []*markup.Node) {
	fn.Kind = ir.Operation
	if !strings.HasSuffix(before, "Return") {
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
func (l *linker) legacyCaseParams(prose markup.Flat) []ir.Param {
	if _, ok := cutAnyPrefix(prose.Text, "With parameter", "With optional parameter", "With argument"); !ok {
		return nil
	}
	return l.paramsNamedIn(prose.Slice(0, sentenceLength(prose.Text)))
}

// declareNotation declares the aliases that a clause named "Notation" lists
// for the clauses beside it.
func declareNotation(fn *ir.Func, c *clause) {
	for up := c.parent; up != nil && up.parent != nil; up = up.parent {
		first := up.node.Child(markup.Clause)
		if first == nil || !first.First.Is(markup.Heading) || strings.TrimSpace(first.First.Inner.Text()) != "Notation" {
			continue
		}
		for list := range first.Children(markup.Bullets) {
			for item := range list.Children(markup.Bullet) {
				span := trimmed(item.Inner)
				if word, _, _ := strings.Cut(span.Text(), " "); strings.HasPrefix(word, "_") {
					span.End = span.Start + int32(len(word))
					declareFrom(fn, span)
				}
			}
		}
	}
}
