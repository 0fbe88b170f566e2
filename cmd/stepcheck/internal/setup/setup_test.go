package setup

import (
	"context"
	"crypto/rand"
	"crypto/rsa"
	"crypto/x509"
	"encoding/json"
	"encoding/pem"
	"fmt"
	"html"
	"io"
	"net/http"
	"net/http/httptest"
	"net/url"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"
	"sync"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/stepcheck/stepcheck"
	"github.com/stepcheck/stepcheck/config"
)

var testKey = sync.OnceValue(func() string {
	key, err := rsa.GenerateKey(rand.Reader, 2048)
	if err != nil {
		panic(err)
	}
	return string(pem.EncodeToMemory(&pem.Block{Type: "RSA PRIVATE KEY", Bytes: x509.MarshalPKCS1PrivateKey(key)}))
})

// A standIn is the part of an Enterprise Server that registers Apps. Its user confirms at once.
type standIn struct {
	*httptest.Server
	mu       sync.Mutex
	owner    string
	manifest manifest
	code     string // until it is used
	outages  int    // how many exchanges fail first
}

func newStandIn(t *testing.T) *standIn {
	s := &standIn{}
	register := func(w http.ResponseWriter, r *http.Request) {
		s.mu.Lock()
		defer s.mu.Unlock()
		m := &s.manifest
		if json.Unmarshal([]byte(r.PostFormValue("manifest")), m) != nil || m.URL == "" || m.Hook.URL == "" || m.RedirectURL == "" {
			http.Error(w, "invalid manifest", http.StatusUnprocessableEntity)
			return
		}
		s.owner, s.code = r.PathValue("org"), "c0de"
		http.Redirect(w, r, m.RedirectURL+"?code=c0de&state="+r.URL.Query().Get("state"), http.StatusFound)
	}
	mux := http.NewServeMux()
	mux.HandleFunc("POST /settings/apps/new", register)
	mux.HandleFunc("POST /organizations/{org}/settings/apps/new", register)
	mux.HandleFunc("POST /api/v3/app-manifests/{code}/conversions", func(w http.ResponseWriter, r *http.Request) {
		s.mu.Lock()
		defer s.mu.Unlock()
		switch {
		case s.outages > 0:
			s.outages--
			http.Error(w, `{"message":"Server Error"}`, http.StatusBadGateway)
		case r.PathValue("code") != s.code:
			http.NotFound(w, r)
		default:
			s.code = ""
			w.WriteHeader(http.StatusCreated)
			fmt.Fprintf(w, `{"id":42,"name":%q,"html_url":%q,"webhook_secret":"s3cret","pem":%q}`,
				s.manifest.Name, s.URL+"/github-apps/checker", testKey())
		}
	})
	s.Server = httptest.NewServer(mux)
	t.Cleanup(s.Close)
	return s
}

func (s *standIn) options(t *testing.T) Options {
	return Options{
		Manifest: stepcheck.Manifest, WebhookURL: "https://bot.example.org", GitHubURL: s.URL,
		Listen: "127.0.0.1:0", Dir: t.TempDir(),
	}
}

// A terminal receives what Run prints.
type terminal chan string

func (c terminal) Write(p []byte) (int, error) {
	c <- string(p)
	return len(p), nil
}

// begin starts Run, and returns its page's address and a function that waits for its end.
func begin(ctx context.Context, t *testing.T, opts Options) (address string, wait func() (string, error)) {
	t.Helper()
	out, done := make(terminal, 100), make(chan error, 1)
	go func() {
		done <- Run(ctx, opts, out)
		close(out)
	}()
	if address = regexp.MustCompile(`http://\S+`).FindString(<-out); address == "" {
		t.Fatal(<-done)
	}
	return address, func() (string, error) {
		var printed strings.Builder
		for text := range out {
			printed.WriteString(text)
		}
		return printed.String(), <-done
	}
}

