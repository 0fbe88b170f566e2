// Package debug runs a program one step at a time, and serves a page that shows it beside the specification.
//
// A run is divided into moments. Runs are deterministic, so to go back is to run again up to an earlier moment.
package debug

import (
	"cmp"
	"context"
	"fmt"
	"io/fs"
	"path"
	"slices"

	"github.com/stepcheck/stepcheck/engine/internal/host"
	"github.com/stepcheck/stepcheck/engine/internal/suite"
	"github.com/stepcheck/stepcheck/engine/internal/syntax"
	"github.com/stepcheck/stepcheck/internal/ir"
)

// Options say what a Session runs.
type Options struct {
	Files  fs.FS
	Path   string // in Files; for a test, under the suite's test/ or on disk
	Module bool
	// Suite, if not nil, makes the program a test, and holds its harness.
	Suite      fs.FS
	CheckTypes bool
	MaxSteps   int64 // if positive, replaces the budget of steps
	// File and Line, if set, name the step at which to open. Library is that of the file, if it is not the specification's own.
	Library, File string
	Line          int
}

// A Session holds a run at one moment. One goroutine at a time may use it.
type Session struct {
	tracker
	ctx         context.Context
	host        *host.Host
	program     program
	catalog     *catalog
	sources     sources
	breakpoints breakpoints

	// furthest is the latest moment that the program has reached in any run, and last its ending if that is known.
	furthest, last moment
	goal           *goal // nil once it is met
	notice         string

	run
}

// A run is the program under way on a goroutine of its own, which goes on only while the session waits for it.
type run struct {
	launch  *launch
	proceed chan struct{} // closed to end the run
	held    chan struct{} // closed when it has ended
	until   moment        // the end of its turn
	dropped bool
	output  output
	ending  *host.Ending
}

// momentsPerTurn bounds the work between two looks at the requests: some hundredths of a second.
const momentsPerTurn = 1 << 17

// New makes a realm, and starts the program towards its first statement or the step that the options name.
func New(ctx context.Context, prog *ir.Program, opts Options) (*Session, error) {
	s := &Session{ctx: ctx, catalog: newCatalog(prog), sources: sources{byText: map[[2]string]*sourceText{}}}
	s.tracker = tracker{roles: make(roles, len(prog.Grammar.Nonterminals)), indexes: map[*ir.Step]int{}, reached: func() {}}
	s.program = program{files: newFiles(opts.Files), main: opts.Path, module: opts.Module}
	var hostOptions host.Options
	var common []*host.Source
	if opts.Suite != nil {
		test, err := findTest(opts.Suite, opts.Path)
		if err != nil {
			return nil, err
		}
		s.program, hostOptions, common = program{files: newFiles(test.Files), main: test.Name, test: test}, test.Options, test.Common
	}
	if _, err := s.program.launch(); err != nil {
		return nil, err
	}
	var opening *ir.Step
	if opts.File != "" {
		at, ok := s.catalog.stepAt(path.Join(opts.Library, opts.File), opts.Line)
		if !ok {
			return nil, fmt.Errorf("the specification has no step that runs at %s:%d", opts.File, opts.Line)
		}
		opening = s.catalog.step(at)
		_ = s.setBreakpoints(breakpointList{Steps: []stepBreakpoint{{stepRef: at}}}) // the step is there
	}
	hostOptions.Observer, hostOptions.CheckTypes = &s.tracker, opts.CheckTypes
	hostOptions.ExactCoverage, hostOptions.Repeatable = true, true
	hostOptions.Limits.Steps = cmp.Or(max(opts.MaxSteps, 0), hostOptions.Limits.Steps)
	s.host = host.New(ctx, host.NewSpec(prog), hostOptions, common)
	s.reached = s.consider
	if opening != nil {
		s.openAt(opening)
	} else {
		s.open()
	}
	return s, nil
}

func findTest(tree fs.FS, name string) (*suite.Single, error) {
	s, err := suite.Open(tree)
	if err != nil {
		return nil, err
	}
	return s.Single(name)
}

// Close ends the run.
func (s *Session) Close() {
	s.drop()
	s.host.Close()
}

