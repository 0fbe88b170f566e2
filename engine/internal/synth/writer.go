package synth

import (
	"slices"
	"strconv"
	"strings"

	"github.com/stepcheck/stepcheck/internal/ir"
)

// A writer makes one program. It reads the pool, which does not change meanwhile.
type writer struct {
	*Synthesizer
	dice
	pool *pool

	leads     []*clues // of what it aims at
	favoured  []string // expressions that the caller asks for
	variables []variable
	taken     string   // the text in which a new name must not occur
	hoisted   []string // declarations that must come before what is being written
	typeName  string   // if not empty, that of most values, since many steps need two of one type
	subject   string   // a variable that wants to be an argument
	spare     []part   // what a derivation may reuse

	defied  *ir.Form // whose restrictions a derivation breaks
	detours int      // that a derivation may yet take on its way to a form
	depth   int      // of values within values
	work    int
}

// Limits on one program.
const (
	maxDepth = 3
	maxWork  = 400 // productions and phrases
)

func (w *writer) spent() bool { return w.work > maxWork }

// deeper notes that what follows is nested, until the function that it returns is called.
func (w *writer) deeper() func() {
	w.depth++
	return func() { w.depth-- }
}

// follow adds to the leads, until the function that it returns is called.
func (w *writer) follow(c *clues) func() {
	before := w.leads
	w.leads = append(slices.Clip(before), c)
	return func() { w.leads = before }
}

// lead returns one of the leads, or nil.
func (w *writer) lead() *clues { return pick(w.dice, w.leads) }

var usualNames = []string{"x", "y", "z", "u", "v", "w"}

// newName returns a name that the program does not use yet.
func (w *writer) newName() string {
	for i := 0; ; i++ {
		name := usualNames[i%len(usualNames)]
		if i >= len(usualNames) {
			name += strings.Repeat(name, i/len(usualNames))
		}
		if !mentions(w.taken, name) {
			w.taken += " " + name
			return name
		}
	}
}

func mentions(text, name string) bool {
	for word := range strings.FieldsFuncSeq(text, func(c rune) bool { return !isWordCharacter(c) }) {
		if word == name {
			return true
		}
	}
	return false
}

// variableName returns the name of a variable, which may not exist.
func (w *writer) variableName() string {
	switch {
	case w.chance(4):
		if c, ok := w.lead().draw(w.dice, stringClue); ok && isWord(c.text) {
			return c.text
		}
	case len(w.variables) > 0 && w.chance(75):
		return pick(w.dice, w.variables).name
	}
	return usualNames[min(w.IntN(3), w.IntN(3))]
}

// variableWith returns the name of a variable whose value has a trait, or "".
func (w *writer) variableWith(trait string) string {
	var names []string
	for _, v := range w.variables {
		if slices.Contains(v.prototypes, trait) || slices.Contains(v.slots, trait) {
			names = append(names, v.name)
		}
	}
	return pick(w.dice, names)
}

// hoist puts a value into a variable of its own, where the final state shows it and other code can get at it.
func (w *writer) hoist(value string) string {
	if isWord(value) || w.depth > 1 {
		return value
	}
	v := w.pool.likeness(value)
	v.name = w.newName()
	w.hoisted, w.variables = append(w.hoisted, w.declare(v.name, value)), append(slices.Clip(w.variables), v)
	return v.name
}

// result returns statements that keep the value of an expression in a new variable.
func (w *writer) result(expression string) string {
	return w.afterHoisted(w.declare(w.newName(), expression))
}

func (w *writer) afterHoisted(text string) string {
	text = lines(append(w.hoisted, text)...)
	w.hoisted = nil
	return text
}

func (w *writer) key() string {
	if c, ok := w.lead().draw(w.dice, keyClue); ok && w.chance(65) {
		return c.text
	}
	if v := pick(w.dice, w.variables); len(v.keys) > 0 && w.chance(50) {
		return pick(w.dice, v.keys)
	}
	if c, ok := w.lead().draw(w.dice, stringClue); ok && w.chance(20) {
		return c.text
	}
	return w.phrase("usual key")
}

func (w *writer) propertyName() string {
	if key := w.key(); isWord(key) && w.chance(50) {
		return key
	}
	return pick(w.dice, []string{"a", "a", "b", "x"})
}

// quote writes a String literal, in ASCII.
func quote(text string) string {
	var b strings.Builder
	for _, c := range text {
		b.WriteString(escaped(c))
	}
	return `"` + b.String() + `"`
}

func escaped(c rune) string {
	hex := strings.ToUpper(strconv.FormatInt(int64(c), 16))
	switch {
	case c == '"' || c == '\\':
		return `\` + string(c)
	case c == '\n':
		return `\n`
	case ' ' <= c && c <= '~':
		return string(c)
	case c > 0xFFFF:
		return `\u{` + hex + `}`
	default:
		return `\u` + strings.Repeat("0", 4-len(hex)) + hex
	}
}
