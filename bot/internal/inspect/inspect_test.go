package inspect

import (
	"context"
	"errors"
	"strings"
	"testing"
	"time"

	"github.com/stepcheck/stepcheck/bot/internal/hub"
)

func TestCacheDropsWhatWasUsedLongestAgo(t *testing.T) {
	c := &cache{budget: 3 << 20}
	put := func(commit string, size int) { c.put(key{commit: commit}, &version{}, size) }
	put("base", 1<<20)
	put("first", 1<<20)
	put("second", 1<<20)
	c.get(key{commit: "base"})
	put("third", 1<<20)
	put("third", 1<<20)
	put("huge", 4<<20)
	for commit, want := range map[string]bool{"base": true, "first": false, "second": true, "third": true, "huge": false} {
		if kept := c.get(key{commit: commit}) != nil; kept != want {
			t.Errorf("%s kept: %v", commit, kept)
		}
	}
}

func TestAPanicIsAnError(t *testing.T) {
	err := inspection(t, New(Options{}), "o").compute(t.Context(), func() {}, func() { panic("broken invariant") })
	if e, ok := errors.AsType[*Error](err); !ok || !strings.Contains(e.Error(), "broken invariant") {
		t.Errorf("compute: %v", err)
	}
}

func inspection(t *testing.T, inspector *Inspector, owner string) *Inspection {
	host, err := hub.NewHost("http://127.0.0.1/", hub.Options{}) // which is never asked
	if err != nil {
		t.Fatal(err)
	}
	_, in := inspector.Open(t.Context(), Request{Repo: host.Repo("", owner, "r")})
	return in
}

func TestOneOwnerCannotTakeEveryAnalysis(t *testing.T) {
	inspector, started := New(Options{}), make(chan bool, 2*analyses)
	for range 2 * analyses {
		go func() {
			_ = inspection(t, inspector, "busy").compute(t.Context(), func() { // it ends with the test
				started <- true
				<-t.Context().Done()
			})
		}()
	}
	for range analysesPerOwner {
		<-started
	}
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	defer cancel()
	if err := inspection(t, inspector, "other").compute(ctx, func() {}); err != nil {
		t.Error(err)
	}
}

func TestBugPointsAtNoAccount(t *testing.T) {
	if text := Bug("oops").Error(); strings.Contains(text, "github.com/") || !strings.Contains(text, "bot/internal/inspect.Bug") {
		t.Error(text)
	}
}
