package synth

import (
	"slices"
	"strings"
	"sync"
)

// An edit returns the text of a tree with one change, or "" if it finds no place for it.
type edit func(*writer, *tree) string

var edits = sync.OnceValue(func() (all lottery[edit]) {
	all.add((*writer).replaceValue, 24)
	all.add((*writer).wrapValue, 7)
	all.add((*writer).addElement, 6)
	all.add((*writer).addProperty, 7)
	all.add((*writer).changeLiteral, 7)
	all.add((*writer).rederive, 14)
	all.add((*writer).borrow, 6)
	all.add((*writer).addStatement, 8)
	all.add((*writer).addUse, 14)
	all.add((*writer).tamper, 6)
	all.add((*writer).enclose, 6)
	all.add((*writer).repeat, 3)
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

func (w *writer) replaceValue(t *tree) string {
	p := w.placeThat(t, isExpression)
	if p == nil {
		return ""
	}
	if w.chance(25) {
		return t.replace(p, p.fit(w.phrase("trouble")))
	}
	return t.replace(p, p.fit(w.value()))
}

// wrapValue keeps an expression, within one that behaves much like it.
func (w *writer) wrapValue(t *tree) string {
	p := w.placeThat(t, isExpression)
	if p == nil || w.vocabulary["wrapping"] == nil {
		return ""
	}
	defer w.deeper()()
	return t.replace(p, p.fit(w.phraseWith("wrapping", holes{"it": t.textAt(p), "operand it": operand(t.textAt(p))})))
}

// addElement adds an argument, or an element of an array.
func (w *writer) addElement(t *tree) string {
	p := w.placeThat(t, func(p *place) bool {
		return p.role.isExpression() && p.end > p.start && strings.ContainsRune(")]", t.text[p.end-1])
	})
	if p == nil {
		return ""
	}
	if strings.ContainsRune("([", t.text[p.end-2]) {
		return t.splice(p.end-1, p.end-1, w.value())
	}
	return t.splice(p.end-1, p.end-1, ", "+w.value())
}

func (w *writer) addProperty(t *tree) string {
	p := w.placeThat(t, func(p *place) bool { return p.role.isExpression() && t.text[p.start] == '{' && t.text[p.end-1] == '}' })
	if p == nil {
		return ""
	}
	defer w.deeper()()
	inside := strings.Trim(string(t.text[p.start+1:p.end-1]), " ,")
	return t.replace(p, "{ "+strings.TrimPrefix(inside+", ", ", ")+w.properties(w.lead())+" }")
}

// changeLiteral gives a number, a String or a pattern another value of the same kind.
func (w *writer) changeLiteral(t *tree) string {
	p := w.placeThat(t, func(p *place) bool {
		return p.role.isExpression() && p.form.Owner.Lexical && strings.ContainsRune(`0123456789"/`, t.text[p.start])
	})
	if p == nil {
		return ""
	}
	switch text := t.textAt(p); {
	case text[0] == '/':
		return t.replace(p, w.reflagged(text))
	case text[0] == '"' && w.chance(50):
		at := pick(w.dice, []int{p.start + 1, p.end - 1})
		return t.splice(at, at, w.fragment(w.lead()))
	case text[0] == '"':
		return t.replace(p, w.string(w.lead()))
	case strings.HasSuffix(text, "n"):
		return t.replace(p, p.fit(w.phrase("bigint")))
	default:
		return t.replace(p, p.fit(w.number(w.lead())))
	}
}

// reflagged sets or clears one flag of a pattern.
func (w *writer) reflagged(literal string) string {
	end, flag := strings.LastIndexByte(literal, '/'), w.phrase("flag")
	if before, after, found := strings.Cut(literal[end:], flag); found {
		return literal[:end] + before + after
	}
	return literal + flag
}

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

func (t *tree) insertStatement(at *place, text string, before bool) string {
	separator := " "
	if at.isTopLevel {
		separator = "\n"
	}
	if text = strings.TrimSpace(text); before {
		return t.splice(at.start, at.start, text+separator)
	}
	return t.splice(at.end, at.end, separator+text)
}

// addStatement adds one beside another, or between braces that hold none.
func (w *writer) addStatement(t *tree) string {
	isEmptyBody := func(p *place) bool {
		endsEmpty := p.end-p.start >= 2 && t.text[p.end-2] == '{' && t.text[p.end-1] == '}'
		return endsEmpty && !(p.role.isExpression() && p.end-p.start == 2)
	}
	p := w.placeThat(t, func(p *place) bool { return isStatement(p) || isEmptyBody(p) })
	if p == nil {
		return ""
	}
	text := w.statement()
	if !p.isTopLevel && w.chance(35) {
		text = w.effect()
	}
	if isEmptyBody(p) && (!isStatement(p) || w.chance(60)) {
		return t.splice(p.end-1, p.end-1, " "+text+" ")
	}
	return t.insertStatement(p, text, w.chance(50))
}

// addUse does something more with a variable, mostly at the end.
func (w *writer) addUse(t *tree) string {
	if len(w.variables) == 0 {
		return ""
	}
	v := w.variables[max(w.IntN(len(w.variables)), w.IntN(len(w.variables)))]
	text := w.declare(w.newName(), w.use(v))
	if p := w.placeThat(t, func(p *place) bool { return p.isTopLevel && p.start > 0 }); p != nil && w.chance(35) {
		return t.insertStatement(p, text, true)
	}
	return lines(string(t.text), text)
}

// tamper changes an object, or a built-in one, before the last statement.
func (w *writer) tamper(t *tree) string {
	var last *place
	for i := range t.places {
		if t.places[i].isTopLevel {
			last = &t.places[i]
		}
	}
	if last == nil || w.vocabulary["disturbance"] == nil {
		return ""
	}
	defer w.deeper()()
	object := pick(w.dice, w.variables).name
	if last.start == 0 || object == "" || w.chance(15) {
		object = w.intrinsic()
	}
	return t.insertStatement(last, w.phraseWith("disturbance", holes{"it": object}), true)
}

// enclose puts statements into a function, a loop or some other surroundings.
func (w *writer) enclose(t *tree) string {
	p := w.placeThat(t, isStatement)
	if p == nil || w.vocabulary["surroundings"] == nil {
		return ""
	}
	if w.chance(15) && !strings.HasPrefix(string(t.text), strictDirective) {
		return lines(strictDirective, string(t.text))
	}
	if w.chance(25) {
		p = &t.places[0]
	}
	defer w.deeper()()
	return t.replace(p, w.phraseWith("surroundings", holes{"it": strings.ReplaceAll(t.textAt(p), ";\n", "; ")}))
}

// repeat writes a statement, or an element of a list, once more. The copy mostly differs in a value.
func (w *writer) repeat(t *tree) string {
	at := w.indexThat(t, func(p *place) bool { return p.end > p.start && p.role != operandRole && p.role != nameRole })
	if at < 0 {
		return ""
	}
	p := &t.places[at]
	text := t.textAt(p)
	if inner := w.placeThat(t, func(q *place) bool { return q.role == valueRole && q.start > p.start && q.end < p.end }); inner != nil && w.chance(70) {
		text = string(t.text[p.start:inner.start]) + w.value() + string(t.text[inner.end:p.end])
	}
	switch {
	case p.role == statementRole:
		if declared := naming.FindString(text); declared != "" && p.isTopLevel {
			text = w.declare(w.newName(), strings.TrimSuffix(text[len(declared):], ";"))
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

// What the phrases of the vocabulary may rely on.
const (
	strictDirective = `"use strict";`
	logUse          = "log.push("
	logDeclaration  = "var log = [];"
)

var importable = []string{"a_FIXTURE.js", "b_FIXTURE.js", "c_FIXTURE.json"}

// complete gives a program the log and the modules that it refers to, and no other modules.
func (w *writer) complete(p Program) Program {
	if strings.Contains(p.Source, logUse) && !strings.Contains(p.Source, "var log") {
		rest, isStrict := strings.CutPrefix(p.Source, strictDirective)
		if p.Source = lines(logDeclaration, rest); isStrict {
			p.Source = lines(strictDirective, p.Source)
		}
	}
	w.variables = nil
	for range importable {
		for _, name := range importable {
			has := func(f File) bool { return f.Name == name }
			if p.refersTo(name) && !slices.ContainsFunc(p.Imports, has) {
				text := w.afterHoisted(w.phrase("file " + name[strings.LastIndexByte(name, '.'):]))
				p.Imports = append(slices.Clip(p.Imports), File{name, text})
			}
		}
	}
	return p.withoutStrayImports()
}
