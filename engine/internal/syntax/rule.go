package syntax

import (
	"fmt"
	"slices"

	"github.com/stepcheck/stepcheck/internal/ir"
)

// A rule is a nonterminal with a value for each of its parameters. The terminals
// of a lexical rule are code points, and those of a syntactic one are tokens.
type rule struct {
	id          int
	nonterminal *ir.Nonterminal
	params      Params

	expanded    bool
	productions []*production

	classified bool
	class      *charSet // if all that it matches is single code points
}

// A production is an alternative of a rule.
type production struct {
	*ir.Alternative
	id      int
	rule    *rule
	symbols []symbol
	length  int // the number of symbols that are not restrictions
	tokens  int // the number of children that are tokens
	// children has the place of each child among the symbols that are not restrictions.
	children []childPlace
	// excluded is what follows "but not", where a restriction cannot stand for it.
	excluded [][]*terminal
	// affectsStrictness is set if its nodes may make code strict.
	affectsStrictness bool
	link              bool // see Node.ChainEnd
	checked           bool // more than its symbols decide whether it matches
}

type childPlace struct {
	place int
	token *terminal // if it is one
}

// A symbol has exactly one of its fields set.
type symbol struct {
	rule        *rule
	terminal    *terminal
	restriction *restriction
}

// A restriction tests the input that follows without consuming it.
type restriction struct {
	// sequences are the texts sought. A nil terminal says that no line break is next.
	sequences [][]*terminal
	negated   bool
}

var noLineBreak = &restriction{sequences: [][]*terminal{{nil}}}

type ruleKey struct {
	nonterminal *ir.Nonterminal
	params      Params
}

// A fault is the panic by which work on a grammar that cannot be run is abandoned.
type fault struct{ err error }

func faultf(format string, args ...any) fault {
	return fault{fmt.Errorf("%w: %s", ErrGrammar, fmt.Sprintf(format, args...))}
}

// rule returns the rule of a nonterminal. It ignores the parameters that the nonterminal lacks.
func (t *tables) rule(n *ir.Nonterminal, params Params) *rule {
	key := ruleKey{n, params & t.declared[n.Index]}
	r := t.rules[key]
	if r == nil {
		r = &rule{id: t.nextID(), nonterminal: n, params: key.params}
		t.rules[key] = r
	}
	return r
}

func (t *tables) nonterminal(name string) *ir.Nonterminal {
	n := t.grammar.ByName[name]
	if n == nil {
		panic(faultf("no production defines %s", name))
	}
	return n
}

func (t *tables) lexical(name string) *ir.Nonterminal {
	n := t.nonterminal(name)
	if !n.Lexical {
		panic(faultf("%s is not lexical", name))
	}
	return n
}

// referred returns the rule to which a symbol refers where some parameters are set.
func (t *tables) referred(s *ir.Part, params Params) *rule {
	var passed Params
	for _, arg := range s.Args {
		switch arg.Sign {
		case '+':
			passed |= t.params[arg.Name]
		case '?':
			passed |= t.params[arg.Name] & params
		}
	}
	return t.rule(t.nonterminal(s.Text), passed)
}

// productions returns the alternatives of a rule whose guards hold.
func (t *tables) productions(r *rule) []*production {
	if r.expanded {
		return r.productions
	}
	var all []*production
	for _, a := range t.definitions[r.nonterminal.Index].Alternatives {
		fails := func(g ir.Argument) bool { return (g.Sign == '+') != (r.params&t.params[g.Name] != 0) }
		if !slices.ContainsFunc(a.Guard, fails) {
			all = append(all, t.production(r, a))
		}
	}
	r.productions, r.expanded = all, true
	return all
}

