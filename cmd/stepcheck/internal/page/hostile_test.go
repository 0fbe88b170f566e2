package page

import (
	"math/rand/v2"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/stepcheck/stepcheck/analysis/report"
	"github.com/stepcheck/stepcheck/extract"
	"github.com/stepcheck/stepcheck/internal/spectest"
)

// Bytes that a fuzzer picks seldom make tags, so these documents are made of whole ones, in any order.
func TestTagsInAnyOrder(t *testing.T) {
	parts := strings.Split("<ins>¦</ins>¦<del>¦</del>¦<p>¦</p>¦<ul><li>¦<li>¦</ul>¦<table><tr><td>¦<td>¦<tr>¦</table>¦<dl><dt>¦<dd>¦</dl>¦"+
		"<b>¦</b>¦<sub>¦<h1>¦</h1>¦<emu-note>¦</emu-note>¦<emu-eqn>¦</emu-eqn>¦<emu-table id=t>¦</emu-table>¦<dfn id=d>¦<pre>¦</pre>¦"+
		"<emu-xref href=#t>¦<emu-xref href=#d></emu-xref>¦</emu-xref>¦<emu-grammar type=definition>A : B¦</emu-grammar>¦"+
		"<emu-grammar>A : `a`? [</emu-grammar>¦<emu-clause id=c><h1>¦</emu-clause>¦<emu-alg>1. Return A(_y_).</emu-alg>¦"+
		"\n  1. ¦\n    1. ¦\n    * ¦\n  ¦(¦)¦, ¦: ¦_x_¦ A(1)¦ |A|¦ Return ¦\"¦*¦`¦<¦&¦<img src=x>", "¦")
	random := rand.New(rand.NewPCG(1, 2))
	soup := func() string {
		var b strings.Builder
		for range random.IntN(7) {
			b.WriteString(parts[random.IntN(len(parts))])
		}
		return b.String()
	}
	for range 60 {
		text := soup() + "\nop A ( _x_: a String" + soup() + " ): a String\n" +
			"  1. If _x_ is *\"\"*, then" + soup() + "\n  1. Return _x_.\n" + soup()
		if checkAnyText(t, text); t.Failed() {
			t.Fatalf("for the text %q", text)
		}
	}
}

const sample = "op A ( _x_: a String ): a String\n  1. If _x_ is *\"\"*, then\n    1. Return A(_x_).\n  1. Return _x_.\n"

func FuzzPage(f *testing.F) {
	f.Add(sample + "<p><dfn id=\"tip\">a<emu-xref href=\"#tip\"><b>A</emu-xref><table><td><emu-grammar>A : `b`? [c</emu-grammar>")
	f.Add("op B ( ( <del>_y_</del>: a\" onx=\"\n  1. <ins><script>A(</script>\n    * _z_\n<img src=x onerror=f()>")
	f.Add("<emu-clause id='\"><img>'><h1></h1><dl><dd>" + strings.Repeat("<b><ul><li>", 70) + "<emu-alg>1. a\n 1. b</emu-alg>")
	f.Add("on A : B\n  1. Return |B|.\n<del><emu-clause><h1>A (</h1><emu-alg>1. a</emu-alg></emu-clause></del><emu-clause>")
	f.Fuzz(checkAnyText)
}

// checkAnyText fails the test unless the pages of a text that can be read are sound.
func checkAnyText(t *testing.T, text string) {
	doc, err := extract.Read(t.Context(), fstest.MapFS{"spec.html": {Data: []byte(spectest.Expand(text))}}, extract.ReadOptions{})
	if err != nil {
		return
	}
	spec, other := extract.Link(doc, extract.LinkOptions{}), spectest.Link(t, sample)
	for _, v := range []Versions{{Head: spec}, {Head: spec, Base: other}, {Head: other, Base: spec}} {
		pageOf(t, v, report.Options{Notes: true})
	}
}
