package lsp

import (
	"context"
	"fmt"
	"io/fs"
	"path"
	"path/filepath"
	"strings"
	"time"
	"unicode/utf16"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"
)

// A buffer is a file as the editor has it.
type buffer struct {
	uri     uri.URI
	text    string // as a check reads it: see normalize
	version int32
	serial  int64 // of the inputs, when it last changed
}

// normalize makes text what a check would make of it. No line or column moves.
func normalize(text string) string {
	for _, pair := range [][2]string{{"\r\n", "\n"}, {"\r", "\n"}, {"\u00a0", " "}} {
		text = strings.ReplaceAll(text, pair[0], pair[1])
	}
	return text
}

// pathOf returns "" for what is not a file.
func pathOf(address uri.URI) string {
	if !address.IsFile() {
		return ""
	}
	return filepath.Clean(address.FsPath())
}

func (s *server) DidOpen(_ context.Context, params *protocol.DidOpenTextDocumentParams) error {
	if doc := params.TextDocument; pathOf(doc.URI) != "" {
		address := uri.URI(strings.Clone(string(doc.URI))) // or it would keep the whole message alive
		s.change(func(in *inputs) {
			in.buffers[pathOf(address)] = buffer{address, normalize(doc.Text), doc.Version, in.serial}
		})
	}
	return nil
}

func (s *server) DidChange(_ context.Context, params *protocol.DidChangeTextDocumentParams) error {
	in, _ := s.current()
	b, open := in.buffers[pathOf(params.TextDocument.URI)]
	if !open {
		return fmt.Errorf("%s is not an open file", params.TextDocument.URI)
	}
	for _, change := range params.ContentChanges {
		switch change := change.(type) {
		case *protocol.TextDocumentContentChangeWholeDocument:
			b.text = normalize(change.Text)
		case *protocol.TextDocumentContentChangePartial:
			start := offsetOf(b.text, change.Range.Start)
			b.text = b.text[:start] + normalize(change.Text) + b.text[max(start, offsetOf(b.text, change.Range.End)):]
		}
	}
	s.change(func(in *inputs) {
		b.version, b.serial = params.TextDocument.Version, in.serial
		in.buffers[pathOf(b.uri)] = b
	})
	return nil
}

// DidSave has the files on disk looked at without delay.
func (s *server) DidSave(context.Context, *protocol.DidSaveTextDocumentParams) error {
	s.change(func(*inputs) {})
	return nil
}

func (s *server) DidClose(_ context.Context, params *protocol.DidCloseTextDocumentParams) error {
	s.change(func(in *inputs) { delete(in.buffers, pathOf(params.TextDocument.URI)) })
	return nil
}

// lineAt returns a line, counted from 0, and its offset. Past the last, it is empty and at the end.
func lineAt(text string, n uint32) (line string, offset int) {
	const stride = 4096 // bytes in which lines are only counted
	for offset+stride <= len(text) {
		passed := uint32(strings.Count(text[offset:offset+stride], "\n"))
		if passed >= n {
			break
		}
		offset, n = offset+stride, n-passed
	}
	for ; n > 0; n-- {
		next := strings.IndexByte(text[offset:], '\n')
		if next < 0 {
			return "", len(text)
		}
		offset += next + 1
	}
	line, _, _ = strings.Cut(text[offset:], "\n")
	return line, offset
}

func offsetOf(text string, at protocol.Position) int {
	line, offset := lineAt(text, at.Line)
	return offset + len(firstUnits(line, at.Character))
}

// firstUnits returns the start of a line, up to a column in UTF-16 code units.
func firstUnits(line string, column uint32) string {
	var n uint32
	for i, r := range line {
		if n += uint32(utf16.RuneLen(r)); n > column {
			return line[:i]
		}
	}
	return line
}

// units returns the length of a text in UTF-16 code units.
func units(text string) (n uint32) {
	for _, r := range text {
		n += uint32(utf16.RuneLen(r))
	}
	return n
}

// An overlay is a directory in which buffers take the place of files, saved or not.
type overlay struct {
	dir     string
	disk    fs.FS
	buffers map[string]buffer
}

func (o *overlay) buffered(name string) *bufferFile {
	if b, open := o.buffers[filepath.Join(o.dir, filepath.FromSlash(name))]; open && fs.ValidPath(name) {
		return &bufferFile{strings.NewReader(b.text), path.Base(name), b.serial}
	}
	return nil
}

func (o *overlay) Open(name string) (fs.File, error) {
	if file := o.buffered(name); file != nil {
		return file, nil
	}
	return o.disk.Open(name)
}

func (o *overlay) Stat(name string) (fs.FileInfo, error) {
	if file := o.buffered(name); file != nil {
		return file, nil
	}
	return fs.Stat(o.disk, name)
}

// A bufferFile is an open buffer and its description. Its time changes with each edit.
type bufferFile struct {
	*strings.Reader
	name   string
	serial int64
}

func (f *bufferFile) Stat() (fs.FileInfo, error) { return f, nil }
func (f *bufferFile) Close() error               { return nil }
func (f *bufferFile) Name() string               { return f.name }
func (f *bufferFile) Mode() fs.FileMode          { return 0o444 }
func (f *bufferFile) ModTime() time.Time         { return time.Unix(0, f.serial) }
func (f *bufferFile) IsDir() bool                { return false }
func (f *bufferFile) Sys() any                   { return nil }
