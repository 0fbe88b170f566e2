package interp

import (
	"fmt"

	"github.com/stepcheck/stepcheck/internal/ir"
)

// A signature holds an algorithm to the types that its header declares. The zero signature asks nothing.
type signature struct {
	source *ir.Func
	params []typeTest
	result typeTest
}

// A fieldCheck holds a field to the type that a kind declares for it.
type fieldCheck struct {
	declared *ir.Type
	test     typeTest
}

type fieldKey struct {
	layout *layout
	field  field
}

// declaredTest returns nil for a type that the document itself does not declare.
func declaredTest(m *Machine, t *ir.Type) typeTest {
	if t == nil || !t.WeakestBasis().IsEvidence() {
		return nil
	}
	return testOf(m, t, declared)
}

func signatureOf(m *Machine, source *ir.Func) *signature {
	s := &signature{source: source, result: declaredTest(m, source.Result)}
	for _, p := range source.Params {
		s.params = append(s.params, declaredTest(m, p.Type))
	}
	return s
}

func (s *signature) checkArguments(m *Machine, args []Value) {
	for i, test := range s.params {
		switch p := s.source.Params[i]; {
		case args[i].tag == KindAbsent && !p.Optional && s.source.Kind != ir.Builtin:
			violate(m, m.at, fmt.Sprintf("%s is given no value for _%s_", s.source.Name, p.Name))
		case args[i].tag != KindAbsent && test != nil && !test(args[i]):
			violate(m, m.at, fmt.Sprintf("%s is given %s for _%s_, %s", s.source.Name, m.Describe(args[i]), p.Name, declaredAs(p.Type)))
		}
	}
}

func (s *signature) checkResult(m *Machine, v Value) {
	if s.result != nil && v.tag != tailCallTag && !s.result(v) {
		violate(m, m.returnedAt, fmt.Sprintf("%s returns %s, %s", s.source.Name, m.Describe(v), declaredAs(s.source.Result)))
	}
}

// checkBuiltinResult reports at its own step a result that no program may see. No header declares
// that, so otherwise only the operations that call every built-in function would seem to be wrong.
func checkBuiltinResult(m *Machine, v Value) {
	if v.IsAbrupt() || v.tag == tailCallTag {
		return
	}
	if v = v.Unwrap(); v.tag != KindAbsent && languageValues>>v.tag&1 == 0 {
		violate(m, m.returnedAt, "a built-in function returns "+m.Describe(v)+", which is no ECMAScript language value")
	}
}

// checkField holds a field that has been set to its declared type. If an object is of several kinds, one must allow the value.
func checkField(m *Machine, of Value, f field) {
	key := fieldKey{of.Record().layout, f}
	checks, ok := m.linker.fieldChecks[key]
	if !ok {
		checks = fieldChecks(m, of, m.names.fields.names[f])
		m.linker.fieldChecks[key] = checks
	}
	v := of.Record().get(f)
	for _, check := range checks {
		if check.test == nil || check.test(v) {
			return
		}
	}
	if len(checks) == 0 {
		return
	}
	set := provisionalField{of.Record(), f, v, checks[0].declared, m.at}
	if standsForNone := v == Null || v == Undefined || v == m.known.empty; !standsForNone || m.current == nil {
		set.violate(m)
	} else if len(m.current.provisional) < maxProvisional {
		m.current.provisional = append(m.current.provisional, set)
	}
}

// A provisionalField has been set to *null*, *undefined* or ~empty~, which its type lacks. That is
// let pass if it has another value by the end of the call, as [[InitialName]] has in CreateBuiltinFunction.
type provisionalField struct {
	of       *Record
	field    field
	value    Value
	declared *ir.Type
	at       siteID
}

const maxProvisional = 64 // of one call

func (c *Call) checkProvisional() {
	for _, set := range c.provisional {
		if set.of.get(set.field) == set.value {
			set.violate(c.Machine)
		}
	}
}

func (p provisionalField) violate(m *Machine) {
	violate(m, p.at, fmt.Sprintf("[[%s]] is set to %s, %s", m.names.fields.names[p.field], m.Describe(p.value), declaredAs(p.declared)))
}

func fieldChecks(m *Machine, of Value, name string) (checks []fieldCheck) {
	kinds := m.linker.lineage(of.Record().Kind())
	if of.tag == KindObject {
		kinds = m.prog.Kinds
	}
	isOfKind := func(kind *ir.Kind) bool {
		return of.tag != KindObject || kind.Object && recordTest(m, &ir.Type{Kind: ir.ObjectType, Name: kind.Name}, declared)(of)
	}
	for _, kind := range kinds {
		for _, f := range kind.Fields {
			if f.Name == name && isOfKind(kind) {
				checks = append(checks, fieldCheck{f.Type, declaredTest(m, f.Type)})
			}
		}
	}
	return checks
}

func declaredAs(t *ir.Type) string {
	if t.Span.File == nil {
		return "which is outside its declared type"
	}
	return fmt.Sprintf("which is outside the type declared at line %d", t.Span.File.Position(t.Span.Start).Line)
}

func violate(m *Machine, at siteID, message string) {
	m.options.Violation(&RunError{Message: message, Site: m.coverage.sites[at]})
}
