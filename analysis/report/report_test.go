package report_test

import (
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/santhosh-tekuri/jsonschema/v6"

	"github.com/stepcheck/stepcheck/analysis"
	"github.com/stepcheck/stepcheck/analysis/report"
)

var update = flag.Bool("update", false, "rewrite the golden files")

var formats = []report.Format{report.Text, report.JSON, report.SARIF, report.GitHub, report.Markdown}

func link(library, file string, line int) string {
	if library != "" {
		return ""
	}
	return fmt.Sprintf("https://git.example.org/%s#L%d", file, line)
}

func sample() *analysis.Report {
	return &analysis.Report{
		Version: 1, Comparison: true,
		Findings: []analysis.Finding{{
			Rule: "argument-type", Severity: analysis.Error,
			Message: "_index_ is a mathematical integer, but Label expects a Number for _n_.",
			File:    "spec.html", Line: 120, Column: 31, EndLine: 120, EndColumn: 38,
			Clause: "sec-pick", Algorithm: "Widget.prototype.pick", Step: "4.b", AlgorithmLine: 110,
			Fingerprint: "0123456789abcdef",
			Source:      "\t  1. Let _key_ be ! Label(𝔽, _index_).",
			Explanation: []analysis.Remark{
				{
					File: "spec.html", Line: 117, Message: "Step 3 takes _index_ from Count.",
					Source: `  1. [id="step-count"] Let _index_ be Count(&laquo; &raquo;).`,
				},
				{
					File: "spec.html", Line: 9, Message: "Label declares _n_.", Library: "widgets/core@1a2b3c4",
					Source: "<h1>\n  Label ( _n_ )\n</h1>",
				},
			},
			Fix: &analysis.Fix{Line: 120, Replacement: "\t  1. Let _key_ be ! Label(𝔽, 𝔽(_index_))."},
		}, {
			Rule: "field", Severity: analysis.Warning,
			Message: "_w_ may be *undefined* or ~empty~, which has no [[Size]].",
			File:    "parts/a b.html", Line: 7, Column: 152, EndLine: 8, EndColumn: 3,
			Algorithm: "Size of Shape : `[` Sides `]`", Fingerprint: "1123456789abcdef",
			Source: "1. If " + strings.Repeat("_a_ is 1 or ", 12) + " _w_.[[Size]] is",
			Related: []analysis.Related{{
				File: "spec.html", Line: 40, Fingerprint: "4123456789abcdef", Algorithm: "Area", Step: "2", Message: "_v_ may have no [[Size]].",
			}},
		}, {
			Rule: "unsafe-unwrap", Severity: analysis.Note, Message: "Label may throw.",
			File: "spec.html", Line: 200, Column: 1, EndLine: 200, EndColumn: 1,
			Algorithm: "Show", Step: "1", Fingerprint: "2123456789abcdef",
		}},
		Fixed: []analysis.Finding{{
			Rule: "arity", Severity: analysis.Error, Message: "Count takes 1 argument, not 2.", Algorithm: "Show", Step: "2",
			File: "spec.html", Line: 5, Column: 1, EndLine: 5, EndColumn: 2, Fingerprint: "3123456789abcdef",
		}},
		Standing:     []analysis.Finding{{Severity: analysis.Warning}, {Severity: analysis.Note}},
		Ignored:      []analysis.Finding{{Severity: analysis.Error}},
		Unparsed:     []analysis.Unparsed{{File: "spec.html", Line: 300, Text: "100% of the nicest _w_"}},
		StaleIgnores: []analysis.Remark{{File: ".github/stepcheck.yml", Line: 4, Message: "Remove this entry."}},
		Stats: analysis.Stats{
			Algorithms: 1002, AlgorithmsComplete: 1000, Steps: 20000, StepsCompiled: 19997, StepsModelled: 19000,
			Arguments: analysis.Checks{Total: 900, Unknown: 50}, Returns: analysis.Checks{Total: 100, Unknown: 25},
		},
		Libraries: []string{"widgets/core@1a2b3c4"},
	}
}

func render(t *testing.T, format report.Format, r *analysis.Report, opts report.Options) string {
	t.Helper()
	var b strings.Builder
	if err := report.Write(&b, format, r, opts); err != nil {
		t.Fatal(err)
	}
	return b.String()
}

