package ir

// A Definition is all that the documents say of how to parse a nonterminal.
type Definition struct {
	Params []string
	// Alternatives are in order of priority, with each optional symbol decided.
	// Several may have one Form, under different guards.
	Alternatives []*Alternative
	// NotBefore lists the nonterminals that must not directly follow it as a token.
	NotBefore []string
}

// An Alternative is a right-hand side with its annotations.
type Alternative struct {
	Form    *Form
	Guard   []Argument // [+P] and [~P]
	Symbols []Part
	Except  []Part // what follows "but not"

	// Condition is what follows "but only if", as a case that returns a Boolean.
	Condition *Func
	// Contextual is set if the condition looks beyond the node, at what contains it.
	Contextual bool

	NotForGoal string // a goal symbol under which it does not apply
	NonStrict  bool   // it applies only in non-strict code
	Ordered    bool   // it is considered only where no earlier alternative matches
	Enclosure  *Enclosure
}

// An Enclosure says that each Child of an alternative is processed as the sole
// Item of a Container that stands in its place.
type Enclosure struct{ Child, Item, Container string }

// An Argument gives a grammar parameter a value, or asks for one in a guard.
type Argument struct {
	Sign byte // '+', '~' or '?'
	Name string
}

// PartKind says what a Part is.
type PartKind uint8

// The kinds of part.
const (
	TerminalPart    PartKind = iota // Text, without backticks
	NonterminalPart                 // Text with Args
	CodePointPart                   // one of Set: <TAB>, or a description in prose
	LookaheadPart                   // one of Sequences follows, or none if Negated
	NoLineBreakPart                 // [no LineTerminator here]
	UnreadPart                      // Text was not understood
)

// A Part is a symbol or an annotation in a right-hand side.
type Part struct {
	Kind      PartKind
	Text      string
	Args      []Argument
	Set       CodePointSet
	Sequences [][]Part
	Negated   bool
}

// A CodePointSet has the code points from Low to High that have Property, a binary Unicode
// property or a general category, unless that is empty.
type CodePointSet struct {
	Low, High rune
	Property  string
}
