package webhook

import (
	"context"
	"crypto/hmac"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"io"
	"log/slog"
	"net/http"
	"net/http/httptest"
	"net/url"
	"strings"
	"testing"

	"github.com/stepcheck/stepcheck/bot/internal/task"
)

const (
	where  = `"installation":{"id":1},"repository":{"id":2,"name":"r","owner":{"login":"o"}}`
	opened = `{"action":"opened","pull_request":{"number":7,"head":{"sha":"h"}},` + where + `}`
)

func sign(secret, body string) string {
	mac := hmac.New(sha256.New, []byte(secret))
	mac.Write([]byte(body))
	return "sha256=" + hex.EncodeToString(mac.Sum(nil))
}

func TestDeliveries(t *testing.T) {
	set := func(name, value string) func(*http.Request, *Options) {
		return func(r *http.Request, _ *Options) { r.Header.Set(name, value) }
	}
	huge := opened + strings.Repeat(" ", maxBody)
	for _, c := range []struct {
		name, event, body string
		change            func(*http.Request, *Options)
		want              int
	}{
		{"signed", "pull_request", opened, nil, 202},
		{"as a form", "pull_request", "payload=" + url.QueryEscape(opened), nil, 202},
		{"ping", "ping", `{"zen":"Be brief."}`, nil, 200},
		{"no installation", "pull_request", `{"action":"opened"}`, nil, 200},
		{"another App's suite", "check_suite", `{"action":"rerequested","check_suite":{"app":{"id":9}},` + where + `}`, nil, 200},
		{"another App's run", "check_run", `{"action":"rerequested","check_run":{"app":{"id":9}},` + where + `}`, nil, 200},
		{"wrong secret", "pull_request", opened, set("X-Hub-Signature-256", sign("other", opened)), 401},
		{"other body", "pull_request", opened, set("X-Hub-Signature-256", sign("secret", opened+" ")), 401},
		{"empty signature", "pull_request", opened, set("X-Hub-Signature-256", "sha256="), 401},
		{"only SHA-1", "pull_request", opened, func(r *http.Request, _ *Options) {
			r.Header.Del("X-Hub-Signature-256")
			r.Header.Set("X-Hub-Signature", "sha1="+strings.Repeat("0", 40))
		}, 401},
		{"no secret", "pull_request", opened, func(r *http.Request, o *Options) {
			o.Secret = ""
			r.Header.Set("X-Hub-Signature-256", sign("", opened))
		}, 401},
		{"too large", "pull_request", huge, nil, 413},
		{"too large, in chunks", "pull_request", huge, func(r *http.Request, _ *Options) { r.ContentLength = -1 }, 413},
		{"no GUID", "pull_request", opened, set("X-GitHub-Delivery", ""), 400},
		{"no event", "", opened, nil, 400},
		{"not JSON", "pull_request", "{", nil, 400},
		{"not stored", "pull_request", opened, func(_ *http.Request, o *Options) {
			o.Add = func(context.Context, task.Task) (bool, error) { return false, errors.New("disk full") }
		}, 503},
	} {
		var tasks []task.Task
		opts := Options{
			Secret: "secret", AppID: 3, Serves: func(string) bool { return true }, Observe: func(Outcome) {},
			Logger: slog.New(slog.DiscardHandler),
			Add: func(_ context.Context, t task.Task) (bool, error) {
				tasks = append(tasks, t)
				return true, nil
			},
		}
		r := httptest.NewRequest(http.MethodPost, "/webhook", strings.NewReader(c.body))
		r.Header.Set("X-Hub-Signature-256", sign("secret", c.body))
		r.Header.Set("X-GitHub-Event", c.event)
		r.Header.Set("X-GitHub-Delivery", "guid")
		if c.change != nil {
			c.change(r, &opts)
		}
		w := httptest.NewRecorder()
		NewHandler(opts).ServeHTTP(w, r)
		if w.Code != c.want || (len(tasks) == 1) != (c.want == 202) {
			t.Errorf("%s: status %d (%s) and %d tasks; want %d", c.name, w.Code, w.Body, len(tasks), c.want)
		}
	}
}

func TestIdleConnectionsDoNotKeepDeliveriesOut(t *testing.T) {
	handler := NewHandler(Options{
		Secret: "secret", Serves: func(string) bool { return true }, Observe: func(Outcome) {}, Logger: slog.New(slog.DiscardHandler),
		Add: func(context.Context, task.Task) (bool, error) { return true, nil },
	})
	deliver := func(body io.Reader, length int) int {
		r, w := httptest.NewRequest(http.MethodPost, "/webhook", body), httptest.NewRecorder()
		r.ContentLength = int64(length)
		r.Header.Set("X-Hub-Signature-256", sign("secret", opened))
		r.Header.Set("X-GitHub-Event", "pull_request")
		r.Header.Set("X-GitHub-Delivery", "guid")
		handler.ServeHTTP(w, r)
		return w.Code
	}
	for range maxBuffered / maxBody {
		body, sender := io.Pipe()
		defer sender.Close()
		go deliver(body, maxBody)
		if _, err := sender.Write([]byte("{")); err != nil { // which returns once the handler is reading
			t.Fatal(err)
		}
	}
	if status := deliver(strings.NewReader(opened), len(opened)); status != http.StatusAccepted {
		t.Errorf("status %d", status)
	}
}
