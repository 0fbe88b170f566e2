package analysis

import "github.com/stepcheck/stepcheck/analysis/internal/insight"

// Inspect returns what was inferred, for the packages of this module. Its type
// is internal and may change.
func (r *Result) Inspect() insight.Spec { return insight.Of(r.fixedPoint) }
