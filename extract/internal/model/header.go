package model

import (
	"slices"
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

// A heading is a signature whose types have yet to be read, since they need the type model.
type heading struct {
	signature
	paramTypes []markup.Passage // nil if none has a type
	resultType markup.Passage
}

// A headingQueue shares the headings of some documents among cores.
type headingQueue struct {
	units []*unit
	taken []atomic.Int64 // of each
}

func newHeadingQueue(units []*unit) *headingQueue {
	for _, u := range units {
		u.headings = make([]heading, len(u.clauses))
	}
	return &headingQueue{units, make([]atomic.Int64, len(units))}
}

// read reads headings until none is left.
func (q *headingQueue) read() {
	const chunk, most = 2048, 128 // tokens; a heading with more only gets memory of its own
	var parser phrase.Parser
	var room []markup.Token
	for at, u := range q.units {
		for i := int(q.taken[at].Add(1)) - 1; i < len(u.clauses); i = int(q.taken[at].Add(1)) - 1 {
			n := u.clauses[i].heading
			if n == nil {
				continue
			}
			if cap(room) < most {
				room = make([]markup.Token, 0, chunk)
			}
			tokens := markup.Tokens(room, n.Inner)
			h := readHeading(&parser, markup.Passage{File: n.Inner.File, Tokens: tokens})
			if u.headings[i] = h; h.paramTypes != nil || !h.resultType.IsEmpty() {
				room = tokens[len(tokens):]
			}
		}
	}
}

func readHeading(parser *phrase.Parser, words markup.Passage) heading {
	s := signature{span: words.Span()}
	if !words.Contains("(", "Semantics") {
		s.name = words.Text()
		return heading{signature: s}
	}
	h, ok := headings.Match(parser, words)
	if !ok { // it is too long to parse
		h.Name, h.Remark = words.Split("(")
	}
	s.name, s.semantics, s.listed = h.Name.Text(), h.Semantics, h.Listed || h.Remark.Has(markup.Alias)
	if !s.listed {
		if !h.Remark.IsEmpty() && !h.Name.IsEmpty() {
			_, title := words.Split(h.Name.Tokens[0].Text)
			s.name = title.Text()
		}
		return heading{signature: s}
	}
	for alias := range h.Remark.Each(markup.Alias) {
		h.Parameters = append(h.Parameters, parameterWords{Name: alias})
	}
	s.annotated = len(h.Parameters) > 0 && !h.Parameters[0].Type.IsEmpty()
	if !h.Result.IsEmpty() {
		s.resultSpan = h.Result.Span()
	}
	read := heading{signature: s, resultType: h.Result}
	read.addParams(h.Parameters)
	return read
}

func (h *heading) addParams(list []parameterWords) {
	h.params = slices.Grow(h.params, len(list))
	bracketed := false
	for i, words := range list {
		bracketed = bracketed || words.Bracketed
		p := ir.Param{Name: words.Name.Name(), Optional: bracketed || words.Optional, Rest: words.Rest, Span: words.Name.Span()}
		if !words.Type.IsEmpty() {
			if h.paramTypes == nil {
				h.paramTypes = make([]markup.Passage, len(list))
			}
			h.paramTypes[i], p.Span = words.Type, p.Span.To(words.Type.Span())
		}
		h.params = append(h.params, p)
	}
}

// readHeadingTypes completes some signatures, on all cores.
func (l *linker) readHeadingTypes(headings []heading) {
	shares := slices.Collect(slices.Chunk(headings, 128))
	parallel.Each(len(shares), func(i int) {
		for j := range shares[i] {
			l.readTypesOf(&shares[i][j])
		}
	})
}

func (l *linker) readTypesOf(h *heading) {
	for i, words := range h.paramTypes {
		if !words.IsEmpty() {
			h.params[i].Type = l.statedType(words)
		}
	}
	if !h.resultType.IsEmpty() {
		h.result = l.statedType(h.resultType)
	}
}

func (l *linker) readSignature(words markup.Passage) signature {
	h := readHeading(&l.parser, words)
	l.readTypesOf(&h)
	return h.signature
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