func golden(t *testing.T, name, got string) {
	t.Helper()
	path := filepath.Join("testdata", name+".golden")
	if *update {
		if err := os.WriteFile(path, []byte(got), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	want, err := os.ReadFile(path)
	if diff := cmp.Diff(string(want), got); err != nil || diff != "" {
		t.Errorf("%s: %v\n%s", name, err, diff)
	}
}

func TestGolden(t *testing.T) {
	for _, format := range []report.Format{report.Text, report.JSON, report.GitHub, report.Markdown} {
		golden(t, string(format), render(t, format, sample(), report.Options{Link: link}))
	}
	golden(t, "comment", report.Comment(sample().Findings[0], link, true))
}

func TestNotesAreHiddenUnlessAsked(t *testing.T) {
	for _, format := range formats {
		for _, notes := range []bool{false, true} {
			if out := render(t, format, sample(), report.Options{Notes: notes}); strings.Contains(out, "Label may throw") != notes {
				t.Errorf("%s with Notes %v:\n%s", format, notes, out)
			}
		}
	}
}

func TestDirIsForReadersOfPaths(t *testing.T) {
	for _, format := range formats {
		want := format != report.JSON && format != report.Markdown
		if out := render(t, format, sample(), report.Options{Dir: "up/"}); strings.Contains(out, "up/spec.html") != want {
			t.Errorf("%s:\n%s", format, out)
		}
	}
}

func TestEveryFormatShowsRelatedSteps(t *testing.T) {
	r := sample()
	for i := range 12 {
		r.Findings[0].Related = append(r.Findings[0].Related, analysis.Related{File: "far.html", Line: 700 + i, Algorithm: "Far"})
	}
	for _, format := range formats {
		out := render(t, format, r, report.Options{})
		listsAll := format == report.JSON || format == report.SARIF
		if !strings.Contains(out, "709") || strings.Contains(out, "711") != listsAll || strings.Contains(out, "2 more") == listsAll {
			t.Errorf("%s:\n%s", format, out)
		}
	}
}

func TestColor(t *testing.T) {
	out := render(t, report.Text, sample(), report.Options{Color: true})
	if !strings.Contains(out, "\x1b[1;31m^^^^^^^\x1b[0m") || !strings.Contains(out, "\x1b[1;33mwarning:\x1b[0m") {
		t.Errorf("%q", out)
	}
}

func TestListsAreNeverNull(t *testing.T) {
	for _, r := range []*analysis.Report{{}, sample()} {
		for _, format := range []report.Format{report.JSON, report.SARIF} {
			if out := render(t, format, r, report.Options{}); strings.Contains(out, ": null") {
				t.Errorf("%s:\n%s", format, out)
			}
		}
	}
}

func TestSummary(t *testing.T) {
	for want, r := range map[string]analysis.Report{
		"No errors or warnings. Checked 1 algorithm.":      {Stats: analysis.Stats{Algorithms: 1}},
		"No new errors or warnings. Checked 0 algorithms.": {Comparison: true},
		"2 errors. Checked 0 algorithms. Uses of a/b and c/d were not checked, since no copy was available.": {
			Findings:         []analysis.Finding{{Severity: analysis.Error}, {Severity: analysis.Error}},
			MissingLibraries: []string{"a/b", "c/d"},
		},
	} {
		if got := report.Summary(&r, report.Options{}); got != want {
			t.Errorf("got  %s\nwant %s", got, want)
		}
	}
}

func TestUnknownFormat(t *testing.T) {
	if _, err := report.ParseFormat("xml"); err == nil || report.Write(&strings.Builder{}, "xml", sample(), report.Options{}) == nil {
		t.Error("xml is taken for a format")
	}
}

func TestSARIFHasWhatCodeScanningNeeds(t *testing.T) {
	out := strings.Join(strings.Fields(render(t, report.SARIF, sample(), report.Options{})), "")
	for _, want := range []string{
		`"ruleId":"argument-type","level":"error"`,
		`"uri":"parts/a%20b.html"`,
		`"region":{"startLine":120,"startColumn":31,"endLine":120,"endColumn":38}`,
		`"partialFingerprints":{"stepcheck/v1":"0123456789abcdef"}`,
		`"deletedRegion":{"startLine":120}`,
		`{"id":"arity","shortDescription":{"text":"`,
	} {
		if !strings.Contains(out, want) {
			t.Errorf("no %s", want)
		}
	}
}

func TestSARIFPassesItsSchema(t *testing.T) {
	path := os.Getenv("STEPCHECK_TEST_SARIF_SCHEMA")
	if path == "" {
		t.Skip("set STEPCHECK_TEST_SARIF_SCHEMA to the path of sarif-schema-2.1.0.json, as .ci/run does")
	}
	compiler := jsonschema.NewCompiler()
	compiler.AssertFormat()
	schema, err := compiler.Compile(path)
	if err != nil {
		t.Fatal(err)
	}
	validate := func(text string) error {
		log, err := jsonschema.UnmarshalJSON(strings.NewReader(text))
		if err != nil {
			t.Fatal(err)
		}
		return schema.Validate(log)
	}
	for _, r := range []*analysis.Report{{}, sample(), quoting(strings.Join(hostile, " "))} {
		if err := validate(render(t, report.SARIF, r, report.Options{Notes: true, Version: "1.0.0"})); err != nil {
			t.Error(err)
		}
	}
	if validate(strings.Replace(render(t, report.SARIF, sample(), report.Options{}), `"level"`, `"height"`, 1)) == nil {
		t.Error("the schema accepts anything")
	}
}
