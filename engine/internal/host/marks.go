package host

import (
	"github.com/stepcheck/stepcheck/engine/internal/interp"
	"github.com/stepcheck/stepcheck/engine/internal/syntax"
)

// Parser returns the parser of the specification's grammar.
func (s *Spec) Parser() *syntax.Parser { return s.parser }

// TakeMarks is TakeCoverage for a caller that runs very many programs. It appends a number for each instruction and branch.
func (h *Host) TakeMarks(marks []int) []int { return h.m.TakeMarks(marks) }

// Marked returns what one of this host's marks stands for.
func (h *Host) Marked(mark int) interp.Branch { return h.m.Marked(mark) }
