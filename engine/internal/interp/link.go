package interp

import (
	"fmt"
	"slices"
	"strings"

	"github.com/stepcheck/stepcheck/internal/ir"
)

// A linker finds the functions of one machine.
type linker struct {
	functions   map[*ir.Func]*function
	cases       map[caseKey]*function
	directed    map[string]*directed
	kinds       map[string]*ir.Kind
	traits      map[*ir.Func]*traits
	installs    map[installKey]*layout
	steps       map[string]*ir.Func // by the key of the id of their clause
	fieldChecks map[fieldKey][]fieldCheck
	typeTests   int // how many have been given a number
}

type caseKey struct {
	source *ir.Func
	form   *ir.Form
}

type installKey struct {
	from   *layout
	clause string
}

func newLinker(prog *ir.Program) linker {
	l := linker{
		functions: map[*ir.Func]*function{}, cases: map[caseKey]*function{}, directed: map[string]*directed{},
		kinds: map[string]*ir.Kind{}, traits: map[*ir.Func]*traits{}, installs: map[installKey]*layout{},
		steps: map[string]*ir.Func{}, fieldChecks: map[fieldKey][]fieldCheck{},
	}
	for _, kind := range prog.Kinds {
		l.kinds[kind.Name] = kind
	}
	return l
}

// lineage returns a kind and then those that it specialises.
func (l *linker) lineage(name string) (kinds []*ir.Kind) {
	for k := l.kinds[name]; k != nil && !slices.Contains(kinds, k); k = l.kinds[k.Parent] {
		kinds = append(kinds, k)
	}
	return kinds
}

// StandInFor returns the stand-in that replaces an algorithm, or nil.
func (o *Options) StandInFor(source *ir.Func) StandIn {
	if s := o.StandIns[source.Title]; s != nil {
		return s
	}
	return o.StandIns[source.Name]
}

func (m *Machine) function(source *ir.Func) *function {
	fn := m.linker.functions[source]
	if fn == nil {
		fn = &function{m: m, entrance: enterFirst, source: source, params: len(source.Params)}
		fn.rest = slices.IndexFunc(source.Params, isRest)
		if source.Kind == ir.Builtin || IsCompletion(source.Result) {
			fn.wrap = Normal
		}
		if fn.standIn = m.options.StandInFor(source); fn.standIn != nil {
			fn.entrance = enterStandIn
		}
		m.linker.functions[source] = fn
	}
	return fn
}

func isRest(p ir.Param) bool { return p.Rest }

// IsCompletion reports whether a declared type is that of Completion Records.
func IsCompletion(t *ir.Type) bool {
	if t == nil {
		return false
	}
	_, ok := completionKinds[t.Kind]
	return ok || t.Kind == ir.Union && slices.ContainsFunc(t.Args, IsCompletion)
}

// operation returns an abstract operation. One that nothing defines fails when it is called.
func (m *Machine) operation(name string) *function {
	if source := m.prog.Operations[name]; source != nil {
		return m.function(m.extended(source))
	}
	run := m.options.StandIns[name]
	if run == nil {
		run = func(*Machine, []Value) Value { panic(notRunnable("nothing defines " + name)) }
	}
	return &function{m: m, entrance: enterStandIn, standIn: run}
}

// methodField returns the field of a method. That of an internal method is named like a slot.
func (h *Heap) methodField(name string) field {
	if inner, ok := strings.CutPrefix(name, "[["); ok {
		return h.field(strings.TrimSuffix(inner, "]]"))
	}
	return h.field(name + "()")
}

// methodOf returns the definition of a method that applies to a receiver.
func (m *Machine) methodOf(receiver Value, name string, f field) *function {
	l := receiver.Record().layout
	if fn := l.method(f); fn != nil {
		return fn
	}
	if method := m.prog.Methods[name]; method != nil && !l.exact {
		for _, kind := range m.linker.lineage(l.kind) {
			if i := slices.IndexFunc(method.Concretes, func(c *ir.Func) bool { return c.Owner == kind.Name }); i >= 0 {
				l.methods = extended(l.methods, int(f))
				l.methods[f] = m.function(method.Concretes[i])
				return l.methods[f]
			}
		}
	}
	panic(misstep(fmt.Sprintf("%s has no %s method", m.Describe(receiver), name)))
}

// within reports whether an algorithm stands in the clause with an id, or in a subclause.
func (m *Machine) within(source *ir.Func, id string) bool {
	outer := m.prog.Clauses[id]
	for clause := source.Clause; clause != nil; clause = clause.Parent {
		if clause == outer || clause.ID == id {
			return true
		}
	}
	return false
}

// Install gives an object all the internal methods that the clause with an id defines. kind may be empty.
func (m *Machine) Install(object Value, clause, kind string) {
	r := object.Record()
	key := installKey{r.layout, clause + " " + kind}
	if m.linker.installs[key] == nil {
		m.linker.installs[key] = m.installed(r.layout, &ir.Install{Clause: clause, Kind: kind})
	}
	m.move(r, m.linker.installs[key])
}

// installed returns the layout that an object has after an Install.
func (m *Machine) installed(l *layout, in *ir.Install) *layout {
	if !l.exact {
		panic(misstep("only an object has internal methods"))
	}
	found := false
	for _, source := range m.prog.Funcs {
		if source.Kind != ir.InternalMethod || source.Notation == ir.SignatureOnly || !m.within(source, in.Clause) {
			continue
		}
		name := strings.Trim(source.Name, "[]")
		if chosen := len(in.Methods) == 0 || slices.Contains(in.Methods, name); chosen && !slices.Contains(in.Except, name) {
			l, found = l.after(change{field: m.field(name), method: m.function(source)}), true
		}
	}
	if !found {
		panic(notRunnable("the clause " + in.Clause + " defines no such internal method"))
	}
	if kind := m.linker.kinds[in.Kind]; kind != nil && kind.Exotic && l.kind != kind.Name {
		l = l.after(change{kind: kind.Name})
	}
	return l
}
