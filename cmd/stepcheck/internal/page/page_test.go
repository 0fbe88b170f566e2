package page

import (
	"html"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/stepcheck/stepcheck/analysis"
	"github.com/stepcheck/stepcheck/analysis/report"
	"github.com/stepcheck/stepcheck/engine"
	"github.com/stepcheck/stepcheck/extract"
	"github.com/stepcheck/stepcheck/internal/outcome"
	"github.com/stepcheck/stepcheck/internal/spectest"
	"github.com/stepcheck/stepcheck/internal/tally"
)

// pageOf returns the page of a check or, if there is a base, of a comparison. It fails the test unless the page is sound.
func pageOf(t testing.TB, v Versions, opts report.Options, amend ...func(*analysis.Report)) string {
	t.Helper()
	var err error
	if v.Result, err = analysis.Check(t.Context(), v.Head, analysis.Options{}); err != nil {
		t.Fatal(err)
	}
	r := v.Result.Report()
	if v.Base != nil {
		if r, err = analysis.Diff(t.Context(), v.Base, v.Head); err != nil {
			t.Fatal(err)
		}
	}
	for _, f := range amend {
		f(r)
	}
	var out strings.Builder
	if err := WriteReport(t.Context(), &out, v, r, opts); err != nil {
		t.Fatal(err)
	}
	for _, f := range r.Findings {
		if isShown := opts.Notes || f.Severity != analysis.Note; isShown != strings.Contains(out.String(), `id="finding-`+f.Fingerprint) {
			t.Errorf("%s:%d: whether this %s is shown is wrong: %s", f.File, f.Line, f.Severity, f.Message)
		}
	}
	return bodyOf(t, out.String())
}

var (
	anyTag    = regexp.MustCompile(`<[^>]*>`)
	soundTag  = regexp.MustCompile(`^</?[a-z1-6]+(?:\s+(?:hidden|[a-zA-Z-]+="[^"]*"))*/?>$`)
	idOrLink  = regexp.MustCompile(` (id="|href="#?)([^"]*)"`)
	stepClass = regexp.MustCompile(`class="(?:\w+ )?step[" ]`)
	forbidden = regexp.MustCompile(`^<(?:script>|img|iframe|style|link|meta|object|form)| (?:on[a-z]+|src|style)="`)
)

// bodyOf returns a page without its styles and scripts, and checks that its tags are ours, its ids distinct and its links whole.
func bodyOf(t testing.TB, document string) string {
	t.Helper()
	body := document[strings.Index(document, "<body>"):strings.LastIndex(document, "<script>")]
	ids, links := map[string]bool{}, map[string]bool{}
	for _, tag := range anyTag.FindAllString(body, -1) {
		if !soundTag.MatchString(tag) || forbidden.MatchString(tag) {
			t.Fatalf("the page has the tag %s", tag)
		}
		for _, match := range idOrLink.FindAllStringSubmatch(tag, -1) {
			switch {
			case match[1] != `id="`:
				links[match[2]] = true
			case ids[match[2]]:
				t.Errorf("two elements have the id %s", match[2])
			default:
				ids[match[2]] = true
			}
		}
	}
	for link := range links {
		if !ids[link] {
			t.Errorf("a link leads to %s, which is not on the page", link)
		}
	}
	return body
}

// reading returns the words of a page, with {+ +} and [- -] around what a comparison has marked.
func reading(body string) string {
	body = regexp.MustCompile(`(?s)<ins class="change">(.*?)</ins>`).ReplaceAllString(body, "{+$1+}")
	body = regexp.MustCompile(`(?s)<del class="change">(.*?)</del>`).ReplaceAllString(body, "[-$1-]")
	body = regexp.MustCompile(`</(?:div|li|dt|dd|td|summary|header|h\d|p)>|<figure[^>]*>`).ReplaceAllString(body, " ")
	return strings.Join(strings.Fields(html.UnescapeString(anyTag.ReplaceAllString(body, ""))), " ")
}

func expect(t *testing.T, text string, wanted ...string) {
	t.Helper()
	for _, want := range wanted {
		if part, isUnwanted := strings.CutPrefix(want, "!"); strings.Contains(text, part) == isUnwanted {
			t.Errorf("want %s in\n%s", want, text)
		}
	}
}

