package lsp

import (
	"context"
	"slices"
	"strings"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"github.com/stepcheck/stepcheck/analysis"
	"github.com/stepcheck/stepcheck/cmd/stepcheck/internal/fix"
	"github.com/stepcheck/stepcheck/internal/source"
)

// CodeAction offers the fixes of the findings on some lines.
func (s *server) CodeAction(ctx context.Context, params *protocol.CodeActionParams) ([]protocol.CommandOrCodeAction, error) {
	v, file, err := s.viewOf(ctx, params.TextDocument.URI)
	actions := []protocol.CommandOrCodeAction{}
	if only := params.Context.Only; v == nil || len(only) > 0 && !slices.Contains(only, protocol.CodeActionKindQuickFix) {
		return actions, err
	}
	offer := func(name string, change *analysis.Fix, d protocol.Diagnostic) {
		asked := name == file.Name && d.Range.Start.Line <= params.Range.End.Line && params.Range.Start.Line <= d.Range.End.Line
		if asked && change != nil {
			actions = append(actions, v.quickFix(file, change, d)...)
		}
	}
	for _, f := range v.findings() {
		d, stands := v.finding(f)
		if !stands {
			continue
		}
		offer(f.File, f.Fix, d)
		for _, step := range f.Related {
			if echo, ok := v.consequence(f, d, step); ok {
				offer(step.File, step.Fix, echo)
			}
		}
	}
	return actions, nil
}

// quickFix returns the action for a fix, or none if its line has been changed since.
func (v *view) quickFix(file *source.File, change *analysis.Fix, d protocol.Diagnostic) []protocol.CommandOrCodeAction {
	line := file.Line(change.Line)
	start, end, insert := fix.Difference(line.Text(), change.Replacement)
	r, ok := v.rangeOf(line.Slice(line.Start+int32(start), line.Start+int32(end)))
	if !ok {
		return nil
	}
	edits := map[uri.URI][]protocol.TextEdit{v.inputs.address(v.path(file.Name)): {{Range: r, NewText: insert}}}
	return []protocol.CommandOrCodeAction{&protocol.CodeAction{
		Title: "Change to: " + strings.TrimSpace(change.Replacement), Kind: new(protocol.CodeActionKindQuickFix),
		Diagnostics: []protocol.Diagnostic{d}, IsPreferred: new(true), Edit: &protocol.WorkspaceEdit{Changes: edits},
	}}
}
