package synth

import (
	"cmp"
	"slices"
	"strings"
)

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
		return p.role.isExpression() && p.end-p.start > 1 && strings.ContainsRune(")]", t.text[p.end-1])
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
