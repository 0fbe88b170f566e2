package rules

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/stepcheck/stepcheck/analysis/internal/infer"
	"github.com/stepcheck/stepcheck/analysis/internal/types"
	"github.com/stepcheck/stepcheck/internal/ir"
)

// This file follows the grammar's parameters, to tell whether a guarded production can occur at a node.

// withGuarded returns a Dispatch whose missing productions include the guarded ones that can occur there.
func (p *pass) withGuarded(d *infer.Dispatch) *infer.Dispatch {
	if len(d.Guarded) == 0 || len(d.Missing) >= manyForms {
		return d
	}
	w := guardWalk{grammar: p.program.Grammar, defined: p.definedForms(d.Operation), guarded: d.Guarded, seen: map[string]bool{}}
	for _, n := range d.Node.Type.Nodes() {
		for _, set := range w.settingsOfChild(p.Func.Forms, d.Expr.Node, n.Name) {
			w.visit(n.Name, set)
		}
	}
	all := *d
	all.Missing = sortedSet(slices.Concat(d.Missing, w.found))
	return &all
}

// Settings are the grammar parameters that are known to be set or unset.
type settings []ir.Argument

func (s settings) allow(guard []ir.Argument) bool {
	return !slices.ContainsFunc(guard, func(g ir.Argument) bool {
		return slices.ContainsFunc(s, func(a ir.Argument) bool { return a.Name == g.Name && a.Sign != g.Sign })
	})
}

// passedTo returns the settings of a nonterminal in an alternative that is taken with these.
func (s settings) passedTo(part ir.Part, in *ir.Alternative) (passed settings) {
	known := slices.Concat(s, in.Guard)
	for _, arg := range part.Args {
		if arg.Sign != '?' {
			passed = append(passed, arg)
		} else if i := slices.IndexFunc(known, func(a ir.Argument) bool { return a.Name == arg.Name }); i >= 0 {
			passed = append(passed, known[i])
		}
	}
	return passed
}

// A guardWalk goes down the chain productions that have no case.
type guardWalk struct {
	grammar *ir.Grammar
	defined map[*ir.Form]bool
	guarded []string // the productions that it looks for
	found   []string
	seen    map[string]bool
}

func (w *guardWalk) alternatives(n *ir.Nonterminal) []*ir.Alternative {
	if n == nil || n.Index < 0 {
		return nil
	}
	return w.grammar.Definitions()[n.Index].Alternatives
}

// settingsOfChild returns each way in which some forms pass parameters to a child. Nothing is known of any other node.
func (w *guardWalk) settingsOfChild(forms []*ir.Form, node ir.Expr, name string) (all []settings) {
	if child, ok := node.(*ir.Var); !ok || !strings.Contains(child.Name, "|") {
		return []settings{nil}
	}
	for _, form := range forms {
		for _, alt := range w.alternatives(form.Owner) {
			for _, part := range alt.Symbols {
				if alt.Form == form && part.Kind == ir.NonterminalPart && part.Text == name {
					all = append(all, settings(nil).passedTo(part, alt))
				}
			}
		}
	}
	return all
}

func (w *guardWalk) visit(name string, set settings) {
	key := fmt.Sprint(name, set)
	if w.seen[key] {
		return
	}
	w.seen[key] = true
	for _, alt := range w.alternatives(w.grammar.ByName[name]) {
		if alt.Form == nil || w.defined[alt.Form] || alt.Form.Forbidden || !set.allow(alt.Guard) {
			continue
		}
		if alt.Form.Chain() == "" && slices.Contains(w.guarded, alt.Form.Text) {
			w.found = append(w.found, alt.Form.Text)
		}
		for _, part := range alt.Symbols {
			if part.Kind == ir.NonterminalPart && part.Text == alt.Form.Chain() {
				w.visit(part.Text, set.passedTo(part, alt))
			}
		}
	}
}

// checkGrammarArguments looks for a nonterminal in a step that is given a parameter which it does not have.
func checkGrammarArguments(p *pass) {
	for fact := range each[*infer.Argument](p) {
		symbol, ok := ir.MeaningOf(fact.Value.Expr).(*ir.GrammarSymbol)
		if !ok || len(symbol.Arguments) == 0 {
			continue
		}
		n := p.program.Grammar.ByName[symbol.Name]
		if n == nil || n.Index < 0 || len(n.Forms) == 0 {
			continue
		}
		params := p.program.Grammar.Definitions()[n.Index].Params
		for _, arg := range symbol.Arguments {
			if name := strings.TrimLeft(arg, "+~?"); !slices.Contains(params, name) {
				p.suspect(suspicion{fact: factOf(fact.Step, fact.Span), claim: certain, byName: "[" + name + "]"}, func(s *suspicion) {
					s.say("|%s| has no grammar parameter %s.", n.Name, name)
					s.remark(n.Forms[0].Span, "It has %s.", cmp.Or(types.Enumerate(params, "and"), "none"))
				})
			}
		}
	}
}
