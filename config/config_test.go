package config_test

import (
	"encoding/binary"
	"errors"
	"os"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/google/go-cmp/cmp"

	"github.com/stepcheck/stepcheck/config"
	"github.com/stepcheck/stepcheck/internal/spectest"
)

func version1(t testing.TB) string {
	data, err := os.ReadFile("testdata/version1.yml")
	if err != nil {
		t.Fatal(err)
	}
	return strings.ReplaceAll(string(data), "\r\n", "\n")
}

func TestVersion1InEverySpelling(t *testing.T) {
	want := &config.Config{
		Entry:     "spec/index.html",
		Libraries: []config.Library{{Owner: "tc39", Repo: "ecma262", Ref: "es2025"}, {Owner: "tc39", Repo: "ecma402"}},
		Rules:     map[string]config.Level{"argument-type": "warning", "arity": "error", "assertion": "note", "field": "off"},
		FailOn:    config.FailOnWarning,
		Drafts:    config.DraftsSkip,
		Ignore: []config.Ignore{
			{Fingerprint: "0123456789012345", Reason: "The host supplies this value.", Line: 15},
			{Fingerprint: "12e4567890123456", Reason: "Proved in the next step.", Line: 17},
		},
	}
	text := version1(t)
	for name, spelling := range map[string]string{
		"plain":                  text,
		"mark and CRLF":          "\ufeff" + strings.ReplaceAll(text, "\n", "\r\n"),
		"UTF-16LE":               spectest.UTF16(binary.LittleEndian, "\ufeff"+text+"# 𝔽"),
		"UTF-16BE":               spectest.UTF16(binary.BigEndian, "\ufeff"+text),
		"UTF-16 with no mark":    spectest.UTF16(binary.LittleEndian, text),
		"tabs":                   strings.ReplaceAll(text, "  ", "\t"),
		"non-breaking spaces":    strings.ReplaceAll(text, " ", "\u00a0"),
		"an empty last document": text + "---\n",
	} {
		got, err := config.Parse([]byte(spelling))
		if diff := cmp.Diff(want, got); err != nil || diff != "" {
			t.Errorf("%s: %v\n%s", name, err, diff)
		}
	}
}

func TestDefaults(t *testing.T) {
	for _, text := range []string{"", "# nothing yet\n", "---\n", "libraries:\nrules:\nignore:\n"} {
		got, err := config.Parse([]byte(text))
		if diff := cmp.Diff(config.Default(), got); err != nil || diff != "" {
			t.Errorf("%q: %v\n%s", text, err, diff)
		}
	}
	if c, err := config.Parse([]byte("libraries: []")); err != nil || c.Libraries == nil {
		t.Errorf("an empty list of libraries is taken for none given: %v", err)
	}
}

