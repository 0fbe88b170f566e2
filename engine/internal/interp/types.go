package interp

import (
	"math"
	"slices"
	"unicode"

	"github.com/stepcheck/stepcheck/engine/internal/syntax"
	"github.com/stepcheck/stepcheck/internal/ir"
)

// A typeTest reports whether a value may be of a type.
type typeTest func(Value) bool

// thoroughness says how far a typeTest looks.
type thoroughness uint8

const (
	// shallow is for a condition. It looks at the first few elements of a List.
	shallow thoroughness = iota
	// declared is for a declared type. A Parse Node is also of the nonterminals whose chains lead to it,
	// a character may be given as its numeric value, and the fields that the type spells out are tested too.
	declared
)

const maxTestedElements = 8

var plainKinds = map[ir.TypeKind]uint64{
	ir.LanguageValue: languageValues, ir.Undefined: 1 << KindUndefined, ir.Null: 1 << KindNull, ir.Boolean: 1 << KindBoolean,
	ir.String: 1 << KindString, ir.Symbol: 1 << KindSymbol, ir.BigInt: 1 << KindBigInt, ir.Number: 1 << KindNumber, ir.Math: mathValues,
	ir.ObjectType: 1 << KindObject, ir.RecordType: 1 << KindRecord, ir.ListType: 1<<KindList | 1<<KindText, ir.ParseNode: 1 << KindNode,
	ir.ClosureType: 1 << KindClosure, ir.FieldName: 1 << KindFieldName,
}

var completionKinds = map[ir.TypeKind]CompletionType{
	ir.NormalCompletion: Normal, ir.ThrowCompletion: Throw, ir.ReturnCompletion: Return,
	ir.BreakCompletion: Break, ir.ContinueCompletion: Continue,
}

// kindsOf returns the kinds that make up a type, if they are all that it asks.
func kindsOf(t *ir.Type) (uint64, bool) {
	kinds, ok := plainKinds[t.Kind]
	return kinds, ok && (t.Kind == ir.ClosureType || !t.Bounded && t.Name == "" && len(t.Args)+len(t.Fields) == 0)
}

// isVague reports whether a type was not understood, in whole or in part. One that is only loose comes with a test of its own.
func isVague(t *ir.Type) bool {
	return t.Kind == ir.Unknown || (t.Kind == ir.Union || t.Kind == ir.Except) && slices.ContainsFunc(t.Args, isVague)
}

// exactTestOf is testOf for a condition that chooses between steps. It gives up where the type cannot tell.
func exactTestOf(m *Machine, t *ir.Type) typeTest {
	test := testOf(m, t, shallow)
	if !isVague(t) {
		return test
	}
	return func(v Value) bool {
		if test(v) {
			panic(notRunnable("it cannot be told whether " + m.Describe(v) + " is “" + shortened(t.Span.Text()) + "”"))
		}
		return false
	}
}

func anything(Value) bool { return true }

func testOf(m *Machine, t *ir.Type, how thoroughness) typeTest {
	if t == nil {
		return anything
	}
	if kinds, ok := kindsOf(t); ok {
		return func(v Value) bool { return kinds>>v.tag&1 != 0 }
	}
	if literal, ok := m.literal(t); ok {
		return func(v Value) bool { return Same(v, literal) }
	}
	if completion, ok := completionKinds[t.Kind]; ok {
		return completionTest(m, t, completion, how)
	}
	switch t.Kind {
	case ir.Union:
		return unionTest(m, t, how)
	case ir.Except:
		if isVague(t.Args[1]) {
			return testOf(m, t.Args[0], how)
		}
		some, but := testOf(m, t.Args[0], how), testOf(m, t.Args[1], how)
		return func(v Value) bool { return some(v) && !but(v) }
	case ir.BigInt, ir.Number, ir.FiniteNumber, ir.IntegralNumber, ir.Math, ir.Integer:
		return numericTest(t)
	case ir.CodeUnit:
		return characterTest(math.MaxUint16, how)
	case ir.CodePoint:
		return characterTest(unicode.MaxRune, how)
	case ir.CodePoints:
		listed := listTest(characterTest(unicode.MaxRune, how))
		return func(v Value) bool { return v.tag != KindString && spellsText(v) || how == declared && listed(v) }
	case ir.Atom:
		return atomTest(t.Name)
	case ir.ObjectType, ir.RecordType:
		return withFieldTests(m, t, how, recordTest(m, t, how))
	case ir.ListType:
		return listTest(testOf(m, t.Args[0], how))
	case ir.ParseNode:
		return nodeTest(m.prog.Grammar.ByName[t.Name], how)
	default:
		return anything
	}
}

func characterTest(most uint64, how thoroughness) typeTest {
	kinds := characters
	if how == declared {
		kinds = smallIntegers
	}
	return func(v Value) bool { return kinds>>v.tag&1 != 0 && v.bits <= most }
}

// withFieldTests adds the types of "a Record with fields [[Key]] (a String) and ..." to the test of a declared type.
func withFieldTests(m *Machine, t *ir.Type, how thoroughness, test typeTest) typeTest {
	for _, f := range t.Fields {
		if how != declared || f.Type == nil {
			continue
		}
		rest, name, fits := test, m.field(f.Name), testOf(m, f.Type, how)
		test = func(v Value) bool {
			return rest(v) && (v.Record().get(name).tag == KindAbsent || fits(v.Record().get(name)))
		}
	}
	return test
}

