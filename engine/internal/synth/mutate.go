package synth

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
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
	all.add((*writer).addUse, 14)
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

func (w *writer) replaceValue(t *tree) string {
	p := w.placeThat(t, isExpression)
	if p == nil {
		return ""
	}
	return t.replace(p, p.fit(w.value()))
}

// retype gives most of the literals in a statement, or in all, values of one type or just one value.
func (w *writer) retype(t *tree) string {
	at := w.indexThat(t, isStatement)
	if at < 0 {
		return ""
	}
	if w.chance(40) {
		at = 0
	}
	w.chooseType()
	text, value, varies := t.text, w.hole(w.typeName, nil), w.chance(60)
	for _, p := range slices.Backward(t.places[at:t.places[at].after]) {
		isLiteral := p.role.isExpression() && p.form.Owner.Lexical && (p.role == valueRole || p.end == len(t.text) || t.text[p.end] != '.')
		if isLiteral && w.chance(80) {
			if text = slices.Concat(text[:p.start], []rune(p.fit(value)), text[p.end:]); varies {
				value = w.hole(w.typeName, nil)
			}
		}
	}
	return string(text)
}

// echo gives two places the same value, as steps that search or compare need.
func (w *writer) echo(t *tree) string {
	isValue := func(p *place) bool { return p.role == valueRole && len(t.valuesIn(p)) == 0 }
	first := w.placeThat(t, isValue)
	if first == nil {
		return ""
	}
	second := w.placeThat(t, func(p *place) bool { return isValue(p) && p.start >= first.end })
	if second == nil {
		return ""
	}
	value := pick(w.dice, []string{t.textAt(first), t.textAt(first), t.textAt(second), t.textAt(second), w.value()})
	return string(t.text[:first.start]) + value + string(t.text[first.end:second.start]) + value + string(t.text[second.end:])
}

// bodies returns the offsets at which the statements of functions, loops and the like start.
func (t *tree) bodies() (offsets []int) {
	const opening = ") {"
	for end := len(opening); end <= len(t.text); end++ {
		if t.text[end-1] == '{' && string(t.text[end-len(opening):end]) == opening && t.splitsTokens(end) {
			offsets = append(offsets, end)
		}
	}
	return offsets
}

// interfere has a function do something to a variable as soon as it is called.
func (w *writer) interfere(t *tree) string {
	at := pick(w.dice, t.bodies())
	if at == 0 {
		return ""
	}
	return t.splice(at, at, " "+w.effect()+t.paddingAt(at))
}

func (t *tree) paddingAt(at int) string {
	if t.text[at] == '}' {
		return " "
	}
	return ""
}

// trace makes the final state show in which order functions are called, or what is asked of the arguments of a call.
func (w *writer) trace(t *tree) string {
	if w.vocabulary["tracer"] == nil {
		return ""
	}
	text := t.text
	if bodies := t.bodies(); len(bodies) > 0 && w.chance(60) {
		for i, at := range slices.Backward(bodies) {
			text = slices.Concat(text[:at], []rune(" "+logUse+strconv.Itoa(i)+");"+t.paddingAt(at)), text[at:])
		}
		return string(text)
	}
	list := w.placeThat(t, func(p *place) bool { return p.end > p.start && len(t.valuesIn(p)) > 0 })
	if list == nil {
		return ""
	}
	for i, value := range slices.Backward(t.valuesIn(list)) {
		section := "tracer"
		if isSimple(value.text) && !isWord(value.text) || w.chance(20) {
			section = "tracer of a primitive"
		}
		traced := w.phraseWith(section, holes{"it": value.text, "mark": strconv.Itoa(i)})
		text = slices.Concat(text[:value.start], []rune(traced), text[value.end:])
	}
	return string(text)
}

// changeOperator puts another between two expressions.
func (w *writer) changeOperator(t *tree) string {
	type gap struct{ start, end int }
	var gaps []gap
	for at := range t.places {
		if !t.places[at].role.isExpression() {
			continue
		}
		if parts := t.children(at); len(parts) >= 2 {
			start, end := parts[0].end, parts[len(parts)-1].start
			if slices.Contains(w.infixes, strings.TrimSpace(string(t.text[start:end]))) {
				gaps = append(gaps, gap{start, end})
			}
		}
	}
	if len(gaps) == 0 {
		return ""
	}
	chosen := pick(w.dice, gaps)
	return t.splice(chosen.start, chosen.end, " "+pick(w.dice, w.infixes)+" ")
}

