package testdir_test

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/stepcheck/stepcheck/cmd/stepcheck/internal/testdir"
	"github.com/stepcheck/stepcheck/internal/outcome"
)

func TestNothingIsReplaced(t *testing.T) {
	name := filepath.Join(t.TempDir(), "new", "tests")
	dir, err := testdir.Open(name)
	if err != nil {
		t.Fatal(err)
	}
	defer dir.Close()
	importing := func(text string) outcome.GeneratedTest {
		return outcome.GeneratedTest{Path: "m/main.js", Source: "main", Imports: map[string]string{"a_FIXTURE.js": text}}
	}
	for _, c := range []struct {
		test outcome.GeneratedTest
		want string
	}{
		{outcome.GeneratedTest{Path: "a/b.js", Source: "one"}, "a/b.js"},
		{outcome.GeneratedTest{Path: "a/b.js", Source: "two"}, "a/b_2.js"},
		{outcome.GeneratedTest{Path: "a/b.js", Source: "one"}, "a/b.js"},
		{outcome.GeneratedTest{Path: "a/b.js", Source: "two"}, "a/b_2.js"},
		{importing("one"), "m/main.js"},
		{importing("two"), "m_2/main.js"},
	} {
		if got, err := dir.Add(c.test); got != c.want || err != nil {
			t.Errorf("%+v is at %q, want %q: %v", c.test, got, c.want, err)
		}
	}
	for file, want := range map[string]string{"a/b.js": "one", "a/b_2.js": "two", "m/a_FIXTURE.js": "one", "m_2/a_FIXTURE.js": "two"} {
		if got, err := os.ReadFile(filepath.Join(name, file)); string(got) != want {
			t.Errorf("%s has %q, want %q: %v", file, got, want, err)
		}
	}
	if _, err := dir.Add(outcome.GeneratedTest{Path: "../out.js"}); err == nil {
		t.Error("a test has been written outside the directory")
	}
}
