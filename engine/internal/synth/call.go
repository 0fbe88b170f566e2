package synth

import (
	"slices"
	"strings"

	"github.com/stepcheck/stepcheck/engine/internal/interp"
	"github.com/stepcheck/stepcheck/internal/ir"
)

// call returns an expression that calls a built-in function. The receiver, unless it is empty, inherits the function.
func (w *writer) call(b *builtin, receiver string) string {
	if b.algorithm != nil {
		defer w.follow(b.algorithm.clues)()
	}
	if receiver == "" {
		receiver = w.receiverFor(b)
	}
	callee := b.property.Key
	if b.owner != nil {
		callee = receiver + member(b.property.Key)
	}
	if b.property.IsAccessor() {
		return w.access(b, receiver)
	}
	switch {
	case b.Function.Constructor && w.chance(85):
		return w.invoke("construction", callee, b)
	case b.isMethod() && w.chance(25) || b.owner != nil && w.chance(6):
		return w.callOnOther(b, callee)
	default:
		return callee + "(" + w.arguments(b) + ")"
	}
}

// invoke writes a phrase of the vocabulary that has a callee and its arguments.
func (w *writer) invoke(section, callee string, b *builtin) string {
	return w.phraseWith(section, holes{"callee": callee, "arguments": w.arguments(b)})
}

// callOnOther calls a function with a *this* value that need not inherit it.
func (w *writer) callOnOther(b *builtin, callee string) string {
	if path := w.paths[b.Intrinsic]; path != "" {
		callee = path
	}
	this := w.hoist(w.valueFor(b.thisClues()))
	return w.phraseWith("borrowing", holes{"callee": callee, "arguments": strings.TrimSuffix(this+", "+w.arguments(b), ", ")})
}

func (w *writer) access(b *builtin, receiver string) string {
	section, key := "getting", b.property.Key
	if b.Intrinsic == b.property.Set {
		section = "setting"
	}
	if w.chance(70) {
		return w.phraseWith(section, holes{"it": receiver + member(key)})
	}
	return w.phraseWith(section+" on another", holes{"it": receiver, "named": keyValue(key), "other": w.valueFor(b.thisClues())})
}

// receiverFor returns an expression for an object that has or inherits a function.
func (w *writer) receiverFor(b *builtin) string {
	if b.owner == nil {
		return ""
	}
	if b.isMethod() && w.chance(97) {
		if v := w.variableWith(b.owner.Name); v != "" && w.chance(85) {
			return v
		}
		if value := w.instanceOf(b.owner); value != "" {
			return operand(w.hoist(value))
		}
	}
	if path := w.paths[b.owner]; path != "" {
		return path
	}
	if heirs := w.heirs[b.owner]; len(heirs) > 0 {
		return pick(w.dice, heirs)
	}
	return w.variableName()
}

// instanceOf returns an expression for a value that inherits from a prototype, or "".
func (w *writer) instanceOf(prototype *ir.Intrinsic) string {
	known := w.specimen(prototype.Name)
	if known != "" && w.chance(85) || w.depth >= maxDepth {
		return known
	}
	if constructor := w.constructorOf(w.dice, prototype); constructor != nil {
		defer w.deeper()()
		return w.call(constructor, "")
	}
	return known
}

// arguments returns those for the parameters in a function's heading. Now and then there are fewer, or more.
func (w *writer) arguments(b *builtin) string {
	var params []ir.Param
	if steps := b.Function.Steps; steps != nil {
		params = steps.Params
	} else {
		params = make([]ir.Param, b.Function.Length)
	}
	var args []string
	for i, p := range params {
		if p.Optional && w.chance(25) || w.chance(4) {
			break
		}
		var wants *clues
		if b.algorithm != nil {
			wants = b.algorithm.aliases[i]
		}
		count := 1
		if p.Rest {
			count = w.IntN(4)
		}
		for range count {
			args = append(args, w.argument(wants, len(args) == 0))
		}
	}
	if w.chance(3) {
		args = append(args, w.value())
	}
	return strings.Join(args, ", ")
}

