package debug

import (
	"context"
	"encoding/json"
	"io"
	"net"
	"net/http"
	"net/url"
	"strconv"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/stepcheck/stepcheck/internal/ir"
)

// serving serves a session on a free port until the test ends, and returns the address of its page.
func serving(t *testing.T, prog *ir.Program, name, text string) string {
	t.Helper()
	ctx, stop := context.WithCancel(context.Background())
	listener, host, err := Listen(ctx, "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	session, err := New(ctx, prog, Options{Files: fstest.MapFS{name: {Data: []byte(text)}}, Path: name})
	if err != nil {
		t.Fatal(err)
	}
	server, done := NewServer(session, host), make(chan error)
	go func() { done <- server.Serve(ctx, listener) }()
	t.Cleanup(func() {
		stop()
		if err := <-done; err != nil {
			t.Error(err)
		}
	})
	return server.URL()
}

type reply struct {
	status int
	header http.Header
	body   string
}

// fetch gets an address, or posts a body to it. The headers are names and values in turn.
func fetch(t *testing.T, address, body string, headers ...string) reply {
	t.Helper()
	method := http.MethodGet
	if body != "" {
		method = http.MethodPost
	}
	req, err := http.NewRequestWithContext(t.Context(), method, address, strings.NewReader(body))
	if err != nil {
		t.Fatal(err)
	}
	for i := 0; i < len(headers); i += 2 {
		req.Header.Set(headers[i], headers[i+1])
	}
	req.Host = req.Header.Get("Host")
	resp, err := (&http.Client{Transport: &http.Transport{DisableKeepAlives: true}}).Do(req)
	if err != nil {
		t.Fatal(err)
	}
	defer resp.Body.Close()
	data, err := io.ReadAll(resp.Body)
	if err != nil {
		t.Fatal(err)
	}
	return reply{resp.StatusCode, resp.Header, string(data)}
}

func TestItListensOnlyOnLoopback(t *testing.T) {
	for address, want := range map[string]string{
		"0.0.0.0:0": "only on loopback", "[::]:0": "only on loopback", "192.0.2.1:0": "only on loopback", "example.invalid:0": "only on loopback",
		"8080": "not HOST:PORT", "localhost:http": "not a number", "localhost:65536": "not a number",
	} {
		if _, err := loopback(address); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: %v", address, err)
		}
	}
	for address, name := range map[string]string{":0": "127.0.0.1:", "localhost:0": "localhost:", "127.0.0.1:0": "127.0.0.1:"} {
		listener, host, err := Listen(t.Context(), address)
		if err != nil {
			t.Fatal(err)
		}
		at, _ := listener.Addr().(*net.TCPAddr)
		if !at.IP.IsLoopback() || host != name+strconv.Itoa(at.Port) {
			t.Errorf("for %s it listens at %s, as %s", address, at, host)
		}
		listener.Close()
	}
}

func TestItAnswersOnlyWithItsTokenAndHost(t *testing.T) {
	page := serving(t, tallyWith(t), "main.js", `print("secret");`)
	at, _ := url.Parse(page)
	root, token := "http://"+at.Host+"/", strings.Trim(at.Path, "/")
	const step = `{"move": {"action": "into"}}`
	before := fetch(t, page+"state", "{}")
	for name, r := range map[string]reply{
		"no token":            fetch(t, root, ""),
		"no token, in a post": fetch(t, root+"state", step),
		"a part of it":        fetch(t, root+token[1:]+"/sources/0", ""),
		"more than it":        fetch(t, root+token+"A/state", step),
		"another host":        fetch(t, page, "", "Host", "example.invalid:"+at.Port()),
		"another name for it": fetch(t, page+"state", step, "Host", "localhost:"+at.Port()),
		"another origin":      fetch(t, page+"state", step, "Origin", "http://example.invalid"),
		"another site":        fetch(t, page+"state", step, "Sec-Fetch-Site", "cross-site"),
	} {
		if r.status != http.StatusForbidden || strings.Contains(r.body, token) || strings.Contains(r.body, "secret") {
			t.Errorf("%s: %+v", name, r)
		}
	}
	same(t, "the state", fetch(t, page+"state", "{}").body, before.body)
	same(t, "with both", fetch(t, page+"state", step).status, http.StatusOK)
	same(t, "without its last slash", fetch(t, root+token, "").status, http.StatusOK)
	if other := serving(t, tallyWith(t), "main.js", ""); strings.Contains(other, token) {
		t.Errorf("%s has the same token", other)
	}
}

func TestBadRequests(t *testing.T) {
	page := serving(t, tallyWith(t), "main.js", `1;`)
	for _, c := range []struct{ path, body, want string }{
		{"state", `{`, "cannot be read"},
		{"state", `{"move": {"action": "leap"}}`, `no action "leap"`},
		{"state", `{"breakpoints": {"steps": [{"algorithm": 0, "step": 99}]}}`, "no such step"},
		{"state", `{"breakpoints": {"steps": [{"algorithm": -1}]}}`, "no such step"},
		{"state", `{"restart": {"edits": {"../x.js": ""}}}`, "no file of the program"},
		{"algorithms/9999", "", "no such algorithm"},
		{"sources/x", "", "no such source"},
	} {
		if r := fetch(t, page+c.path, c.body); r.status != http.StatusBadRequest || !strings.Contains(r.body, c.want) {
			t.Errorf("%s %s: %+v", c.path, c.body, r)
		}
	}
	const odd = `{"move": {"action": "seek", "moment": -5, "frame": -1}, "look": {"frame": -3, "frames": -1}}`
	if r := fetch(t, page+"state", odd); !strings.HasPrefix(r.body, `{"moment":1,`) {
		t.Errorf("odd numbers give %+v", r)
	}
}

func TestTextStaysText(t *testing.T) {
	const markup = "<img src=x onerror=alert(1)>"
	prog := tallyWith(t, "1. Return _value_.", `1. NOTE: <script>alert(1)</script> `+markup+" &lt;img src=y&gt;\n      1. Return _value_.")
	page := serving(t, prog, markup+".js", `let a = 1; throw "`+markup+`";`)
	document := fetch(t, page, "")
	policy := document.header.Get("Content-Security-Policy")
	isClosed := strings.Contains(policy, "default-src 'none'") && strings.Contains(policy, "frame-ancestors 'none'")
	if !isClosed || strings.Contains(policy, "unsafe") {
		t.Errorf("the policy is %s", policy)
	}
	var first, last state
	var view algorithmView
	_ = json.Unmarshal([]byte(fetch(t, page+"state", "{}").body), &first)
	_ = json.Unmarshal([]byte(fetch(t, page+"algorithms/"+strconv.Itoa(first.Held.Frame.Algorithm), "").body), &view)
	_ = json.Unmarshal([]byte(fetch(t, page+"state", `{"move": {"action": "continue"}}`).body), &last)
	for name, html := range map[string]string{"page": document.body, "steps": string(view.Steps), "ending": string(last.Held.Ending.Message)} {
		if strings.Contains(html, "<img") || strings.Contains(html, "<script>alert") || !strings.Contains(html, "&lt;img") {
			t.Errorf("the %s has %s", name, html)
		}
	}
}