var mistakes = []struct{ text, want string }{
	{"entry: a\nfail_on: error", `2: unknown setting "fail_on"; did you mean "fail-on"?`},
	{"library: []", `1: unknown setting "library"; did you mean "libraries"?`},
	{"colour: red", `1: unknown setting "colour"; use one of version, entry,`},
	{"rules:\n  argument-types: off", `2: unknown rule "argument-types"; did you mean "argument-type"?`},
	{"rules:\n  arity: warn", `2: arity cannot be "warn"; did you mean "warning"?`},
	{"rules:\n  arity:", `2: arity cannot be ""; use one of error, warning, note, off`},
	{"rules:\n  arity: off\n  arity: note", "3: arity is already set on line 2"},
	{"rules: [arity]", `1: rules must consist of "rule: value" lines`},
	{"drafts: true", `1: drafts cannot be "true"; use one of check, review, skip`},
	{"version: 2", `1: this release of stepcheck reads version 1, not "2"`},
	{"- entry", `1: the file must consist of "setting: value" lines`},
	{"entry: ../spec.html", "1: entry must be a file's path from the repository's root"},
	{"entry: /spec.html", "1: entry must be a file's path from the repository's root"},
	{"entry: [a, b]", "1: entry must be a single value"},
	{"libraries: tc39/ecma262", "1: libraries must be a list"},
	{"libraries:\n- ecma262", "2: a library is written owner/repo@ref"},
	{"libraries:\n- a/..", "2: a library is written owner/repo@ref"},
	{"libraries:\n- a/b@-x", "2: a library is written owner/repo@ref"},
	{"libraries:\n- a/b@x\n- A/b@y", "3: A/b is listed twice"},
	{"libraries:" + strings.Repeat("\n- a/b", 9), "10: more than the limit of 8 libraries"},
	{"ignore:\n- 0123456789abcdef", `2: an ignored finding is written "- fingerprint: ..."`},
	{"ignore:\n- fingerprint: 0123456789abcdef", "2: an ignored finding needs a reason"},
	{"ignore:\n- reason: x", "2: an ignored finding needs a fingerprint"},
	{"ignore:\n- reason: x\n  fingerprint: 123", "3: a fingerprint is the 16 hexadecimal digits"},
	{"ignore:\n- &a {fingerprint: 0123456789abcdef, reason: x}\n- *a", "3: 0123456789abcdef is already ignored on line 2"},
	{"entry: a\n<<<<<<< HEAD\ndrafts: skip\n=======", "2: merge-conflict marker"},
	{"entry: a\n# caf\xe9", "2: invalid encoding"},
	{spectest.UTF16(binary.LittleEndian, "\ufeffentry: a\n#") + "\x00\xd8", "2: invalid encoding"},
	{"entry: a\n\n# \x1b[2J", "3: the character U+001B is not allowed"},
	{"entry: a\n---\ndrafts: skip", "2: a second YAML document starts here"},
	{"entry: a: b", "1: invalid YAML"},
	{"entry: a\ndrafts: *nothing\nversion: 1", "2: invalid YAML"},
	{"entry: a\nrules:\n    arity: off\n    field: off\n  assertion: off\nversion: 1\n", "5: invalid YAML"},
	{"entry: a\ndrafts: \"skip\nversion: 1\n", "2: invalid YAML"},
	{strings.Repeat("#", config.MaxSize+1), "1: the file is larger than the limit of 256 KiB"},
}

func TestMistakes(t *testing.T) {
	for _, m := range mistakes {
		_, err := config.Load(fstest.MapFS{config.Path: {Data: []byte(m.text)}})
		var e *config.Error
		if !errors.As(err, &e) || len(e.Problems) != 1 || !strings.HasPrefix(e.Error(), config.Path+":"+m.want) {
			t.Errorf("%.80q:\n got %v\nwant %s", m.text, err, m.want)
		}
	}
}

func TestEveryMistakeIsNamed(t *testing.T) {
	_, err := config.Parse([]byte("entyr: a\ndrafts: skip\nfail-on: warnings\n"))
	want := `.github/stepcheck.yml:1: unknown setting "entyr"; did you mean "entry"?
.github/stepcheck.yml:3: fail-on cannot be "warnings"; did you mean "warning"?`
	if err == nil || err.Error() != want {
		t.Errorf("got %v", err)
	}
}

func TestLoad(t *testing.T) {
	if c, err := config.Load(fstest.MapFS{}); err != nil || !cmp.Equal(c, config.Default()) {
		t.Errorf("with no file: %+v, %v", c, err)
	}
	for name, want := range map[string]string{".github/stepcheck.yaml": "rename it", config.Path + "/file": "cannot read"} {
		if _, err := config.Load(fstest.MapFS{name: {}}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("with %s: %v", name, err)
		}
	}
}

func FuzzParse(f *testing.F) {
	f.Add([]byte(version1(f)))
	f.Add([]byte("ignore: &a [*a, {reason: *a}]\nrules: {<<: *a, ? *a : b}"))
	for _, m := range mistakes {
		f.Add([]byte(m.text[:min(len(m.text), 200)]))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		c, err := config.Parse(data)
		if err == nil {
			if c.FailOn == "" || c.Drafts == "" || strings.HasPrefix(c.Entry, "../") {
				t.Fatalf("accepted %+v", c)
			}
			return
		}
		var e *config.Error
		if !errors.As(err, &e) || len(e.Problems) == 0 {
			t.Fatalf("an error with no place: %v", err)
		}
		for _, p := range e.Problems {
			if p.Line < 1 || p.Line > len(data)+1 || strings.ContainsAny(p.Message, "\n\x1b") {
				t.Fatalf("bad problem %+v", p)
			}
		}
	})
}
