package infer

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"sync"

	"github.com/stepcheck/stepcheck/analysis/internal/types"
	"github.com/stepcheck/stepcheck/internal/ir"
	"github.com/stepcheck/stepcheck/internal/parallel"
)

// Refinement says how much the analysis learns from conditions.
type Refinement uint8

// The levels of refinement.
const (
	Guards       Refinement = iota // all of it
	Syntactic                      // only of an alias that a condition tests by name
	NoRefinement                   // none
)

// An Analysis is the fixed point for one program.
type Analysis struct {
	program    *ir.Program
	model      *types.Model
	refinement Refinement
	without    string

	anyRecord, structured, sequences, parseNodes *types.Type

	all       []*function
	analysed  []*function // the checked algorithms, and the libraries' that they need
	functions map[*ir.Func]*function
	directed  map[string]*directed
	callees   map[string]*callee
	groups    []*group // callees first
	passed    map[*function][]*types.Type
	stored    map[string]*types.Type // the Parse Nodes that steps store, by field

	namesDigest uint64
	remembered  sync.Once
	outlines    map[uint64]outline   // by identity; only if there is a next version
	byKey       map[uint64]*function // likewise
	byIdentity  map[uint64]*function // only if there is a previous version

	differences bool
	carry       func(previous, now *ir.Func) bool // only while Analyse runs
	inspector   Inspector                         // likewise
	mu          sync.Mutex
	unaffected  map[*ir.Func]bool // of the previous version
	sources     map[sourceKey][]Source

	previous *Analysis // only while Analyse runs
	stop     context.CancelCauseFunc
	done     <-chan struct{}
}

// Options adjust an analysis.
type Options struct {
	Refinement Refinement
	Inspect    Inspector // may be nil
	// Previous is the analysis of another version, from which this one takes what
	// the differences cannot affect.
	Previous *Analysis
	// Differences leaves out the facts that Previous is known to have too.
	Differences bool
	// Carry, if not nil, is offered each unaffected algorithm in which Inspect found
	// something before. If it accepts, the algorithm is not run for its facts again.
	Carry func(previous, now *ir.Func) bool
	// Without names a leniency or an exemption to switch off, so that a test can show what needs it.
	Without string
}

// Analyse runs the analysis.
func Analyse(ctx context.Context, program *ir.Program, opts Options) (*Analysis, error) {
	refinement, previous := opts.Refinement, opts.Previous
	ctx, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	if previous != nil && (previous.program.Digest != program.Digest || previous.refinement != refinement) {
		previous = nil
	}
	a := &Analysis{program: program, refinement: refinement, without: opts.Without, previous: previous, stop: stop, done: ctx.Done()}
	a.inspector = opts.Inspect
	a.differences, a.unaffected, a.sources = opts.Differences, map[*ir.Func]bool{}, map[sourceKey][]Source{}
	if previous != nil {
		a.model, a.carry = previous.model, opts.Carry
		parallel.Do(previous.remember, func() {
			a.index()
			a.indexByIdentity()
		})
	} else {
		parallel.Do(func() { a.model = types.NewModel(program) }, a.index)
	}
	a.makeCommonTypes()
	if a.discover(previous); ctx.Err() == nil {
		a.findGroups()
		a.each(a.schedule(), func(fn *function) {
			a.settle(fn.group)
			a.inspectEarly(fn.group)
		})
	}
	if ctx.Err() == nil {
		a.passed = a.passedTypes()
		a.followLeads()
		a.each(a.analysed, a.conclude)
	}
	if ctx.Err() != nil {
		return nil, context.Cause(ctx)
	}
	a.previous, a.carry, a.inspector, a.done = nil, nil, nil, nil
	return a, nil
}

func (a *Analysis) makeCommonTypes() {
	m := a.model
	a.anyRecord = m.Convert(&ir.Type{Kind: ir.RecordType})
	a.structured = types.Join(a.anyRecord, m.Object)
	a.sequences = types.Join(types.AnyList.With(types.CodePoints|types.AnyString), m.Atoms)
	a.parseNodes = types.Of(types.AnyNode)
}

func (a *Analysis) index() {
	p := a.program
	a.functions, a.callees = make(map[*ir.Func]*function, len(p.Funcs)), map[string]*callee{}
	a.directed = make(map[string]*directed, len(p.Directed))
	add := func(funcs ...*ir.Func) {
		for _, f := range funcs {
			if f != nil && a.functions[f] == nil {
				fn := &function{Func: f, index: len(a.all), identity: identityOf(f)}
				a.functions[f], a.all = fn, append(a.all, fn)
			}
		}
	}
	add(p.Funcs...)
	for name, f := range p.Operations {
		a.namesDigest += types.HashText(name)
		add(f)
	}
	for name, method := range p.Methods {
		a.namesDigest += types.HashText(name)
		add(slices.Concat(method.Abstracts, method.Concretes)...)
	}
	for name, op := range p.Directed {
		a.namesDigest += types.HashText(name)
		a.directed[name] = &directed{Directed: op, property: &types.Field{Name: strings.Clone(name), Derived: true}}
		add(op.Header, op.Default)
		add(op.Cases...)
	}
}

