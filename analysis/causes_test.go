package analysis_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stepcheck/stepcheck/analysis"
	"github.com/stepcheck/stepcheck/internal/spectest"
)

// callers returns n operations that each have a step, and the parameters _s_ and _n_.
func callers(n int, step string) string {
	var b strings.Builder
	for i := range n {
		b.WriteString(op(fmt.Sprintf("Caller%dOf%d%X ( _s_: a String, _n_: an integer ): ~unused~", i, n, step), step, "Return ~unused~."))
	}
	return b.String()
}

func op(header string, steps ...string) string {
	return "op " + header + "\n  1. " + strings.Join(steps, "\n  1. ") + "\n\n"
}

func jar(rows ...string) string {
	return `<emu-clause id="sec-jars"><h1>Jar Records</h1><p>A <dfn>Jar Record</dfn> has these fields.</p>
<emu-table id="table-jar" caption="Jar Record Fields"><table><tr><th>Field Name</th><th>Value</th><th>Meaning</th></tr>
<tr><td>` + strings.Join(rows, "</td><td>A part.</td></tr>\n<tr><td>") + "</td><td>A part.</td></tr>\n</table></emu-table></emu-clause>\n\n"
}

func meals(alternatives string) string {
	return `<emu-clause id="sec-syntax"><h1>Syntax</h1><emu-grammar type="definition">
Meal :
  Dish ` + "`;`\n  Dish `!`\n\nDish :\n  `soup`\n" + alternatives + `</emu-grammar></emu-clause>
<emu-clause id="sec-price" type="sdo"><h1>Static Semantics: Price ( ): an integer</h1><dl class="header"></dl>
on Dish : ` + "`soup`\n  1. Return 1.\n" +
		"on Meal : Dish `;`\n  1. Return 1 + Price of |Dish|.\non Meal : Dish `!`\n  1. Return 2 + Price of |Dish|.\n" +
		"</emu-clause>\n"
}

type causeTest struct {
	base, head string // with no base, the head is checked alone
	// want has, for each finding, part of its line, part of its message and the number of its related steps.
	want []wantedCause
}

type wantedCause struct {
	line, message string
	related       int
}

func causeTests() map[string]causeTest {
	const done, proposal = "Return ~unused~.", "<pre class=\"metadata\">\nstage: 2\n</pre>\n"
	takes := func(parameters string) string { return op("Take ( "+parameters+" ): ~unused~", done) }
	passing, others := callers(2, "Perform Take(_s_)."), callers(3, "Perform Take(_n_).")
	ask := func(n int, field string) (text string) {
		for i := range n {
			text += op(fmt.Sprint("Ask", i, " ( _jar_: a Jar Record ): a Boolean"), "Return _jar_.[["+field+"]].")
		}
		return text
	}
	stacked := proposal + `<p>This goes on top of <a href="https://tc39.es/proposal-spoons/">Spoons</a>.</p>` + "\n"
	twoCalls := callers(2, "Perform Stir().")
	return map[string]causeTest{
		"all calls agree": {"", takes("_x_: an integer") + passing, []wantedCause{{"op Take", "as an integer, but 2 steps pass a String", 2}}},
		"two of five calls": {"", takes("_x_: an integer") + passing + others,
			[]wantedCause{{"Take(_s_)", "expects", 0}, {"Take(_s_)", "expects", 0}}},
		"a habit": {"", takes("_x_: an integer") + passing + others + callers(1, "Perform Take(_s_)."),
			[]wantedCause{{"Take(_s_)", "expects", 2}}},
		"the steps bear the header out": {"", op("Take ( _x_: an integer ): an integer", "Return _x_ + 1.") + passing,
			[]wantedCause{{"Take(_s_)", "expects", 0}, {"Take(_s_)", "expects", 0}}},
		"new calls of an old header": {takes("_x_: an integer"), takes("_x_: an integer") + passing, []wantedCause{{"Take(_s_)", "expects", 1}}},
		"a changed header": {takes("_x_: a String or an integer") + passing + others, takes("_x_: an integer") + passing + others,
			[]wantedCause{{"op Take", "2 steps pass a String", 2}}},
		"a new parameter": {takes("_x_: a String") + passing, takes("_x_: a String, _y_: a String") + passing,
			[]wantedCause{{"op Take", "has 2 parameters, but 2 steps call it with 1 argument", 2}}},
		"steps and callers against a result": {"",
			op("Name ( _n_: an integer ): an integer", `If _n_ = 0, return *"a"*.`, "Return 1.") +
				takes("_x_: a String") + callers(1, "Perform Take(Name(_n_))."),
			[]wantedCause{{"op Name", "1 step returns *\"a\"*, and 1 step needs it to be a String", 2}}},
		"a value beside a throw": {"", op("Brew ( ): either a String or a throw completion", `Return *"a"*.`) +
			op("Serve ( ): a Completion Record", "Return ? Brew()."), []wantedCause{{"op Brew", "a normal completion containing", 1}}},
		"a row lacks an enum": {"", jar("[[Lid]]</td><td>a Boolean") +
			op("Open ( _jar_: a Jar Record ): ~unused~", "Set _jar_.[[Lid]] to ~lost~.", done) +
			op("Look ( _jar_: a Jar Record ): ~unused~", "If _jar_.[[Lid]] is ~lost~, return ~unused~.", done),
			[]wantedCause{{"[[Lid]]</td>", "1 step stores ~lost~", 2}}},
		"an unknown operation":  {"", twoCalls, []wantedCause{{"Stir()", "Nothing defines Stir", 1}}},
		"a misspelt definition": {"", op("Stri ( ): ~unused~", done) + twoCalls, []wantedCause{{"op Stri", "Nothing calls Stri", 2}}},
		"a misspelt Let": {"", op("Twice ( ): an integer", "Let _totl_ be 1.", "Return _total_ + _total_."),
			[]wantedCause{{"Let _totl_", "No step reads _totl_", 1}}},
		"a renamed operation": {op("Stir ( ): ~unused~", done) + twoCalls,
			strings.Replace(spectest.Expand(op("Stir ( ): ~unused~", done)), ">Stir", ">Whisk", 1) + twoCalls,
			[]wantedCause{{"Whisk", "Stir is now called Whisk", 2}}},
		"a misspelt row": {"", jar("[[Saeled]]</td><td>a Boolean") + ask(2, "Sealed"),
			[]wantedCause{{"[[Saeled]]", "No step uses [[Saeled]]", 2}}},
		"a renamed row": {jar("[[Shut]]</td><td>a Boolean") + ask(2, "Shut"), jar("[[Sealed]]</td><td>a Boolean") + ask(2, "Shut"),
			[]wantedCause{{"[[Sealed]]", "in place of [[Shut]]", 2}}},
		"a new production": {meals(""), meals("  `stew`\n"), []wantedCause{{"`stew`", "Price is not defined for Dish : `stew`", 2}}},
		"a removal beside a linked proposal": {stacked + op("Stir ( ): ~unused~", done) + twoCalls, stacked + twoCalls,
			[]wantedCause{{"Stir()", "Nothing defines Stir", 1}}},
		"a linked proposal": {"", stacked +
			twoCalls + callers(1, "Perform Scoop()."), []wantedCause{{"Stir()", "Stir or Scoop. It builds on tc39/proposal-spoons", 2}}},
	}
}

