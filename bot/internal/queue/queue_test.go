package queue

import (
	"compress/gzip"
	"context"
	"errors"
	"io"
	"log/slog"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stepcheck/stepcheck/bot/internal/pgtest"
	"github.com/stepcheck/stepcheck/bot/internal/task"
)

func options(dataDir, databaseURL string) Options {
	return Options{DataDir: dataDir, DatabaseURL: databaseURL, Workers: 2, Backoff: time.Millisecond, Logger: slog.New(slog.DiscardHandler)}
}

func onBoth(t *testing.T, test func(*testing.T, Options)) {
	t.Parallel()
	t.Run("sqlite", func(t *testing.T) { test(t, options(filepath.Join(t.TempDir(), "odd ?#% name"), "")) })
	t.Run("postgres", func(t *testing.T) { test(t, options("", pgtest.URL(t))) })
}

func open(t *testing.T, opts Options, handle Handler) *Queue {
	t.Helper()
	q, err := Open(t.Context(), opts)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(q.Close)
	if handle != nil {
		if err := q.Start(t.Context(), handle); err != nil {
			t.Fatal(err)
		}
		t.Cleanup(func() { _ = q.Drain(time.Second) })
	}
	return q
}

func add(t *testing.T, q *Queue, id string) bool {
	t.Helper()
	added, err := q.Add(t.Context(), task.Task{ID: id, Head: time.Now().String()})
	if err != nil {
		t.Fatal(err)
	}
	return added
}

func eventually(t *testing.T, what string, holds func() bool) {
	t.Helper()
	for deadline := time.Now().Add(time.Minute); !holds(); time.Sleep(10 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatal("never: " + what)
		}
	}
}

func drained(t *testing.T, q *Queue) {
	t.Helper()
	eventually(t, "the queue is empty", func() bool {
		stats, err := q.Stats(t.Context())
		return err == nil && stats == Stats{}
	})
}

func TestHistoryAndRepeats(t *testing.T) {
	onBoth(t, func(t *testing.T, opts Options) {
		results := []error{errors.New("once"), Later(0), errors.New("twice"), Abandon(errors.New("enough"))}
		histories := make(chan [2]int, 10)
		q := open(t, opts, func(_ context.Context, _ task.Task, h History) error {
			histories <- [2]int{h.Failures, h.Crashes}
			return results[len(histories)-1]
		})
		if !add(t, q, "a") || add(t, q, "a") {
			t.Error("a task must be new once")
		}
		drained(t, q)
		if add(t, q, "a") {
			t.Error("an abandoned task was new again")
		}
		for _, want := range [][2]int{{0, 0}, {1, 0}, {1, 0}, {2, 0}} {
			if got := <-histories; got != want {
				t.Errorf("failures and crashes = %v, want %v", got, want)
			}
		}
	})
}

func TestAfter(t *testing.T) {
	onBoth(t, func(t *testing.T, opts Options) {
		q := open(t, opts, nil)
		const repo = 1 << 40
		for _, queued := range []task.Task{
			{ID: "earlier", RepoID: repo, Pull: 1}, {ID: "asking", RepoID: repo, Pull: 1}, {ID: "other pull", RepoID: repo, Pull: 11},
			{ID: "other repository", RepoID: 1, Pull: 1}, {ID: "later", RepoID: repo, Pull: 1},
		} {
			if _, err := q.Add(t.Context(), queued); err != nil {
				t.Fatal(err)
			}
		}
		if got, err := q.After(t.Context(), task.Task{RepoID: repo, Pull: 1}, History{place: 2}); len(got) != 1 || got[0].ID != "later" {
			t.Errorf("got %+v, %v", got, err)
		}
	})
}

func TestStats(t *testing.T) {
	onBoth(t, func(t *testing.T, opts Options) {
		q := open(t, opts, nil)
		add(t, q, "a")
		add(t, q, "b")
		time.Sleep(20 * time.Millisecond)
		stats, err := q.Stats(t.Context())
		if err != nil || stats.Waiting != 2 || stats.Running != 0 || stats.OldestAge <= 0 || stats.OldestAge > time.Minute {
			t.Errorf("Stats = %+v, %v", stats, err)
		}
	})
}

