package hub

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"net/http"
	"strconv"
	"sync"
	"time"
)

const (
	tries          = 3
	requestTimeout = 30 * time.Second
	maxReply       = 32 << 20
	// unstatedLimit is how long GitHub asks a client to wait if it gives no time.
	unstatedLimit = time.Minute
)

// A transport carries the requests of one identity, which share a rate limit.
// It lies beneath authentication, so it also sees where a redirect would take a token.
type transport struct {
	host         *Host
	installation int64

	mu      sync.Mutex
	until   time.Time // no request is sent before this
	strikes int       // rate limits in a row that gave no time
}

type onceKey struct{}

// once marks a request that would take effect twice if it were sent twice. When
// it fails, the caller must look at what GitHub has before it tries again.
func once(ctx context.Context) context.Context { return context.WithValue(ctx, onceKey{}, true) }

type limitError struct{ until time.Time }

func (e *limitError) Error() string {
	return "GitHub's rate limit lasts until " + e.until.UTC().Format(time.RFC3339)
}

func (t *transport) RoundTrip(request *http.Request) (*http.Response, error) {
	if request.Body != nil {
		defer request.Body.Close()
	}
	if !sameOrigin(request.URL, t.host.api) {
		return nil, fmt.Errorf("refusing a redirect from %s to %s", t.host.api.Host, request.URL.Host)
	}
	ctx := request.Context()
	for try := 1; ; try++ {
		until := t.limitedUntil()
		if wait := time.Until(until); wait > t.host.opts.Patience || try > tries {
			return nil, &limitError{until}
		} else if !Sleep(ctx, wait) {
			return nil, ctx.Err()
		}
		response, body, err := t.send(request)
		if t.note(response, body) {
			continue // a request that met a limit did nothing
		}
		if err == nil && response.StatusCode < 500 || try == tries || ctx.Value(onceKey{}) != nil {
			return response, err
		}
		if !Sleep(ctx, t.host.opts.Backoff<<(try-1)) {
			return nil, ctx.Err()
		}
	}
}

// send reads the whole reply, so that one that breaks off counts as a failure.
func (t *transport) send(request *http.Request) (_ *http.Response, body []byte, err error) {
	ctx, cancel := context.WithTimeout(request.Context(), requestTimeout)
	defer cancel()
	request = request.Clone(ctx)
	if request.GetBody != nil {
		if request.Body, err = request.GetBody(); err != nil {
			return nil, nil, err
		}
	}
	response, err := t.host.pool.RoundTrip(request)
	if err != nil {
		return nil, nil, err
	}
	body, err = io.ReadAll(http.MaxBytesReader(nil, response.Body, maxReply))
	response.Body.Close()
	if err != nil {
		return nil, nil, fmt.Errorf("reading GitHub's reply: %w", err)
	}
	response.Body = io.NopCloser(bytes.NewReader(body))
	return response, body, nil
}

func (t *transport) limitedUntil() time.Time {
	t.mu.Lock()
	defer t.mu.Unlock()
	return t.until
}

// note records a reply, which may be nil, and reports whether it is a rate limit.
func (t *transport) note(response *http.Response, body []byte) (limited bool) {
	reply := Reply{Installation: t.installation, Remaining: -1}
	if response != nil {
		reply.Status = response.StatusCode
		// GraphQL has a budget of its own.
		n, err := strconv.Atoi(response.Header.Get("X-Ratelimit-Remaining"))
		if err == nil && response.Header.Get("X-Ratelimit-Resource") != "graphql" {
			reply.Remaining = n
		}
		reply.Limited = t.limit(response, body)
	}
	if observe := t.host.opts.Observe; observe != nil {
		observe(reply)
	}
	return reply.Limited
}

func (t *transport) limit(response *http.Response, body []byte) bool {
	t.mu.Lock()
	defer t.mu.Unlock()
	throttled := response.StatusCode == http.StatusUnprocessableEntity && response.Header.Get("Retry-After") != ""
	if response.StatusCode != http.StatusForbidden && response.StatusCode != http.StatusTooManyRequests && !throttled {
		t.strikes = 0
		return false
	}
	wait, stated := statedWait(response.Header)
	if !stated {
		if response.StatusCode == http.StatusForbidden && !bytes.Contains(bytes.ToLower(body), []byte("rate limit")) {
			return false
		}
		wait = unstatedLimit << min(t.strikes, 5)
		t.strikes++
	}
	if until := time.Now().Add(min(wait, time.Hour)); until.After(t.until) {
		t.until = until
	}
	return true
}

func statedWait(header http.Header) (time.Duration, bool) {
	if seconds, err := strconv.ParseUint(header.Get("Retry-After"), 10, 31); err == nil {
		return time.Duration(seconds) * time.Second, true
	}
	reset, err := strconv.ParseInt(header.Get("X-Ratelimit-Reset"), 10, 64)
	if err != nil || header.Get("X-Ratelimit-Remaining") != "0" {
		return 0, false
	}
	// The reset is by GitHub's clock, which may not agree with ours.
	now, err := http.ParseTime(header.Get("Date"))
	if err != nil {
		now = time.Now()
	}
	return max(time.Second, time.Unix(reset, 0).Sub(now)), true
}

// Sleep waits for a time or until ctx ends, and reports whether ctx goes on.
func Sleep(ctx context.Context, d time.Duration) bool {
	select {
	case <-ctx.Done():
	case <-time.After(d):
	}
	return ctx.Err() == nil
}
