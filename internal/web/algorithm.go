package web

import (
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/stepcheck/stepcheck/extract"
	"github.com/stepcheck/stepcheck/internal/display"
	"github.com/stepcheck/stepcheck/internal/ir"
	"github.com/stepcheck/stepcheck/internal/source"
)

// Algorithm sets the steps of one algorithm. The element of each has the class "step", and its index in
// the body's Steps as data-step. The name of an operation has the class "op", and its key in the program as data-op.
func Algorithm(prog *ir.Program, fn *ir.Func) HTML {
	if fn.Body() == nil {
		return ""
	}
	marks := algorithmMarks{prog: prog, fn: fn, steps: map[*display.Node]int{}}
	blocks := Blocks(fn)
	for i, step := range slices.Backward(fn.Body().Steps) {
		for _, block := range blocks {
			marks.steps[block.BlockAt(step.Span)] = i
		}
	}
	var w Writer
	w.Open("div", "class", "text")
	w.Set(blocks, marks)
	w.Close("div")
	return w.HTML()
}

var bodyKinds = [...]display.Kind{
	ir.Steps: display.Steps, ir.RuleList: display.Bullets, ir.Sentence: display.Paragraph, ir.Equation: display.Formula,
	ir.Cases: display.Document,
}

// Blocks returns the body of an algorithm as a reader sees it, and then any steps that some hosts put in place of its own.
func Blocks(fn *ir.Func) []*display.Node {
	if fn.Notation == ir.SignatureOnly {
		return nil
	}
	blocks := []*display.Node{extract.Typeset(bodyKinds[fn.Notation], fn.Source)}
	for _, patch := range fn.Patches {
		blocks = append(blocks, Words("Some hosts replace one of these steps with:"), extract.Typeset(display.Steps, patch.Source))
	}
	return blocks
}

// Words reads a message: plain text in which aliases, values and the like keep their ecmarkup notation.
func Words(message string) *display.Node {
	text := strings.ReplaceAll(strings.ReplaceAll(message, "&", "&amp;"), "<", "&lt;")
	return extract.Typeset(display.Paragraph, (&source.File{Text: text}).Span())
}

// Notation sets a message.
func Notation(message string) HTML {
	var w Writer
	w.Set(Words(message).Children, Unmarked{})
	return w.HTML()
}

// Unmarked adds nothing to the text.
type Unmarked struct{}

// Look names a reference by the id of its target.
func (Unmarked) Look(n *display.Node) Look { return Look{Text: n.ID} }

// Phrase marks none.
func (Unmarked) Phrase(*display.Node) string { return "" }

// After adds nothing.
func (Unmarked) After(*display.Node) HTML { return "" }

type algorithmMarks struct {
	Unmarked
	prog  *ir.Program
	fn    *ir.Func
	steps map[*display.Node]int
}

func (m algorithmMarks) Look(n *display.Node) Look {
	if i, ok := m.steps[n]; ok {
		return Look{Class: "step", Attrs: Attrs{"data-step", strconv.Itoa(i)}}
	}
	if Callee(m.prog, m.fn, n) != nil {
		return Look{Class: "op", Attrs: Attrs{"data-op", n.Text}}
	}
	if n.Kind == display.Reference {
		return Look{Text: ReferenceName(m.prog, n.ID)}
	}
	return Look{}
}

// ReferenceName returns the title of the table or the clause with an id, or else the id.
func ReferenceName(prog *ir.Program, id string) string {
	if table := prog.Tables[id]; table != nil && table.Caption != "" {
		return "“" + Words(table.Caption).Plain() + "”"
	}
	if clause := prog.Clauses[id]; clause != nil {
		name, _, _ := strings.Cut(clause.Title, " (")
		return "“" + Words(name).Plain() + "”"
	}
	return id
}

// Callee returns the algorithm that a leaf names, or nil: for a method or a syntax-directed operation,
// its signature. The leaf is among the steps of in, or in prose if that is nil.
func Callee(prog *ir.Program, in *ir.Func, leaf *display.Node) *ir.Func {
	if leaf.Kind != display.Word && leaf.Kind != display.Field || leaf.Text == "" {
		return nil
	}
	name := leaf.Text
	// "Set" and "Contains" are also ordinary words, and "ToString" is not.
	isCoined := strings.ContainsFunc(name[1:], unicode.IsUpper)
	if op := prog.Operations[name]; op != nil && (leaf.Called || isCoined) {
		return op
	}
	if method := prog.Methods[name]; method != nil && leaf.Called {
		if len(method.Abstracts) > 0 {
			return method.Abstracts[0]
		} else if len(method.Concretes) > 0 {
			return method.Concretes[0]
		}
	}
	if directed := prog.Directed[name]; directed != nil && (isCoined || mentions(in, name)) {
		return directed.Header
	}
	return nil
}

func mentions(fn *ir.Func, name string) bool {
	return fn != nil && fn.Body() != nil && slices.Contains(fn.Body().Calls, name)
}
