package page

import (
	"strconv"

	"github.com/stepcheck/stepcheck/internal/display"
	"github.com/stepcheck/stepcheck/internal/ir"
	"github.com/stepcheck/stepcheck/internal/web"
)

// A table numbers the texts that a page has many times over, so that it holds each once.
type table struct {
	texts   []string
	numbers map[string]int
}

func (t *table) number(text string) int {
	n, ok := t.numbers[text]
	if !ok {
		if t.numbers == nil {
			t.numbers = map[string]int{}
		}
		n, t.texts = len(t.texts), append(t.texts, text)
		t.numbers[text] = n
	}
	return n
}

func (p *page) writeTypes(w *web.Writer) {
	w.Open("template", "id", "types")
	for _, words := range p.types.texts {
		w.Wrap("span", web.Notation(words))
	}
	w.Close("template")
}

// aliasTypes tells the types of the aliases of one algorithm.
type aliasTypes struct {
	fn *ir.Func
	// describe returns the data-type of an alias: the number of its type, and then how it came to that.
	// "7 =2 3.a~7" starts as type 2, and step 3.a leaves it type 7; "3.a=7" would say that the step assigns it.
	describe func(alias *display.Node, in *step) string
}

func (p *page) aliasTypesOf(fn *ir.Func) aliasTypes {
	known := p.result.Inspect().Algorithm(fn)
	return aliasTypes{fn, func(alias *display.Node, in *step) string {
		if known == nil {
			return ""
		}
		words, why := known.Alias(alias.Text, alias.Span)
		if words == "" {
			return ""
		}
		data := strconv.Itoa(p.types.number(words))
		isPlain := len(why) == 1 && (why[0].Step == nil || why[0].Step == in.Step)
		if isPlain || fn.Notation != ir.Steps { // elsewhere, a number does not name one step
			return data
		}
		for _, reason := range why {
			at := "="
			switch {
			case reason.Step == nil:
			case reason.Assigned:
				at = reason.Step.Number + "="
			default:
				at = reason.Step.Number + "~"
			}
			data += " " + at + strconv.Itoa(p.types.number(reason.Type))
		}
		return data
	}}
}
