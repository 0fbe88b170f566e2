package extract_test

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"testing/fstest"
	"unicode"

	"github.com/stepcheck/stepcheck/analysis"
	"github.com/stepcheck/stepcheck/extract"
)

func corpusDir(t *testing.T, name string) string {
	t.Helper()
	dir := os.Getenv("STEPCHECK_CORPUS")
	if dir == "" {
		t.Skip("STEPCHECK_CORPUS is not set")
	}
	return filepath.Join(dir, name)
}

func readText(t *testing.T, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

// comments returns the errors and warnings of a specification by their lines and rules.
func comments(t *testing.T, text string) map[string]string {
	t.Helper()
	text = strings.ReplaceAll(text, "emu-import", "span") // tables of Unicode properties
	spec, err := extract.Load(t.Context(), fstest.MapFS{"spec.html": {Data: []byte(text)}}, extract.ReadOptions{})
	if err != nil {
		t.Fatal(err)
	}
	result, err := analysis.Check(t.Context(), spec, analysis.Options{})
	if err != nil {
		t.Fatal(err)
	}
	found := map[string]string{}
	for _, f := range result.Report().Findings {
		if f.Severity != analysis.Note {
			found[fmt.Sprint(f.Line, " ", f.Rule)] = f.Message
		}
	}
	return found
}

// preludeNames returns what the first group of a pattern matches in the prelude.
func preludeNames(t *testing.T, pattern string, except ...string) (names []string) {
	t.Helper()
	for _, m := range regexp.MustCompile(pattern).FindAllStringSubmatch(readText(t, "internal/model/prelude.html"), -1) {
		if !slices.Contains(except, m[1]) && !slices.Contains(names, m[1]) {
			names = append(names, m[1])
		}
	}
	if len(names) == 0 {
		t.Fatalf("the prelude has no names like %s", pattern)
	}
	return names
}

// renamed puts a "q" after the first letter of each name, wherever that is a whole
// word or its plural, outside ids. A name of several words may be in any case, or run together.
func renamed(text string, names []string) string {
	lower := []byte(text)
	for i, c := range lower {
		if 'A' <= c && c <= 'Z' {
			lower[i] += 'a' - 'A'
		}
	}
	var places []int
	for _, name := range names {
		places = append(places, placesOf(name, text)...)
		if strings.Contains(name, " ") {
			places = append(places, placesOf(strings.ToLower(name), string(lower))...)
			places = append(places, placesOf(strings.ReplaceAll(name, " ", ""), text)...)
		}
	}
	slices.Sort(places)
	var b strings.Builder
	done := 0
	for _, at := range slices.Compact(places) {
		b.WriteString(text[done:at] + "q")
		done = at
	}
	return b.String() + text[done:]
}

func placesOf(name, text string) (places []int) {
	joins := func(i int) bool { return text[i] == '-' || 'a' <= text[i]|0x20 && text[i]|0x20 <= 'z' }
	first := strings.IndexFunc(name, unicode.IsLetter)
	for at := 1; ; at++ {
		n := strings.Index(text[at:], name)
		if n < 0 {
			return places
		}
		at += n
		if end := at + len(name); first > 0 || !joins(at-1) && (!joins(end) || text[end] == 's' && !joins(end+1)) {
			places = append(places, at+first+1)
		}
	}
}

// Whatever the prelude names may be renamed throughout ECMA-262. "Function" and "Set" are
// also plain words there, so the one is left out, and the other renamed only as a kind.
func TestRenamingGivesNoFinding(t *testing.T) {
	text := readText(t, filepath.Join(corpusDir(t, "ecma262"), "spec.html"))
	standing := comments(t, text)
	for what, names := range map[string][]string{
		"fields, enums and components": slices.Concat(
			preludeNames(t, `(\[\[\w+\]\])`), preludeNames(t, `(~[\w-]+~)`), preludeNames(t, `<tr><td>(\w+)</td>`,
				"Function")),
		"kinds": slices.Concat(
			preludeNames(t, `\b([A-Z]\w+ Record)\b`), preludeNames(t, `Slots of (\w+) Instances`, "Set"), []string{"Set instance", "Set object"}),
		"terms": preludeNames(t, `<dfn>([^<]+)</dfn>`),
	} {
		t.Run(what, func(t *testing.T) {
			changed := renamed(text, names)
			if n := len(changed) - len(text); n < 10*len(names) {
				t.Fatalf("only %d words were renamed", n)
			}
			for place, message := range comments(t, changed) {
				if standing[place] == "" {
					t.Errorf("%s: %s", place, message)
				}
			}
		})
	}
}

// The change of July 2026 renames [[Get]] and [[Set]] of Property Descriptors, and not the internal methods.
func TestRenamedAttributesGiveNoFinding(t *testing.T) {
	count := func(commit string) int {
		text, err := exec.CommandContext(t.Context(), "git", "-C", corpusDir(t, "pulls"), "show", commit+":spec.html").Output()
		if err != nil {
			t.Fatal(err)
		}
		return len(comments(t, string(text)))
	}
	if before, after := count("0711f756c7c9c2583460a835042005529b1e87b2"), count("ff39f38269db30518a4dd917ab9a454bf6c4ead0"); after > before {
		t.Errorf("there were %d errors and warnings, and there are %d", before, after)
	}
}
