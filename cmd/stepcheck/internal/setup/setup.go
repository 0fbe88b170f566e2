// Package setup registers the GitHub App through GitHub's manifest flow, and
// saves its credentials.
//
// A page on this machine posts the manifest to GitHub. There the user confirms,
// and GitHub sends the browser back with a code that is good, once, for the
// App's credentials.
package setup

import (
	"context"
	"crypto/rand"
	"crypto/subtle"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"regexp"
	"sync"
	"time"

	"github.com/google/go-github/v60/github"
)

// Options describe the App to register.
type Options struct {
	Manifest   string // in YAML
	WebhookURL string // where GitHub will reach the server
	Name       string // replaces the manifest's, if set
	Org        string // the organisation that will own the App; empty for the user
	Public     bool   // other accounts may install it

	// GitHubURL and APIURL are the addresses of GitHub's site and API. One that
	// is empty follows from the other; both empty mean github.com.
	GitHubURL, APIURL string

	Listen string // host:port of the page
	Dir    string // where the credentials go
}

// Run serves the page, and tells out its address and what to do afterwards. It
// returns once the credentials are saved, or ctx ends.
func Run(ctx context.Context, opts Options, out io.Writer) error {
	host, err := newHost(opts.GitHubURL, opts.APIURL)
	if err != nil {
		return err
	}
	manifest, err := newManifest(opts)
	if err != nil {
		return err
	}
	if !orgSyntax.MatchString(opts.Org) {
		return fmt.Errorf("%q is not the name of an organisation", opts.Org)
	}
	// GitHub gives the credentials only once, so find out now if they cannot be saved.
	dir, err := prepare(opts.Dir)
	if err != nil {
		return err
	}
	listener, err := new(net.ListenConfig).Listen(ctx, "tcp", opts.Listen)
	if err != nil {
		return fmt.Errorf("cannot serve the setup page: %w", err)
	}

	f := &flow{host: host, manifest: manifest, org: opts.Org, dir: dir, state: rand.Text(), out: out, done: make(chan error, 1)}
	mux := http.NewServeMux()
	mux.HandleFunc("GET /{$}", f.withState(f.start))
	mux.HandleFunc("GET /registered", f.withState(f.finish))
	server := &http.Server{Handler: mux, ReadHeaderTimeout: 10 * time.Second}
	fmt.Fprintf(out, "To register the App, open this page in a browser:\n\n  http://%s/?state=%s\n\n", reachable(listener), f.state)
	stopped := make(chan error, 1)
	go func() { stopped <- server.Serve(listener) }()

	select {
	case err = <-f.done:
	case err = <-stopped:
	case <-ctx.Done():
		// An exchange that is under way must end, or its credentials are lost.
		f.mu.Lock()
		if err = errors.New("stopped before any credentials were received"); f.finished {
			err = <-f.done
		}
		f.finished = true
		f.mu.Unlock()
	}
	// Let the last page reach the browser, which may also hold idle connections open.
	grace, cancel := context.WithTimeout(context.WithoutCancel(ctx), time.Second)
	defer cancel()
	if server.Shutdown(grace) != nil {
		server.Close()
	}
	return err
}

var (
	orgSyntax  = regexp.MustCompile(`^[\w-]*$`)
	codeSyntax = regexp.MustCompile(`^[\w-]+$`)
)

// reachable returns an address at which a browser on this machine finds a listener.
func reachable(listener net.Listener) string {
	if addr, ok := listener.Addr().(*net.TCPAddr); ok && addr.IP.IsUnspecified() {
		return fmt.Sprintf("127.0.0.1:%d", addr.Port)
	}
	return listener.Addr().String()
}

// A flow is one registration.
type flow struct {
	host     host
	manifest manifest
	org, dir string
	// state is known only to the terminal, the browser and GitHub. Without it,
	// another page could plant the credentials of an App that its author controls.
	state string
	out   io.Writer

	mu       sync.Mutex // held during an exchange
	finished bool
	done     chan error
}

func (f *flow) withState(next http.HandlerFunc) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		if subtle.ConstantTimeCompare([]byte(r.FormValue("state")), []byte(f.state)) != 1 {
			showProblem(w, http.StatusForbidden, "This address does not belong to this run of stepcheck setup. Open the one that it printed.")
			return
		}
		next(w, r)
	}
}

func (f *flow) start(w http.ResponseWriter, r *http.Request) {
	m := f.manifest
	m.RedirectURL = "http://" + r.Host + "/registered" // as the browser knows it, through a tunnel too
	show(w, http.StatusOK, page{Start: &startPage{
		Manifest: m, Action: f.host.registrationURL(f.org, f.state), Host: f.host.site.Host, Org: f.org, Dir: f.dir,
	}})
}

func (f *flow) finish(w http.ResponseWriter, r *http.Request) {
	f.mu.Lock()
	defer f.mu.Unlock()
	code := r.FormValue("code")
	switch {
	case f.finished:
		showProblem(w, http.StatusConflict, "This run of stepcheck setup is over. See the terminal.")
		return
	case !codeSyntax.MatchString(code):
		showProblem(w, http.StatusBadRequest, "GitHub sent no usable code. Start again from the address in the terminal.")
		return
	}
	app, err := f.exchange(context.WithoutCancel(r.Context()), code)
	if err != nil {
		problem := fmt.Sprintf("GitHub did not hand over the App's credentials: %v. Reload the page to try again; the code lasts an hour.", err)
		fmt.Fprintln(f.out, problem)
		showProblem(w, http.StatusBadGateway, problem)
		return
	}

	f.finished = true
	envFile, err := save(f.dir, app, f.host)
	if err != nil {
		err = fmt.Errorf("the App (ID %d) is registered, but its credentials could not be saved; "+
			"make a new private key and webhook secret in its settings: %w", app.GetID(), err)
		showProblem(w, http.StatusInternalServerError, err.Error())
		f.done <- err
		return
	}
	next := &donePage{
		Name: app.GetName(), EnvFile: envFile, InstallURL: app.GetHTMLURL() + "/installations/new",
		Command:  fmt.Sprintf("set -a; . %s; set +a; stepcheck serve", shellQuote(envFile)),
		NoSecret: app.GetWebhookSecret() == "",
	}
	next.print(f.out)
	show(w, http.StatusOK, page{Done: next})
	f.done <- nil
}

func (f *flow) exchange(ctx context.Context, code string) (*github.AppConfig, error) {
	client := github.NewClient(&http.Client{Timeout: 30 * time.Second})
	client.BaseURL = f.host.api
	app, _, err := client.Apps.CompleteAppManifest(ctx, code)
	if err == nil && (app.GetID() == 0 || app.GetPEM() == "") {
		err = errors.New("its answer has no App ID or no private key")
	}
	return app, err
}
