package phrase

import (
	"slices"
	"strings"

	"github.com/stepcheck/stepcheck/internal/ir"
)

// This file parses what a type says of its parts: elements, fields, slots and parameters.

// elements parses what follows "List of". With no "either", only a plural can
// be a second type of element: "a List of Strings or *null*" may be *null*.
func (p *typeParser) elements(i int) (*ir.Type, int) {
	if p.either(i) > i {
		if end, ok := p.words(i, "one or more"); ok {
			return p.elements(end)
		}
		return p.union(i, typeNested)
	}
	first, end, _ := p.nounPhrase(i)
	if first == nil {
		return nil, 0
	}
	alternatives := []*ir.Type{first}
	for at := end; ; {
		next, or := p.separator(at)
		t, after, plural := p.nounPhrase(next)
		if next == at || !plural {
			return first, end
		}
		alternatives, at = append(alternatives, t), after
		if or {
			return typeUnion(alternatives, p.span(i, after)), after
		}
	}
}

// recordFields parses "with fields [[A]] (a type) and [[B]]" or "{ [[A]]: a type, [[B]] }".
func (p *typeParser) recordFields(i int) (*ir.Type, int) {
	braces := p.is(i, "{")
	at, ok := i+1, braces
	for _, words := range []string{"with fields", "with the fields", "with field", "that has fields"} {
		if !ok {
			at, ok = p.words(i, words)
		}
	}
	if !ok || p.memberName(at) == "" {
		return nil, 0
	}
	t, end := &ir.Type{Kind: ir.RecordType}, at
	for p.memberName(at) != "" {
		field := ir.FieldDecl{Name: p.memberName(at), Span: p.span(at, at+1)}
		end = at + 1
		if braces && p.is(end, ":") {
			field.Type, end = p.enclosed(end+1, func(j int) bool { return p.is(j, "}") || p.is(j, ",") && p.memberName(j+1) != "" })
		} else if !braces && p.is(end, "(") {
			field.Type, end = p.enclosed(end+1, func(j int) bool { return p.is(j, ")") })
			end = min(end+1, len(p.toks))
		}
		t.Fields = append(t.Fields, field)
		at = p.conjunction(end)
	}
	if !braces {
		return t, end
	}
	if p.is(at, "}") {
		return t, at + 1
	}
	return nil, 0
}

// conjunction skips "," or "and" or both.
func (p *typeParser) conjunction(i int) int {
	if p.is(i, ",") {
		i++
	}
	if p.is(i, "and") {
		i++
	}
	return i
}

// enclosed parses all the tokens up to a closing one as a type, which is nil
// if they are not one.
func (p *typeParser) enclosed(start int, closes func(int) bool) (*ir.Type, int) {
	end := start
	for depth := 0; end < len(p.toks) && (depth > 0 || !closes(end)); end++ {
		if p.is(end, "(") || p.is(end, "{") {
			depth++
		} else if p.is(end, ")") || p.is(end, "}") {
			depth--
		}
	}
	inner := typeParser{toks: p.toks[start:end], file: p.file, prog: p.prog, lenient: true, depth: p.depth}
	if t, _ := inner.union(0, typeWhole); t != nil && t.Kind != ir.Unknown {
		return t, end
	}
	return nil, end
}

// slots parses "that has a [[A]] internal slot" and "with [[A]] and [[B]] internal slots".
func (p *typeParser) slots(t *ir.Type, i int) (*ir.Type, int) {
	at, ok := p.words(i, "that has")
	if !ok {
		if at, ok = p.words(i, "with"); !ok {
			return nil, 0
		}
	}
	narrower := *t
	narrower.Fields = slices.Clone(t.Fields)
	for at = p.article(at); p.memberName(at) != ""; at = p.conjunction(at + 1) {
		narrower.Fields = append(narrower.Fields, ir.FieldDecl{Name: p.memberName(at), Span: p.span(at, at+1)})
	}
	word, end := p.word(at + 1)
	namesSlots := p.is(at, "internal") && (strings.HasPrefix(word, "slot") || strings.HasPrefix(word, "method"))
	if namesSlots && len(narrower.Fields) > len(t.Fields) {
		return &narrower, end
	}
	return nil, 0
}

var typeCounts = []string{"no", "one", "two", "three", "four", "five"}

// signature parses "with two parameters" and "that takes a String and returns a Boolean".
// In a step, "with no parameters" is left to the phrase that makes the closure.
func (p *typeParser) signature(t *ir.Type, i int) (*ir.Type, int) {
	closure := &ir.Type{Kind: ir.ClosureType, Bounded: true, Loose: t.Loose}
	word, next := p.word(i + 1)
	if count := slices.Index(typeCounts, word); p.is(i, "with") && count >= 0 && (p.is(next, "parameters") || p.is(next, "parameter")) {
		if !p.lenient && p.is(next+1, "that") {
			return nil, 0
		}
		closure.Min, closure.Max = float64(count), float64(count)
		return closure, next + 1
	}
	at, ok := p.words(i, "that takes")
	if !ok {
		return nil, 0
	}
	returns := at
	for returns < len(p.toks) && !p.is(returns, "returns") {
		returns++
	}
	result, end := p.union(returns+1, typeWhole)
	if result == nil {
		return nil, 0
	}
	closure.Args = []*ir.Type{result}
	word, next = p.word(at)
	count := slices.Index(typeCounts, word)
	if count >= 0 {
		for at = next; p.is(at, "argument") || p.is(at, "arguments") || p.is(at, "—"); {
			at++
		}
	}
	for at < returns {
		param, after := p.alternative(at)
		if param == nil {
			break
		}
		closure.Fields = append(closure.Fields, ir.FieldDecl{Type: param})
		at = p.conjunction(after)
	}
	if count < 0 && at == returns {
		count = len(closure.Fields)
	}
	if count != len(closure.Fields) {
		closure.Fields = nil
	}
	closure.Min, closure.Max, closure.Bounded = float64(max(count, 0)), float64(max(count, 0)), count >= 0
	return closure, end
}
