package lsp

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	gocmp "github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"github.com/stepcheck/stepcheck/config"
	"github.com/stepcheck/stepcheck/extract"
	"github.com/stepcheck/stepcheck/internal/library"
)

// An editor is a client of a server that runs in the test's process.
type editor struct {
	protocol.Server
	t       testing.TB
	dir     string
	texts   map[string]string // of the open files
	version int32

	mu          sync.Mutex
	diagnostics map[uri.URI][]protocol.Diagnostic
	messages    []string
}

// shelves returns a copy of the fixture.
func shelves(t testing.TB) string {
	t.Helper()
	dir := t.TempDir()
	must(t, os.CopyFS(dir, os.DirFS("testdata/shelves")))
	return dir
}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func givenLibraries(ctx context.Context, paths []string, _ io.Writer, _ func(error)) Linker {
	named, err := library.Read(ctx, paths)
	set := library.Gather(named, &config.Config{}, nil)
	return func(*config.Config, ...*extract.Document) (extract.LinkOptions, error) { return set.LinkOptions(), err }
}

func newEditor(t testing.TB, dir string, open ...string) *editor {
	t.Helper()
	near, far := net.Pipe()
	served := make(chan error, 1)
	go func() {
		served <- Serve(context.WithoutCancel(t.Context()), far, far, Options{NewLinker: givenLibraries})
	}()
	conn := jsonrpc2.NewConn(jsonrpc2.NewStream(near), jsonrpc2.WithCodec(codec{}))
	e := &editor{
		Server: protocol.ServerDispatcher(conn), t: t, dir: dir,
		texts: map[string]string{}, diagnostics: map[uri.URI][]protocol.Diagnostic{},
	}
	ctx := context.WithoutCancel(t.Context())
	conn.Go(ctx, e.receive)
	t.Cleanup(func() {
		if err := errors.Join(e.Shutdown(ctx), e.Exit(ctx), <-served, far.Close()); err != nil {
			t.Error(err)
		}
	})
	params := &protocol.InitializeParams{}
	params.WorkspaceFolders = protocol.NewNullable([]protocol.WorkspaceFolder{{URI: uri.File(dir)}})
	_, err := e.Initialize(ctx, params)
	must(t, err)
	for _, name := range open {
		e.open(name, e.text(name))
	}
	return e
}

func (e *editor) receive(_ context.Context, req *jsonrpc2.Request) (any, error) {
	e.mu.Lock()
	defer e.mu.Unlock()
	var err error
	switch req.Method() {
	case protocol.MethodTextDocumentPublishDiagnostics:
		var params protocol.PublishDiagnosticsParams
		err = protocol.Unmarshal(req.Params(), &params)
		e.diagnostics[params.URI] = params.Diagnostics
	case protocol.MethodWindowShowMessage:
		e.messages = append(e.messages, string(req.Params()))
	}
	return nil, err
}

func (e *editor) id(name string) protocol.TextDocumentIdentifier {
	return protocol.TextDocumentIdentifier{URI: uri.File(filepath.Join(e.dir, name))}
}

func (e *editor) name(address uri.URI) string {
	name, err := filepath.Rel(e.dir, address.FsPath())
	must(e.t, err)
	return filepath.ToSlash(name)
}

func (e *editor) text(name string) string {
	if text, open := e.texts[name]; open {
		return text
	}
	data, err := os.ReadFile(filepath.Join(e.dir, name))
	must(e.t, err)
	return string(data)
}

func (e *editor) write(name, text string) {
	path := filepath.Join(e.dir, name)
	must(e.t, errors.Join(os.MkdirAll(filepath.Dir(path), 0o755), os.WriteFile(path, []byte(text), 0o644)))
	must(e.t, e.DidSave(e.t.Context(), &protocol.DidSaveTextDocumentParams{TextDocument: e.id(name)}))
}

func (e *editor) open(name, text string) {
	e.texts[name] = text
	must(e.t, e.DidOpen(e.t.Context(), &protocol.DidOpenTextDocumentParams{
		TextDocument: protocol.TextDocumentItem{URI: e.id(name).URI, LanguageID: "html", Text: text},
	}))
}

