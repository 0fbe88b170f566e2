package config_test

import (
	"fmt"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/stepcheck/stepcheck/analysis"
	"github.com/stepcheck/stepcheck/config"
)

func finding(name, rule string, severity analysis.Severity) analysis.Finding {
	return analysis.Finding{Fingerprint: name, Rule: rule, Severity: severity}
}

func TestApply(t *testing.T) {
	c := config.Default()
	c.Rules = map[string]config.Level{"arity": config.LevelError, "field": config.LevelOff, "assertion": config.LevelNote}
	for i, name := range []string{"ignored", "off", "standing", "fixed", "unknown"} {
		c.Ignore = append(c.Ignore, config.Ignore{Fingerprint: name, Line: i + 1})
	}
	report := &analysis.Report{
		Findings: []analysis.Finding{
			finding("raised", "arity", analysis.Warning), finding("unproved", "arity", analysis.Note),
			finding("lowered", "assertion", analysis.Error), finding("off", "field", analysis.Error),
			finding("ignored", "return-type", analysis.Error), finding("kept", "return-type", analysis.Warning),
		},
		Standing: []analysis.Finding{finding("standing", "arity", analysis.Error)},
		Fixed:    []analysis.Finding{finding("fixed", "arity", analysis.Error)},
	}
	applied := c.Apply(report)

	var got []string
	for _, f := range applied.Findings {
		got = append(got, fmt.Sprint(f.Fingerprint, " ", f.Severity))
	}
	for _, f := range applied.Ignored {
		got = append(got, "set aside "+f.Fingerprint)
	}
	for _, s := range applied.StaleIgnores {
		got = append(got, fmt.Sprintf("stale %s:%d", s.File, s.Line))
	}
	want := []string{
		"raised error", "unproved note", "lowered note", "kept warning", "set aside ignored",
		"stale .github/stepcheck.yml:4", "stale .github/stepcheck.yml:5",
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
	if len(report.Findings) != 6 || report.Findings[0].Severity != analysis.Warning {
		t.Error("Apply changed its argument")
	}

	report.MissingLibraries = []string{"tc39/ecma262"}
	if stale := c.Apply(report).StaleIgnores; len(stale) > 0 {
		t.Errorf("a check without its library calls ignores stale: %v", stale)
	}
}

func TestFails(t *testing.T) {
	for failOn, want := range map[config.FailOn][3]bool{
		config.FailOnError:   {true, false, false},
		config.FailOnWarning: {true, true, false},
		config.FailNever:     {false, false, false},
	} {
		for i, severity := range []analysis.Severity{analysis.Error, analysis.Warning, analysis.Note} {
			c := config.Config{FailOn: failOn}
			if got := c.Fails(&analysis.Report{Findings: []analysis.Finding{{Severity: severity}}}); got != want[i] {
				t.Errorf("fail-on %s with a %s: %v", failOn, severity, got)
			}
		}
	}
}

func TestIgnoringRelatedSteps(t *testing.T) {
	related := []analysis.Related{{Fingerprint: "b"}, {Fingerprint: "c"}}
	for _, test := range []struct {
		ignored  []string
		inferred bool
		left     int // related steps, or -1 for no finding
	}{
		{nil, false, 2}, {[]string{"a"}, false, -1}, {[]string{"b"}, false, 1},
		{[]string{"b", "c"}, false, 0}, {[]string{"b", "c"}, true, -1},
	} {
		var c config.Config
		for _, name := range test.ignored {
			c.Ignore = append(c.Ignore, config.Ignore{Fingerprint: name})
		}
		applied := c.Apply(&analysis.Report{Findings: []analysis.Finding{{Fingerprint: "a", Related: related, Inferred: test.inferred}}})
		left := -1
		if len(applied.Findings) > 0 {
			left = len(applied.Findings[0].Related)
		}
		if left != test.left || len(applied.StaleIgnores) > 0 {
			t.Errorf("%+v: %d left, stale %v", test, left, applied.StaleIgnores)
		}
	}
}
