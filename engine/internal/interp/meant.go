package interp

import "github.com/stepcheck/stepcheck/internal/ir"

// Meant returns what is evaluated for an expression of which an [Observer] is told: for a phrase, its meaning.
func Meant(e ir.Expr) ir.Expr { return exact(e) }
