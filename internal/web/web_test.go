package web

import (
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/stepcheck/stepcheck/extract"
	"github.com/stepcheck/stepcheck/internal/display"
	"github.com/stepcheck/stepcheck/internal/ir"
	"github.com/stepcheck/stepcheck/internal/source"
	"github.com/stepcheck/stepcheck/internal/tally"
)

func TestSetting(t *testing.T) {
	for _, c := range []struct{ text, want string }{
		{"1. Let _x_ be *1*<sub>𝔽</sub>.", `1.</span> Let <var>x</var> be <b class="value">1</b><sub>𝔽</sub>.`},
		{"1. ~a-b~, _r_.[[F]], |N[+In]?|", `<span class="enum">a-b</span>, <var>r</var>.<span class="field">[[F]]</span>, ` +
			`<i class="nt">N</i><sub>[+In]opt</sub>`},
		{"1. [id=\"s\", declared=\"x\"] Go.", `1.</span> Go.`},
		{"1. A\n  1. B\n    1. C\n    1. D\n1. E", `ii.</span> D</div></li></ol></li></ol></li><li><div class="line"><span class="label">2.`},
		{"1. A <del>b c</del><ins>d</ins>.", `A <del>b c</del><ins>d</ins>.`},
		{"1. <ins>A\n1. B</ins>\n1. C", `<div class="line inserted"><span class="label">2.</span> <ins>B</ins></div>`},
		{"1. <del>A\n1. B</del>\n1. C", `<div class="line deleted"> <del>B</del></div></li><li><div class="line"><span class="label">2.`},
		{"1. A:\n  * b\n  * c\n1. D", `A:<ul><li>b</li><li>c</li></ul></div>`},
		{"1. <emu-grammar>A : `b` C?</emu-grammar>", `<i class="nt">A</i> : <code>b</code> <i class="nt">C</i><sub>opt</sub>`},
		{"1. <emu-grammar>A : [lookahead != `b`] C</emu-grammar>", `[lookahead ≠ <code>b</code>]`},
		{`1. *"%<var>Kind</var>%"*`, `<b class="value">&#34;%Kind%&#34;</b>`},
		{"1. `\\\\` &lt; *\"&amp;\"* \\*", `<code>\</code> &lt; <b class="value">&#34;&amp;&#34;</b> *`},
		{"1. <script>f()</script> <img src=x onerror=f()>", `&lt;script&gt;f()&lt;/script&gt; &lt;img src=x onerror=f()&gt;`},
		{"1. <a href=\"javascript:f()\">A</a> <b onclick=\"f()\">\u202eb</b>", "A <b>\ufffdb</b>"},
	} {
		var w Writer
		w.Set([]*display.Node{extract.Typeset(display.Steps, (&source.File{Text: c.text}).Span())}, Unmarked{})
		if got := string(w.HTML()); !strings.Contains(got, c.want) {
			t.Errorf("%q is set as\n%s\nwhich lacks\n%s", c.text, got, c.want)
		}
	}
}

func TestNotationHasNoTags(t *testing.T) {
	const want = `<var>x</var> &lt;b&gt; &amp;lt; <b class="value">&#34;&lt;i&gt;&#34;</b>`
	if got := Notation(`_x_ <b> &lt; *"<i>"*`); got != want {
		t.Errorf("got %s", got)
	}
}

func TestEveryStepIsSetUnderItsNumber(t *testing.T) {
	spec, err := extract.Load(t.Context(), tally.Spec, extract.ReadOptions{})
	if err != nil {
		t.Fatal(err)
	}
	checkSteps(t, spec.Program())
}

func TestEveryStepOfTheCorpusIsSetUnderItsNumber(t *testing.T) {
	corpus := os.Getenv("STEPCHECK_CORPUS")
	if corpus == "" {
		t.Skip("needs STEPCHECK_CORPUS")
	}
	for _, name := range []string{"ecma262", "ecma402", "proposal-explicit-resource-management", "proposal-source-phase-imports"} {
		spec, err := extract.Load(t.Context(), os.DirFS(filepath.Join(corpus, name)), extract.ReadOptions{})
		if err != nil {
			t.Fatal(err)
		}
		checkSteps(t, spec.Program())
	}
}

func checkSteps(t *testing.T, prog *ir.Program) {
	stepStart := regexp.MustCompile(`data-step="(\d+)">(?:<span class="label">(\w+)\.)?`)
	for _, fn := range prog.Funcs {
		if fn.Body() == nil || fn.Library {
			continue
		}
		labels := map[string]string{}
		for _, match := range stepStart.FindAllStringSubmatch(string(Algorithm(prog, fn)), -1) {
			labels[match[1]] = match[2]
		}
		for i, step := range fn.Body().Steps {
			label, isSet := labels[strconv.Itoa(i)]
			isNumbered := fn.Notation == ir.Steps && fn.Source.Contains(step.Span) && label != ""
			if !isSet || isNumbered && !strings.HasSuffix("."+step.Number, "."+label) {
				t.Errorf("%s: step %s is set: %t, as %q", fn.Title, step.Number, isSet, label)
			}
		}
	}
}

func TestPolicyAllowsWhatThePageHas(t *testing.T) {
	modules := fstest.MapFS{"a.js": {Data: []byte("import { el } from './dom.js';\r\nexport const a = el('p');\r\n")}}
	page := Page{Title: "</title>", Style: "p {}", Script: Link(modules, "a.js")}
	var out strings.Builder
	if err := page.Write(&out); err != nil {
		t.Fatal(err)
	}
	if !strings.HasSuffix(page.Script, "}\nconst a = el('p');\n})();\n") || !strings.Contains(out.String(), "<title>&lt;/title&gt;<") {
		t.Errorf("the page is\n%s", &out)
	}
	inline := regexp.MustCompile(`(?s)<(?:style|script)>(.*?)</(?:style|script)>`).FindAllStringSubmatch(out.String(), -1)
	for _, match := range inline {
		if !strings.Contains(page.Policy(), digest(match[1])) {
			t.Errorf("the policy does not allow %.40s", match[1])
		}
	}
	if len(inline) != 3 || strings.Contains(page.Policy(), "connect-src") {
		t.Errorf("%d styles and scripts, under %s", len(inline), page.Policy())
	}
}
