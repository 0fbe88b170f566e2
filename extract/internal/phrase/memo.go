package phrase

import (
	"hash/maphash"
	"slices"
	"unicode/utf8"

	"github.com/stepcheck/stepcheck/extract/internal/markup"
)

// Most sentences differ from an earlier one only in the names of their aliases,
// fields and the like. They have the same skeleton, and so the same reading.

const (
	maxSkeleton  = 32     // tokens; longer sentences seldom recur
	maxSkeletons = 20_000 // ECMA-262 has about 4,000
)

// nameless are the kinds of token whose names decide no reading, unless a table is cited.
var nameless = kinds(markup.Alias, markup.Member, markup.Enum, markup.Quoted, markup.Nonterminal)

// A memo holds the reading of each skeleton, for one grammar and one program.
type memo struct {
	readings map[uint64][]sketch // by a hash of the skeleton
	skeleton []byte              // of the sentence under way; empty if it is not to be remembered
	sketches []sketch            // the latest readings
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

// lookUp returns the reading of an earlier sentence like this one, or nil.
func (m *memo) lookUp(category string, tokens []markup.Token) []sketch {
	m.skeleton = m.skeleton[:0]
	if len(tokens) > maxSkeleton {
		return nil
	}
	key := m.skeleton
	key = append(key, category...)
	for i := range tokens {
		t := &tokens[i]
		if t.Kind == markup.Reference {
			return nil
		}
		const boundary, spacedBoundary = 0xFE, 0xFF // no text has these bytes
		if t.Spaced {
			key = append(key, spacedBoundary, byte(t.Kind))
		} else {
			key = append(key, boundary, byte(t.Kind))
		}
		if key = utf8.AppendRune(key, t.Subscript); nameless&kinds(t.Kind) == 0 || t.Name() == "" {
			key = append(key, t.Text...)
		}
	}
	m.skeleton = key
	return m.readings[maphash.Bytes(seed, key)]
}

// remember keeps the reading of the sentence that was last looked up.
func (p *Parser) remember(n *Node) {
	m := &p.memo
	if len(m.skeleton) == 0 || len(m.readings) >= maxSkeletons {
		return
	}
	if m.readings == nil {
		m.readings = map[uint64][]sketch{}
	}
	const chunk, most = 2048, 128 // sketches; a reading with more only has the chunk copied
	if cap(m.sketches)-len(m.sketches) < most {
		m.sketches = make([]sketch, 0, chunk)
	}
	start := len(m.sketches)
	p.sketch(n, 0)
	m.readings[maphash.Bytes(seed, m.skeleton)] = m.sketches[start:]
}

func (p *Parser) sketch(n *Node, label int) {
	if n == nil {
		p.memo.sketches = append(p.memo.sketches, sketch{label: uint8(label)})
		return
	}
	start := cap(p.tokens) - cap(n.Tokens)
	p.memo.sketches = append(p.memo.sketches, sketch{
		rule: int16(n.Rule), start: uint8(start), end: uint8(start + len(n.Tokens)),
		parts: uint8(len(n.Parts)), label: uint8(label), typed: n.Type != nil,
	})
	for _, part := range n.Parts {
		p.sketch(part.Node, 1+slices.Index(p.grammar.labels[n.Rule], part.Label))
	}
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
