package synth

import (
	"math"
	"slices"
	"strings"

	"github.com/stepcheck/stepcheck/engine/internal/interp"
	"github.com/stepcheck/stepcheck/internal/ir"
)

// A clue is something that the steps say of the values that they take.
type clue struct {
	kind   clueKind
	text   string
	number float64
	// value, for a key, has the clues to what the property should hold. It may be nil.
	value *clues
}

type clueKind uint8

const (
	keyClue       clueKind = iota // a property that is read: "length", or "Symbol.iterator"
	stringClue                    // a String that is compared or sought
	numberClue                    // a number, or a code unit
	slotClue                      // an internal slot or method that is tested for
	goalClue                      // a nonterminal as which a text is parsed
	typeClue                      // a type that is tested for or converted to, as the vocabulary names it
	intrinsicClue                 // a built-in object
	clueKinds
)

// clues are those of a step, an algorithm or an alias. They lead on to those of
// what it calls, or of where its value goes, so the nearer a clue the likelier it is drawn.
type clues struct {
	found  []clue
	onward []*clues
	// params has a bit for each parameter of the algorithm on which the step or the alias depends.
	params uint64
}

const anyClue = clueKinds

// draw returns a clue of a kind, by random walks.
func (c *clues) draw(d dice, kind clueKind) (clue, bool) {
	const walks, hops = 10, 6
	for range walks {
		for at, hop := c, 0; at != nil && hop < hops; at, hop = pick(d, at.onward), hop+1 {
			if found, ok := at.own(d, kind); ok && (len(at.onward) == 0 || d.chance(70)) {
				return found, true
			}
		}
	}
	return clue{}, false
}

func (c *clues) own(d dice, kind clueKind) (chosen clue, ok bool) {
	total := 0
	for _, found := range c.found {
		if kind == anyClue || found.kind == kind {
			if total += clueWeights[found.kind]; d.IntN(total) < clueWeights[found.kind] {
				chosen = found
			}
		}
	}
	return chosen, total > 0
}

// clueWeights favour the kinds of clue whose values chance alone would not hit.
var clueWeights = [clueKinds]int{keyClue: 6, stringClue: 6, numberClue: 2, slotClue: 4, goalClue: 4, typeClue: 2, intrinsicClue: 1}

func (c *clues) add(found ...clue) {
	for _, f := range found {
		if !slices.Contains(c.found, f) {
			c.found = append(c.found, f)
		}
	}
}

func (c *clues) leadTo(other *clues) {
	if other != nil && other != c && !slices.Contains(c.onward, other) {
		c.onward = append(c.onward, other)
	}
}

// A clueReader reads the clues of every point, algorithm and alias of a chart.
type clueReader struct {
	*chart
	callees map[calleeKey]*clues
}

// A calleeKey is a parameter of all the algorithms of one name, or with -1 their steps.
type calleeKey struct {
	name  string
	param int
}

func readClues(c *chart) {
	r := clueReader{c, map[calleeKey]*clues{}}
	for _, a := range c.algorithms {
		a.clues = new(clues)
		for range a.Body().Slots {
			a.aliases = append(a.aliases, new(clues))
		}
		for i, p := range a.Params {
			a.aliases[i].params = 1 << i
			a.clues.add(slices.DeleteFunc(cluesOfType(p.Type), func(c clue) bool { return c.kind != typeClue })...)
		}
	}
	for _, a := range c.algorithms {
		definitions := make([]*clues, len(a.aliases)) // the step that last set each alias
		for id := a.first; id < a.end; id++ {
			if p := &c.points[id]; p.Outcome == interp.Reached {
				r.readStep(p, definitions)
			} else {
				p.clues = c.points[p.gate].clues
			}
		}
	}
}

// mostImplementations is the number beyond which the algorithms of one name, such as the cases of Evaluation, say nothing of a call.
const mostImplementations = 30

func (r clueReader) callee(name string, param int) *clues {
	key, all := calleeKey{name, param}, r.named[name]
	if len(all) == 0 || len(all) > mostImplementations {
		return nil
	}
	if r.callees[key] == nil {
		joined := new(clues)
		for _, a := range all {
			if param < 0 {
				joined.leadTo(a.clues)
			} else if param < len(a.Params) {
				joined.leadTo(a.aliases[param])
			}
		}
		if r.callees[key] = joined; len(joined.onward) == 1 {
			r.callees[key] = joined.onward[0]
		}
	}
	return r.callees[key]
}

