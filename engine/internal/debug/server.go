package debug

import (
	"context"
	"crypto/rand"
	"crypto/subtle"
	"embed"
	"encoding/json"
	"errors"
	"fmt"
	"net"
	"net/http"
	"strconv"
	"strings"
	"sync"
	"time"

	"github.com/stepcheck/stepcheck/engine/internal/suite"
	"github.com/stepcheck/stepcheck/internal/web"
)

//go:embed assets
var assets embed.FS

// maxRequestBytes leaves room for the largest file that a program may have.
const maxRequestBytes = 40 << 20

// A Server serves the page of one session.
type Server struct {
	host, token string
	page        *web.Page
	routes      http.Handler

	mu      sync.Mutex
	session *Session // nil once it is closed
}

// NewServer returns a server that answers only requests for a host, and only under a path that nobody can guess.
// It takes over the session.
func NewServer(session *Session, host string) *Server {
	s := &Server{host: host, token: rand.Text(), session: session}
	s.page = &web.Page{
		Title: session.program.main + " · stepcheck debug", Connects: true, Style: web.Join(assets, "assets/debugger.css"),
		Body: web.HTML(strings.Replace(web.Join(assets, "assets/debugger.html"), "<!-- theme -->", string(web.ThemeButton), 1)),
		Script: web.Link(assets, "assets/client.js", "assets/colour.js", "assets/program.js", "assets/algorithm.js",
			"assets/values.js", "assets/panels.js", "assets/search.js", "assets/keys.js", "assets/debugger.js"),
	}
	routes := http.NewServeMux()
	routes.HandleFunc("GET /{$}", s.servePage)
	routes.Handle("POST /state", answering(s, (*Session).answer))
	routes.Handle("GET /search", answering(s, func(session *Session, r *http.Request) ([]match, error) {
		return session.catalog.search(r.FormValue("q")), nil
	}))
	routes.Handle("GET /algorithms/{id}", answering(s, func(session *Session, r *http.Request) (algorithmView, error) {
		if view, ok := session.catalog.view(idIn(r)); ok {
			return view, nil
		}
		return algorithmView{}, errors.New("there is no such algorithm")
	}))
	routes.Handle("GET /sources/{id}", answering(s, func(session *Session, r *http.Request) (*sourceText, error) {
		if id := idIn(r); 0 <= id && id < len(session.sources.all) {
			return session.sources.all[id], nil
		}
		return nil, errors.New("there is no such source text")
	}))
	s.routes = http.NewCrossOriginProtection().Handler(http.StripPrefix("/"+s.token, routes))
	return s
}

// URL returns the address of the page.
func (s *Server) URL() string { return "http://" + s.host + "/" + s.token + "/" }

// Serve answers requests until ctx is done, and then closes the listener and the session.
func (s *Server) Serve(ctx context.Context, listener net.Listener) error {
	defer s.close()
	server := &http.Server{Handler: s, ReadHeaderTimeout: 10 * time.Second}
	defer context.AfterFunc(ctx, func() { _ = server.Close() })()
	if err := server.Serve(listener); ctx.Err() == nil {
		return err
	}
	return nil
}

func (s *Server) close() {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.session.Close()
	s.session = nil
}

// ServeHTTP refuses another Host, which a page elsewhere would send after pointing its own name at this machine.
func (s *Server) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	header := w.Header()
	header.Set("Cache-Control", "no-store")
	header.Set("Content-Security-Policy", "default-src 'none'; frame-ancestors 'none'")
	header.Set("Cross-Origin-Resource-Policy", "same-origin")
	header.Set("Referrer-Policy", "no-referrer")
	header.Set("X-Content-Type-Options", "nosniff")
	token, _, hasSlash := strings.Cut(strings.TrimPrefix(r.URL.Path, "/"), "/")
	switch {
	case r.Host != s.host || subtle.ConstantTimeCompare([]byte(token), []byte(s.token)) != 1:
		http.Error(w, "Open the address that stepcheck debug printed.", http.StatusForbidden)
	case !hasSlash:
		http.Redirect(w, r, "/"+s.token+"/", http.StatusFound)
	default:
		s.routes.ServeHTTP(w, r)
	}
}

func (s *Server) servePage(w http.ResponseWriter, _ *http.Request) {
	w.Header().Set("Content-Type", "text/html; charset=utf-8")
	w.Header().Set("Content-Security-Policy", s.page.Policy()+"; frame-ancestors 'none'")
	_ = s.page.Write(w) // it fails only if the browser has gone
}

// answering returns a handler that has the session to itself, and answers in JSON or else with the reason in plain text.
func answering[T state | []match | algorithmView | *sourceText](s *Server, answer func(*Session, *http.Request) (T, error)) http.Handler {
	encoded := func(r *http.Request) ([]byte, error) {
		s.mu.Lock()
		defer s.mu.Unlock()
		if s.session == nil {
			return nil, errors.New("the debugger has stopped")
		}
		v, err := answer(s.session, r)
		if err != nil {
			return nil, err
		}
		return json.Marshal(v)
	}
	return http.MaxBytesHandler(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		data, err := encoded(r)
		if err != nil {
			http.Error(w, err.Error(), http.StatusBadRequest)
			return
		}
		w.Header().Set("Content-Type", "application/json")
		_, _ = w.Write(data)
	}), maxRequestBytes)
}

// idIn returns -1 for what is no number.
func idIn(r *http.Request) int {
	if id, err := strconv.Atoi(r.PathValue("id")); err == nil {
		return id
	}
	return -1
}

// A request asks for the state after some changes, which are made in the order of its fields.
type request struct {
	Breakpoints *breakpointList `json:"breakpoints"`
	Restart     *restart        `json:"restart"`
	Move        *move           `json:"move"`
	Look        look            `json:"look"`
}

type restart struct {
	Edits map[string]string `json:"edits"` // the new text of some files
	Mode  suite.Mode        `json:"mode"`
}

func (s *Session) answer(r *http.Request) (state, error) {
	var req request
	if err := json.NewDecoder(r.Body).Decode(&req); err != nil {
		return state{}, fmt.Errorf("the request cannot be read: %w", err)
	}
	return s.carryOut(req)
}

func (s *Session) carryOut(req request) (_ state, err error) {
	if req.Breakpoints != nil {
		err = s.setBreakpoints(*req.Breakpoints)
	}
	if req.Restart != nil && err == nil {
		err = s.restart(req.Restart.Edits, req.Restart.Mode)
	}
	if req.Move != nil && err == nil {
		err = s.move(*req.Move)
	}
	if err != nil {
		return state{}, err
	}
	return s.state(req.Look), nil
}
