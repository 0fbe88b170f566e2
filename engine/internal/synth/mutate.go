package synth

import (
	"regexp"
	"strings"
	"sync"
)

// An edit returns the text of a tree with one change, or "" if it finds no place for it.
type edit func(*writer, *tree) string

var edits = sync.OnceValue(func() (all lottery[edit]) {
	all.add((*writer).replaceValue, 20)
	all.add((*writer).makeTrouble, 5)
	all.add((*writer).retype, 3)
	all.add((*writer).changeOperator, 12)
	all.add((*writer).wrapValue, 7)
	all.add((*writer).addElement, 6)
	all.add((*writer).addProperty, 7)
	all.add((*writer).changeLiteral, 7)
	all.add((*writer).rederive, 14)
	all.add((*writer).borrow, 6)
	all.add((*writer).addStatement, 8)
	all.add((*writer).addUse, 22)
	all.add((*writer).addModuleItem, 30)
	all.add((*writer).tamper, 6)
	all.add((*writer).enclose, 6)
	all.add((*writer).repeat, 5)
	all.add((*writer).echo, 6)
	all.add((*writer).interfere, 5)
	all.add((*writer).remove, 2)
	all.add((*writer).breakLine, 0.5)
	return all
})

// mutate makes one change to a program.
func (w *writer) mutate(p Program) Program {
	if w.chance(2) && w.goal(moduleGoal) != nil {
		p.Module = !p.Module
		return p
	}
	return w.change(p, func(t *tree) string {
		const attempts = 5
		all := edits()
		for range attempts {
			if text := all.draw(w.dice)(w, t); text != "" {
				return text
			}
		}
		return ""
	})
}

// change edits one of a program's files. What does not parse stays as it is.
func (w *writer) change(p Program, edit func(*tree) string) Program {
	file := w.IntN(len(p.Imports) + 1)
	t := w.treeOf(p.text(file))
	if t == nil {
		return p
	}
	w.taken += " " + p.Source
	text := edit(t)
	if text == "" {
		return p
	}
	directive := ""
	if strings.HasPrefix(text, strictDirective) {
		directive, text = strictDirective, text[len(strictDirective):]
	}
	return p.with(file, lines(directive, w.afterHoisted(text)))
}

// placeThat returns one of the places of which something holds, or nil. It leans to those that hold few others.
func (w *writer) placeThat(t *tree, holds func(*place) bool) *place {
	if at := w.indexThat(t, holds); at >= 0 {
		return &t.places[at]
	}
	return nil
}

func (w *writer) indexThat(t *tree, holds func(*place) bool) int {
	var places lottery[int]
	for i := range t.places {
		if p := &t.places[i]; holds(p) {
			weight := 1 / (1 + float64(p.after-i)/8)
			if p.role == operandRole { // mostly the callee, without which the program goes elsewhere
				weight /= 3
			}
			places.add(i, weight)
		}
	}
	if len(places.items) == 0 {
		return -1
	}
	return places.draw(w.dice)
}

func isExpression(p *place) bool { return p.role.isExpression() }
func isStatement(p *place) bool  { return p.role == statementRole }
func isAnywhere(*place) bool     { return true }

// rederive derives a place again, mostly from what it held.
func (w *writer) rederive(t *tree) string {
	at := w.indexThat(t, isAnywhere)
	if at < 0 {
		return ""
	}
	p := &t.places[at]
	r := p.rules[0]
	switch w.IntN(4) {
	case 0: // another form of the same nonterminal
		w.spare, r = t.children(at), p.rules[len(p.rules)-1]
	case 1: // around what is there
		w.spare = []part{t.part(at)}
	case 2:
		w.spare, r = append(t.children(at), t.part(at)), pick(w.dice, p.rules)
	}
	text := w.deriveAnew(r, 1+w.IntN(3))
	w.spare = nil
	return t.replace(p, text)
}

// borrow takes a part of another program.
func (w *writer) borrow(t *tree) string {
	e := pick(w.dice, w.pool.entries)
	if e == nil {
		return ""
	}
	donor, p := w.treeOf(e.Source, e.Module), w.placeThat(t, isAnywhere)
	if donor == nil || p == nil {
		return ""
	}
	r := pick(w.dice, p.rules)
	at := w.indexThat(donor, func(other *place) bool { return other.has(r.nonterminal) && other.end-other.start > 2 })
	if at < 0 {
		return ""
	}
	return t.replace(p, donor.part(at).text)
}

// declaration matches the start of one, and captures the name.
var declaration = regexp.MustCompile(`^(?:\w+ )+(\w+) = `)

// repeat writes a statement, or an element of a list, once more. The copy mostly differs in a value.
func (w *writer) repeat(t *tree) string {
	at := w.indexThat(t, func(p *place) bool {
		rest := strings.TrimLeft(string(t.text[p.end:min(p.end+2, len(t.text))]), " ")
		isElement := rest != "" && strings.ContainsRune(",)]}", rune(rest[0])) && p.role != operandRole
		return p.end > p.start && p.role != nameRole && (isStatement(p) || isElement || !t.splitsTokens(p.start))
	})
	if at < 0 {
		return ""
	}
	p := &t.places[at]
	text := t.textAt(p)
	isInnerValue := func(q *place) bool { return q.role == valueRole && q.start > p.start && q.end < p.end }
	if inner := w.placeThat(t, isInnerValue); inner != nil && w.chance(45) {
		text = string(t.text[p.start:inner.start]) + w.value() + string(t.text[inner.end:p.end])
	}
	switch {
	case p.role == statementRole:
		if name := declaration.FindStringSubmatchIndex(text); name != nil {
			text = text[:name[2]] + w.newName() + text[name[3]:]
		}
		return t.insertStatement(p, text, w.chance(50))
	case p.rules[0].nonterminal.Lexical:
		return t.splice(p.end, p.end, text)
	default:
		return t.splice(p.end, p.end, pick(w.dice, []string{", ", ", ", " "})+text)
	}
}

func (w *writer) remove(t *tree) string {
	p := w.placeThat(t, func(p *place) bool { return p.parent >= 0 })
	if p == nil {
		return ""
	}
	return t.without(p)
}

// breakLine starts a new line before a place, for the rules that forbid one or insert a semicolon there.
func (w *writer) breakLine(t *tree) string {
	p := w.placeThat(t, func(p *place) bool { return p.start > 0 && !p.isTopLevel })
	if p == nil {
		return ""
	}
	return t.splice(p.start, p.start, "\n")
}
