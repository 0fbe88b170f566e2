package markup

import (
	"slices"
	"strconv"
	"strings"

	"github.com/stepcheck/stepcheck/internal/source"
)

// A Step is one item of an algorithm or of a list of rules.
type Step struct {
	// Tokens is its own text, with any bulleted list. It is empty if the step is deleted.
	Tokens   []Token
	Substeps []Step
	// Index counts the steps of its list from 1, deleted ones included, as a reader does.
	Index    int
	Marked   bool // some of it is inserted or deleted
	ID       string
	Declared []string // the aliases that its attributes declare
}

// A StepReader parses lists of steps into memory that it can use again.
type StepReader struct {
	tokens []Token
	steps  []Step
}

// Reset gives up the steps that have been read.
func (r *StepReader) Reset() { r.tokens, r.steps = r.tokens[:0], r.steps[:0] }

// Read parses the content of an emu-alg, a ul or a table cell. Text before the
// first list marker is a step that holds all the rest.
func (r *StepReader) Read(s source.Span) []Step {
	l := lexer{file: s.File, text: s.File.Text[:s.End], at: int(s.Start), tokens: r.tokens, steps: true, fresh: true}
	l.run()
	b := stepBuilder{tokens: l.tokens[len(r.tokens):], store: &r.steps}
	r.tokens = l.tokens
	return b.list(-2, 0)
}

type stepBuilder struct {
	tokens []Token
	store  *[]Step
}

// level returns the depth at which the next step stands.
func (b *stepBuilder) level() int {
	if t := &b.tokens[0]; t.Kind == marker {
		const tabWidth = 8
		return len(t.Text) + (tabWidth-1)*strings.Count(t.Text, "\t")
	}
	return -1
}

// list reads the steps that are deeper than a level.
func (b *stepBuilder) list(outer, depth int) []Step {
	if len(b.tokens) == 0 || b.level() <= outer {
		return nil
	}
	var few [16]Step // most lists are no longer
	gathered := few[:0]
	for len(b.tokens) > 0 && b.level() > outer {
		level, marked := b.level(), b.tokens[0].Marked
		if b.tokens[0].Kind >= marker {
			b.tokens = b.tokens[1:]
		}
		end := 0
		for end < len(b.tokens) && b.tokens[end].Kind < marker {
			marked, end = marked || b.tokens[end].Marked, end+1
		}
		step := Step{Tokens: b.tokens[:end:end], Marked: marked, Index: len(gathered) + 1}
		b.tokens = b.tokens[end:]
		step.readAttributes()
		if depth < MaxStepDepth {
			step.Substeps = b.list(level, depth+1)
		}
		gathered = append(gathered, step)
	}
	*b.store = append(*b.store, gathered...)
	return slices.Clip((*b.store)[len(*b.store)-len(gathered):])
}

// readAttributes takes `[id="name", declared="a,b"]` off the start of a step.
func (s *Step) readAttributes() {
	if len(s.Tokens) < 3 || s.Tokens[0].Text != "[" || s.Tokens[1].Kind != Word {
		return
	}
	for i, t := range s.Tokens {
		if t.Text == "]" {
			s.Tokens = s.Tokens[i+1:]
			return
		}
		if t.Kind != Title || i < 2 {
			continue
		}
		switch s.Tokens[i-2].Text {
		case "id":
			s.ID = t.Name()
		case "declared":
			s.Declared = strings.FieldsFunc(t.Name(), func(r rune) bool { return r == ',' || r == ' ' })
		}
	}
}

// StepLabel returns what ecmarkup prints for the step at an index, at a depth
// that counts from 0: "4", "b" or "ii".
func StepLabel(index, depth int) string {
	const lastStyled = 5
	switch min(depth, lastStyled) % 3 {
	case 0:
		return strconv.Itoa(index)
	case 1:
		return letters(index)
	default:
		return roman(index)
	}
}

func letters(n int) string {
	const alphabet = "abcdefghijklmnopqrstuvwxyz"
	if n--; n < len(alphabet) {
		return alphabet[n : n+1]
	}
	return letters(n/len(alphabet)) + letters(n%len(alphabet)+1)
}

func roman(n int) string {
	const hundred = 100
	if n >= hundred {
		return strings.Repeat("c", n/hundred) + roman(n%hundred)
	}
	tens := [...]string{"", "x", "xx", "xxx", "xl", "l", "lx", "lxx", "lxxx", "xc"}
	ones := [...]string{"", "i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix"}
	return tens[n/10] + ones[n%10]
}
