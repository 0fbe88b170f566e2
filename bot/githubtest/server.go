// Package githubtest is a stand-in for GitHub, on loopback, for tests and the demo.
//
// It holds repositories and pull requests in memory, sends signed webhooks, and
// serves git and the parts of the REST and GraphQL APIs that stepcheck uses, at
// the paths of an Enterprise Server. It needs no git program. It is strict: it
// checks credentials and permissions, pages its lists, and refuses what GitHub
// is documented or known to refuse. Its [Limits] can make it lag as GitHub does.
//
// Methods that set up a scene panic if they are misused, as with an unknown branch.
package githubtest

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"maps"
	"net/http"
	"net/http/httptest"
	"slices"
	"strconv"
	"sync"
	"time"
)

const apiPrefix = "/api/v3"

// A Server is a running stand-in with one App, installed on every repository.
// Its methods may be called concurrently.
type Server struct {
	URL           string // of web pages and git, with no trailing slash
	APIURL        string // of the REST API, with a trailing slash
	AppID         int64
	PrivateKey    []byte // the App's, in PEM
	WebhookSecret string

	http *httptest.Server
	mux  *http.ServeMux

	mu          sync.Mutex
	lastID      int64
	repos       map[string]*Repo
	objects     objectStore
	tokens      map[string]*caller
	permissions map[string]string
	lastPost    map[string]time.Time // by account
	limits      Limits
	webhookURL  string
	deliveries  []*delivery
	requests    []Request
	intercept   func(*http.Request) Fault
}

// Limits are the sizes and times at which GitHub behaves differently. A test may
// change them, to reach that behaviour with small inputs.
type Limits struct {
	PageSize     int  // the most items on a page
	Files        int  // the most files listed for a pull request
	PatchBytes   int  // a file with a larger patch is listed without it
	DiffBytes    int  // a file with a larger patch takes no comments
	FetchRefOnly bool // git refuses to fetch a commit that is not the tip of a ref
	NoMinimizing bool // hiding a comment is forbidden
	SlowDiffs    bool // every list of changed files takes too long to generate

	PullLag      time.Duration // the API shows a pull request as it was this long ago, or not at all
	CommitLag    time.Duration // neither the API nor git knows a commit that is younger
	TokenLag     time.Duration // an installation's token that is younger gets 401
	PostInterval time.Duration // a review or a comment that follows the account's last sooner gets 422
	PrivateMode  bool          // as an Enterprise Server may, it shows nothing without a token
}

// A Request is the record of a request that the server has answered.
type Request struct {
	Method, Path string
	Status       int // 0 if no reply was sent
}

// A Fault is a way for a request to go wrong. The zero Fault is none.
type Fault struct {
	Status    int // if not 0, reply with this, Header and Message, and do nothing
	Header    http.Header
	Message   string
	LoseReply bool // carry the request out, then drop the connection
	// Late, with Status, has the request carried out after all, this long after the reply.
	Late time.Duration
}

// NewServer starts a stand-in. The caller must Close it.
func NewServer() *Server {
	s := &Server{
		AppID:         4242,
		PrivateKey:    appKeyPEM(),
		WebhookSecret: "stand-in webhook secret",
		mux:           http.NewServeMux(),
		lastID:        1 << 33, // GitHub's IDs no longer fit in 32 bits
		repos:         map[string]*Repo{},
		objects:       objectStore{},
		tokens:        map[string]*caller{},
		lastPost:      map[string]time.Time{},
		permissions: map[string]string{
			"checks": "write", "pull_requests": "write", "contents": "read", "metadata": "read",
		},
		limits: Limits{PageSize: 100, Files: 3000, PatchBytes: 400 << 10, DiffBytes: 500 << 10},
	}
	s.appRoutes()
	s.gitRoutes()
	s.repoRoutes()
	s.pullRoutes()
	s.commentRoutes()
	s.checkRoutes()
	s.deliveryRoutes()
	s.http = httptest.NewUnstartedServer(http.HandlerFunc(s.serve))
	s.URL = "http://" + s.http.Listener.Addr().String()
	s.APIURL = s.URL + apiPrefix + "/"
	s.http.Start()
	return s
}

// Close stops the server.
func (s *Server) Close() { s.http.Close() }

// SetLimits lets change adjust the limits.
func (s *Server) SetLimits(change func(*Limits)) {
	s.mu.Lock()
	defer s.mu.Unlock()
	change(&s.limits)
}

// Intercept has f called before each request is handled, to choose its fault.
// It is called concurrently, and may block or use the Server. Nil removes it.
func (s *Server) Intercept(f func(*http.Request) Fault) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.intercept = f
}

// Requests returns the requests answered so far.
func (s *Server) Requests() []Request {
	s.mu.Lock()
	defer s.mu.Unlock()
	return slices.Clone(s.requests)
}

