package phrase

import "github.com/stepcheck/stepcheck/extract/internal/markup"

// A wildcard is a terminal that stands for any words, where a declaration has
// a name, a type or remarks. Each of its tokens has a cost, so it takes as few
// as it can. What follows it in a pattern is a word of the pattern or some
// notation, never a terminal that starts with any word.
const (
	wildcardCost = 20
	// remainderCost is less, so that of two places the earlier is found, and yet
	// more than that of an optional part which explains the token.
	remainderCost = 4
)

// anyToken has every kind of token.
const anyToken = kindSet(1)<<(markup.Figure+1) - 1

func (p *Parser) offerWildcard(s *search, end, cost int) {
	if end < len(p.tokens) && p.words[end] == 0 && p.tokens[end].Kind <= markup.Sign {
		return
	}
	if slot := p.offer(s, reading{end: int32(end), cost: int32(cost * (end - s.start))}); slot != nil {
		slot.node = p.node(Node{Rule: Terminal, Tokens: p.tokens[s.start:end]})
	}
}

func matchAnything(p *Parser, s *search) {
	for end := s.start + 1; end <= len(p.tokens); end++ {
		p.offerWildcard(s, end, wildcardCost)
	}
}

func matchPlain(p *Parser, s *search) {
	for i := s.start; i < len(p.tokens) && p.tokens[i].Kind == markup.Word; i++ {
		p.offerWildcard(s, i+1, wildcardCost)
	}
}

func matchBalanced(p *Parser, s *search) {
	for i, depth := s.start, 0; i < len(p.tokens) && depth >= 0; i++ {
		if depth += Nesting(&p.tokens[i]); depth == 0 {
			p.offerWildcard(s, i+1, wildcardCost)
		}
	}
}

// matchAnnotation reads the type of a parameter, which ends with its list or before another parameter.
func matchAnnotation(p *Parser, s *search) {
	for i, depth := s.start, 0; i < len(p.tokens) && depth >= 0; i++ {
		if p.tokens[i].Kind == markup.Alias && p.types.is(i+1, ":") {
			return
		}
		if depth += Nesting(&p.tokens[i]); depth == 0 && p.tokens[i].Text != "," && p.endsParameter(i+1) {
			p.offerWildcard(s, i+1, wildcardCost)
		}
	}
}

// endsParameter reports whether only signs stand between a token and the next alias or closing parenthesis.
func (p *Parser) endsParameter(i int) bool {
	for ; i < len(p.tokens) && p.tokens[i].Text != ")"; i++ {
		if t := &p.tokens[i]; t.Kind != markup.Sign && t.Text != "optional" {
			return t.Kind == markup.Alias
		}
	}
	return true
}

func matchRemainder(p *Parser, s *search) { p.offerWildcard(s, len(p.tokens), remainderCost) }