// visit gets a page, or posts a form to it, and returns the address and text at which it ends up.
func visit(t *testing.T, address string, form url.Values, wantStatus int) (at, text string) {
	t.Helper()
	method := http.MethodGet
	if form != nil {
		method = http.MethodPost
	}
	req, err := http.NewRequestWithContext(t.Context(), method, address, strings.NewReader(form.Encode()))
	if err != nil {
		t.Fatal(err)
	}
	req.Header.Set("Content-Type", "application/x-www-form-urlencoded")
	resp, err := http.DefaultClient.Do(req)
	if err != nil {
		t.Fatal(err)
	}
	defer resp.Body.Close()
	body, err := io.ReadAll(resp.Body)
	if err != nil || resp.StatusCode != wantStatus {
		t.Fatalf("%s: status %d, want %d; %v\n%s", address, resp.StatusCode, wantStatus, err, body)
	}
	return resp.Request.URL.String(), string(body)
}

// submit presses the button on the first page.
func submit(t *testing.T, address string, wantStatus int) (at, text string) {
	t.Helper()
	_, page := visit(t, address, nil, http.StatusOK)
	form := regexp.MustCompile(`(?s)action="([^"]*)".*name="manifest" value="([^"]*)"`).FindStringSubmatch(page)
	return visit(t, html.UnescapeString(form[1]), url.Values{"manifest": {html.UnescapeString(form[2])}}, wantStatus)
}