func (r clueReader) readStep(p *point, definitions []*clues) {
	a, step := p.algorithm, new(clues)
	p.clues = step
	if _, isAssertion := p.Instr.(*ir.Assert); isAssertion {
		step.leadTo(a.clues)
		return
	}
	var result *clues
	assigned := assignedBy(p.Instr)
	if assigned != nil {
		result = a.aliases[assigned.Slot]
	}
	var mentioned []*clues
	readsKey := false
	interp.EachEvaluated(p.Instr, func(e ir.Expr) {
		if alias, ok := e.(*ir.Var); ok && alias != assigned && alias.Slot < len(a.aliases) {
			mentioned = append(mentioned, a.aliases[alias.Slot])
			step.leadTo(definitions[alias.Slot])
		} else if name, args := called(e); name != "" {
			readsKey = r.readCall(a, step, name, args, result) || readsKey
		} else {
			readTest(a, step, e)
		}
	})
	if assigned != nil {
		definitions[assigned.Slot] = step
	}
	for _, alias := range mentioned {
		if step.params |= alias.params; !readsKey {
			alias.leadTo(result)
		}
	}
	if result != nil {
		result.params |= step.params
	}
	a.clues.add(step.found...)
}

// assignedBy returns the alias to which an instruction gives a value, or nil.
func assignedBy(in ir.Instr) *ir.Var {
	switch in := in.(type) {
	case *ir.Let:
		return in.Var
	case *ir.ForEach:
		return in.Var
	case *ir.Set:
		alias, _ := in.Target.(*ir.Var)
		return alias
	default:
		return nil
	}
}

// readCall notes the constants among the arguments as clues to the aliases among them: Get(_o_, *"length"*).
// It reports whether one of them is a key.
func (r clueReader) readCall(a *algorithm, step *clues, name string, args []ir.Expr, result *clues) (readsKey bool) {
	step.leadTo(r.callee(name, -1))
	a.clues.leadTo(r.callee(name, -1))
	var constants []clue
	for _, arg := range args {
		for _, found := range constantsIn(arg) {
			if found.kind == typeClue {
				continue
			}
			_, isList := interp.Evaluated(arg).(*ir.List)
			switch {
			case found.kind == stringClue && !isList && !readsKey && found.text != "" && isSimple(found.text), found.kind == keyClue:
				found.kind, found.value, readsKey = keyClue, result, true
			case readsKey && result != nil: // the values that the property may have
				result.add(found)
				continue
			}
			constants = append(constants, found)
		}
	}
	step.add(constants...)
	for i, arg := range args {
		if alias := aliasOf(a, arg); alias != nil {
			alias.add(constants...)
			alias.leadTo(r.callee(name, i))
			if all := r.named[name]; len(all) == 1 && len(args) == 1 && takesAnyValue(all[0]) {
				alias.add(conversionBy(all[0])...)
			}
		}
	}
	return readsKey
}

func takesAnyValue(a *algorithm) bool {
	return len(a.Params) > 0 && a.Params[0].Type != nil && a.Params[0].Type.Kind == ir.LanguageValue
}

// conversionBy returns the types that an operation on any value is declared to give, if it may also throw: ToIndex wants a number.
func conversionBy(a *algorithm) (found []clue) {
	if interp.IsCompletion(a.Result) {
		found = cluesOfType(a.Result)
	}
	return slices.DeleteFunc(found, func(c clue) bool { return c.kind != typeClue })
}

// readTest notes the constants of an expression, and those of a condition as clues to the aliases that it tests.
func readTest(a *algorithm, step *clues, e ir.Expr) {
	var found []clue
	var operands []ir.Expr
	switch e := e.(type) {
	case *ir.Is:
		operands = append([]ir.Expr{e.X}, e.Values...)
		for _, t := range e.Types {
			found = append(found, cluesOfType(t)...)
		}
	case *ir.Compare:
		operands = e.Operands
	case *ir.Has:
		operands = []ir.Expr{e.X, e.Name}
	case *ir.Op:
		if e.Code != ir.OpIntrinsic && e.Code != ir.OpNewError { // their Strings are no values
			operands = e.Args
		}
	}
	for _, operand := range operands {
		found = append(found, constantsIn(operand)...)
	}
	step.add(found...)
	for _, operand := range operands {
		if alias := aliasOf(a, operand); alias != nil {
			alias.add(found...)
		}
	}
}

