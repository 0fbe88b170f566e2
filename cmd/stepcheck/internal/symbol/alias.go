package symbol

import (
	"slices"
	"strings"

	"github.com/stepcheck/stepcheck/internal/ir"
	"github.com/stepcheck/stepcheck/internal/source"
)

// scope returns the text in which an alias means one thing. That is its clause,
// prose and heading included, unless the clause has several algorithms: each of
// those has its own aliases, and they share their parameters.
func (x Index) scope(m Mention) []source.Span {
	text, clause := x.ownText(m.Span)
	var funcs []*ir.Func
	for _, fn := range x.Program.Funcs {
		if fn.Clause == clause && fn.Source.File == m.Span.File {
			funcs = append(funcs, fn)
		}
	}
	if i := slices.IndexFunc(funcs, func(fn *ir.Func) bool { return isBoundOnEntry(fn, m.Name()) }); i >= 0 {
		return slices.Concat(text, patches(funcs[i]), x.otherCases(funcs[i]))
	}
	if len(funcs) == 1 {
		return append(text, patches(funcs[0])...)
	}
	for _, fn := range funcs {
		if fn.Source.Contains(m.Span) {
			return []source.Span{fn.Source}
		}
		text = without(text, fn.Source)
	}
	return text
}

// ownText returns the innermost clause around a place, which may be nil, and its text less its subclauses.
func (x Index) ownText(at source.Span) (text []source.Span, clause *ir.Clause) {
	clauses := x.Clauses(at.File)
	whole := at.File.Span()
	for _, c := range clauses {
		if c.Span.Contains(at) {
			clause, whole = c, c.Span
		}
	}
	text = []source.Span{whole}
	for _, c := range clauses {
		if c != clause && whole.Contains(c.Span) {
			text = without(text, c.Span)
		}
	}
	return text, clause
}

// patches returns the steps that other clauses put in place of an algorithm's own.
func patches(fn *ir.Func) (text []source.Span) {
	for _, patch := range fn.Patches {
		if patch.Source.File.Library == "" && (fn.Clause == nil || !fn.Clause.Span.Contains(patch.Source)) {
			text = append(text, patch.Source)
		}
	}
	return text
}

// otherCases returns the other clauses of a syntax-directed operation, which share its parameters.
func (x Index) otherCases(fn *ir.Func) (text []source.Span) {
	if directed := x.Program.Directed[fn.Name]; fn.Kind == ir.DirectedCase && directed != nil && len(fn.Params) > 0 {
		seen := map[*ir.Clause]bool{fn.Clause: true, nil: true}
		for _, other := range append([]*ir.Func{directed.Header}, directed.Cases...) {
			if !seen[other.Clause] && !other.Library {
				seen[other.Clause] = true
				own, _ := x.ownText(other.Header)
				text = append(text, own...)
			}
		}
	}
	return text
}

func isBoundOnEntry(fn *ir.Func, name string) bool {
	named := func(p ir.Param) bool { return p.Name == name }
	return slices.ContainsFunc(fn.Params, named) || slices.ContainsFunc(fn.Declared, named) || fn.Receiver != nil && named(*fn.Receiver)
}

func without(spans []source.Span, hole source.Span) (rest []source.Span) {
	for _, span := range spans {
		if span.Contains(hole) {
			rest = append(rest, span.Slice(span.Start, hole.Start), span.Slice(hole.End, span.End))
		} else {
			rest = append(rest, span)
		}
	}
	return rest
}

// aliasDefinitions returns the steps that declare an alias for a use: the last
// one around or before it, or else one in each branch. A parameter is declared
// where it is first written.
func (x Index) aliasDefinitions(m Mention) []source.Span {
	mentions := x.Mentions(m)
	fn := x.FuncAt(m.Span)
	if fn == nil || fn.Body() == nil || isBoundOnEntry(fn, m.Name()) {
		return mentions[:min(1, len(mentions))]
	}
	mentions = slices.DeleteFunc(mentions, func(span source.Span) bool { return !fn.Source.Contains(span) })
	use := stepAt(fn, m.Span)
	var inBranches []source.Span
	for _, span := range slices.Backward(mentions) {
		step := stepAt(fn, span)
		if step == nil || span.Start > m.Span.Start {
			continue
		}
		switch lead := span.File.Text[step.Span.Start:span.Start]; {
		case strings.HasPrefix(lead, "For each ") && strings.Count(lead, "_") == 1:
			if holds(step, use) {
				return []source.Span{span}
			}
		case strings.HasSuffix(lead, "Let _") && len(inBranches) == 0 && holds(step.Parent, use):
			return []source.Span{span}
		case strings.HasSuffix(lead, "Let _"), strings.HasSuffix(lead, "let _"):
			inBranches = append(inBranches, span)
		}
	}
	if slices.Reverse(inBranches); len(inBranches) > 0 {
		return inBranches
	}
	return mentions[:min(1, len(mentions))]
}

func stepAt(fn *ir.Func, at source.Span) *ir.Step {
	for _, step := range fn.Body().Steps {
		if step.Span.Contains(at) {
			return step
		}
	}
	return nil
}

// holds reports whether a step is another or is around it. A nil outer is the whole algorithm.
func holds(outer, inner *ir.Step) bool {
	for inner != nil && inner != outer {
		inner = inner.Parent
	}
	return inner == outer
}
