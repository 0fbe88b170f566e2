package model

import (
	"runtime"
	"strings"
	"sync/atomic"

	"github.com/stepcheck/stepcheck/extract/internal/markup"
	"github.com/stepcheck/stepcheck/extract/internal/phrase"
	"github.com/stepcheck/stepcheck/internal/ir"
	"github.com/stepcheck/stepcheck/internal/parallel"
	"github.com/stepcheck/stepcheck/internal/source"
)

// A signature is what a heading says of an algorithm.
type signature struct {
	name       string
	semantics  bool // the name follows "Static Semantics:" or "Runtime Semantics:"
	listed     bool // there is a parameter list
	annotated  bool // its parameters have types, if only "unknown"
	params     []ir.Param
	result     *ir.Type
	resultSpan source.Span
	span       source.Span
}

const (
	semanticsPrefix = "[ Static|Runtime Semantics : #semantics ] "
	resultSuffix    = " [ : [ $remainder:result ] | $remainder ]"
)

// headings reads "Name ( _a_: a type, optional _b_ ): a type", and the untyped
// "Name ( _a_ [ , _b_ ] )".
var headings = phrase.NewWording[struct {
	Semantics, Listed bool
	Name, Result      markup.Passage
	Remark            markup.Passage // "The Addition Operator ( `+` )", or a list that is not understood
	Parameters        []parameterWords
}](
	semanticsPrefix+"$balanced:name ( [ $parameters ] [ $filler ] ) #listed"+resultSuffix,
	semanticsPrefix+"$balanced:name ( $balanced:remark )"+resultSuffix,
	semanticsPrefix+"$remainder:name",
	"parameters = $first:parameters",
	"parameters = $parameters $next:parameters",
	"first = [ $gap ] "+parameterName+" [ : [ $annotation:type ] ]",
	"next = $gap "+parameterName+" [ : [ $annotation:type ] ]",
	"next = "+parameterName+" : $annotation:type",
	"gap = < , | '[' #bracketed | ']' | … | . > [ $gap ]",
	"filler = < , | '[' | ']' | … | . > [ $filler ]",
)

const parameterName = "[ optional #optional ] [ … #rest ] $alias:name"

type parameterWords struct {
	Name, Type                markup.Passage
	Optional, Bracketed, Rest bool
}

// readHeadings returns the signature of each clause. It reads them on all cores,
// so reading one may change nothing of the linker but its parser and scratch.
func (l *linker) readHeadings(clauses []*clause) []signature {
	signatures := make([]signature, len(clauses))
	const leastShare = 256 // of a worker, which needs a parser of its own
	var next atomic.Int64
	parallel.Each(min(runtime.GOMAXPROCS(0), 1+len(clauses)/leastShare), func(int) {
		own := *l
		own.parser, own.scratch = phrase.Parser{}, nil
		for i := next.Add(1) - 1; int(i) < len(clauses); i = next.Add(1) - 1 {
			if heading := clauses[i].heading; heading != nil {
				signatures[i] = own.readSignature(own.glance(heading))
			}
		}
	})
	return signatures
}

func (l *linker) readSignature(words markup.Passage) signature {
	s := signature{span: words.Span()}
	if !words.Contains("(", "Semantics") {
		s.name = words.Text()
		return s
	}
	h, ok := headings.Match(&l.parser, words)
	if !ok { // it is too long to parse
		h.Name, h.Remark = words.Split("(")
	}
	s.name, s.semantics, s.listed = h.Name.Text(), h.Semantics, h.Listed || h.Remark.Has(markup.Alias)
	if !s.listed {
		if !h.Remark.IsEmpty() && !h.Name.IsEmpty() {
			_, title := words.Split(h.Name.Tokens[0].Text)
			s.name = title.Text()
		}
		return s
	}
	for alias := range h.Remark.Each(markup.Alias) {
		h.Parameters = append(h.Parameters, parameterWords{Name: alias})
	}
	s.params, s.annotated = l.readParams(h.Parameters), len(h.Parameters) > 0 && !h.Parameters[0].Type.IsEmpty()
	if !h.Result.IsEmpty() {
		s.result, s.resultSpan = l.statedType(h.Result), h.Result.Span()
	}
	return s
}

func (l *linker) readParams(list []parameterWords) (params []ir.Param) {
	bracketed := false
	for _, words := range list {
		bracketed = bracketed || words.Bracketed
		p := ir.Param{Name: words.Name.Name(), Optional: bracketed || words.Optional, Rest: words.Rest, Span: words.Name.Span()}
		if !words.Type.IsEmpty() {
			p.Type, p.Span = l.statedType(words.Type), p.Span.To(words.Type.Span())
		}
		params = append(params, p)
	}
	return params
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

// receivers reads "a Module Record _module_".
var receivers = phrase.NewWording[struct{ Type, Kind, Name markup.Passage }](
	"$alias:name [ $remainder ]",
	"$described:type [ $alias:name [ $remainder ] ]",
	"described = [ a|an ] $anything:kind",
)

// setReceiver gives a method the receiver that some words name, or else the
// kind whose clause holds it.
func (l *linker) setReceiver(fn *ir.Func, c *clause, words markup.Passage) {
	receiver, named := receivers.Match(&l.parser, words)
	fn.Receiver = &ir.Param{Name: receiver.Name.Name(), Span: fn.Header}
	if named {
		fn.Receiver.Span = words.Span()
	}
	name := receiver.Kind.Text()
	owner := l.kinds.named(name)
	for up := c; owner == nil && up != nil; up = up.parent {
		owner = up.kind
	}
	if owner != nil {
		fn.Owner, fn.Receiver.Type, name = owner.Name, owner.asType(), owner.Name
	} else {
		fn.Receiver.Type = l.statedType(receiver.Type)
	}
	if name != "" {
		fn.Title = fn.Name + " of " + name
	}
}
