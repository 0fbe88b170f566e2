package synth

import (
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// value returns any expression, with a leaning to what the leads suggest.
func (w *writer) value() string {
	if len(w.favoured) > 0 && w.chance(15) {
		return pick(w.dice, w.favoured)
	}
	if w.typeName != "" && w.depth < maxDepth && w.chance(65) {
		defer w.deeper()()
		return w.hole(w.typeName, nil)
	}
	if len(w.variables) > 0 && w.chance(18) {
		return pick(w.dice, w.variables).name
	}
	if w.depth >= maxDepth || w.spent() || w.chance(20*w.depth) {
		return w.phrase("primitive")
	}
	defer w.deeper()()
	if w.chance(35) {
		if text := w.suggested(w.lead()); text != "" {
			return text
		}
	}
	return w.phrase("any value")
}

// extremes are the types of one or two Numbers, which steps mostly test in all their combinations.
var extremes = []string{"NaN", "zero", "infinity"}

// chooseType makes most values be of one type.
func (w *writer) chooseType() {
	w.typeName = w.phrase("type")
	if c, ok := w.lead().draw(w.dice, typeClue); ok && w.chance(60) {
		if w.typeName = c.text; slices.Contains(extremes, c.text) && w.chance(60) {
			w.typeName = "extreme"
		}
	}
}

// valueFor returns an expression that is likely to be what some steps want.
func (w *writer) valueFor(wants *clues) string {
	if wants == nil || w.depth >= maxDepth || w.spent() || w.chance(20) {
		return w.value()
	}
	defer w.deeper()()
	defer w.follow(wants)()
	if text := w.suggested(wants); text != "" {
		return text
	}
	return w.phrase("any value")
}

// suggested returns the value that one of some clues suggests, or "".
func (w *writer) suggested(from *clues) string {
	c, ok := from.draw(w.dice, anyClue)
	if !ok {
		return ""
	}
	return w.suggestedBy(c, from)
}

func (w *writer) suggestedBy(c clue, from *clues) string {
	switch c.kind {
	case keyClue:
		if section := "with " + c.text; w.vocabulary[section] != nil && w.chance(70) {
			return w.phrase(section)
		}
		return w.phraseWith("holder", holes{"properties": w.propertiesFrom(c, from)})
	case stringClue:
		return quote(c.text)
	case numberClue:
		return w.near(c.number)
	case slotClue:
		return w.withSlot(c.text)
	case goalClue:
		return w.textOf(c.text)
	case intrinsicClue:
		return w.paths[w.Lookup(c.text)]
	default:
		return w.hole(c.text, nil)
	}
}

func (w *writer) withSlot(slot string) string {
	if name := w.variableWith(slot); name != "" && w.chance(40) {
		return name
	}
	if section := "with " + slot; w.vocabulary[section] != nil {
		return w.phrase(section)
	}
	return w.specimen(slot)
}

// specimen returns an expression whose value had a trait when it was run, or "".
func (w *writer) specimen(trait string) string {
	known := w.pool.traits[trait]
	switch {
	case known == nil:
		return ""
	case len(known.phrases) > 0 && w.depth < maxDepth && w.chance(75):
		defer w.deeper()()
		return w.fill(pick(w.dice, known.phrases), nil)
	default:
		return pick(w.dice, known.expressions.items)
	}
}

// properties returns the inside of an object literal.
func (w *writer) properties(from *clues) string {
	first, ok := from.draw(w.dice, keyClue)
	if !ok || w.chance(25) {
		first = clue{text: w.key()}
	}
	return w.propertiesFrom(first, from)
}

func (w *writer) propertiesFrom(first clue, from *clues) string {
	written, keys := []string{w.property(first)}, map[string]bool{first.text: true}
	for range w.IntN(2) * w.IntN(6) {
		if c, ok := from.draw(w.dice, keyClue); ok && !keys[c.text] {
			written, keys[c.text] = append(written, w.property(c)), true
		}
	}
	return strings.Join(written, ", ")
}

func (w *writer) property(key clue) string {
	return w.phraseWith("property", holes{"key": propertyName(key.text), "it": w.valueFor(key.value)})
}

func (w *writer) number(from *clues) string {
	if c, ok := from.draw(w.dice, numberClue); ok && w.chance(25) {
		return w.near(c.number)
	}
	return w.phrase("usual number")
}

// near returns a number at a bound, or just to one side of it.
func (w *writer) near(bound float64) string {
	n := bound + pick(w.dice, []float64{0, 0, 0, 1, 1, -1, -1, 0.5})
	if math.Abs(n) < 1e21 {
		return strconv.FormatFloat(n, 'f', -1, 64)
	}
	return strconv.FormatFloat(n, 'g', -1, 64)
}

func (w *writer) string(from *clues) string {
	if c, ok := from.draw(w.dice, goalClue); ok && w.chance(25) {
		if text := w.textOf(c.text); text != "" {
			return text
		}
	}
	if w.chance(65) {
		return w.phrase("usual string")
	}
	var b strings.Builder
	for range 1 + w.IntN(3) {
		b.WriteString(w.fragment(from))
	}
	return `"` + b.String() + `"`
}

// fragment returns some of the inside of a String literal.
func (w *writer) fragment(from *clues) string {
	literal := w.phrase("usual string")
	if c, ok := from.draw(w.dice, stringClue); ok && w.chance(45) {
		literal = quote(c.text)
	} else if c, ok := from.draw(w.dice, numberClue); ok && w.chance(50) && isCharacter(c.number) {
		return escaped(rune(c.number))
	}
	return unquoted(literal)
}

func unquoted(literal string) string { return literal[1 : len(literal)-1] }

// isCharacter reports whether a number in a step may well stand for a code unit or a code point.
func isCharacter(n float64) bool { return n >= '\t' && n <= unicode.MaxRune }

// textOf returns a String that a nonterminal derives, or "".
func (w *writer) textOf(goal string) string {
	r := w.goal(goal)
	if r == nil || w.depth >= maxDepth {
		return ""
	}
	defer w.deeper()()
	return quote(w.deriveAnew(r, 2+w.IntN(6)))
}

// intrinsic returns an expression for a built-in object.
func (w *writer) intrinsic() string {
	if c, ok := w.lead().draw(w.dice, intrinsicClue); ok && w.chance(40) && w.paths[w.Lookup(c.text)] != "" {
		return w.paths[w.Lookup(c.text)]
	}
	if v := pick(w.dice, w.variables); len(v.prototypes) > 0 && w.chance(50) && w.paths[w.Named[v.prototypes[0]]] != "" {
		return w.paths[w.Named[v.prototypes[0]]]
	}
	if b := pick(w.dice, w.builtins); b != nil && w.paths[b.owner] != "" {
		return w.paths[b.owner]
	}
	return w.phrase("primitive")
}

// statement returns one to stand within another.
func (w *writer) statement() string {
	if w.depth >= maxDepth || w.spent() {
		return w.phrase("simple statement")
	}
	defer w.deeper()()
	return w.phrase("any statement")
}

// effect returns a statement for a function to run while the steps that have called it are under way.
func (w *writer) effect() string {
	if len(w.variables) == 0 || w.depth > maxDepth || w.spent() {
		return w.phrase("simple statement")
	}
	defer w.deeper()()
	v := pick(w.dice, w.variables)
	if w.chance(45) {
		return w.use(v) + ";"
	}
	return w.phraseWith("disturbance", holes{"it": v.name})
}
