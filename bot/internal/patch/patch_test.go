package patch

import (
	"fmt"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

func TestParse(t *testing.T) {
	got := Parse("@@ -2,5 +2,4 @@ heading\n a\n-b\n+B\n c\n-d\n e\n@@ -20 +19 @@\n-y\n\\ No newline at end of file\n+@@ -1 +1 @@")
	want := Lines{2: Context, 3: Added, 4: Context, 5: AfterDeletion, 19: Added}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
	if diff := cmp.Diff(Lines{3: Added, 19: Added}, got.WithoutContext()); diff != "" {
		t.Error(diff)
	}
}

func numbered(n int, changed ...int) string {
	lines := make([]string, n)
	for i := range lines {
		lines[i] = fmt.Sprintln(i + 1)
	}
	for _, line := range changed {
		lines[line-1] = "x\n"
	}
	return strings.Join(lines, "")
}

func TestUnified(t *testing.T) {
	for _, c := range []struct{ name, before, after, want string }{
		{"no change", "a\n", "a\n", ""},
		{"new file", "", "a\nb\n", "@@ -0,0 +1,2 @@\n+a\n+b"},
		{"removed file", "a\n", "", "@@ -1 +0,0 @@\n-a"},
		{"no last newline", "a\n", "b", "@@ -1 +1 @@\n-a\n+b\n\\ No newline at end of file"},
		{"hunks that touch", numbered(9), numbered(9, 1, 8), "@@ -1,9 +1,9 @@\n-1\n+x\n 2\n 3\n 4\n 5\n 6\n 7\n-8\n+x\n 9"},
		{"hunks apart", numbered(9), numbered(9, 1, 9), "@@ -1,4 +1,4 @@\n-1\n+x\n 2\n 3\n 4\n@@ -6,4 +6,4 @@\n 6\n 7\n 8\n-9\n+x"},
	} {
		if got := Unified(c.before, c.after); got != c.want {
			t.Errorf("%s: got\n%s\nwant\n%s", c.name, got, c.want)
		}
	}
}

// The diff library stands for each distinct line by a character, and ECMA-262
// nearly has enough lines to reach the surrogates.
func TestUnifiedWithManyLines(t *testing.T) {
	got := Parse(Unified(numbered(70000), numbered(70000, 5, 55300, 69000))).WithoutContext()
	if diff := cmp.Diff(Lines{5: Added, 55300: Added, 69000: Added}, got); diff != "" {
		t.Error(diff)
	}
}
