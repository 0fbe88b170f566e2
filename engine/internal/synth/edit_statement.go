package synth

import (
	"slices"
	"strconv"
	"strings"
)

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

// addUse does something more with a variable: at the end, to see what it has become, or earlier, to prepare it.
func (w *writer) addUse(t *tree) string {
	if len(w.variables) == 0 {
		return ""
	}
	v := w.variables[max(w.IntN(len(w.variables)), w.IntN(len(w.variables)))]
	if len(v.slots) == 0 { // one with more to it is more worth using
		v = pick(w.dice, w.variables)
	}
	text := w.declare(w.newName(), w.use(v))
	if p := w.placeThat(t, func(p *place) bool { return p.isTopLevel && p.start > 0 }); p != nil && w.chance(50) {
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
