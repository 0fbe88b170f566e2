// Package extract compiles a specification written in ecmarkup to IR_ES.
//
// [Read] parses the files of one specification. [Link] joins it with the
// specifications that it builds on and reads the type model from all of them.
// [Load] does both for a specification that stands alone.
package extract

import (
	"context"
	"io/fs"
	"slices"
	"sync"

	"github.com/stepcheck/stepcheck/extract/internal/compile"
	"github.com/stepcheck/stepcheck/extract/internal/grammar"
	"github.com/stepcheck/stepcheck/extract/internal/intrinsics"
	"github.com/stepcheck/stepcheck/extract/internal/lower"
	"github.com/stepcheck/stepcheck/extract/internal/markup"
	"github.com/stepcheck/stepcheck/extract/internal/model"
	"github.com/stepcheck/stepcheck/extract/internal/phrase"
	"github.com/stepcheck/stepcheck/extract/internal/typeset"
	"github.com/stepcheck/stepcheck/internal/display"
	"github.com/stepcheck/stepcheck/internal/ir"
)

// LinkOptions say what a Document builds on.
type LinkOptions struct {
	// Libraries may each build on those before them.
	Libraries []*Document
	// Missing names the libraries that could not be had. If there are any, a
	// name that nothing defines is not reported.
	Missing []string
}

// A Spec is a Document linked with its libraries, ready to be analysed.
type Spec struct {
	program            *ir.Program
	libraries, missing []string
}

// Link builds the type model of a document and its libraries. Algorithms are
// compiled when they are first needed. If the document builds on standards and
// is given no library, they count as missing.
func Link(doc *Document, opts LinkOptions) *Spec {
	s := &Spec{missing: slices.Clone(opts.Missing)}
	if len(opts.Libraries) == 0 && len(s.missing) == 0 {
		s.missing = doc.BuildsOn()
	}
	linking := model.Options{Incomplete: len(s.missing) > 0, Compile: newCompiler()}
	linking.Unmet = doc.unmet(opts.Libraries)
	for _, library := range opts.Libraries {
		s.libraries = append(s.libraries, library.library)
		linking.Libraries = append(linking.Libraries, library.parsed)
	}
	s.program = model.Link(doc.parsed, linking)
	s.program.Libraries = s.libraries
	s.program.Text = func() *display.Node { return typeset.Files(doc.parsed.Tree.Files) }
	s.program.Intrinsics = sync.OnceValue(func() *ir.Intrinsics {
		var trees []*markup.Tree
		for _, library := range linking.Libraries {
			trees = append(trees, library.Tree)
		}
		return intrinsics.Read(s.program, append(trees, doc.parsed.Tree))
	})
	return s
}

// newCompiler returns what compiles the algorithms of one program.
func newCompiler() grammar.Compiler {
	memo := new(phrase.Memo)
	return func(program *ir.Program, fn *ir.Func, edit *ir.Edit) *ir.Body {
		body := compile.Func(program, memo, fn, edit)
		lower.Completions(program, fn, body)
		return body
	}
}

// Load reads and links a specification that needs no library.
func Load(ctx context.Context, tree fs.FS, opts ReadOptions) (*Spec, error) {
	doc, err := Read(ctx, tree, opts)
	if err != nil {
		return nil, err
	}
	return Link(doc, LinkOptions{}), nil
}

// Libraries returns the name with which each linked library was read.
func (s *Spec) Libraries() []string { return slices.Clone(s.libraries) }

// MissingLibraries returns the names of the libraries that could not be had.
func (s *Spec) MissingLibraries() []string { return slices.Clone(s.missing) }

// Program returns the IR_ES of the specification, for the packages of this
// module. The IR is internal and may change.
func (s *Spec) Program() *ir.Program { return s.program }
