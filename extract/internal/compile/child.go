package compile

import (
	"slices"
	"strings"

	"github.com/stepcheck/stepcheck/extract/internal/grammar"
	"github.com/stepcheck/stepcheck/extract/internal/markup"
	"github.com/stepcheck/stepcheck/internal/ir"
)

// This file decides what a nonterminal or a production stands for: a child, this node, or a grammar symbol.

var ordinals = []string{"first", "second", "third", "fourth", "fifth"}

func (c *compiler) thisNode(n *node) ir.Expr {
	t := particular(parseNode)
	if forms := c.fn.Forms; len(forms) > 0 && !slices.ContainsFunc(forms, func(f *ir.Form) bool { return f.Owner != forms[0].Owner }) {
		t.Name = forms[0].Owner.Name
	}
	return c.given(n, "this production", t)
}

func (c *compiler) hasChild(name string) bool {
	hasIt := func(f *ir.Form) bool { return slices.Contains(f.Children, name) }
	return slices.Contains(c.matched, name) || slices.ContainsFunc(c.fn.Forms, hasIt)
}

// child compiles a nonterminal that stands for a Parse Node. ordinal counts from 1, and is 0 if not given.
func (c *compiler) child(n *node, t *markup.Token, ordinal int) ir.Expr {
	name := t.Name()
	v := &ir.Var{Src: c.src(n), Name: "|" + name + "|"}
	if ordinal > 0 {
		v.Name = "the " + ordinals[ordinal-1] + " " + v.Name
	}
	in, ok := childOf(c.fn.Forms, name, ordinal)
	ownName := slices.ContainsFunc(c.fn.Forms, func(f *ir.Form) bool { return f.Owner.Name == name })
	// In one production, an optional child may have the name of the whole. Several productions share only that name.
	severalProductions := slices.ContainsFunc(c.fn.Forms, func(f *ir.Form) bool { return f.Span != c.fn.Forms[0].Span })
	switch {
	case ownName && (!c.hasChild(name) || in.Optional && ordinal == 0 && severalProductions):
		return c.thisNode(n)
	case ok:
		v.Slot = c.input(v.Name, in)
	case slices.Contains(c.matched, name):
		v.Slot = c.slot(v.Name)
	case len(c.fn.Forms) > 0 && c.tested[name] != nil:
		v.Slot = c.tested[name].Slot
	case len(c.fn.Forms) == 0 && c.fn.Kind != ir.Fragment || len(t.Text) > len(v.Name) && ordinal == 0:
		return c.symbolValue(n, t) // there is no production, or it has parameters
	case c.fn.Kind == ir.Fragment:
		return c.typed(n, nodeOf(name), c.unrunnable(n, noAntecedent))
	default:
		v.Slot = c.slot(v.Name)
	}
	return v
}

// childOf describes a child of some forms, if the words single one out.
func childOf(forms []*ir.Form, name string, ordinal int) (in ir.Input, ok bool) {
	in.Type = nodeOf(name)
	fewest, most := len(ordinals), 0
	for _, form := range forms {
		n := 0
		for _, child := range form.Children {
			if child == name {
				n++
			}
		}
		if fewest, most = min(fewest, n), max(most, n); n > 0 {
			in.Forms = append(in.Forms, form)
		}
	}
	if in.Optional = fewest < max(ordinal, 1); !in.Optional || most > 1 {
		in.Forms = nil // a form does not show which of several namesakes it has
	}
	return in, ordinal == 0 && most == 1 || ordinal > 0 && ordinal <= most
}

// grammarSymbol returns the symbol that a nonterminal or a piece of code is.
func (c *compiler) grammarSymbol(n *node, t *markup.Token) ir.Expr {
	if t.Kind == markup.Code {
		return &ir.GrammarSymbol{Src: c.src(n), Name: unescaped(t.Name()), Terminal: true}
	}
	e := &ir.GrammarSymbol{Src: c.src(n), Name: t.Name()}
	if _, arguments, ok := strings.Cut(t.Text, "["); ok {
		e.Arguments = strings.FieldsFunc(arguments, func(r rune) bool { return strings.ContainsRune(", ]|", r) })
	}
	return e
}

