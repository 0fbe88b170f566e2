package ir

import (
	"fmt"
	"io"
	"strings"
)

// Print writes an algorithm as IR_ES, with each instruction beside the number of its step.
func Print(w io.Writer, fn *Func) error {
	p := &printer{}
	var params []string
	if fn.Receiver != nil {
		params = append(params, "this "+fn.Receiver.String())
	}
	for _, param := range fn.Params {
		params = append(params, param.String())
	}
	fmt.Fprintf(p, "def %s(%s)", fn.Title, strings.Join(params, ", "))
	if fn.Result != nil {
		fmt.Fprintf(p, ": %s", fn.Result)
	}
	p.WriteString("\n")
	if body := fn.Body(); body != nil {
		for _, step := range body.Steps {
			p.margin = max(p.margin, len(step.Number))
		}
		p.block(body.Block)
	}
	_, err := io.WriteString(w, p.String())
	return err
}

// String gives a parameter as Print does.
func (p Param) String() string {
	s := "_" + p.Name + "_"
	if p.Rest {
		s = "..." + s
	} else if p.Optional {
		s += "?"
	}
	if p.Type != nil {
		s += ": " + p.Type.String()
	}
	return s
}

type printer struct {
	strings.Builder
	margin, depth int
	last          *Step
	closures      []*Closure // those of the line being written, whose steps follow it
}

func (p *printer) line(step *Step, words ...string) {
	number := ""
	if step != nil && step != p.last {
		number, p.last = step.Number, step
	}
	fmt.Fprintf(p, "  %-*s  %s%s\n", p.margin, number, strings.Repeat("  ", p.depth), strings.Join(words, " "))
	closures := p.closures
	p.closures = nil
	for _, c := range closures {
		p.nested(c.Body)
	}
}

func (p *printer) nested(block Block) {
	p.depth++
	p.block(block)
	p.depth--
}

func (p *printer) block(block Block) {
	for _, in := range block {
		step := in.Where().Step
		switch in := in.(type) {
		case *Let:
			p.line(step, "let", in.Var.Name, "=", p.expr(in.Value))
		case *Set:
			p.line(step, p.expr(in.Target), "=", p.expr(in.Value))
		case *Perform:
			p.line(step, p.expr(in.X))
		case *If:
			p.line(step, "if", p.expr(in.Cond))
			if p.nested(in.Then); len(in.Else) > 0 {
				p.line(nil, "else")
				p.nested(in.Else)
			}
		case *Repeat:
			if in.Cond == nil {
				p.line(step, "loop")
			} else {
				p.line(step, "while", p.expr(in.Cond))
			}
			p.nested(in.Body)
		case *ForEach:
			p.line(step, "for", p.rangeOf(&in.Range))
			p.nested(in.Body)
		case *Return:
			p.line(step, strings.TrimSpace("return "+p.expr(in.X)))
		case *Throw:
			p.line(step, "throw", p.expr(in.X))
		case *Assert:
			p.line(step, "assert", p.expr(in.Cond))
		case *Unreachable:
			p.line(step, "unreachable")
		case *Insert:
			p.line(step, p.insertion(in)...)
		case *Install:
			methods := "[" + strings.Join(in.Methods, ", ") + "]"
			if len(in.Except) > 0 {
				methods += " except [" + strings.Join(in.Except, ", ") + "]"
			}
			p.line(step, "install", methods, "of", fmt.Sprintf("%q", in.Kind), "from", "#"+in.Clause, "in", p.expr(in.Object))
		case *OpaqueStep:
			words := []string{"opaque(" + p.list(in.Parts) + ")"}
			if in.Remark {
				words = append([]string{"remark"}, words...)
			}
			if len(in.Binds) > 0 {
				words = append(words, "binds", names(in.Binds))
			}
			p.line(step, words...)
			p.nested(in.Body)
		}
	}
}

func (p *printer) insertion(in *Insert) []string {
	words := []string{"insert", p.expr(in.X), "into", p.expr(in.List)}
	if in.Spread {
		words[0] = "insert all of"
	}
	switch {
	case in.Replaces:
		return append(words, "in place of", p.expr(in.Position))
	case in.Position != nil:
		return append(words, "at", p.expr(in.Position))
	default:
		return words
	}
}

func names(vars []*Var) string {
	each := make([]string, len(vars))
	for i, v := range vars {
		each[i] = v.Name
	}
	return strings.Join(each, ", ")
}
