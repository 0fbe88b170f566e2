package interp

import (
	"slices"
	"unsafe"

	"github.com/stepcheck/stepcheck/engine/internal/syntax"
	"github.com/stepcheck/stepcheck/internal/ir"
)

// parsing is what a machine keeps for parsing and for early errors.
type parsing struct {
	next     syntaxContext  // that of the call of ParseText that is under way
	checking *syntax.Source // the text whose early errors are being sought

	rules      []formRules // by ir.Form.Index
	params     map[string]syntax.Params
	goal       *GrammarSymbol // the last that was asked for
	repeats    map[repeatKey]*lastResult
	extensions map[*ir.Func]*ir.Func
	judge      syntax.Judge
	couldBeVar memoKey
}

// A syntaxContext is what the prose about a text needs to know of the steps that have it parsed.
type syntaxContext struct {
	strict   bool
	purposes []string
}

// What the prose about eval code refers to: the operation that parses, and the parameters of the one that evaluates.
const (
	parseText         = "ParseText"
	directParam       = "direct"
	strictCallerParam = "strictCaller"
	directEval        = "direct eval"
)

// parseTextCall compiles a call of ParseText, which is told of its caller.
func parseTextCall(c *compiler, fn *function, e *ir.Call) expression {
	m, args := c.m, c.arguments(fn, e.Args)
	flag := func(name string) func(frame) bool {
		i := slices.IndexFunc(c.source.Params, func(p ir.Param) bool { return p.Name == name })
		if i < 0 || c.inClosure {
			return func(frame) bool { return false }
		}
		at := c.slots[i]
		return func(fp frame) bool { return *fp.at(at) == True }
	}
	direct, strict, purposes := flag(directParam), flag(strictCallerParam), []string{c.source.Name, directEval}
	return func(fp frame) Value {
		values := m.evaluate(0, args, fp)
		m.parsing.next = syntaxContext{strict: strict(fp), purposes: purposes[:1]}
		if direct(fp) {
			m.parsing.next.purposes = purposes
		}
		return fn.call(Value{}, values)
	}
}

// Parse does what ParseText describes: it parses a text, and seeks its early errors.
// The name is for messages.
func (m *Machine) Parse(name string, text []rune, goal *GrammarSymbol) (*syntax.Node, *syntax.Error) {
	src := &syntax.Source{Name: name, Text: text, Strict: m.parsing.next.strict, Purposes: m.parsing.next.purposes}
	m.parsing.next = syntaxContext{}
	return m.parse(src, goal.Name, m.options.Parser.Params(goal.Params...))
}

func (m *Machine) parse(src *syntax.Source, goal string, params syntax.Params) (*syntax.Node, *syntax.Error) {
	m.budget.spend(len(src.Text))
	root, err := m.options.Parser.Parse(src, goal, params, m.judge())
	if err != nil {
		return nil, syntaxError(err)
	}
	m.payForNodes(src.Nodes())
	if failure := m.earlyError(root); failure != nil {
		return nil, failure
	}
	return root, nil
}

func (m *Machine) payForNodes(count int) {
	m.budget.allocate(count * int(unsafe.Sizeof(syntax.Node{})))
}

// judge returns what runs the conditions of productions.
func (m *Machine) judge() syntax.Judge {
	if m.parsing.judge == nil {
		m.parsing.judge = func(condition *ir.Func, n *syntax.Node) bool { return m.RunCase(condition, n).Unwrap() == True }
	}
	return m.parsing.judge
}