// makeTrouble gives steps a value that is likely to throw.
func (w *writer) makeTrouble(t *tree) string {
	p := w.placeThat(t, isExpression)
	if p == nil {
		return ""
	}
	defer w.deeper()()
	if key, ok := w.lead().draw(w.dice, keyClue); ok && w.vocabulary["trouble with a key"] != nil && w.chance(50) {
		given := holes{"it": t.textAt(p), "key": propertyName(key.text), "key value": keyValue(key.text)}
		return t.replace(p, p.fit(w.phraseWith("trouble with a key", given)))
	}
	return t.replace(p, p.fit(w.phrase("trouble")))
}

// followClue puts in just what a step that is aimed at tests for, in the place of something of its kind.
func (w *writer) followClue(t *tree) string {
	from := w.lead()
	c, ok := from.draw(w.dice, pick(w.dice, []clueKind{anyClue, anyClue, anyClue, keyClue}))
	if !ok {
		return w.replaceValue(t)
	}
	defer w.deeper()()
	starts := map[clueKind]string{keyClue: "{", stringClue: `"`, goalClue: `"`, numberClue: `0123456789-"`}[c.kind]
	p := w.placeThat(t, func(p *place) bool {
		return isExpression(p) && strings.ContainsRune(starts, t.text[p.start]) && t.isOneLiteral(p)
	})
	if p == nil || w.chance(25) {
		if p = w.placeThat(t, isExpression); p == nil {
			return ""
		}
	}
	isString := t.text[p.start] == '"' && t.isOneLiteral(p)
	within := pick(w.dice, []int{p.start + 1, p.end - 1})
	switch {
	case c.kind == keyClue && t.text[p.start] == '{' && t.isOneLiteral(p):
		return t.withProperties(p, w.property(c))
	case c.kind == stringClue && isString && w.chance(40):
		return t.splice(within, within, unquoted(quote(c.text)))
	case c.kind == numberClue && isString && isCharacter(c.number):
		return t.splice(within, within, escaped(rune(c.number)))
	}
	return t.replace(p, p.fit(cmp.Or(w.suggestedBy(c, from), "0")))
}

// isOneLiteral reports whether a place is a token, a signed number or an object literal.
func (t *tree) isOneLiteral(p *place) bool {
	first, last := t.text[p.start], t.text[p.end-1]
	return p.form.Owner.Lexical || first == '{' && last == '}' || first == '-' && isSimple(string(t.text[p.start+1:p.end]))
}

func (t *tree) withProperties(p *place, properties string) string {
	inside := strings.Trim(string(t.text[p.start+1:p.end-1]), " ,")
	return t.replace(p, "{ "+strings.TrimPrefix(inside+", ", ", ")+properties+" }")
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
	return t.withProperties(p, w.properties(w.lead()))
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

func (w *writer) addModuleItem(t *tree) string {
	if !t.isModule || w.vocabulary["module item"] == nil {
		return ""
	}
	defer w.deeper()()
	if w.chance(30) {
		return lines(w.phrase("module item"), string(t.text))
	}
	return lines(string(t.text), w.phrase("module item"))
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
	return t.replace(p, w.phraseWith("surroundings", holes{"it": inOneLine(t.textAt(p))}))
}

func inOneLine(text string) string { return strings.TrimSpace(strings.ReplaceAll(text, ";\n", "; ")) }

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
	if inner := w.placeThat(t, func(q *place) bool { return q.role == valueRole && q.start > p.start && q.end < p.end }); inner != nil && w.chance(45) {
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

// What the phrases of the vocabulary may rely on.
const (
	strictDirective = `"use strict";`
	logUse          = "log.push("
	logDeclaration  = "var log = [];"
)

// needs has the texts that are an early error unless a program has a certain other.
var needs = []struct{ text, context string }{{"#a", "class"}, {"super", "class"}}

var importable = []string{"a_FIXTURE.js", "b_FIXTURE.js", "c_FIXTURE.json"}

// complete gives a program the class, the log and the modules that it refers to, and no other modules.
func (w *writer) complete(p Program) Program {
	for _, need := range needs {
		isMissing := strings.Contains(p.Source, need.text) && !strings.Contains(p.Source, need.context)
		if isMissing && !p.Module && w.vocabulary["around "+need.text] != nil && w.chance(85) {
			p.Source = w.afterHoisted(w.phraseWith("around "+need.text, holes{"it": inOneLine(p.Source)}))
		}
	}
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
