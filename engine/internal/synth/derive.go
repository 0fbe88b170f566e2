package synth

import (
	"slices"
	"strings"
	"unicode"

	"github.com/stepcheck/stepcheck/engine/internal/ucd"
	"github.com/stepcheck/stepcheck/internal/ir"
)

// derive returns a text of a rule. It is about as deep as size says, and as short as may be below that.
func (w *writer) derive(r *rule, size int) string {
	if text, ok := w.reuse(r); ok {
		return text
	}
	if text, ok := w.standIn(r, size); ok {
		return text
	}
	return w.deriveAnew(r, size)
}

// deriveAnew is derive by one of the rule's own alternatives.
func (w *writer) deriveAnew(r *rule, size int) string {
	a := w.choices[r.id].draw(w.dice)
	if a == nil {
		return ""
	}
	// A token is given some length at first, since the shortest of most kinds are alike.
	if size <= 0 && (!r.nonterminal.Lexical || size < -3) || w.spent() {
		a = w.shortest(r)
	}
	next := a.chain()
	if next != nil && !next.nonterminal.Lexical && !entersRole(r, next) && w.vocabulary[next.nonterminal.Name] == nil {
		return w.deriveAnew(next, size)
	}
	return w.write(a, size, nil, -1)
}

func (w *writer) shortest(r *rule) (chosen *alternative) {
	seen := 0
	for _, a := range r.alternatives {
		if a.least == r.least {
			if seen++; w.IntN(seen) == 0 {
				chosen = a
			}
		}
	}
	return chosen
}

// standIn returns, more often than not, something likelier to mean anything than a random derivation.
func (w *writer) standIn(r *rule, size int) (string, bool) {
	often := 55
	if size <= 0 {
		often = 95
	}
	switch {
	case w.vocabulary[r.nonterminal.Name] != nil && w.chance(85):
		return w.phrase(r.nonterminal.Name), true
	case r.role == nameRole && w.chance(98):
		return pick(w.dice, []string{"a", "a", "a", "b"}), true
	case r.role == valueRole && w.chance(often):
		return w.value(), true
	case r.role == operandRole && w.chance(often):
		if w.chance(35) && (w.typeName == "" || w.chance(30)) {
			return w.phrase("reference"), true
		}
		return operand(w.value()), true
	case r.role == statementRole && w.chance(often-10):
		return w.statement(), true
	}
	return "", false
}

// reuse takes a part of the text that is being replaced, if one fits a rule.
func (w *writer) reuse(r *rule) (string, bool) {
	for i, part := range w.spare {
		if text, fits := part.as(r); fits && w.chance(80) {
			w.spare = slices.Delete(w.spare, i, i+1)
			return text, true
		}
	}
	return "", false
}

// deriveWith returns a text of a rule that has an instance of a form, which must be within the rule's reach.
func (w *writer) deriveWith(r *rule, form *ir.Form, size int) string {
	type way struct {
		*alternative
		symbol int
	}
	var ways lottery[way]
	here := w.distance(r, form)
	mayStray := w.detours > 0 && w.chance(30)
	for _, a := range r.alternatives {
		if a.form == form {
			ways.add(way{a, -1}, 8)
		}
		for i, s := range a.symbols {
			switch there := w.distance(s.rule, form); {
			case there < here && a.chain() != nil:
				ways.add(way{a, i}, 8)
			case there < here || mayStray && there != unreachable:
				ways.add(way{a, i}, 1)
			}
		}
	}
	chosen := ways.draw(w.dice)
	if chosen.symbol >= 0 && w.distance(chosen.symbols[chosen.symbol].rule, form) >= here {
		w.detours--
	}
	return w.write(chosen.alternative, size, form, chosen.symbol)
}

// write writes the symbols of an alternative. One of them, unless that is -1, leads to a form.
func (w *writer) write(a *alternative, size int, form *ir.Form, leading int) string {
	if w.work++; w.work > 10*maxWork { // even the shortest derivation may be vast
		return ""
	}
	var out output
	out.spaced = !a.rule.nonterminal.Lexical
	var notFirst [][]ir.Part
	for i, s := range a.symbols {
		var text string
		switch {
		case s.Kind == ir.LookaheadPart && s.Negated:
			notFirst = s.Sequences
			continue
		case s.Kind == ir.NoLineBreakPart && (w.chance(3) || a.form == w.defied && w.chance(70)):
			text = "\n"
		case s.Kind == ir.TerminalPart:
			text = s.Text
		case s.Kind == ir.CodePointPart:
			text = string(w.codePoint(s.Set))
		case i == leading:
			text = w.deriveWith(s.rule, form, size)
		case s.rule != nil && a.form == w.defied && notFirst != nil:
			text, notFirst = w.startingWith(pick(w.dice, notFirst), s.rule), nil
		case s.rule != nil:
			text = w.child(a, s.rule, size)
		}
		if out.spaced && s.rule != nil && s.rule.role != statementRole && startsWithOneOf(text, notFirst) {
			text = "(" + text + ")"
		}
		out.add(text, s.Kind == ir.TerminalPart)
		notFirst = nil
	}
	return out.String()
}

