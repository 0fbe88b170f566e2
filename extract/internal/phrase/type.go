package phrase

import (
	"slices"
	"strings"

	"github.com/stepcheck/stepcheck/extract/internal/markup"
	"github.com/stepcheck/stepcheck/internal/ir"
	"github.com/stepcheck/stepcheck/internal/source"
)

// TypeStated is TypeStatedBy for a span.
func TypeStated(span source.Span, prog *ir.Program) *ir.Type {
	return TypeStatedBy(markup.Read(span), prog)
}

// TypeStatedBy parses a passage that is nothing but a type, as in a header. An
// alternative that is not understood is Unknown, and one with words left over
// is Loose. It returns nil if it is empty or says "unknown".
func TypeStatedBy(words markup.Passage, prog *ir.Program) *ir.Type {
	p := newLenientTypeParser(words, prog)
	if len(p.toks) == 0 || len(p.toks) == 1 && p.is(0, "unknown") {
		return nil
	}
	t, _ := p.union(0, typeWhole)
	return t
}

// TypeDescribed parses the type with which a description starts: "A BigInt
// that counts ...". It returns nil if the description starts with none.
func TypeDescribed(words markup.Passage, prog *ir.Program) *ir.Type {
	p := newLenientTypeParser(words, prog)
	start := 0
	if p.is(0, "the") || p.is(0, "The") {
		// "the Boolean value that ..." is a type; "the number of ..." is not.
		if start = 1; !p.isCapitalised(1) && !p.is(1, "time") {
			return nil
		}
	}
	if p.is(start, "Number") && p.is(start+1, "of") { // a count, in a sentence that starts with a capital
		return nil
	}
	if p.either(start) == start {
		if _, n := p.alternative(start); n == 0 || p.continuesName(n) {
			return nil
		}
	}
	t, _ := p.union(start, typeWhole)
	if t == nil {
		return nil
	}
	if t.Kind == ir.Union && !p.unread && typeHasAbsences(t, words) {
		t = typeMapped(t, func(t *ir.Type) bool { return t.Kind != ir.Unknown || t.Span.File != nil })
		p.caveat = false
	}
	for i := range p.toks {
		p.caveat = p.caveat || p.is(i, "if") && (p.is(i+1, "any") || p.is(i+1, "present") || p.is(i+1, "there"))
	}
	if p.caveat {
		return typeUnion([]*ir.Type{t, {Kind: ir.Unknown}}, t.Span)
	}
	return t
}

// typeHasAbsences reports whether a description speaks of values that stand for absence,
// and all of them are alternatives of a union. It then only explains those.
func typeHasAbsences(union *ir.Type, words markup.Passage) (found bool) {
	all := typeParser{toks: words.Tokens}
	for i := range all.toks {
		if !all.isAbsence(i) {
			continue
		}
		value, _ := all.literal(i)
		if found = slices.ContainsFunc(union.Args, func(t *ir.Type) bool { return t.Kind == value.Kind && t.Name == value.Name }); !found {
			return false
		}
	}
	return found
}

// TypeOfCompletions returns the type of any Completion Record.
func TypeOfCompletions() *ir.Type {
	return typeOfKinds(ir.NormalCompletion, ir.ThrowCompletion, ir.ReturnCompletion, ir.BreakCompletion, ir.ContinueCompletion)
}

// A typeParser parses types. Each method takes the index of a token and returns
// the index after what it has read, with a nil type and 0 if nothing fits.
type typeParser struct {
	toks []markup.Token
	file *source.File
	prog *ir.Program
	// lenient is set where all the tokens are known to be a type.
	lenient bool
	// caveat is set if the text goes on to speak of values that may not be in the type.
	caveat bool
	// unread is set once a named type has brought in an alternative that is unknown.
	unread bool
	depth  int
}

// maxTypeDepth bounds the nesting of types. Real ones reach 4.
const maxTypeDepth = 16

// newLenientTypeParser makes a parser for the first sentence of a passage.
func newLenientTypeParser(words markup.Passage, prog *ir.Program) *typeParser {
	p := &typeParser{toks: words.Tokens, file: words.File, prog: prog, lenient: true}
	for i := range p.toks {
		if (p.is(i, ".") || p.is(i, ";")) && (i+1 == len(p.toks) || !p.touches(i+1)) {
			for j := i; j < len(p.toks); j++ {
				p.caveat = p.caveat || p.isAbsence(j)
			}
			p.toks = p.toks[:i]
			break
		}
	}
	return p
}

// typeScope says where a list of alternatives ends.
type typeScope uint8

const (
	typeWhole     typeScope = iota // it takes all that it can
	typeNested                     // after its "or", unless it could only go on
	typeContained                  // as typeWhole, but before a completion
)

