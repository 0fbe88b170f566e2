package fix

import (
	"encoding/binary"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/stepcheck/stepcheck/analysis"
)

func TestRewriteKeepsAllElse(t *testing.T) {
	fixes := []analysis.Fix{{Line: 1, Replacement: "a b 𝔽(c)"}, {Line: 3, Replacement: "? z"}}
	for name, test := range map[string]struct{ before, after string }{
		"LF":             {"a b c\ny\nz", "a b 𝔽(c)\ny\n? z"},
		"CRLF":           {"a b c\r\ny\r\nz\r\n", "a b 𝔽(c)\r\ny\r\n? z\r\n"},
		"CR":             {"a b c\ry\rz\r", "a b 𝔽(c)\ry\r? z\r"},
		"mixed":          {"a\rb c\r\ny\nz\n", "a\rb 𝔽(c)\r\ny\n? z\n"},
		"mark":           {"\ufeffa b c\ny\nz\n", "\ufeffa b 𝔽(c)\ny\n? z\n"},
		"no-break space": {"a b\u00a0c\ny\nz\n", "a b\u00a0𝔽(c)\ny\n? z\n"},
	} {
		for _, order := range []binary.ByteOrder{nil, binary.LittleEndian, binary.BigEndian} {
			got, err := rewrite(encode(test.before, order), fixes)
			if want := encode(test.after, order); err != nil || string(got) != string(want) {
				t.Errorf("%s in %v: got %q, %v; want %q", name, order, got, err, want)
			}
		}
	}
}

// checked returns a tree in which a check has read spec.html, and that file's path.
func checked(t *testing.T, mode fs.FileMode) (*Tree, string) {
	t.Helper()
	dir := t.TempDir()
	path := filepath.Join(dir, "spec.html")
	if err := errors.Join(os.WriteFile(path, []byte("one\ntwo\n"), mode), os.Chmod(path, mode)); err != nil {
		t.Fatal(err)
	}
	tree := NewTree(dir, os.DirFS(dir))
	if _, err := fs.ReadFile(tree, "spec.html"); err != nil {
		t.Fatal(err)
	}
	return tree, path
}

func wantOnly(t *testing.T, path, want string) {
	t.Helper()
	if got, err := os.ReadFile(path); err != nil || string(got) != want {
		t.Errorf("the file has %q, %v; want %q", got, err, want)
	}
	if entries, _ := os.ReadDir(filepath.Dir(path)); len(entries) != 1 {
		t.Errorf("the directory has %v", entries)
	}
}

var findings = []analysis.Finding{
	{File: "spec.html"},
	{File: "spec.html", Fix: &analysis.Fix{Line: 2, Replacement: "2"}},
	{File: "spec.html", Fix: &analysis.Fix{Line: 2, Replacement: "II"}},
}

func TestAppliesOneFixALine(t *testing.T) {
	tree, path := checked(t, 0o664)
	if applied := tree.Apply(findings); len(applied) != 1 || tree.Err() != nil {
		t.Errorf("applied %v, %v", applied, tree.Err())
	}
	wantOnly(t, path, "one\n2\n")
	if info, err := os.Stat(path); err != nil || info.Mode() != 0o664 && runtime.GOOS != "windows" {
		t.Errorf("the file is %v, %v", info, err)
	}
}

func TestLeavesAChangedFileAlone(t *testing.T) {
	tree, path := checked(t, 0o644)
	if err := os.WriteFile(path, []byte("one\nTWO\n"), 0o644); err != nil {
		t.Fatal(err)
	}
	for range 2 { // also after the next check has read it
		if applied := tree.Apply(findings); len(applied) != 0 || !errors.Is(tree.Err(), errChanged) {
			t.Errorf("applied %v, %v", applied, tree.Err())
		}
		if _, err := fs.ReadFile(tree, "spec.html"); err != nil {
			t.Fatal(err)
		}
	}
	wantOnly(t, path, "one\nTWO\n")
}

func TestLeavesAReadOnlyFileAlone(t *testing.T) {
	tree, path := checked(t, 0o444)
	if tree.Apply(findings); tree.Err() == nil || !strings.Contains(tree.Err().Error(), "read-only") {
		t.Errorf("got %v", tree.Err())
	}
	wantOnly(t, path, "one\ntwo\n")
}
