package analysis_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stepcheck/stepcheck/analysis"
	"github.com/stepcheck/stepcheck/extract"
	"github.com/stepcheck/stepcheck/internal/source/git"
)

func corpus(t testing.TB, name string) string {
	dir := os.Getenv("STEPCHECK_CORPUS")
	if dir == "" {
		t.Skip("set STEPCHECK_CORPUS to a directory that holds a clone of " + name)
	}
	return filepath.Join(dir, name)
}

func read(t testing.TB, name, library string) *extract.Document {
	doc, err := extract.Read(t.Context(), os.DirFS(corpus(t, name)), extract.ReadOptions{Library: library})
	if err != nil {
		t.Fatal(err)
	}
	return doc
}

func compiles(t *testing.T, name string, stats analysis.Stats, least float64) {
	t.Helper()
	share := 100 * float64(stats.StepsCompiled) / float64(stats.Steps)
	t.Logf("%s: %.1f%% of %d steps", name, share, stats.Steps)
	if !(share >= least) {
		t.Errorf("%s: less than %g%% of the steps compile", name, least)
	}
}

func TestECMA262(t *testing.T) {
	report := check(t, extract.Link(read(t, "ecma262", ""), extract.LinkOptions{})).Report()
	compiles(t, "ECMA-262", report.Stats, 99)
	if whole := 100 * report.Stats.AlgorithmsComplete / report.Stats.Algorithms; whole < 95 {
		t.Errorf("%d%% of the algorithms compile whole", whole)
	}
	if findings := posted(report.Findings); len(findings) > 40 {
		t.Errorf("%d errors and warnings in text that editors have read closely", len(findings))
	}
}

func TestLastVersionOfEachYear(t *testing.T) {
	clone, err := git.Open(t.Context(), corpus(t, "ecma262"))
	if err != nil {
		t.Fatal(err)
	}
	defer clone.Close()
	commits, err := clone.Log(t.Context(), "HEAD")
	if err != nil {
		t.Fatal(err)
	}
	for i, commit := range commits[:len(commits)-1] {
		year := commit.Date.Year()
		if year < 2018 || commits[i+1].Date.Year() <= year {
			continue
		}
		tree, err := clone.Tree(commit.Hash)
		if err != nil {
			t.Fatal(err)
		}
		spec, err := extract.Load(t.Context(), tree, extract.ReadOptions{})
		if err != nil {
			t.Fatal(err)
		}
		compiles(t, fmt.Sprint(year), check(t, spec).Report().Stats, 97)
	}
}

func TestOtherSpecifications(t *testing.T) {
	libraries := []*extract.Document{read(t, "ecma262", "ecma262"), read(t, "ecma402", "ecma402")}
	stats := func(name string) analysis.Stats {
		doc := read(t, name, "")
		return check(t, extract.Link(doc, extract.LinkOptions{Libraries: libraries[:len(doc.BuildsOn())]})).Report().Stats
	}
	compiles(t, "ECMA-402", stats("ecma402"), 96)
	compiles(t, "Temporal", stats("proposal-temporal"), 96)
	var others analysis.Stats
	paths, _ := filepath.Glob(corpus(t, "proposal-*"))
	for _, path := range paths {
		if !strings.HasSuffix(path, "temporal") {
			s := stats(filepath.Base(path))
			others.Steps, others.StepsCompiled = others.Steps+s.Steps, others.StepsCompiled+s.StepsCompiled
		}
	}
	compiles(t, "the other proposals", others, 96)
}

// BenchmarkAnalyse leaves out compiling, which a Spec does only once.
func BenchmarkAnalyse(b *testing.B) {
	spec := extract.Link(read(b, "ecma262", ""), extract.LinkOptions{})
	check(b, spec)
	b.ReportAllocs()
	for b.Loop() {
		check(b, spec)
	}
}

func BenchmarkReport(b *testing.B) {
	spec := extract.Link(read(b, "ecma262", ""), extract.LinkOptions{})
	b.ReportAllocs()
	for b.Loop() {
		b.StopTimer()
		result := check(b, spec)
		b.StartTimer()
		result.Report()
	}
}
