package extract

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"testing/fstest"
)

func TestDependencies(t *testing.T) {
	const reels = `{"location": "https://tc39.es/proposal-reels/", "entries": [{"type": "op", "aoid": "Wind"}]}`
	spec, err := Load(t.Context(), fstest.MapFS{
		"package.json": {Data: []byte(`{"name": "proposal-kites", "scripts": {"build": "ecmarkup --load-biblio @tc39/ecma262-biblio ` +
			`--load-biblio=./reels.json --load-biblio ./made/proposal-tails-biblio.json --load-biblio broken.json spec.emu"}}`)},
		"reels.json":  {Data: []byte(reels)},
		"broken.json": {Data: []byte("{")},
		"spec.emu": {Data: []byte(`<pre class=metadata>stage: 1</pre>
			<p>See <a href="https://tc39.es/proposal-kites/">this</a>, <a href="https://github.com/tc39/proposal-aside">a repository</a>
			and <a href="https://tc39.es/proposal-wind/#sec-gusts">a text</a>.</p>
			<p>It builds on <a href="https://tc39.es/proposal-reels/">one</a> and <a href="https://github.com/tc39/ecma262/pull/12">two</a>.
			Compare <a href="https://github.com/tc39/ecma402/pull/3">three</a>.</p>
			<p>It is on top of <del><a href="https://tc39.es/proposal-gone/">this</a></del>
			<!-- <a href="https://tc39.es/proposal-hidden/">that</a> --></p>
			<emu-grammar type=definition>Kite : Tail</emu-grammar>`)},
	}, ReadOptions{})
	if err != nil {
		t.Fatal(err)
	}
	var got []string
	for _, on := range spec.Program().Unmet {
		got = append(got, fmt.Sprint(on.Library, " ", on.Stacked))
	}
	want := []string{"tc39/proposal-tails true", "tc39/ecma262@pull/12/head true", "tc39/proposal-wind false",
		"tc39/ecma402@pull/3/head false"}
	if !slices.Equal(got, want) {
		t.Errorf("got:\n%s", strings.Join(got, "\n"))
	}
	if spec.Program().Operations["Wind"] == nil {
		t.Error("the biblio that the script loads was not read")
	}
}
