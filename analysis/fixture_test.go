package analysis_test

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stepcheck/stepcheck/analysis"
	"github.com/stepcheck/stepcheck/extract"
	"github.com/stepcheck/stepcheck/internal/spectest"
)

// A fixture expects a finding on each line that has
//
//	<!-- want SEVERITY RULE "part of the message" because "part of the explanation" fix "part of the new line" -->
//
// of which all after the rule may be left out. No other line may have an error
// or a warning, and only a line with <!-- opaque --> wording that is not understood.
var expectation = regexp.MustCompile(`<!-- want (\w+) ([\w-]+)(?: "(.*?)")?(?: because "(.*?)")?(?: fix "(.*?)")? -->`)

func fixture(t testing.TB, name string) string {
	t.Helper()
	text, err := os.ReadFile(filepath.Join("testdata", name+".steps"))
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

// withCore adds the definitions that most fixtures use.
func withCore(t testing.TB, text string) string { return text + "\n" + fixture(t, "core") }

func check(t testing.TB, spec *extract.Spec) *analysis.Result {
	t.Helper()
	result, err := analysis.Check(t.Context(), spec, analysis.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func TestFixtures(t *testing.T) {
	paths, _ := filepath.Glob("testdata/*.steps")
	for _, path := range paths {
		name := strings.TrimSuffix(filepath.Base(path), ".steps")
		t.Run(name, func(t *testing.T) {
			text := fixture(t, name)
			var libraries []string
			switch {
			case strings.HasPrefix(name, "proposal"):
				libraries = []string{fixture(t, "core")}
			case name != "core" && !strings.HasPrefix(name, "legacy"):
				text = withCore(t, text)
			}
			meetsExpectations(t, text, check(t, spectest.Link(t, text, libraries...)).ReportByAlgorithm())
		})
	}
}

func meetsExpectations(t *testing.T, text string, report *analysis.Report) {
	t.Helper()
	lines, left := strings.Split(text, "\n"), slices.Clone(report.Findings)
	for i, line := range lines {
		for _, want := range expectation.FindAllStringSubmatch(line, -1) {
			at := slices.IndexFunc(left, func(f analysis.Finding) bool { return f.Line == i+1 && fits(f, want) })
			if at < 0 {
				t.Errorf("line %d lacks its finding: %s", i+1, line)
				continue
			}
			left = slices.Delete(left, at, at+1)
		}
		opaque := slices.ContainsFunc(report.Unparsed, func(u analysis.Unparsed) bool { return u.Line == i+1 })
		if opaque != strings.Contains(line, "<!-- opaque -->") {
			t.Errorf("line %d has wording that is not understood: %t: %s", i+1, opaque, line)
		}
	}
	for _, f := range left {
		if f.Rule == "unused-variable" && !strings.Contains(text, "warning unused-variable") {
			continue // a fixture that is not about this rule declares aliases just to have a value checked
		}
		if f.Severity != analysis.Note || expectation.MatchString(lines[f.Line-1]) && t.Failed() {
			t.Errorf("line %d has %s %s %q %v %v", f.Line, f.Severity, f.Rule, f.Message, f.Explanation, f.Fix)
		}
	}
}

func fits(f analysis.Finding, want []string) bool {
	severity, rule, message, because, fix := want[1], want[2], want[3], want[4], want[5]
	return string(f.Severity) == severity && f.Rule == rule && strings.Contains(f.Message, message) && len(f.Explanation) <= 4 &&
		(because == "" || slices.ContainsFunc(f.Explanation, func(r analysis.Remark) bool { return strings.Contains(r.Message, because) })) &&
		(fix == "" || fix == "none" && f.Fix == nil || f.Fix != nil && strings.Contains(f.Fix.Replacement, fix))
}

// Nothing in the analysis knows an operation, a field or a kind by its name.
func TestRenamingChangesNothing(t *testing.T) {
	rename := strings.NewReplacer("CanRun", "Zip", "NeedSlot", "Zap", "Box", "Crate", "[[Size]]", "[[Bulk]]", "Lookup", "Zop")
	for _, name := range []string{"guards", "field", "argument-type"} {
		text := rename.Replace(withCore(t, fixture(t, name)))
		meetsExpectations(t, text, check(t, spectest.Link(t, text)).ReportByAlgorithm())
	}
}

// The ways in which editors save a file.
func TestSpellingChangesNothing(t *testing.T) {
	for name, respell := range map[string]*strings.Replacer{
		"entities": strings.NewReplacer(
			"«", "&laquo;", "»", "&#187;", "≤", "&le;", "×", "&times;", "𝔽(", "&#x1D53D;(", "∞", "&infin;",
		),
		"upper-case tags":     strings.NewReplacer("<sub>", "<SUB>", "</sub>", "</SUB>", "<sup>", "<SUP>", "</sup>", "</SUP>"),
		"tabs":                strings.NewReplacer("\n      1.", "\n \t\t\t1.", "\n    1.", "\n \t\t1.", "\n  1.", "\n \t1."),
		"non-breaking spaces": strings.NewReplacer(" be ", "\u00a0be&nbsp;", "? ", "?\u00a0"),
		"numbered steps":      strings.NewReplacer("  1. ", "  12. "),
	} {
		t.Run(name, func(t *testing.T) {
			for _, file := range []string{"guards", "operand-type", "model"} {
				text := withCore(t, fixture(t, file))
				want, got := check(t, spectest.Link(t, text)).Report(), check(t, spectest.Link(t, respell.Replace(text))).Report()
				same := func(a, b analysis.Finding) bool {
					return a.Line == b.Line && a.Rule == b.Rule && a.Step == b.Step && a.Severity == b.Severity
				}
				if !slices.EqualFunc(want.Findings, got.Findings, same) || want.Stats != got.Stats {
					t.Errorf("%s: got %+v\nand %v", file, got.Findings, got.Unparsed)
				}
			}
		})
	}
}
