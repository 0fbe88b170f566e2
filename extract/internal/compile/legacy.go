package compile

// This file holds the wording of editions before 2022, which release branches
// and many proposals still use.

import (
	"github.com/stepcheck/stepcheck/internal/ir"
)

func legacyRules() []rule {
	return []rule{}
}

// legacyCall compiles a call of what old editions define as notation, or returns nil.
func (c *compiler) legacyCall(n *node, name string, args []ir.Expr) ir.Expr {
	return nil
}

// stated returns a type as the conventions of the document mean it.
func (c *compiler) stated(t *ir.Type) *ir.Type { return t }
