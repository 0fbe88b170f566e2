// Package compile turns the steps of an algorithm into IR_ES.
//
// It holds the vocabulary of steps: a file for each topic, in which a rule pairs
// the pattern of a phrase with its meaning. [phrase.Rule] explains the patterns,
// rule.go the categories, parts.go how a meaning in Go takes its parts, and formula.go
// how a phrase says what it computes. Wording that serves one step alone is in
// onestep.go, and that of editions before 2022 in the files named legacy.
package compile

import (
	"slices"
	"sync"

	"github.com/stepcheck/stepcheck/extract/internal/markup"
	"github.com/stepcheck/stepcheck/extract/internal/phrase"
	"github.com/stepcheck/stepcheck/internal/ir"
	"github.com/stepcheck/stepcheck/internal/source"
)

type node = phrase.Node

// A compiler builds one body.
type compiler struct {
	*scratch
	rules []rule
	prog  *ir.Program
	fn    *ir.Func
	edit  *ir.Edit
	body  *ir.Body

	file       *source.File // that of the tokens being compiled
	step       *ir.Step
	stepTokens []markup.Token
	depth      int           // of the step
	substeps   []markup.Step // those of the step, until a phrase takes them
	out        ir.Block      // the block being built
	open       *ir.If        // the If of that block to which an "Else" would belong

	subject   func() ir.Expr // compiles the subject of the predicate being compiled
	expansion *expansion
	unread    int  // how many phrases have not been understood
	remarking bool // the rest of the step only explains what it has said
	// withinTable is set while the cells of a table are compiled as steps.
	withinTable bool
	antecedents
}

// antecedents are what earlier words have spoken of, and later ones may refer to.
type antecedents struct {
	latest   *ir.Var            // the alias that was last declared
	ops      []*ir.Op           // the operations of this step
	entry    []ir.Expr          // the holder and the key of a binding or a property
	matched  []string           // the children that tests for productions have bound
	tested   map[string]*ir.Var // by nonterminal: the node that was tested for it
	row      row                // "the same row"
	property ir.Expr            // the Unicode property among whose values one was sought
}

// scratch is the memory that one compiler leaves to the next.
type scratch struct {
	parser  phrase.Parser
	reader  markup.StepReader
	holders []holder // by rule
	// compiler is the one that has it now.
	compiler compiler
}

var scratches = sync.Pool{New: func() any { return &scratch{holders: make([]holder, len(vocabulary().rules))} }}

// Func compiles an algorithm, with an edit applied to its source unless that is nil. The memo is the program's.
func Func(prog *ir.Program, memo *phrase.Memo, fn *ir.Func, edit *ir.Edit) *ir.Body {
	v := vocabulary()
	s, _ := scratches.Get().(*scratch)
	defer scratches.Put(s)
	s.parser.Reset(v.grammar, prog, memo)
	s.reader.Reset()
	c := &s.compiler
	*c = compiler{scratch: s, rules: v.rules, prog: prog, fn: fn, edit: edit, body: &ir.Body{}}
	for _, p := range fn.Params {
		c.body.Slots = append(c.body.Slots, p.Name)
	}
	if fn.Receiver != nil {
		c.body.Slots = append(c.body.Slots, fn.Receiver.Name)
	}
	for _, p := range fn.Declared {
		c.input(p.Name, ir.Input{Type: p.Type})
	}
	switch fn.Notation {
	case ir.Cases:
		c.resultTable()
	case ir.Equation:
		c.equation()
	default:
		c.steps(c.read(fn.Source))
	}
	c.body.Block = c.out
	return c.body
}

// Prepare does the work that the first call of Func would otherwise start with.
func Prepare() { vocabulary() }

// read parses the steps in a span, which the compiler then works in.
func (c *compiler) read(s source.Span) []markup.Step {
	if e := c.edit; e != nil && s.Contains(e.Span) {
		text := s.File.Text[s.Start:e.Span.Start] + e.Text + s.File.Text[e.Span.End:s.End]
		s = (&source.File{Name: s.File.Name, Library: s.File.Library, Text: text}).Span()
	}
	c.file = s.File
	return c.reader.Read(s)
}

// span returns the place of some tokens, or of the shorthand that they come from.
func (c *compiler) span(tokens []markup.Token) source.Span {
	if c.expansion != nil {
		return c.expansion.use
	}
	return source.Span{File: c.file, Start: tokens[0].Start, End: tokens[len(tokens)-1].End}
}

func (c *compiler) src(n *node) ir.Src { return ir.Src{Span: c.span(n.Tokens)} }

func (c *compiler) at(n *node) ir.At {
	return ir.At{Span: c.span(n.Tokens), Step: c.step, Expanded: c.expansion != nil}
}

func (c *compiler) emit(in ir.Instr) { c.out = append(c.out, in) }

// block returns what a function emits.
func (c *compiler) block(build func()) ir.Block {
	outer, open := c.out, c.open
	c.out, c.open = nil, nil
	build()
	inner := c.out
	c.out, c.open = outer, open
	return inner
}

func (c *compiler) slot(name string) int {
	i := slices.Index(c.body.Slots, name)
	if i < 0 {
		i, c.body.Slots = len(c.body.Slots), append(c.body.Slots, name)
	}
	return i
}

// input returns the slot of a name that is bound on entry.
func (c *compiler) input(name string, in ir.Input) int {
	in.Slot = c.slot(name)
	if !slices.ContainsFunc(c.body.Inputs, func(other ir.Input) bool { return other.Slot == in.Slot }) {
		c.body.Inputs = append(c.body.Inputs, in)
	}
	return in.Slot
}

// given returns a use of a name that is bound on entry.
func (c *compiler) given(n *node, name string, t *ir.Type) *ir.Var {
	return &ir.Var{Src: c.src(n), Name: name, Slot: c.input(name, ir.Input{Type: t})}
}

// variable returns a use or a declaration of an alias.
func (c *compiler) variable(n *node) *ir.Var { return c.variableAt(n.Tokens[:1]) }

func (c *compiler) variableAt(token []markup.Token) *ir.Var {
	name := token[0].Name()
	if c.expansion != nil {
		name = c.expansion.private(name)
	}
	return &ir.Var{Src: ir.Src{Span: c.span(token)}, Name: token[0].Text, Slot: c.slot(name)}
}

// mention records that the body depends on an algorithm.
func (c *compiler) mention(name string) string {
	if !slices.Contains(c.body.Calls, name) {
		c.body.Calls = append(c.body.Calls, name)
	}
	return name
}
