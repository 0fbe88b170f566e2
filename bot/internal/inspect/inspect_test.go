package inspect

import (
	"errors"
	"strings"
	"testing"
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
	err := New(Options{}).compute(t.Context(), func() {}, func() { panic("broken invariant") })
	if e, ok := errors.AsType[*Error](err); !ok || !strings.Contains(e.Error(), "broken invariant") {
		t.Errorf("compute: %v", err)
	}
}
