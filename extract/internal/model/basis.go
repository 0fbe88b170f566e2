package model

import "github.com/stepcheck/stepcheck/internal/ir"

// restingOn copies a type, with no part of it on a firmer basis than one.
func restingOn(basis ir.Basis, t *ir.Type) *ir.Type {
	if t == nil || basis == ir.Stated {
		return t
	}
	weaker := *t
	weaker.Basis, weaker.Args, weaker.Fields = max(basis, t.Basis), nil, nil
	for _, arg := range t.Args {
		weaker.Args = append(weaker.Args, restingOn(basis, arg))
	}
	for _, f := range t.Fields {
		f.Basis, f.Type = max(basis, f.Basis), restingOn(basis, f.Type)
		weaker.Fields = append(weaker.Fields, f)
	}
	return &weaker
}
