package lsp

import (
	"context"
	"slices"
	"strings"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"github.com/stepcheck/stepcheck/cmd/stepcheck/internal/fix"
)

// CodeAction offers the fixes of the findings on some lines.
func (s *server) CodeAction(ctx context.Context, params *protocol.CodeActionParams) ([]protocol.CommandOrCodeAction, error) {
	v, file, err := s.viewOf(ctx, params.TextDocument.URI)
	actions := []protocol.CommandOrCodeAction{}
	if only := params.Context.Only; v == nil || len(only) > 0 && !slices.Contains(only, protocol.CodeActionKindQuickFix) {
		return actions, err
	}
	for _, f := range v.findings() {
		if f.Fix == nil || f.File != file.Name {
			continue
		}
		d, stands := v.finding(f)
		if !stands || d.Range.Start.Line > params.Range.End.Line || d.Range.End.Line < params.Range.Start.Line {
			continue
		}
		line := file.Line(f.Fix.Line)
		start, end, insert := fix.Difference(line.Text(), f.Fix.Replacement)
		if r, ok := v.rangeOf(line.Slice(line.Start+int32(start), line.Start+int32(end))); ok {
			actions = append(actions, &protocol.CodeAction{
				Title: "Change to: " + strings.TrimSpace(f.Fix.Replacement), Kind: new(protocol.CodeActionKindQuickFix),
				Diagnostics: []protocol.Diagnostic{d}, IsPreferred: new(true),
				Edit: &protocol.WorkspaceEdit{Changes: map[uri.URI][]protocol.TextEdit{params.TextDocument.URI: {{Range: r, NewText: insert}}}},
			})
		}
	}
	return actions, nil
}
