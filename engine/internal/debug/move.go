package debug

import (
	"fmt"

	"github.com/stepcheck/stepcheck/engine/internal/host"
	"github.com/stepcheck/stepcheck/internal/ir"
)

// A move is what the reader asks of the run.
type move struct {
	Action action `json:"action"`
	// ByProgram makes a step one of the program's, and not of the specification's.
	ByProgram bool   `json:"byProgram"`
	Frame     int    `json:"frame"`  // from the top of the stack: the one to step over or out of
	Moment    moment `json:"moment"` // to seek
}

type action string

const (
	stepInto   action = "into"
	stepOver   action = "over"
	stepOut    action = "out"
	stepBack   action = "back"
	forward    action = "continue"
	backward   action = "reverse"
	seek       action = "seek"
	pause      action = "pause"
	keepMoving action = "proceed" // towards a goal that one turn did not reach
)

// A goal says where a run is to be held. The end of the run meets every goal.
type goal struct {
	met    func() bool // is asked at each moment
	breaks bool        // a breakpoint meets it too
	// then, if not nil, is called once it is met, and returns the next goal or nil.
	then func() *goal
}

func (s *Session) move(m move) error {
	anchor := s.frameAt(m.Frame)
	switch m.Action {
	case keepMoving:
		s.takeTurn()
	case pause:
		s.goal = nil
	case forward:
		s.pursue(&goal{met: func() bool { return false }, breaks: true})
	case backward:
		s.pursue(s.towardsEarlierBreakpoint())
	case seek:
		s.pursue(s.towards(m.Moment))
	case stepBack:
		s.pursue(s.towards(s.previous(m.ByProgram)))
	case stepInto, stepOver, stepOut:
		if m.ByProgram {
			s.pursue(s.byProgram(m.Action, anchor))
		} else {
			s.pursue(s.bySpecification(m.Action, anchor))
		}
	default:
		return fmt.Errorf("there is no action %q", m.Action)
	}
	return nil
}

// frameAt returns a frame by its place from the top, or the lowest. It is nil if the stack is empty.
func (s *Session) frameAt(index int) *frame {
	f := s.top
	for ; f != nil && f.parent != nil && index > 0; index-- {
		f = f.parent
	}
	return f
}

// previous returns the moment to which a step back leads.
func (s *Session) previous(byProgram bool) moment {
	if byProgram {
		return s.event.backInProgram
	}
	return s.event.back
}

// towards returns the goal of a moment, or nil if that is the present. For an earlier one it starts the run again.
func (s *Session) towards(target moment) *goal {
	if target = max(target, 1); target == s.now {
		return nil
	} else if target < s.now {
		s.rewind()
	}
	return &goal{met: func() bool { return s.now == target }}
}

func (s *Session) bySpecification(a action, anchor *frame) *goal {
	if a == stepInto || anchor == nil {
		return &goal{met: func() bool { return true }}
	}
	return s.following(anchor, func() bool { return anchor.ended || a == stepOver && s.top == anchor && s.event.kind == atStep })
}

func (s *Session) byProgram(a action, anchor *frame) *goal {
	anchor = anchor.nearest(inStatement)
	if a == stepInto || anchor == nil {
		return &goal{met: s.atShownStatement, breaks: true}
	}
	here := anchor.activation
	var caller *activation
	return s.following(here.root, func() bool {
		if !here.root.ended {
			return a == stepOver && s.atShownStatement() && s.top.activation == here
		}
		if caller == nil {
			if f := s.top.nearest(inStatement); f != nil {
				caller = f.activation
			}
		}
		backInCaller := caller != nil && s.top != nil && s.top.evaluates && s.top.activation == caller
		return backInCaller || s.atShownStatement() && (a == stepOver || caller == nil || s.top.activation == caller)
	})
}

func inStatement(f *frame) bool { return f.statement != nil }

// atShownStatement is atStatement, but for the directive that makes a test strict.
func (s *Session) atShownStatement() bool {
	return s.atStatement() && int(s.top.statement.Start) >= s.launch.hidden(s.top.statement.Source.Name)
}

// following returns a goal that waits for a call, even while that is suspended. If
// the program ends and has not resumed it, the run goes back to where it was suspended.
func (s *Session) following(call *frame, met func() bool) *goal {
	var suspendedAt moment
	return &goal{
		breaks: true,
		met: func() bool {
			if !call.suspended {
				suspendedAt = 0
			} else if suspendedAt == 0 {
				suspendedAt = s.now
			}
			return met()
		},
		then: func() *goal {
			if suspendedAt == 0 || s.ending == nil || s.ending.Kind != host.Completed {
				return nil
			}
			s.notice = "The evaluation is suspended here, and the program never resumes it."
			return s.towards(suspendedAt)
		},
	}
}

// towardsEarlierBreakpoint runs the program again up to the present to find the last breakpoint, and then up to that.
func (s *Session) towardsEarlierBreakpoint() *goal {
	var hit, first moment
	present := s.now
	s.rewind()
	return &goal{
		met: func() bool {
			if s.now < present && s.atBreakpoint() {
				hit = s.now
			}
			if first == 0 && s.now < present && s.atOwnStatement() {
				first = s.now
			}
			return s.now >= present
		},
		then: func() *goal {
			if hit == 0 {
				hit = first
			}
			return s.towards(hit)
		},
	}
}

func (s *Session) towardsFirstStatement() *goal { return &goal{met: s.atOwnStatement, breaks: true} }

func (s *Session) atOwnStatement() bool {
	return s.atShownStatement() && !s.launch.isHarness(s.top.statement.Source.Name)
}

// towardsFault returns the goal of the moment at which a step goes wrong or, if it never does, at which it first begins.
func (s *Session) towardsFault(step *ir.Step) *goal {
	var first moment
	wrong := func() bool {
		stopped := s.ending != nil && (s.ending.Kind == host.Faulted || s.ending.Kind == host.Undecided)
		return s.event.kind == violated && s.event.site.Span() == step.Span || stopped && s.ending.Step.Span() == step.Span
	}
	return &goal{
		met: func() bool {
			if first == 0 && s.event.kind == atStep && s.top.step.Span == step.Span {
				first = s.now
			}
			return wrong()
		},
		then: func() *goal {
			switch {
			case wrong() || s.now == 0:
				return nil
			case first == 0 && s.program.test == nil && !s.program.makesRealm && s.host.SetUpCoverage()[step] != nil:
				s.program.makesRealm, s.furthest, s.last = true, 0, 0
				s.rewind()
				return s.towardsFault(step)
			case first == 0:
				s.notice = "The program does not reach the step that was asked for."
				return nil
			default:
				return s.towards(first)
			}
		},
	}
}