func (w *writer) argument(wants *clues, isFirst bool) string {
	if w.subject != "" && w.chance(70) {
		subject := w.subject
		w.subject = ""
		return subject
	}
	value := w.valueFor(wants)
	if isFirst && w.chance(40) && !isSimple(value) {
		return w.hoist(value)
	}
	return value
}

// thisClues returns those of the *this* value, or nil.
func (b *builtin) thisClues() *clues {
	if b.algorithm == nil {
		return nil
	}
	i := slices.IndexFunc(b.algorithm.Body().Slots, func(name string) bool { return strings.Contains(name, "*this*") })
	if i < 0 {
		return nil
	}
	return b.algorithm.aliases[i]
}

// use returns an expression that does something with a variable, as its value in the last run suggests.
func (w *writer) use(v variable) string {
	defer w.deeper()()
	for _, prototype := range v.prototypes {
		if section := "use of " + prototype; w.vocabulary[section] != nil && w.chance(35) {
			return w.phraseWith(section, holes{"it": v.name})
		}
	}
	switch roll := w.IntN(100); {
	case v.isCallable && roll < 60:
		return w.phraseWith("invocation", holes{"it": v.name})
	case len(v.keys) > 0 && roll%4 == 0:
		return w.phraseWith("use of a property", holes{"it": v.name + member(pick(w.dice, v.keys))})
	case len(v.prototypes) > 0 && roll < 70:
		nearest := min(w.IntN(len(v.prototypes)), w.IntN(max(len(v.prototypes)-1, 1)))
		if b := pick(w.dice, w.members[v.prototypes[nearest]]); b != nil {
			return w.call(b, v.name)
		}
	case roll >= 88 && len(w.builtins) > 0:
		w.subject = v.name
		return w.call(pick(w.dice, w.builtins), "")
	}
	return w.phraseWith("use", holes{"it": v.name})
}

// reargue gives a call of a built-in function another argument, and if it can, one on which a point depends.
func (w *writer) reargue(t *tree, a *algorithm, target *point) string {
	b := pick(w.dice, a.builtins)
	if b == nil || len(a.Params) == 0 {
		return w.followClue(t)
	}
	list, args := t.argumentsOf(b.property.Key)
	if list == nil {
		return w.followClue(t)
	}
	depends := w.decider(target).clues.params
	var params lottery[int]
	for i := range a.Params {
		if params.add(i, 1); a == target.algorithm && depends>>i&1 != 0 {
			params.add(i, 6)
		}
	}
	param := params.draw(w.dice)
	at := param
	if a.Params[param].Rest {
		at += w.IntN(max(len(args)-param, 0) + 1)
	}
	for len(args) <= at {
		args = append(args, w.valueFor(a.aliases[min(len(args), param)]))
	}
	switch {
	case target.Outcome == interp.Abrupt && w.chance(35):
		args[at] = w.phrase("trouble")
	case w.chance(35):
		args[at] = w.valueFor(w.lead())
	default:
		args[at] = w.valueFor(a.aliases[param])
	}
	return t.replace(list, "("+strings.Join(args, ", ")+")")
}

// argumentsOf finds the last call of a function by its key, and returns its parentheses and what is between them.
func (t *tree) argumentsOf(key string) (list *place, args []string) {
	callee := []rune(strings.TrimPrefix(member(key), "."))
	for at := len(t.places) - 1; at >= 0; at-- {
		p := &t.places[at]
		if p.start < len(callee) || p.end == p.start || t.text[p.start] != '(' || !slices.Equal(t.text[p.start-len(callee):p.start], callee) {
			continue
		}
		for _, value := range t.valuesIn(p) {
			args = append(args, value.text)
		}
		return p, args
	}
	return nil, nil
}