func TestWholeText(t *testing.T) {
	const text = `<emu-intro id="intro"><h1>Why</h1></emu-intro>
<emu-clause id="a"><h1>First</h1>
<p>See <emu-xref href="#was-b"></emu-xref>, <emu-xref href="#t"></emu-xref> and step <emu-xref href="#s"></emu-xref>.</p>
<emu-grammar type="definition">
  Pot[Lid] :
    ` + "`(`" + ` Seed[?Lid]? #label
</emu-grammar>
<emu-import href="more/table.html"></emu-import>
<emu-clause id="search" oldids="was-b" type="abstract operation">
<h1>Fill ( _pot_: a |Pot| Parse Node, optional _n_: an integer in the interval from 0 (inclusive) to 9 (exclusive), ): a String</h1>
<dl class="header"><dt>description</dt><dd>It fills a pot.</dd></dl>
<emu-alg>
  1. If _n_ is present, then
    1. [id="s"] Return *"some"*.
  1. Return whatever seems best.
</emu-alg></emu-clause></emu-clause>
<emu-annex id="z"><h1>Last</h1><emu-annex id="y"><h1>Least</h1></emu-annex></emu-annex>`
	spec, err := extract.Load(t.Context(), fstest.MapFS{
		"spec.html":       {Data: []byte(text)},
		"more/table.html": {Data: []byte(`<emu-table id="t" caption="Sizes"><table><tr><td colspan="2">wide</table></emu-table>`)},
	}, extract.ReadOptions{})
	if err != nil {
		t.Fatal(err)
	}
	body := pageOf(t, Versions{Head: spec}, report.Options{})
	expect(t, reading(body), "§ Why", "See 1.1, Table 1 and step 1.a.", "Pot[Lid] : ( Seed[?Lid]opt Table 1", "A.1 Least",
		"1.1 Fill ( pot, optional n ) pot a Pot Parse Node optional n an integer in the interval from 0 (inclusive) to 9 (exclusive) "+
			"returns a String It fills a pot. 1. If", "seems best. not checked")
	expect(t, body, `href="#search-2:1.a">1.a</a>`, `href="#prod-Pot">Pot</a>`, `colspan="2"`, `<mark class="unchecked">whatever seems best`)
}

func TestFindingAtItsCause(t *testing.T) {
	spec := spectest.Link(t, `op Half ( _n_: an integer ): an integer
  1. Return floor(_n_ / 2).

op One ( ): an integer
  1. Return Half(1, 2).

op Two ( ): an integer
  1. Return Half(3, 4).

op Three ( ): an integer
  1. Return Half(5, 6).`)
	body := pageOf(t, Versions{Head: spec}, report.Options{}, func(r *analysis.Report) {
		at := outcome.Place{File: "spec.html", Line: 8}
		r.Findings[0].Witness = &analysis.Witness{Source: "f('<b>');\n", Message: "_n_ is missing", Place: at}
	})
	expect(t, reading(body), "returns an integer error arity", "ffects One, step 1 Two, step 1 Three, step 1", "The cause is at Half.",
		"This program goes wrong at Two, step 1: n is missing. f('<b>');", "Called by 3 algorithms One Two Three")
}

func TestTypesAtShorthandsClosuresAndLoops(t *testing.T) {
	spec := spectest.Link(t, `<emu-clause id="s"><h1>IfAbruptGiveUp ( _value_ )</h1>
<p>IfAbruptGiveUp is a shorthand for a sequence of algorithm steps. An algorithm step of the form:</p>
<emu-alg>1. IfAbruptGiveUp(_value_).</emu-alg><p>means the same thing as:</p><emu-alg>
  1. Assert: _value_ is a Completion Record.
  1. If _value_ is an abrupt completion, return *false*.
  1. Set _value_ to ! _value_.
</emu-alg></emu-clause>

op Use ( _all_: a List of Booleans, _got_: either a normal completion containing a String or a throw completion ): a Boolean
  1. IfAbruptGiveUp(_got_).
  1. Let _later_ be a new Abstract Closure with no parameters that captures _got_ and performs the following steps when called:
    1. Return _got_.
  1. For each element _one_ of _all_, do
    1. NOTE: The first will do.
    1. Return _one_.
  1. Return *true*.`)
	body := pageOf(t, Versions{Head: spec}, report.Options{})
	_, table, _ := strings.Cut(body, `<template id="types">`)
	types := strings.Split(table, "<span>")[1:]
	for step, want := range map[string]string{"1": "a throw completion", "2": "an Abstract Closure", "2.a": "a String", "3": "a Boolean"} {
		match := regexp.MustCompile(`id="sec-Use:` + step + `".*?<var tabindex="0"(?: data-type="(\d+))?`).FindStringSubmatch(body)
		if n, err := strconv.Atoi(match[1]); err != nil || !strings.Contains(types[n], want) {
			t.Errorf("step %s: the first alias has type %q of %q, want %s", step, match[1], types, want)
		}
	}
	for range 10 {
		if pageOf(t, Versions{Head: spec}, report.Options{}) != body {
			t.Fatal("the page differs from one run to the next")
		}
	}
}