// aliasOf returns the clues of the alias that an expression is, perhaps converted, or nil.
func aliasOf(a *algorithm, e ir.Expr) *clues {
	switch e := interp.Evaluated(e).(type) {
	case *ir.Var:
		if e.Slot < len(a.aliases) {
			return a.aliases[e.Slot]
		}
	case *ir.Convert:
		return aliasOf(a, e.X)
	case *ir.Unwrap:
		return aliasOf(a, e.X)
	}
	return nil
}

// constantsIn returns the clues of a literal, or of a List of them.
func constantsIn(e ir.Expr) (found []clue) {
	switch e := interp.Evaluated(e).(type) {
	case *ir.Value:
		return slices.DeleteFunc(cluesOfType(e.Type), func(c clue) bool { return c.kind == typeClue && c.text == "number" })
	case *ir.Numeral:
		number, _ := e.Value.Float64()
		return []clue{{kind: numberClue, number: number}}
	case *ir.GrammarSymbol:
		if !e.Terminal {
			return []clue{{kind: goalClue, text: e.Name}}
		}
	case *ir.Convert:
		return constantsIn(e.X)
	case *ir.List:
		for _, element := range e.Elements {
			found = append(found, constantsIn(element)...)
		}
	case *ir.Op:
		if e.Code == ir.OpIntrinsic || len(e.Args) == 1 && e.Code != ir.OpNewError {
			return constantsIn(e.Args[0])
		}
	}
	return found
}

const symbolPrefix = "Symbol."

func intrinsicNamed(name string) clue {
	if name = strings.Trim(name, "%"); isSymbol(name) {
		return clue{kind: keyClue, text: name}
	}
	return clue{kind: intrinsicClue, text: name}
}

func isSymbol(key string) bool {
	return strings.HasPrefix(key, symbolPrefix) && !strings.HasPrefix(key, symbolPrefix+"prototype")
}

// typeNames has the section of the vocabulary for each type of value.
var typeNames = map[ir.TypeKind]string{
	ir.Undefined: "undefined", ir.Null: "null", ir.Boolean: "boolean", ir.True: "boolean", ir.False: "boolean",
	ir.String: "string", ir.Symbol: "symbol", ir.BigInt: "bigint", ir.ObjectType: "object",
	ir.Number: "number", ir.FiniteNumber: "number", ir.IntegralNumber: "number", ir.Math: "number", ir.Integer: "number",
	ir.NaN: "NaN", ir.NegativeZero: "zero", ir.NumberInfinity: "infinity", ir.NumberNegativeInfinity: "infinity",
	ir.Infinity: "infinity", ir.NegativeInfinity: "infinity",
}

func cluesOfType(t *ir.Type) (found []clue) {
	switch {
	case t == nil:
	case t.Kind == ir.Union || t.Kind == ir.NormalCompletion:
		for _, arg := range t.Args {
			found = append(found, cluesOfType(arg)...)
		}
	case t.Kind == ir.StringLiteral && len(t.Name) > 2 && isEnclosed(t.Name, "%", "%"):
		found = append(found, intrinsicNamed(t.Name))
	case t.Kind == ir.StringLiteral:
		found = append(found, clue{kind: stringClue, text: t.Name})
	case t.Kind == ir.FieldName:
		found = append(found, clue{kind: slotClue, text: t.Name})
	case t.Kind == ir.ObjectType && t.Name != "":
		found = append(found, clue{kind: slotClue, text: t.Name})
	case typeNames[t.Kind] != "":
		found = append(found, clue{kind: typeClue, text: typeNames[t.Kind]})
		for _, bound := range []float64{t.Min, t.Max} {
			if t.Bounded && !math.IsInf(bound, 0) {
				found = append(found, clue{kind: numberClue, number: bound})
			}
		}
	}
	return found
}
