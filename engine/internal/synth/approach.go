package synth

import (
	"slices"
	"strings"

	"github.com/stepcheck/stepcheck/engine/internal/interp"
	"github.com/stepcheck/stepcheck/internal/ir"
)

// A route is what is known of the way to a point.
type route struct {
	from *entry // a program that comes near; nil to start afresh
	// What the program lacks, if that is known: a call of a built-in function, or an instance of a form.
	builtin *builtin
	form    *ir.Form
	// instead, if not nil, is a function that the program calls, and whose place the built-in function can take.
	instead *builtin
	// subject is a variable of the program that should be an argument of the call.
	subject string
}

// aimAt writes a program that may reach a target. If it is traced, it logs what happens on the way.
func (w *writer) aimAt(t target, traced bool) Program {
	p := &w.points[t.point]
	w.leads = []*clues{p.clues, w.decider(p).clues, p.algorithm.clues}
	if w.chance(30) {
		w.chooseType()
	}
	r := route{from: t.from}
	if r.from == nil {
		r = w.routeTo(t.point)
	}
	program := w.take(r, p)
	for range 3 {
		if !w.chance(22) {
			break
		}
		program = w.mutate(program)
	}
	if traced {
		program = w.change(program, w.trace)
	}
	return w.complete(program)
}

// take writes the program that a route suggests.
func (w *writer) take(r route, p *point) Program {
	var program Program
	if r.from != nil {
		program = w.adopt(r.from)
	}
	switch {
	case r.instead != nil:
		program.Source = strings.ReplaceAll(program.Source, member(r.instead.property.Key), member(r.builtin.property.Key))
	case r.builtin != nil:
		w.subject = r.subject
		program = w.withCall(program, r.builtin)
	case r.form != nil:
		program = w.withForm(program, r.form)
	case r.from == nil:
		program.Source = w.afterHoisted(w.statement())
	case isLoop(w.decider(p).Instr) && w.chance(15) || isLoop(p.Instr) && w.chance(25):
		program = w.change(program, w.repeat)
	case p.opensClosure && w.chance(60):
		program = w.change(program, w.addUse)
	case len(r.from.called) > 0 && w.chance(35):
		program = w.change(program, func(t *tree) string { return w.reargue(t, w.calledFor(r.from, p), p) })
	case p.Outcome == interp.Abrupt && w.chance(35):
		program = w.change(program, w.makeTrouble)
	case w.chance(35):
		program = w.change(program, w.followClue)
	default:
		program = w.mutate(program)
	}
	return program
}

func isLoop(in ir.Instr) bool {
	switch in.(type) {
	case *ir.ForEach, *ir.Repeat:
		return true
	default:
		return false
	}
}

// calledFor returns the built-in function of a program that is likeliest to lead to a point.
func (w *writer) calledFor(e *entry, p *point) *algorithm {
	if slices.Contains(e.called, p.algorithm) {
		return p.algorithm
	}
	var called lottery[*algorithm]
	for _, a := range e.called {
		called.add(a, 1)
		if slices.Contains(a.Body().Calls, p.Func.Name) {
			called.add(a, 8)
		}
	}
	return called.draw(w.dice)
}

// adopt takes up a program to change it.
func (w *writer) adopt(e *entry) Program {
	w.variables, w.taken = e.variables, e.Source
	for _, name := range usualNames { // those of a module or a function, of whose values nothing is known
		if mentions(e.Source, name) && !slices.ContainsFunc(w.variables, func(v variable) bool { return v.name == name }) {
			w.variables = append([]variable{{name: name}}, w.variables...)
		}
	}
	if len(e.called) > 0 {
		w.leads = append(w.leads, pick(w.dice, e.called).clues)
	}
	return e.Program
}

