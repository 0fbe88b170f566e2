package syntax

import (
	"slices"
	"unicode"
	"unicode/utf8"

	"github.com/stepcheck/stepcheck/engine/internal/ucd"
)

// Characters returns the code points that a lexical nonterminal matches singly. The caller must not change them.
func (p *Parser) Characters(name string, params Params) (ranges []ucd.Range, err error) {
	t, err := p.tables()
	if err != nil {
		return nil, err
	}
	defer catch(&err)
	start := t.start(t.lexical(name), params, nil)
	t.locked(func() { ranges = t.characters[start] })
	if ranges != nil {
		return ranges, nil
	}
	matched := map[*kind]bool{}
	bounds := t.bounds()
	for i, c := range bounds[:len(bounds)-1] {
		k := t.charKind(c)
		if _, known := matched[k]; !known {
			_, failure := t.parse(&Source{Text: []rune{c}, tables: t}, start, nil, 0, 1, nil)
			matched[k] = failure == nil
		}
		switch last := len(ranges) - 1; {
		case !matched[k]:
		case last >= 0 && ranges[last].High == c-1:
			ranges[last].High = bounds[i+1] - 1
		default:
			ranges = append(ranges, ucd.Range{Low: c, High: bounds[i+1] - 1})
		}
	}
	t.locked(func() { t.characters[start] = ranges })
	return ranges, nil
}

// bounds returns the code points at which the kind may change, in order, and one past the last.
func (t *tables) bounds() []rune {
	bounds := []rune{unicode.MaxRune + 1}
	for c := range rune(utf8.RuneSelf + 1) {
		bounds = append(bounds, c)
	}
	for _, set := range t.wideSets {
		for _, r := range set.Ranges {
			bounds = append(bounds, r.Low, r.High+1)
		}
	}
	slices.Sort(bounds)
	return slices.Compact(bounds)
}

// LongestPrefix returns the length of the longest prefix of a text that a lexical nonterminal matches, or -1.
func (p *Parser) LongestPrefix(text []rune, name string, params Params) (length int, err error) {
	t, err := p.tables()
	if err != nil {
		return 0, err
	}
	defer catch(&err)
	n := t.lexical(name)
	var s *scanner
	t.locked(func() {
		r := t.rule(n, params)
		if t.prefixes[r] == nil {
			var roots []root
			for _, p := range t.productions(r) {
				roots = append(roots, root{p, outcome{element: true}})
			}
			t.prefixes[r] = t.newScanner("", roots)
		}
		s = t.prefixes[r]
	})
	if k, end, _ := s.scan(text, 0); k != nil {
		return end, nil
	}
	if s.firstEdge(noChar).accepted != nil {
		return 0, nil
	}
	return -1, nil
}