func TestLibraryOperationsThatAreUsed(t *testing.T) {
	const library = "op Used ( _s_: a String ): a String\n  1. Return _s_.\n\nop Idle ( ): a String\n  1. Return *\"idle\"*."
	body := pageOf(t, Versions{Head: spectest.Link(t, "op Own ( ): a String\n  1. Return Used(1).", library)}, report.Options{})
	expect(t, body, `<details id="library-Used"`, `href="#library-Used">Used</a>(`)
	expect(t, reading(body), "Used ( s ) library0 s a String returns a String 1. Return s. Called by 1 algorithm Own", "!Idle")
}

func TestComparison(t *testing.T) {
	const (
		header = "op Grow ( _n_: an integer ): an integer\n"
		steps  = "  1. If _n_ = 0, return 1.\n  1. If _n_ &lt; 0, then\n    1. Return Rest().\n  1. Return _n_ × 2.\n"
		others = "\nop Rest ( ): an integer\n  1. Return 7.\n\nop Apart ( ): an integer\n  1. Return 8.\n"
		base   = header + steps + others
	)
	for name, c := range map[string]struct {
		old, now string
		want     []string
	}{
		"layout":    {"If _n_ = 0,", "If  _n_\t= 0, <!-- ! -->", []string{"The text of no clause has changed.", "!Grow"}},
		"a word":    {"× 2", "× 3", []string{"1 changed clause.", "3. Return n × [-2-] {+3+}.", "Rest ( )", "!Apart"}},
		"a substep": {"Rest().", "Rest() + 1.", []string{"2. If n < 0, then a. Return Rest() {++ 1+}."}},
		"a new step": {"  1. If _n_ = 0", "  1. Assert: _n_ ≠ 5.\n  1. If _n_ = 0",
			[]string{"1. {+Assert: n ≠ 5.+} 2. If n = 0, return 1. 3. If"}},
		"one step gone and the next reworded": {"  1. If _n_ = 0, return 1.\n  1. If _n_ &lt; 0,", "  1. If _n_ ≤ 0,",
			[]string{"1. [-If n = 0, return 1.-] 1. If n [-<-] {+≤+} 0, then a. Return Rest()."}},
		"a header": {"_n_: an integer )", "_n_: an integer, _m_: a String )",
			[]string{"Grow ( n{+, m+} ) changed n an integer {+m+} {+a String+} returns"}},
		"a removed clause": {"op Apart ( ): an integer\n  1. Return 8.\n", "", []string{"1 removed clause.", "3 Apart", "[-Return 8.-]"}},
		"a new clause": {"op Apart", "op Fresh ( ): an integer\n  1. Return 9.\n\nop Apart",
			[]string{"1 new clause.", "Fresh ( ) new returns an integer 1. Return 9.", "!Apart"}},
		"a step that is broken from afar": {"op Rest ( ): an integer\n  1. Return 7.", "op Rest ( ): a String\n  1. Return *\"7\"*.",
			[]string{"Grow ( n ) affected", "Rest ( ) changed"}},
	} {
		t.Run(name, func(t *testing.T) {
			v := Versions{Base: spectest.Link(t, base), Head: spectest.Link(t, strings.Replace(base, c.old, c.now, 1))}
			expect(t, reading(pageOf(t, v, report.Options{})), c.want...)
		})
	}
}

