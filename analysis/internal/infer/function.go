package infer

import (
	"math"
	"math/bits"
	"slices"
	"sync"

	"github.com/stepcheck/stepcheck/analysis/internal/types"
	"github.com/stepcheck/stepcheck/internal/ir"
)

// A function is an algorithm with what the analysis knows of it.
type function struct {
	*ir.Func
	index    int
	identity uint64 // tells its text from any other's, in any version

	typed sync.Once
	header

	marked sync.Once
	marks  bool

	outline outline
	needs   []*function // whose summaries it may ask for
	group   *group
	key     uint64 // changes with anything on which its analysis depends

	summary *summary
	passes  []pass
	leads   leads
	given   []givenBy // by its callers

	last      *run // until its facts are inspected
	inspected bool // with all that the inspection asked
	suspected bool // the inspection found something
	checks    Checks

	mu    sync.Mutex
	views map[uint64]*summary
	// dispatches holds the answers of runsUserCode, by parameter.
	dispatches map[int]bool
}

// A header is what the heading of an algorithm declares.
type header struct {
	params  []*types.Type // then the receiver; an optional one may be absent
	result  *types.Type   // nil if none is declared
	untyped bool          // some parameter takes its type from the callers
	// implicit is set if its result and its untyped parameters may be Completion Records, whatever the header says.
	implicit bool
	declared *summary // what the header alone promises
}

// function returns the function of an algorithm, with its header converted.
func (a *Analysis) function(f *ir.Func) *function { return a.prepared(a.functions[f]) }

func (a *Analysis) prepared(fn *function) *function {
	fn.typed.Do(func() { fn.convertHeader(a.model) })
	return fn
}

// operation returns the operation of a name, or nil.
func (a *Analysis) operation(name string) *function {
	if f := a.program.Operations[name]; f != nil {
		return a.function(f)
	}
	return nil
}

func (fn *function) convertHeader(m *types.Model) {
	fn.params = make([]*types.Type, 0, len(fn.Params)+1)
	for _, p := range fn.Params {
		t := m.Convert(p.Type)
		switch {
		case fn.Kind == ir.Builtin && p.Rest:
			t = types.ListOf(m.LanguageValue)
		case fn.Kind == ir.Builtin:
			t = m.LanguageValue
		case p.Rest && t.Element() == nil:
			t = types.ListOf(t)
		case p.Optional:
			t = t.With(types.Absent)
		}
		fn.untyped = fn.untyped || takesFromCallers(p) && fn.Kind != ir.Builtin
		fn.params = append(fn.params, t)
	}
	if fn.Receiver != nil {
		fn.params = append(fn.params, m.Convert(fn.Receiver.Type))
	}
	if fn.Result != nil {
		fn.result = m.Convert(fn.Result)
	} else if fn.Kind == ir.Builtin {
		fn.result = types.NormalOf(m.LanguageValue).With(types.Abrupt)
	}
	fn.implicit = fn.Conventions.ImplicitCompletions
	fn.declared = contract(fn.result, fn.implicit)
}

func (fn *function) contract() *summary { return fn.declared }

// param returns a parameter or, after the last of them, the receiver.
func (fn *function) param(i int) *ir.Param {
	if i < len(fn.Params) {
		return &fn.Params[i]
	}
	return fn.Receiver
}

func (fn *function) arity() (least, most int) {
	for _, p := range fn.Params {
		if p.Rest {
			return least, math.MaxInt
		}
		if !p.Optional {
			least++
		}
	}
	return least, len(fn.Params)
}

// takesAnything reports whether a Completion Record may be passed for a parameter
// whose type does not name one.
func (fn *function) takesAnything(i int, s *summary) bool {
	if t := fn.Params[i].Type; t != nil {
		return t.Kind != ir.Except && fn.params[i].Has(types.Unknown)
	}
	return fn.Compile == nil && fn.Kind == ir.Operation || fn.Kind == ir.Shorthand || i >= 64 || s.examines&(1<<i) != 0
}

// leavesResultOpen reports whether the header leaves the result's value unknown.
func (fn *function) leavesResultOpen() bool {
	return fn.result == nil || fn.result.Payload().Has(types.Unknown)
}

// inferable reports whether the cases of an operation with this header may each
// return much less than it declares.
func (fn *function) inferable() bool {
	return fn.leavesResultOpen() || bits.OnesCount32(uint32(fn.result.Payload().Families())) > 1
}

// declaredResult returns what the text says of a call whose inferred result is t.
func (fn *function) declaredResult(t *types.Type, implicit bool) *types.Type {
	switch {
	case fn.result == nil:
		return t.With(types.Unknown)
	case implicit:
		return types.Join(t, fn.result.Flatten())
	default:
		return types.Join(t, fn.result)
	}
}

// makesCompletions reports whether the algorithm is there to make a Completion
// Record or to mark one: past its assertions, it only returns a literal one, or
// the one that it was given.
func (fn *function) makesCompletions() bool {
	fn.marked.Do(func() {
		if fn.marks = fn.SkipReturnChecks; fn.marks || fn.Kind != ir.Operation || len(fn.Params) != 1 || fn.Compile == nil {
			return
		}
		if result := fn.result; result != nil {
			mayFail := result.Normal() != nil && result.Has(types.Abrupt) && !fn.params[0].HasCompletion()
			if !result.HasCompletion() || mayFail {
				return
			}
		}
		block := slices.DeleteFunc(slices.Clone(fn.Body().Block), func(in ir.Instr) bool { _, ok := in.(*ir.Assert); return ok })
		if len(block) != 1 {
			return
		}
		if ret, ok := block[0].(*ir.Return); ok {
			switch x := written(ret.X).(type) {
			case *ir.Record:
				fn.marks = x.Kind == "Completion Record"
			case *ir.Var:
				fn.marks = fn.params[0].HasCompletion()
			}
		}
	})
	return fn.marks
}
