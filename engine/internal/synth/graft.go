package synth

import (
	"github.com/stepcheck/stepcheck/internal/ir"
)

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
