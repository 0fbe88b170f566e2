package model

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stepcheck/stepcheck/extract/internal/markup"
	"github.com/stepcheck/stepcheck/internal/source"
)

var shapes = section("", "Shape Records", "<p>A <dfn>Shape Record</dfn> is drawn. A <dfn>Blank Shape Record</dfn> is not.</p>",
	grid(`id=shape caption="Shape Record Fields"`, "Field Name / Value / Meaning", "[[Name]] / a label or *null* / A name.",
		"[[Hint]] / a String / Optional field.")) +
	section("", "Closed Shape Records", grid(`id=closed caption="Additional Fields of Closed Shape Records"`, "Field Name / Value",
		"[[Holes]] / a List of Shape Records")) +
	section("", "Round Shape Records", `<p>In addition to the fields in <emu-xref href="#closed"></emu-xref>, it has more.</p>`,
		grid(`caption="Additional Fields of Round Shape Records"`, "Field Name / Value", "[[Radius]] / a Number")) +
	"<p>A <dfn>label</dfn> is either a String or a Symbol.</p>"

func TestRecords(t *testing.T) {
	p := program(t, shapes+
		"<p>Every Closed Shape Record also has a [[Filled]] field, which is a Boolean.</p>"+
		"<p>A <dfn>Span</dfn> is a Record { [[From]]: an integer, [[To]] } where [[To]] is a Number.</p>"+
		"<p>A <dfn>Big Shape Record</dfn> is a Record value of another sort.</p>")
	expectKind(t, p, "Shape Record {Name: String|Symbol|null, Hint?: String}")
	expectKind(t, p, "Closed Shape Record < Shape Record {Holes: List<Shape Record>, Filled: Boolean}")
	expectKind(t, p, "Round Shape Record < Closed Shape Record {Radius: Number}")
	expectKind(t, p, "Span {From: integer, To: Number}")
	expectKind(t, p, "Big Shape Record {}")
	if blank := p.Types["Blank Shape Record"]; blank.Name != "Shape Record" || !blank.Loose {
		t.Errorf("a kind that nothing tells from its parent is %+v", blank)
	}
	if kindNamed(t, p, "Shape Record").Open || !kindNamed(t, p, "Big Shape Record").Open {
		t.Error("a kind is open if and only if its fields are not given")
	}
}

func TestObjects(t *testing.T) {
	p := program(t,
		section("", "Properties of Widget Instances",
			`<p>Widget instances are ordinary objects, and have a [[Size]] internal slot whose value is a Number.
			Widget instances which are named each have a [[Name]] internal slot. The [[Name]] internal slot is the String value shown.
			Widget instances do not have a [[Colour]] internal slot.</p>`,
			"<p>Widget instances also have these internal slots:</p>",
			"<ul><li>[[Kind]] is a Widget template.</li><li>[[Low]] and [[High]] are bounds.</li></ul>")+
			section("", "Properties of Gadget Instances", grid(`caption="Internal Slots of Gadget Instances"`, "Internal Slot / Description",
				"[[Owner]] / A Widget that holds it.", "[[Age]] / The number of days."))+
			section("", "Gadget ( )", steps("Return Make(« [[Owner]], [[Age]], [[Serial]] »).")))
	expectKind(t, p, "Widget {Size: Number, Name?: String, Kind, Low, High}")
	expectKind(t, p, "Gadget {Owner: Widget, Age, Serial}")
	expectKind(t, p, "constructor < function object {Construct}")
	if got := fmt.Sprint(p.SlotLists); got != "[[Owner Age Serial]]" {
		t.Errorf("the slot lists are %s", got)
	}
}

func TestFieldNames(t *testing.T) {
	p := program(t, "<p>[[Prose]]</p>"+steps(
		"Set _x_.[[Written]] to _y_.[[Read]].",
		"Let _r_ be the Record { [[Given]]: _y_.[[Inner]] }.",
		"If _x_ has a [[Tested]] internal slot, perform Require(_x_, [[Required]]).",
		"Append [[Appended]] to _slots_.",
		"<del>Set _x_.[[Deleted]] to 1.</del>",
		`Set _x_.[[&lt;_key_&gt;]] to _x_.[[computed]] if _key_ is *"computed"*.`))
	for name, want := range map[string]bool{
		"Prose": true, "Written": true, "Given": true, "Appended": true, "computed": true,
		"Read": false, "Inner": false, "Tested": false, "Required": false, "Deleted": false,
	} {
		if p.FieldNames[name] != want {
			t.Errorf("[[%s]] is introduced: %v", name, !want)
		}
	}
}

