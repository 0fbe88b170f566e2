package typeset

import (
	"github.com/stepcheck/stepcheck/extract/internal/markup"
	"github.com/stepcheck/stepcheck/internal/display"
)

// step starts a step at a list marker. It is numbered as [markup.StepReader] does, so that findings name it rightly.
func (s *setter) step(level int, marker *markup.Token) {
	holder := s.innermost(display.Step, display.Steps)
	for holder > 0 && s.stack[holder].node.Kind == display.Step && s.stack[holder].level >= level {
		if holder--; holder > 0 && s.stack[holder].tag == "" && s.stack[holder-1].level >= level {
			holder-- // from a list of substeps to their step
		}
	}
	s.closeTo(holder+1, marker.Start)
	if s.top().Kind == display.Step {
		s.open(display.Steps, "", marker.Start)
	}
	list, depth, isAllDeleted := len(s.stack)-1, -1, false
	for _, f := range s.stack {
		if f.node.Kind == display.Steps {
			depth++
			isAllDeleted = isAllDeleted || f.tag == "emu-alg" && f.node.Marked == display.Deleted
		}
	}
	n := s.open(display.Step, "", marker.Start)
	s.stack[len(s.stack)-1].level, n.ID = level, s.scanner.StepID()
	// A marker that is itself deleted does not count, unless the whole algorithm is.
	if n.Marked != display.Deleted || isAllDeleted {
		s.stack[list].count++
		n.Text = markup.StepLabel(s.stack[list].count, depth)
	}
}

// bullet starts an item of a list within a step.
func (s *setter) bullet(sign *markup.Token) {
	if list := s.innermost(display.Bullets, display.Step); list >= 0 && s.stack[list].node.Kind == display.Bullets {
		s.closeTo(list+1, sign.Start)
	} else {
		s.open(display.Bullets, "", sign.Start)
	}
	s.open(display.Item, "", sign.Start)
}

// markOfStep returns the edit that all of a step's own words have, if they have one.
func markOfStep(step *display.Node) display.Edit {
	mark, first := step.Marked, true
	step.Walk(func(n *display.Node) bool {
		if n.Kind.IsLeaf() && first {
			mark, first = n.Marked, false
		} else if n.Kind.IsLeaf() && n.Marked != mark {
			mark = display.Kept
		}
		return n.Kind != display.Steps
	})
	return mark
}
