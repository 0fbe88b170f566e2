package lsp

import (
	"context"
	"strings"

	"go.lsp.dev/protocol"

	"github.com/stepcheck/stepcheck/cmd/stepcheck/internal/symbol"
	"github.com/stepcheck/stepcheck/internal/ir"
)

func (s *server) SignatureHelp(ctx context.Context, params *protocol.SignatureHelpParams) (*protocol.SignatureHelp, error) {
	c, err := s.cursorAt(ctx, params.TextDocumentPositionParams)
	if c == nil {
		return nil, err
	}
	fn, argument := c.openCall()
	if fn == nil {
		return nil, nil
	}
	label, parameters := c.signature(fn)
	return &protocol.SignatureHelp{
		Signatures:      []protocol.SignatureInformation{{Label: label, Parameters: parameters}},
		ActiveSignature: new(uint32(0)), ActiveParameter: protocol.NewNullable(uint32(argument)),
	}, nil
}

// openCall returns the algorithm whose arguments are being written, or nil, and which argument it is.
func (c *cursor) openCall() (fn *ir.Func, argument int) {
	for _, call := range symbol.OpenCalls(c.before) {
		if signatures := c.index.Signatures(call.Kind, call.Name); len(signatures) > 0 {
			fn = signatures[0]
			if last := len(fn.Params) - 1; last >= 0 && fn.Params[last].Rest {
				return fn, min(call.Argument, last)
			}
			return fn, call.Argument
		}
	}
	return nil, 0
}

// words gives a declared type as the text states it, where that is known.
func (v *view) words(declared *ir.Type) string {
	if declared != nil && declared.Span.File != nil {
		return plain(declared.Span)
	}
	return v.result.Inspect().Words(declared)
}

// signature writes a header on one line, and says where each parameter is in it.
func (v *view) signature(fn *ir.Func) (label string, parameters []protocol.ParameterInformation) {
	var b strings.Builder
	b.WriteString(fn.Name + "(")
	for i, param := range fn.Params {
		if i > 0 {
			b.WriteString(", ")
		}
		start := units(b.String())
		if param.Rest {
			b.WriteString("...")
		} else if param.Optional {
			b.WriteString("optional ")
		}
		b.WriteString("_" + param.Name + "_")
		if typ := v.words(param.Type); typ != "" {
			b.WriteString(": " + typ)
		}
		place := protocol.ParameterInformationLabelTuple{start, units(b.String())}
		parameters = append(parameters, protocol.ParameterInformation{Label: place})
	}
	b.WriteString(")")
	if result := plain(fn.ResultSpan); result != "" {
		b.WriteString(": " + result)
	} else if result := v.words(fn.Result); result != "" {
		b.WriteString(": " + result)
	}
	return b.String(), parameters
}
