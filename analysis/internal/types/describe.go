package types

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// String describes the type in the specification's words.
func (t *Type) String() string {
	if t.IsNever() {
		return "no value"
	}
	return Enumerate(t.Parts(), "or")
}

// Enumerate lists phrases as English does: "a, b, or c".
func Enumerate(phrases []string, conjunction string) string {
	if len(phrases) < 3 {
		return strings.Join(phrases, " "+conjunction+" ")
	}
	last := len(phrases) - 1
	return strings.Join(phrases[:last], ", ") + ", " + conjunction + " " + phrases[last]
}

// WithArticle puts "a" or "an" before a noun.
func WithArticle(noun string) string {
	if bare := strings.TrimLeft(noun, "|[*_%"); bare != "" && strings.ContainsRune("AEIOaeio", rune(bare[0])) {
		return "an " + noun
	}
	return "a " + noun
}

var flatWords = []struct {
	bits Bits
	text string
}{
	{Undefined, "*undefined*"}, {Null, "*null*"}, {Boolean, "a Boolean"}, {True, "*true*"}, {False, "*false*"},
	{AnyString, "a String"}, {Symbol, "a Symbol"}, {NaN, "*NaN*"}, {NegativeZero, "*-0*𝔽"},
	{NumberInfinity, "*+∞*𝔽"}, {NumberNegativeInfinity, "*-∞*𝔽"}, {Infinity, "+∞"}, {NegativeInfinity, "-∞"},
	{CodeUnit, "a code unit"}, {CodePoint, "a code point"}, {CodePoints, "a sequence of code points"},
	{AnyFieldName, "an internal slot name"}, {AnyNode, "a Parse Node"},
	{Abrupt, "an abrupt completion"}, {Throw, "a throw completion"}, {Return, "a return completion"},
	{Break, "a break completion"}, {Continue, "a continue completion"},
	{Absent, "not present"}, {Unknown, "a value of unknown type"},
}

// Parts describes each alternative of the type.
func (t *Type) Parts() []string {
	var parts []string
	take := func(whole *Type, text string) {
		if Sub(whole, t) {
			parts, t = append(parts, text), Minus(t, whole)
		}
	}
	if i := slices.IndexFunc(t.shapes, (*Shape).IsObject); i >= 0 {
		take(t.shapes[i].model.LanguageValue, "an ECMAScript language value")
	}
	take(AnyCompleted, "a Completion Record")
	if t.normal != nil {
		parts = append(parts, containing("a normal completion", " containing ", t.normal))
	}
	take(NumberType, "a Number")
	take(FiniteNumberType, "a finite Number")
	take(Ranged(IntegralNumber, -inf, inf).With(NegativeZero), "an integral Number")
	take(MathType, "a mathematical value")
	parts = append(parts, describeRanges(t.ranges)...)
	var shapes []string
	for _, s := range t.shapes {
		shapes = append(shapes, s.describe())
	}
	slices.Sort(shapes)
	parts = append(parts, slices.Compact(shapes)...)
	for _, n := range t.nodes {
		parts = append(parts, WithArticle("|"+n.Name+"| Parse Node"))
	}
	if t.element != nil {
		parts = append(parts, describeList(t.element.Without(Unknown)))
	}
	if t.closure != nil {
		parts = append(parts, t.closure.describe())
	}
	for _, n := range t.names {
		parts = append(parts, n.describe())
	}
	bits := t.bits
	for _, word := range flatWords {
		if bits&word.bits == word.bits {
			parts, bits = append(parts, word.text), bits&^word.bits
		}
	}
	return parts
}

// describeList says "a List of Strings", and names at most a few kinds of element.
func describeList(element *Type) string {
	const maxNamed = 4
	parts := element.Parts()
	if len(parts) == 0 {
		return "a List"
	}
	if len(parts) > maxNamed {
		parts = append(parts[:maxNamed-1], "others")
	}
	for i, part := range parts {
		parts[i] = plural(part)
	}
	if len(parts) == 2 {
		return "a List of either " + Enumerate(parts, "or")
	}
	return "a List of " + Enumerate(parts, "or")
}

var (
	qualifier = regexp.MustCompile(` (of|with|from|containing) `)
	oneNumber = regexp.MustCompile(`^the mathematical \w+ `)
)

// plural turns "a Record with [[Key]]" into "Records with [[Key]]". A literal stays as it is.
func plural(part string) string {
	article, phrase, _ := strings.Cut(part, " ")
	if article != "a" && article != "an" {
		return oneNumber.ReplaceAllString(part, "")
	}
	end := len(phrase)
	if at := qualifier.FindStringIndex(phrase); at != nil {
		end = at[0]
	}
	if strings.HasSuffix(phrase[:end], "s") {
		return phrase
	}
	return phrase[:end] + "s" + phrase[end:]
}