func TestProposalsExtendKindsAndTables(t *testing.T) {
	p := program(t, grid(`id=shape caption="Shape Record Fields"`, "Field Name / Value / Meaning",
		"… / … / …", "[[Hint]] / a <del>String</del><ins>Number</ins> / Changed.", "<ins>[[Depth]]</ins> / an integer / New.",
		"<del>[[Never]]</del> / <del>a String</del>"), shapes)
	expectKind(t, p, "Shape Record {Name: String|Symbol|null, Hint: Number, Depth: integer}")
	if n := len(p.Tables["shape"].Rows); n != 3 {
		t.Errorf("the table has %d rows", n)
	}
}

func TestTypeFromAColumn(t *testing.T) {
	p := program(t, `<p>A <dfn>side</dfn> is one of the values in the "Side" column of <emu-xref href="#t"></emu-xref>.</p>
		<emu-table id=t><table><tr><th>Axis<th>Side<tr><td rowspan=2>~x~<td>~left~<tr><td>~right~<tr><td>~y~<td>~left~</table></emu-table>`)
	if got := describeType(p.Types["side"]); got != "~left~|~right~" {
		t.Errorf("got %s", got)
	}
}

func TestNamedTypesDoNotGrowWithoutBound(t *testing.T) {
	var text strings.Builder
	text.WriteString("<p>A <dfn>t0</dfn> is a String.</p>")
	for i := range 60 {
		fmt.Fprintf(&text, "<p>A <dfn>t%d</dfn> is a t%d or a List of t%ds.</p>", i+1, i, i)
	}
	p := program(t, text.String())
	if small, large := size(p.Types["t3"]), size(p.Types["t60"]); small < 8 || large > maxTypeSize {
		t.Errorf("the types have %d and %d parts", small, large)
	}
}

func TestDocumentOverridesPrelude(t *testing.T) {
	expectKind(t, program(t, "<p>Map instances have an [[Entries]] internal slot.</p>"), "Map {Entries}")
	expectKind(t, program(t, "<p>WeakRef instances have a [[WeakRefTarget]] internal slot.</p>"), "WeakRef {WeakRefTarget: Object|Symbol}")
	expectKind(t, program(t, "<p>WeakRef instances have a [[WeakRefTarget]] internal slot whose value is a String.</p>"),
		"WeakRef {WeakRefTarget: String}")
	expectKind(t, program(t, "<p>[[ContentType]] is ~number~ or ~big~</p>"), "TypedArray {ViewedArrayBuffer: ArrayBuffer|SharedArrayBuffer, "+
		"TypedArrayName: String, ContentType: ?|~number~, ByteLength: integer, ByteOffset: integer, ArrayLength: integer}")
}

func FuzzLink(f *testing.F) {
	f.Add(shapes)
	f.Add(listRules + section(operation, "A ( _x_: a List of either Strings or Records with fields [[A]] (an integer in the inclusive "+
		"interval from 0 to 2<sup>3</sup>), but not *null* ): a Matcher", done))
	f.Add(section("", "Properties of A Instances", "<p>A instances are B exotic objects. They have a [[C]] internal "+
		"slot:</p><ul><li>[[D]] is a String.</ul>", grid("", "Internal Method / Signature", "[[E]] / (any) → any")))
	f.Add(section(`aoid="A"`, "A", "<p>When a b function is called with _c_</p>", steps("A(_x_)."), "<p>the same thing</p>", done,
		"<emu-eqn aoid=B>B(_x_) = 1</emu-eqn>"))
	f.Fuzz(func(t *testing.T, text string) {
		tree, err := markup.Parse(&source.File{Text: text})
		if err != nil {
			return
		}
		p := Link(&Document{Tree: tree}, Options{})
		listed := map[string]bool{"": true}
		for _, k := range p.Kinds {
			if !listed[k.Parent] {
				t.Errorf("%s comes before its parent", k.Name)
			}
			listed[k.Name] = true
		}
		for _, fn := range p.Funcs {
			if fn.Header.File == nil || fn.Clause == nil {
				t.Errorf("%s has no place", fn.Title)
			}
		}
	})
}

func TestPresenceByKind(t *testing.T) {
	p := program(t, grid(`caption="Post Record Fields"`, "Field Name / Values of [[Kind]] for which it is present / Value",
		"[[Kind]] / All / one of ~card~, ~letter~, and ~crate~", "[[To]] / ~crate~, ~card~, or ~letter~ / a String",
		"[[Weight]] / ~crate~ / a Number", "[[Fold]] / All but ~card~ / a Number"))
	expectKind(t, p, "Post Record {Kind: ~card~|~letter~|~crate~, To: String, Weight?: Number, Fold?: Number}")
}
