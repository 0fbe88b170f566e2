package model

import "testing"

func TestTermsGivenByListsAndRows(t *testing.T) {
	p := program(t, `<p>A <dfn>reading</dfn> is one of these:</p><ul><li>~idle~,<li>an integer or *null*, or<li>a String.</ul>
		<p>A <dfn>mood</dfn> is either:</p><ul><li>~glad~<li>whatever you like</ul>
		<p>A <dfn>rule</dfn> is one of the following:</p><ul><li>If it rains, stay in.</ul>
		<p>A <dfn>fruit</dfn> is a value in the Name column of <emu-xref href="#t"></emu-xref>.
		A <dfn>red fruit</dfn> is a fruit whose Colour is ~red~.</p>
		<p>Pick a <dfn>colour</dfn>, one of the values in the Colour column of <emu-xref href="#t"></emu-xref>.</p>`+
		grid("id=t", "Name / Colour", "~cherry~ / ~red~", "~lime~ / ~green~", "~apple~ / ~red~"))
	for name, want := range map[string]string{
		"reading": "~idle~|integer|null|String", "mood": "~glad~|?", "red fruit": "~cherry~|~apple~", "colour": "~red~|~green~",
	} {
		if got := describeType(p.Types[name]); got != want {
			t.Errorf("%s: got %s, want %s", name, got, want)
		}
	}
	if got := p.Types["rule"]; got != nil && !hasUnknown(got) {
		t.Errorf("a rule is %s", got)
	}
}

func TestTypesInDescriptions(t *testing.T) {
	p := program(t, `<p>Kettle instances have these internal slots:</p><ul>
		<li>[[Cups]] is a small, even Number that says how much it holds.
		<li>[[Low]] and [[High]] are non-negative integers.
		<li>[[Mode]] is ~hot~ or ~cold~, saying what it keeps. It starts as ~cold~.
		<li>[[Lid]] is ~up~ or ~down~. A broken kettle has ~none~.
		<li>[[Tag]] is either *null*, meaning that it has none, or one of the names in the catalogue.
		<li>[[Twin]] is a 'Kettle' or *null*.</ul>`+
		grid("id=t", "Slot / Values", "[[Size]] / ~big~, ~small~", "[[Hue]] / ~red~")+
		grid(`caption="Order Record Fields"`, "Field Name / Value",
			`[[Size]] / [[Size]] values in the Values column of <emu-xref href="#t"></emu-xref>`))
	expectKind(t, p, "Kettle {Cups: Number, Low: integer, High: integer, Mode: ~hot~|~cold~, Lid: ~up~|~down~|?, Tag: null|?, Twin: "+
		"Kettle|null}")
	expectKind(t, p, "Order Record {Size: ~big~|~small~}")
}

func TestResultThatProseRequires(t *testing.T) {
	for prose, want := range map[string]string{
		"<p>It must return a String.</p>": ": String",
		"<ul><li>It must be quick.<li>The returned value must be an Object or *null*.</ul>": ": Object|null",
		"<p>It must return a String if it can.</p>":                                         "",
		"<p>It must return a String. It may also throw.</p>":                                "",
		"<p>It must return the same result each time.</p>":                                  "",
	} {
		expectFuncs(t, program(t, section(`type="host-defined abstract operation"`, "HostPick ( )", prose)),
			"operation signature HostPick()"+want)
	}
}
