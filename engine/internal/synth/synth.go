package synth

import (
	"context"

	"github.com/stepcheck/stepcheck/engine/internal/host"
	"github.com/stepcheck/stepcheck/engine/internal/interp"
	"github.com/stepcheck/stepcheck/internal/ir"
	"github.com/stepcheck/stepcheck/internal/parallel"
)

// A Synthesizer holds what has been read from one specification. Goroutines may share it.
type Synthesizer struct {
	spec *host.Spec
	*chart
	*language
	*catalogue
	// textGoals are the lexical nonterminals as which steps parse Strings, and parsers has those steps.
	textGoals []*rule
	parsers   map[*rule][]pointID
}

// New reads a specification.
func New(spec *host.Spec) *Synthesizer {
	s, prog := &Synthesizer{spec: spec, parsers: map[*rule][]pointID{}}, spec.Program()
	parallel.Do(func() {
		s.chart = newChart(prog)
		readClues(s.chart)
		s.catalogue = newCatalogue(prog.Intrinsics(), s.chart)
	}, func() {
		s.language = newLanguage(prog, spec.Parser())
	})
	for id, p := range s.points {
		for _, c := range p.clues.found {
			if goal := s.goal(c.text); c.kind == goalClue && goal != nil && goal.nonterminal.Lexical && len(p.Func.Forms) == 0 {
				if s.parsers[goal] == nil {
					s.textGoals = append(s.textGoals, goal)
				}
				s.parsers[goal] = append(s.parsers[goal], pointID(id))
			}
		}
	}
	return s
}

// Options adjust a search.
type Options struct {
	// Seed and Programs decide the result, whatever the number of cores, unless the context ends the search.
	Seed uint64
	// Programs is the most that are run. With 0, the search goes on until its context is done or nothing is left to seek.
	Programs int
	// Aim has the steps to seek. With none, those are all the document's own.
	Aim []*ir.Step
	// Seeds are run first. Those that come near are changed like any other program.
	Seeds []Program
	// Values are expressions to use often.
	Values []string
	// Trace makes some programs log the order in which their functions are called, for a goal that compares final states.
	Trace bool

	// Host adjusts the hosts. Without a limit on steps, a program has a small one.
	Host host.Options
	// Common are scripts that run before every program.
	Common []*host.Source

	// Goal, if not nil, makes one for each core. The search then goes on with the programs that reach the aim.
	Goal func() Goal
	// Settle, if not nil, is told of the programs that meet the goal, one by one and in a fixed order. It returns
	// the steps to aim at no longer, and the search goes on while any is left. Without it, the search stops at the first.
	Settle func(Program, host.Ending) []*ir.Step
	// Finishing, if not nil, says whether the search will soon be ended. It then mostly shrinks what it keeps,
	// as it does anyway for the last sixth of Programs.
	Finishing func(Progress) bool
	// Progress, if not nil, is called after each round.
	Progress func(Progress)
}

// Progress says how far a search has come.
type Progress struct {
	Programs int // that have been run
	Kept     int // as in Result
}

// A Goal is what a program should do besides reaching a step.
type Goal interface {
	// Met is asked of each program that reaches a step of the aim, however it ended.
	Met(context.Context, Program, host.Ending) bool
	Close()
}

// GoalFunc returns what makes a Goal that has no state.
func GoalFunc(met func(context.Context, Program, host.Ending) bool) func() Goal {
	return func() Goal { return goalFunc(met) }
}

type goalFunc func(context.Context, Program, host.Ending) bool

func (f goalFunc) Met(ctx context.Context, p Program, end host.Ending) bool { return f(ctx, p, end) }
func (goalFunc) Close()                                                     {}

// A Result is what a search has found.
type Result struct {
	// Kept has the smallest program for each step and branch that was sought and reached, in the order of the document.
	Kept []Kept
	// Covered has the steps that make a realm, and all that a program which completed or threw has reached.
	Covered host.Coverage
	// Branches counts the outcomes of conditions and of "?" that were sought, and BranchesCovered those that were reached.
	Branches, BranchesCovered int
	// Found is the first program that met the goal, or nil. It has not been shrunk.
	Found *Program
	// Faults has the smallest program for each step at which the specification went wrong, in the order of
	// their discovery. Only programs that reach something sought count.
	Faults   []Fault
	Programs int // that were run
}

// Kept is a program that completed or threw.
type Kept struct {
	Program
	Ending host.Ending
	// Branches are those for which it is kept. There is at least one, and the first is the one that fewest programs took.
	Branches []Branch
}

// A Branch is a step, with one thing that happens at it.
type Branch struct {
	Func    *ir.Func
	Step    *ir.Step
	Outcome Outcome
}

// An Outcome is what happens at a step.
type Outcome = interp.Outcome

// A Fault is a program under which the specification goes wrong.
type Fault struct {
	Program
	Ending host.Ending
}
