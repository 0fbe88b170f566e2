package syntax

import (
	"sync"
	"unicode/utf8"

	"github.com/stepcheck/stepcheck/engine/internal/ucd"
	"github.com/stepcheck/stepcheck/internal/ir"
)

// tables hold what is worked out from a grammar. They grow as texts need more of them.
type tables struct {
	grammar     *ir.Grammar
	definitions []*ir.Definition
	params      map[string]Params
	declared    []Params          // the parameters of each nonterminal
	watched     map[*ir.Form]bool // the forms that have early errors
	defined     map[*ir.Form]bool // those that have them or any other steps

	tokens   []*terminal          // the terminals of the syntactic grammar
	literals map[string]*terminal // those that are a text
	named    map[string]*terminal // those that are a lexical nonterminal

	asciiKinds [utf8.RuneSelf]kind
	wideSets   []ucd.Set // the sets that tell the other code points apart

	// mu guards all that follows, and the making of all that it leads to.
	// What a parse reads without it is published atomically.
	mu         sync.Mutex
	lastID     int
	rules      map[ruleKey]*rule
	chars      map[ir.CodePointSet]*terminal
	wideKinds  map[uint64]*kind
	tokenKinds map[string]*kind
	kernels    map[string]*kernel
	starts     map[startKey]*kernel
	lexers     map[string]*lexer
	frames     map[frame]*frame
	copies     map[copyKey]*production
	characters map[*kernel][]ucd.Range
	prefixes   map[*rule]*scanner
	states     int
}

const (
	maxParams   = 32
	maxWideSets = 64
)

func newTables(prog *ir.Program) (*tables, error) {
	t := &tables{
		grammar: prog.Grammar, definitions: prog.Grammar.Definitions(), params: map[string]Params{}, watched: map[*ir.Form]bool{},
		tokens: []*terminal{endOfInput}, literals: map[string]*terminal{}, named: map[string]*terminal{},
		rules: map[ruleKey]*rule{}, chars: map[ir.CodePointSet]*terminal{}, wideKinds: map[uint64]*kind{}, tokenKinds: map[string]*kind{},
		kernels: map[string]*kernel{}, starts: map[startKey]*kernel{}, lexers: map[string]*lexer{}, frames: map[frame]*frame{},
		copies: map[copyKey]*production{}, characters: map[*kernel][]ucd.Range{}, prefixes: map[*rule]*scanner{},
	}
	for c := range t.asciiKinds {
		t.asciiKinds[c] = kind{id: fixedKinds + c, char: rune(c)}
	}
	t.noteSemantics(prog)
	wide := map[ir.CodePointSet]bool{}
	for i, d := range t.definitions {
		t.declare(d.Params)
		note := t.noteToken
		if t.grammar.Nonterminals[i].Lexical {
			note = func(s *ir.Part) { noteWide(wide, s) }
		}
		for _, a := range d.Alternatives {
			eachSymbol(a.Symbols, note)
			eachSymbol(a.Except, note)
		}
	}
	for set := range wide {
		if members, err := codePoints(set); err == nil {
			t.wideSets = append(t.wideSets, members)
		}
	}
	if len(t.params) > maxParams || len(t.wideSets) > maxWideSets {
		return t, faultf("it has over %d parameters, or over %d sets of code points beyond ASCII", maxParams, maxWideSets).err
	}
	return t, nil
}

func (t *tables) declare(names []string) {
	var declared Params
	for _, name := range names {
		if t.params[name] == 0 {
			t.params[name] = 1 << len(t.params)
		}
		declared |= t.params[name]
	}
	t.declared = append(t.declared, declared)
}

func eachSymbol(symbols []ir.Part, f func(*ir.Part)) {
	for i := range symbols {
		f(&symbols[i])
		for _, sequence := range symbols[i].Sequences {
			eachSymbol(sequence, f)
		}
	}
}

// noteToken records a symbol of the syntactic grammar if it is a terminal.
func (t *tables) noteToken(s *ir.Part) {
	n := t.grammar.ByName[s.Text]
	switch {
	case s.Kind == ir.TerminalPart && t.literals[s.Text] == nil:
		t.literals[s.Text] = &terminal{id: len(t.tokens), text: s.Text}
		t.tokens = append(t.tokens, t.literals[s.Text])
	case s.Kind == ir.NonterminalPart && n != nil && n.Lexical && t.named[s.Text] == nil:
		t.named[s.Text] = &terminal{id: len(t.tokens), nonterminal: n}
		t.tokens = append(t.tokens, t.named[s.Text])
	}
}

// noteWide records the code points beyond ASCII that a lexical symbol names.
func noteWide(wide map[ir.CodePointSet]bool, s *ir.Part) {
	if s.Kind == ir.CodePointPart && s.Set.High >= utf8.RuneSelf {
		wide[s.Set] = true
	}
	for _, c := range s.Text {
		if s.Kind == ir.TerminalPart && c >= utf8.RuneSelf {
			wide[ir.CodePointSet{Low: c, High: c}] = true
		}
	}
}

func (t *tables) nextID() int {
	t.lastID++
	return t.lastID
}

// maxStates bounds the states of the automata together, and so their memory.
const maxStates = 100_000

func (t *tables) countState() {
	if t.states++; t.states > maxStates {
		panic(overBudget("the grammar needs too many states"))
	}
}

// noteSemantics finds the forms for which the specification has steps.
func (t *tables) noteSemantics(prog *ir.Program) {
	t.defined = map[*ir.Form]bool{}
	for _, fn := range prog.Funcs {
		for _, form := range fn.Forms {
			t.defined[form] = true
			if fn.Kind == ir.EarlyErrors {
				t.watched[form] = true
			}
		}
	}
	for borrower := range prog.Grammar.Likenesses() {
		t.defined[borrower.Form] = true
	}
}
