package engine_test

import (
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/stepcheck/stepcheck/engine"
	"github.com/stepcheck/stepcheck/extract"
)

func corpusPath(t *testing.T, name string) string {
	t.Helper()
	corpus := os.Getenv("STEPCHECK_CORPUS")
	if corpus == "" {
		t.Skip("STEPCHECK_CORPUS is not set")
	}
	return filepath.Join(corpus, name)
}

func ecma262(t *testing.T) *extract.Spec {
	t.Helper()
	spec, err := extract.Load(t.Context(), os.DirFS(corpusPath(t, "ecma262")), extract.ReadOptions{})
	if err != nil {
		t.Fatal(err)
	}
	return spec
}

func TestCorpusSampleOfTest262(t *testing.T) {
	const size, mostFailing = 500, 8
	suite := corpusPath(t, "test262")
	list, err := os.ReadFile(filepath.Join(suite, "applicable.txt"))
	if err != nil {
		t.Fatal(err)
	}
	tests := strings.Fields(string(list))
	rand.New(rand.NewPCG(262, 1)).Shuffle(len(tests), func(i, j int) { tests[i], tests[j] = tests[j], tests[i] })
	report, err := engine.Test(t.Context(), ecma262(t), os.DirFS(suite), engine.TestOptions{Tests: tests[:size]})
	if err != nil {
		t.Fatal(err)
	}
	passed := 0
	for _, test := range report.Tests {
		if test.Outcome == engine.Pass {
			passed++
		} else {
			t.Logf("%+v", test)
		}
	}
	if passed < size-mostFailing {
		t.Errorf("%d of %d tests pass", passed, size)
	}
}

func TestCorpusIntrinsicsAreAllRead(t *testing.T) {
	for _, heading := range ecma262(t).Program().Intrinsics().Unread {
		t.Errorf("the value of %s is not read", heading.Text())
	}
}

func TestCorpusModulesAreTheProgramsOwnFiles(t *testing.T) {
	files := fstest.MapFS{
		"lib/a.js":   {Data: []byte(`export { default } from "../data.json" with { type: "json" };`)},
		"data.json":  {Data: []byte(`{"n": 7}`)},
		"secret.txt": {Data: []byte("hush")},
	}
	result, printed := runText(t, ecma262(t), engine.Program{Files: files, Module: true}, `
		import data from "./lib/a.js";
		print(data.n, typeof $262);
		for (const name of ["../out.js", "/data.json", "fs", "./secret.txt", "./absent.js"])
			await import(name).catch(e => print(e.message.split(": ").pop()));
		Promise.reject("lost");`)
	want := "7 undefined\nit is outside the program's directory\n" + strings.Repeat(`a specifier must start with "./" or "../"`+"\n", 2) +
		`the name of a module ends in .js or .mjs, unless it has a "type" attribute` + "\nthere is no such file\n"
	if result.Ending != engine.Completed || printed != want || len(result.Unhandled) != 1 {
		t.Errorf("it printed\n%sand ended as %+v", printed, result)
	}
}

func TestCorpusClockAndRandomNumbersRepeat(t *testing.T) {
	const program = `print(Date.now(), new Date().toISOString(), Math.random(), Math.random());`
	spec := ecma262(t)
	result, first := runText(t, spec, engine.Program{}, program)
	if _, second := runText(t, spec, engine.Program{}, program); result.Ending != engine.Completed || first != second {
		t.Errorf("it printed %q and then %q, and ended as %+v", first, second, result)
	}
}
