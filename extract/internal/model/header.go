package model

import (
	"strings"

	"github.com/stepcheck/stepcheck/extract/internal/markup"
	"github.com/stepcheck/stepcheck/internal/ir"
	"github.com/stepcheck/stepcheck/internal/source"
)

// A signature is what a heading says of an algorithm.
type signature struct {
	name       string
	semantics  bool // the name follows "Static Semantics:" or "Runtime Semantics:"
	listed     bool // there is a parameter list
	params     []ir.Param
	result     *ir.Type
	resultSpan source.Span
	span       source.Span
}

// readSignature reads "Name ( _a_: a type, optional _b_ ): a type", and the
// untyped "Name ( _a_ [ , _b_ ] )".
func (l *linker) readSignature(f markup.Flat) signature {
	s := signature{span: f.Source()}
	if rest, ok := cutAnyPrefix(f.Text, "Static Semantics:", "Runtime Semantics:"); ok {
		f, s.semantics = f.From(len(f.Text)-len(rest)), true
	}
	s.name = f.Text
	open := strings.IndexByte(f.Text, '(')
	if open <= 0 {
		return s
	}
	end := closing(f.Text, open)
	if end < 0 {
		return s
	}
	list := f.Slice(open+1, end)
	if strings.Trim(list.Text, " [].…,") != "" && !strings.Contains(list.Text, "_") {
		return s // a remark in a title: "The Addition Operator ( `+` )"
	}
	s.name, s.listed = strings.TrimSpace(f.Text[:open]), true
	s.params = l.readParams(list)
	if rest := f.From(end + 1); strings.HasPrefix(rest.Text, ":") {
		s.resultSpan = rest.From(1).Source()
		s.result = l.statedType(s.resultSpan)
	}
	return s
}

func (l *linker) readParams(list markup.Flat) []ir.Param {
	var params []ir.Param
	text := list.Text
	optional, from := false, 0
	for at, name := range aliases(text) {
		if at < from {
			continue // an alias within a type
		}
		before := text[from:at]
		optional = optional || strings.Contains(before, "[")
		p := ir.Param{Name: name, Optional: optional || strings.Contains(before, "optional")}
		_, p.Rest = cutAnySuffix(strings.TrimSpace(before), "...", "…")
		from = at + len(name) + 2
		if rest := strings.TrimLeft(text[from:], " "); strings.HasPrefix(rest, ":") {
			start := len(text) - len(rest) + 1
			from = start + typeLength(text[start:])
			p.Type = l.statedType(list.Slice(start, from).Source())
		}
		p.Span = list.Slice(at, from).Source()
		params = append(params, p)
	}
	return params
}

// typeLength measures the type of a parameter, which ends at the comma before
// the next parameter.
func typeLength(text string) int {
	for at, name := range aliases(text) {
		before := strings.TrimSpace(strings.TrimSuffix(strings.TrimSpace(text[:at]), "optional"))
		after := text[at+len(name)+2:]
		if strings.HasPrefix(strings.TrimLeft(after, " "), ":") || strings.HasSuffix(before, ",") && (after == "" || after[0] == ',') {
			return len(strings.TrimRight(before, ", ")) + len(text) - len(strings.TrimLeft(text, " "))
		}
	}
	return len(strings.TrimRight(text, ", "))
}

// newFunc makes a Func of a signature.
func (s signature) newFunc(kind ir.FuncKind, c *clause) *ir.Func {
	return &ir.Func{
		Name: s.name, Title: s.name, Kind: kind, Clause: c.public(), Header: s.span,
		Params: s.params, Result: s.result, ResultSpan: s.resultSpan,
	}
}

// anyArguments stands for the parameters of an operation that only prose defines.
func anyArguments() []ir.Param { return []ir.Param{{Name: "arguments", Rest: true}} }

// headerEntry returns the value of an entry of a structured header, or nil.
func (c *clause) headerEntry(name string) *markup.Node {
	if list := c.node.Child(markup.Glossary); list != nil {
		for entry := range list.Children(markup.Entry) {
			if entry.Next.Is(markup.Meaning) && strings.EqualFold(entry.Text(), name) {
				return entry.Next
			}
		}
	}
	return nil
}

// setReceiver reads "a Module Record _module_", or else takes the kind whose
// clause holds the method.
func (l *linker) setReceiver(fn *ir.Func, c *clause, words markup.Flat) {
	fn.Receiver = &ir.Param{Span: fn.Header}
	if words.Text != "" {
		fn.Receiver.Span = words.Source()
		for at, name := range aliases(words.Text) {
			fn.Receiver.Name, words = name, words.Slice(0, at)
			break
		}
	}
	name, _ := cutAnyPrefix(words.Text, "an ", "a ")
	owner := l.kinds.named(name)
	for up := c; owner == nil && up != nil; up = up.parent {
		owner = up.kind
	}
	if owner != nil {
		fn.Owner, fn.Receiver.Type = owner.Name, owner.asType()
		name = owner.Name
	} else if words.Text != "" {
		fn.Receiver.Type = l.statedType(words.Source())
	}
	if name != "" {
		fn.Title = fn.Name + " of " + name
	}
}
