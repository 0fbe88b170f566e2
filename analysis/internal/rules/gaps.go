package rules

import (
	"cmp"
	"slices"
	"strings"

	"github.com/stepcheck/stepcheck/analysis/internal/infer"
	"github.com/stepcheck/stepcheck/analysis/internal/types"
	"github.com/stepcheck/stepcheck/internal/ir"
)

// gaps are the places at which an author would add the cases that a syntax-directed
// operation lacks: not the far ends of the chain productions, but where they leave what it covers.
type gaps struct {
	words []string   // a production, or a whole nonterminal
	forms []*ir.Form // those productions, and the ones that lead to those nonterminals

	grammar *ir.Grammar
	defined map[*ir.Form]bool
	missing []string

	toMissing, toDefined *chainSearch
}

func (d *document) gaps(call *infer.Dispatch) *gaps {
	type key struct {
		operation, missing string
		node               uint64
	}
	k := key{call.Expr.Name, strings.Join(call.Missing, "\n"), call.Node.Type.Hash()}
	known, ok := d.knownGaps.Load(k)
	if !ok {
		known, _ = d.knownGaps.LoadOrStore(k, d.findGaps(call))
	}
	return known.(*gaps)
}

func (d *document) definedForms(op *ir.Directed) map[*ir.Form]bool {
	if known, ok := d.knownForms.Load(op); ok {
		return known.(map[*ir.Form]bool)
	}
	defined := make(map[*ir.Form]bool, len(op.Cases))
	for _, fn := range op.Cases {
		for _, form := range fn.Forms {
			defined[form] = true
		}
	}
	d.knownForms.Store(op, defined)
	return defined
}

func (d *document) findGaps(call *infer.Dispatch) *gaps {
	g := &gaps{grammar: d.program.Grammar, defined: d.definedForms(call.Operation), missing: call.Missing}
	g.toMissing, g.toDefined = g.searchFor(g.isMissing), g.searchFor(func(f *ir.Form) bool { return g.defined[f] })
	seen := map[string]bool{}
	for _, node := range call.Node.Type.Nodes() {
		g.visit(node.Name, nil, seen)
	}
	if len(g.words) == 0 {
		g.words = slices.Clone(call.Missing)
	}
	g.words = slices.DeleteFunc(sortedSet(g.words), func(gap string) bool { return slices.Contains(d.oldGaps, gap) })
	if d.oldGaps != nil {
		g.forms = slices.DeleteFunc(g.forms, func(f *ir.Form) bool {
			return !slices.Contains(g.words, f.Text) && !slices.Contains(g.words, "|"+cmp.Or(f.Chain(), f.Owner.Name)+"|")
		})
	}
	return g
}

func (g *gaps) String() string {
	if len(g.words) > maxParts {
		return types.Enumerate(append(slices.Clone(g.words[:maxParts-1]), "others"), "or")
	}
	return types.Enumerate(g.words, "or")
}

// visit finds the gaps under a nonterminal, to which a chain production may have led.
func (g *gaps) visit(name string, from *ir.Form, seen map[string]bool) {
	n := g.grammar.ByName[name]
	if n == nil || seen[name] || !g.toMissing.reaches(n) {
		return
	}
	seen[name] = true
	if !g.toDefined.reaches(n) {
		g.addWhole(n, from)
		return
	}
	for _, form := range n.Forms {
		if g.isMissing(form) {
			g.words, g.forms = append(g.words, form.Text), append(g.forms, form)
		} else if !g.defined[form] && form.Chain() != "" {
			g.visit(form.Chain(), form, seen)
		}
	}
}

// addWhole notes a nonterminal of which no production has a case.
func (g *gaps) addWhole(n *ir.Nonterminal, from *ir.Form) {
	if from != nil {
		g.forms = append(g.forms, from)
	}
	if hasTerminals := from != nil && strings.Contains(from.Text, "`"); hasTerminals {
		g.words = append(g.words, from.Text)
	} else {
		g.words, g.forms = append(g.words, "|"+n.Name+"|"), append(g.forms, n.Forms...)
	}
}

func (g *gaps) isMissing(form *ir.Form) bool {
	_, found := slices.BinarySearch(g.missing, form.Text)
	return found
}

// A chainSearch tells from which nonterminals applying an operation may come to a form of some sort.
type chainSearch struct {
	*gaps
	wanted func(*ir.Form) bool
	// reached is false for the nonterminals that lead to no such form, and for those that the current search has entered.
	reached map[*ir.Nonterminal]bool
	entered []*ir.Nonterminal
}

func (g *gaps) searchFor(wanted func(*ir.Form) bool) *chainSearch {
	return &chainSearch{gaps: g, wanted: wanted, reached: map[*ir.Nonterminal]bool{}}
}

func (c *chainSearch) reaches(n *ir.Nonterminal) bool {
	c.entered = c.entered[:0]
	if !c.enter(n) {
		return false
	}
	for _, other := range c.entered {
		if !c.reached[other] { // a cycle may have cut its search short
			delete(c.reached, other)
		}
	}
	return true
}

func (c *chainSearch) enter(n *ir.Nonterminal) bool {
	if reached, known := c.reached[n]; known || n == nil {
		return reached
	}
	c.reached[n], c.entered = false, append(c.entered, n)
	reached := slices.ContainsFunc(n.Forms, func(form *ir.Form) bool {
		return c.wanted(form) || !c.defined[form] && c.enter(c.grammar.ByName[form.Chain()])
	})
	c.reached[n] = reached
	return reached
}