func read(t *testing.T, path ...string) string {
	t.Helper()
	data, err := os.ReadFile(filepath.Join(path...))
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func TestRegisters(t *testing.T) {
	for _, org := range []string{"", "widgets"} {
		t.Run("org_"+org, func(t *testing.T) {
			github := newStandIn(t)
			opts := github.options(t)
			opts.Org, opts.Name = org, `a "<checker>"`
			address, wait := begin(t.Context(), t, opts)
			_, page := submit(t, address, http.StatusOK)
			printed, err := wait()
			if err != nil {
				t.Fatal(err)
			}

			m := github.manifest
			if m.URL != "https://bot.example.org/" {
				t.Errorf("the homepage is %s", m.URL)
			}
			if github.owner != org || m.Name != opts.Name || m.Public || m.Hook.URL != "https://bot.example.org/webhook" {
				t.Errorf("registered %+v for %q", m, github.owner)
			}
			least := map[string]string{
				"checks": "write", "pull_requests": "write",
				"contents": "read", "issues": "read", "merge_queues": "read", "metadata": "read",
			}
			if diff := cmp.Diff(least, m.Permissions); diff != "" {
				t.Error(diff)
			}
			for _, text := range []string{page, printed} {
				leaks := strings.Contains(text, "s3cret") || strings.Contains(text, "PRIVATE KEY")
				if !strings.Contains(text, "/github-apps/checker/installations/new") || leaks {
					t.Errorf("want the next step and no secret in:\n%s", text)
				}
			}
			checkCredentials(t, opts.Dir, github.URL+"/api/v3/")
		})
	}
}

// checkCredentials checks that the files are private, and that the server can read them.
func checkCredentials(t *testing.T, dir, apiURL string) {
	t.Helper()
	for _, name := range []string{keyName, envName} {
		if info, err := os.Stat(filepath.Join(dir, name)); err != nil || info.Mode() != 0o600 && runtime.GOOS != "windows" {
			t.Errorf("%s: %v, %v", name, info, err)
		}
	}

	env := map[string]string{}
	for line := range strings.Lines(read(t, dir, envName)) {
		name, value, _ := strings.Cut(strings.TrimSpace(line), "=")
		env[name] = strings.Trim(value, "'")
	}
	server, err := config.ServerFromEnv(func(name string) string { return env[name] })
	if err != nil || server.AppID != 42 || server.WebhookSecret != "s3cret" || server.GitHubAPIURL != apiURL {
		t.Errorf("the server reads %v as %+v, %v", env, server, err)
	}
}

func TestNeedsItsStateAndACode(t *testing.T) {
	github := newStandIn(t)
	github.code = "planted"
	opts := github.options(t)
	ctx, cancel := context.WithCancel(t.Context())
	address, wait := begin(ctx, t, opts)
	root, state, _ := strings.Cut(address, "/?state=")
	visit(t, root, nil, http.StatusForbidden)
	visit(t, root+"/registered?code=planted", nil, http.StatusForbidden)
	visit(t, root+"/registered?code=planted&state=other", nil, http.StatusForbidden)
	visit(t, root+"/registered?code=../x&state="+state, nil, http.StatusBadRequest)
	cancel()
	if _, err := wait(); err == nil {
		t.Error("an interrupted run succeeded")
	}
	if files, _ := os.ReadDir(opts.Dir); len(files) > 0 || github.code == "" {
		t.Errorf("wrote %v; code %q", files, github.code)
	}
}

func TestReloadAfterAnOutage(t *testing.T) {
	github := newStandIn(t)
	github.outages = 1
	opts := github.options(t)
	address, wait := begin(t.Context(), t, opts)
	at, _ := submit(t, address, http.StatusBadGateway)
	visit(t, at, nil, http.StatusOK)
	if _, err := wait(); err != nil || read(t, opts.Dir, keyName) != testKey() {
		t.Errorf("the key was not saved: %v", err)
	}
}

func TestOverwritesNothing(t *testing.T) {
	opts := newStandIn(t).options(t)
	address, wait := begin(t.Context(), t, opts)
	if err := create(filepath.Join(opts.Dir, keyName), "older"); err != nil {
		t.Fatal(err)
	}
	submit(t, address, http.StatusOK)
	printed, err := wait()
	aside, _ := filepath.Glob(filepath.Join(opts.Dir, "app-42-*"))
	if err != nil || len(aside) != 1 || !strings.Contains(printed, aside[0]) || read(t, aside[0], keyName) != testKey() {
		t.Errorf("the new key is not in %v: %v\n%s", aside, err, printed)
	}
	if err := Run(t.Context(), opts, io.Discard); err == nil || !strings.Contains(err.Error(), keyName+" exists") {
		t.Errorf("a second run gives %v", err)
	}
	if read(t, opts.Dir, keyName) != "older" {
		t.Error("the older key was overwritten")
	}
}

func TestBadOptions(t *testing.T) {
	for want, spoil := range map[string]func(*Options){
		"the webhook's address must be": func(o *Options) { o.WebhookURL = "bot.example.org" },
		"GitHub's address must be":      func(o *Options) { o.GitHubURL = "github" },
		"not the name of an org":        func(o *Options) { o.Org = "a/b" },
		"cannot serve":                  func(o *Options) { o.Listen = "127.0.0.1" },
		"cannot save credentials":       func(o *Options) { o.Dir = filepath.Join("setup_test.go", "below") },
	} {
		opts := newStandIn(t).options(t)
		spoil(&opts)
		if err := Run(t.Context(), opts, io.Discard); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestHosts(t *testing.T) {
	for site, api := range map[string]string{
		"https://github.com":      "https://api.github.com/",
		"https://widgets.ghe.com": "https://api.widgets.ghe.com/",
		"https://git.example.org": "https://git.example.org/api/v3/",
		"https://api.example.org": "https://api.example.org/api/v3/",
	} {
		for _, given := range [][2]string{{site + "/", ""}, {"", strings.TrimSuffix(api, "/")}, {site, api}} {
			if h, err := newHost(given[0], given[1]); err != nil || h.site.String() != site || h.api.String() != api {
				t.Errorf("newHost%q = %v, %v", given, h, err)
			}
		}
	}
	if h, err := newHost("", ""); err != nil || h.site.Host != "github.com" {
		t.Errorf("the default is %v, %v", h, err)
	}
}
