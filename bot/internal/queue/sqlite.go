package queue

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/riverqueue/river"
	"github.com/riverqueue/river/riverdriver/riversqlite"
	"modernc.org/sqlite"
	sqlite3 "modernc.org/sqlite/lib"
)

// A sqliteDB belongs to one process, so it needs no locks of its own, and every
// job that it finds running at the start was left by a process that died.
type sqliteDB struct {
	db    *sql.DB
	guard *sql.DB // holds the lock that keeps other processes out
}

func openSQLite(ctx context.Context, opts Options) (database, error) {
	s := &sqliteDB{}
	err := s.open(ctx, opts)
	if err == nil {
		return s, nil
	}
	s.close()
	if e, ok := errors.AsType[*sqlite.Error](err); ok && e.Code() == sqlite3.SQLITE_BUSY {
		return nil, fmt.Errorf("another server is using %s; replicas need STEPCHECK_DATABASE_URL", opts.DataDir)
	}
	return nil, fmt.Errorf("cannot open the queue in %s: %w", opts.DataDir, err)
}

func (s *sqliteDB) open(ctx context.Context, opts Options) (err error) {
	if err := os.MkdirAll(opts.DataDir, 0o700); err != nil {
		return err
	}
	// The guard is a database too, which makes its lock portable. It waits a
	// moment, since a killed process may not be quite gone.
	s.guard, err = openFile(filepath.Join(opts.DataDir, "queue.lock"), "_pragma=busy_timeout(1000)&_pragma=locking_mode(EXCLUSIVE)")
	if err != nil {
		return err
	}
	if _, err := s.guard.ExecContext(ctx, `BEGIN EXCLUSIVE; COMMIT`); err != nil {
		return err
	}
	s.db, err = openFile(filepath.Join(opts.DataDir, "queue.db"),
		"_pragma=busy_timeout(5000)&_pragma=journal_mode(WAL)&_pragma=synchronous(FULL)&_txlock=immediate")
	if err != nil {
		return err
	}
	if err := migrate(ctx, riversqlite.New(s.db), opts); err != nil {
		return err
	}
	_, err = s.db.ExecContext(ctx, `UPDATE river_job SET state = 'available' WHERE state = 'running'; DELETE FROM river_leader`)
	return err
}

func openFile(path, settings string) (*sql.DB, error) {
	path, err := filepath.Abs(path)
	if err != nil {
		return nil, err
	}
	name := url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(path), "/"), RawQuery: settings}
	db, err := sql.Open("sqlite", name.String())
	if err == nil {
		db.SetMaxOpenConns(1) // with more, River's writers meet SQLITE_BUSY
	}
	return db, err
}

func (s *sqliteDB) newClient(config *river.Config) (client, error) {
	return river.NewClient(riversqlite.New(s.db), config)
}

func (*sqliteDB) presence() context.Context      { return context.Background() }
func (*sqliteDB) tryLock(string) (func(), error) { return func() {}, nil }

func (s *sqliteDB) stats(ctx context.Context) (stats Stats, err error) {
	var seconds float64
	err = s.db.QueryRowContext(ctx, `
		SELECT count(*) FILTER (WHERE state <> 'running'), count(*) FILTER (WHERE state = 'running'),
			coalesce(unixepoch('subsec') - unixepoch(min(created_at) FILTER (WHERE queue = 'default'), 'subsec'), 0)
		FROM river_job WHERE `+unfinished).Scan(&stats.Waiting, &stats.Running, &seconds)
	stats.OldestAge = time.Duration(seconds * float64(time.Second))
	return stats, err
}

func (s *sqliteDB) later(ctx context.Context, place int64, repo, pull string) (tasks []string, err error) {
	// A query that is interrupted could take the only connection with it.
	rows, err := s.db.QueryContext(context.WithoutCancel(ctx), `SELECT json(args) FROM river_job WHERE `+laterOfPull, place, repo, pull)
	if err != nil {
		return nil, err
	}
	defer rows.Close()
	for rows.Next() {
		var text string
		if err := rows.Scan(&text); err != nil {
			return nil, err
		}
		tasks = append(tasks, text)
	}
	return tasks, rows.Err()
}

func (s *sqliteDB) close() {
	for _, db := range []*sql.DB{s.db, s.guard} {
		if db != nil {
			db.Close()
		}
	}
}
