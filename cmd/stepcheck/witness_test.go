package main

import (
	"encoding/json"
	"io/fs"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/stepcheck/stepcheck/analysis"
	"github.com/stepcheck/stepcheck/bot/githubtest"
	"github.com/stepcheck/stepcheck/config"
	"github.com/stepcheck/stepcheck/internal/tally"
)

// unprovedAssertion returns the small language, and the same with an assertion that a program can break.
func unprovedAssertion(t *testing.T) (base, head string) {
	text, err := fs.ReadFile(tally.Spec, "spec.html")
	if err != nil {
		t.Fatal(err)
	}
	const step = "1. Let _done_ be 0."
	return string(text), strings.Replace(string(text), step, "1. Assert: the length of _text_ > 0.\n        "+step, 1)
}

func writeFiles(t *testing.T, files map[string]string) {
	for name, text := range files {
		if err := os.MkdirAll(filepath.Dir(name), 0o700); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(name, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
}

func TestDiffWithWitnesses(t *testing.T) {
	samplePull(t)
	t.Chdir(t.TempDir())
	base, head := unprovedAssertion(t)
	writeFiles(t, map[string]string{"old/spec.html": base, "new/spec.html": head})
	diff := func(more ...string) []string {
		return append([]string{"diff", "old", "new", "--witness", "--witness-seconds=300"}, more...)
	}

	_, out := invoke(t, diff("--quiet", "--format=json")...)
	var r analysis.Report
	if err := json.Unmarshal([]byte(out), &r); err != nil || len(r.Findings) != 1 || r.Findings[0].Witness == nil {
		t.Fatalf("%v in:\n%s", err, out)
	}
	f := r.Findings[0]
	writeFiles(t, map[string]string{"witness.js": f.Witness.Source})
	expect(t, 3, "new/spec.html:"+strconv.Itoa(f.Line)+":", "run", "witness.js", "--spec=new", "--check-types")

	expect(t, 0, f.Fingerprint, "diff", "old", "new", "--notes", "--fail-on=warning")
	expect(t, 1, "warning: This assertion is not proved.", diff("--fail-on=warning")...)
	expect(t, 0, "= Witness: this program goes wrong at this step. The assertion does not hold.\n", diff()...)
	expect(t, 0, "```js\nText.repeat(", diff("--format=markdown")...)
	expect(t, 0, `"witness": {`, diff("--format=sarif")...)
	expect(t, 0, "%0A    Text.repeat(", diff("--format=github")...)

	writeFiles(t, map[string]string{"new/" + config.Path: "rules:\n  assertion: error\nbehaviour:\n  suite: no/such\n"})
	expect(t, 1, "goes on without its tests", diff()...)
	ignore := "ignore:\n  - fingerprint: " + strconv.Quote(f.Fingerprint) + "\n    reason: Meant.\n"
	writeFiles(t, map[string]string{"new/" + config.Path: ignore})
	expect(t, 0, `"stale_ignores": []`, diff("--fail-on=warning", "--format=json")...)
}

func TestCheckWithWitnesses(t *testing.T) {
	samplePull(t)
	t.Chdir(t.TempDir())
	base, _ := unprovedAssertion(t)
	writeFiles(t, map[string]string{
		"spec.html":       strings.Replace(base, "Return 𝔽(_length_)", "Return 𝔽(_size_)", 1),
		"other/spec.html": demoBase + demoAddition,
	})
	if err := os.CopyFS("suite", tally.Suite); err != nil {
		t.Fatal(err)
	}
	expect(t, 1, "=     Text.size(", "check", "--witness", "--witness-seconds=300", "--test262=suite")
	expect(t, 1, "No witness was looked for: the specification cannot run", "check", "other", "--witness")
	for want, args := range map[string]string{
		"needs --witness":        "--witness-seconds=3",
		"takes a number from 1":  "--witness --witness-seconds=0",
		"only with --witness":    "--test262=suite",
		"--test262 is empty":     "--witness --test262=",
		"no copy of Test262":     "--witness --test262=other",
		"--witness with --watch": "--witness --watch",
	} {
		expect(t, 2, want, append([]string{"check"}, strings.Fields(args)...)...)
	}
}

func TestPRAndTheActionWithWitnesses(t *testing.T) {
	gh, _, _ := samplePull(t)
	base, head := unprovedAssertion(t)
	repo := gh.NewRepo("example/tally", githubtest.Files{"spec.html": base, config.Path: "fail-on: warning\n"})
	pull := repo.OpenPull(githubtest.Files{"spec.html": head}, githubtest.PullOptions{Fork: true})
	expect(t, 0, "", "action", pull.URL())
	expect(t, 1, "Witness: this program", "action", pull.URL(), "--witness", "--witness-seconds=300")

	t.Setenv("GITHUB_TOKEN", gh.Token("github-actions[bot]", false))
	expect(t, 1, "Witness: this program", "pr", pull.URL(), "--post", "--witness", "--witness-seconds=300")
	expect(t, 0, "", "pr", pull.URL(), "--post")
	if comments := pull.Comments(); len(comments) != 1 || !strings.Contains(comments[0].Body, `"state":"open"`) {
		t.Errorf("the comment did not outlast a review that looked for no witness: %+v", comments)
	}
}