// either skips "either" or "one of".
func (p *typeParser) either(i int) int {
	switch {
	case p.is(i, "either") || p.is(i, "Either"):
		return i + 1
	case (p.is(i, "one") || p.is(i, "One")) && p.is(i+1, "of"):
		for _, words := range []string{"the String values", "the values", "the Strings"} {
			if end, ok := p.words(i+2, words); ok && p.isLiteral(end) {
				return end
			}
		}
		return i + 2
	}
	return i
}

// separator skips "," or "or" or both, and reports whether there was an "or".
// Old tables write "|" for it.
func (p *typeParser) separator(i int) (next int, or bool) {
	if p.is(i, ",") {
		i++
	}
	if p.is(i, "or") || p.lenient && p.is(i, "|") {
		if p.lenient && p.is(i+1, "is") { // "is a String, or is *undefined*"
			i++
		}
		return i + 1, true
	}
	return i, false
}

// union parses alternatives, and any "but not" after them.
func (p *typeParser) union(start int, scope typeScope) (*ir.Type, int) {
	if p.depth++; p.depth > maxTypeDepth {
		p.depth--
		return nil, 0
	}
	defer func() { p.depth-- }()
	first, end := p.member(p.either(start), scope)
	if first == nil {
		return nil, 0
	}
	alternatives, closed := []*ir.Type{first}, 1
	for at := end; ; {
		next, or := p.separator(at)
		if p.lenient && p.addsLiteral(at, next) {
			next, or = next+1, true
		}
		if next == at || p.is(next, "but") || scope == typeContained && p.startsCompletion(next) {
			break
		}
		t, after := p.member(next, scope)
		if t == nil && p.either(next) > next {
			t, after = p.union(next, typeNested)
		}
		if t == nil {
			break
		}
		alternatives, at = append(alternatives, t), after
		if or || p.lenient { // in a step, a list without "or" is something else
			closed, end = len(alternatives), after
		}
		if or && scope == typeNested && !p.continuesEnums(t, at) {
			break
		}
	}
	if p.lenient && closed == 1 && strings.EqualFold(p.toks[start].Text, "either") && first.Kind != ir.Union {
		alternatives, closed = []*ir.Type{first, {Kind: ir.Unknown, Span: first.Span}}, 2 // the other was not found
	}
	t := typeUnion(alternatives[:closed], p.span(start, end))
	return p.except(t, start, end, scope)
}

// addsLiteral reports whether a list of literals that stops at end goes on with
// "and" at next: "one of A, B, and C".
func (p *typeParser) addsLiteral(end, next int) bool {
	return p.is(next, "and") && p.isLiteral(end-1) && p.isLiteral(next+1)
}

// continuesEnums reports whether an enum is followed by another. In "either A
// or ~b~ or ~c~" they belong together.
func (p *typeParser) continuesEnums(t *ir.Type, i int) bool {
	following, _ := p.literal(i + 1)
	return t.Kind == ir.Enum && p.is(i, "or") && following != nil && following.Kind == ir.Enum
}

func (p *typeParser) except(t *ir.Type, start, end int, scope typeScope) (*ir.Type, int) {
	at := end
	if p.is(at, ",") {
		at++
	}
	for _, words := range []string{"but not", "except", "other than"} {
		if after, ok := p.words(at, words); ok {
			if excluded, after := p.union(after, scope); excluded != nil {
				if typeIsVague(excluded) {
					return typeLoosened(t), after
				}
				return &ir.Type{Kind: ir.Except, Args: []*ir.Type{t, excluded}, Span: p.span(start, after)}, after
			}
		}
	}
	return t, end
}

// member parses one alternative. If the parser is lenient, it also takes the
// words that are not understood, up to the next alternative.
func (p *typeParser) member(i int, scope typeScope) (*ir.Type, int) {
	if p.either(i) > i && !p.lenient || i >= len(p.toks) {
		return nil, 0
	}
	if p.either(i) > i && p.either(i) < len(p.toks) {
		return p.union(i, typeNested)
	}
	t, end := p.alternative(i)
	if !p.lenient || scope == typeNested && t != nil {
		return t, end
	}
	p.unread = p.unread || t != nil && slices.ContainsFunc(t.Args, func(arg *ir.Type) bool { return arg.Kind == ir.Unknown })
	if t == nil || p.continuesName(end) {
		end = p.skipUnknown(i + 1)
		return &ir.Type{Kind: ir.Unknown, Span: p.span(i, end)}, end
	}
	if p.endsAlternative(end) {
		return t, end
	}
	after, absent := p.skip(end)
	if p.restricts(end) {
		t = typeLoosened(t)
	}
	if absent && t.Kind != ir.Anything {
		t = typeUnion([]*ir.Type{t, {Kind: ir.Unknown}}, t.Span)
	}
	return t, after
}

