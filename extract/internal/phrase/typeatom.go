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
		next = p.nextAdjective(next)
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
	if known := p.prog.Types[p.name(i, markup.Code)]; known != nil && article && p.lenient { // "a `Widget`"
		return known, i + 1, false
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
	if end := p.lengths(i); end > 0 {
		return typeLoosened(t), end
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

// lengths skips "of length 2 or 3", or returns 0.
func (p *typeParser) lengths(i int) (end int) {
	for at, more := p.words(i, "of length"); more; at, more = p.separator(end) {
		_, after := p.number(at)
		if after == 0 {
			break
		}
		end = after
	}
	return end
}

func (p *typeParser) startsCompletion(i int) bool {
	t, _, _ := p.named(p.article(i))
	for t != nil && t.Kind == ir.Union {
		t = t.Args[0]
	}
	return t != nil && t.Kind >= ir.NormalCompletion
}

// column parses "value from the Unit column of <a table>", which is any of the
// literals in that column.
func (p *typeParser) column(i int) (*ir.Type, int) {
	const maxWords = 14
	in, key := -1, ""
	if p.memberName(i) != "" && p.is(i+1, "values") { // of that row alone
		key, i = p.toks[i].Text, i+1
	}
	for at := i; at < min(i+maxWords, len(p.toks)); at++ {
		word, _ := p.word(at)
		switch {
		case in < 0 && (word == "from" || word == "in") && p.is(at+1, "the"):
			in = at + 2
		case in < 0 && (word == "" || word == "of" || word == "or" || word == "for" || word == "is"):
			return nil, 0
		case in >= 0 && word == "column" && at > in && (p.is(at+1, "of") || p.is(at+1, "in")):
			heading := strings.Trim(markup.Text(p.span(in, at)), `"“”*`)
			return p.cells(p.prog.Tables[p.reference(at+2)], heading, key), at + 3
		}
	}
	return nil, 0
}

func (p *typeParser) cells(table *ir.Table, heading, key string) *ir.Type {
	if table == nil {
		return nil
	}
	column := slices.IndexFunc(table.Columns, func(c string) bool { return strings.EqualFold(c, heading) })
	var values []*ir.Type
	for _, row := range table.Rows {
		if column < 0 || column >= len(row) {
			return nil
		}
		if key != "" && markup.Text(row[0]) != key {
			continue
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
