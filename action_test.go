package stepcheck_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"go.yaml.in/yaml/v3"
)

// actionScripts returns the scripts of action.yml by the names of their steps.
func actionScripts(t *testing.T) map[string]string {
	t.Helper()
	if _, err := exec.LookPath("bash"); err != nil || runtime.GOOS == "windows" {
		t.Skip("the action's scripts need bash on Unix")
	}
	data, err := os.ReadFile("action.yml")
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
	cmd.Env = append(append(os.Environ(), "LIBRARIES=", "NOTES=false", "PULL_REQUEST=", "BASE=",
		"GIT_CONFIG_GLOBAL=/dev/null", "GIT_AUTHOR_NAME=test", "GIT_AUTHOR_EMAIL=test@example.org",
		"GIT_COMMITTER_NAME=test", "GIT_COMMITTER_EMAIL=test@example.org"), env...)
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
		{empty, []string{"PULL_REQUEST=https://git.example.org/o/r/pull/1", "BASE=abc"}, "[pr][https://git.example.org/o/r/pull/1][--format][github]", 1},
		{checkout, []string{"BASE=0000", "NOTES=true", "LIBRARIES=a b\n\n $(c)\n"}, "[check][--format][github][--notes][--library=a b][--library=$(c)]", 1},
		{empty, nil, "::error::Outside a pull request", 2},
	} {
		out, status := runStep(t, script, test.dir, append(test.env, "RUNNER_TEMP="+temp)...)
		if !strings.HasPrefix(out, test.want) || status != test.status {
			t.Errorf("with %q: status %d, %s", test.env, status, out)
		}
	}
}
