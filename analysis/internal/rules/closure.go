package rules

import (
	"fmt"
	"slices"

	"github.com/stepcheck/stepcheck/analysis/internal/infer"
	"github.com/stepcheck/stepcheck/analysis/internal/types"
	"github.com/stepcheck/stepcheck/internal/ir"
	"github.com/stepcheck/stepcheck/internal/source"
)

// This file checks the arguments of closures, and their results against what consumes them.

func checkClosureArguments(p *pass) {
	for arg := range each[*infer.ClosureArgument](p) {
		if p.misfits(&arg.Demand) {
			p.suspectMisfit(arg, &arg.Demand, func(s *suspicion, bad *types.Type) {
				s.say("%s, but %s takes %s there.", s.is(bad), subject(arg.Call.Callee), s.wanted(nil))
				s.trace(bad)
				s.offerConversion(arg.Value.Expr, bad, arg.Want)
			})
		}
	}
}

// A consumer is what says what a closure should return.
type consumer struct {
	want    *types.Type // the value, in a normal completion or not; nil if any will do
	because string
	at      source.Span
	// reader is an algorithm that takes the result for a Completion Record, or nil.
	reader *ir.Func
}

func checkClosureResults(p *pass) {
	var consumers map[*ir.Closure]consumer
	for result := range each[*infer.ClosureResult](p) {
		if consumers == nil {
			consumers = consumersOfClosures(p)
		}
		by := consumers[result.Closure]
		if by.want != nil && result.Reached {
			checkClosureValue(p, result, by)
		}
		if by.reader != nil && result.Reached && isBareResult(p, result) {
			about := suspicion{fact: result, claim: possible, value: result.Value, byName: fmt.Sprint("bare result ", result.Closure.Span.Start)}
			p.suspect(about, func(s *suspicion) {
				s.say("This closure returns a bare value, but %s takes its result for a Completion Record. "+
					"Nothing puts the result of a closure in a normal completion.", by.reader.Name)
				s.remark(by.reader.Header, "%s calls the closure.", by.reader.Name)
			})
		}
	}
}

// isBareResult reports whether a Return surely gives no Completion Record. "Return ? X" is the custom for passing one on.
func isBareResult(p *pass, result *infer.ClosureResult) bool {
	_, unwrapped := result.Value.Expr.(*ir.Unwrap)
	t := result.Value.Type
	mayBeCompletion := t.HasCompletion() || t.Has(types.Unknown) || result.Value.Implicit
	return !mayBeCompletion && !unwrapped && !p.Func.Conventions.ImplicitCompletions
}

func checkClosureValue(p *pass, result *infer.ClosureResult, by consumer) {
	value := result.Value
	value.Type = value.Type.Payload()
	demand := infer.Demand{Site: result.Site, Value: value, Want: by.want, Misfit: types.Misfit(value.Type, by.want)}
	if !value.Type.IsNever() && p.misfits(&demand) {
		p.suspectMisfit(result, &demand, func(s *suspicion, bad *types.Type) {
			s.say("%s, but %s returns %s.", s.is(bad), by.because, describe(by.want))
			s.trace(bad)
			s.remark(by.at, "This declares what the closure is for.")
			s.offerConversion(value.Expr, bad, by.want)
		})
	}
}

// consumersOfClosures finds where the closures of an algorithm go.
func consumersOfClosures(p *pass) map[*ir.Closure]consumer {
	all := map[*ir.Closure]consumer{}
	for _, fact := range p.All {
		switch f := fact.(type) {
		case *infer.ClosureResult:
			if want := declaredResult(p.model.Convert(f.Closure.Type)); want != nil {
				all[f.Closure] = consumer{want: want, because: "a closure of this kind", at: f.Closure.Type.Span}
			}
		case *infer.Result:
			if closure, want := closureIn(f.Value), declaredResult(f.Want); closure != nil && want != nil {
				all[closure] = consumer{want: want, because: "the closure that " + p.Func.Name + " is declared to give", at: p.Func.ResultSpan}
			}
		case *infer.Argument:
			if closure := closureIn(f.Value); closure != nil && all[closure].want == nil {
				all[closure] = p.consumerOf(f)
			}
		}
	}
	return all
}

