package analysis

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/stepcheck/stepcheck/analysis/internal/infer"
	"github.com/stepcheck/stepcheck/analysis/internal/rules"
	"github.com/stepcheck/stepcheck/extract"
	"github.com/stepcheck/stepcheck/internal/spectest"
)

// All the steps in testdata/exempt are right. A line with <!-- needs NAME --> is
// judged more harshly once that exemption or leniency is switched off.
var needs = regexp.MustCompile(`<!-- needs ([\w-]+) -->`)

// How harshly a line is judged, if it has a diagnostic.
const (
	byNote = 1 + iota
	byPromotableNote
	byComment
)

func harshness(t *testing.T, spec *extract.Spec, without string) map[int]int {
	t.Helper()
	result, err := analyse(t.Context(), spec, infer.Options{Without: without})
	if err != nil {
		t.Fatal(err)
	}
	byLine := map[int]int{}
	for _, d := range result.diagnostics {
		how, line := byNote, d.Span.File.Position(d.Span.Start).Line
		switch {
		case d.Severity > rules.Note:
			if how = byComment; without == "" {
				t.Errorf("line %d: %s", line, d.Message)
			}
		case d.Regression:
			how = byPromotableNote
		}
		byLine[line] = max(byLine[line], how)
	}
	return byLine
}

func linkExempt(t *testing.T, path string) (text string, spec *extract.Spec) {
	read := func(path string) string {
		data, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		return string(data)
	}
	text, core := read(path), read("testdata/core.steps")
	switch filepath.Base(path) {
	case "proposal.steps":
		return text, spectest.Link(t, text, core)
	case "legacy.steps":
		return text, spectest.Link(t, text)
	default:
		return text, spectest.Link(t, text+"\n"+core)
	}
}

func TestEveryExemptionIsNeeded(t *testing.T) {
	unshown := map[string]bool{}
	list := func(name, reason, step string) {
		if unshown[name] = true; reason == "" || step == "" {
			t.Errorf("%s lacks its reason, or the real step that needs it", name)
		}
	}
	for _, e := range rules.Exemptions {
		list(e.Name, e.Reason, e.Needed)
	}
	for _, l := range infer.Leniencies {
		list(l.Name, l.Reason, l.Needed)
	}
	paths, _ := filepath.Glob("testdata/exempt/*.steps")
	for _, path := range paths {
		t.Run(filepath.Base(path), func(t *testing.T) {
			text, spec := linkExempt(t, path)
			with := harshness(t, spec, "")
			for i, line := range strings.Split(text, "\n") {
				for _, m := range needs.FindAllStringSubmatch(line, -1) {
					if delete(unshown, m[1]); harshness(t, spec, m[1])[i+1] <= with[i+1] {
						t.Errorf("line %d does without %s", i+1, m[1])
					}
				}
			}
		})
	}
	for name := range unshown {
		t.Errorf("no line in testdata/exempt needs %s", name)
	}
}