func (s *Server) serve(w http.ResponseWriter, r *http.Request) {
	s.mu.Lock()
	intercept := s.intercept
	s.mu.Unlock()
	var fault Fault
	if intercept != nil {
		fault = intercept(r)
	}

	reply := httptest.NewRecorder()
	if fault.Status != 0 {
		for name, values := range fault.Header {
			reply.Header()[http.CanonicalHeaderKey(name)] = values
		}
		refuse(fault.Status, "%s", fault.Message).write(reply)
		if fault.Late > 0 {
			body, _ := io.ReadAll(r.Body) // what is cut short is refused
			late := r.Clone(context.Background())
			late.Body = io.NopCloser(bytes.NewReader(body))
			time.AfterFunc(fault.Late, func() { s.mux.ServeHTTP(httptest.NewRecorder(), late) })
		}
	} else {
		s.mux.ServeHTTP(reply, r)
	}

	record := Request{r.Method, r.URL.Path, reply.Code}
	if fault.LoseReply {
		record.Status = 0
	}
	s.mu.Lock()
	s.requests = append(s.requests, record)
	s.mu.Unlock()
	if fault.LoseReply {
		panic(http.ErrAbortHandler)
	}
	maps.Copy(w.Header(), reply.Header())
	w.WriteHeader(reply.Code)
	_, _ = reply.Body.WriteTo(w) // a client may leave at any time
}

func (s *Server) newID() int64 {
	s.lastID++
	return s.lastID
}

// An object is a JSON object. Replies are not built from a client library's
// types, so that they cannot share its mistakes.
type object = map[string]any

// A call is an authenticated API request. Its handler runs with the lock held.
type call struct {
	*http.Request
	caller *caller
	repo   *Repo // if the path names one
}

// A reply is the answer to a call.
type reply struct {
	status int
	body   any
	link   string
}

func ok(body any) reply      { return reply{status: http.StatusOK, body: body} }
func created(body any) reply { return reply{status: http.StatusCreated, body: body} }
func notFound() reply        { return refuse(http.StatusNotFound, "Not Found") }

func refuse(status int, format string, args ...any) reply {
	return reply{status: status, body: object{"message": fmt.Sprintf(format, args...)}}
}

func invalid(format string, args ...any) reply {
	return reply{status: http.StatusUnprocessableEntity, body: object{
		"message": "Unprocessable Entity", "errors": []string{fmt.Sprintf(format, args...)},
	}}
}

func (r reply) write(w http.ResponseWriter) {
	w.Header().Set("Content-Type", "application/json; charset=utf-8")
	if r.link != "" {
		w.Header().Set("Link", r.link)
	}
	w.WriteHeader(r.status)
	_ = json.NewEncoder(w).Encode(r.body) // w is a recorder
}

// route adds an endpoint of the REST API. It needs a permission, such as
// "checks:write", or "app" for the App's own JWT, or "" for none.
func (s *Server) route(method, path, permission string, handle func(call) reply) {
	s.mux.HandleFunc(method+" "+apiPrefix+path, s.handler(permission, handle))
}

func (s *Server) handler(permission string, handle func(call) reply) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		s.mu.Lock()
		defer s.mu.Unlock()
		c := call{Request: r}
		if refusal := s.authorize(&c, permission); refusal != nil {
			refusal.write(w)
			return
		}
		w.Header().Set("X-Ratelimit-Limit", "5000")
		w.Header().Set("X-Ratelimit-Remaining", "4999")
		w.Header().Set("X-Ratelimit-Reset", strconv.FormatInt(time.Now().Add(time.Hour).Unix(), 10))
		handle(c).write(w)
	}
}

// decode reads the call's body, and reports whether it has the shape of v.
func (c call) decode(v any) bool {
	decoder := json.NewDecoder(c.Body)
	decoder.DisallowUnknownFields()
	return decoder.Decode(v) == nil
}

func (c call) id(name string) int64 {
	id, _ := strconv.ParseInt(c.PathValue(name), 10, 64) // nothing has ID 0
	return id
}

// page cuts out the page of a list that the call asks for. The parameter that
// names a page is "page", or "cursor" for the few lists that have no numbers.
func (s *Server) page(c call, parameter string, items []object) ([]object, string) {
	query := c.URL.Query()
	size, err := strconv.Atoi(query.Get("per_page"))
	if err != nil || size < 1 {
		size = 30
	}
	size = min(size, s.limits.PageSize)
	format := "%d"
	if parameter == "cursor" {
		format = "v1_%d"
	}
	number := 1
	if _, err := fmt.Sscanf(query.Get(parameter), format, &number); err != nil || number < 1 {
		number = 1
	}
	start, end := min((number-1)*size, len(items)), min(number*size, len(items))
	link := ""
	if end < len(items) {
		query.Set(parameter, fmt.Sprintf(format, number+1))
		link = fmt.Sprintf(`<%s%s?%s>; rel="next"`, s.URL, c.URL.Path, query.Encode())
	}
	return append([]object{}, items[start:end]...), link
}

func (s *Server) list(c call, items []object) reply {
	items, link := s.page(c, "page", items)
	return reply{http.StatusOK, items, link}
}
