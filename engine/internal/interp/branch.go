package interp

import (
	"github.com/stepcheck/stepcheck/internal/ir"
)

// An Outcome is what happens at an instruction.
type Outcome uint8

// The outcomes.
const (
	Reached Outcome = iota // it starts
	Holds                  // one of its conditions does, of those that "and", "or" and "not" join
	Fails
	Abrupt  // one of its "?" meets an abrupt completion
	Repeats // it is a "For each" that runs its substeps more than once
)

func (o Outcome) String() string {
	return [...]string{"is reached", "holds", "does not hold", "is abrupt", "repeats"}[o]
}

// A Branch is an outcome at an instruction. Expr is the condition or the "?", as it is evaluated, or else nil.
type Branch struct {
	Site
	Expr    ir.Expr
	Outcome Outcome
}

// Evaluated returns what is evaluated for an expression: its meaning, if it has one.
func Evaluated(e ir.Expr) ir.Expr { return exact(e) }

// EachEvaluated visits all that an instruction evaluates, but for its blocks and the steps of closures.
func EachEvaluated(in ir.Instr, visit func(ir.Expr)) {
	exprs, _ := ir.Parts(in)
	for _, e := range exprs {
		inspect(e, visit)
	}
}

// BranchesOf lists the outcomes of an instruction, besides Reached, that a machine with Options.Branches notes.
func BranchesOf(site Site) (branches []Branch) {
	var condition func(ir.Expr)
	condition = func(e ir.Expr) {
		switch e := exact(e).(type) {
		case nil:
		case *ir.Not:
			condition(e.X)
		case *ir.And:
			condition(e.X)
			condition(e.Y)
		case *ir.Or:
			condition(e.X)
			condition(e.Y)
		default:
			branches = append(branches, Branch{site, e, Holds}, Branch{site, e, Fails})
		}
	}
	switch in := site.Instr.(type) {
	case *ir.Assert:
		return nil
	case *ir.If:
		condition(in.Cond)
	case *ir.Repeat:
		condition(in.Cond)
	case *ir.ForEach:
		branches = append(branches, Branch{site, nil, Repeats})
	}
	EachEvaluated(site.Instr, func(e ir.Expr) {
		if choice, ok := e.(*ir.Conditional); ok {
			condition(choice.Cond)
		} else if propagated(e) != nil {
			branches = append(branches, Branch{site, e, Abrupt})
		}
	})
	return branches
}

// branchSites gives each branch a site of its own, which is otherwise like that of its instruction.
type branchSites struct {
	ids map[Branch]siteID
	at  map[siteID]Branch
}

// outcome returns the site that notes an outcome of the instruction being compiled.
func (c *compiler) outcome(e ir.Expr, outcome Outcome) siteID {
	known, coverage := &c.m.branches, &c.m.coverage
	b := Branch{coverage.sites[c.site], exact(e), outcome}
	id, ok := known.ids[b]
	if !ok {
		if known.ids == nil {
			known.ids, known.at = map[Branch]siteID{}, map[siteID]Branch{}
		}
		id = coverage.add(b.Site)
		known.ids[b], known.at[id] = id, b
	}
	return id
}

// notingOutcome is branchOnTest, with each way out of the test passing the site of its outcome.
func (c *compiler) notingOutcome(test ir.Expr, when bool) []int {
	jumps, outcomes := c.branchOnTest(test, when), map[bool]Outcome{true: Holds, false: Fails}
	onward, taken := len(c.code), len(c.code)+1
	c.code = append(c.code, instruction{action: jump, site: c.outcome(test, outcomes[!when])})
	c.land(jumps...)
	c.code = append(c.code, instruction{action: jump, site: c.outcome(test, outcomes[when])})
	c.land(onward)
	return []int{taken}
}

// notedChoice returns the condition of a choice within an expression.
func (c *compiler) notedChoice(e ir.Expr) condition {
	switch e := exact(e).(type) {
	case *ir.Not:
		x := c.notedChoice(e.X)
		return func(fp frame) bool { return !x(fp) }
	case *ir.And:
		x, y := c.notedChoice(e.X), c.notedChoice(e.Y)
		return func(fp frame) bool { return x(fp) && y(fp) }
	case *ir.Or:
		x, y := c.notedChoice(e.X), c.notedChoice(e.Y)
		return func(fp frame) bool { return x(fp) || y(fp) }
	}
	test, holds, fails, reached := c.cond(e), c.outcome(e, Holds), c.outcome(e, Fails), &c.m.coverage.reached
	return func(fp frame) bool {
		if test(fp) {
			reached[holds] = 1
			return true
		}
		reached[fails] = 1
		return false
	}
}

// notingTurns returns a "For each" that notes its second turn.
func (c *compiler) notingTurns(t *traversal, body []instruction) statement {
	m, repeats := c.m, c.outcome(nil, Repeats)
	return func(fp frame) Value {
		for at, turn := t.start(fp), 0; t.advance(&at, fp); turn++ {
			if turn == 1 {
				m.coverage.reached[repeats] = 1
			}
			if v := m.execute(body, fp); v.tag != KindAbsent {
				return v
			}
		}
		return Value{}
	}
}

// completionOf compiles X of "? X".
func (c *compiler) completionOf(e ir.Expr) *term {
	x := c.term(propagated(e))
	if !c.m.options.Branches {
		return x
	}
	abrupt, reached := c.outcome(e, Abrupt), &c.m.coverage.reached
	return computed(func(fp frame) Value {
		v := x.get(fp)
		if v.IsAbrupt() {
			reached[abrupt] = 1
		}
		return v
	})
}

// TakeMarks appends a number for each instruction and branch that has been reached, and then forgets them all.
func (m *Machine) TakeMarks(marks []int) []int {
	m.coverage.each(func(id siteID) bool {
		marks = append(marks, int(id))
		return true
	})
	m.ForgetReached()
	return marks
}

// Marked returns what a number stands for, which differs between machines. Any that is less than one from TakeMarks is valid.
func (m *Machine) Marked(mark int) Branch {
	if b, ok := m.branches.at[siteID(mark)]; ok {
		return b
	}
	return Branch{Site: m.coverage.sites[mark]}
}