func (w *writer) child(a *alternative, r *rule, size int) string {
	switch {
	case r.role == nameRole && !a.rule.nonterminal.Lexical && w.chance(97):
		if a.reserved {
			return w.variableName()
		}
		return w.propertyName()
	case a.chain() != nil && !r.nonterminal.Lexical:
		return w.derive(r, size)
	case r.nonterminal.Lexical && !a.rule.nonterminal.Lexical:
		return w.derive(r, w.IntN(5))
	default:
		return w.derive(r, size-1-w.IntN(2))
	}
}

// startingWith tries to derive a text that starts as a lookahead restriction says that it must not.
func (w *writer) startingWith(sequence []ir.Part, r *rule) (text string) {
	const attempts = 20
	forms := slices.DeleteFunc(slices.Clone(w.Forms), func(form *ir.Form) bool {
		return len(sequence) == 0 || !form.HasTerminal(sequence[0].Text) || w.distance(r, form) == unreachable
	})
	if w.defied = nil; len(forms) == 0 {
		return w.derive(r, 1)
	}
	for range attempts {
		w.work = 0
		if text = w.deriveWith(r, pick(w.dice, forms), 0); strings.HasPrefix(text, sequence[0].Text) {
			break
		}
	}
	return text
}

func startsWithOneOf(text string, sequences [][]ir.Part) bool {
	return slices.ContainsFunc(sequences, func(s []ir.Part) bool {
		return len(s) > 0 && s[0].Kind == ir.TerminalPart && strings.HasPrefix(text, s[0].Text)
	})
}

// Most characters are from a small alphabet, so that patterns match Strings and names agree.
var (
	usualCharacters = []rune("aaaabbb01A")
	rareCharacters  = []rune(" _-$.kséſK\u200c𐐀😀")
)

func (w *writer) codePoint(set ir.CodePointSet) rune {
	members := ucd.Set{Ranges: []ucd.Range{{Low: set.Low, High: set.High}}}
	if set.Property != "" {
		var err error
		if members, err = ucd.Lookup("General_Category", set.Property); err != nil {
			members, _ = ucd.Lookup(set.Property, "True") // the parser reports a property that is unknown
		}
	}
	for range 4 {
		c := pick(w.dice, usualCharacters)
		if w.chance(12) {
			c = pick(w.dice, rareCharacters)
		}
		if set.Low <= c && c <= set.High && members.Has(c) {
			return c
		}
	}
	return max(pick(w.dice, members.Ranges).Low, set.Low)
}

// An output joins tokens as a person would, or code points as they are.
type output struct {
	strings.Builder
	spaced       bool
	lastTerminal string // the last text, if it was a terminal
}

func (o *output) add(text string, isTerminal bool) {
	if text == "" {
		return
	}
	if o.spaced && o.Len() > 0 && o.needsSpace(text) {
		o.WriteByte(' ')
	}
	o.WriteString(text)
	if o.lastTerminal = ""; isTerminal {
		o.lastTerminal = text
	}
}

func (o *output) needsSpace(next string) bool {
	sofar := o.String()
	last := rune(sofar[len(sofar)-1])
	switch {
	case slices.Contains([]string{"(", "[", ".", "?.", "...", "!", "~"}, o.lastTerminal):
		return false
	case next == ".":
		return unicode.IsDigit(last)
	case next == "," || next == ";" || next == ")" || next == "]" || next == ":" || next == "?.":
		return false
	case next == "}":
		return last != '{'
	case next[0] == '(' || next == "[":
		return o.lastTerminal != "" || last == ';' || last == '}'
	default:
		return true
	}
}

// operand puts an expression in parentheses unless it needs none anywhere.
func operand(text string) string {
	if isSimple(text) || isEnclosed(text, "[", "]") {
		return text
	}
	return "(" + text + ")"
}

// isSimple reports whether an expression is a word, a chain of words, an unsigned number or a String.
func isSimple(text string) bool {
	return isEnclosed(text, `"`, `"`) || !strings.ContainsFunc(text, func(c rune) bool { return !isWordCharacter(c) && c != '.' })
}

func isEnclosed(text, opening, closing string) bool {
	return len(text) > 1 && strings.HasPrefix(text, opening) && strings.Index(text[1:], closing) == len(text)-2
}

func isWordCharacter(c rune) bool {
	return c == '_' || c == '$' || unicode.IsLetter(c) || unicode.IsDigit(c)
}

func isWord(text string) bool {
	return text != "" && !unicode.IsDigit(rune(text[0])) && !strings.ContainsFunc(text, func(c rune) bool { return !isWordCharacter(c) })
}
