package rules

import "github.com/stepcheck/stepcheck/internal/ir"

// mentions counts how often the steps of an algorithm name its aliases.
type mentions struct {
	reads, sets []int // by slot
	elides      bool  // some steps are not shown
}

func (p *pass) mentioned() *mentions {
	if p.mentions == nil {
		m := &mentions{reads: make([]int, len(p.Body.Slots)), sets: make([]int, len(p.Body.Slots))}
		m.block(p.Body.Block)
		p.mentions = m
	}
	return p.mentions
}

func (m *mentions) block(block ir.Block) {
	for _, in := range block {
		if unread, ok := in.(*ir.OpaqueStep); ok {
			m.elides = m.elides || unread.Elided
		}
		if set, ok := in.(*ir.Set); ok {
			if v, ok := set.Target.(*ir.Var); ok {
				m.sets[v.Slot]++
				ir.InspectExpr(set.Value, m.expr)
				continue
			}
		}
		exprs, blocks := ir.Parts(in)
		for _, e := range exprs {
			ir.InspectExpr(e, m.expr)
		}
		for _, inner := range blocks {
			m.block(inner)
		}
	}
}

func (m *mentions) expr(e ir.Expr) bool {
	switch e := e.(type) {
	case *ir.Var:
		m.reads[e.Slot]++
	case *ir.Closure:
		for _, v := range e.Captures {
			m.reads[v.Slot]++
		}
		m.block(e.Body)
	}
	return true
}

// enumMentions counts how often the steps of an algorithm name an enum.
func enumMentions(body *ir.Body, name string) (n int) {
	var count func(stated ...*ir.Type)
	count = func(stated ...*ir.Type) {
		for _, t := range stated {
			if t == nil {
				continue
			}
			if count(t.Args...); t.Kind == ir.Enum && t.Name == name {
				n++
			}
		}
	}
	ir.InspectExprs(body.Block, func(e ir.Expr) {
		switch e := e.(type) {
		case *ir.Value:
			count(e.Type)
		case *ir.Is:
			count(e.Types...)
		}
	})
	return n
}
