// Package hub is the bot's client of GitHub. It authenticates, pages through
// lists, repeats what is safe to repeat, obeys rate limits, and sends
// credentials to no host but the configured one.
package hub

import (
	"cmp"
	"context"
	"fmt"
	"net/http"
	"net/url"
	"strings"
	"time"

	"github.com/google/go-github/v60/github"
)

// Options adjust a Host.
type Options struct {
	// Backoff is the pause before a failed request is first repeated.
	Backoff time.Duration
	// Patience is the longest wait for a rate limit within a call. A longer one
	// is an error for which RetryAfter holds.
	Patience time.Duration
	// Observe, if not nil, is told of each reply.
	Observe func(Reply)
}

// A Reply is what monitoring needs to know of a reply from the API.
type Reply struct {
	Installation int64 // 0 for the App itself or a plain token
	Status       int   // 0 if there was none
	Limited      bool  // by a rate limit
	Remaining    int   // requests left in the hour, or -1
}

// A Host is one GitHub: github.com, a tenant of ghe.com or an Enterprise Server.
type Host struct {
	api, web *url.URL
	graphQL  string
	opts     Options
	pool     http.RoundTripper
}

// NewHost returns the GitHub with a REST API at the given address.
func NewHost(apiURL string, opts Options) (*Host, error) {
	api, err := url.Parse(strings.TrimRight(apiURL, "/") + "/")
	if err != nil || api.Host == "" || api.Scheme != "https" && api.Scheme != "http" {
		return nil, fmt.Errorf("%q is not the address of a GitHub API", apiURL)
	}
	h := &Host{api: api, web: &url.URL{Scheme: api.Scheme, Host: api.Host, Path: "/"}, opts: opts}
	if root, enterprise := strings.CutSuffix(api.String(), "/api/v3/"); enterprise {
		h.graphQL = root + "/api/graphql"
		h.web.Path = strings.TrimSuffix(api.Path, "api/v3/")
	} else {
		h.graphQL = api.String() + "graphql"
		h.web.Host = strings.TrimPrefix(api.Host, "api.")
	}
	h.pool = &http.Transport{
		Proxy: http.ProxyFromEnvironment, ForceAttemptHTTP2: true, MaxIdleConnsPerHost: 16, IdleConnTimeout: time.Minute,
	}
	return h, nil
}

// APIOf returns the address of the REST API of the GitHub that serves a web page.
func APIOf(page *url.URL) string {
	host := strings.ToLower(page.Host)
	if host == "github.com" || host == "www.github.com" || strings.HasSuffix(host, ".ghe.com") {
		return "https://api." + strings.TrimPrefix(host, "www.") + "/"
	}
	return page.Scheme + "://" + host + "/api/v3/"
}

// WebURL returns the address, ending in a slash, under which repositories have
// their pages and their git objects.
func (h *Host) WebURL() string { return h.web.String() }

// Serves reports whether an address is at this GitHub's web host, and so may be
// sent its tokens.
func (h *Host) Serves(address string) bool {
	u, err := url.Parse(address)
	return err == nil && sameOrigin(u, h.web)
}

func sameOrigin(a, b *url.URL) bool {
	port := func(u *url.URL) string {
		return cmp.Or(u.Port(), map[string]string{"http": "80", "https": "443"}[u.Scheme])
	}
	return a.Scheme == b.Scheme && strings.EqualFold(a.Hostname(), b.Hostname()) && port(a) == port(b)
}

// client returns a new client, which is cheap. One that lives long would keep
// its own account of rate limits beside the transport's.
func (h *Host) client(transport http.RoundTripper) *github.Client {
	client := github.NewClient(&http.Client{Transport: transport})
	client.BaseURL, client.UserAgent = h.api, "stepcheck"
	return client
}

// Repo returns a repository as the holder of a token sees it, or as anyone does
// if the token is empty.
func (h *Host) Repo(token, owner, name string) *Repo {
	client := h.client(&transport{host: h})
	if token != "" {
		client = client.WithAuthToken(token)
	}
	return &Repo{
		host: h, client: client, owner: owner, name: name,
		token: func(context.Context) (string, error) { return token, nil },
		login: func(ctx context.Context) (string, error) { return h.whoAmI(ctx, client) },
	}
}

// maxPages ends a list that never does.
const maxPages = 300

// all collects the pages of a list.
func all[T any](list func(github.ListOptions) ([]T, *github.Response, error)) ([]T, error) {
	var items []T
	opts := github.ListOptions{PerPage: 100}
	for range maxPages {
		page, response, err := list(opts)
		if err != nil {
			return nil, err
		}
		items = append(items, page...)
		if opts.Page = response.NextPage; opts.Page == 0 {
			return items, nil
		}
	}
	return nil, fmt.Errorf("a list from GitHub has over %d pages", maxPages)
}
