package suite

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/google/go-cmp/cmp"

	"github.com/stepcheck/stepcheck/engine/internal/host"
	"github.com/stepcheck/stepcheck/internal/spectest"
)

func TestParseMetadata(t *testing.T) {
	text := "/*---\r\ninfo: |\r\n  flags: [raw]\r\nesid: sec-a\r\nflags: [async,\r\n  onlyStrict]\r\nincludes:\r\n- a.js\r\n" +
		"description: not: YAML\r\nnegative:\r\n  phase: parse\r\n  type: SyntaxError\r\n---*/"
	got, err := ParseMetadata(text)
	want := Metadata{
		Includes: []string{"a.js"}, Flags: []string{"async", "onlyStrict"}, Negative: &Negative{"parse", "SyntaxError"}, Clause: "sec-a",
	}
	if diff := cmp.Diff(want, got); err != nil || diff != "" {
		t.Fatal(err, diff)
	}
	if !slices.Equal(got.Modes(), []Mode{Strict}) || !slices.Equal(got.Harness(), []string{"doneprintHandle.js", "a.js"}) {
		t.Errorf("it runs in %v after %v", got.Modes(), got.Harness())
	}
	for _, bad := range []string{"/*---\nflags: [a", "/*---\nflags: [a\n---*/", "/*---\nnegative:\n  phase: late\n  type: E\n---*/"} {
		if _, err := ParseMetadata(bad); err == nil {
			t.Errorf("%q is accepted", bad)
		}
	}
}

func smallSuite(t *testing.T) *Suite {
	t.Helper()
	s, err := Open(fstest.MapFS{
		"harness/assert.js": {}, "harness/sta.js": {},
		"features.txt":  {Data: []byte("## Proposed\nWidget # new\nsparkle\n## Standard\nlet\n")},
		"test/a/one.js": {}, "test/a/two.js": {}, "test/a/two_FIXTURE.js": {}, "test/a/data.json": {}, "test/staging/new.js": {},
	})
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func TestFind(t *testing.T) {
	s := smallSuite(t)
	t.Chdir(t.TempDir())
	for name, text := range map[string]string{"mine.js": "", "list": "a/two.js\r\n\n# a remark\nmine.js\n", "empty": "\n"} {
		if err := os.WriteFile(filepath.Join(".", name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	for names, want := range map[string]string{
		"":              "a/one.js a/two.js",
		"a/ @list":      "a/one.js a/two.js! mine.js!",
		"test/a/one.js": "a/one.js!",
		"staging":       "staging/new.js",
		"a/three.js":    "there is no test a/three.js, under the suite's test/ or on disk",
		"@empty":        "the list empty names no test",
	} {
		tests, err := s.Find(strings.Fields(names))
		var got []string
		for _, test := range tests {
			got = append(got, test.Path+map[bool]string{true: "!"}[test.Named])
		}
		if err != nil {
			got = append(got, err.Error())
		}
		if strings.Join(got, " ") != want {
			t.Errorf("%q finds %q, want %q", names, got, want)
		}
	}
}

func TestFilter(t *testing.T) {
	const spec = "<emu-clause id=\"w\"><h1>The Widget Constructor</h1></emu-clause>\nbuiltin Widget.make ( )\n  1. Return *null*.\n"
	f := smallSuite(t).Filter(spectest.Link(t, spec).Program(), []string{"decorators"})
	for feature, want := range map[string]bool{
		"let": true, "Widget": true, "Widget.make": true, "decorators": true, "sparkle": false, "Widget.melt": false, "upsert": false,
	} {
		meta := Metadata{Features: []string{feature}}
		if runs := f.Excludes(Test{}, meta) == ""; runs != want {
			t.Errorf("a test of %s runs: %t", feature, runs)
		}
		if reason := f.Excludes(Test{Named: true}, meta); reason != "" {
			t.Errorf("a named test is skipped: %s", reason)
		}
	}
}

func TestJudge(t *testing.T) {
	negative, async := Metadata{Negative: &Negative{"parse", "SyntaxError"}}, Metadata{Flags: []string{"async"}}
	threw := func(phase host.Phase, name string) host.Ending {
		return host.Ending{Kind: host.Threw, Phase: phase, ErrorName: name}
	}
	for name, c := range map[string]struct {
		meta    Metadata
		end     host.Ending
		printed []string
		want    Outcome
	}{
		"ends":             {want: Pass},
		"throws":           {end: threw(host.Runtime, "Error"), want: Fail},
		"expected error":   {meta: negative, end: threw(host.Parse, "SyntaxError"), want: Pass},
		"too late":         {meta: negative, end: threw(host.Runtime, "SyntaxError"), want: Fail},
		"in the harness":   {meta: negative, end: threw(host.SetUp, "SyntaxError"), want: Fail},
		"another error":    {meta: negative, end: threw(host.Parse, "TypeError"), want: Fail},
		"no error":         {meta: negative, want: Fail},
		"failed assertion": {meta: negative, end: host.Ending{Kind: host.Faulted}, want: Fail},
		"unknown step":     {meta: negative, end: host.Ending{Kind: host.Undecided}, want: Undecided},
		"done":             {meta: async, printed: []string{asyncComplete}, want: Pass},
		"never done":       {meta: async, want: Fail},
		"done, then not":   {meta: async, printed: []string{asyncComplete, asyncFailure + "no"}, want: Fail},
	} {
		if got := judge(c.meta, c.end, c.printed); got.Outcome != c.want {
			t.Errorf("%s: %s (%s), want %s", name, got.Outcome, got.Message, c.want)
		}
	}
}
