package lsp

import (
	"cmp"
	"context"
	"strings"

	"go.lsp.dev/protocol"

	"github.com/stepcheck/stepcheck/internal/ir"
	"github.com/stepcheck/stepcheck/internal/source"
)

// DocumentSymbol gives the tree of clauses, with the cases of each syntax-directed operation.
func (s *server) DocumentSymbol(ctx context.Context, params *protocol.DocumentSymbolParams) (protocol.DocumentSymbolResult, error) {
	v, file, err := s.viewOf(ctx, params.TextDocument.URI)
	if v == nil {
		return protocol.DocumentSymbolSlice{}, err
	}
	o := outline{view: v, children: map[*ir.Clause][]*ir.Clause{}, funcs: map[*ir.Clause][]*ir.Func{}}
	for _, clause := range v.index.Clauses(file) {
		parent := clause.Parent
		if parent != nil && parent.Span.File != file {
			parent = nil
		}
		o.children[parent] = append(o.children[parent], clause)
	}
	for _, fn := range v.index.Program.Funcs {
		o.funcs[fn.Clause] = append(o.funcs[fn.Clause], fn)
	}
	return protocol.DocumentSymbolSlice(o.below(nil)), nil
}

type outline struct {
	*view
	children map[*ir.Clause][]*ir.Clause
	funcs    map[*ir.Clause][]*ir.Func
}

var symbolKinds = map[ir.FuncKind]protocol.SymbolKind{
	ir.Operation: protocol.SymbolKindFunction, ir.Builtin: protocol.SymbolKindFunction, ir.DirectedCase: protocol.SymbolKindFunction,
	ir.ConcreteMethod: protocol.SymbolKindMethod, ir.InternalMethod: protocol.SymbolKindMethod,
}

func (o outline) below(parent *ir.Clause) []protocol.DocumentSymbol {
	symbols := []protocol.DocumentSymbol{}
	for _, clause := range o.children[parent] {
		whole, ok := o.rangeOf(clause.Span)
		if !ok {
			symbols = append(symbols, o.below(clause)...)
			continue
		}
		title, _, _ := strings.Cut(clause.Title, " (")
		symbol := protocol.DocumentSymbol{
			Name: cmp.Or(strings.TrimSpace(title), clause.ID, "(untitled)"), Detail: new(clause.ID), Kind: protocol.SymbolKindNamespace,
			Range: whole, SelectionRange: protocol.Range{Start: whole.Start, End: whole.Start},
		}
		for _, fn := range o.funcs[clause] {
			symbol.Kind = cmp.Or(symbolKinds[fn.Kind], symbol.Kind)
			symbol.Children = append(symbol.Children, o.directedCase(fn, clause.Span)...)
		}
		symbol.Children = append(symbol.Children, o.below(clause)...)
		symbols = append(symbols, symbol)
	}
	return symbols
}

// directedCase returns the symbol of an algorithm that is a case, or none.
func (o outline) directedCase(fn *ir.Func, clause source.Span) []protocol.DocumentSymbol {
	if fn.Kind != ir.DirectedCase || len(fn.Forms) == 0 || !clause.Contains(fn.Header) {
		return nil
	}
	whole, wholeOK := o.rangeOf(fn.Header.Union(fn.Source))
	header, headerOK := o.rangeOf(fn.Header)
	if !wholeOK || !headerOK {
		return nil
	}
	return []protocol.DocumentSymbol{{Name: fn.Forms[0].Text, Kind: protocol.SymbolKindEnumMember, Range: whole, SelectionRange: header}}
}
