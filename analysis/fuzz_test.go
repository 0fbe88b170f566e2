package analysis_test

import (
	"path/filepath"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/stepcheck/stepcheck/analysis"
	"github.com/stepcheck/stepcheck/extract"
	"github.com/stepcheck/stepcheck/internal/spectest"
)

// FuzzSteps runs the lexer, the phrase parser, the compiler, the analysis and
// the rules on any steps. A document may be refused, but nothing may break.
func FuzzSteps(f *testing.F) {
	paths, _ := filepath.Glob("testdata/*.steps")
	for _, path := range paths {
		for paragraph := range strings.SplitSeq(fixture(f, strings.TrimSuffix(filepath.Base(path), ".steps")), "\n\n") {
			f.Add(paragraph)
		}
	}
	core := fixture(f, "core")
	f.Fuzz(func(t *testing.T, text string) {
		tree := fstest.MapFS{"spec.html": {Data: []byte(spectest.Expand(text + "\n" + core))}}
		spec, err := extract.Load(t.Context(), tree, extract.ReadOptions{})
		if err != nil {
			return
		}
		result, err := analysis.Check(t.Context(), spec, analysis.Options{})
		if err != nil {
			if strings.Contains(err.Error(), "internal error") {
				t.Fatal(err)
			}
			return
		}
		for _, finding := range result.Report().Findings {
			if finding.Message == "" || finding.EndLine < finding.Line {
				t.Errorf("a malformed finding: %+v", finding)
			}
		}
	})
}
