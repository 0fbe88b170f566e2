package phrase

import (
	"hash/maphash"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"unicode/utf8"

	"github.com/stepcheck/stepcheck/extract/internal/markup"
	"github.com/stepcheck/stepcheck/internal/ir"
)

// Most sentences differ from an earlier one only in the names of their aliases,
// fields and the like. They have the same skeleton, and so the same reading.

const (
	maxSkeleton = 32      // tokens; longer sentences seldom recur
	memoSize    = 1 << 13 // ECMA-262 has about 3,000 skeletons
)

// nameless are the kinds of token whose names decide no reading, unless a table is cited.
var nameless = kinds(markup.Alias, markup.Member, markup.Enum, markup.Quoted, markup.Nonterminal, markup.Code, markup.Intrinsic)

// A Memo holds the readings of skeletons, for one grammar and one program. Parsers
// on several cores may share it. The zero Memo is empty.
type Memo struct {
	once sync.Once
	// typeWords holds, in lower case, the words in the names of types.
	typeWords map[string]bool
	readings  *[memoSize]atomic.Pointer[memory] // by the hash of a skeleton
}

// A memory is the reading of one skeleton.
type memory struct {
	hash     uint64
	sketches []sketch
}

var seed = maphash.MakeSeed()

// A sketch is a Part without its tokens. Those of its own parts follow it.
type sketch struct {
	rule       int16
	start, end uint8 // equal for a mark
	parts      uint8
	label      uint8 // among those of the enclosing rule, counting from 1
	typed      bool
}

func (m *Memo) prepare(prog *ir.Program) {
	m.once.Do(func() {
		m.readings, m.typeWords = new([memoSize]atomic.Pointer[memory]), map[string]bool{}
		for _, names := range []map[string]*ir.Type{typeBuiltIns, prog.Types} {
			for name := range names {
				for word := range strings.SplitSeq(name, " ") {
					m.typeWords[strings.ToLower(word)] = true
				}
			}
		}
	})
}

// skeleton returns a hash of all that decides how a sentence is read, unless it is not to be remembered.
func (p *Parser) skeleton(category string, tokens []markup.Token) (hash uint64, ok bool) {
	if p.memo == nil || len(tokens) > maxSkeleton {
		return 0, false
	}
	var room [512]byte
	key := append(room[:0], category...)
	for i := range tokens {
		t := &tokens[i]
		if t.Kind == markup.Reference {
			return 0, false
		}
		const boundary, spacedBoundary = 0xFE, 0xFF // no text has these bytes
		if t.Spaced {
			key = append(key, spacedBoundary, byte(t.Kind))
		} else {
			key = append(key, boundary, byte(t.Kind))
		}
		key = append(utf8.AppendRune(key, t.Subscript), p.likeness(tokens[i:])...)
	}
	return maphash.Bytes(seed, key), true
}

// likeness returns the same for all tokens of a kind that are read as the first of some is.
func (p *Parser) likeness(tokens []markup.Token) string {
	t := &tokens[0]
	switch {
	case nameless&kinds(t.Kind) != 0 && t.Name() != "":
		return ""
	case t.Kind == markup.Starred && isClass(t) && p.grammar.vocabulary[t.Text] == 0:
		return " class"
	case t.Kind != markup.Word || !isCompound(t.Text) || p.grammar.vocabulary[t.Text] != 0 || p.memo.namesType(t.Text):
		return t.Text
	case len(tokens) > 1 && !tokens[1].Spaced && tokens[1].Text == "(":
		return " callee"
	case p.types.prog.Operations[t.Text] != nil:
		return " operation"
	default:
		return " name"
	}
}

// isCompound reports whether a word is written as no English one is: "ToString", "Number::add".
func isCompound(word string) bool {
	if word[0] > 'Z' {
		return false
	}
	for i := 2; i < len(word); i++ {
		if 'a' <= word[i-1] && (word[i] == ':' || 'A' <= word[i] && word[i] <= 'Z') {
			return true
		}
	}
	return false
}

func (m *Memo) namesType(word string) bool {
	var room [64]byte
	lower := appendLower(room[:0], []byte(word))
	return m.typeWords[string(lower)] || lower[len(lower)-1] == 's' && m.typeWords[string(lower[:len(lower)-1])]
}

// lookUp returns the reading of an earlier sentence with a skeleton, or nil.
func (m *Memo) lookUp(skeleton uint64) []sketch {
	if known := m.slot(skeleton).Load(); known != nil && known.hash == skeleton {
		return known.sketches
	}
	return nil
}

// slot returns where a skeleton is, or may be put: in a free one of a few slots, or else the last of them.
func (m *Memo) slot(skeleton uint64) (slot *atomic.Pointer[memory]) {
	const probes = 4
	for i := range uint64(probes) {
		slot = &m.readings[(skeleton+i)%memoSize]
		if known := slot.Load(); known == nil || known.hash == skeleton {
			break
		}
	}
	return slot
}

// remember keeps the reading of the current sentence.
func (p *Parser) remember(skeleton uint64, n *Node) {
	p.sketches = p.sketch(p.sketches[:0], n, 0)
	p.memo.slot(skeleton).Store(&memory{skeleton, slices.Clone(p.sketches)})
}

func (p *Parser) sketch(to []sketch, n *Node, label int) []sketch {
	if n == nil {
		return append(to, sketch{label: uint8(label)})
	}
	start := cap(p.tokens) - cap(n.Tokens)
	to = append(to, sketch{
		rule: int16(n.Rule), start: uint8(start), end: uint8(start + len(n.Tokens)),
		parts: uint8(len(n.Parts)), label: uint8(label), typed: n.Type != nil,
	})
	for _, part := range n.Parts {
		to = p.sketch(to, part.Node, 1+slices.Index(p.grammar.labels[n.Rule], part.Label))
	}
	return to
}

// redraw makes the phrase of the first sketch from the current tokens, and returns the sketches after its own.
func (p *Parser) redraw(sketches []sketch) (n *Node, rest []sketch) {
	s, rest := sketches[0], sketches[1:]
	if s.start == s.end {
		return nil, rest
	}
	n = p.node(Node{Rule: int(s.rule), Tokens: p.tokens[s.start:s.end], Parts: p.kept.take(int(s.parts))})
	if s.typed {
		n.Type = p.typeBetween(int(s.start), int(s.end))
	}
	for i := range n.Parts {
		var part Part
		if label := rest[0].label; label > 0 {
			part.Label = p.grammar.labels[n.Rule][label-1]
		}
		part.Node, rest = p.redraw(rest)
		n.Parts[i] = part
	}
	return n, rest
}
