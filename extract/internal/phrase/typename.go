package phrase

import (
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/stepcheck/stepcheck/internal/ir"
)

// typeBuiltIns are the types that the notation has whatever a document defines.
var typeBuiltIns = func() map[string]*ir.Type {
	names := map[string]*ir.Type{}
	add := func(t ir.Type, spellings ...string) {
		for _, s := range spellings {
			names[s] = &t
		}
	}
	for kind, spellings := range map[ir.TypeKind][]string{
		ir.Anything:         {"anything", "any value", "Any"},
		ir.LanguageValue:    {"ECMAScript language value", "ECMAScript value", "language value", "any ECMAScript language value"},
		ir.Undefined:        {"Undefined"},
		ir.Null:             {"Null"},
		ir.Boolean:          {"Boolean", "boolean", "Boolean value", "Boolean flag"},
		ir.String:           {"String", "string", "String value", "string value", "sequence of code unit"},
		ir.Symbol:           {"Symbol", "Symbol value"},
		ir.BigInt:           {"BigInt", "BigInt value"},
		ir.Number:           {"Number", "Number value", "ECMAScript Number value"},
		ir.IntegralNumber:   {"integral Number", "integral Number value", "integer Number", "integer Number value"},
		ir.Math:             {"mathematical value", "real number"},
		ir.Integer:          {"integer", "mathematical integer", "integer value", "Integer"},
		ir.CodeUnit:         {"code unit", "UTF-16 code unit"},
		ir.CodePoint:        {"code point", "Unicode code point"},
		ir.CodePoints:       {"sequence of Unicode code point", "sequence of code point", "source text", "ECMAScript source text"},
		ir.FieldName:        {"internal slot name", "name of an internal slot", "names of internal slot", "field name"},
		ir.ObjectType:       {"Object", "object", "ECMAScript object", "Object value", "error"},
		ir.RecordType:       {"Record", "record"},
		ir.ListType:         {"List"},
		ir.ParseNode:        {"Parse Node"},
		ir.ClosureType:      {"Abstract Closure", "abstract closure"},
		ir.NormalCompletion: {"normal completion"},
		ir.ThrowCompletion:  {"throw completion", "throw Completion"},
		ir.ReturnCompletion: {"return completion"},
		ir.BreakCompletion:  {"break completion"},
	} {
		add(ir.Type{Kind: kind}, spellings...)
	}
	add(ir.Type{Kind: ir.ContinueCompletion}, "continue completion")
	add(*TypeOfCompletions(), "Completion Record", "completion record", "Completion", "Completion value")
	add(*typeOfKinds(ir.ThrowCompletion, ir.ReturnCompletion, ir.BreakCompletion, ir.ContinueCompletion), "abrupt completion")
	add(*typeOfKinds(ir.Math, ir.Infinity, ir.NegativeInfinity), "extended mathematical value")
	add(ir.Type{Kind: ir.Integer, Bounded: true, Max: math.MaxUint8}, "byte value", "byte")
	add(ir.Type{Kind: ir.ObjectType, Name: "function object"}, "callable Object", "callable object")
	add(ir.Type{Kind: ir.Atom, Name: "grammar symbol"}, "grammar symbol")
	add(ir.Type{Kind: ir.Atom, Name: "grammar symbol", Loose: true}, "nonterminal")
	add(ir.Type{Kind: ir.Atom, Name: "Set"}, "Set")
	// A character of a pattern is a code unit or a code point, as the flags decide.
	add(ir.Type{Kind: ir.Unknown}, "character")
	return names
}()

// TypeIsBuiltIn reports whether a name is that of a type in any document.
func TypeIsBuiltIn(name string) bool { return typeBuiltIns[name] != nil }

// BuiltInTypeNames returns the names of the types that any document has.
func BuiltInTypeNames() []string { return slices.Collect(maps.Keys(typeBuiltIns)) }

// named parses the longest name of a type, in the singular or the plural.
func (p *typeParser) named(i int) (t *ir.Type, end int, plural bool) {
	const maxWords = 7
	var buffer [128]byte
	name := buffer[:0]
	for range maxWords {
		word, next := p.word(i)
		if word == "" {
			break
		}
		name = append(name, word...)
		if found := p.lookUp(name); found != nil {
			t, end, plural = found, next, false
		} else if strings.HasSuffix(word, "s") {
			if found := p.lookUp(name[:len(name)-1]); found != nil {
				t, end, plural = found, next, true
			}
		}
		var buffer [128]byte
		if lower := appendLower(buffer[:0], name); !builtInPrefixes[string(lower)] && !p.prog.TypePrefixes[string(lower)] {
			break
		}
		name, i = append(name, ' '), next
	}
	return t, end, plural
}

var builtInPrefixes = func() map[string]bool {
	prefixes := map[string]bool{}
	for name := range typeBuiltIns {
		AddPrefixes(prefixes, name)
	}
	return prefixes
}()

// AddPrefixes enters in a set, in lower case, each run of words with which a name starts.
func AddPrefixes(set map[string]bool, name string) {
	for i, c := range name {
		if c == ' ' {
			set[string(appendLower(nil, []byte(name[:i])))] = true
		}
	}
}

func appendLower(to, text []byte) []byte {
	for _, c := range text {
		if 'A' <= c && c <= 'Z' {
			c += 'a' - 'A'
		}
		to = append(to, c)
	}
	return to
}

