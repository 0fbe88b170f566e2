package ir

// InspectBlock calls visit for each instruction of a block, of the blocks within it, and of its closures.
func InspectBlock(block Block, visit func(Instr)) {
	inClosures := func(e Expr) bool {
		if closure, ok := e.(*Closure); ok {
			InspectBlock(closure.Body, visit)
		}
		return true
	}
	for _, in := range block {
		visit(in)
		exprs, blocks := Parts(in)
		for _, e := range exprs {
			InspectExpr(e, inClosures)
		}
		for _, inner := range blocks {
			InspectBlock(inner, visit)
		}
	}
}

// InspectExprs calls visit for each expression of the instructions that InspectBlock visits.
func InspectExprs(block Block, visit func(Expr)) {
	each := func(e Expr) bool {
		visit(e)
		return true
	}
	InspectBlock(block, func(in Instr) {
		exprs, _ := Parts(in)
		for _, e := range exprs {
			InspectExpr(e, each)
		}
	})
}
