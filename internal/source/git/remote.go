package git

import (
	"bytes"
	"cmp"
	"context"
	"encoding/binary"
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
	"github.com/go-git/go-git/v5/plumbing/format/packfile"
	"github.com/go-git/go-git/v5/plumbing/protocol/packp"
	"github.com/go-git/go-git/v5/plumbing/protocol/packp/capability"
	"github.com/go-git/go-git/v5/plumbing/transport"
	githttp "github.com/go-git/go-git/v5/plumbing/transport/http"
	"github.com/go-git/go-git/v5/storage/memory"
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

func (r Remote) connect(ctx context.Context) (*session, error) {
	r.MaxBytes = cmp.Or(r.MaxBytes, defaultMaxBytes)
	origin, err := url.Parse(r.URL)
	if err != nil || origin.Scheme != "https" && origin.Scheme != "http" || origin.Host == "" {
		return nil, fmt.Errorf("repository %w: %q is no HTTP address", ErrNotFound, r.URL)
	}
	endpoint, err := transport.NewEndpoint(r.URL)
	if err != nil {
		return nil, err
	}
	s := &session{remote: r, guard: &guard{remote: r, origin: origin}}
	if s.UploadPackSession, err = githttp.NewClient(&http.Client{Transport: s.guard}).NewUploadPackSession(endpoint, nil); err != nil {
		return nil, s.explain(err)
	}
	if s.refs, err = s.AdvertisedReferencesContext(ctx); err != nil {
		return nil, s.explain(err)
	}
	return s, nil
}

// explain gives an error of go-git its place and its kind.
func (s *session) explain(err error) error {
	at := s.guard.origin.Redacted()
	switch {
	case s.guard.limited != nil:
		return fmt.Errorf("%s: %w", at, s.guard.limited)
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
func (r Remote) Resolve(ctx context.Context, ref string) (string, error) {
	s, err := r.connect(ctx)
	if err != nil {
		return "", err
	}
	defer s.Close()
	if plumbing.IsHash(ref) {
		return strings.ToLower(ref), nil
	}
	if hash, ok := s.lookUp(ref); ok {
		return hash.String(), nil
	}
	return "", fmt.Errorf("branch or tag %q %w at %s; a commit needs its full hash", ref, ErrNotFound, s.guard.origin.Redacted())
}

// Fetch returns the trees of commits, by their full hashes, without their
// history. If the server does not give out commits by hash, they are looked for
// in the recent history of refs.
func (r Remote) Fetch(ctx context.Context, commits []string, refs ...string) (map[string]*Tree, error) {
	s, err := r.connect(ctx)
	if err != nil {
		return nil, err
	}
	defer s.Close()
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
	pack, err := io.ReadAll(response)
	if err == nil {
		err = measure(pack, s.remote.MaxBytes*maxInflation)
	}
	objects := memory.NewStorage()
	if err == nil {
		err = packfile.UpdateObjectStorage(objects, bytes.NewReader(pack))
	}
	if err != nil {
		return nil, s.explain(err)
	}

	trees := map[string]*Tree{}
	for _, commit := range commits {
		if trees[commit], err = newTree(inMemory(objects), commit); err != nil {
			return nil, err
		}
	}
	return trees, nil
}

func inMemory(objects *memory.Storage) store {
	return func(id string) ([]byte, error) {
		object, err := objects.EncodedObject(plumbing.AnyObject, plumbing.NewHash(id))
		if err != nil {
			return nil, fmt.Errorf("git object %s %w in what the server sent", id, ErrNotFound)
		}
		content, err := object.Reader()
		if err != nil {
			return nil, err
		}
		defer content.Close()
		data := make([]byte, object.Size())
		_, err = io.ReadFull(content, data)
		return data, err
	}
}

// measure refuses a pack whose objects would take more than budget bytes, before any is kept.
func measure(pack []byte, budget int64) error {
	scanner := packfile.NewScanner(bytes.NewReader(pack))
	_, count, err := scanner.Header()
	if err != nil {
		return err
	}
	if count > maxObjects {
		return ErrTooLarge
	}
	for range count {
		header, err := scanner.NextObjectHeader()
		if err != nil {
			return err
		}
		if budget -= header.Length; budget < 0 || header.Length < 0 {
			return ErrTooLarge
		}
		if !header.Type.IsDelta() {
			continue
		}
		// A delta starts with the sizes of its base and of its result.
		var delta bytes.Buffer
		if _, _, err := scanner.NextObject(&delta); err != nil {
			return err
		}
		_, baseErr := binary.ReadUvarint(&delta)
		size, err := binary.ReadUvarint(&delta)
		if baseErr != nil || err != nil || size > uint64(budget) {
			return ErrTooLarge
		}
		budget -= int64(size)
	}
	return nil
}

// A guard keeps the token to its origin, and responses to their size.
type guard struct {
	remote   Remote
	origin   *url.URL
	exceeded bool
	limited  *RateLimitError
	refused  bool // the last request for objects got 400, GitHub's answer to an unknown hash
}

func (g *guard) RoundTrip(request *http.Request) (*http.Response, error) {
	if g.remote.Token != "" && request.URL.Scheme == g.origin.Scheme && request.URL.Host == g.origin.Host {
		request = request.Clone(request.Context())
		request.SetBasicAuth("x-access-token", g.remote.Token)
	}
	response, err := http.DefaultTransport.RoundTrip(request)
	g.refused = err == nil && request.Method == http.MethodPost && response.StatusCode == http.StatusBadRequest
	if err == nil {
		g.limited = rateLimit(response)
		response.Body = &meter{ReadCloser: response.Body, guard: g}
	}
	return response, err
}

type meter struct {
	io.ReadCloser
	guard    *guard
	received int64
}

func (m *meter) Read(p []byte) (int, error) {
	n, err := m.ReadCloser.Read(p)
	if m.received += int64(n); m.received > m.guard.remote.MaxBytes {
		m.guard.exceeded = true
		return 0, ErrTooLarge
	}
	if progress := m.guard.remote.Progress; progress != nil {
		progress(m.received)
	}
	return n, err
}
