// Package infer is the abstract interpreter. It works out the type of every
// expression of a program, and records each place where a type is not shown to
// fit as a Mismatch, for package rules to judge.
//
// Each algorithm is run once from its declared parameter types, callees first,
// and leaves a summary: its outcomes, each of which ties a part of the result
// to what then holds of the arguments, and its writes. Values are symbols, so
// two aliases of a value narrow together. What is known of a symbol is a fact
// in a state; a link ties a symbol to a field of another; and a fork is a
// disjunction of facts, made by a call or by the merging of branches, that
// resolves as its symbols narrow. docs/analysis.md has the whole design.
package infer
