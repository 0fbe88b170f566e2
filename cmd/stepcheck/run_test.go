package main

import (
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/stepcheck/stepcheck/internal/gittest"
	"github.com/stepcheck/stepcheck/internal/tally"
)

// TestEngineScripts runs testdata/engine. A script starts with the small language in spec/ and
// suite/, and a server has the same as tc39/ecma262 and tc39/test262.
func TestEngineScripts(t *testing.T) {
	server := gittest.NewServer(t)
	for name, tree := range map[string]fs.FS{"tc39/ecma262": tally.Spec, "tc39/test262": tally.Suite} {
		files := map[string]string{}
		err := fs.WalkDir(tree, ".", func(path string, entry fs.DirEntry, err error) error {
			if err != nil || entry.IsDir() {
				return err
			}
			data, err := fs.ReadFile(tree, path)
			files[path] = string(data)
			return err
		})
		if err != nil {
			t.Fatal(err)
		}
		server.NewRepo(name).Commit(files)
	}
	testscript.Run(t, testscript.Params{
		Dir: "testdata/engine",
		Setup: func(env *testscript.Env) error {
			env.Setenv("STEPCHECK_LIBRARY_URL", server.URL)
			env.Setenv("STEPCHECK_CACHE_DIR", filepath.Join(env.WorkDir, ".cache"))
			if err := os.CopyFS(filepath.Join(env.WorkDir, "spec"), tally.Spec); err != nil {
				return err
			}
			return os.CopyFS(filepath.Join(env.WorkDir, "suite"), tally.Suite)
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"status": status, "reword": reword},
	})
}

// reword OLD NEW edits spec/spec.html.
func reword(ts *testscript.TestScript, _ bool, args []string) {
	text := ts.ReadFile("spec/spec.html")
	if !strings.Contains(text, args[0]) {
		ts.Fatalf("the specification does not say %q", args[0])
	}
	ts.Check(os.WriteFile(ts.MkAbs("spec/spec.html"), []byte(strings.Replace(text, args[0], args[1], 1)), 0o644))
}
