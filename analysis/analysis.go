// Package analysis finds the type errors of a specification, and tells which of
// them one version has and another does not.
package analysis

import (
	"context"
	"errors"

	"github.com/stepcheck/stepcheck/analysis/internal/rules"
	"github.com/stepcheck/stepcheck/extract"
)

// Options adjust a check.
type Options struct {
	// Previous is the result for another version of the same specification.
	// What it shows to be unaffected by the differences is not analysed again.
	// The findings are the same with or without it.
	Previous *Result
}

// A Result is one analysed version. It never changes, so it may be cached.
type Result struct {
	spec        *extract.Spec
	diagnostics []rules.Diagnostic
	view        view
}

// Check analyses a specification. It fails only if ctx ends or a limit is passed.
func Check(ctx context.Context, spec *extract.Spec, opts Options) (*Result, error) {
	return nil, errors.ErrUnsupported
}