func (c *compiler) symbolValue(n *node, t *markup.Token) ir.Expr {
	return c.typed(n, someOf(grammarSymbol), c.grammarSymbol(n, t))
}

// forms returns those of a production.
func (c *compiler) forms(production *markup.Token) []*ir.Form {
	return grammar.Resolve(c.prog.Grammar, c.file.Span().Slice(production.Start, production.End))
}

// productions returns a symbol for some forms of one nonterminal. Annex B asks, in
// prose, that the like forms of its "Extended" nonterminal count too.
func (c *compiler) productions(n *node, forms []*ir.Form) []ir.Expr {
	if len(forms) == 0 {
		return []ir.Expr{c.unrunnable(n, "the grammar has no such production")}
	}
	name := forms[0].Owner.Name
	symbols := []ir.Expr{&ir.GrammarSymbol{Src: c.src(n), Name: name, Forms: forms}}
	if extended := c.prog.Grammar.ByName["Extended"+name]; extended != nil {
		like := slices.DeleteFunc(slices.Clone(extended.Forms), func(f *ir.Form) bool {
			return !slices.ContainsFunc(forms, func(other *ir.Form) bool { return "Extended"+other.Text == f.Text })
		})
		if len(like) > 0 {
			symbols = append(symbols, &ir.GrammarSymbol{Src: c.src(n), Name: extended.Name, Forms: like})
		}
	}
	return symbols
}

// matching compiles the test that a node is of one of some forms, which makes their children available.
func (c *compiler) matching(n *node, x ir.Expr, forms []*ir.Form) *ir.Matches {
	e := &ir.Matches{Src: c.src(n), X: x, Forms: forms}
	var names []string
	for _, form := range forms {
		for _, name := range form.Children {
			if in, ok := childOf(forms, name, 0); ok && !slices.Contains(names, name) {
				in.Slot, names = c.slot("|"+name+"|"), append(names, name)
				e.Children = append(e.Children, in)
			}
		}
	}
	c.matched = append(c.matched, names...)
	return e
}

// formsEndingIn returns the forms of any nonterminal whose right-hand side is some text.
func (c *compiler) formsEndingIn(side string) (forms []*ir.Form) {
	for _, owner := range c.prog.Grammar.Nonterminals {
		for _, f := range owner.Forms {
			if strings.HasSuffix(f.Text, ": "+side) {
				forms = append(forms, f)
			}
		}
	}
	return forms
}

// capturingGroups returns a List of the capturing groups of a pattern, in the order of their numbers.
func (c *compiler) capturingGroups(n *node, pattern ir.Expr) ir.Expr {
	forms := slices.Concat(c.formsEndingIn("`(` GroupSpecifier Disjunction `)`"), c.formsEndingIn("`(` Disjunction `)`"))
	forms = slices.DeleteFunc(forms, func(f *ir.Form) bool { return f.Owner.Name != "Atom" })
	return c.op(n, ir.OpDescendants, append([]ir.Expr{pattern}, c.productions(n, forms)...)...)
}

// noteKindTested lets later steps call a node by the one nonterminal that it is tested for: "If |A| is a |B|, return |B|".
func (c *compiler) noteKindTested(e *ir.Is) {
	subject, ok := e.X.(*ir.Var)
	if !ok || len(e.Types) != 1 {
		return
	}
	t := e.Types[0]
	if t.Kind == ir.Union && len(t.Args) == 2 && t.Args[0].Name == grammarSymbol.Name {
		t = t.Args[1]
	}
	if t.Kind == ir.ParseNode && t.Name != "" {
		if c.tested == nil {
			c.tested = map[string]*ir.Var{}
		}
		c.tested[t.Name] = subject
	}
}

// textOfChild returns the source text that a child matched, which is empty if it is not present.
func (c *compiler) textOfChild(n *node) ir.Expr {
	child := c.child(n, n.Token(), 0)
	text := c.op(n, ir.OpSourceText, child)
	if v, ok := child.(*ir.Var); ok {
		return &ir.Conditional{Src: v.Src, Cond: &ir.Present{Src: v.Src, Var: v}, Then: text, Else: &ir.List{Src: v.Src}}
	}
	return text
}
