package spectest

import (
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stepcheck/stepcheck/extract"
)

// ECMA262 loads the corpus's ECMA-262, or skips the test if there is no corpus.
func ECMA262(t testing.TB) *extract.Spec {
	t.Helper()
	corpus := os.Getenv("STEPCHECK_CORPUS")
	if corpus == "" {
		t.Skip("STEPCHECK_CORPUS is not set")
	}
	spec, err := extract.Load(t.Context(), os.DirFS(filepath.Join(corpus, "ecma262")), extract.ReadOptions{})
	if err != nil {
		t.Fatal(err)
	}
	return spec
}

// Edited returns a tree's spec.html after some edits: old text, new text, and so on. Each is made n times, or everywhere if n is -1.
func Edited(t testing.TB, tree fs.FS, n int, edits []string) string {
	t.Helper()
	data, err := fs.ReadFile(tree, "spec.html")
	if err != nil {
		t.Fatal(err)
	}
	text := string(data)
	for i := 0; i < len(edits); i += 2 {
		if !strings.Contains(text, edits[i]) {
			t.Fatalf("the specification does not say %q", edits[i])
		}
		text = strings.Replace(text, edits[i], edits[i+1], n)
	}
	return text
}
