// Package interp runs IR_ES.
//
// A [Machine] compiles each algorithm when it is first called: its steps to a flat
// list of instructions (code.go), and its expressions to Go closures. It knows the
// notation of a specification, and none of its algorithms.
//
// A run that cannot go on panics, and [Machine.Run] turns that into a [RunError]. All
// else that takes or gives a [Value] must be called within Run.
package interp
