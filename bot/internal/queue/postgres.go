package queue

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"log/slog"
	"strings"
	"sync"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgxpool"
	"github.com/riverqueue/river"
	"github.com/riverqueue/river/riverdriver/riverpgxv5"
)

// A replica proves that it is alive by holding an advisory lock on its own ID,
// in a session that also holds all its other locks. When the process dies, the
// session ends and PostgreSQL releases them together.
//
// A replica that cannot reach the database stops its jobs after at most
// heartbeat + queryTimeout, well before the database ends its idle session.
const (
	heartbeat    = 500 * time.Millisecond
	queryTimeout = 5 * time.Second
	idleSetting  = `SET idle_session_timeout = '15s'`
)

// lockKey is the SQL for the key of a named lock. Installations that share a
// database have their own schemas.
func lockKey(name string) string {
	return `hashtextextended('stepcheck:' || current_schema() || ':' || ` + name + `, 0)`
}

type postgresDB struct {
	id   string
	pool *pgxpool.Pool
	log  *slog.Logger
	stop func()

	mu      sync.Mutex // also serialises the use of session.conn
	session *session
}

type session struct {
	conn  *pgx.Conn
	alive context.Context
	end   context.CancelCauseFunc
}

func openPostgres(ctx context.Context, opts Options) (database, error) {
	config, err := pgxpool.ParseConfig(opts.DatabaseURL)
	if err != nil {
		// The cause would quote the URL, and perhaps its password.
		return nil, errors.New("STEPCHECK_DATABASE_URL is not a valid PostgreSQL address")
	}
	if config.ConnConfig.ConnectTimeout == 0 {
		config.ConnConfig.ConnectTimeout = queryTimeout
	}
	pool, err := pgxpool.NewWithConfig(ctx, config)
	p := &postgresDB{id: rand.Text(), pool: pool, log: opts.Logger}
	if err == nil {
		if err = p.migrate(ctx, opts); err == nil {
			p.session, err = p.connect(ctx)
		}
		if err != nil {
			pool.Close()
		}
	}
	if err != nil {
		return nil, fmt.Errorf("cannot open the queue in PostgreSQL: %s", strings.Join(strings.Fields(err.Error()), " "))
	}

	ctx, cancel := context.WithCancel(context.WithoutCancel(ctx))
	var loops sync.WaitGroup
	loops.Go(func() { every(ctx, heartbeat, p.keepAlive) })
	loops.Go(func() { every(ctx, heartbeat, p.rescue) })
	p.stop = func() {
		cancel()
		loops.Wait()
	}
	return p, nil
}

// migrate takes a lock, since replicas may start together.
func (p *postgresDB) migrate(ctx context.Context, opts Options) error {
	conn, err := pgx.ConnectConfig(ctx, p.pool.Config().ConnConfig)
	if err != nil {
		return err
	}
	defer conn.Close(ctx)
	if _, err := conn.Exec(ctx, `SELECT pg_advisory_lock(`+lockKey(`'migration'`)+`)`); err != nil {
		return err
	}
	return migrate(ctx, riverpgxv5.New(p.pool), opts)
}

func (p *postgresDB) connect(ctx context.Context) (*session, error) {
	ctx, cancel := context.WithTimeout(ctx, queryTimeout)
	defer cancel()
	conn, err := pgx.ConnectConfig(ctx, p.pool.Config().ConnConfig)
	if err != nil {
		return nil, err
	}
	if _, err = conn.Exec(ctx, idleSetting); err == nil {
		_, err = conn.Exec(ctx, `SELECT pg_advisory_lock(`+lockKey(`$1`)+`)`, p.id)
	}
	if err != nil {
		conn.Close(ctx)
		return nil, err
	}
	s := &session{conn: conn}
	s.alive, s.end = context.WithCancelCause(context.Background())
	return s, nil
}

