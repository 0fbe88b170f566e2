package synth

import (
	"context"
	"iter"
	"slices"
	"strings"
)

// Shrink returns a smaller program of which keeps still holds, or else p. It takes parts
// out of the parse tree, and puts smaller ones in their place, until none is left to try or ctx is done.
func (s *Synthesizer) Shrink(ctx context.Context, p Program, keeps func(Program) bool) Program {
	return s.shrink(p, keeps, func() bool { return ctx.Err() != nil })
}

// A shrinker holds the smallest program so far.
type shrinker struct {
	*language
	best    Program
	keeps   func(Program) bool
	stopped func() bool
	tried   map[string]bool
}

func (l *language) shrink(p Program, keeps func(Program) bool, stopped func() bool) Program {
	s := &shrinker{language: l, best: p, keeps: keeps, stopped: stopped, tried: map[string]bool{}}
	for size := p.Size() + 1; s.best.Size() < size && !stopped(); {
		size = s.best.Size()
		for file := 0; file <= len(s.best.Imports); file++ {
			s.shrinkFile(file)
		}
		if script := s.best; script.Module {
			script.Module = false
			s.try(script, 0, true)
		}
	}
	return s.best
}

// try takes a program for the best if it is smaller and will do. One of its files has changed.
func (s *shrinker) try(p Program, file int, mustParse bool) bool {
	source, module := p.text(file)
	key := goalOf(module) + strings.Repeat(" ", file) + source
	if p = p.withoutStrayImports(); p.Size() >= s.best.Size() || s.tried[key] || s.stopped() {
		return false
	}
	s.tried[key] = true
	if mustParse && s.parse(source, goalOf(module)) == nil || !s.keeps(p) {
		return false
	}
	s.best = p
	return true
}

func (s *shrinker) shrinkFile(file int) {
	t := s.treeOf(s.best.text(file))
	if t == nil {
		s.shrinkWords(file)
		return
	}
	if len(t.places) > 0 && (t.places[0].start > 0 || t.places[0].end < len(t.text)-1) { // comments around it
		if s.try(s.best.with(file, lines(t.textAt(&t.places[0]))), file, true) {
			return
		}
	}
	// Whole statements go first, which in a long program saves most of the attempts.
	for _, onlyStatements := range []bool{true, false} {
		for at := 0; t != nil && at < len(t.places) && !s.stopped(); at++ {
			if onlyStatements && !t.holdsStatements(at) {
				continue
			}
			if s.shrinkPlace(file, t, at) {
				if file > len(s.best.Imports) {
					return
				}
				t, at = s.treeOf(s.best.text(file)), at-1
			}
		}
	}
}

// holdsStatements reports whether a place is a statement, or a list of them.
func (t *tree) holdsStatements(at int) bool {
	return t.places[at].role == statementRole || slices.ContainsFunc(t.children(at), func(p part) bool { return p.role == statementRole })
}

func (s *shrinker) shrinkPlace(file int, t *tree, at int) bool {
	for text := range s.smaller(t, at) {
		if s.try(s.best.with(file, tidy(text)), file, true) {
			return true
		}
	}
	return false
}

// smaller lists the texts that have less at one place, those that save most first.
func (s *shrinker) smaller(t *tree, at int) iter.Seq[string] {
	p := &t.places[at]
	text := t.textAt(p)
	return func(yield func(string) bool) {
		if p.start == p.end || !yield(t.without(p)) {
			return
		}
		var replacements []string
		if p.role.isExpression() {
			replacements = append(replacements, "0")
		}
		replacements = append(replacements, t.innerParts(at)...)
		if p.role == statementRole && !naming.MatchString(text) {
			for _, value := range t.valuesIn(p) {
				replacements = append(replacements, value.text+";")
			}
		}
		replacements = append(replacements, emptied(text)...)
		replacements = append(replacements, withoutLastComma(text)...)
		if p.form.Owner.Lexical && !isWord(text) {
			replacements = append(replacements, shorterTokens(text)...)
		}
		if p.isTopLevel && p.after > at+1 && t.places[at+1].role.isExpression() && t.places[at+1].start == p.start {
			name := (&writer{taken: string(t.text)}).newName()
			replacements = append(replacements, s.declare(name, t.textAt(&t.places[at+1])))
		}
		for _, replacement := range replacements {
			if !yield(t.replace(p, replacement)) {
				return
			}
		}
	}
}

