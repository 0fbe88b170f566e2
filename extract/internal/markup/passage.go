package markup

import (
	"iter"
	"slices"
	"sort"
	"strings"

	"github.com/stepcheck/stepcheck/internal/source"
)

// A Passage is a run of the tokens of a file. The zero Passage is empty.
type Passage struct {
	File   *source.File
	Tokens []Token
}

// Read returns the passage that a span holds, as it reads once merged.
func Read(s source.Span) Passage {
	const bytesPerToken = 5
	return Passage{s.File, Tokens(make([]Token, 0, (s.End-s.Start)/bytesPerToken+1), s)}
}

// Passage returns the content of a node; none for a nil Node.
func (n *Node) Passage() Passage {
	if n == nil {
		return Passage{}
	}
	return Read(n.Inner)
}

// IsEmpty reports whether the passage has no tokens.
func (p Passage) IsEmpty() bool { return len(p.Tokens) == 0 }

// Span returns the source from the first token to the last.
func (p Passage) Span() source.Span {
	if p.IsEmpty() {
		return source.Span{File: p.File}
	}
	return source.Span{File: p.File, Start: p.Tokens[0].Start, End: p.Tokens[len(p.Tokens)-1].End}
}

// Text returns the passage as plain text.
func (p Passage) Text() string {
	if p.IsEmpty() {
		return ""
	}
	return Text(p.Span())
}

// Name returns the first token without its delimiters, or "".
func (p Passage) Name() string {
	if p.IsEmpty() {
		return ""
	}
	return p.Tokens[0].Name()
}

// Slice returns the passage of Tokens[from:to].
func (p Passage) Slice(from, to int) Passage { return Passage{p.File, p.Tokens[from:to]} }

// hasAt reports whether some words, with single spaces between them, stand at an index.
func (p Passage) hasAt(i int, words string) bool {
	for ; i < len(p.Tokens); i++ {
		rest, ok := strings.CutPrefix(words, p.Tokens[i].Text)
		if !ok || rest != "" && rest[0] != ' ' {
			return false
		}
		if rest == "" {
			return true
		}
		words = rest[1:]
	}
	return false
}

// StartsWith reports whether the passage starts with any of some runs of words.
func (p Passage) StartsWith(choices ...string) bool {
	return slices.ContainsFunc(choices, func(words string) bool { return p.hasAt(0, words) })
}

// EndsWith reports whether the passage ends with any of some runs of words.
func (p Passage) EndsWith(choices ...string) bool {
	return slices.ContainsFunc(choices, func(words string) bool {
		start := len(p.Tokens) - 1 - strings.Count(words, " ")
		return start >= 0 && p.hasAt(start, words)
	})
}

// Contains reports whether the passage has any of some runs of words.
func (p Passage) Contains(choices ...string) bool {
	return slices.ContainsFunc(choices, func(words string) bool {
		_, from := p.Split(words)
		return !from.IsEmpty()
	})
}

// Split divides the passage where some words first start. If they are not
// there, from is empty.
func (p Passage) Split(words string) (before, from Passage) {
	i := 0
	for i < len(p.Tokens) && !p.hasAt(i, words) {
		i++
	}
	return p.Slice(0, i), p.Slice(i, len(p.Tokens))
}

// Around returns what stands before a span, and what stands after it.
func (p Passage) Around(s source.Span) (before, after Passage) {
	from := sort.Search(len(p.Tokens), func(i int) bool { return p.Tokens[i].End > s.Start })
	to := sort.Search(len(p.Tokens), func(i int) bool { return p.Tokens[i].Start >= s.End })
	return p.Slice(0, from), p.Slice(to, len(p.Tokens))
}

// Each yields every token of a kind.
func (p Passage) Each(kind TokenKind) iter.Seq[Passage] {
	return func(yield func(Passage) bool) {
		for i := range p.Tokens {
			if p.Tokens[i].Kind == kind && !yield(p.Slice(i, i+1)) {
				return
			}
		}
	}
}

// Has reports whether the passage has a token of a kind.
func (p Passage) Has(kind TokenKind) bool {
	return slices.ContainsFunc(p.Tokens, func(t Token) bool { return t.Kind == kind })
}

// Items divides the passage before each token of a kind that is outside
// parentheses and braces. It yields each item with all that stands before it.
func (p Passage) Items(kind TokenKind) iter.Seq2[Passage, Passage] {
	return func(yield func(before, item Passage) bool) {
		start, depth := -1, 0
		for i := range p.Tokens {
			switch t := &p.Tokens[i]; {
			case t.Text == "(" || t.Text == "{":
				depth++
			case t.Text == ")" || t.Text == "}":
				depth--
			case t.Kind == kind && depth <= 0:
				if start >= 0 && !yield(p.Slice(0, start), p.Slice(start, i)) {
					return
				}
				start = i
			}
		}
		if start >= 0 {
			yield(p.Slice(0, start), p.Slice(start, len(p.Tokens)))
		}
	}
}

// Sentences yields the sentences of the passage, without their full stops. A
// bullet also ends one.
func (p Passage) Sentences() iter.Seq[Passage] {
	return func(yield func(Passage) bool) {
		start := 0
		for i := range len(p.Tokens) + 1 {
			if i < len(p.Tokens) && !p.endsSentence(i) {
				continue
			}
			if i > start && !yield(p.Slice(start, i)) {
				return
			}
			start = i + 1
		}
	}
}

func (p Passage) endsSentence(i int) bool {
	if text := p.Tokens[i].Text; text != "." {
		return text == BulletSign
	}
	abbreviated := i > 0 && (p.Tokens[i-1].Text == "i.e" || p.Tokens[i-1].Text == "e.g")
	return !abbreviated && (i+1 == len(p.Tokens) || p.Tokens[i+1].Spaced)
}

// FirstSentence returns the first of the passage's Sentences, or none.
func (p Passage) FirstSentence() Passage {
	for sentence := range p.Sentences() {
		return sentence
	}
	return Passage{}
}
