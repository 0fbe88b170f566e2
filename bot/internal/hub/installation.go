package hub

import (
	"context"
	"net/http"
	"sync"
	"time"

	"github.com/bradleyfalzon/ghinstallation/v2"
)

// A new token takes a moment to reach all of GitHub's servers, and the next would
// take as long. So a request that gets 401 is repeated while its token is young,
// and a token that has never worked is kept for longer still.
const (
	tokenYouth = 5 * time.Second
	tokenGrace = time.Minute
)

// An installation authenticates requests with a token, which it renews when
// that expires or has been revoked.
type installation struct {
	newSource func() *ghinstallation.Transport
	next      *transport

	mu      sync.Mutex
	source  *ghinstallation.Transport // keeps a token until it expires; nil once that is revoked
	current string
	issued  time.Time
	worked  bool
}

func (i *installation) token(ctx context.Context) (string, error) {
	i.mu.Lock()
	if i.source == nil {
		i.source = i.newSource()
	}
	source := i.source
	i.mu.Unlock()

	// A token is safe to ask for twice, whatever it is for.
	token, err := source.Token(context.WithValue(ctx, onceKey{}, nil))
	i.mu.Lock()
	defer i.mu.Unlock()
	if err == nil && source == i.source && token != i.current {
		i.current, i.issued, i.worked = token, time.Now(), false
	}
	return token, err
}

// note records how GitHub answered a token, and reports whether to send the request again.
func (i *installation) note(token string, status int) (again bool) {
	i.mu.Lock()
	defer i.mu.Unlock()
	if status != http.StatusUnauthorized {
		i.worked = i.worked || token == i.current && status < http.StatusBadRequest
		return false
	}
	age := time.Since(i.issued)
	if token != i.current || age < tokenYouth {
		return true
	}
	if i.worked || age > tokenGrace {
		i.source, i.current = nil, ""
		return true
	}
	return false
}

func (i *installation) RoundTrip(request *http.Request) (*http.Response, error) {
	ctx := request.Context()
	for pause := i.next.host.opts.Backoff; ; pause = min(2*pause, time.Second) {
		token, err := i.token(ctx)
		if err != nil {
			return nil, err
		}
		signed := request.Clone(ctx)
		signed.Header.Set("Authorization", "token "+token)
		response, err := i.next.RoundTrip(signed)
		if err != nil || !i.note(token, response.StatusCode) {
			return response, err
		}
		response.Body.Close() // a request that got 401 did nothing
		if !Sleep(ctx, pause) {
			return nil, ctx.Err()
		}
	}
}