func closureIn(v infer.Value) *ir.Closure {
	if v.Type.Closure() == nil {
		return nil
	}
	closure, _ := v.Trail(nil).Expr.(*ir.Closure)
	return closure
}

func declaredResult(t *types.Type) *types.Type {
	if c := t.Closure(); c != nil && !c.Result.Payload().Has(types.Unknown) {
		return c.Result.Payload()
	}
	return nil
}

func (d *document) consumerOf(arg *infer.Argument) consumer {
	by := consumer{want: declaredResult(arg.Want), because: "the closure that " + arg.Callee.Name + " expects", at: arg.Param.Span}
	if by.want == nil && d.makesFunction(arg.Callee) {
		by.want, by.because = d.model.LanguageValue, "a built-in function"
	}
	const farthest = 3 // calls through which a closure is followed
	by.reader = d.readerOfCompletion(arg.Callee, arg.Index, farthest)
	return by
}

// makesFunction reports whether an operation gives a function object, whose behaviour is then the closure that it takes first.
func (d *document) makesFunction(fn *ir.Func) bool {
	call, made := d.model.Field("Call"), d.model.Convert(fn.Result)
	isObject := made.Families() == d.model.Object.Families()
	return call != nil && isObject && made.Lacking(call).IsNever()
}

// readerOfCompletion returns the algorithm that calls the closure in a parameter and takes
// its result for a Completion Record: fn, or one to which it passes that on. It returns nil if there is none.
func (d *document) readerOfCompletion(fn *ir.Func, param, depth int) (reader *ir.Func) {
	if fn == nil || fn.Compile == nil || depth == 0 || param >= len(fn.Params) {
		return nil
	}
	block := fn.Body().Block
	var results []int // the aliases that hold what it returns
	ir.InspectBlock(block, func(in ir.Instr) {
		if let, ok := in.(*ir.Let); ok && d.applies(let.Value, param) {
			results = append(results, let.Var.Slot)
		}
	})
	isResult := func(e ir.Expr) bool {
		return slices.ContainsFunc(results, func(slot int) bool { return isAlias(e, slot) })
	}
	ir.InspectExprs(block, func(e ir.Expr) {
		if isResult(d.readAsCompletion(e)) {
			reader = fn
		}
		if call, ok := e.(*ir.Call); ok && reader == nil {
			if i := slices.IndexFunc(call.Args, func(e ir.Expr) bool { return isAlias(e, param) }); i >= 0 {
				reader = d.readerOfCompletion(d.program.Operations[call.Name], i, depth-1)
			}
		}
	})
	return reader
}

func isAlias(e ir.Expr, slot int) bool {
	e, _ = ir.Written(e)
	v, ok := e.(*ir.Var)
	return ok && v.Slot == slot
}

// applies reports whether an expression calls an alias, perhaps within an operation that only marks a Completion Record.
func (d *document) applies(e ir.Expr, slot int) bool {
	switch e := e.(type) {
	case *ir.Apply:
		return isAlias(e.Callee, slot)
	case *ir.Call:
		fn := d.program.Operations[e.Name]
		marks := fn != nil && len(fn.Params) == 1 && len(e.Args) == 1 && d.model.Convert(fn.Params[0].Type).HasCompletion()
		return marks && d.applies(e.Args[0], slot)
	default:
		return false
	}
}

// readAsCompletion returns the operand of an expression that asks what type of Completion Record that is, or nil.
func (d *document) readAsCompletion(e ir.Expr) ir.Expr {
	switch e := e.(type) {
	case *ir.Field:
		if e.Name == d.program.Completion.Type {
			return e.X
		}
	case *ir.Is:
		if len(e.Types) > 0 && d.model.Convert(e.Types[0]).Normal() != nil {
			return e.X
		}
	}
	return nil
}
