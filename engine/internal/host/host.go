// Package host is what the specification leaves to a host: it makes realms, runs
// scripts, modules and jobs, and stands in for the few algorithms that are prose.
package host

import (
	"context"
	"errors"
	"io/fs"
	"maps"
	"math/rand/v2"

	"github.com/stepcheck/stepcheck/engine/internal/interp"
	"github.com/stepcheck/stepcheck/engine/internal/syntax"
	"github.com/stepcheck/stepcheck/internal/ir"
)

type value = interp.Value

// A Spec is a specification that is ready to run. Hosts may share it.
type Spec struct {
	prog       *ir.Program
	parser     *syntax.Parser
	intrinsics *ir.Intrinsics
	borrowed   map[string]*ir.Func
}

// NewSpec prepares a specification.
func NewSpec(prog *ir.Program) *Spec {
	s := &Spec{prog: prog, parser: syntax.New(prog), intrinsics: prog.Intrinsics()}
	s.borrowed = borrowSteps(s.intrinsics)
	return s
}

// Options adjust a Host.
type Options struct {
	CheckTypes bool          // hold values to their declared types
	Test262    bool          // define $262
	Limits     interp.Limits // of each program; making the realm has the usual ones
	Observer   interp.Observer
	// ExactCoverage gives up caches, so that each run reaches every step that it depends on.
	ExactCoverage bool
	// Repeatable gives up more, so that the observer is told the same at every run of a program.
	Repeatable bool
	// Branches makes TakeMarks tell the outcomes of conditions and of "?" apart.
	Branches bool
}

// A Host runs programs one after another, each in a realm that no other has touched.
type Host struct {
	spec *Spec
	opts Options
	m    *interp.Machine

	// What is made once, before the checkpoint.
	setUp      Ending // how that went
	setUpSteps Coverage
	setUpLists map[string]value
	realm      value
	symbols    map[string]value
	mainAgent  value
	trees      map[*Source]*syntax.Node

	run run
}

// A run holds what lasts for one program.
type run struct {
	ctx     context.Context
	program Program
	cluster cluster
	random  *rand.PCG
	phase   Phase
	parsing *Source // the file whose text ParseText is about to get

	lists       map[string]value // that all realms share
	waiterLists map[waiterKey]value
	modules     map[moduleKey]value
	recent      recentErrors
	rejected    []value
	violations  []Violation
	final       Final
}

// A Source is a script or a module.
type Source struct {
	Name string // its path in Program.Files, if it has one
	Text []rune
	// Shared is set if many programs use it, so that its tree is worth keeping.
	Shared bool
}

// A Program is what to run.
type Program struct {
	Before []*Source // scripts that run first
	Main   *Source
	Module bool
	Files  fs.FS // the modules that it may import; may be nil

	Print func(line string)
	// Expecting, if not nil, says whether the program is yet to print its result. Other agents run while it is.
	Expecting func() bool
	// Unhandled, if not nil, is told of each promise that is rejected and has no handler when the program ends.
	Unhandled func(reason string)
	// Violated, if not nil, is told of each of the ending's violations as it happens.
	Violated func(Violation)
	// Ended, if not nil, is told of the ending while the values of the run can still be read.
	Ended func(Ending)
	// Inspect, if not nil, is shown what the program leaves if it completes or throws. The errors that steps
	// make then have PlainMessage, and none of the program's code is run to describe what it throws.
	Inspect func(*Final)

	Bare        bool // it gets a realm in which the host's common scripts have not run
	CannotBlock bool // its agent's [[CanBlock]] is false
}

// EndKind says how a run ended.
type EndKind uint8

// The ways to end.
const (
	Completed EndKind = iota
	Threw
	Undecided // it reached wording that cannot be run, or passed a budget
	Faulted   // the specification went wrong
)

// A Phase is a stage of running a program, as Test262 names it.
type Phase string

// The phases.
const (
	SetUp      Phase = "set-up"
	Parse      Phase = "parse"
	Resolution Phase = "resolution"
	Runtime    Phase = "runtime"
)

// An Ending is the result of a run.
type Ending struct {
	Kind      EndKind
	Phase     Phase
	ErrorName string // of the constructor of what was thrown
	Message   string
	// Step is where the run stopped, or where the specification made the error that was thrown.
	Step       interp.Site
	Violations []Violation
}