func (t *tables) production(r *rule, a *ir.Alternative) *production {
	p := &production{Alternative: a, id: t.nextID(), rule: r, affectsStrictness: strictnessOf(r.nonterminal) != inheritsStrictness}
	p.link = a.Form != nil && a.Form.Chain() != "" && !t.defined[a.Form] && !r.nonterminal.Lexical && !a.NonStrict
	if len(a.Except) > 0 {
		t.exclude(p)
	}
	for i := range a.Symbols {
		switch s := &a.Symbols[i]; {
		case s.Kind == ir.NoLineBreakPart:
			p.symbols = append(p.symbols, symbol{restriction: noLineBreak})
		case s.Kind == ir.LookaheadPart:
			p.symbols = append(p.symbols, symbol{restriction: t.lookahead(r, s.Sequences, s.Negated)})
		case s.Kind == ir.NonterminalPart && t.nonterminal(s.Text).Lexical == r.nonterminal.Lexical:
			p.children = append(p.children, childPlace{place: p.length})
			p.symbols, p.length = append(p.symbols, symbol{rule: t.referred(s, r.params)}), p.length+1
		default:
			for _, term := range t.terminals(r, s) {
				if term.nonterminal != nil {
					p.children, p.tokens = append(p.children, childPlace{p.length, term}), p.tokens+1
				}
				p.symbols, p.length = append(p.symbols, symbol{terminal: term}), p.length+1
			}
		}
	}
	p.checked = p.excluded != nil || a.Condition != nil || a.NotForGoal != "" || a.Ordered
	return p
}

// exclude gives a production the meaning of its "but not".
func (t *tables) exclude(p *production) {
	var sequences [][]ir.Part
	for i := range p.Except {
		sequences = append(sequences, p.Except[i:i+1])
	}
	ahead := t.lookahead(p.rule, sequences, true)
	isSingle := func(sequence []*terminal) bool { return len(sequence) == 1 }
	if len(p.Symbols) == 1 && t.isOneTerminal(p.rule, &p.Symbols[0]) && all(ahead.sequences, isSingle) {
		p.symbols = append(p.symbols, symbol{restriction: ahead})
	} else {
		p.excluded = ahead.sequences
	}
}

// isOneTerminal reports whether all that a symbol matches is single tokens or code points.
func (t *tables) isOneTerminal(in *rule, s *ir.Part) bool {
	if s.Kind != ir.NonterminalPart {
		return len(t.terminals(in, s)) == 1
	}
	r := t.referred(s, in.params)
	return r.nonterminal.Lexical && (!in.nonterminal.Lexical || t.class(r) != nil)
}

// maxLookahead bounds the number and the length of the texts that one restriction seeks.
const maxLookahead = 1024

func (t *tables) lookahead(in *rule, sequences [][]ir.Part, negated bool) *restriction {
	r := &restriction{negated: negated}
	work := 0
	for _, sequence := range sequences {
		r.sequences = append(r.sequences, t.spellings(in, sequence, &work)...)
	}
	return r
}

// spellings returns the sequences of terminals that some symbols derive.
func (t *tables) spellings(in *rule, symbols []ir.Part, work *int) [][]*terminal {
	prefixes := [][]*terminal{nil}
	for i := range symbols {
		var longer [][]*terminal
		for _, ending := range t.endings(in, &symbols[i], work) {
			for _, prefix := range prefixes {
				spend(in, work)
				longer = append(longer, slices.Concat(prefix, ending))
			}
		}
		prefixes = longer
	}
	return prefixes
}

func spend(in *rule, work *int) {
	if *work++; *work > maxLookahead {
		panic(faultf("a lookahead or an exclusion reaches %s, which derives too many texts", in.nonterminal.Name))
	}
}

func (t *tables) endings(in *rule, s *ir.Part, work *int) (endings [][]*terminal) {
	spend(in, work)
	if s.Kind == ir.NoLineBreakPart {
		return noLineBreak.sequences
	}
	if s.Kind != ir.NonterminalPart || t.nonterminal(s.Text).Lexical != in.nonterminal.Lexical {
		return [][]*terminal{t.terminals(in, s)}
	}
	r := t.referred(s, in.params)
	if class := t.class(r); class != nil {
		return [][]*terminal{{{chars: class}}}
	}
	for _, a := range t.definitions[r.nonterminal.Index].Alternatives {
		if len(a.Guard) > 0 || len(a.Except) > 0 || a.Condition != nil {
			panic(faultf("a lookahead or an exclusion reaches %s, which has annotations", r.nonterminal.Name))
		}
		endings = append(endings, t.spellings(r, a.Symbols, work)...)
	}
	return endings
}

func all[T any](list []T, holds func(T) bool) bool {
	return !slices.ContainsFunc(list, func(x T) bool { return !holds(x) })
}
