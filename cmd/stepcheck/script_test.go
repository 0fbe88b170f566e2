package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/stepcheck/stepcheck/internal/gittest"
)

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"stepcheck": main})
}

// TestScripts runs testdata/script. In a script, $SPECS is testdata/specs, $NEOVIM_PLUGIN
// is packaging/neovim, and libraries come from a server that has tc39/ecma262 and widgets/core.
func TestScripts(t *testing.T) {
	specs, err := filepath.Abs("testdata/specs")
	if err != nil {
		t.Fatal(err)
	}
	core, err := os.ReadFile(filepath.Join(specs, "clean.html"))
	if err != nil {
		t.Fatal(err)
	}
	neovim, err := filepath.Abs("../../packaging/neovim")
	if err != nil {
		t.Fatal(err)
	}
	server := gittest.NewServer(t)
	for _, name := range []string{"tc39/ecma262", "widgets/core"} {
		server.NewRepo(name).Commit(map[string]string{"spec.html": string(core)})
	}
	testscript.Run(t, testscript.Params{
		Dir: "testdata/script",
		Setup: func(env *testscript.Env) error {
			env.Vars = append(append(env.Vars, gittest.Env...), "SPECS="+specs, "GIT_CEILING_DIRECTORIES="+filepath.Dir(env.WorkDir),
				"STEPCHECK_LIBRARY_URL="+server.URL, "STEPCHECK_GITHUB_API_URL="+server.URL,
				"STEPCHECK_CACHE_DIR="+filepath.Join(env.WorkDir, ".cache"))
			env.Setenv("NEOVIM_PLUGIN", neovim)
			return nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"status": status, "commit": commit, "await": await},
	})
}

// status N ARGS... runs stepcheck, which must exit with N.
func status(ts *testscript.TestScript, _ bool, args []string) {
	got := "exit status 0"
	if err := ts.Exec("stepcheck", args[1:]...); err != nil {
		got = err.Error()
	}
	if got != "exit status "+args[0] {
		ts.Fatalf("%s, want %s", got, args[0])
	}
}

// commit SPEC DATE commits one of $SPECS as spec.html.
func commit(ts *testscript.TestScript, _ bool, args []string) {
	ts.Check(os.WriteFile(ts.MkAbs("spec.html"), []byte(ts.ReadFile(filepath.Join(ts.Getenv("SPECS"), args[0]+".html"))), 0o644))
	ts.Setenv("GIT_COMMITTER_DATE", args[1]+"T12:00:00Z")
	ts.Check(ts.Exec("git", "add", "-A"))
	ts.Check(ts.Exec("git", "commit", "-q", "--allow-empty", "-m", "Make it "+args[0]))
}

// await FILE TEXT waits until a file holds a text.
func await(ts *testscript.TestScript, _ bool, args []string) {
	for deadline := time.Now().Add(time.Minute); ; time.Sleep(20 * time.Millisecond) {
		data, _ := os.ReadFile(ts.MkAbs(args[0]))
		if strings.Contains(string(data), args[1]) {
			return
		} else if time.Now().After(deadline) {
			ts.Fatalf("no %q in:\n%s", args[1], data)
		}
	}
}
