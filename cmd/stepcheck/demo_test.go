package main

import (
	"strings"
	"testing"
)

func TestDemo(t *testing.T) {
	t.Chdir(t.TempDir())
	t.Setenv("PATH", "") // no git
	status, out := invoke(t, "demo")
	for _, want := range []string{
		"**unchecked-completion** in Shelve, step", "**argument-type** in Shelve, step 5", "```suggestion",
		"Check run: failure (2 new errors)", "| 2 | 0 | 1 |",
		"Check run of behaviour: neutral (1 test stops passing)", "Text.repeat, step 4", "it is observable",
	} {
		if status != 0 || !strings.Contains(out, want) {
			t.Fatalf("status %d; %q is missing from:\n%s", status, want, out)
		}
	}
	if strings.Contains(out, "ShelfIsFull") || strings.Contains(out, "127.0.0.1") {
		t.Errorf("the output has the standing error, or a dead link:\n%s", out)
	}
}