func (e *editor) configure(settings string) {
	must(e.t, e.DidChangeConfiguration(e.t.Context(), &protocol.DidChangeConfigurationParams{Settings: protocol.LSPAny(settings)}))
}

func positionOf(text string, offset int) protocol.Position {
	before := text[:offset]
	return protocol.Position{Line: uint32(strings.Count(before, "\n")), Character: units(before[strings.LastIndexByte(before, '\n')+1:])}
}

func (e *editor) find(name, text string) int {
	e.t.Helper()
	offset := strings.Index(e.text(name), text)
	if offset < 0 {
		e.t.Fatalf("%s has no %q", name, text)
	}
	return offset
}

// at returns the position of the ‸ in a quotation from a file.
func (e *editor) at(name, quote string) protocol.TextDocumentPositionParams {
	e.t.Helper()
	before, after, _ := strings.Cut(quote, "‸")
	position := positionOf(e.text(name), e.find(name, before+after)+len(before))
	return protocol.TextDocumentPositionParams{TextDocument: e.id(name), Position: position}
}

// replace edits an open file at the first place that has a text.
func (e *editor) replace(name, old, now string) {
	e.t.Helper()
	start := e.find(name, old)
	e.splice(name, start, start+len(old), now)
}

func (e *editor) splice(name string, start, end int, now string) {
	text := e.texts[name]
	e.texts[name], e.version = text[:start]+now+text[end:], e.version+1
	must(e.t, e.DidChange(e.t.Context(), &protocol.DidChangeTextDocumentParams{
		TextDocument: protocol.VersionedTextDocumentIdentifier{TextDocumentIdentifier: e.id(name), Version: e.version},
		ContentChanges: []protocol.TextDocumentContentChangeEvent{&protocol.TextDocumentContentChangePartial{
			Range: protocol.Range{Start: positionOf(text, start), End: positionOf(text, end)}, Text: now,
		}},
	}))
}

// apply makes the edits of open files.
func (e *editor) apply(edit *protocol.WorkspaceEdit) {
	for address, edits := range edit.Changes {
		name := e.name(address)
		slices.SortFunc(edits, func(a, b protocol.TextEdit) int {
			return cmp.Compare(offsetOf(e.texts[name], b.Range.Start), offsetOf(e.texts[name], a.Range.Start))
		})
		for _, one := range edits {
			e.splice(name, offsetOf(e.texts[name], one.Range.Start), offsetOf(e.texts[name], one.Range.End), one.NewText)
		}
	}
}

// quote gives a location as "file:line text".
func (e *editor) quote(at protocol.Location) string {
	name := e.name(at.URI)
	text := e.text(name)
	return fmt.Sprintf("%s:%d %s", name, at.Range.Start.Line+1, text[offsetOf(text, at.Range.Start):offsetOf(text, at.Range.End)])
}

func (e *editor) quotes(locations []protocol.Location) (quotes []string) {
	for _, at := range locations {
		quotes = append(quotes, e.quote(at))
	}
	return quotes
}

// settle waits until all edits are checked, and their diagnostics have come.
func (e *editor) settle() {
	_, err := e.CodeAction(e.t.Context(), &protocol.CodeActionParams{TextDocument: e.id("no such file")})
	must(e.t, err)
}

// shown lists the diagnostics of all files as "code file:line text".
func (e *editor) shown() (list []string) {
	e.settle()
	e.mu.Lock()
	defer e.mu.Unlock()
	for address, diagnostics := range e.diagnostics {
		for _, d := range diagnostics {
			list = append(list, strings.TrimSpace(fmt.Sprint(d.Code, " ", e.quote(protocol.Location{URI: address, Range: d.Range}))))
		}
	}
	slices.Sort(list)
	return list
}

func same(t testing.TB, got []string, want ...string) {
	t.Helper()
	if diff := gocmp.Diff(want, got, cmpopts.EquateEmpty()); diff != "" {
		t.Errorf("(-want +got)\n%s", diff)
	}
}
