package ir

import (
	"sync"

	"github.com/stepcheck/stepcheck/internal/source"
)

// FuncKind says how an algorithm is invoked.
type FuncKind uint8

// The kinds of algorithm.
const (
	Operation      FuncKind = iota // an abstract, numeric or host-defined operation, or an equation
	ConcreteMethod                 // a method of a kind of Record
	InternalMethod                 // a method of a kind of object
	DirectedCase                   // a syntax-directed operation, for some forms
	Builtin                        // a built-in function, getter or setter
	EarlyErrors                    // the early error rules of some forms
	Shorthand                      // steps that are expanded where they are used
	Fragment                       // steps with no header of their own; free aliases are given
)

// Notation says how a body is written.
type Notation uint8

// The notations.
const (
	SignatureOnly Notation = iota // no body: prose, the host or a biblio defines it
	Steps                         // Source is the content of an emu-alg
	RuleList                      // Source is the content of a ul of early error rules
	Sentence                      // Source is an inline definition: "The MV of ... is ..."
	Equation                      // Source is what follows the "=" of an emu-eqn
	Cases                         // Source is an emu-table that gives a result per type of argument
)

// A Func is one algorithm, or a signature without one.
type Func struct {
	Name   string // "ToString", "[[Get]]", "Array.prototype.map", "Evaluation"
	Title  string // tells it from its namesakes: "Evaluation of Block : `{` `}`"
	Kind   FuncKind
	Clause *Clause
	Header source.Span // the whole heading, or the production of a case

	Owner    string  // for a method: the name of the Kind that it belongs to
	Receiver *Param  // for a method: the alias and type of its receiver
	Params   []Param // a built-in function's have no Type
	Declared []Param // aliases that the prose before the steps introduces
	Forms    []*Form // for a case or early errors: the forms to which it applies

	Result     *Type // nil if the header gives none
	ResultSpan source.Span
	Misspelt   []Misspelling // in the types of its header, which are unknown for that

	Basis   Basis // of the signature
	Library bool  // defined by a library or the prelude: analysed, never reported on
	// Amends is set if it takes the place of a library's algorithm, and marks how it differs.
	Amends           bool
	SkipReturnChecks bool // the header says so
	Conventions      Conventions

	Notation Notation
	Source   source.Span
	// Continued is set if a paragraph follows the steps, which may say how they go on.
	Continued bool
	Patches   []Patch // steps that another clause puts in place of its own

	// Digest changes whenever the text of the header, the body or a patch does.
	Digest uint64

	// Compile builds the body, with the edit applied to the source if it is
	// not nil. It is nil for a signature.
	Compile func(edit *Edit) *Body

	once sync.Once
	body *Body
}

// Body returns the compiled body, or nil for a signature. It compiles on first use.
func (f *Func) Body() *Body {
	f.once.Do(func() {
		if f.Compile != nil {
			f.body = f.Compile(nil)
		}
	})
	return f.body
}

// Conventions are those of the document that holds an algorithm.
type Conventions struct {
	// ImplicitCompletions: any result is a Completion Record, and a normal one
	// stands for its value wherever a value is needed.
	ImplicitCompletions bool
	// ImplicitEvaluation: the same holds of Evaluation alone.
	ImplicitEvaluation bool
	// ImplicitPropagation: a call that gives a Completion Record is as if after "?", unless
	// Completion wraps it. The results of the document's operations have the throw added.
	ImplicitPropagation bool
	// UntypedNumbers: the notation does not tell Numbers from mathematical values.
	UntypedNumbers bool
}

// A Misspelling is words that name no type, and are one slip away from just one that is known.
type Misspelling struct {
	Span           source.Span
	Written, Meant string
}

// A Param is a parameter, or another alias that is bound on entry.
type Param struct {
	Name     string // without underscores
	Type     *Type  // nil if the text gives none
	Optional bool
	Rest     bool
	Span     source.Span
}

// A Patch holds the steps that replace, in some hosts, the step with an id.
type Patch struct {
	StepID string
	Source source.Span // the content of an emu-alg
}

// An Edit replaces a span of one step.
type Edit struct {
	Span source.Span
	Text string
}

// A Body is a compiled algorithm.
type Body struct {
	Block Block
	// Slots names the aliases, one slot for each distinct name, closures
	// included. The parameters come first, in order, then the receiver.
	Slots  []string
	Inputs []Input // what is bound on entry besides parameters and receiver
	Steps  []*Step // in source order, substeps included
	// Calls lists, without repeats, the names of the operations, methods and
	// syntax-directed operations that the body calls or mentions, keyed as in Program.
	Calls []string
}

// An Input is a name that is bound without a step: a child of the production,
// this production, the *this* value, NewTarget, or an alias from the prose.
type Input struct {
	Slot     int
	Type     *Type
	Optional bool // a child that some of the forms lack
	// Forms lists the forms that have an optional child.
	Forms []*Form
}

// A Step is one step as a reader sees it.
type Step struct {
	Number string      // "4.b.ii"
	Span   source.Span // its own text: no list marker, attributes or substeps
	Parent *Step
	// Restated is set for a step that an amendment repeats with no mark of a change.
	Restated bool
	Opaque   []source.Span // the phrases that did not compile
}
