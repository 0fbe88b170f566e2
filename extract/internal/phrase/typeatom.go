package phrase

import (
	"slices"
	"strings"

	"github.com/stepcheck/stepcheck/extract/internal/markup"
	"github.com/stepcheck/stepcheck/internal/ir"
)

// article skips "a" or "an".
func (p *typeParser) article(i int) int {
	if p.is(i, "a") || p.is(i, "an") || p.is(i, "A") || p.is(i, "An") {
		return i + 1
	}
	return i
}

// alternative parses a literal, or a noun phrase with what qualifies it.
func (p *typeParser) alternative(start int) (*ir.Type, int) {
	t, end, _ := p.nounPhrase(start)
	return t, end
}

func (p *typeParser) nounPhrase(start int) (t *ir.Type, end int, plural bool) {
	if p.depth++; p.depth <= maxTypeDepth {
		t, end, plural = p.qualified(start)
	}
	if p.depth--; t == nil {
		return nil, 0, false
	}
	placed := *t
	placed.Span = p.span(start, end)
	return &placed, end, plural
}

func (p *typeParser) qualified(start int) (t *ir.Type, end int, plural bool) {
	i := p.article(start)
	if t, end = p.column(i); t != nil {
		return t, end, false
	}
	if t, end, plural = p.noun(i, i > start); t == nil {
		if i > start {
			return nil, 0, false
		}
		t, end = p.literal(start)
		return t, end, false
	}
	if p.is(end, "(") && p.touches(end) {
		return nil, 0, false // a call
	}
	for {
		narrower, after := p.qualifier(t, end)
		if narrower == nil {
			return t, end, plural
		}
		t, end = narrower, after
	}
}

// noun parses the name of a type with the adjectives before it.
func (p *typeParser) noun(i int, article bool) (t *ir.Type, end int, plural bool) {
	if t, end, plural = p.markedNoun(i, article); t != nil {
		return t, end, plural
	}
	t, end, plural = p.named(i)
	word, next := p.word(i)
	if narrow := typeAdjectives[word]; narrow != nil && p.depth < maxTypeDepth {
		if word == "possibly" && p.is(next, "empty") {
			next++
		}
		p.depth++
		inner, after, many := p.noun(next, article)
		if p.depth--; inner != nil && after > end {
			return typeMapped(inner, narrow), after, many
		}
	}
	if other, after, many := p.unnamed(i); after > end && (article || many || p.lenient) {
		if known, same, _ := p.specialised(i); same == after {
			other = known
		}
		return other, after, many
	}
	if after, ok := p.words(i, "instance of a concrete subclass of"); ok {
		return p.named(after)
	}
	if t == nil && (article || p.lenient) {
		if t, end, plural = p.specialised(i); t != nil {
			return t, end, plural
		}
	}
	if t == nil && p.lenient && word == "any" && p.endsAlternative(next) { // in a table of internal methods
		return &ir.Type{Kind: ir.LanguageValue}, next, false
	}
	return t, end, plural
}

// markedNoun parses "|Script| Parse Node", "*TypeError* object" and "%Promise% instance".
func (p *typeParser) markedNoun(i int, article bool) (t *ir.Type, end int, plural bool) {
	if name := p.nonterminal(i); name != "" {
		t = &ir.Type{Kind: ir.ParseNode, Name: name}
		if p.is(i+1, "Parse") && (p.is(i+2, "Node") || p.is(i+2, "Nodes")) {
			return t, i + 3, p.is(i+2, "Nodes")
		}
		if p.is(i+1, "s") && p.touches(i+1) {
			return t, i + 2, true
		}
		if article || p.lenient {
			return t, i + 1, false
		}
		return nil, 0, false
	}
	name := p.className(i)
	word, next := p.word(i + 1)
	if noun := strings.TrimSuffix(word, "s"); name == "" || noun != "object" && noun != "instance" && noun != "exception" {
		return nil, 0, false
	}
	t = &ir.Type{Kind: ir.ObjectType}
	if strings.HasSuffix(name, "Error") {
		name = "Error"
	}
	if known := p.prog.Types[name+" instance"]; known != nil {
		t = known
	}
	return typeLoosened(t), next, strings.HasSuffix(word, "s")
}