func every(ctx context.Context, period time.Duration, f func(context.Context)) {
	for ctx.Err() == nil {
		f(ctx)
		select {
		case <-ctx.Done():
		case <-time.After(period):
		}
	}
}

func (p *postgresDB) current() *session {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.session
}

// ask runs a query for a boolean in a session. Any failure ends the session,
// since its locks are then in doubt.
func (p *postgresDB) ask(s *session, query string, args ...any) (yes bool, err error) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if err := context.Cause(s.alive); err != nil {
		return false, err
	}
	ctx, cancel := context.WithTimeout(context.Background(), queryTimeout)
	defer cancel()
	if err := s.conn.QueryRow(ctx, query, args...).Scan(&yes); err != nil {
		p.log.Error("lost the database; running tasks are put back", "error", err)
		s.end(fmt.Errorf("lost the database: %w", err))
		s.conn.Close(ctx)
		return false, context.Cause(s.alive)
	}
	return yes, nil
}

func (p *postgresDB) keepAlive(ctx context.Context) {
	if _, err := p.ask(p.current(), `SELECT true`); err == nil {
		return
	}
	if s, err := p.connect(ctx); err == nil {
		p.log.Info("the database is back")
		p.mu.Lock()
		defer p.mu.Unlock()
		p.session = s
	}
}

// rescue makes the jobs of dead replicas available.
func (p *postgresDB) rescue(ctx context.Context) {
	ctx, cancel := context.WithTimeout(ctx, queryTimeout)
	defer cancel()
	result, err := p.pool.Exec(ctx, `
		UPDATE river_job SET state = 'available'
		WHERE state = 'running' AND CASE WHEN state = 'running' THEN
			pg_try_advisory_xact_lock(`+lockKey(`attempted_by[array_upper(attempted_by, 1)]`)+`) END`)
	// A failure is tried again in a moment, and keepAlive reports an outage.
	if err == nil && result.RowsAffected() > 0 {
		p.log.Warn("took over the tasks of a dead replica", "tasks", result.RowsAffected())
	}
}

func (p *postgresDB) newClient(config *river.Config) (client, error) {
	config.ID = p.id
	return river.NewClient(riverpgxv5.New(p.pool), config)
}

func (p *postgresDB) presence() context.Context { return p.current().alive }

func (p *postgresDB) tryLock(name string) (func(), error) {
	s := p.current()
	got, err := p.ask(s, `SELECT pg_try_advisory_lock(`+lockKey(`$1`)+`)`, name)
	if err != nil {
		return nil, err
	}
	if !got {
		return nil, ErrLocked
	}
	return func() {
		_, _ = p.ask(s, `SELECT pg_advisory_unlock(`+lockKey(`$1`)+`)`, name) // a failure releases it too
	}, nil
}

func (p *postgresDB) stats(ctx context.Context) (stats Stats, err error) {
	err = p.pool.QueryRow(ctx, `
		SELECT count(*) FILTER (WHERE state <> 'running'), count(*) FILTER (WHERE state = 'running'),
			coalesce(now() - min(created_at) FILTER (WHERE queue = 'default'), '0')
		FROM river_job WHERE `+unfinished).Scan(&stats.Waiting, &stats.Running, &stats.OldestAge)
	return stats, err
}

func (p *postgresDB) later(ctx context.Context, place int64, repo, pull string) ([]string, error) {
	rows, err := p.pool.Query(ctx, `SELECT args::text FROM river_job WHERE `+laterOfPull, place, repo, pull)
	if err != nil {
		return nil, err
	}
	return pgx.CollectRows(rows, pgx.RowTo[string])
}

func (p *postgresDB) close() {
	p.stop()
	ctx, cancel := context.WithTimeout(context.Background(), queryTimeout)
	defer cancel()
	p.mu.Lock()
	defer p.mu.Unlock()
	p.session.end(errors.New("the queue is closed"))
	p.session.conn.Close(ctx)
	p.pool.Close()
}