// continuesName reports whether a type's name is only the start of some other
// noun, as in "a List element" or "a Widget template".
func (p *typeParser) continuesName(i int) bool {
	word, _ := p.word(i)
	return word != "" && !typeIsFunctionWord(word) && !strings.HasSuffix(word, "ing") && !strings.HasSuffix(word, "ed") &&
		!strings.HasSuffix(word, "ly") && !strings.HasSuffix(word, "ble") && word != "representation"
}

// skipUnknown passes over an alternative that is not understood.
func (p *typeParser) skipUnknown(start int) int {
	end, _ := p.skip(start)
	for i := start; i < end && !p.is(i, "("); i++ {
		if p.is(i, ",") && p.startsAlternative(i+1) {
			return i
		}
	}
	return end
}

// endsAlternative reports whether what follows an alternative is the end, a
// "but not", or another alternative.
func (p *typeParser) endsAlternative(i int) bool {
	next, or := p.separator(i)
	if next >= len(p.toks) || or || p.addsLiteral(i, next) || p.is(next, "but") && p.is(next+1, "not") || p.is(next, "except") {
		return true
	}
	return next > i && (p.startsAlternative(next) || p.isCapitalised(next))
}

func (p *typeParser) startsAlternative(i int) bool {
	t, _ := p.literal(i)
	return t != nil || p.article(i) > i
}

// skip passes over words that qualify an alternative. It reports whether they
// mention a value that stands for absence, which the type may then include.
func (p *typeParser) skip(i int) (end int, absent bool) {
	for depth := 0; i < len(p.toks); i++ {
		next, or := p.separator(i)
		startsAlternative := p.article(next) > next || p.either(next) > next || p.isAbsence(next) && !p.isLiteral(i-1)
		if depth == 0 && or && (startsAlternative || p.is(i, "|")) {
			break
		}
		if p.is(i, "(") {
			depth++
		} else if p.is(i, ")") {
			depth--
		}
		absent = absent || p.isAbsence(i) && !p.is(i-1, "not")
	}
	return i, absent
}

// restricts reports whether the words after a type may rule out some of its
// values, rather than say what they are for.
func (p *typeParser) restricts(i int) bool {
	if p.is(i, ",") || p.is(i, "(") || p.is(i, "that") || p.is(i, "which") {
		i++
	}
	word, _ := p.word(i)
	for _, stem := range []string{"represent", "indicat", "specif", "default", "used", "called"} {
		if strings.HasPrefix(word, stem) {
			return false
		}
	}
	return true
}

func typeUnion(alternatives []*ir.Type, span source.Span) *ir.Type {
	if len(alternatives) == 1 {
		return alternatives[0]
	}
	union := &ir.Type{Kind: ir.Union, Span: span, Args: make([]*ir.Type, 0, len(alternatives))}
	for _, t := range alternatives {
		if t.Kind == ir.Union {
			union.Args = append(union.Args, t.Args...)
		} else {
			union.Args = append(union.Args, t)
		}
	}
	return union
}

func typeOfKinds(kinds ...ir.TypeKind) *ir.Type {
	alternatives := make([]*ir.Type, len(kinds))
	for i, k := range kinds {
		alternatives[i] = &ir.Type{Kind: k}
	}
	return typeUnion(alternatives, source.Span{})
}

// typeLoosened returns a Loose copy. A union is Loose in each alternative too.
func typeLoosened(t *ir.Type) *ir.Type {
	return typeMapped(t, func(t *ir.Type) bool { t.Loose = true; return true })
}

// typeMapped copies a type, letting change adjust each alternative or drop it.
// It returns nil if none is left.
func typeMapped(t *ir.Type, change func(*ir.Type) (keep bool)) *ir.Type {
	copied := *t
	if t.Kind != ir.Union {
		if !change(&copied) {
			return nil
		}
		return &copied
	}
	copied.Args = nil
	for _, arg := range t.Args {
		if arg = typeMapped(arg, change); arg != nil {
			copied.Args = append(copied.Args, arg)
			copied.Loose = copied.Loose || arg.Loose
		}
	}
	switch len(copied.Args) {
	case 0:
		return nil
	case 1:
		return copied.Args[0]
	}
	return &copied
}

// typeIsVague reports whether a type may have values that its words do not mean.
func typeIsVague(t *ir.Type) bool {
	return t.Loose || t.Kind == ir.Unknown || slices.ContainsFunc(t.Args, typeIsVague)
}
