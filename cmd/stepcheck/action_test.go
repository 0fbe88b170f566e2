package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"go.yaml.in/yaml/v3"

	"github.com/stepcheck/stepcheck/bot/githubtest"
	"github.com/stepcheck/stepcheck/internal/gittest"
)

// actionScripts returns the scripts of action.yml by the names of their steps.
func actionScripts(t *testing.T) map[string]string {
	t.Helper()
	if _, err := exec.LookPath("bash"); err != nil || runtime.GOOS == "windows" {
		t.Skip("the action's scripts need bash on Unix")
	}
	data, err := os.ReadFile("../../action.yml")
	if err != nil {
		t.Fatal(err)
	}
	var action struct {
		Runs struct{ Steps []struct{ Name, Run string } }
	}
	if err := yaml.Unmarshal(data, &action); err != nil {
		t.Fatal(err)
	}
	scripts := map[string]string{}
	for _, step := range action.Runs.Steps {
		if strings.Contains(step.Run, "${{") {
			t.Errorf("step %q pastes an expression into its script", step.Name)
		}
		scripts[step.Name] = step.Run
	}
	return scripts
}

// runStep runs a script as the Actions runner does.
func runStep(t *testing.T, script, dir string, env ...string) (output string, status int) {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), "bash", "--noprofile", "--norc", "-eo", "pipefail", "-c", script)
	cmd.Dir = dir
	unset := []string{"LIBRARIES=", "NOTES=false", "SARIF=", "PRIVATE=", "PULL_REQUEST=", "HEAD=", "BASE=", "CONFIG=", "GITHUB_TOKEN="}
	cmd.Env = slices.Concat(os.Environ(), gittest.Env, unset, []string{"TEST262=", "TESTS="}, env)
	out, err := cmd.CombinedOutput()
	if cmd.ProcessState == nil {
		t.Fatal(err)
	}
	return string(out), cmd.ProcessState.ExitCode()
}

func TestActionChoosesItsCommand(t *testing.T) {
	script := actionScripts(t)["Check the specification"]
	temp, empty, checkout := t.TempDir(), t.TempDir(), t.TempDir()
	const echo = "#!/bin/sh\nprintf '[%s]' \"$@\" $GITHUB_TOKEN\necho\nexit 1\n"
	if err := os.WriteFile(filepath.Join(temp, "stepcheck"), []byte(echo), 0o755); err != nil {
		t.Fatal(err)
	}
	runStep(t, "git init -q && git commit -q --allow-empty -m first && git tag a && git tag b", checkout)
	const pull = "https://git.example.org/o/r/pull/1"
	for _, test := range []struct {
		dir    string
		env    []string
		want   string
		status int
	}{
		{empty, []string{"PULL_REQUEST=" + pull, "BASE=abc", "HEAD=def"}, "[action][" + pull + "][--head=def][token]\n", 1},
		{checkout, []string{"BASE=a", "HEAD=b", "CONFIG=a"}, "[action][--base=a][--head=b][--config=a][--private=false]\n", 1},
		{checkout, []string{"BASE=0000", "PRIVATE=true"}, "[check][--format][github][token]\n", 1},
		{
			checkout, []string{"PRIVATE=false", "NOTES=true", "LIBRARIES=a b\n\n $(c)\n"},
			"[check][--format][github][--notes][--library=a b][--library=$(c)]\n", 1,
		},
		{
			empty, []string{"PULL_REQUEST=" + pull, "TEST262=o/suite", "TESTS=a\nb c\n"},
			"[action][" + pull + "][--head=][--test262=o/suite][--tests=a][--tests=b c][token]\n", 1,
		},
		{checkout, []string{"BASE=0000", "WITNESS=true"}, "[check][--format][github][--witness]\n", 1},
		{checkout, []string{"BASE=a", "HEAD=0000"}, "The push deletes a branch", 0},
		{empty, nil, "::error::Outside a pull request", 2},
	} {
		out, status := runStep(t, script, test.dir, append(test.env, "RUNNER_TEMP="+temp, "GITHUB_TOKEN=token")...)
		if !strings.HasPrefix(out, test.want) || status != test.status {
			t.Errorf("with %q: status %d, %s", test.env, status, out)
		}
	}
}

// built returns the variable with which the action finds this test's own binary.
func built(t *testing.T) string {
	path, err := exec.LookPath("stepcheck") // see TestMain
	if err != nil {
		t.Fatal(err)
	}
	return "RUNNER_TEMP=" + filepath.Dir(path)
}

func sampleSpec(t *testing.T, name string) map[string]string {
	data, err := os.ReadFile(filepath.Join("testdata", "specs", name+".html"))
	if err != nil {
		t.Fatal(err)
	}
	return map[string]string{"spec.html": string(data)}
}

