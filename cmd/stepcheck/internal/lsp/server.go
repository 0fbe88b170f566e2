// Package lsp is a language server for specifications.
//
// Messages are handled in order. One goroutine checks: whenever buffers or files
// have changed, it takes them as they are by then, and publishes a snapshot of
// each specification. A request waits for the snapshot of the edits before it.
package lsp

import (
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"sync"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"

	"github.com/stepcheck/stepcheck/config"
	"github.com/stepcheck/stepcheck/extract"
)

// A Linker returns what to link the versions of a document with.
type Linker func(cfg *config.Config, versions ...*extract.Document) (extract.LinkOptions, error)

// Options adjust a server.
type Options struct {
	Version  string
	Settings Settings // until the client sends its own
	// NewLinker returns a Linker for the libraries at some paths or, given none, for fetched ones.
	NewLinker func(ctx context.Context, paths []string, progress io.Writer, warn func(error)) Linker
}

type server struct {
	protocol.UnimplementedServer

	opts      Options
	client    protocol.Client
	libraries *librarySources
	wake      chan struct{} // tells the checker that the inputs have changed
	exit      func()

	mu       sync.Mutex
	inputs   inputs
	checked  *checked
	shutDown bool
}

// The inputs are what the client has said so far. A copy stays as it is.
type inputs struct {
	serial   int64 // counts the changes
	root     string
	settings Settings
	buffers  map[string]buffer // by path; replaced, never changed
}

// Serve speaks the protocol until the client says to exit, the input ends or ctx does.
func Serve(ctx context.Context, in io.Reader, out io.Writer, opts Options) error {
	ctx, stop := context.WithCancel(ctx)
	conn := jsonrpc2.NewConn(jsonrpc2.NewStream(pipe{in, out}), jsonrpc2.WithCodec(codec{}))
	exited := make(chan struct{})
	s := &server{
		opts: opts, client: protocol.ClientDispatcher(conn), libraries: &librarySources{},
		wake: make(chan struct{}, 1), exit: sync.OnceFunc(func() { close(exited) }),
		inputs: inputs{settings: opts.Settings}, checked: newChecked(0),
	}
	var checking sync.WaitGroup
	checking.Go(func() { s.keepChecking(ctx) })
	defer s.libraries.remove()
	defer checking.Wait()
	defer stop()

	// The library's own wiring handles notifications concurrently, which would reorder edits.
	conn.Go(ctx, s.recovering(protocol.CancelHandler(protocol.ServerHandler(s, jsonrpc2.MethodNotFoundHandler))))
	select {
	case <-ctx.Done():
		return nil
	case <-conn.Done():
		return conn.Err()
	case <-exited:
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	if !s.shutDown {
		return ErrNoShutdown
	}
	return nil
}

// ErrNoShutdown is returned if the client says to exit without having said to shut down.
var ErrNoShutdown = errors.New("told to exit before shutdown")

type pipe struct {
	io.Reader
	io.Writer
}

func (pipe) Close() error { return nil }

type codec struct{}

func (codec) Marshal(v any) ([]byte, error)      { return protocol.Marshal(v) }
func (codec) Unmarshal(data []byte, v any) error { return protocol.Unmarshal(data, v) }

// recovering keeps a bad message, or a fault in answering it, from ending the session.
func (s *server) recovering(handle jsonrpc2.Handler) jsonrpc2.Handler {
	return func(ctx context.Context, req *jsonrpc2.Request) (result any, err error) {
		defer func() {
			if p := recover(); p != nil {
				result, err = nil, fmt.Errorf("internal error in %s: %v", req.Method(), p)
			}
			if err != nil && !req.IsCall() { // a notification has no answer to carry it
				s.log(ctx, req.Method()+": "+err.Error())
				err = nil
			}
		}()
		// The library recycles a request's context while one derived from it may still watch it, and then panics.
		return handle(context.WithoutCancel(ctx), req)
	}
}

// Sending to the client fails only once the connection has, which ends Serve.

func (s *server) log(ctx context.Context, message string) {
	_ = s.client.LogMessage(ctx, &protocol.LogMessageParams{Type: protocol.MessageTypeInfo, Message: message})
}

func (s *server) warn(ctx context.Context, err error) {
	_ = s.client.ShowMessage(ctx, &protocol.ShowMessageParams{Type: protocol.MessageTypeWarning, Message: "stepcheck: " + err.Error()})
}

// change changes the inputs, and has them checked.
func (s *server) change(edit func(*inputs)) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.inputs.serial++
	s.inputs.buffers = maps.Collect(maps.All(s.inputs.buffers))
	edit(&s.inputs)
	select {
	case s.wake <- struct{}{}:
	default:
	}
}

func (s *server) current() (inputs, *checked) {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.inputs, s.checked
}

func (s *server) Initialize(ctx context.Context, params *protocol.InitializeParams) (*protocol.InitializeResult, error) {
	root, _ := os.Getwd()
	if folders, _ := params.WorkspaceFolders.Get(); len(folders) > 0 {
		root = pathOf(folders[0].URI)
	}
	s.change(func(in *inputs) { in.root = root })
	s.configure(ctx, params.InitializationOptions)
	return &protocol.InitializeResult{
		ServerInfo: protocol.ServerInfo{Name: "stepcheck", Version: protocol.NewOptional(s.opts.Version)},
		Capabilities: protocol.ServerCapabilities{
			TextDocumentSync: &protocol.TextDocumentSyncOptions{
				OpenClose: new(true), Change: new(protocol.TextDocumentSyncKindIncremental), Save: protocol.Boolean(true),
			},
			CodeActionProvider:        &protocol.CodeActionOptions{CodeActionKinds: []protocol.CodeActionKind{protocol.CodeActionKindQuickFix}},
			HoverProvider:             protocol.Boolean(true),
			DefinitionProvider:        protocol.Boolean(true),
			ReferencesProvider:        protocol.Boolean(true),
			DocumentHighlightProvider: protocol.Boolean(true),
			DocumentSymbolProvider:    protocol.Boolean(true),
			RenameProvider:            &protocol.RenameOptions{PrepareProvider: new(true)},
			CompletionProvider:        &protocol.CompletionOptions{TriggerCharacters: []string{"_", "[", "|"}},
			SignatureHelpProvider:     &protocol.SignatureHelpOptions{TriggerCharacters: []string{"(", ","}},
		},
	}, nil
}

func (s *server) Shutdown(context.Context) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.shutDown = true
	return nil
}

func (s *server) Exit(context.Context) error {
	s.exit()
	return nil
}
