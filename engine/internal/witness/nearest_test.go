package witness

import (
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/stepcheck/stepcheck/engine/internal/suite"
	"github.com/stepcheck/stepcheck/extract"
	"github.com/stepcheck/stepcheck/internal/tally"
)

func suiteOf(t *testing.T, files map[string]string) (*suite.Suite, []suite.Test) {
	t.Helper()
	tree := fstest.MapFS{"harness/assert.js": {Data: []byte("function assert() {}")}, "harness/sta.js": {}}
	for name, text := range files {
		tree[name] = &fstest.MapFile{Data: []byte(text)}
	}
	s, err := suite.Open(tree)
	if err != nil {
		t.Fatal(err)
	}
	tests, err := s.Find(nil)
	if err != nil {
		t.Fatal(err)
	}
	return s, tests
}

func TestNearest(t *testing.T) {
	spec, err := extract.Load(t.Context(), tally.Spec, extract.ReadOptions{})
	if err != nil {
		t.Fatal(err)
	}
	about := func(id string) string { return "/*---\nesid: " + id + "\n---*/" }
	_, tests := suiteOf(t, map[string]string{
		"test/a/caller.js": about("sec-bind"), "test/b/own.js": about("sec-definepropertyorthrow"),
		"test/built-ins/Text/size/named.js": "", "test/c/unrelated.js": about("sec-amount"),
		"test/d/sibling.js": about("sec-text.repeat"),
	})
	prog := spec.Program()
	x := newIndex(prog, tests)
	for name, want := range map[string][]string{
		"DefinePropertyOrThrow": {"b/own.js", "a/caller.js"},
		"Text.size":             {"built-ins/Text/size/named.js", "d/sibling.js"},
	} {
		var got []string
		for _, fn := range prog.Funcs {
			if fn.Name != name {
				continue
			}
			for _, test := range x.nearest(fn) {
				got = append(got, test.Path)
			}
		}
		if !slices.Equal(got, want) {
			t.Errorf("nearest to %s: got %q, want %q", name, got, want)
		}
	}
}

func TestDetached(t *testing.T) {
	s, tests := suiteOf(t, map[string]string{
		"harness/more.js": "assert.more = 1;",
		"test/a.js": "// A remark.\n/*---\nflags: [onlyStrict]\nincludes: [more.js]\n---*/" +
			"assert.throws(TypeError, g, 'why'); assert.sameValue(a, b); throw new Test262Error();",
	})
	lean, whole, err := detached(s, tests[0])
	const want = "\"use strict\";\nvar assert = {};\nassert.more = 1;\n" +
		"void (f => { try { f(); } catch {} })( g, 'why'); Function.prototype(a, b); throw new Error();"
	if err != nil || lean.Source != want {
		t.Errorf("got %v and\n%s", err, lean.Source)
	}
	if !strings.HasPrefix(whole.Source, "\"use strict\";\nfunction assert() {}") || !strings.HasSuffix(whole.Source, "Test262Error();") {
		t.Errorf("with its harness:\n%s", whole.Source)
	}
}
