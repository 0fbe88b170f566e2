package model

import (
	"fmt"
	"testing"

	"github.com/stepcheck/stepcheck/internal/ir"
	"github.com/stepcheck/stepcheck/internal/source"
)

func TestFieldsGivenByReference(t *testing.T) {
	traits := grid("", "Trait / Value Domain / Description",
		"[[Value]] / a String / Held.",
		"[[Fetcher]] / an Object or *undefined* / If the value is an Object it must be a function object.")
	p := program(t, section("id=traits", "Traits", traits)+"<p>[[Get]] is something else.</p>"+
		`<p>A <dfn>Property Descriptor</dfn> is sparse. Each field’s name is a trait from <emu-xref href="#traits"></emu-xref>.</p>`)
	expectKind(t, p, "Property Descriptor {Value?: String, Fetcher?: function object|undefined}")
	if k := kindNamed(t, p, "Property Descriptor"); k.Basis != ir.Stated {
		t.Errorf("it rests on %d", k.Basis)
	}
}

func TestProseConfirmsThePrelude(t *testing.T) {
	for prose, want := range map[string]ir.Basis{
		"": ir.Assumed,
		"Either a function object, or *null* at the top.":                   ir.Described,
		"Holds some function object.":                                       ir.Assumed,
		"Holds a function object, *null* at the top, and at first ~unset~.": ir.Assumed,
	} {
		p := program(t, grid(`caption="State Components for All Execution Contexts"`, "Component / Purpose", "Function / "+prose))
		expectKind(t, p, "execution context {Function: function object|null}")
		if got := kindNamed(t, p, "execution context").Fields[0].Type.WeakestBasis(); got != want {
			t.Errorf("%q: got %d, want %d", prose, got, want)
		}
	}
	if program(t, "").Types["Data Block"].Basis != ir.Assumed {
		t.Error("a term that no document defines is an assumption")
	}
	if program(t, "<p>The <dfn>Data Block</dfn> type has bytes.</p>").Types["Data Block"].Basis != ir.Described {
		t.Error("a term that the document defines is none")
	}
}

func TestRenamedSlotKeepsItsAssumedType(t *testing.T) {
	p := program(t, "<p>RegExp instances have [[OriginalText]] and [[Tally]] internal slots.</p>")
	expectKind(t, p, "RegExp {OriginalText: String, Tally}")
}

func TestKindWithAnotherName(t *testing.T) {
	p := program(t, "<p>Each execution context is represented by a <dfn>Frame Record</dfn>.</p>"+
		grid(`caption="Frame Record Fields"`, "Field Name / Value", "[[Depth]] / an integer"))
	expectKind(t, p, "execution context {Depth: integer}")
	if got := p.Types["Frame Record"].Name; got != "execution context" {
		t.Errorf("a Frame Record is a %s", got)
	}
}

func TestStruckRowsAndOddHeadings(t *testing.T) {
	library := grid(`id=t caption="Box Record Fields"`, "Field Name / Value",
		"[[A]] / a String", "[[B]] / a String", "[[C]] / a String", "[[D]] / a String", "[[E]] / a String")
	p := program(t, `<emu-table id=t caption="Box Record Fields"><table><tr><th>Method<th>Value
		<tr><td><del>[[A]]</del></td><td><del>a String</del></td></tr>
		<del><tr><td>[[B]]</td><td>a String</td></tr></del>
		<tr><td><del>[[C]]</del><ins>[[F]]</ins></td><td>a Number</td></tr>
		<tr><td>[[D]]</td><td>a Number<del>, like [[E]]</del></td></tr></table></emu-table>`, library)
	expectKind(t, p, "Box Record {D: Number, E: String, F: Number}")
}

func TestWordingsOfSlots(t *testing.T) {
	p := program(t, "<p>Kite instances have a Boolean-valued [[Up]] internal slot. They also have these internal slots:</p>"+
		"<ul><li>[[Tails]] is an integer, counting the tails, or is *undefined*.</li></ul>"+
		"<p>A reel is an anonymous built-in function that has a [[Tails]] internal slot.</p>")
	expectKind(t, p, "Kite {Up: Boolean, Tails: integer|undefined}")
	expectKind(t, p, "built-in function object < function object {Realm: Record, InitialName: String|null, Tails?}")
}