func TestActionOnAPush(t *testing.T) {
	script := actionScripts(t)["Check the specification"]
	server := gittest.NewServer(t)
	repo := server.NewRepo("widgets/core")
	base := repo.Commit(sampleSpec(t, "broken"))
	repo.Commit(sampleSpec(t, "worse"))
	checkout := t.TempDir()
	repo.Git("clone", "-q", "--depth=1", server.URL+"/widgets/core.git", checkout)
	out, status := runStep(t, script, checkout, built(t), "BASE="+base)
	if status != 1 || strings.Count(out, "::error ") != 1 || !strings.HasPrefix(out, "::error file=spec.html,line=22,") {
		t.Errorf("status %d:\n%s", status, out)
	}
}

func TestActionJudgesACloneAsTheAppWould(t *testing.T) {
	script, server := actionScripts(t)["Check the specification"], gittest.NewServer(t)
	repo := server.NewRepo("widgets/core")
	const settings = ".github/stepcheck.yml"
	broken, worse := sampleSpec(t, "broken")["spec.html"], sampleSpec(t, "worse")["spec.html"]
	base := repo.Commit(map[string]string{"spec.html": broken})
	for _, change := range []struct {
		name   string
		files  map[string]string
		queued bool
		status int
		says   string
	}{
		{"a new mistake", map[string]string{settings: "entri: a\n"}, true, 1, "::error file=" + settings + ",line=1,"},
		{"its repair", map[string]string{settings: "fail-on: error\n"}, true, 0, "No new errors"},
		{"a lenient group", map[string]string{settings: "fail-on: never\n", "spec.html": worse}, true, 1, "1 new error"},
		{"a moved entry", map[string]string{settings: "entry: b.html\n", "b.html": worse, "spec.html": broken}, false, 0, "No new errors"},
		{"an unreadable head", map[string]string{"b.html": worse + "<emu-alg>"}, false, 2, "::error title=Not checked::"},
		{"an unreadable base", map[string]string{"b.html": worse}, false, 0, "::warning title=Not checked::"},
	} {
		head := repo.Commit(change.files)
		repo.Git("checkout", "-q", base) // the event's head counts, not the checkout's
		env := []string{built(t), "BASE=" + base, "HEAD=" + head, "STEPCHECK_GITHUB_API_URL=" + server.URL, "STEPCHECK_LIBRARY_URL=" + server.URL}
		if change.queued {
			env = append(env, "CONFIG="+base)
		}
		if out, status := runStep(t, script, repo.Dir, env...); status != change.status || !strings.Contains(out, change.says) {
			t.Errorf("%s: status %d:\n%s", change.name, status, out)
		}
		repo.Git("checkout", "-q", "main")
		base = head
	}
}

func TestActionOnAForksPullRequest(t *testing.T) {
	script := actionScripts(t)["Check the specification"]
	github := githubtest.NewServer()
	defer github.Close()
	repo := github.NewRepo("widgets/core", sampleSpec(t, "broken"))
	judges := func(pull *githubtest.Pull, head string, wantStatus, wantErrors int, says string) {
		t.Helper()
		out, status := runStep(t, script, t.TempDir(), built(t), "PULL_REQUEST="+pull.URL(), "HEAD="+head, "STEPCHECK_CACHE_DIR="+t.TempDir(),
			"GITHUB_TOKEN="+github.Token("contributor", true), "STEPCHECK_GITHUB_API_URL="+strings.TrimSuffix(github.APIURL, "/"))
		if status != wantStatus || strings.Count(out, "::error ") != wantErrors || !strings.Contains(out, says) {
			t.Errorf("status %d, want %d and %q:\n%s", status, wantStatus, says, out)
		}
	}
	open := func(files githubtest.Files) (*githubtest.Pull, string) {
		pull := repo.OpenPull(files, githubtest.PullOptions{Fork: true})
		return pull, pull.Head()
	}
	pull, head := open(sampleSpec(t, "worse"))
	pull.Push(sampleSpec(t, "broken"))
	judges(pull, head, 1, 1, "::error file=spec.html,line=22,")

	const settings = ".github/stepcheck.yml"
	pull, head = open(githubtest.Files{settings: "entri: a\n"})
	judges(pull, head, 1, 1, "::error file="+settings)
	repo.FastForward("main", head)
	pull, head = open(githubtest.Files{settings: ""})
	judges(pull, head, 0, 0, "No new errors")
}

func TestActionWritesSARIFAndLetsItBeUploaded(t *testing.T) {
	script := actionScripts(t)["Check the specification"]
	repo, file := gittest.NewServer(t).NewRepo("widgets/core"), filepath.Join(t.TempDir(), "out.sarif")
	repo.Commit(sampleSpec(t, "broken"))
	out, status := runStep(t, script, repo.Dir, built(t), "SARIF="+file)
	if log, _ := os.ReadFile(file); status != 0 || !strings.Contains(string(log), `"level": "error"`) {
		t.Errorf("with a finding: status %d, %s%s", status, out, log)
	}
	repo.Commit(map[string]string{"spec.html": "<emu-alg>"})
	if out, status := runStep(t, script, repo.Dir, built(t), "SARIF="+file); status != 2 {
		t.Errorf("with nothing checked: status %d, %s", status, out)
	}
}
