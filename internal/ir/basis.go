package ir

// A Basis says what a declaration rests on. Each is weaker than those before it.
type Basis uint8

// The bases of declarations.
const (
	Stated    Basis = iota // a header, a column of types, or a step
	Described              // a sentence of the document that says so outright
	Indexed                // a biblio
	Guessed                // a conclusion that the document's prose suggests, but does not state
	Assumed                // the prelude
)

// IsEvidence reports whether a specification itself says so, and not stepcheck.
func (b Basis) IsEvidence() bool { return b < Guessed }

// WeakestBasis returns the weakest basis of a type and its parts. No type is Stated.
func (t *Type) WeakestBasis() Basis {
	if t == nil {
		return Stated
	}
	weakest := t.Basis
	for _, arg := range t.Args {
		weakest = max(weakest, arg.WeakestBasis())
	}
	for _, f := range t.Fields {
		weakest = max(weakest, f.Basis, f.Type.WeakestBasis())
	}
	return weakest
}

// OuterBasis returns the weakest basis of a type's alternatives, whatever that of their elements and fields.
func (t *Type) OuterBasis() Basis {
	if t == nil {
		return Stated
	}
	weakest := t.Basis
	if t.Kind == Union || t.Kind == Except || t.Kind == NormalCompletion {
		for _, arg := range t.Args {
			weakest = max(weakest, arg.OuterBasis())
		}
	}
	return weakest
}
