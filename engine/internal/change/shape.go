package change

import (
	"reflect"
	"slices"
	"strconv"

	"github.com/stepcheck/stepcheck/internal/ir"
	"github.com/stepcheck/stepcheck/internal/source"
)

// A shape is all of an instruction that bears on a run, without its substeps.
// Two instructions of the same shape do the same.
type shape struct {
	text   string
	blocks []ir.Block // its branches, its body and those of its closures
	calls  []string
	// obstacle says why a run cannot carry it out in full. It is empty if it can.
	obstacle string
}

// A shaper writes shapes. It goes through the IR by reflection, so that a new field is never overlooked.
type shaper struct {
	version *version
	aliases []string // what to call each slot
	out     []byte
	shape   shape
}

// unseen are the fields that only the analysis or a reader needs.
var unseen = map[string]bool{
	"Src": true, "At": true, "Span": true, "Meant": true, "Basis": true, "Quiet": true, "Implied": true, "Particular": true,
	"What": true, "Partial": true, "Binds": true, "Parts": true, "MayExit": true,
}

var (
	exprType  = reflect.TypeFor[ir.Expr]()
	blockType = reflect.TypeFor[ir.Block]()
)

func (v *version) shapeOf(in ir.Instr, aliases []string) shape {
	s := &shaper{version: v, aliases: aliases}
	if opaque, ok := in.(*ir.OpaqueStep); ok && !opaque.Remark {
		s.notRunnable(opaque.Span, "its wording is not understood")
	}
	s.value(reflect.ValueOf(in))
	s.shape.text = string(s.out)
	return s.shape
}

func (s *shaper) word(text string) { s.out = append(strconv.AppendQuote(s.out, text), ' ') }

func (s *shaper) notRunnable(words source.Span, reason string) {
	s.word(plain(words.Text()))
	s.shape.obstacle = reason
}

func (s *shaper) value(v reflect.Value) {
	switch v.Kind() {
	case reflect.Interface, reflect.Pointer:
		s.reference(v)
	case reflect.Struct:
		s.word(v.Type().Name())
		for i := range v.NumField() {
			if f := v.Type().Field(i); f.IsExported() && (!unseen[f.Name] || f.Type == exprType) {
				s.value(v.Field(i))
			}
		}
	case reflect.Slice:
		if v.Type() == blockType {
			block, _ := reflect.TypeAssert[ir.Block](v)
			s.shape.blocks = append(s.shape.blocks, block)
			return
		}
		s.out = append(s.out, '[')
		for i := range v.Len() {
			s.value(v.Index(i))
		}
		s.out = append(s.out, ']')
	case reflect.String:
		s.word(v.String())
	case reflect.Bool:
		s.word(strconv.FormatBool(v.Bool()))
	case reflect.Float64:
		s.word(strconv.FormatFloat(v.Float(), 'g', -1, 64))
	default:
		s.word(strconv.FormatInt(v.Convert(reflect.TypeFor[int64]()).Int(), 10))
	}
}

func (s *shaper) reference(v reflect.Value) {
	if v.IsNil() {
		s.out = append(s.out, '-')
		return
	}
	switch x := v.Interface().(type) {
	case ir.Expr:
		s.expr(x)
	case *ir.Type:
		s.value(v.Elem())
		s.word(s.version.kinds[x.Name])
	case *ir.Form:
		s.word(x.Text)
	case *ir.Func: // the condition of a production, or the steps of a built-in object
		s.word(x.Name)
	case *ir.Nonterminal:
		s.word(x.Name)
	case *ir.Intrinsic:
		s.word(x.Name)
	default:
		s.value(v.Elem())
	}
}

func (s *shaper) expr(e ir.Expr) {
	e, _ = ir.Written(e)
	if meaning := ir.MeaningOf(e); meaning != nil {
		s.expr(meaning)
		return
	}
	switch e := e.(type) {
	case *ir.Var:
		s.word(s.aliases[e.Slot])
		return
	case *ir.Numeral:
		s.word(e.Value.RatString())
		return
	case *ir.Opaque:
		s.notRunnable(e.Span, "its wording is not understood")
	case *ir.Unrunnable:
		s.notRunnable(e.Span, e.Reason)
	case *ir.Record:
		s.word(s.version.kinds[e.Kind])
	case *ir.Call:
		s.call("call", e.Name, e.Args...)
		return
	case *ir.OperationRef:
		s.call("mention", e.Name)
		return
	case *ir.DirectedCall:
		s.call("apply", e.Name, append([]ir.Expr{e.Node}, e.Args...)...)
		return
	case *ir.MethodCall:
		s.shape.calls = append(s.shape.calls, e.Name)
	case *ir.Matches:
		s.value(reflect.ValueOf(e.Forms))
		s.expr(e.X)
		return
	}
	s.value(reflect.ValueOf(e).Elem())
}

func (s *shaper) call(how, name string, args ...ir.Expr) {
	name = s.version.nameOf(name)
	s.word(how)
	s.word(name)
	s.value(reflect.ValueOf(args))
	if !slices.Contains(s.shape.calls, name) {
		s.shape.calls = append(s.shape.calls, name)
	}
}
