package causes

import (
	"regexp"
	"strings"

	"github.com/stepcheck/stepcheck/analysis/internal/rules"
	"github.com/stepcheck/stepcheck/analysis/internal/types"
	"github.com/stepcheck/stepcheck/internal/ir"
)

// This file decides whether a header or a table is wrong, or the steps that contradict it.

// leastForHabit is how many steps must go wrong in one way before that is taken for one mistake.
const leastForHabit = 3

func (s *search) settleDeclaration(d dispute) {
	if text, found := s.textOf(d); found && own(text.Span) {
		s.accuse(d, text)
	} else if agreed := d.bothSides(); len(agreed) > 0 {
		s.add(agreed, Cause{Innocent: true})
	}
	s.findHabits(s.untaken(d))
}

// accuse blames the declaration, if there is reason to.
func (s *search) accuse(d dispute, text declared) {
	against := func(some dispute, innocent bool) {
		s.blame(some, text.Declaration, text.changed, Cause{Message: text.says + ", but " + some.deeds() + ".", Innocent: innocent})
	}
	if d[0].Part == rules.Result && rules.LacksNormalCompletion(s.analysis.Model(), d[0].Func) {
		text.Fix = completed(d[0].Func)
		message := "The header of " + d[0].Name + " has a plain value beside an abrupt completion: " +
			"it needs “a normal completion containing” before the value."
		s.blame(d, text.Declaration, text.changed, Cause{Message: message, Innocent: true})
	} else if agreed := s.agreeing(d); len(agreed) > 0 {
		against(agreed, true)
	} else if text.changed && d.untouched().steps() > 1 {
		against(d, false)
	}
}

// agreeing returns the parties that agree with each other, if that shows the declaration to be wrong.
func (s *search) agreeing(d dispute) dispute {
	givers := d.givers()
	if agreed := d.bothSides(); len(agreed) > 0 || len(givers) == 0 {
		return agreed
	}
	like := givers.commonest()
	alike := givers.those(like.agreesWith)
	outvoted := alike.those(func(p party) bool { return p.Wholly }).steps() > 1 && isMost(len(alike), s.uses(like.Conflict))
	if !outvoted || like.Part == rules.Parameter && like.Field == "" && !rules.Tolerates(s.analysis, like.Func, like.Index, like.Type) {
		return nil
	}
	return alike
}

// bothSides returns the parties that agree with each other, if what one step gives is just what another takes.
func (d dispute) bothSides() dispute {
	if len(d.givers()) == 0 {
		return nil
	}
	like := d.givers().commonest()
	agreed := d.those(func(p party) bool { return p.agreesWith(like) })
	if len(agreed.givers()) == len(agreed) || agreed.steps() < 2 {
		return nil
	}
	return agreed
}

func (d dispute) givers() dispute { return d.those(func(p party) bool { return p.Gives }) }

// isMost reports whether some uses outvote the rest: two must be all there are.
func isMost(some, all int) bool {
	return all > 0 && (some >= all || some >= leastForHabit && 3*some >= 2*all)
}

func (p party) agreesWith(other party) bool {
	if p.Field != other.Field {
		return false
	}
	if p.Type == nil || other.Type == nil {
		return p.Gives && other.Gives && p.Type == other.Type && p.Index == other.Index
	}
	if p.Gives {
		return p.Type.Families()&other.Type.Families() != 0 && (len(p.Type.Shapes()) == 0 || types.Overlaps(p.Type, other.Type))
	}
	return types.Overlaps(p.Type, other.Type)
}

// commonest returns the party with which most others agree, of the first few.
func (d dispute) commonest() (best party) {
	const tried = 20
	most := -1
	for _, p := range d[:min(len(d), tried)] {
		if n := len(d.those(p.agreesWith)); n > most {
			best, most = p, n
		}
	}
	return best
}

// findHabits joins steps that go wrong in the same way, though the declaration is right or
// is a library's. A step with a fix keeps its comment, so that the fix can be applied.
func (s *search) findHabits(d dispute) {
	var deeds []string
	byDeed := map[string]dispute{}
	for _, p := range d {
		if p.Step.Fix != nil || p.Type == nil && !p.Gives {
			continue
		}
		deed := p.Step.Rule + " " + dispute{p}.deed()
		if byDeed[deed] == nil {
			deeds = append(deeds, deed)
		}
		byDeed[deed] = append(byDeed[deed], p)
	}
	for _, deed := range deeds {
		if alike := s.untaken(byDeed[deed]); alike.steps() >= leastForHabit {
			s.add(alike, Cause{})
		}
	}
}

// uses counts the places that give a declaration its values, or returns 0 if it cannot.
func (s *search) uses(c rules.Conflict) (n int) {
	switch c.Part {
	case rules.Parameter, rules.Parameters:
		for _, fn := range s.analysis.Callers(c.Name) {
			n += countCalls(fn.Body().Block, c.Name)
		}
	case rules.Result:
		bodies := []*ir.Func{c.Func}
		if op := s.program.Directed[c.Name]; op != nil && c.Func.Kind == ir.DirectedCase {
			bodies = op.Cases
		}
		for _, fn := range bodies {
			if body := fn.Body(); body != nil {
				n += countReturns(body.Block)
			}
		}
	default:
	}
	return n
}

func countCalls(block ir.Block, name string) (n int) {
	for _, in := range block {
		exprs, blocks := ir.Parts(in)
		for _, e := range exprs {
			ir.InspectExpr(e, func(e ir.Expr) bool {
				if closure, ok := e.(*ir.Closure); ok {
					n += countCalls(closure.Body, name)
				} else if rules.Called(e) == name {
					n++
				}
				return true
			})
		}
		for _, inner := range blocks {
			n += countCalls(inner, name)
		}
	}
	return n
}

func countReturns(block ir.Block) (n int) {
	for _, in := range block {
		if _, ok := in.(*ir.Return); ok {
			n++
		}
		_, blocks := ir.Parts(in)
		for _, inner := range blocks {
			n += countReturns(inner)
		}
	}
	return n
}

var valueOrAbrupt = regexp.MustCompile(`^(?:either )?([^,\n]+?) or (a throw completion|an abrupt completion)$`)

// completed returns the edit that puts a header's one sort of value in a normal completion, or nil.
func completed(fn *ir.Func) *ir.Edit {
	m := valueOrAbrupt.FindStringSubmatch(fn.ResultSpan.Text())
	if m == nil || strings.Contains(m[1], " or ") {
		return nil
	}
	return &ir.Edit{Span: fn.ResultSpan, Text: "either a normal completion containing " + m[1] + " or " + m[2]}
}
