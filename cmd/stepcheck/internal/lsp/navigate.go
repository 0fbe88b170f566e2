package lsp

import (
	"context"
	"errors"
	"slices"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"github.com/stepcheck/stepcheck/cmd/stepcheck/internal/symbol"
	"github.com/stepcheck/stepcheck/internal/source"
)

func (s *server) Definition(ctx context.Context, params *protocol.DefinitionParams) (protocol.DefinitionResult, error) {
	c, m, err := s.mentionAt(ctx, params.TextDocumentPositionParams)
	if c == nil {
		return nil, err
	}
	if owned := c.declarations(m); len(owned) > 0 {
		spans := make([]source.Span, len(owned))
		for i, decl := range owned {
			spans[i] = decl.Span
		}
		return protocol.LocationSlice(c.locations(spans)), nil
	}
	return protocol.LocationSlice(c.locations(c.index.Definitions(m))), nil
}

// declarations returns those of a field: only the ones that its owner's type has, if that is known.
func (c *cursor) declarations(m symbol.Mention) []symbol.Declaration {
	if m.Kind != symbol.Field {
		return nil
	}
	all := c.index.Declarations(m.Name())
	written := m.Written()
	line := written.File.Line(written.File.Position(written.Start).Line)
	alias, path := ownerBefore(line.Slice(line.Start, written.Start).Text())
	if known := c.result.Inspect().Algorithm(c.index.FuncAt(m.Span)); known != nil && alias != "" {
		kinds := known.Declaring(m.Span, alias, path, m.Name())
		owned := slices.DeleteFunc(slices.Clone(all), func(decl symbol.Declaration) bool { return !slices.Contains(kinds, decl.Owner) })
		if len(owned) > 0 {
			return owned
		}
	}
	return all
}

func (s *server) References(ctx context.Context, params *protocol.ReferenceParams) ([]protocol.Location, error) {
	c, m, err := s.mentionAt(ctx, params.TextDocumentPositionParams)
	if c == nil {
		return nil, err
	}
	mentions, definitions := c.index.Mentions(m), c.index.Definitions(m)
	mentions = slices.DeleteFunc(mentions, func(span source.Span) bool { return slices.Contains(definitions, span) })
	if params.Context.IncludeDeclaration {
		mentions = append(definitions, mentions...)
	}
	return c.locations(mentions), nil
}

func (s *server) DocumentHighlight(ctx context.Context, params *protocol.DocumentHighlightParams) ([]protocol.DocumentHighlight, error) {
	c, m, err := s.mentionAt(ctx, params.TextDocumentPositionParams)
	if c == nil {
		return nil, err
	}
	var highlights []protocol.DocumentHighlight
	for _, span := range c.index.Mentions(m) {
		if r, ok := c.rangeOf(span); ok && span.File == m.Span.File {
			highlights = append(highlights, protocol.DocumentHighlight{Range: r})
		}
	}
	return highlights, nil
}

// refusal makes an error that a client shows as it is.
func refusal(err error) error {
	const requestFailed = -32803
	return jsonrpc2.NewError(requestFailed, err.Error())
}

// renamable returns the name at a position, if all its uses are known.
func (s *server) renamable(ctx context.Context, params protocol.TextDocumentPositionParams) (*cursor, symbol.Mention, error) {
	c, m, err := s.mentionAt(ctx, params)
	switch {
	case err != nil:
		return nil, m, err
	case c == nil:
		err = errors.New("there is no alias, operation, field or nonterminal here")
	case len(c.failures) > 0 || slices.ContainsFunc(c.index.Files, func(file *source.File) bool { return c.drift(file) != nil }):
		err = errors.New("the specification cannot be checked as it stands, so a use might be missed")
	default:
		err = c.index.CanRename(m)
	}
	if err != nil {
		return nil, m, refusal(err)
	}
	return c, m, nil
}

func (s *server) PrepareRename(ctx context.Context, params *protocol.PrepareRenameParams) (protocol.PrepareRenameResult, error) {
	c, m, err := s.renamable(ctx, params.TextDocumentPositionParams)
	if err != nil {
		return nil, err
	}
	r, _ := c.rangeOf(m.Span)
	// A client wants the range to hold the cursor, which may be on an underscore or a bracket.
	if column := c.position.Character; column < r.Start.Character || column > r.End.Character {
		r, _ = c.rangeOf(m.Written())
	}
	return &protocol.PrepareRenamePlaceholder{Range: r, Placeholder: m.Name()}, nil
}

func (s *server) Rename(ctx context.Context, params *protocol.RenameParams) (*protocol.WorkspaceEdit, error) {
	c, m, err := s.renamable(ctx, params.TextDocumentPositionParams)
	if err != nil {
		return nil, err
	}
	places, name, err := c.index.Rename(m, params.NewName)
	if err != nil {
		return nil, refusal(err)
	}
	changes := map[uri.URI][]protocol.TextEdit{}
	for _, at := range c.locations(places) {
		changes[at.URI] = append(changes[at.URI], protocol.TextEdit{Range: at.Range, NewText: name})
	}
	return &protocol.WorkspaceEdit{Changes: changes}, nil
}
