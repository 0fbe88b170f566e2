// Package webhook verifies GitHub's deliveries, and turns those that call for
// work into tasks. It makes no request of its own, so it answers at once.
package webhook

import (
	"bytes"
	"context"
	"crypto/hmac"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"net/http"
	"net/url"
	"regexp"
	"strings"
	"time"

	"github.com/stepcheck/stepcheck/bot/internal/task"
)

const (
	// maxBody is the size at which GitHub stops sending a payload.
	maxBody = 25 << 20
	// maxBuffered bounds the bodies in memory, which anyone can send.
	maxBuffered = 4 * maxBody
	// patience is less than the 10 s for which GitHub waits.
	patience = 8 * time.Second
)

// An Outcome is what became of a delivery.
type Outcome string

// The outcomes.
const (
	Queued   Outcome = "queued"
	Repeated Outcome = "repeated"
	Ignored  Outcome = "ignored"
	Refused  Outcome = "refused"
	Failed   Outcome = "failed"
)

// Options connect a handler to the rest of the server.
type Options struct {
	Secret string // must not be empty
	AppID  int64
	Serves func(owner string) bool
	// Add stores a task durably, and reports whether it is new.
	Add     func(context.Context, task.Task) (bool, error)
	Observe func(Outcome)
	Logger  *slog.Logger
}

type handler struct {
	Options
	buffers buffers
}

// NewHandler returns the handler of POST /webhook.
func NewHandler(opts Options) http.Handler {
	return &handler{opts, buffers{limit: maxBuffered}}
}

// A refusal is why a delivery is not accepted. It never quotes the delivery.
type refusal struct {
	status int
	reason string
}

func (h *handler) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	ctx, cancel := context.WithTimeout(r.Context(), patience)
	defer cancel()
	answer := func(outcome Outcome, status int, message string) {
		h.Observe(outcome)
		w.Header().Set("Content-Type", "text/plain; charset=utf-8")
		w.WriteHeader(status)
		fmt.Fprintln(w, message)
	}

	e, refused := h.read(w, r)
	if refused != nil {
		h.Logger.Warn("delivery refused", "reason", refused.reason, "remote", r.RemoteAddr)
		answer(Refused, refused.status, refused.reason)
		return
	}
	t, wanted := e.task(h.AppID)
	switch {
	case !wanted:
		answer(Ignored, http.StatusOK, "nothing to do")
		return
	case !h.Serves(t.Owner):
		t.Logger(h.Logger).Info("delivery ignored: the owner is not served")
		answer(Ignored, http.StatusOK, "this owner is not in STEPCHECK_OWNERS")
		return
	}
	switch added, err := h.Add(ctx, t); {
	case err != nil:
		t.Logger(h.Logger).Error("delivery not stored", "error", err)
		answer(Failed, http.StatusServiceUnavailable, "the queue is unavailable")
	case added:
		t.Logger(h.Logger).Info("delivery queued", "event", e.name+"."+e.Action)
		answer(Queued, http.StatusAccepted, "queued")
	default:
		t.Logger(h.Logger).Info("delivery repeated")
		answer(Repeated, http.StatusOK, "already received")
	}
}

var guidSyntax = regexp.MustCompile(`^[\w-]+$`)

// read does not use go-github's ValidatePayload, which has no cap on size and
// accepts SHA-1.
func (h *handler) read(w http.ResponseWriter, r *http.Request) (*event, *refusal) {
	digits, signed := strings.CutPrefix(r.Header.Get("X-Hub-Signature-256"), "sha256=")
	signature, err := hex.DecodeString(digits)
	if !signed || err != nil || h.Secret == "" {
		return nil, &refusal{http.StatusUnauthorized, "X-Hub-Signature-256 is missing or malformed"}
	}
	body, refused := h.verified(w, r, signature)
	if refused != nil {
		return nil, refused
	}

	e := &event{name: r.Header.Get("X-GitHub-Event"), guid: r.Header.Get("X-GitHub-Delivery")}
	if e.name == "" || len(e.guid) > 100 || !guidSyntax.MatchString(e.guid) {
		return nil, &refusal{http.StatusBadRequest, "X-GitHub-Event or X-GitHub-Delivery is missing or malformed"}
	}
	if strings.HasPrefix(string(body[:min(len(body), 8)]), "payload=") {
		form, _ := url.ParseQuery(string(body)) // what is left of a bad form is no JSON
		body = []byte(form.Get("payload"))
	}
	if json.Unmarshal(body, e) != nil {
		return nil, &refusal{http.StatusBadRequest, "the body is not the JSON of an event"}
	}
	return e, nil
}

// verified returns the body of a request, if it has a signature.
func (h *handler) verified(w http.ResponseWriter, r *http.Request, signature []byte) ([]byte, *refusal) {
	tooLarge := &refusal{http.StatusRequestEntityTooLarge, "the body is over 25 MB"}
	if r.ContentLength > maxBody {
		return nil, tooLarge
	}
	body, mac := &buffer{pool: &h.buffers}, hmac.New(sha256.New, []byte(h.Secret))
	_, err := io.CopyBuffer(io.MultiWriter(body, mac), http.MaxBytesReader(w, r.Body, maxBody), make([]byte, 8<<10))
	chunks, evicted := body.close()
	switch _, over := errors.AsType[*http.MaxBytesError](err); {
	case over:
		return nil, tooLarge
	case evicted != nil:
		return nil, &refusal{http.StatusServiceUnavailable, evicted.Error()}
	case err != nil:
		return nil, &refusal{http.StatusBadRequest, "the body was cut short"}
	case !hmac.Equal(signature, mac.Sum(nil)):
		return nil, &refusal{http.StatusUnauthorized, "the signature does not match STEPCHECK_WEBHOOK_SECRET"}
	}
	return bytes.Join(chunks, nil), nil
}
