package model

import (
	"strings"
	"testing"

	"github.com/stepcheck/stepcheck/internal/ir"
	"github.com/stepcheck/stepcheck/internal/source"
)

const (
	operation = `type="abstract operation"`
	listRules = `<emu-grammar type="definition">
		Items :
			Item
			Items ',' Item?

		Item : 'x'
	</emu-grammar>`
)

var done = steps("Return 1.")

func TestHeaders(t *testing.T) {
	expectFuncs(t, program(t,
		section(operation, "Pick (\n_from_: a List of Strings, or *null*,\noptional _n_ : unknown,\n): either a normal completion "+
			"containing a String or a throw completion", done)+
			section(operation, "Static Semantics: Edit ( <del>_a_: a String,</del> <ins>_b_: a gizmo or *undefined*,</ins> ): <del>a "+
				"String</del><ins>a Boolean</ins>", done)+
			section(`type="host-defined abstract operation"`, "HostWait ( ): ~unused~")+
			section(operation, "<del>Gone ( )</del>", done)+
			section("example "+operation, "Example ( )", done)+
			section("", "Widget.from ( _a_ [ , _b_ [ , ..._c_ ] ] )", done, "<emu-note>"+done+"</emu-note>")+
			section("", "Widget ( . . . )", "<p>See elsewhere.</p>")+
			section("", "set Widget.prototype.size", "<p>It is called with argument _n_.</p>", done)+
			section("", "The Comma Operator ( ',' )", "<p>For any _list_:</p>", steps("Return _list_."))),
		"operation steps Pick(from: List<String>|null, n?): normal<String>|throw",
		"operation steps Edit(b: ?|undefined): Boolean",
		"operation signature HostWait(): ~unused~",
		"built-in steps Widget.from(a, b?, ...c?)",
		"built-in steps set Widget.prototype.size(n)",
		"fragment steps The Comma Operator ( ',' )() given list")
}

func TestOtherNotations(t *testing.T) {
	expectFuncs(t, program(t,
		section("", "Sizes", `<emu-eqn aoid="unit">unit = 4</emu-eqn>`, `<emu-eqn aoid="Area">Area(_w_, _h_) = _w_ × _h_</emu-eqn>`)+
			section(operation, "Weigh ( _x_: a String ): a Number", grid("", "Argument Type / Result", "String / Return 1."))+
			section(`aoid="IfBroken"`, "IfBroken ( _x_ )", steps("IfBroken(_x_)."), "<p>means the same thing as:</p>", done)+
			section(operation, "Slow ( ): a Number", steps(`[id="step-slow"] Return 1.`))+
			section("", "Annex", `<emu-alg replaces-step="step-slow">1. Return 2.</emu-alg>`)),
		"operation equation unit()",
		"operation equation Area(w, h)",
		"operation table Weigh(x: String): Number",
		"shorthand steps IfBroken(x)",
		"operation steps Slow(): Number patched at step-slow")
}

func TestSyntaxDirectedOperations(t *testing.T) {
	p := program(t, listRules+
		section(`type="sdo"`, "Static Semantics: Count ( _base_: an integer ): an integer",
			"<p>Any production has this default definition:</p>", done,
			"<emu-grammar>Items : Items ',' Item?</emu-grammar>", done,
			"<emu-grammar><del>Items : Item</del></emu-grammar>", done,
			"<ul><li>The Count of <emu-grammar>Item : 'x'</emu-grammar> is 1.</li></ul>")+
		section("", "Static Semantics: Early Errors", "<emu-grammar>Item : 'x'</emu-grammar>",
			"<ul><li>It is a Syntax Error if any source text is matched by this production.</li></ul>")+
		section("", "Annex", "<p>The static semantics of Count are augmented:</p>", "<emu-grammar>Items : Item</emu-grammar>", done))
	expectFuncs(t, p,
		"case steps Count by default(base: integer): integer",
		"case steps Count of Items : Items ',' Item(base: integer): integer",
		"case sentence Count of Item : 'x'(base: integer): integer",
		"early rules Early Errors of Item : 'x'()",
		"case steps Count of Items : Item(base: integer): integer")
	if d := p.Directed["Count"]; d.Default == nil || len(d.Cases) != 3 || len(d.Cases[0].Forms) != 2 {
		t.Errorf("Count is %+v", d)
	}
	if !p.Grammar.ByName["Item"].Forms[0].Forbidden || p.Grammar.ByName["Items"].Forms[0].Forbidden {
		t.Error("only Item is forbidden")
	}
}