// routeTo walks back from a point, through the steps before it and then through the
// calls of its algorithm, until it finds a program that got that far or a way to write one.
func (w *writer) routeTo(at pointID) (r route) {
	const mostCalls = 8
	// The programs that come nearest may all be on a path from which the point cannot be reached.
	afresh, first := w.chance(22), w.points[at].algorithm
	for range mostCalls {
		if !afresh {
			if r.from = w.nearest(at); r.from != nil && (w.points[at].algorithm == first || w.chance(70)) {
				return w.alongside(r, w.points[at].algorithm)
			}
		}
		a := w.points[at].algorithm
		if r.from = nil; len(a.builtins) > 0 {
			r.builtin, r.form = pick(w.dice, a.builtins), nil
			if borrowed, ok := w.inPlaceOfFellow(r.builtin); ok {
				return borrowed
			}
			return w.withReceiver(r)
		}
		if len(a.Forms) > 0 && r.form == nil {
			if r.form = pick(w.dice, a.Forms); w.chance(25) || a != first && w.chance(40) {
				return r
			}
			afresh = false
			if r.from = w.nearest(pick(w.dice, w.named[a.Name]).first); r.from != nil && w.chance(50) {
				return r
			}
		}
		if fellows := w.methodsOf[a.home()]; len(fellows) > 0 && w.chance(70) {
			if e := w.pool.visitor(w.dice, pick(w.dice, fellows).first); e != nil {
				return route{from: e, builtin: w.builtinCalling(a), subject: w.lastName(e)}
			}
		}
		if at = w.caller(a); at == noPoint {
			break
		}
		w.leads = append(w.leads, w.points[at].clues)
	}
	return r
}

// nearest returns a program that reaches a point, or else the last that one has reached before it in its algorithm.
func (w *writer) nearest(at pointID) *entry {
	for ; at != noPoint; at = w.points[at].gate {
		if e := w.pool.visitor(w.dice, at+pointID(w.IntN(w.points[at].branches+1))); e != nil {
			return e
		}
		if e := w.pool.visitor(w.dice, at); e != nil {
			return e
		}
	}
	return nil
}

// alongside now and then has a program that is already within an algorithm enter it in another way.
func (w *writer) alongside(r route, a *algorithm) route {
	switch {
	case r.form != nil:
	case len(a.Forms) > 0 && w.chance(20):
		r.form = pick(w.dice, a.Forms)
	case len(a.builtins) > 0 && w.chance(40):
		if borrowed, ok := w.inPlaceOfFellow(pick(w.dice, a.builtins)); ok {
			return borrowed
		}
	case len(r.from.called) > 0 && w.chance(8):
		r.builtin = pick(w.dice, pick(w.dice, r.from.called).builtins)
	}
	return r
}

// inPlaceOfFellow now and then finds a program that got far into another function of the same object. What suits one often suits all.
func (w *writer) inPlaceOfFellow(b *builtin) (route, bool) {
	if b.owner == nil || !w.chance(35) {
		return route{}, false
	}
	for range 4 {
		fellow := pick(w.dice, w.members[b.owner.Name])
		if fellow == b || fellow.algorithm == nil || fellow.property.IsAccessor() != b.property.IsAccessor() {
			continue
		}
		a := fellow.algorithm
		count := int(a.end - a.first)
		e := w.pool.visitor(w.dice, a.first+pointID(max(w.IntN(count), w.IntN(count))))
		if e != nil && strings.Contains(e.Source, member(fellow.property.Key)) {
			return route{from: e, builtin: b, instead: fellow}, true
		}
	}
	return route{}, false
}

// lastName returns one of a program's variables, with a leaning to the last and to those that hold objects with slots.
func (w *writer) lastName(e *entry) string {
	var names lottery[string]
	for i, v := range e.variables {
		names.add(v.name, float64((i+1)*(1+4*min(len(v.slots), 1))))
	}
	for _, name := range usualNames {
		if e.Module && mentions(e.Source, name) {
			names.add(name, 1)
		}
	}
	return names.draw(w.dice)
}

