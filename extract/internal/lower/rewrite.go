package lower

import (
	"reflect"

	"github.com/stepcheck/stepcheck/internal/ir"
)

// rewrite replaces each expression of a body by what change makes of it, operands
// first. It finds them by their Go type, so that it cannot miss a new kind of node.
func rewrite(body *ir.Body, change func(ir.Expr) ir.Expr) {
	r := rewriter{change, map[ir.Expr]ir.Expr{}}
	r.visit(reflect.ValueOf(body.Block))
}

type rewriter struct {
	change func(ir.Expr) ir.Expr
	done   map[ir.Expr]ir.Expr // a meaning shares its operands with its expression
}

var (
	exprType  = reflect.TypeFor[ir.Expr]()
	instrType = reflect.TypeFor[ir.Instr]()
)

func (r rewriter) visit(v reflect.Value) {
	switch kind := v.Kind(); {
	case kind == reflect.Slice:
		for i := range v.Len() {
			r.visit(v.Index(i))
		}
	case kind == reflect.Struct:
		for _, field := range v.Fields() {
			r.visit(field)
		}
	case kind != reflect.Interface || v.IsNil():
	case v.Type() == instrType:
		r.visit(v.Elem().Elem())
	case v.Type() == exprType:
		e, _ := reflect.TypeAssert[ir.Expr](v)
		if r.done[e] == nil {
			r.visit(v.Elem().Elem())
			r.done[e] = r.change(e)
		}
		v.Set(reflect.ValueOf(r.done[e]))
	}
}
