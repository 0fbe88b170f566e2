// Package pgtest gives each test a PostgreSQL database of its own.
package pgtest

import (
	"context"
	"crypto/rand"
	"net/url"
	"os"
	"strings"
	"testing"

	"github.com/jackc/pgx/v5"
)

// URL returns an address whose search path is a new, empty schema, and whose
// application name is the schema's. It skips the test if there is no server.
func URL(t testing.TB) string {
	t.Helper()
	server := os.Getenv("STEPCHECK_TEST_DATABASE_URL")
	if server == "" {
		t.Skip("set STEPCHECK_TEST_DATABASE_URL to test with PostgreSQL")
	}
	u, err := url.Parse(server)
	if err != nil {
		t.Fatal(err)
	}
	schema := "test_" + strings.ToLower(rand.Text()[:12])
	exec(t, server, "CREATE SCHEMA "+schema)
	t.Cleanup(func() { exec(t, server, "DROP SCHEMA "+schema+" CASCADE") })
	query := u.Query()
	query.Set("search_path", schema)
	query.Set("application_name", schema)
	u.RawQuery = query.Encode()
	return u.String()
}

// Disconnect ends all the sessions that were opened with an address from URL.
func Disconnect(t testing.TB, address string) {
	t.Helper()
	exec(t, address, `SELECT pg_terminate_backend(pid) FROM pg_stat_activity
		WHERE application_name = current_setting('application_name') AND pid <> pg_backend_pid()`)
}

func exec(t testing.TB, address, query string) {
	t.Helper()
	ctx := context.Background() // a test's own has ended by the time of its cleanup
	conn, err := pgx.Connect(ctx, address)
	if err != nil {
		t.Fatal(err)
	}
	defer conn.Close(ctx)
	if _, err := conn.Exec(ctx, query); err != nil {
		t.Fatal(err)
	}
}