func containing(outer, link string, inner *Type) string {
	inner = inner.Without(Unknown)
	switch parts := inner.Parts(); len(parts) {
	case 0:
		return outer
	case 1:
		return outer + link + parts[0]
	default:
		return outer + link + "either " + Enumerate(parts, "or")
	}
}

func (c *Closure) describe() string {
	switch c.Arity {
	case -1:
		return "an Abstract Closure"
	case 0:
		return "an Abstract Closure with no parameters"
	case 1:
		return "an Abstract Closure with 1 parameter"
	default:
		return fmt.Sprintf("an Abstract Closure with %d parameters", c.Arity)
	}
}

func (n Name) describe() string {
	switch n.Class {
	case Enum:
		return "~" + n.Text + "~"
	case StringLiteral:
		return `*"` + n.Text + `"*`
	case FieldName:
		return "[[" + n.Text + "]]"
	case Atom:
		return WithArticle(n.Text)
	default:
		return "an abstract operation"
	}
}

func describeRanges(ranges []Range) []string {
	var parts []string
	for _, r := range ranges {
		// An interval of fractions speaks for the integers in it.
		if r.Class.integral() && slices.ContainsFunc(ranges, func(f Range) bool {
			return f.Class == r.Class+1 && !f.Class.integral() && f.Min <= r.Min && r.Max <= f.Max
		}) {
			continue
		}
		noun := [...]string{"mathematical integer", "mathematical value", "integral Number", "finite Number", "BigInt"}[r.Class]
		if _, whole := hull(ranges, r.Class-1); !r.Class.integral() && !whole {
			noun = "non-integral " + strings.TrimPrefix(noun, "finite ")
		}
		parts = append(parts, r.describe(noun))
	}
	return parts
}

func (r Range) describe(noun string) string {
	low, high := r.Class.literal(r.Min), r.Class.literal(r.Max)
	switch unbounded := math.IsInf(r.Max, 1); {
	case r.Min == r.Max && r.Class.kind() == MathKind:
		return "the " + strings.TrimPrefix(noun, "non-integral ") + " " + low
	case r.Min == r.Max:
		return low
	case unbounded && math.IsInf(r.Min, -1):
		return WithArticle(noun)
	case unbounded && r.Min == 0:
		return "a non-negative " + noun
	case unbounded && r.Min == 1 && r.Class.integral():
		return "a positive " + noun
	case unbounded:
		return WithArticle(noun) + " of at least " + low
	case math.IsInf(r.Min, -1) && r.Max == -1 && r.Class.integral():
		return "a negative " + noun
	case math.IsInf(r.Min, -1):
		return WithArticle(noun) + " of at most " + high
	default:
		return WithArticle(noun) + " from " + low + " to " + high
	}
}

func (c RangeClass) literal(x float64) string {
	text := strconv.FormatFloat(x+0, 'f', -1, 64)
	switch {
	case c == BigInt:
		return "*" + text + "*ℤ"
	case c.kind() == MathKind:
		return text
	case x == 0:
		return "*+0*𝔽"
	default:
		return "*" + text + "*𝔽"
	}
}

// likeliestKind returns the narrowest kind that a shape is of, or nil. One slot may suggest a
// kind of which others are lacking, and then a kind of which it has every slot says more.
func (s *Shape) likeliestKind() (best *Kind) {
	for i := range s.has.all() {
		if k := s.model.traits[i].kind; k != nil && (best == nil || k.Is(best)) {
			best = k
		}
	}
	if best == nil || !best.has.meets(s.lacks) {
		return best
	}
	for _, t := range s.model.traits {
		if k := t.kind; k != nil && k.Object && !k.Exotic && !best.Is(k) && s.hasSlotsOf(k) {
			return k
		}
	}
	return best
}

func (s *Shape) hasSlotsOf(k *Kind) bool {
	slots := k.has.minus(traits(nil).with(k.trait))
	return !slots.empty() && slots.within(s.has)
}

func (s *Shape) describe() string {
	if s.kind != nil {
		return WithArticle(s.kind.Name)
	}
	if best := s.likeliestKind(); best != nil {
		return WithArticle(best.Name)
	}
	fields := s.FieldNames()
	for i, name := range fields {
		fields[i] = "[[" + name + "]]"
	}
	switch {
	case s.object && (len(fields) == 0 || s.IsNew()):
		return "an Object"
	case s.object:
		return "an Object with " + Enumerate(fields[:min(len(fields), 3)], "and")
	case len(fields) == 0:
		return "a Record"
	default:
		return "a Record with " + Enumerate(fields, "and")
	}
}
