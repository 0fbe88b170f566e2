package git_test

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"net/http"
	"net/http/httptest"
	"net/http/httputil"
	"net/url"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/stepcheck/stepcheck/internal/gittest"
	"github.com/stepcheck/stepcheck/internal/source/git"
)

func TestOnlyWhatIsReadIsInflated(t *testing.T) {
	const size = 16 << 20
	server := gittest.NewServer(t)
	zeros := strings.Repeat("\x00", size)
	commit := server.NewRepo("o/r").Commit(files{"a": zeros + "a", "b": zeros + "b", "c": zeros + "c", "spec.html": "text"})

	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	trees, err := git.Remote{URL: server.URL + "/o/r.git"}.Fetch(t.Context(), []string{commit})
	if err != nil || content(t, trees[commit], "spec.html") != "text" {
		t.Fatal(err)
	}
	runtime.ReadMemStats(&after)
	if n := after.TotalAlloc - before.TotalAlloc; n > size/2 {
		t.Errorf("reading four bytes took %d MiB", n>>20)
	}
	if content(t, trees[commit], "b") != zeros+"b" {
		t.Error("a large file is wrong")
	}
}

// Git itself makes the deltas: with offsets, and with names if the client does not ask for offsets.
func TestChainsOfDeltas(t *testing.T) {
	server := gittest.NewServer(t)
	repo := server.NewRepo("o/r")
	var lines, commits []string
	for i := range 400 {
		lines = append(lines, fmt.Sprintf("Line %d is %x.\n", i, i*i*7919))
	}
	want := map[string]string{}
	for i := range 12 {
		lines = slices.Insert(lines, i*30, strings.Repeat(fmt.Sprint("new ", i), 20))
		text := strings.Join(lines, "")
		commits = append(commits, repo.Commit(files{"dir/a": text, "dir/b": text + "b"}))
		want[commits[i]] = text
	}
	withoutOffsets := relay(t, server, func(response *http.Response) error {
		text, err := io.ReadAll(response.Body)
		response.Body = io.NopCloser(strings.NewReader(strings.Replace(string(text), " ofs-delta", " x-unknown", 1)))
		return err
	})
	for _, address := range []string{server.URL, withoutOffsets} {
		// There is room for what is read and a few more, so memory that is not given back runs out.
		ctx, account := git.NewBudget(1<<20, 320<<10).Open(t.Context(), "o")
		trees, err := git.Remote{URL: address + "/o/r.git"}.Fetch(ctx, commits)
		if err != nil {
			t.Fatal(err)
		}
		for _, commit := range slices.Concat(commits, commits) {
			if content(t, trees[commit], "dir/a") != want[commit] || content(t, trees[commit], "dir/b") != want[commit]+"b" {
				t.Errorf("%s is wrong", commit)
			}
		}
		account.Close()
	}
}

// relay returns the address of a server that passes on another's answers, after change has had them.
func relay(t *testing.T, to *gittest.Server, change func(*http.Response) error) string {
	target, err := url.Parse(to.URL)
	if err != nil {
		t.Fatal(err)
	}
	proxy := httputil.NewSingleHostReverseProxy(target)
	proxy.ModifyResponse = change
	server := httptest.NewServer(proxy)
	t.Cleanup(server.Close)
	return server.URL
}

func TestFetchesShareOneBudget(t *testing.T) {
	const size = 1 << 20
	server := gittest.NewServer(t)
	commit := server.NewRepo("o/r").Commit(files{"one": strings.Repeat("1", size), "two": strings.Repeat("2", size)})
	budget := git.NewBudget(size*5/2, size*3/2)
	read := func(owner string, want error, names ...string) *git.Account {
		t.Helper()
		ctx, account := budget.Open(t.Context(), owner)
		trees, err := git.Remote{URL: server.URL + "/o/r.git"}.Fetch(ctx, []string{commit})
		for _, name := range names {
			if err == nil {
				_, err = fs.ReadFile(trees[commit], name)
			}
		}
		if !errors.Is(err, want) || errors.Is(err, git.ErrBusy) != (account.Starved() != nil) {
			t.Errorf("%s reads %s: %v, want %v; starved: %v", owner, names, err, want, account.Starved())
		}
		return account
	}
	read("a", git.ErrTooLarge, "one", "two").Close()
	first := read("a", nil, "one", "one")
	read("a", git.ErrBusy, "one").Close() // the owner has had its share
	read("b", nil, "one")
	read("c", git.ErrBusy, "one").Close() // and together they have had it all
	first.Close()
	read("c", nil, "one")
}

func TestAServerThatFaltersIsAskedAgain(t *testing.T) {
	server := gittest.NewServer(t)
	commit := server.NewRepo("o/r").Commit(files{"a": "text"})
	var requests atomic.Int32
	address := relay(t, server, func(response *http.Response) error {
		if n := requests.Add(1); n == 1 || n == 3 { // the first list of refs, and the first pack
			response.StatusCode = http.StatusBadGateway
		}
		return nil
	})
	trees, err := git.Remote{URL: address + "/o/r.git"}.Fetch(t.Context(), []string{commit})
	if err != nil || content(t, trees[commit], "a") != "text" {
		t.Error(err)
	}
}

func TestChanges(t *testing.T) {
	server := gittest.NewServer(t)
	repo := server.NewRepo("o/r")
	old := repo.Commit(files{"same/a": "a", "dir/edited": "1", "dir/gone": "g", "turns": "file"})
	if err := errors.Join(os.Remove(filepath.Join(repo.Dir, "dir/gone")), os.Remove(filepath.Join(repo.Dir, "turns"))); err != nil {
		t.Fatal(err)
	}
	now := repo.Commit(files{"dir/edited": "2", "turns/inner": "i"})
	got, err := git.Changes(both(t, server, repo, old)[0], both(t, server, repo, now)[1])
	if want := "[{dir/edited false} {dir/gone true} {turns true} {turns/inner false}]"; err != nil || fmt.Sprint(got) != want {
		t.Errorf("got %v, %v; want %s", got, err, want)
	}
}