func TestDrainPutsBackWhatItInterrupts(t *testing.T) {
	onBoth(t, func(t *testing.T, opts Options) {
		histories := make(chan History, 2)
		q := open(t, opts, func(ctx context.Context, _ task.Task, h History) error {
			histories <- h
			<-ctx.Done()
			return ctx.Err()
		})
		add(t, q, "a")
		<-histories
		if err := q.Drain(10 * time.Millisecond); err != nil {
			t.Fatal(err)
		}
		q.Close()
		open(t, opts, func(_ context.Context, _ task.Task, h History) error {
			histories <- h
			return nil
		})
		if h := <-histories; h.Failures != 0 || h.Crashes != 0 {
			t.Errorf("the interruption was held against the task: %+v", h)
		}
	})
}

func TestOneServerPerDataDirectory(t *testing.T) {
	t.Parallel()
	opts := options(t.TempDir(), "")
	open(t, opts, nil)
	if _, err := Open(t.Context(), opts); err == nil || !strings.Contains(err.Error(), "another server is using") {
		t.Errorf("a second Open: %v", err)
	}
}

func TestBadDatabaseURLKeepsItsPassword(t *testing.T) {
	_, err := Open(t.Context(), options("", "postgres://user:hunter2@127.0.0.1:port/db"))
	if err == nil || strings.Contains(err.Error(), "hunter2") {
		t.Errorf("Open: %v", err)
	}
}

func TestLocksHoldAmongReplicas(t *testing.T) {
	t.Parallel()
	opts := options("", pgtest.URL(t))
	a, b := open(t, opts, nil), open(t, opts, nil)
	unlock, err := a.TryLock("x")
	if err != nil {
		t.Fatal(err)
	}
	for _, q := range []*Queue{a, b} {
		if _, err := q.TryLock("x"); !errors.Is(err, ErrLocked) {
			t.Errorf("a held lock: %v", err)
		}
	}
	unlock()
	if _, err := b.TryLock("x"); err != nil {
		t.Errorf("a released lock: %v", err)
	}
	b.Close()
	eventually(t, "a lock ends with its replica", func() bool {
		_, err := a.TryLock("x")
		return err == nil
	})
}

func TestLosingTheDatabaseStopsTasks(t *testing.T) {
	t.Parallel()
	opts := options("", pgtest.URL(t))
	started, stopped := make(chan bool, 10), make(chan bool)
	q := open(t, opts, func(ctx context.Context, _ task.Task, _ History) error {
		started <- true
		if len(started) > 1 {
			return nil
		}
		<-ctx.Done()
		close(stopped)
		return ctx.Err()
	})
	add(t, q, "a")
	eventually(t, "the task starts", func() bool { return len(started) == 1 })
	pgtest.Disconnect(t, opts.DatabaseURL)
	<-stopped
	drained(t, q)
	if len(started) < 2 {
		t.Error("the task did not run again")
	}
}

// testdata/v1.db.gz is the queue of a first release that was killed, with one
// task done, one running and one waiting. It must never change.
func TestDatabaseOfVersion1(t *testing.T) {
	t.Parallel()
	packed, err := os.Open("testdata/v1.db.gz")
	if err != nil {
		t.Fatal(err)
	}
	defer packed.Close()
	unpacked, err := gzip.NewReader(packed)
	if err != nil {
		t.Fatal(err)
	}
	data, err := io.ReadAll(unpacked)
	dir := t.TempDir()
	if err := errors.Join(err, os.WriteFile(filepath.Join(dir, "queue.db"), data, 0o600)); err != nil {
		t.Fatal(err)
	}

	worked := make(chan string, 3)
	q := open(t, options(dir, ""), func(_ context.Context, got task.Task, h History) error {
		worked <- got.ID + strings.Repeat(" crashed", h.Crashes)
		return nil
	})
	got := []string{<-worked, <-worked}
	if slices.Sort(got); !slices.Equal(got, []string{"running crashed", "waiting"}) {
		t.Errorf("worked %q", got)
	}
	if _, err := q.After(t.Context(), task.Task{}, History{}); err != nil {
		t.Error(err)
	}
	if add(t, q, "waiting") {
		t.Error("the key that makes a task unique has changed")
	}
}