func TestMethods(t *testing.T) {
	p := program(t, section("", "Shape Records", "<p>A <dfn>Shape Record</dfn> is drawn.</p>",
		grid(`type="abstract methods" of="Shape Records"`, "Method / Purpose", "Area ( _scale_: a Number ): a Number / Measures."),
		section("", "Round Shape Records",
			section(`type="concrete method"`, "Area ( _scale_: a Number ): a Number",
				"<dl class=header><dt>for<dd>a Round Shape Record _r_</dl>", done)))+
		section("", "Objects", grid("", "Internal Method / Signature", "[[Peek]] / (_key_, any) → Object | Null"))+
		section("", "Lazy Exotic Objects",
			section("", "[[Peek]] ( _k_, _v_ )",
				"<p>The [[Peek]] internal method of a lazy exotic object _o_ takes arguments _k_ (a String) and _v_.</p>", done)))
	expectFuncs(t, p,
		"concrete signature Area of any Shape Record(scale: Number): Number",
		"concrete steps Area of Round Shape Record(scale: Number): Number on r",
		"internal signature [[Peek]] of any Object(key, argument2: value): normal<Object|null>|throw",
		"internal steps [[Peek]] of Lazy exotic object(k: String, v) on o")
	if m := p.Methods["Area"]; len(m.Abstracts) != 1 || len(m.Concretes) != 1 {
		t.Errorf("Area is %+v", m)
	}
	expectKind(t, p, "Round Shape Record < Shape Record {}")
	if !kindNamed(t, p, "Lazy exotic object").Exotic {
		t.Error("a kind with methods and no slots is exotic")
	}
}

func TestOldEditions(t *testing.T) {
	p := program(t, listRules+
		section(`id="sec-algorithm-conventions"`, "Algorithm Conventions", section("", implicitCompletions, done))+
		section(`aoid="Pad"`, "Pad ( _s_ [ , _n_ ] )", "<p>It takes arguments _s_ (a String) and _n_, and uses _width_ and _t_.</p>",
			steps("Let _t_ be _width_."))+
		section("", "Widgets", "<p>The abstract operation thisWidget takes argument _value_.</p>", done)+
		section("", "Widget Cleanup Functions", "<p>When a widget cleanup function _F_ is called with argument _x_:</p>", steps("Return _F_."))+
		section("", "Static Semantics: Count", "<p>With parameter _base_.</p>", "<emu-grammar>Item : 'x'</emu-grammar>", done,
			section("", "List Rules", "<emu-grammar>Items : Item</emu-grammar>", done))+
		section("", "Item", "<p>The production <emu-grammar>Item : 'x'</emu-grammar> evaluates as follows:</p>", done))
	expectFuncs(t, p,
		"operation steps Pad(s: String, n?) given width",
		"operation steps thisWidget(value)",
		"built-in steps Widget Cleanup Functions(x) given F",
		"case steps Count of Item : 'x'(base)",
		"case steps Count of Items : Item(base)",
		"case steps Evaluation of Item : 'x'()")
	if !p.Funcs[0].Conventions.ImplicitCompletions {
		t.Error("completions are implicit")
	}
}

func TestConventions(t *testing.T) {
	evaluates := listRules + section(`type="sdo"`, "Runtime Semantics: Evaluation", "<emu-grammar>Item : 'x'</emu-grammar>", done)
	header := section(`type="sdo"`, "Runtime Semantics: Evaluation ( ): a Completion Record")
	for name, c := range map[string]struct {
		p    *ir.Program
		want ir.Conventions
	}{
		"today":                    {program(t, header+evaluates), ir.Conventions{}},
		"no header for Evaluation": {program(t, evaluates), ir.Conventions{ImplicitEvaluation: true}},
		"a proposal":               {program(t, evaluates, header), ir.Conventions{}},
		"a proposal with old heads": {program(t, section(`aoid="Old"`, "Old ( )", done), header),
			ir.Conventions{ImplicitCompletions: true, ImplicitEvaluation: true, UntypedNumbers: true}},
	} {
		if got := c.p.Funcs[len(c.p.Funcs)-1].Conventions; got != c.want {
			t.Errorf("%s: got %+v", name, got)
		}
	}
}

