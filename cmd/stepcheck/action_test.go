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
	cmd.Env = slices.Concat(os.Environ(), gittest.Env, []string{"LIBRARIES=", "NOTES=false", "PULL_REQUEST=", "BASE="}, env)
	out, err := cmd.CombinedOutput()
	if cmd.ProcessState == nil {
		t.Fatal(err)
	}
	return string(out), cmd.ProcessState.ExitCode()
}

func TestActionChoosesItsCommand(t *testing.T) {
	script := actionScripts(t)["Check the specification"]
	temp, empty, checkout := t.TempDir(), t.TempDir(), t.TempDir()
	if err := os.WriteFile(filepath.Join(temp, "stepcheck"), []byte("#!/bin/sh\nprintf '[%s]' \"$@\"\nexit 1\n"), 0o755); err != nil {
		t.Fatal(err)
	}
	runStep(t, "git init -q", checkout)
	for _, test := range []struct {
		dir    string
		env    []string
		want   string
		status int
	}{
		{empty, []string{"PULL_REQUEST=https://git.example.org/o/r/pull/1", "BASE=abc"},
			"[pr][https://git.example.org/o/r/pull/1][--format][github]", 1},
		{checkout, []string{"BASE=0000", "NOTES=true", "LIBRARIES=a b\n\n $(c)\n"},
			"[check][--format][github][--notes][--library=a b][--library=$(c)]", 1},
		{empty, nil, "::error::Outside a pull request", 2},
	} {
		out, status := runStep(t, script, test.dir, append(test.env, "RUNNER_TEMP="+temp)...)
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

func TestActionOnAForksPullRequest(t *testing.T) {
	script := actionScripts(t)["Check the specification"]
	github := githubtest.NewServer()
	defer github.Close()
	pull := github.NewRepo("widgets/core", sampleSpec(t, "broken")).OpenPull(sampleSpec(t, "worse"), githubtest.PullOptions{Fork: true})
	out, status := runStep(t, script, t.TempDir(), built(t), "PULL_REQUEST="+pull.URL(), "STEPCHECK_CACHE_DIR="+t.TempDir(),
		"GITHUB_TOKEN="+github.Token("contributor", true), "STEPCHECK_GITHUB_API_URL="+strings.TrimSuffix(github.APIURL, "/"))
	if status != 1 || strings.Count(out, "::error ") != 1 || !strings.Contains(out, "::error file=spec.html,line=22,") {
		t.Errorf("status %d:\n%s", status, out)
	}
}
