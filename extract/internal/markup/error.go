package markup

import (
	"fmt"

	"github.com/stepcheck/stepcheck/internal/source"
)

// The limits on input. docs/limits.md compares them with real use.
const (
	MaxFileSize   = 64 << 20 // bytes, for one file and for a document with its imports
	MaxImports    = 1000     // files in a document
	MaxNesting    = 200      // elements within elements, through imports
	MaxElements   = 2 << 20  // blocks in a document
	MaxStepLength = 16 << 10 // bytes in one line of an algorithm
	MaxStepDepth  = 64       // steps within steps
)

// errorAt makes an error that starts with its place: "spec.html:12:3: ...".
func errorAt(f *source.File, offset int, format string, args ...any) error {
	p := f.Position(int32(offset))
	return fmt.Errorf("%s:%d:%d: %w", f.Name, p.Line, p.Column, fmt.Errorf(format, args...))
}