func TestOperationsOutsideHeaders(t *testing.T) {
	doc := parse(t, `<p><dfn><a href="x">plan_unpack</a></dfn> and <dfn><a href="x">unused</a></dfn></p>`+
		section("", "Pairs", `<p>Given « _a_, _b_ », <emu-eqn aoid="second">second(_p_) = _b_</emu-eqn>.</p>`,
			`<emu-eqn aoid="Lift">Lift(w) = 2</emu-eqn>`)+
		section(operation, "Load ( )", steps("Perform plan_unpack(1).")))
	expectFuncs(t, Link(doc, Options{}),
		"operation equation second(p) given b", "operation equation Lift(w)", "operation steps Load()",
		"operation signature plan_unpack(...arguments)")
}

func TestRestatedHeaderReplacesParameters(t *testing.T) {
	library := listRules + section(`type="sdo"`, "Static Semantics: Count ( _x_: a String ): an integer")
	p := program(t, section(`type="sdo"`, "Static Semantics: Count ( _x_: unknown )"), library)
	if got := describeFunc(p.Directed["Count"].Header); got != "case signature Count(x): integer" {
		t.Errorf("got %s", got)
	}
}

func TestBiblioOfAProposalAmendsAStandard(t *testing.T) {
	entry := `{"type": "op", "aoid": %q, "signature": {"parameters": [{"name": "_a_", "type": {"kind": "opaque", "type": "a String"}}]}}`
	library := parse(t, section(operation, "Same ( _x_: a String )", done)+section(operation, "Changed ( )", done))
	for location, want := range map[string]ir.Basis{"https://tc39.es/proposal-kites/": ir.Indexed, "https://tc39.es/ecma262/": ir.Stated} {
		text := fmt.Sprintf(`{"location": %q, "entries": [`+entry+`, `+entry+`]}`, location, "Same", "Changed")
		biblio, err := ParseBiblio(&source.File{Text: text})
		if err != nil {
			t.Fatal(err)
		}
		doc := parse(t, "")
		doc.Biblios = []*Biblio{biblio}
		p := Link(doc, Options{Libraries: []*Document{library}})
		if p.Operations["Changed"].Basis != want || p.Operations["Same"].Basis != ir.Stated || len(p.Funcs) != 2 {
			t.Errorf("%s: got %+v", location, p.Operations)
		}
	}
}

func TestMisspeltTypes(t *testing.T) {
	p := program(t, shapes+"<p>A <dfn>Strong</dfn> is vague.</p>"+section(operation,
		"Hue ( _a_: a Bolean, _b_: a Shpae Record, _c_: a gizmo, _d_: a Strong, _e_: a Square Record ): a Strng or *null*", done))
	got := ""
	for _, m := range p.Operations["Hue"].Misspelt {
		got += m.Span.Text() + ": " + m.Meant + ". "
	}
	if want := "Bolean: Boolean. Shpae Record: Shape Record. Strng: String. "; got != want {
		t.Errorf("got %s", got)
	}
}

func TestDeclaredPropagation(t *testing.T) {
	for declaration, want := range map[string]string{
		section("", "Implicit Completions"):                                     "normal<String>|throw",
		"<p>All calls here are implicitly wrapped in ReturnIfAbrupt.</p>":       "normal<String>|throw",
		"<p>Each operation may implicitly give a throw completion instead.</p>": "normal<String>|throw",
		"<p>All calls are implicitly cheap.</p>":                                "String",
	} {
		doc := parse(t, declaration+section(operation, "Name ( ): a String", done))
		doc.Partial = true
		fn := Link(doc, Options{}).Operations["Name"]
		if got := describeType(fn.Result); got != want || fn.Conventions.ImplicitPropagation != (want != "String") {
			t.Errorf("%s: got %s, %+v", declaration, got, fn.Conventions)
		}
	}
}
