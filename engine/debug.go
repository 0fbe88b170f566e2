package engine

import (
	"cmp"
	"context"
	"io/fs"

	"github.com/stepcheck/stepcheck/engine/internal/debug"
	"github.com/stepcheck/stepcheck/extract"
)

// DebugOptions adjust [Debug].
type DebugOptions struct {
	// Listen is HOST:PORT, on loopback. The default is a free port of 127.0.0.1.
	Listen string
	// Ready is told the address of the page, which holds its token, before any request is answered.
	Ready func(url string) error
	// Suite, if not nil, makes the program a test that has this suite's harness.
	// Its Path is then under the suite's test/ or on disk, and its Files and Module are not used.
	Suite fs.FS
	// At, if it has a File, is the step at which the page opens: where it goes wrong, or else where it first runs.
	At Event
}

// Debug serves a page on which a program is run step by step, until ctx is done. The page shows what the
// program prints, so its Output is not used.
func Debug(ctx context.Context, spec *extract.Spec, p Program, opts DebugOptions) error {
	if err := runnable(spec); err != nil {
		return err
	}
	listener, host, err := debug.Listen(ctx, cmp.Or(opts.Listen, "127.0.0.1:0"))
	if err != nil {
		return err
	}
	defer listener.Close()
	session, err := debug.New(ctx, spec.Program(), debug.Options{
		Files: p.Files, Path: p.Path, Module: p.Module, Suite: opts.Suite, CheckTypes: p.CheckTypes, MaxSteps: p.MaxSteps,
		Library: opts.At.Library, File: opts.At.File, Line: opts.At.Line,
	})
	if err != nil {
		return err
	}
	server := debug.NewServer(session, host)
	if opts.Ready != nil {
		if err := opts.Ready(server.URL()); err != nil {
			session.Close()
			return err
		}
	}
	return server.Serve(ctx, listener)
}
