package syntax

import (
	"slices"
	"strings"
	"unicode"

	"github.com/stepcheck/stepcheck/internal/ir"
)

// The nonterminals to which the specification gives their roles in prose.
const (
	lexicalGoals   = "InputElement" // the prefix of their names
	usualGoal      = "InputElementDiv"
	whiteSpace     = "WhiteSpace"
	lineTerminator = "LineTerminator"
	comment        = "Comment" // also the suffix of the name of any kind of comment
)

func isTrivia(name string) bool {
	return name == whiteSpace || name == lineTerminator || strings.HasSuffix(name, comment)
}

// A lexer splits a text into tokens for one syntactic goal symbol.
type lexer struct {
	usual *scanner
	// opening finds the comments that only another lexical goal has, which may start a text.
	opening *scanner
	// contextual has the tokens that only another lexical goal has. The parser asks
	// for one where it cannot take the usual token.
	contextual []*scanner
	semicolon  *kind // nil if the grammar has none
}

// A token is an input element that the syntactic grammar sees, or a code point.
type token struct {
	kind       *kind
	start, end int32
	afterBreak bool
	needsTree  bool
}

// token returns the usual token that is next at a place.
func (l *lexer) token(text []rune, at int) token {
	var before marks
	for at < len(text) {
		k, end, found := l.usual.scan(text, at)
		if k == nil || !k.trivia {
			return newToken(text, k, at, end, found, before&hasLineBreak != 0)
		}
		at, before = end, before|found
	}
	return token{kind: endKind, start: int32(at), end: int32(at), afterBreak: before&hasLineBreak != 0}
}

func newToken(text []rune, k *kind, start, end int, found marks, afterBreak bool) token {
	if k == nil {
		k, end = invalidKind, start+1
	} else if k.notBefore != nil {
		if follower, followerEnd, _ := k.notBefore.scan(text, end); follower != nil {
			k, end = invalidKind, followerEnd
		}
	}
	return token{kind: k, start: int32(start), end: int32(end), afterBreak: afterBreak, needsTree: found&needsTree != 0}
}

// lexer returns the lexer for a syntactic goal symbol. The lock must not be held.
func (t *tables) lexer(goal string) *lexer {
	var l *lexer
	var roots []root
	t.locked(func() {
		if l = t.lexers[goal]; l == nil {
			l, roots = t.newLexer(goal)
		}
	})
	if roots == nil {
		return l
	}
	// A terminal of the syntactic grammar is a token even if the lexical grammar omits it.
	omitted := false
	for i, r := range roots {
		if term := r.outcome.terminal; term != nil && term.text != "" && !unicode.IsLetter(rune(term.text[0])) {
			text := []rune(term.text)
			if _, end, _ := l.usual.scan(text, 0); end < len(text) {
				roots[i].outcome.element, omitted = true, true
			}
		}
	}
	if omitted {
		t.locked(func() { l.usual = t.newScanner(goal, roots) })
	}
	if t.literals[";"] != nil {
		l.semicolon, _, _ = l.usual.scan([]rune{';'}, 0)
	}
	t.locked(func() { t.lexers[goal] = l })
	return l
}

func (t *tables) locked(f func()) {
	t.mu.Lock()
	defer t.mu.Unlock()
	f()
}

// newLexer also returns the roots of the usual scanner.
func (t *tables) newLexer(goal string) (*lexer, []root) {
	l := &lexer{}
	usual, others := map[string]bool{}, map[string]bool{}
	var opening []root
	roots := []root{}
	for _, n := range t.grammar.Nonterminals {
		switch hasGoal := t.grammar.ByName[usualGoal] != nil; {
		case n.Name == usualGoal:
			t.markChains(usual, n)
			roots = append(roots, t.elements(n)...)
		case strings.HasPrefix(n.Name, lexicalGoals):
			t.markChains(others, n)
			opening = append(opening, t.elements(n)...)
		case !hasGoal && n.Lexical && isTrivia(n.Name):
			roots = append(roots, t.roots(n, outcome{element: true, trivia: true})...)
		}
	}
	l.opening = t.newScanner(goal, slices.DeleteFunc(opening, func(r root) bool {
		return !r.outcome.trivia || usual[r.production.Form.Chain()]
	}))
	for _, term := range t.tokens[1:] {
		o := outcome{terminal: term, element: len(usual) == 0}
		switch n := term.nonterminal; {
		case n == nil:
			roots = append(roots, root{t.spelling(term.text), o})
		case others[n.Name] && !usual[n.Name]:
			o.element = true
			other := t.newScanner(goal, t.roots(n, o))
			other.anyKind = t.tokenKind([]*frame{{outcome: &o}})
			l.contextual = append(l.contextual, other)
		default:
			roots = append(roots, t.roots(n, o)...)
		}
	}
	l.usual = t.newScanner(goal, roots)
	return l, roots
}

// markChains marks the nonterminals that one derives with nothing beside them.
func (t *tables) markChains(marked map[string]bool, n *ir.Nonterminal) {
	if n == nil || marked[n.Name] {
		return
	}
	marked[n.Name] = true
	for _, a := range t.definitions[n.Index].Alternatives {
		if len(a.Symbols) == 1 {
			t.markChains(marked, t.grammar.ByName[a.Form.Chain()])
		}
	}
}

// elements returns the roots of a lexical goal.
func (t *tables) elements(goal *ir.Nonterminal) []root {
	roots := t.roots(goal, outcome{element: true})
	for i, r := range roots {
		roots[i].outcome.trivia = isTrivia(r.production.Form.Chain())
	}
	return roots
}

// roots returns one for each form of a nonterminal.
func (t *tables) roots(n *ir.Nonterminal, o outcome) (roots []root) {
	for _, p := range t.productions(t.rule(t.lexical(n.Name), 0)) {
		o.form = p.Form
		roots = append(roots, root{p, o})
	}
	return roots
}

// spelling returns a production that matches a text.
func (t *tables) spelling(text string) *production {
	p := &production{Alternative: &ir.Alternative{}}
	for _, c := range text {
		p.symbols = append(p.symbols, symbol{terminal: t.charTerminal(ir.CodePointSet{Low: c, High: c})})
	}
	return p
}

// followers returns a scanner for what must not follow a kind of token, or nil.
func (t *tables) followers(k *kind) *scanner {
	var roots []root
	for _, form := range k.forms {
		if form != nil {
			for _, name := range t.definitions[form.Owner.Index].NotBefore {
				roots = append(roots, t.roots(t.nonterminal(name), outcome{element: true})...)
			}
		}
	}
	if roots == nil {
		return nil
	}
	return t.newScanner("", roots)
}
