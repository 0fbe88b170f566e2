package git

import (
	"errors"
	"io"
	"net"
	"net/http"
	"net/url"
	"time"
)

// A guard keeps the token to its origin, and responses to their size.
type guard struct {
	remote  Remote
	origin  *url.URL
	account *Account

	// What became of the last request, which go-git's errors do not all tell.
	exceeded bool
	unpaid   error // why the account would not pay for the response
	limited  *RateLimitError
	refused  bool // a request for objects got 400, GitHub's answer to an unknown hash
	faltered bool // the server failed, or its answer broke off
}

func (g *guard) RoundTrip(request *http.Request) (*http.Response, error) {
	if g.remote.Token != "" && request.URL.Scheme == g.origin.Scheme && request.URL.Host == g.origin.Host {
		request = request.Clone(request.Context())
		request.SetBasicAuth("x-access-token", g.remote.Token)
	}
	response, err := http.DefaultTransport.RoundTrip(request)
	if err != nil {
		g.refused, g.faltered = false, !isOffline(err)
		return nil, err
	}
	g.refused = request.Method == http.MethodPost && response.StatusCode == http.StatusBadRequest
	g.faltered = response.StatusCode >= http.StatusInternalServerError
	g.limited = rateLimit(response)
	response.Body = &meter{ReadCloser: response.Body, guard: g}
	return response, nil
}

// isOffline reports whether no connection could be made. Whoever works offline
// should not be kept waiting for more tries.
func isOffline(err error) bool {
	e, ok := errors.AsType[*net.OpError](err)
	return ok && (e.Op == "dial" || e.Op == "proxyconnect")
}

// pauses come before the further tries at a server that falters.
var pauses = []time.Duration{100 * time.Millisecond, 400 * time.Millisecond}

type meter struct {
	io.ReadCloser
	guard    *guard
	received int64
}

func (m *meter) Read(p []byte) (int, error) {
	g := m.guard
	n, err := m.ReadCloser.Read(p)
	if m.received += int64(n); m.received > g.remote.MaxBytes {
		g.exceeded = true
		return 0, ErrTooLarge
	}
	if refusal := g.account.take(int64(n)); refusal != nil {
		g.unpaid = refusal
		return 0, refusal
	}
	if err != nil && !errors.Is(err, io.EOF) {
		g.faltered = true
	}
	if progress := g.remote.Progress; progress != nil {
		progress(m.received)
	}
	return n, err
}