// each calls do for every function, on all cores, until the analysis is stopped.
func (a *Analysis) each(fns []*function, do func(*function)) {
	parallel.Each(len(fns), func(i int) {
		if !a.stopped() {
			a.guarded(fns[i], do)
		}
	})
}

// guarded turns a broken invariant into an error, so that one document cannot
// bring down a server.
func (a *Analysis) guarded(fn *function, do func(*function)) {
	defer func() {
		if p := recover(); p != nil {
			a.stop(fmt.Errorf("%s: internal error while analysing %s: %v", place(fn), fn.Title, p))
		}
	}()
	do(fn)
}

func place(fn *function) string {
	if fn.Header.File == nil {
		return fn.Name
	}
	return fmt.Sprintf("%s:%d", fn.Header.File.Name, fn.Header.File.Position(fn.Header.Start).Line)
}

func (a *Analysis) stopped() bool {
	select {
	case <-a.done:
		return true
	default:
		return false
	}
}

func (a *Analysis) exhausted(fn *function) {
	a.stop(fmt.Errorf("%s: %s takes more than %d steps to analyse: its loops are nested too deeply", place(fn), fn.Title, maxInstructions))
}

// settle computes the summaries of a group, once.
func (a *Analysis) settle(g *group) {
	g.once.Do(func() {
		if a.reuse(g) {
			return
		}
		for _, fn := range g.members {
			a.prepared(fn)
		}
		a.solve(g)
	})
}

// solve runs the members of a group until none has used a summary that has since
// changed. A member starts from its contract or, if that says too little, from
// never returning.
func (a *Analysis) solve(g *group) {
	for _, fn := range g.members {
		if fn.summary = fn.contract(); fn.leavesResultOpen() || fn.Kind == ir.DirectedCase {
			fn.summary = (&summary{implicit: fn.summary.implicit}).sealed()
		}
	}
	reads, runs := make([][]read, len(g.members)), make([]int, len(g.members))
	for changed := true; changed && !a.stopped(); {
		changed = false
		for i, fn := range g.members {
			if runs[i] > 0 && !slices.ContainsFunc(reads[i], a.outdated) {
				continue
			}
			r, s := a.observe(fn, fn.params)
			switch runs[i]++; {
			case runs[i] > 2*maxPasses:
				s = fn.contract()
			case runs[i] > maxPasses/2:
				s = s.widened(fn.summary)
			}
			changed = changed || s.hash != fn.summary.hash
			fn.summary, fn.passes, fn.leads, reads[i] = s, r.passes, r.leads, r.reads
			fn.keep(r)
		}
	}
	g.settled = true
	for i, fn := range g.members {
		// A recursion that never returns has cut its callers short.
		if slices.ContainsFunc(reads[i], func(rd read) bool { return a.results(rd.of).IsNever() }) {
			r, _ := a.observe(fn, fn.params)
			fn.keep(r)
		}
	}
}

// observe runs an algorithm for its summary and, unless it is a library's, for its facts.
func (a *Analysis) observe(fn *function, params []*types.Type) (*run, *summary) {
	goal := forFacts
	if fn.Library {
		goal = forSummary
	}
	r := a.newRun(fn, fn.Body(), params, goal)
	return r, r.interpret()
}

// keep makes a run the one whose facts are to be inspected.
func (fn *function) keep(r *run) {
	if fn.last != nil {
		fn.last.release()
	}
	fn.last = r
}

// Facts runs an algorithm again, and returns its facts.
func (a *Analysis) Facts(f *ir.Func) *Facts {
	r := a.rerun(a.function(f))
	r.interpret()
	return r.log
}

// rerun prepares to run an algorithm with the types that its callers pass.
func (a *Analysis) rerun(fn *function) *run {
	params := a.inferredParams(fn)
	if params == nil {
		return a.newRun(fn, fn.Body(), fn.params, forFacts)
	}
	r := a.newRun(fn, fn.Body(), params, forFacts)
	r.log.Inferred = true
	return r
}

// Amended returns the facts that an algorithm would have after an edit, which may be nil.
func (a *Analysis) Amended(f *ir.Func, edit *ir.Edit) *Facts {
	fn := a.function(f)
	r := a.newRun(fn, f.Compile(edit), fn.params, forFacts)
	r.interpret()
	return r.log
}

// SwitchedOff reports whether Options.Without names a leniency or an exemption.
func (a *Analysis) SwitchedOff(name string) bool { return a.without == name }

// Program returns the program that was analysed.
func (a *Analysis) Program() *ir.Program { return a.program }

// Model returns the program's type model.
func (a *Analysis) Model() *types.Model { return a.model }
