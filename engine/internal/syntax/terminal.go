package syntax

import (
	"slices"
	"unicode"
	"unicode/utf8"

	"github.com/stepcheck/stepcheck/engine/internal/ucd"
	"github.com/stepcheck/stepcheck/internal/ir"
)

// A terminal is a set of code points, or else of tokens: those with a text, or
// those that a lexical nonterminal derives.
type terminal struct {
	chars *charSet

	id          int // its place in tables.tokens
	text        string
	nonterminal *ir.Nonterminal
}

// endOfInput is the terminal that follows a goal symbol.
var endOfInput = &terminal{}

// A kind stands for all the tokens, or all the code points, that no terminal tells apart.
type kind struct {
	id   int  // the kinds of token and those of code point are numbered apart
	char rune // one of the code points, or noChar
	// is and forms say, by a terminal's id, whether the tokens are instances of it, and of which form.
	is    []bool
	forms []*ir.Form

	trivia    bool     // white space or a comment
	notBefore *scanner // finds what must not follow
}

const noChar = -1

// The kinds that have the same id among tokens and code points.
var (
	endKind     = &kind{id: 0, char: noChar, is: []bool{true}}
	invalidKind = &kind{id: 1, char: noChar}
)

const fixedKinds = 2

func (t *terminal) matches(k *kind) bool {
	if t.chars != nil {
		return t.chars.has(k.char)
	}
	return t.id < len(k.is) && k.is[t.id]
}

// A charSet is a set of code points.
type charSet struct {
	ascii [utf8.RuneSelf]bool
	test  func(rune) bool
}

func newCharSet(test func(rune) bool) *charSet {
	s := &charSet{test: test}
	for c := range s.ascii {
		s.ascii[c] = test(rune(c))
	}
	return s
}

func (s *charSet) has(c rune) bool {
	if uint32(c) < utf8.RuneSelf {
		return s.ascii[c]
	}
	return c != noChar && s.test(c)
}

// terminals returns those for which a symbol of a rule stands.
func (t *tables) terminals(in *rule, s *ir.Part) (sequence []*terminal) {
	switch lexical := in.nonterminal.Lexical; {
	case lexical && s.Kind == ir.TerminalPart:
		for _, c := range s.Text {
			sequence = append(sequence, t.charTerminal(ir.CodePointSet{Low: c, High: c}))
		}
		return sequence
	case lexical && s.Kind == ir.CodePointPart:
		return []*terminal{t.charTerminal(s.Set)}
	case !lexical && s.Kind == ir.TerminalPart:
		return []*terminal{t.literals[s.Text]}
	case !lexical && s.Kind == ir.NonterminalPart && t.named[s.Text] != nil:
		return []*terminal{t.named[s.Text]}
	}
	panic(faultf("%q in a production of %s is not understood", s.Text, in.nonterminal.Name))
}

func (t *tables) charTerminal(set ir.CodePointSet) *terminal {
	if t.chars[set] == nil {
		members, err := codePoints(set)
		if err != nil {
			panic(faultf("there is no Unicode property %s", set.Property))
		}
		t.chars[set] = &terminal{chars: newCharSet(members.Has)}
	}
	return t.chars[set]
}

// codePoints returns the members of a set. It fails for an unknown property.
func codePoints(set ir.CodePointSet) (members ucd.Set, err error) {
	candidates := ucd.Set{Ranges: []ucd.Range{{Low: 0, High: unicode.MaxRune}}}
	if set.Property != "" {
		if candidates, err = ucd.Lookup("General_Category", set.Property); err != nil {
			candidates, err = ucd.Lookup(set.Property, "True")
		}
	}
	for _, r := range candidates.Ranges {
		if r.Low, r.High = max(r.Low, set.Low), min(r.High, set.High); r.Low <= r.High {
			members.Ranges = append(members.Ranges, r)
		}
	}
	return members, err
}

// class returns the code points that a rule matches, if it matches nothing
// longer or shorter and has neither conditions nor early errors. Otherwise it returns nil.
func (t *tables) class(r *rule) *charSet {
	if r.classified || !r.nonterminal.Lexical {
		return r.class
	}
	r.classified = true // a rule that reaches itself is no class
	var members []func(rune) bool
	for _, p := range t.productions(r) {
		member := t.member(p)
		if member == nil {
			return nil
		}
		members = append(members, member)
	}
	r.class = newCharSet(func(c rune) bool {
		return slices.ContainsFunc(members, func(has func(rune) bool) bool { return has(c) })
	})
	return r.class
}

// member returns the test of a production that can be part of a class, or nil.
func (t *tables) member(p *production) func(rune) bool {
	if p.length != 1 || p.excluded != nil || p.Condition != nil || p.NotForGoal != "" || t.watched[p.Form] {
		return nil
	}
	var set *charSet
	switch last := p.symbols[len(p.symbols)-1]; {
	case last.terminal != nil:
		set = last.terminal.chars
	case last.rule != nil:
		set = t.class(last.rule)
	}
	before := p.symbols[:len(p.symbols)-1]
	if set == nil || !all(before, func(s symbol) bool { return s.restriction.looksAtOne() }) {
		return nil
	}
	return func(c rune) bool {
		return set.has(c) && all(before, func(s symbol) bool { return s.restriction.admits(c) })
	}
}

// looksAtOne reports whether the next code point alone decides a restriction.
func (r *restriction) looksAtOne() bool {
	return all(r.sequences, func(s []*terminal) bool { return len(s) == 1 && s[0] != nil })
}

// admits decides a restriction that looks at one code point.
func (r *restriction) admits(c rune) bool {
	return r.negated != slices.ContainsFunc(r.sequences, func(s []*terminal) bool { return s[0].chars.has(c) })
}

// charKind returns the kind of a code point. The lock must not be held.
func (t *tables) charKind(c rune) *kind {
	if uint32(c) < utf8.RuneSelf {
		return &t.asciiKinds[c]
	}
	var signature uint64
	for i, set := range t.wideSets {
		if set.Has(c) {
			signature |= 1 << i
		}
	}
	t.mu.Lock()
	defer t.mu.Unlock()
	k := t.wideKinds[signature]
	if k == nil {
		k = &kind{id: fixedKinds + len(t.asciiKinds) + len(t.wideKinds), char: c}
		t.wideKinds[signature] = k
	}
	return k
}