func TestChangedCellsStayInTheirColumns(t *testing.T) {
	const text = "<table><tr><td>the same row<td>oak<td>an oak tree</table>\nop A ( ): an integer\n  1. Return 1."
	v := Versions{Base: spectest.Link(t, text), Head: spectest.Link(t, strings.Replace(text, "oak<td>an oak tree", "elm<td>oak", 1))}
	expect(t, pageOf(t, v, report.Options{}), `row</td><td><del class="change">oak</del><ins class="change">elm</ins></td><td>`)
}

func TestBehaviour(t *testing.T) {
	const base = "op Pick ( _n_: an integer ): an integer\n  1. If _n_ = 0, return 1.\n  1. If _n_ = 1, return 2.\n  1. Return 3."
	at := func(line int) outcome.Place { return outcome.Place{File: "spec.html", Line: line, Step: "Pick"} }
	b := &outcome.Behaviour{TestsRun: 70, Untested: []outcome.Place{at(3)}, NotExecuted: []outcome.NotExecuted{{Place: at(4), Reason: "odd"}}}
	for range maxResults + 2 {
		b.Changed = append(b.Changed, outcome.ChangedTest{Path: "a.js", Base: "pass", Head: "fail", Message: "<no>", Place: at(2)})
	}
	b.Changed = append(b.Changed, outcome.ChangedTest{Path: "b.js", Base: "fail", Head: "pass"})
	v := Versions{Base: spectest.Link(t, base), Head: spectest.Link(t, base)}
	expect(t, reading(pageOf(t, v, report.Options{Behaviour: b})), "return 1. 52 tests stopped passing a.js<no>", "And 2 more,",
		"1 test started passing b.js", "return 2. no test reaches this", "Return 3. not executed Its effect is not known: odd.",
		"70 tests reached what changed, and 53 ended otherwise", "The effect of 1 change is not known.")
}

func TestCoverageAgreesWithTheReport(t *testing.T) {
	spec, err := extract.Load(t.Context(), tally.Spec, extract.ReadOptions{})
	if err != nil {
		t.Fatal(err)
	}
	r, err := engine.Test(t.Context(), spec, tally.Suite, engine.TestOptions{Reach: true})
	if err != nil {
		t.Fatal(err)
	}
	var out strings.Builder
	if err := WriteTests(t.Context(), &out, spec, r); err != nil {
		t.Fatal(err)
	}
	body := bodyOf(t, out.String())
	reached, unreached := strings.Count(body, `step reached"`), strings.Count(body, `step unreached"`)
	if unreached == 0 || reached != r.Stats.StepsCovered || reached+unreached != r.Stats.Steps {
		t.Errorf("%d steps are shown as reached and %d as not, but the report has %+v", reached, unreached, r.Stats)
	}
}

func TestCorpus(t *testing.T) {
	corpus := os.Getenv("STEPCHECK_CORPUS")
	if corpus == "" {
		t.Skip("needs STEPCHECK_CORPUS")
	}
	read := func(name, library string) *extract.Document {
		doc, err := extract.Read(t.Context(), os.DirFS(filepath.Join(corpus, name)), extract.ReadOptions{Library: library})
		if err != nil {
			t.Fatal(err)
		}
		return doc
	}
	libraries := extract.LinkOptions{Libraries: []*extract.Document{read("ecma262", "ecma262")}}
	specs := []*extract.Spec{extract.Link(read("ecma262", ""), extract.LinkOptions{})}
	for _, name := range []string{"ecma402", "proposal-explicit-resource-management", "proposal-source-phase-imports"} {
		specs = append(specs, extract.Link(read(name, ""), libraries))
	}
	for _, spec := range specs {
		var steps int
		body := pageOf(t, Versions{Head: spec}, report.Options{Notes: true}, func(r *analysis.Report) { steps = r.Stats.Steps })
		text, _, _ := strings.Cut(body, `class="appendix"`)
		if shown := len(stepClass.FindAllStringIndex(text, -1)); shown != steps {
			t.Errorf("%d of %d steps are on the page", shown, steps)
		}
	}
	pageOf(t, Versions{Base: specs[2], Head: specs[3]}, report.Options{})
}