// qualifier parses one phrase that narrows a type.
func (p *typeParser) qualifier(t *ir.Type, i int) (*ir.Type, int) {
	if narrower, end := p.interval(t, i); narrower != nil {
		return narrower, end
	}
	if after, ok := p.words(i, "of length"); ok {
		if _, end := p.number(after); end > 0 {
			for next, or := p.separator(end); or; next, or = p.separator(end) {
				if _, after := p.number(next); after > 0 {
					end = after
				} else {
					break
				}
			}
			return typeLoosened(t), end
		}
	}
	if t.Kind == ir.ClosureType && (p.is(i, "Abstract") && p.is(i+1, "Closure") || p.is(i, "abstract") && p.is(i+1, "closure")) {
		return t, i + 2 // "a Job Abstract Closure"
	}
	switch {
	case t.Kind == ir.ListType && t.Args == nil && p.is(i, "of"):
		if elements, end := p.elements(i + 1); elements != nil {
			return &ir.Type{Kind: ir.ListType, Args: []*ir.Type{elements}, Loose: t.Loose}, end
		}
	case t.Kind == ir.Atom && t.Name == "Set" && p.is(i, "of"):
		if elements, end := p.elements(i + 1); elements != nil {
			return typeLoosened(t), end
		}
	case t.Kind == ir.NormalCompletion && t.Args == nil && p.is(i, "containing"):
		if value, end := p.union(i+1, typeContained); value != nil {
			return &ir.Type{Kind: ir.NormalCompletion, Args: []*ir.Type{value}}, end
		}
	case t.Kind == ir.RecordType && t.Name == "" && t.Fields == nil:
		return p.recordFields(i)
	case t.Kind == ir.ObjectType:
		return p.slots(t, i)
	case t.Kind == ir.ClosureType && !t.Bounded:
		return p.signature(t, i)
	case t.Kind == ir.Union && p.lenient && p.is(i, "that") && p.is(i+1, "is"):
		// "a property key that is a String"
		narrower, end := p.alternative(i + 2)
		if narrower != nil && slices.ContainsFunc(t.Args, func(arg *ir.Type) bool { return arg.Kind == narrower.Kind }) {
			return narrower, end
		}
	}
	return nil, 0
}

func (p *typeParser) startsCompletion(i int) bool {
	t, _, _ := p.named(p.article(i))
	for t != nil && t.Kind == ir.Union {
		t = t.Args[0]
	}
	return t != nil && t.Kind >= ir.NormalCompletion
}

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
	if word, end := p.word(at + 1); len(narrower.Fields) > len(t.Fields) && p.is(at, "internal") && (strings.HasPrefix(word, "slot") || strings.HasPrefix(word, "method")) {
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

// column parses "value from the Unit column of <a table>", which is any of the
// literals in that column.
func (p *typeParser) column(i int) (*ir.Type, int) {
	const maxWords = 14
	in := -1
	for at := i; at < min(i+maxWords, len(p.toks)); at++ {
		word, _ := p.word(at)
		switch {
		case in < 0 && (word == "from" || word == "in") && p.is(at+1, "the"):
			in = at + 2
		case in < 0 && (word == "" || word == "of" || word == "or" || word == "for" || word == "is"):
			return nil, 0
		case in >= 0 && word == "column" && at > in && (p.is(at+1, "of") || p.is(at+1, "in")):
			heading := strings.Trim(markup.Text(p.span(in, at)), `"“”*`)
			return p.cells(p.prog.Tables[p.reference(at+2)], heading), at + 3
		}
	}
	return nil, 0
}

func (p *typeParser) cells(table *ir.Table, heading string) *ir.Type {
	if table == nil {
		return nil
	}
	column := slices.IndexFunc(table.Columns, func(c string) bool { return strings.EqualFold(c, heading) })
	var values []*ir.Type
	for _, row := range table.Rows {
		if column < 0 || column >= len(row) {
			return nil
		}
		cell := typeParser{toks: markup.Tokens(nil, row[column]), file: row[column].File, prog: p.prog}
		for at := 0; at < len(cell.toks); at, _ = cell.separator(at) {
			var value *ir.Type
			if value, at = cell.literal(at); value == nil {
				return nil
			}
			if !slices.ContainsFunc(values, func(v *ir.Type) bool { return v.Kind == value.Kind && v.Name == value.Name && v.Min == value.Min }) {
				values = append(values, value)
			}
		}
	}
	if values == nil {
		return nil
	}
	return typeUnion(values, values[0].Span)
}
