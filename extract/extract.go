// Package extract compiles a specification written in ecmarkup to IR_ES.
package extract

import (
	"context"
	"errors"
	"io/fs"

	"github.com/stepcheck/stepcheck/internal/ir"
)

// ErrNoEntry is wrapped by the error for a tree without an entry file.
var ErrNoEntry = errors.New("no specification found")

// A Document is the parsed text of one specification: its entry file and all
// that it imports. It never changes, so it may be cached and shared.
type Document struct {
	entry string
}

// ReadOptions say how to read a Document.
type ReadOptions struct {
	// Entry is the path of the entry file. If empty, it is looked for.
	Entry string
	// Library is the name under which reports cite this document, if it is
	// read as a library: "tc39/ecma262@1a2b3c4".
	Library string
}

// Read parses the specification in a file tree. An error names its cause and,
// where there is one, its place.
func Read(ctx context.Context, tree fs.FS, opts ReadOptions) (*Document, error) {
	return nil, errors.ErrUnsupported
}

// Entry returns the path of the entry file.
func (d *Document) Entry() string { return d.entry }

// Files returns the paths of the files that the document was read from.
func (d *Document) Files() []string { return []string{d.entry} }

// BuildsOn returns the standards that the document needs as libraries, going by
// its text and its package.json: "tc39/ecma262", then "tc39/ecma402", or none.
func (d *Document) BuildsOn() []string { return nil }

// LinkOptions say what a Document builds on.
type LinkOptions struct {
	Libraries []*Document
	// Missing names the libraries that could not be had. If there are any, a
	// name that nothing defines is not reported.
	Missing []string
}

// A Spec is a Document linked with its libraries, ready to be analysed.
type Spec struct {
	program *ir.Program
}

// Link builds the type model of a document and its libraries. Algorithms are
// compiled when they are first needed.
func Link(doc *Document, opts LinkOptions) *Spec { return &Spec{} }

// Load reads and links a specification that needs no library.
func Load(ctx context.Context, tree fs.FS, opts ReadOptions) (*Spec, error) {
	doc, err := Read(ctx, tree, opts)
	if err != nil {
		return nil, err
	}
	return Link(doc, LinkOptions{}), nil
}

// Program returns the IR_ES of the specification, for the packages of this
// module. The IR is internal and may change.
func (s *Spec) Program() *ir.Program { return s.program }