// restart runs the program anew: with some files edited and the others read again, and if it is a test, in a mode.
func (s *Session) restart(edits map[string]string, mode suite.Mode) error {
	next := s.program
	files, err := next.files.reloaded(edits)
	if err != nil {
		return err
	}
	next.files, next.mode = files, cmp.Or(mode, next.mode)
	if _, err := next.launch(); err != nil {
		return err
	}
	s.drop()
	s.program, s.furthest, s.last = next, 0, 0
	s.open()
	return nil
}

func (s *Session) open() {
	s.rewind()
	s.pursue(s.towardsFirstStatement())
}

// openAt starts the program towards a step. If that goes wrong while a realm is made, each run makes one anew.
func (s *Session) openAt(step *ir.Step) {
	s.program.makesRealm = slices.ContainsFunc(s.host.SetUp().Violations, func(v host.Violation) bool { return v.Step.Span() == step.Span })
	s.rewind()
	s.pursue(s.towardsFault(step))
}

// rewind starts a run, which waits before its first moment.
func (s *Session) rewind() {
	s.drop()
	l, _ := s.program.launch() // it has been launched before, and its files are kept
	s.run = run{launch: l, proceed: make(chan struct{}), held: make(chan struct{})}
	s.sources.parsed = map[*syntax.Source]*sourceText{}
	if setUp := s.host.SetUp(); setUp.Kind != host.Completed { // the stack is still as the fault left it
		s.now, s.event, s.ending, s.proceed = 0, event{kind: afterward}, &setUp, nil
		return
	}
	s.progress = progress{}
	s.listen(&l.Program)
	go func() {
		defer close(s.held)
		if _, wanted := <-s.proceed; wanted {
			s.host.Run(s.ctx, l.Program)
		}
	}()
}

// listen has a program tell the session what it does.
func (s *Session) listen(p *host.Program) {
	report := p.Print
	p.Print = func(line string) {
		if s.output.add(printed, line, s.startOfStatement()); report != nil {
			report(line)
		}
	}
	p.Unhandled = func(reason string) { s.output.add(unhandled, "Unhandled rejection: "+reason, s.now) }
	p.Violated = func(v host.Violation) {
		s.output.add(violation, v.Step.String()+": "+v.Message, s.now+1)
		s.interrupt(event{kind: violated, message: v.Message, site: v.Step})
	}
	p.Ended = func(end host.Ending) {
		if s.dropped {
			return
		}
		if s.ending, s.last = &end, s.now+1; end.Kind == host.Completed || end.Kind == host.Threw {
			s.top = nil // it may be another agent's
		}
		s.top = s.top.nearest(func(f *frame) bool { return f.step != nil }) // a budget may end the run as a call is entered
		s.interrupt(event{kind: afterward})
	}
}

// drop ends the run, if there is one.
func (s *Session) drop() {
	if s.proceed != nil {
		s.dropped = true
		close(s.proceed)
		<-s.held
		s.proceed = nil
	}
}

// consider is called by the run at each moment. It holds the run if the goal is met, or its turn is over.
func (s *Session) consider() {
	if !s.dropped {
		if s.goal.met() || s.goal.breaks && s.atBreakpoint() || s.ending != nil {
			s.until = 0
		} else if s.now < s.until {
			return
		}
		s.held <- struct{}{}
		<-s.proceed
	}
	if s.dropped && s.ending == nil {
		s.machine.GiveUp("the run was dropped")
	}
}

// pursue gives the run a goal, and a first turn towards it.
func (s *Session) pursue(g *goal) {
	s.goal, s.notice = g, ""
	s.takeTurn()
}

// takeTurn lets the run go on until it has met its goal, or for a short while.
func (s *Session) takeTurn() {
	for s.goal != nil {
		if s.ending == nil {
			s.until = s.now + momentsPerTurn
			s.proceed <- struct{}{}
			<-s.held
			if s.furthest = max(s.furthest, s.now); s.until != 0 {
				return
			}
		}
		done := s.goal
		if s.goal = nil; done.then != nil {
			s.goal = done.then()
		}
	}
}
