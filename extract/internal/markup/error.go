package markup

import (
	"fmt"

	"github.com/stepcheck/stepcheck/internal/source"
)

// errorAt makes an error that starts with its place: "spec.html:12:3: ...".
func errorAt(f *source.File, offset int, format string, args ...any) error {
	p := f.Position(int32(offset))
	return fmt.Errorf("%s:%d:%d: %w", f.Name, p.Line, p.Column, fmt.Errorf(format, args...))
}
