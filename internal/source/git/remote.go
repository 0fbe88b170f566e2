package git

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/go-git/go-git/v5/plumbing"
	"github.com/go-git/go-git/v5/plumbing/protocol/packp"
	"github.com/go-git/go-git/v5/plumbing/protocol/packp/capability"
	"github.com/go-git/go-git/v5/plumbing/transport"
	githttp "github.com/go-git/go-git/v5/plumbing/transport/http"
)

// ErrUnauthorized is wrapped by the error for a token that the server refuses.
var ErrUnauthorized = errors.New("the token was refused")

// A RateLimitError says that the server wants no request for a while.
type RateLimitError struct {
	Wait time.Duration
}

func (e *RateLimitError) Error() string {
	return fmt.Sprintf("rate limited; try again in %v", e.Wait)
}

// rateLimit returns the limit that a response announces, or nil.
func rateLimit(response *http.Response) *RateLimitError {
	seconds, err := strconv.ParseUint(response.Header.Get("Retry-After"), 10, 31)
	switch status := response.StatusCode; {
	case err == nil && (status == http.StatusForbidden || status == http.StatusTooManyRequests):
		return &RateLimitError{time.Duration(seconds) * time.Second}
	case status == http.StatusTooManyRequests:
		return &RateLimitError{time.Minute}
	}
	return nil
}

const (
	defaultMaxBytes = 64 << 20
	maxInflation    = 4 // times MaxBytes, for all objects together
	maxObjects      = 200_000
)

// A Remote is a repository on an HTTP server.
type Remote struct {
	URL string
	// Token is sent to the URL's origin and to no other. It may be empty.
	Token string
	// MaxBytes caps each response; 0 means 64 MiB.
	MaxBytes int64
	// Progress, if not nil, is told how many bytes of a response have come.
	Progress func(received int64)
}

// A session is a connection that has listed the server's refs.
type session struct {
	transport.UploadPackSession
	remote Remote
	guard  *guard
	refs   *packp.AdvRefs
}

// connected calls use with a session, and does it all again if the server falters.
func (r Remote) connected(ctx context.Context, use func(*session) error) error {
	r.MaxBytes = cmp.Or(r.MaxBytes, defaultMaxBytes)
	origin, err := url.Parse(r.URL)
	if err != nil || origin.Scheme != "https" && origin.Scheme != "http" || origin.Host == "" {
		return fmt.Errorf("repository %w: %q is no HTTP address", ErrNotFound, r.URL)
	}
	for try := 0; ; try++ {
		s := &session{remote: r, guard: &guard{remote: r, origin: origin, account: accountOf(ctx)}}
		if err = s.connect(ctx); err == nil {
			err = use(s)
			s.Close()
		}
		if err == nil || !s.guard.faltered || try == len(pauses) {
			return err
		}
		select {
		case <-ctx.Done():
			return err
		case <-time.After(pauses[try]):
		}
	}
}

func (s *session) connect(ctx context.Context) error {
	endpoint, err := transport.NewEndpoint(s.remote.URL)
	if err != nil {
		return err
	}
	if s.UploadPackSession, err = githttp.NewClient(&http.Client{Transport: s.guard}).NewUploadPackSession(endpoint, nil); err != nil {
		return s.explain(err)
	}
	if s.refs, err = s.AdvertisedReferencesContext(ctx); err != nil {
		return s.explain(err)
	}
	return nil
}

// explain gives an error of go-git its place and its kind.
func (s *session) explain(err error) error {
	at := s.guard.origin.Redacted()
	switch {
	case s.guard.limited != nil:
		return fmt.Errorf("%s: %w", at, s.guard.limited)
	case s.guard.unpaid != nil:
		return fmt.Errorf("%s: %w", at, s.guard.unpaid)
	case s.guard.exceeded || errors.Is(err, ErrTooLarge):
		return fmt.Errorf("%s is %w: the limit is %d MiB, and %d MiB unpacked", at, ErrTooLarge,
			s.remote.MaxBytes>>20, s.remote.MaxBytes*maxInflation>>20)
	case errors.Is(err, transport.ErrAuthenticationRequired) && s.remote.Token != "":
		return fmt.Errorf("%s: %w", at, ErrUnauthorized)
	case errors.Is(err, transport.ErrAuthenticationRequired), errors.Is(err, transport.ErrAuthorizationFailed),
		errors.Is(err, transport.ErrRepositoryNotFound), errors.Is(err, transport.ErrEmptyRemoteRepository):
		return fmt.Errorf("repository %s %w, or not open to this account", at, ErrNotFound)
	case s.guard.refused || strings.Contains(err.Error(), "not our ref"):
		return fmt.Errorf("commit %w at %s", ErrNotFound, at)
	}
	if e, ok := errors.AsType[*url.Error](err); ok {
		err = e.Err
	}
	return fmt.Errorf("%s: %w", at, err)
}