// A Violation is a value outside its declared type.
type Violation struct {
	Message string
	Step    interp.Site
}

const maxViolations = 100 // of one run

// New makes a realm, and runs in it the scripts that all programs have in common.
// If that goes wrong, every run ends as it did.
func New(ctx context.Context, spec *Spec, opts Options, common []*Source) *Host {
	h := &Host{spec: spec, opts: opts, symbols: map[string]value{}, trees: map[*Source]*syntax.Node{}}
	options := interp.Options{
		Parser: spec.parser, StandIns: h.standIns(), Ops: h.operations(), Formulas: h.formulas(),
		Observer: opts.Observer, ExactCoverage: opts.ExactCoverage, Repeatable: opts.Repeatable, Branches: opts.Branches,
	}
	if opts.CheckTypes {
		options.Violation = h.noteViolation
	}
	h.m = interp.New(spec.prog, options)
	h.setUpLists = map[string]value{}
	h.setUp = h.guard(ctx, Program{}, func() Ending {
		h.makeSymbols()
		h.mainAgent = h.newAgentRecord(0)
		h.run.cluster.start(h.mainAgent)
		h.realm = h.newRealm()
		return h.runScripts(common)
	})
	h.setUpLists, h.setUpSteps = h.run.lists, h.TakeCoverage()
	if h.setUp.Kind == Completed {
		h.m.SetLimits(opts.Limits)
		h.m.Checkpoint()
	}
	return h
}

// SetUp returns how making the realm ended.
func (h *Host) SetUp() Ending { return h.setUp }

// Close releases the evaluations that are suspended.
func (h *Host) Close() { h.m.Close() }

// Run runs a program and its jobs, and then undoes all that they did.
func (h *Host) Run(ctx context.Context, p Program) Ending {
	if h.setUp.Kind != Completed {
		return h.setUp
	}
	defer h.m.Rewind()
	return h.guard(ctx, p, func() Ending {
		h.run.cluster.start(h.mainAgent)
		h.m.Set(h.mainAgent, "CanBlock", interp.Boolean(!p.CannotBlock))
		if p.Bare {
			h.newRealm()
		}
		end := h.runScripts(p.Before)
		switch {
		case end.Kind != Completed:
			return end
		case p.Module:
			end = h.runModule(p.Main)
		default:
			end = h.runScript(p.Main)
		}
		if end.Kind == Completed {
			h.reportRejections()
		}
		h.inspect(end)
		return end
	})
}

// guard starts a run afresh, and turns a fault of its steps into its ending.
func (h *Host) guard(ctx context.Context, p Program, steps func() Ending) (end Ending) {
	h.run = run{ctx: ctx, program: p, phase: SetUp, lists: maps.Clone(h.setUpLists), random: rand.NewPCG(1, 2)}
	err := h.m.Run(ctx, func() { end = steps() })
	h.endAgents()
	if fault, ok := errors.AsType[*interp.RunError](err); ok {
		end = Ending{Kind: Faulted, Message: fault.Message, Step: fault.Site}
		if fault.Undecided {
			end.Kind = Undecided
		}
	}
	end.Phase, end.Violations = h.run.phase, h.run.violations
	if p.Ended != nil {
		p.Ended(end)
	}
	return end
}

func (h *Host) noteViolation(f *interp.RunError) {
	for _, seen := range h.run.violations {
		if seen.Step == f.Site {
			return
		}
	}
	if len(h.run.violations) < maxViolations {
		v := Violation{f.Message, f.Site}
		h.run.violations = append(h.run.violations, v)
		if tell := h.run.program.Violated; tell != nil {
			tell(v)
		}
	}
}

// has reports whether the specification defines an operation.
func (h *Host) has(operation string) bool { return h.spec.prog.Operations[operation] != nil }

// must returns the value of a completion that the host relies on to be normal.
func (h *Host) must(completion value) value {
	if completion.IsAbrupt() {
		h.m.Fail("a step that the host relies on threw " + h.m.Describe(completion.Unwrap()))
	}
	return completion.Unwrap()
}

func (h *Host) currentRealm() value { return h.m.Get(h.m.RunningContext(), "Realm") }

func isPresent(v value) bool { return v.Kind() != interp.KindAbsent }

// argument returns one of the arguments of a built-in function.
func argument(args []value, i int) value {
	if i < len(args) {
		return args[i]
	}
	return interp.Undefined
}