func TestOverriding(t *testing.T) {
	library := parse(t, listRules+
		section(operation, "Kept ( ): a String", done)+
		section(operation, "Changed ( ): a String", done)+
		section(operation, "Quoted ( ): a String", done)+
		section(operation, "OldName ( ): a String", done)+
		section(`type="sdo"`, "Static Semantics: Count ( ): an integer", "<emu-grammar>Items : Items ',' Item?</emu-grammar>", done))
	proposal := parse(t, `<emu-grammar type="definition">Item : <ins>'y'</ins></emu-grammar>`+
		section(operation, "Changed ( <ins>_x_: a Number</ins> ): a String", done)+
		section(operation, "Quoted ( ): a String")+
		section(operation, "<del>OldName</del><ins>NewName</ins> ( ): a String", done)+
		section(`type="sdo"`, "Static Semantics: Count", "<emu-grammar>Items : Items ','</emu-grammar>", done))
	p := Link(proposal, Options{Libraries: []*Document{library}})
	expectFuncs(t, p,
		"library operation steps Kept(): String",
		"library operation steps Quoted(): String",
		"library case steps Count of Items : Items ',' Item(): integer",
		"operation steps Changed(x: Number): String",
		"operation steps NewName(): String",
		"case steps Count of Items : Items ','(): integer")
	if n := len(p.Directed["Count"].Cases[0].Forms); n != 1 || len(p.Grammar.ByName["Item"].Forms) != 2 {
		t.Errorf("the library's case has %d forms, and Item %d", n, len(p.Grammar.ByName["Item"].Forms))
	}
	if alone := Link(library, Options{}); len(alone.Funcs) != 5 || len(alone.Directed["Count"].Cases[0].Forms) != 2 || alone.Funcs[0].Library {
		t.Error("linking changed the library")
	}
}

func TestBiblio(t *testing.T) {
	biblio, err := ParseBiblio(&source.File{Name: "b.json", Text: `{"location": "x", "entries": [
		{"type": "op", "aoid": "Bare"}, {"type": "op", "aoid": "Own"}, {"type": "clause", "id": "c"},
		{"type": "op", "aoid": "Typed", "signature": {
			"parameters": [{"name": "_a_", "type": {"kind": "list", "elements": {"kind": "opaque", "type": "Strings"}}}],
			"optionalParameters": [{"name": "_b_", "type": null}],
			"return": {"kind": "completion", "completionType": "mixed", "typeOfValueIfNormal": {"kind": "unused"}}}}]}`})
	if err != nil {
		t.Fatal(err)
	}
	doc := parse(t, section(operation, "Own ( ): a String", done))
	doc.Biblios = []*Biblio{biblio}
	expectFuncs(t, Link(doc, Options{}),
		"library operation signature Bare(...arguments)",
		"library operation signature Typed(a: List<String>, b?): normal<~unused~>|throw",
		"operation steps Own(): String")
}

func TestDigests(t *testing.T) {
	text := func(prose, step, fieldType string) string {
		return "<p>" + prose + "</p>" + section(operation, "Get ( ): a String", steps(step)) +
			grid(`id=t caption="Box Record Fields"`, "Field Name / Value / Meaning", "[[A]] / "+fieldType+" / "+prose)
	}
	base := program(t, text("Short.", "Return 1.", "a String"))
	for _, c := range []struct {
		name, text    string
		fn, typeModel bool
	}{
		{"prose", text("Much\nlonger.", "Return 1.", "a String"), false, false},
		{"a step", text("Short.", "Return 2.", "a String"), true, false},
		{"a field", text("Short.", "Return 1.", "a Number"), false, true},
	} {
		p := program(t, c.text)
		if fn, typeModel := p.Funcs[0].Digest != base.Funcs[0].Digest, p.Digest != base.Digest; fn != c.fn || typeModel != c.typeModel {
			t.Errorf("a change to %s changes the Func's digest: %v; the Program's: %v", c.name, fn, typeModel)
		}
	}
}

func TestHeaderTooLongToParse(t *testing.T) {
	p := program(t, section(operation, "Long ( _a_: "+strings.Repeat("~x~, ", 400)+"or ~y~, _b_: a String )", done))
	expectFuncs(t, p, "operation steps Long(a, b)")
}
