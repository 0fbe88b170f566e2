package lsp

import (
	"context"
	"path/filepath"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"github.com/stepcheck/stepcheck/cmd/stepcheck/internal/symbol"
	"github.com/stepcheck/stepcheck/internal/source"
)

// A view converts between the places of a snapshot and those in the editor.
type view struct {
	*snapshot
	inputs    inputs
	libraries *librarySources
	drifts    map[*source.File]drift
}

func (s *server) newView(of *snapshot, in inputs) *view {
	return &view{of, in, s.libraries, map[*source.File]drift{}}
}

// viewOf waits until the edits so far are checked, and returns the view of an
// open file with its text in the snapshot. Both are nil if it is part of no specification.
func (s *server) viewOf(ctx context.Context, address uri.URI) (*view, *source.File, error) {
	in, done := s.current()
	jsonrpc2.Async(ctx) // later messages need not wait
	for ; done.serial < in.serial; _, done = s.current() {
		select {
		case <-done.outdated:
		case <-ctx.Done():
			return nil, nil, protocol.ErrRequestCancelled
		}
	}
	path := pathOf(address)
	if of := done.snapshots[path]; of != nil {
		for _, file := range of.index.Files {
			if of.path(file.Name) == path {
				return s.newView(of, in), file, nil
			}
		}
	}
	return nil, nil, nil
}

func (s *snapshot) path(name string) string { return filepath.Join(s.dir, filepath.FromSlash(name)) }

// file returns one of the specification's own, or nil.
func (s *snapshot) file(name string) *source.File {
	for _, file := range s.index.Files {
		if file.Name == name {
			return file
		}
	}
	return nil
}

// address spells a path as the client does, if it has the file open.
func (in inputs) address(path string) uri.URI {
	if b, open := in.buffers[path]; open {
		return b.uri
	}
	return uri.File(path)
}

func (v *view) drift(file *source.File) drift {
	d, known := v.drifts[file]
	if b, open := v.inputs.buffers[v.path(file.Name)]; !known && open && file.Library == "" {
		d = newDrift(file.Text, b.text)
		v.drifts[file] = d
	}
	return d
}

// position returns false if the offset's line has been changed.
func (v *view) position(file *source.File, offset int32) (protocol.Position, bool) {
	n := file.Position(offset).Line
	line, ok := v.drift(file).forward(n - 1)
	return protocol.Position{Line: uint32(line), Character: units(file.Text[file.Line(n).Start:offset])}, ok
}

func (v *view) rangeOf(span source.Span) (protocol.Range, bool) {
	start, startOK := v.position(span.File, span.Start)
	end, endOK := v.position(span.File, span.End)
	return protocol.Range{Start: start, End: end}, startOK && endOK
}

// locations leaves out the spans that the editor cannot show.
func (v *view) locations(spans []source.Span) []protocol.Location {
	found := []protocol.Location{}
	for _, span := range spans {
		path := v.path(span.File.Name)
		if span.File.Library != "" {
			path = v.libraries.path(span.File, v.inputs.settings.Libraries)
		}
		if r, ok := v.rangeOf(span); ok && path != "" {
			found = append(found, protocol.Location{URI: v.inputs.address(path), Range: r})
		}
	}
	return found
}

// A cursor is a position in the editor.
type cursor struct {
	*view
	position protocol.Position
	// before and after make up the line as it is now.
	before, after string
	// at is the place in the snapshot. Unless exact, the line is newer, and this is the end of one above it.
	at    source.Span
	exact bool
}

// cursorAt returns nil for a position in no specification.
func (s *server) cursorAt(ctx context.Context, params protocol.TextDocumentPositionParams) (*cursor, error) {
	v, file, err := s.viewOf(ctx, params.TextDocument.URI)
	if v == nil {
		return nil, err
	}
	c := &cursor{view: v, position: params.Position}
	line, _ := lineAt(v.inputs.buffers[v.path(file.Name)].text, c.position.Line)
	c.before = firstUnits(line, c.position.Character)
	c.after, c.position.Character = line[len(c.before):], units(c.before)

	old, exact := v.drift(file).backward(int(c.position.Line))
	oldLine, offset := lineAt(file.Text, uint32(old))
	if c.exact = exact; exact {
		offset += len(c.before)
	} else {
		offset += len(oldLine)
	}
	c.at = source.Span{File: file, Start: int32(offset), End: int32(offset)}
	return c, nil
}

// mentionAt returns the name at a position. The cursor is nil if there is none.
func (s *server) mentionAt(ctx context.Context, params protocol.TextDocumentPositionParams) (*cursor, symbol.Mention, error) {
	c, err := s.cursorAt(ctx, params)
	if c != nil && c.exact {
		if m, ok := c.index.At(c.at.File, c.at.Start); ok {
			return c, m, nil
		}
	}
	return nil, symbol.Mention{}, err
}
