package hub

import (
	"net/http"
	"net/http/httptest"
	"net/url"
	"strconv"
	"strings"
	"sync/atomic"
	"testing"
	"time"
	"unicode/utf8"

	"github.com/stepcheck/stepcheck/bot/githubtest"
)

func TestAddresses(t *testing.T) {
	for api, want := range map[string][2]string{
		"https://api.github.com/":         {"https://github.com/", "https://api.github.com/graphql"},
		"https://api.tenant.ghe.com/":     {"https://tenant.ghe.com/", "https://api.tenant.ghe.com/graphql"},
		"https://api.example.com/api/v3/": {"https://api.example.com/", "https://api.example.com/api/graphql"},
	} {
		h, err := NewHost(api, Options{})
		if err != nil {
			t.Fatal(err)
		}
		if got := [2]string{h.WebURL(), h.graphQL}; got != want {
			t.Errorf("%s: got %s, want %s", api, got, want)
		}
		if page, _ := url.Parse(h.WebURL() + "o/r/pull/1"); APIOf(page) != api {
			t.Errorf("APIOf(%s) = %s", page, APIOf(page))
		}
	}
	h, _ := NewHost("https://git.example.com/api/v3", Options{})
	for address, want := range map[string]bool{
		"https://git.example.com/o/r.git": true, "https://GIT.example.com:443/o/r.git": true,
		"http://git.example.com/o/r.git": false, "https://git.example.com:8443/o/r.git": false,
		"https://git.example.com@example.org/o/r.git": false, "https://git.example.com.example.org/": false, "/o/r": false,
	} {
		if h.Serves(address) != want {
			t.Errorf("Serves(%s) = %v", address, !want)
		}
	}
}

func standIn(t *testing.T) (*githubtest.Server, *Repo) {
	gh := githubtest.NewServer()
	t.Cleanup(gh.Close)
	gh.NewRepo("o/r", githubtest.Files{"a": "1\n"}).OpenPull(githubtest.Files{"a": "2\n"}, githubtest.PullOptions{})
	h, err := NewHost(gh.APIURL, Options{Backoff: time.Millisecond})
	if err != nil {
		t.Fatal(err)
	}
	return gh, h.Repo(gh.Token("editor", false), "o", "r")
}

func TestRateLimits(t *testing.T) {
	// GitHub's clock is a day behind.
	now := time.Now().Add(-24 * time.Hour)
	exhausted := http.Header{
		"X-Ratelimit-Remaining": {"0"}, "X-Ratelimit-Reset": {strconv.FormatInt(now.Unix()+600, 10)}, "Date": {now.UTC().Format(http.TimeFormat)},
	}
	for _, c := range []struct {
		name  string
		fault githubtest.Fault
		want  time.Duration
	}{
		{"403 with Retry-After", githubtest.Fault{Status: 403, Header: http.Header{"Retry-After": {"300"}}}, 300 * time.Second},
		{"429 with Retry-After", githubtest.Fault{Status: 429, Header: http.Header{"Retry-After": {"300"}}}, 300 * time.Second},
		{"403 with none remaining", githubtest.Fault{Status: 403, Header: exhausted}, 600 * time.Second},
		{"429 with none remaining", githubtest.Fault{Status: 429, Header: exhausted}, 600 * time.Second},
		{"403 with no time", githubtest.Fault{Status: 403, Message: "You have exceeded a secondary rate limit."}, time.Minute},
		{"429 with no time", githubtest.Fault{Status: 429}, time.Minute},
		{"403 that is no limit", githubtest.Fault{Status: 403, Message: "Resource not accessible by integration"}, 0},
	} {
		gh, repo := standIn(t)
		gh.Intercept(func(*http.Request) githubtest.Fault { return c.fault })
		for range 2 {
			_, err := repo.Pull(t.Context(), 1)
			wait, limited := RetryAfter(err)
			if limited != (c.want > 0) || limited == (Refusal(err) != 0) || wait > c.want || wait < c.want/2 {
				t.Errorf("%s: %v; wait %v, want %v", c.name, err, wait, c.want)
			}
		}
		if n := len(gh.Requests()); c.want > 0 && n != 1 {
			t.Errorf("%s: %d requests, though the first met the limit", c.name, n)
		}
	}
}

func TestUnstatedLimitsBackOff(t *testing.T) {
	var limited transport
	for _, want := range []time.Duration{time.Minute, 2 * time.Minute, 4 * time.Minute} {
		limited.limit(&http.Response{StatusCode: http.StatusTooManyRequests}, nil)
		if wait := time.Until(limited.until); wait > want || wait <= want/2 {
			t.Errorf("waits %v, want %v", wait, want)
		}
	}
}

func TestOnlyWhatIsSafeIsRepeated(t *testing.T) {
	gh, repo := standIn(t)
	pull, err := repo.Pull(t.Context(), 1)
	if err != nil {
		t.Fatal(err)
	}
	gh.Intercept(func(*http.Request) githubtest.Fault { return githubtest.Fault{Status: 502} })
	if _, err := repo.Pull(t.Context(), 1); err == nil || Refusal(err) != 0 || len(gh.Requests()) != 1+tries {
		t.Errorf("a read: %v, after %d requests", err, len(gh.Requests())-1)
	}
	if err := repo.CreateReview(t.Context(), 1, pull.Head, "body", nil); err == nil || len(gh.Requests()) != 2+tries {
		t.Errorf("a review: %v, after %d requests", err, len(gh.Requests())-1-tries)
	}
}

func TestRedirectsStayOnTheHost(t *testing.T) {
	var reached atomic.Bool
	elsewhere := httptest.NewServer(http.HandlerFunc(func(http.ResponseWriter, *http.Request) { reached.Store(true) }))
	defer elsewhere.Close()
	gh, repo := standIn(t)
	gh.Intercept(func(r *http.Request) githubtest.Fault {
		to := map[string]string{"2": gh.APIURL + "repos/o/r/pulls/1", "3": elsewhere.URL}[r.URL.Path[len(r.URL.Path)-1:]]
		if to == "" {
			return githubtest.Fault{}
		}
		return githubtest.Fault{Status: http.StatusMovedPermanently, Header: http.Header{"Location": {to}}}
	})
	if pull, err := repo.Pull(t.Context(), 2); err != nil || pull.Number != 1 {
		t.Errorf("a redirect, as after a rename: %v, %v", pull, err)
	}
	if _, err := repo.Pull(t.Context(), 3); err == nil || reached.Load() {
		t.Errorf("a redirect to another host was followed: %v", err)
	}
}

func TestClip(t *testing.T) {
	for n := 3; n < 20; n++ {
		if got := Clip(strings.Repeat("𝔽", 5), n); len(got) > n || !utf8.ValidString(got) || !strings.HasSuffix(got, "…") {
			t.Errorf("Clip to %d bytes = %q", n, got)
		}
	}
}
