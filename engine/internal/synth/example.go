package synth

import (
	"fmt"
	"slices"
	"strings"

	"github.com/stepcheck/stepcheck/internal/ir"
)

// Examples returns programs with instances of those productions that another version's grammar
// lacks or restricts otherwise. Some break the restrictions. No step need tell such versions apart.
func (s *Synthesizer) Examples(other *ir.Grammar, seed uint64, count int) (programs []Program) {
	theirs := map[string]bool{}
	for _, d := range other.Definitions() {
		for _, a := range d.Alternatives {
			theirs[spelling(d, a)] = true
		}
	}
	var forms []*ir.Form
	for _, d := range s.Definitions() {
		for _, a := range d.Alternatives {
			if !theirs[spelling(d, a)] && !slices.Contains(forms, a.Form) {
				forms = append(forms, a.Form)
			}
		}
	}
	empty := newPool(len(s.points))
	for i := 0; i < count && len(forms) > 0; i++ {
		w := &writer{Synthesizer: s, dice: newDice(seed, uint64(i)), pool: empty}
		form := forms[i%len(forms)]
		if w.chance(50) {
			w.defied = form
		}
		if p := w.complete(w.withForm(Program{}, form)); p.Source != "" {
			programs = append(programs, p)
		}
	}
	slices.SortStableFunc(programs, func(a, b Program) int { return a.Size() - b.Size() })
	return programs
}

// spelling returns all that decides what an alternative matches.
func spelling(d *ir.Definition, a *ir.Alternative) string {
	condition := ""
	if a.Condition != nil {
		condition = strings.Join(strings.Fields(a.Condition.Source.Text()), " ")
	}
	return fmt.Sprint(a.Form.Text, d.Params, d.NotBefore, a.Guard, a.Symbols, a.Except, condition, a.NotForGoal, a.NonStrict, a.Ordered)
}
