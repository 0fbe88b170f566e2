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
	case p.Outcome == interp.Repeats && w.chance(45) || isLoop(w.decider(p).Instr) && w.chance(15):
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
func (w *writer) routeTo(at pointID) route {
	const mostCalls = 8
	// The programs that come nearest may all be on a path from which the point cannot be reached.
	afresh := w.chance(22)
	var form *ir.Form // that the algorithm of the point, or of a call on the way, is for
	for calls := range mostCalls {
		a := w.points[at].algorithm
		if e := w.nearest(at); e != nil && !afresh && (calls == 0 || w.chance(70)) {
			return w.alongside(route{from: e, form: form}, a)
		}
		if len(a.Forms) > 0 && form == nil {
			form, afresh = pick(w.dice, a.Forms), false
			if r, ok := w.byForm(a, form, calls > 0); ok {
				return r
			}
		} else if r, ok := w.byCall(a); ok {
			return r
		}
		if at = pickOr(w.dice, w.callers[a.Name], noPoint); at == noPoint {
			break
		}
		w.leads = append(w.leads, w.points[at].clues)
	}
	return route{form: form}
}

// byForm may choose to write a form anew, or to put it where another case of the same operation is reached.
func (w *writer) byForm(a *algorithm, form *ir.Form, isOnTheWay bool) (route, bool) {
	if w.chance(25) || isOnTheWay && w.chance(40) {
		return route{form: form}, true
	}
	from := w.nearest(pick(w.dice, w.named[a.Name]).first)
	return route{from: from, form: form}, from != nil && w.chance(50)
}

// byCall finds a call that enters a built-in function, or perhaps one that gives a method a value of its kind.
func (w *writer) byCall(a *algorithm) (route, bool) {
	if b := pick(w.dice, a.builtins); b != nil {
		if borrowed, ok := w.inPlaceOfFellow(b); ok {
			return borrowed, true
		}
		return route{from: w.makerFor(b), builtin: b}, true
	}
	if fellow := pick(w.dice, w.methodsOf[a.home()]); fellow != nil && w.chance(70) {
		if e := w.pool.visitor(w.dice, fellow.first); e != nil {
			return route{from: e, builtin: w.builtinCalling(a), subject: w.lastName(e)}, true
		}
	}
	return route{}, false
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

// makerFor may return a program that has made a receiver for a method. It does if no single expression is known to.
func (w *writer) makerFor(b *builtin) *entry {
	if !b.isMethod() {
		return nil
	}
	if known := w.pool.traits[b.owner.Name]; known != nil && (len(known.expressions.items) == 0 || w.chance(35)) {
		return pick(w.dice, known.makers.items)
	}
	return nil
}

// builtinCalling returns a built-in function from which few calls lead to an algorithm, or nil.
func (w *writer) builtinCalling(callee *algorithm) *builtin {
	const walks, hops = 6, 3
	for range walks {
		a := callee
		for range hops {
			at := pickOr(w.dice, w.callers[a.Name], noPoint)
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