func completionTest(m *Machine, t *ir.Type, completion CompletionType, how thoroughness) typeTest {
	if len(t.Args) == 0 {
		return func(v Value) bool { return v.Completion() == completion }
	}
	contained := testOf(m, t.Args[0], how)
	return func(v Value) bool { return v.Completion() == completion && contained(v.Unwrap()) }
}

func unionTest(m *Machine, t *ir.Type, how thoroughness) typeTest {
	var tests []typeTest
	for _, option := range t.Args {
		tests = append(tests, testOf(m, option, how))
	}
	return func(v Value) bool {
		for _, test := range tests {
			if test(v) {
				return true
			}
		}
		return false
	}
}

func numericTest(t *ir.Type) typeTest {
	kinds, low, high := mathValues, math.Inf(-1), math.Inf(1)
	switch t.Kind {
	case ir.BigInt:
		kinds = 1 << KindBigInt
	case ir.Number, ir.FiniteNumber, ir.IntegralNumber:
		kinds = 1 << KindNumber
	}
	if t.Bounded {
		low, high = t.Min, t.Max
	}
	integral := t.Kind == ir.IntegralNumber || t.Kind == ir.Integer
	return func(v Value) bool {
		if kinds>>v.tag&1 == 0 || integral && !isInteger(v) {
			return false
		}
		if v.tag == KindRational || v.tag == KindBigInt {
			return !t.Bounded || compare(v, Number(low)) >= 0 && compare(v, Number(high)) <= 0
		}
		f := v.Float()
		return f-f == 0 && low <= f && f <= high
	}
}

func atomTest(name string) typeTest {
	switch name {
	case "Data Block", "Shared Data Block":
		shared := name != "Data Block"
		return func(v Value) bool { return v.tag == KindBlock && v.Block().Shared == shared }
	case "CharSet":
		return func(v Value) bool { return v.tag == KindCharSet }
	case "grammar symbol":
		return func(v Value) bool { return v.tag == KindGrammarSymbol }
	default:
		return anything
	}
}

func listTest(element typeTest) typeTest {
	return func(v Value) bool {
		if v.tag != KindList && v.tag != KindText {
			return false
		}
		n := length(v)
		for i := range min(n, maxTestedElements) {
			if !element(elementAt(v, i)) {
				return false
			}
		}
		return n <= maxTestedElements || element(elementAt(v, n-1))
	}
}

func nodeTest(want *ir.Nonterminal, how thoroughness) typeTest {
	return func(v Value) bool {
		if v.tag != KindNode || want == nil {
			return v.tag == KindNode && how == declared
		}
		start := (*syntax.Node)(v.ptr)
		for how == declared && start.Parent != nil && soleChild(start.Parent) == start {
			start = start.Parent
		}
		for node := start; node != nil; node = soleChild(node) {
			if node.Form.Owner == want {
				return true
			}
			if node.Form.Owner.Lexical && !want.Lexical {
				break
			}
		}
		return false
	}
}

// requiredFields returns the fields or slots that every value of a type has.
func requiredFields(m *Machine, t *ir.Type) (names []string) {
	fields := slices.Clone(t.Fields)
	for _, kind := range m.linker.lineage(t.Name) {
		fields = append(fields, kind.Fields...)
	}
	for _, f := range fields {
		if !f.Optional {
			names = append(names, f.Name)
		}
	}
	return names
}

// recordTest tests for a kind of Record or object. An object is of a kind if it has the
// slots, or was made exotic. A Record is if it was made as one, or has the fields and no other kind.
func recordTest(m *Machine, t *ir.Type, how thoroughness) typeTest {
	var required, named []field
	for _, name := range requiredFields(m, t) {
		required = append(required, m.field(name))
	}
	for _, name := range requiredFields(m, &ir.Type{Fields: t.Fields}) {
		named = append(named, m.field(name))
	}
	hasAll := func(r *Record, fields []field) bool {
		return !slices.ContainsFunc(fields, func(f field) bool { return !r.has(f) })
	}
	isOfKind := func(r *Record) bool {
		return r.Kind() == t.Name || slices.ContainsFunc(m.linker.lineage(r.Kind()), func(k *ir.Kind) bool { return k.Name == t.Name })
	}
	kind, number := m.linker.kinds[t.Name], m.linker.typeTests
	m.linker.typeTests++
	if t.Kind == ir.ObjectType {
		return decidedByLayout(KindObject, number, func(r *Record) bool {
			if kind != nil && kind.Exotic {
				return isOfKind(r) && hasAll(r, named)
			}
			return hasAll(r, required)
		})
	}
	ofKind := decidedByLayout(KindRecord, number, isOfKind)
	mayBeUnnamed := t.Name == "" || len(required) > 0 || how == declared
	return func(v Value) bool {
		if v.tag != KindRecord {
			return false
		}
		if l := (*Record)(v.ptr).layout; number < len(l.tests) && l.kind != "" && len(named) == 0 && l.tests[number] != untested {
			return l.tests[number] == holds
		}
		if t.Name != "" && ofKind(v) {
			return len(named) == 0 || hasAll(v.Record(), named)
		}
		return mayBeUnnamed && (t.Name == "" || v.Record().Kind() == "") && hasAll(v.Record(), required)
	}
}

// decidedByLayout returns a test that runs once for each layout.
func decidedByLayout(kind Kind, number int, test func(*Record) bool) typeTest {
	return func(v Value) bool {
		if v.tag != kind {
			return false
		}
		r := (*Record)(v.ptr)
		l := r.layout
		if number >= len(l.tests) || l.tests[number] == untested {
			l.tests = extended(l.tests, number)
			if l.tests[number] = fails; test(r) {
				l.tests[number] = holds
			}
		}
		return l.tests[number] == holds
	}
}
