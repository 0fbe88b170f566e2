package change

import (
	"fmt"
	"reflect"
	"slices"
	"strings"

	"github.com/stepcheck/stepcheck/engine/internal/interp"
	"github.com/stepcheck/stepcheck/internal/ir"
)

// A version is one side of a change.
type version struct {
	prog *ir.Program
	// renamed has the base's name for each operation that the head calls otherwise.
	renamed map[string]string
	// kinds has, for each kind, all that decides a test for it or the choice of its methods.
	kinds map[string]string
	// units has each algorithm under what makes a run choose it. A case has an entry for each form.
	units map[unit]*ir.Func
	order []unit
}

type unit struct {
	kind    ir.FuncKind
	name    string
	chooser string // a form, or the owner of a method
	nth     int    // among those that are otherwise alike
}

func newVersion(prog *ir.Program, renamed map[string]string) *version {
	v := &version{prog: prog, renamed: renamed, kinds: map[string]string{}, units: map[unit]*ir.Func{}}
	for _, kind := range prog.Kinds {
		var required []string
		for _, f := range kind.Fields {
			if !f.Optional && kind.Object {
				required = append(required, f.Name)
			}
		}
		slices.Sort(required)
		v.kinds[kind.Name] = fmt.Sprint(kind.Exotic, required, kind.Parent, v.kinds[kind.Parent])
	}
	for _, fn := range prog.Funcs {
		v.register(fn)
	}
	return v
}

func (v *version) nameOf(name string) string {
	if old, ok := v.renamed[name]; ok {
		return old
	}
	return name
}

func (v *version) register(fn *ir.Func) {
	u := unit{kind: fn.Kind, name: v.nameOf(fn.Name), chooser: fn.Owner}
	switch {
	case fn.Kind == ir.Shorthand: // its steps count where it is used
	case fn.Kind == ir.Fragment && fn.Clause != nil:
		v.add(unit{kind: fn.Kind, name: fn.Clause.ID}, fn)
	case len(fn.Forms) == 0:
		v.add(u, fn)
	default:
		if fn.Kind == ir.EarlyErrors {
			u.name = ""
		}
		for _, form := range fn.Forms {
			u.chooser = form.Text
			v.add(u, fn)
		}
	}
}

func (v *version) add(u unit, fn *ir.Func) {
	for v.units[u] != nil {
		u.nth++
	}
	v.units[u], v.order = fn, append(v.order, u)
}

// renames finds the operations that keep their clause and change their name.
func renames(base, head *ir.Program) map[string]string {
	has := func(prog *ir.Program, name string) bool {
		return prog.Operations[name] != nil || prog.Directed[name] != nil
	}
	gone := map[string]string{} // by the id of the clause
	for _, fn := range base.Funcs {
		if fn.Clause != nil && has(base, fn.Name) && !has(head, fn.Name) {
			gone[fn.Clause.ID] = fn.Name
		}
	}
	renamed, taken := map[string]string{}, map[string]bool{}
	for _, fn := range head.Funcs {
		if fn.Clause == nil || !has(head, fn.Name) || has(base, fn.Name) || renamed[fn.Name] != "" {
			continue
		}
		for _, id := range append([]string{fn.Clause.ID}, fn.Clause.OldIDs...) {
			if old := gone[id]; old != "" && !taken[old] {
				renamed[fn.Name], taken[old] = old, true
				break
			}
		}
	}
	return renamed
}

// grammar returns all that the parser is made from, and which cases prose lends from one form to another.
func (v *version) grammar() string {
	s := &shaper{version: v}
	for _, definition := range v.prog.Grammar.Definitions() {
		s.value(reflect.ValueOf(definition))
		if definition == nil {
			continue
		}
		for _, alternative := range definition.Alternatives {
			if alternative.Condition != nil {
				s.word(plain(alternative.Condition.Source.Text()))
			}
		}
	}
	var lent []string
	for borrower, lender := range v.prog.Grammar.Likenesses() {
		lent = append(lent, fmt.Sprintln(v.nameOf(borrower.Operation), borrower.Form.Text, lender.Text))
	}
	slices.Sort(lent)
	return string(s.out) + strings.Join(lent, "")
}

// intrinsics returns all that a realm is made from, besides steps.
func (v *version) intrinsics() string {
	s, described := &shaper{version: v}, v.prog.Intrinsics()
	s.value(reflect.ValueOf(described.Symbols))
	s.value(reflect.ValueOf(described.Globals))
	for _, o := range described.Objects {
		s.value(reflect.ValueOf(o).Elem())
		for _, p := range o.Properties {
			if p.Value.Steps != nil {
				s.word(plain(p.Value.Steps.Source.Text()))
			}
		}
	}
	return string(s.out)
}

// signature returns what a call depends on besides an algorithm's steps.
func signature(fn *ir.Func) string {
	var b strings.Builder
	for _, p := range fn.Params {
		fmt.Fprint(&b, p.Rest, p.Optional && fn.Kind != ir.Operation, ",")
	}
	fmt.Fprint(&b, fn.Receiver != nil, fn.Result == nil, interp.IsCompletion(fn.Result), fn.Compile == nil)
	return b.String()
}

// plain returns a text with its white space collapsed.
func plain(text string) string { return strings.Join(strings.Fields(text), " ") }
