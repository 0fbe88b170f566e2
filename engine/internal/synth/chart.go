package synth

import (
	"slices"

	"github.com/stepcheck/stepcheck/engine/internal/interp"
	"github.com/stepcheck/stepcheck/internal/ir"
	"github.com/stepcheck/stepcheck/internal/parallel"
)

// A pointID is the place of a point in its chart.
type pointID int32

const noPoint pointID = -1

// A point is something that a run may pass: an instruction, or one of its branches.
type point struct {
	interp.Branch
	algorithm *algorithm
	// gate is the instruction that a run passes just before. It is noPoint for the first of an algorithm.
	gate pointID
	// branches counts the branches of an instruction, which are the points that follow it.
	branches int
	// behind counts the points that lie behind an instruction: its own, and all that follow in its block.
	behind int
	// opensClosure is set for the first instruction of a closure, which something has yet to call once its gate is passed.
	opensClosure bool
	clues        *clues
}

// An algorithm is one that has steps, with its points.
type algorithm struct {
	*ir.Func
	first, end pointID
	clues      *clues   // of all its steps
	aliases    []*clues // of each slot
	builtins   []*builtin
}

// A chart holds the points of a specification, and which of them call which algorithms.
type chart struct {
	points     []point
	ids        map[interp.Branch]pointID
	algorithms []*algorithm
	named      map[string][]*algorithm // an operation, the implementations of a method, or the cases of a syntax-directed operation
	callers    map[string][]pointID
	methodsOf  map[*ir.Clause][]*algorithm // those that are defined side by side, for one kind of value
}

func newChart(prog *ir.Program) *chart {
	c := &chart{
		ids: map[interp.Branch]pointID{}, named: map[string][]*algorithm{},
		callers: map[string][]pointID{}, methodsOf: map[*ir.Clause][]*algorithm{},
	}
	parallel.Each(len(prog.Funcs), func(i int) { prog.Funcs[i].Body() })
	for _, fn := range prog.Funcs {
		if fn.Body() == nil || len(fn.Body().Block) == 0 || fn.Kind == ir.Shorthand {
			continue
		}
		a := &algorithm{Func: fn, first: pointID(len(c.points))}
		c.addBlock(a, fn.Body().Block, noPoint)
		a.end = pointID(len(c.points))
		c.algorithms, c.named[fn.Name] = append(c.algorithms, a), append(c.named[fn.Name], a)
		if home := a.home(); home != nil {
			c.methodsOf[home] = append(c.methodsOf[home], a)
		}
	}
	return c
}

// home returns the clause that holds a method and its fellows, or nil for any other algorithm.
func (a *algorithm) home() *ir.Clause {
	if a.Clause == nil || a.Kind != ir.InternalMethod && a.Kind != ir.ConcreteMethod {
		return nil
	}
	return a.Clause.Parent
}

func (c *chart) addBlock(a *algorithm, block ir.Block, gate pointID) {
	var own []pointID
	for _, in := range block {
		site := interp.Site{Func: a.Func, Instr: in}
		id, branches := c.add(point{Branch: interp.Branch{Site: site}, algorithm: a, gate: gate}), interp.BranchesOf(site)
		c.points[id].branches = len(branches)
		for _, b := range branches {
			c.add(point{Branch: b, algorithm: a, gate: id})
		}
		interp.EachEvaluated(in, func(e ir.Expr) {
			if name, _ := called(e); name != "" {
				c.callers[name] = append(c.callers[name], id)
			} else if closure, ok := e.(*ir.Closure); ok && len(closure.Body) > 0 {
				first := len(c.points)
				c.addBlock(a, closure.Body, id)
				c.points[first].opensClosure = true
			}
		})
		_, blocks := ir.Parts(in)
		for _, inner := range blocks {
			c.addBlock(a, inner, id)
		}
		gate, own = id, append(own, id)
	}
	for _, id := range own {
		c.points[id].behind = len(c.points) - int(id)
	}
}

func (c *chart) add(p point) pointID {
	id := pointID(len(c.points))
	c.points, c.ids[p.Branch] = append(c.points, p), id
	return id
}

// decider returns the instruction that decides whether a run passes a point.
func (c *chart) decider(p *point) *point {
	if p.gate == noPoint {
		return p
	}
	return &c.points[p.gate]
}

// calleesOf returns the operations and methods that an instruction calls, directly or through a few others.
func (c *chart) calleesOf(p *point) (callees []*algorithm) {
	const depth, most = 3, 24
	add := func(name string) {
		for _, a := range c.named[name] {
			if len(a.Forms) == 0 && len(callees) < most && !slices.Contains(callees, a) {
				callees = append(callees, a)
			}
		}
	}
	interp.EachEvaluated(p.Instr, func(e ir.Expr) {
		if name, _ := called(e); name != "" {
			add(name)
		}
	})
	done := 0
	for range depth - 1 {
		level := callees[done:]
		done = len(callees)
		for _, a := range level {
			for _, name := range a.Body().Calls {
				add(name)
			}
		}
	}
	return callees
}

// called returns the name of what an expression calls or refers to, or "", and the arguments.
func called(e ir.Expr) (name string, args []ir.Expr) {
	switch e := e.(type) {
	case *ir.Call:
		return e.Name, e.Args
	case *ir.MethodCall:
		return e.Name, e.Args
	case *ir.DirectedCall:
		return e.Name, e.Args
	case *ir.OperationRef:
		return e.Name, nil
	default:
		return "", nil
	}
}

// within reports whether a point belongs to one of some steps. A step with no
// instruction of its own, such as "Else,", has those of its substeps.
func (p *point) within(steps, hasInstructions map[*ir.Step]bool) bool {
	step := p.Step()
	if step == nil {
		return false
	}
	return steps[step] || step.Parent != nil && steps[step.Parent] && !hasInstructions[step.Parent]
}

// pointsOf returns the points of some steps.
func (c *chart) pointsOf(steps []*ir.Step) (points []pointID) {
	set, hasInstructions := map[*ir.Step]bool{}, map[*ir.Step]bool{}
	for _, step := range steps {
		set[step] = true
	}
	for i := range c.points {
		if step := c.points[i].Step(); set[step] {
			hasInstructions[step] = true
		}
	}
	for i := range c.points {
		if c.points[i].within(set, hasInstructions) {
			points = append(points, pointID(i))
		}
	}
	return points
}
