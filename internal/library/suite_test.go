package library_test

import (
	"io/fs"
	"testing"
	"time"

	"github.com/stepcheck/stepcheck/config"
	"github.com/stepcheck/stepcheck/internal/gittest"
	"github.com/stepcheck/stepcheck/internal/library"
)

func TestSuiteIsFetchedOnce(t *testing.T) {
	server, dir := gittest.NewServer(t), t.TempDir()
	commit := server.NewRepo("widgets/tests").Commit(map[string]string{"harness/sta.js": "1", "test/a/b.js": "2", "tools/make.py": "3"})
	for _, wantRequests := range []bool{true, false} {
		server.Requests.Store(0)
		resolver := library.New(library.Options{CacheDir: dir, MaxAge: time.Hour})
		tree, name, err := resolver.FetchSuite(t.Context(), library.Site{URL: server.URL}, config.Library{Owner: "widgets", Repo: "tests"})
		if err != nil {
			t.Fatal(err)
		}
		if text, _ := fs.ReadFile(tree, "test/a/b.js"); string(text) != "2" || name != "widgets/tests@"+commit[:7] {
			t.Errorf("%s has a test that reads %q", name, text)
		}
		if _, err := fs.Stat(tree, "tools"); err == nil {
			t.Error("the copy has more than a run needs")
		}
		if n := server.Requests.Load(); n > 0 != wantRequests {
			t.Errorf("%d requests", n)
		}
	}
}