func TestOneFindingForEachCause(t *testing.T) {
	for name, test := range causeTests() {
		t.Run(name, func(t *testing.T) {
			link := func(text string) *analysis.Result { return check(t, spectest.Link(t, text, fixture(t, "core"))) }
			head := link(test.head)
			report := head.Report()
			if test.base != "" {
				report = analysis.Compare(link(test.base), head)
			}
			got, lines := posted(report.Findings), strings.Split(test.head, "\n")
			if !slices.EqualFunc(got, test.want, func(f analysis.Finding, want wantedCause) bool {
				return strings.Contains(lines[f.Line-1], want.line) && strings.Contains(f.Message, want.message) && len(f.Related) == want.related
			}) {
				t.Errorf("got %+v", got)
			}
			keepsFingerprints(t, got, posted(head.ReportByAlgorithm().Findings))
		})
	}
}

// keepsFingerprints checks that each step is listed with the fingerprint that it would have by itself.
func keepsFingerprints(t *testing.T, findings, steps []analysis.Finding) {
	t.Helper()
	lines := map[string]int{}
	for _, f := range findings {
		lines[f.Fingerprint] = f.Line
		for _, r := range f.Related {
			lines[r.Fingerprint] = r.Line
		}
	}
	for _, step := range steps {
		if lines[step.Fingerprint] != step.Line {
			t.Errorf("line %d has lost its fingerprint: %s", step.Line, step.Message)
		}
	}
}

func TestRelatedStepsKeepFixesUnlessTheyAreRight(t *testing.T) {
	define := op("CountSpoons ( ): an integer", "Return 1.")
	calls := callers(2, "Perform CountSpoosn().")
	found := posted(check(t, spectest.Link(t, define+calls+callers(1, "Perform CountSpoons()."))).Report().Findings)
	if len(found) != 1 || found[0].Fix == nil || found[0].Related[0].Fix == nil {
		t.Errorf("a typo that was copied: %+v", found)
	}
	take := op("Take ( _x_: a Number ): ~unused~", "Return ~unused~.")
	found = posted(check(t, spectest.Link(t, take+callers(2, "Perform Take(_n_)."))).Report().Findings)
	if len(found) != 1 || found[0].Fix != nil || found[0].Related[0].Fix != nil {
		t.Errorf("a wrong header: %+v", found)
	}
}

func TestALibraryMayHaveMovedOn(t *testing.T) {
	const proposal = "<pre class=\"metadata\">\nstage: 2\n</pre>\n"
	link := func(text string) *analysis.Result {
		return check(t, spectest.Link(t, proposal+text, fixture(t, "core")))
	}
	saysSo := func(r *analysis.Report) bool {
		return strings.Contains(fmt.Sprint(posted(r.Findings)[0].Explanation), "renamed")
	}
	call := callers(1, "Perform Stir().")
	if !saysSo(link(call).Report()) {
		t.Error("a name that was never here is not put down to a library")
	}
	if saysSo(analysis.Compare(link(op("Stir ( ): ~unused~", "Return ~unused~.")+call), link(call))) {
		t.Error("a name that the change removes is put down to a library")
	}
}
