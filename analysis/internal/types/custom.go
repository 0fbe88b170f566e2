package types

// This file holds the customs by which specifications let one type stand for another.

// Interchangeable reports whether the specification's custom lets some values of
// one type stand for those of another: a code unit for a String of one, a code
// point for its number, source text for a List of code points.
func Interchangeable(a, b *Type) bool { return standsFor(a, b) || standsFor(b, a) }

func standsFor(a, b *Type) bool {
	const characters = CodeUnit | CodePoint
	text := b.Has(AnyString|characters|CodePoints) || b.HasName(StringLiteral)
	symbolic := b.HasName(Atom) || b.Has(characters|CodePoints|AnyNode) || len(b.nodes) > 0
	switch {
	case a.Has(characters) && (text || b.NumericKinds()&MathKind != 0):
		return true
	case a.Has(CodePoints) && (b.element != nil || len(b.nodes) > 0):
		return true
	case a.HasName(Atom) && symbolic:
		return true
	default:
		return a.HasName(Operation) && b.closure != nil
	}
}

// NeverEqual reports whether a test of a value of one type for another cannot hold,
// whatever its range or spelling, and whatever custom allows.
func NeverEqual(value, tested *Type) bool {
	textAsNode := len(tested.nodes) > 0 && value.Has(AnyString|CodePoints) // text may be said to be a |Name|
	nodeAsText := (len(value.nodes) > 0 || value.Has(CodePoints)) && tested.HasName(StringLiteral)
	if textAsNode || nodeAsText || value.bits&tested.bits != 0 {
		return false
	}
	return !Overlaps(value.Upcast(), tested.Upcast()) && !Interchangeable(value, tested)
}
