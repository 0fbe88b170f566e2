// Package infer is the abstract interpreter. It works out the type of every
// expression of a program, and leaves [Facts] for package rules to judge. It knows no rule.
//
// Each algorithm is run once from its declared parameter types, callees first,
// and leaves a summary: its outcomes, each of which ties a part of the result
// to what then holds of the arguments, and its writes. Values are symbols, so
// two aliases of a value narrow together. What is known of a symbol is a typing
// in a state; a link ties a symbol to a field of another; and a fork is a
// disjunction of typings, made by a call or by the merging of branches, that
// resolves as its symbols narrow.
//
// A run is built in layers, each of which uses only those before it:
//
//	state      what is known at one point (state.go)
//	memory     narrowing, writes and merges (refine.go, mutate.go, merge.go)
//	frame      aliases, fields, demands and the journal of facts (frame.go)
//	caller     calls and their summaries (call.go, guard.go, dispatch.go, view.go)
//	exit       results (result.go)
//	evaluator  expressions and conditions (expr.go, cond.go)
//	run        instructions (step.go, loop.go)
//
// The symbols, states and facts of a run lie in a scratch (scratch.go), which the next
// run takes over once the facts have been inspected (inquiry.go).
//
// docs/analysis.md has the whole design.
package infer