// lookUp returns the commit of a ref that is named in full, or of a branch or tag.
func (s *session) lookUp(ref string) (plumbing.Hash, bool) {
	if (ref == "" || ref == "HEAD") && s.refs.Head != nil {
		return *s.refs.Head, true
	}
	for _, name := range []string{ref, "refs/tags/" + ref, "refs/heads/" + ref} {
		if hash, ok := s.refs.Peeled[name]; ok {
			return hash, true
		}
		if hash, ok := s.refs.References[name]; ok {
			return hash, true
		}
	}
	return plumbing.ZeroHash, false
}

// Resolve returns the commit of a branch, a tag or a full hash; of the default
// branch if ref is empty. It succeeds only if the repository may be read.
func (r Remote) Resolve(ctx context.Context, ref string) (commit string, err error) {
	err = r.connected(ctx, func(s *session) error {
		switch hash, found := s.lookUp(ref); {
		case plumbing.IsHash(ref):
			commit = strings.ToLower(ref)
		case found:
			commit = hash.String()
		default:
			return fmt.Errorf("branch or tag %q %w at %s; a commit needs its full hash", ref, ErrNotFound, s.guard.origin.Redacted())
		}
		return nil
	})
	return commit, err
}

// Fetch returns the trees of commits, by their full hashes, without their
// history. If the server does not give out commits by hash, they are looked for
// in the recent history of refs. The trees stay compressed in memory, and a file
// is inflated each time it is read.
func (r Remote) Fetch(ctx context.Context, commits []string, refs ...string) (trees map[string]*Tree, err error) {
	err = r.connected(ctx, func(s *session) (err error) {
		trees, err = s.find(ctx, commits, refs)
		return err
	})
	return trees, err
}

func (s *session) find(ctx context.Context, commits, refs []string) (map[string]*Tree, error) {
	var wants, tips []plumbing.Hash
	for _, commit := range commits {
		if !plumbing.IsHash(commit) {
			return nil, fmt.Errorf("commit %q %w: that is no full hash", commit, ErrNotFound)
		}
		wants = append(wants, plumbing.NewHash(commit))
	}
	for _, ref := range refs {
		if hash, ok := s.lookUp(ref); ok {
			tips = append(tips, hash)
		}
	}
	trees, err := s.fetch(ctx, wants, 1, commits)
	for _, depth := range []int{2, 16, 128} {
		if errors.Is(err, ErrNotFound) && len(tips) > 0 {
			trees, err = s.fetch(ctx, tips, depth, commits)
		}
	}
	return trees, err
}

func (s *session) fetch(ctx context.Context, wants []plumbing.Hash, depth int, commits []string) (map[string]*Tree, error) {
	request := packp.NewUploadPackRequest()
	plumbing.HashesSort(wants)
	request.Wants, request.Depth = slices.Compact(slices.Clone(wants)), packp.DepthCommits(depth)
	for _, c := range []capability.Capability{capability.Shallow, capability.OFSDelta, capability.NoProgress} {
		if s.refs.Capabilities.Supports(c) {
			if err := request.Capabilities.Set(c); err != nil {
				return nil, err
			}
		}
	}
	response, err := s.UploadPack(ctx, request)
	if err != nil {
		return nil, s.explain(err)
	}
	defer response.Close()
	data, err := io.ReadAll(response)
	if err != nil {
		return nil, s.explain(err)
	}
	objects, err := openPack(data, s.remote.MaxBytes*maxInflation, s.guard.account)
	if err != nil {
		return nil, s.explain(err)
	}

	trees := map[string]*Tree{}
	for _, commit := range commits {
		if trees[commit], err = newTree(objects.read, commit); err != nil {
			return nil, err
		}
	}
	return trees, nil
}
