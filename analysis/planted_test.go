package analysis_test

import (
	"io/fs"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/stepcheck/stepcheck/analysis"
	"github.com/stepcheck/stepcheck/extract"
)

// mistakes are edits that make a step of ECMA-262 wrong.
var mistakes = []struct{ name, pattern, replacement string }{
	{"a lost ?", `(Let _\w+_ be) \? ([A-Z]\w+\()`, "$1 $2"},
	{"a dropped completion", `Perform \? ([A-Z]\w+\()`, "Perform $1"},
	{"a needless ?", `(Let _\w+_ be) ((?:Is|Make|CreateArray)\w+\()`, "$1 ? $2"},
	{"a lost 𝔽", `ToString\(𝔽\((_\w+_)\)\)`, "ToString($1)"},
	{"a Number in a sum", `(Set _\w+_ to _\w+_ \+) 1\.`, "$1 *1*<sub>𝔽</sub>."},
	{"Let for Set", `1\. Set (_\w+_) to`, "1. Let $1 be"},
	{"a misspelt alias", `Return _(\w+)_\.$`, "Return _${1}Too_."},
	{"a misspelt field", `(be _\w+_\.\[\[\w+)(\]\]\.)$`, "${1}Too$2"},
	{"an extra argument", `(\? Get\([^()]*)\)`, "$1, *true*)"},
	{"the wrong marker", `(If _\w+_ is) ~done~,`, "$1 *null*,"},
	{"a slot left out", `(Create\w*\(.*« .*), \[\[\w+\]\] »`, "$1 »"},
	{"a Number as a key", `(\.\[\[(?:Get|Set|Delete|GetOwnProperty)\]\]\()_\w+_`, "$1*1*<sub>𝔽</sub>"},
	{"a lost test of a slot", `Perform \? RequireInternalSlot\(.*`, "NOTE: Nothing is tested."},
}

// TestPlantedMistakes makes each mistake once in every algorithm that allows it,
// and expects a new finding in that algorithm.
func TestPlantedMistakes(t *testing.T) {
	data, err := fs.ReadFile(os.DirFS(corpus(t, "ecma262")), "spec.html")
	if err != nil {
		t.Fatal(err)
	}
	text := regexp.MustCompile(`<emu-import[^>]*></emu-import>`).ReplaceAllString(string(data), "")
	analysed := func(text string) *analysis.Result {
		spec, err := extract.Load(t.Context(), fstest.MapFS{"spec.html": {Data: []byte(text)}}, extract.ReadOptions{})
		if err != nil {
			t.Fatal(err)
		}
		return check(t, spec)
	}
	base, planted, caught := analysed(text), 0, 0
	for _, m := range mistakes {
		edited, algorithms := plant(text, regexp.MustCompile(m.pattern), m.replacement)
		findings, found := posted(analysis.Compare(base, analysed(edited)).Findings), 0
		for _, lines := range algorithms {
			if slices.ContainsFunc(findings, func(f analysis.Finding) bool { return reaches(f, lines[0], lines[1]) }) {
				found++
			}
		}
		t.Logf("%s: %d of %d, with %d findings", m.name, found, len(algorithms), len(findings))
		planted, caught = planted+len(algorithms), caught+found
	}
	if t.Logf("in all: %d of %d", caught, planted); planted < 1000 || 100*caught < 95*planted {
		t.Error("too few mistakes are planted or caught")
	}
}

// reaches reports whether a finding, or a step that it lists as related, is within some lines.
func reaches(f analysis.Finding, first, last int) bool {
	within := func(line int) bool { return first <= line && line <= last }
	return within(f.Line) || slices.ContainsFunc(f.Related, func(r analysis.Related) bool { return within(r.Line) })
}

// plant edits the first step of each algorithm that matches, and returns the first
// and last lines of those algorithms. It passes over examples.
func plant(text string, pattern *regexp.Regexp, replacement string) (edited string, algorithms [][2]int) {
	lines := strings.Split(text, "\n")
	first, done := 0, false
	for i, line := range lines {
		switch {
		case strings.Contains(line, "<emu-alg") && !strings.Contains(line, "example"):
			first, done = i+1, false
		case strings.Contains(line, "</emu-alg>"):
			if done {
				algorithms = append(algorithms, [2]int{first, i + 1})
			}
			first, done = 0, false
		case first > 0 && !done && pattern.MatchString(line):
			lines[i], done = pattern.ReplaceAllString(line, replacement), true
		}
	}
	return strings.Join(lines, "\n"), algorithms
}
