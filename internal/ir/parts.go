package ir

// Parts returns the expressions that an instruction evaluates, of which some may be nil, and its blocks.
func Parts(in Instr) (exprs [3]Expr, blocks [2]Block) {
	switch in := in.(type) {
	case *Let:
		exprs[0] = in.Value
	case *Set:
		exprs[0], exprs[1] = in.Target, in.Value
	case *Perform:
		exprs[0] = in.X
	case *If:
		exprs[0], blocks[0], blocks[1] = in.Cond, in.Then, in.Else
	case *Repeat:
		exprs[0], blocks[0] = in.Cond, in.Body
	case *ForEach:
		exprs[0], exprs[1], blocks[0] = in.In, in.Such, in.Body
	case *Return:
		exprs[0] = in.X
	case *Throw:
		exprs[0] = in.X
	case *Assert:
		exprs[0] = in.Cond
	case *Insert:
		exprs[0], exprs[1] = in.List, in.X
	case *Install:
		exprs[0] = in.Object
	case *OpaqueStep:
		exprs[0], blocks[0] = &Opaque{Parts: in.Parts}, in.Body
	}
	return exprs, blocks
}