// without returns the text without a place, and without the comma that set it apart.
func (t *tree) without(p *place) string {
	before, after := string(t.text[:p.start]), string(t.text[p.end:])
	if p.rules[0].nonterminal.Lexical {
		return before + after
	}
	if rest, ok := strings.CutPrefix(after, ","); ok {
		return before + strings.TrimLeft(rest, " ")
	}
	if strings.HasSuffix(before, "[") || strings.HasSuffix(before, "(") {
		after = strings.TrimLeft(after, " ")
	}
	if rest, ok := strings.CutSuffix(strings.TrimRight(before, " "), ","); ok {
		return rest + after
	}
	if after == "" || strings.ContainsRune(" )]\n", rune(after[0])) || after[0] == ';' && !strings.HasSuffix(before, "{ ") {
		before = strings.TrimRight(before, " ")
	}
	if isWord(string(t.text[max(p.start-1, 0):p.start])) && isWord(after[:min(len(after), 1)]) {
		after = " " + after
	}
	if strings.HasSuffix(before, "{") && strings.HasPrefix(after, " }") {
		after = after[1:]
	}
	return before + after
}

// innerParts returns the outermost parts within a place that could stand in its stead.
func (t *tree) innerParts(at int) (texts []string) {
	p := &t.places[at]
	for i := at + 1; i < p.after; i++ {
		inner := t.part(i)
		fits := inner.role == p.role && p.role != noRole || inner.role.isExpression() && p.role.isExpression() ||
			slices.ContainsFunc(p.rules, func(r *rule) bool { return inner.has(r.nonterminal) })
		switch {
		case p.role == statementRole && t.holdsStatements(i) && t.text[inner.start] != '{', fits:
			texts, i = append(texts, inner.text), inner.after-1
		}
	}
	return texts
}

// emptied returns a text in brackets with nothing between them.
func emptied(text string) []string {
	for _, brackets := range []string{"{}", "[]", "()", `""`} {
		if len(text) > len(brackets) && text[0] == brackets[0] && text[len(text)-1] == brackets[1] {
			return []string{brackets}
		}
	}
	return nil
}

// withoutLastComma returns a list in brackets less a comma at its end.
func withoutLastComma(text string) []string {
	for _, end := range []string{",)", ",]", ", ]", ", }"} {
		if rest, ok := strings.CutSuffix(text, end); ok {
			return []string{rest + end[1:]}
		}
	}
	return nil
}

// shorterTokens returns a token less a half, or a quarter, of what is between its ends, or less its last character.
func shorterTokens(token string) (shorter []string) {
	text := []rune(token)
	if len(text) < 2 {
		return nil
	}
	inside := len(text) - 2
	for _, parts := range []int{2, 4} {
		for i := range parts {
			if from, to := 1+inside*i/parts, 1+inside*(i+1)/parts; from < to {
				shorter = append(shorter, string(text[:from])+string(text[to:]))
			}
		}
	}
	return append(shorter, string(text[:len(text)-1]))
}

// shrinkWords shrinks a text that does not parse, by lines and then by words.
func (s *shrinker) shrinkWords(file int) {
	for _, separator := range []string{"\n", " "} {
		source, _ := s.best.text(file)
		pieces := strings.SplitAfter(source, separator)
		for i := 0; i < len(pieces) && file <= len(s.best.Imports); i++ {
			fewer := slices.Delete(slices.Clone(pieces), i, i+1)
			if s.try(s.best.with(file, strings.Join(fewer, "")), file, false) {
				pieces, i = fewer, i-1
			}
		}
		if file > len(s.best.Imports) {
			return
		}
	}
}

// tidy drops the empty lines that removing statements leaves.
func tidy(text string) string {
	var kept []string
	for line := range strings.Lines(text) {
		if strings.TrimSpace(line) != "" {
			kept = append(kept, line)
		}
	}
	return lines(strings.Join(kept, ""))
}
