package interp

import "github.com/stepcheck/stepcheck/internal/ir"

// syntaxOperations are those that need the parser.
var syntaxOperations = map[ir.Opcode]operation{}