// withReceiver starts the call of a method from a program that has made an object for it, where the vocabulary may have none.
func (w *writer) withReceiver(r route) route {
	if !r.builtin.isMethod() {
		return r
	}
	if known := w.pool.traits[r.builtin.owner.Name]; known != nil && (len(known.expressions.items) == 0 || w.chance(35)) {
		r.from = pick(w.dice, known.makers.items)
	}
	return r
}

// caller returns one of the points that call an algorithm, or noPoint.
func (w *writer) caller(a *algorithm) pointID {
	if callers := w.callers[a.Name]; len(callers) > 0 {
		return pick(w.dice, callers)
	}
	return noPoint
}

// builtinCalling returns a built-in function from which few calls lead to an algorithm, or nil.
func (w *writer) builtinCalling(callee *algorithm) *builtin {
	const walks, hops = 6, 3
	for range walks {
		a := callee
		for range hops {
			at := w.caller(a)
			if at == noPoint {
				break
			}
			if a = w.points[at].algorithm; len(a.builtins) > 0 {
				return pick(w.dice, a.builtins)
			}
		}
	}
	return nil
}

func (w *writer) withCall(p Program, b *builtin) Program {
	p.Source = lines(p.Source, w.result(w.call(b, "")))
	return p
}

// withForm puts an instance of a form into a program, as near to where it can stand as may be.
func (w *writer) withForm(p Program, form *ir.Form) Program {
	w.detours = w.IntN(3)
	inScript, inModule := w.distance(w.goal(scriptGoal), form), w.distance(w.goal(moduleGoal), form)
	if min(inScript, inModule) == unreachable {
		return w.withText(p, form)
	}
	if p.Source == "" {
		if w.chance(60) {
			w.hoist(w.value())
		}
		p.Module = inScript == unreachable || inModule != unreachable && w.chance(8)
		p.Source = w.afterHoisted(w.deriveWith(w.goal(goalOf(p.Module)), form, w.IntN(3)))
		return w.thenUse(p)
	}
	p.Module = p.Module || inScript == unreachable
	return w.thenUse(w.change(p, func(t *tree) string { return w.graft(t, form) }))
}

// thenUse now and then runs what a program has only defined so far.
func (w *writer) thenUse(p Program) Program {
	if w.chance(15) {
		p.Source = lines(p.Source, w.result(w.phraseWith("invocation", holes{"it": w.variableName()})))
	}
	return p
}

func (w *writer) graft(t *tree, form *ir.Form) string {
	var places lottery[int]
	for i := range t.places {
		if d := w.distance(t.places[i].rules[0], form); d != unreachable {
			steps := float64(d/stepDistance) + 1
			places.add(i, 1/(steps*steps*steps))
		}
	}
	if len(places.items) == 0 {
		return ""
	}
	at := places.draw(w.dice)
	p := &t.places[at]
	if w.chance(60) {
		w.spare = append(t.children(at), t.part(at))
	}
	text := w.deriveWith(p.rules[0], form, w.IntN(3))
	if w.spare = nil; p.role == statementRole && w.chance(30) {
		return t.insertStatement(p, text, w.chance(50))
	}
	return t.replace(p, text)
}

// withText passes a String with an instance of a form, for a grammar that only built-in functions parse by.
func (w *writer) withText(p Program, form *ir.Form) Program {
	var goals []*rule
	for _, goal := range w.textGoals {
		if w.distance(goal, form) != unreachable {
			goals = append(goals, goal)
		}
	}
	if len(goals) == 0 {
		return w.mutate(p)
	}
	goal := pick(w.dice, goals)
	text := quote(w.deriveWith(goal, form, w.IntN(5)))
	if p.Source == "" || w.chance(30) {
		if e := w.nearest(pick(w.dice, w.parsers[goal])); e != nil {
			p = w.adopt(e)
		}
	}
	return w.change(p, func(t *tree) string {
		at := w.placeThat(t, func(p *place) bool { return p.role.isExpression() && isEnclosed(t.textAt(p), `"`, `"`) })
		if at == nil {
			at = w.placeThat(t, isExpression)
		}
		if at == nil {
			return ""
		}
		return t.replace(at, text)
	})
}