func (p *typeParser) lookUp(name []byte) *ir.Type {
	if t := typeBuiltIns[string(name)]; t != nil {
		return t
	}
	if t := p.prog.Types[string(name)]; t != nil {
		return t
	}
	if !slices.Contains(name, ' ') {
		return nil
	}
	var buffer [128]byte
	return p.prog.Types[string(appendLower(buffer[:0], name))]
}

// unnamed parses a name that nothing defines but whose last word tells its
// sort: "iterator object", "Widget Record", "Widget instance".
func (p *typeParser) unnamed(i int) (t *ir.Type, end int, plural bool) {
	const maxWords = 5
	for n := range maxWords {
		word, next := p.word(i)
		switch noun := strings.TrimSuffix(word, "s"); {
		case word == "" || typeIsFunctionWord(word):
			return nil, 0, false
		case n > 0 && (noun == "object" || noun == "Object" || noun == "instance"):
			return &ir.Type{Kind: ir.ObjectType, Loose: true}, next, noun != word
		case n > 0 && noun == "Record":
			return &ir.Type{Kind: ir.RecordType, Loose: true}, next, noun != word
		}
		i = next
	}
	return nil, 0, false
}

// specialised parses a name after adjectives that nothing defines: "offset time zone
// identifier", "small, even Number". In a step, the name needs several words.
func (p *typeParser) specialised(i int) (t *ir.Type, end int, plural bool) {
	const maxAdjectives = 4
	for range maxAdjectives {
		word, next := p.word(i)
		if word == "" || typeIsFunctionWord(word) || p.isCapitalised(i) {
			break
		}
		next = p.nextAdjective(next)
		t, end, plural = p.named(next)
		if end > next+1 || p.lenient && t != nil && (p.isCapitalised(next) || t.Kind == ir.Integer) {
			return typeLoosened(t), end, plural
		}
		i = next
	}
	return nil, 0, false
}

// nextAdjective skips the comma or "and" between two adjectives.
func (p *typeParser) nextAdjective(i int) int {
	word, _ := p.word(i + 1)
	if p.lenient && (p.is(i, ",") || p.is(i, "and")) && word != "" && !p.isCapitalised(i+1) && !typeIsFunctionWord(word) {
		if t, _, _ := p.named(i + 1); t == nil {
			return i + 1
		}
	}
	return i
}

func typeIsFunctionWord(word string) bool {
	switch word {
	case "a", "an", "the", "this", "that", "which", "whose", "of", "or", "and", "with", "for", "in", "is", "to",
		"as", "by", "from", "on", "not", "but", "new", "newly", "has", "then", "return", "throw", "same", "containing",
		"except", "other", "greater", "less", "equal", "between", "if", "when", "where", "such", "whether", "at", "per",
		"given", "shown", "known", "held", "taken", "chosen":
		return true
	}
	return false
}

// typeAdjectives narrow the type that follows them. Each reports whether any of an
// alternative is left.
var typeAdjectives = map[string]func(*ir.Type) bool{
	"non-negative": func(t *ir.Type) bool { return typeBounded(t, 0, math.Inf(1), false) },
	"nonnegative":  func(t *ir.Type) bool { return typeBounded(t, 0, math.Inf(1), false) },
	"positive":     func(t *ir.Type) bool { return typeBounded(t, 0, math.Inf(1), true) },
	"negative":     func(t *ir.Type) bool { return typeBounded(t, math.Inf(-1), 0, true) },
	"non-positive": func(t *ir.Type) bool { return typeBounded(t, math.Inf(-1), 0, false) },
	"finite":       typeFinite,

	"possibly": func(*ir.Type) bool { return true },

	"non-empty": typeVague, "nonempty": typeVague, "empty": typeVague, "non-zero": typeVague, "nonzero": typeVague,
	"odd": typeVague, "even": typeVague, "decimal": typeVague, "initialized": typeVague, "valid": typeVague,
	"well-formed": typeVague, "fully": typeVague, "populated": typeVague, "arbitrarily-ordered": typeVague,
	"duplicate-free": typeVague, "ordered": typeVague, "data": typeVague, "accessor": typeVague, "generic": typeVague,
	"ordinary": typeVague, "extensible": typeVague, "anonymous": typeVague,
}

func typeVague(t *ir.Type) bool {
	t.Loose = true
	return true
}

func typeFinite(t *ir.Type) bool {
	switch t.Kind {
	case ir.NaN, ir.NumberInfinity, ir.NumberNegativeInfinity, ir.Infinity, ir.NegativeInfinity:
		return false
	case ir.Number:
		t.Kind = ir.FiniteNumber
	}
	return true
}

// typeBounded narrows a numeric type to an interval, whose finite ends may be excluded.
func typeBounded(t *ir.Type, low, high float64, exclusive bool) bool {
	switch t.Kind {
	case ir.NaN:
		return false
	case ir.Infinity, ir.NumberInfinity:
		return math.IsInf(high, 1)
	case ir.NegativeInfinity, ir.NumberNegativeInfinity:
		return math.IsInf(low, -1)
	case ir.Integer, ir.IntegralNumber, ir.BigInt:
		if exclusive {
			low, high = low+1, high-1
		}
	case ir.Math, ir.FiniteNumber:
		t.Loose = t.Loose || exclusive
	case ir.Number:
		// A Bounded Number is finite, but "a positive Number" may be *+∞*.
		if math.IsInf(low, 0) || math.IsInf(high, 0) {
			return typeVague(t)
		}
		t.Loose = t.Loose || exclusive
	default:
		return typeVague(t)
	}
	if t.Bounded {
		low, high = max(low, t.Min), min(high, t.Max)
	}
	t.Min, t.Max, t.Bounded = low, high, true
	return low <= high
}
