package setup

import (
	"bytes"
	_ "embed" // for the page
	"fmt"
	"html/template"
	"io"
	"net/http"
)

//go:embed page.html
var pageSource string

var pageTemplate = template.Must(template.New("page").Parse(pageSource))

// A page has one of its fields set.
type page struct {
	Start   *startPage
	Done    *donePage
	Problem string
}

type startPage struct {
	Manifest               manifest
	Action, Host, Org, Dir string
}

type donePage struct {
	Name, EnvFile, Command, InstallURL string
	NoSecret                           bool
}

func (p *donePage) print(out io.Writer) {
	fmt.Fprintf(out, "Registered %q. Its credentials are in %s and the key beside it.\n\n", p.Name, p.EnvFile)
	if p.NoSecret {
		fmt.Fprint(out, "GitHub gave it no webhook secret. Set one in the App's settings, and the same in that file.\n\n")
	}
	fmt.Fprintf(out, "1. Start the server:\n     %s\n2. Install the App on your repositories:\n     %s\n", p.Command, p.InstallURL)
}

func show(w http.ResponseWriter, status int, p page) {
	var html bytes.Buffer
	if err := pageTemplate.Execute(&html, p); err != nil {
		http.Error(w, err.Error(), http.StatusInternalServerError)
		return
	}
	h := w.Header()
	h.Set("Content-Type", "text/html; charset=utf-8")
	h.Set("Content-Security-Policy", "default-src 'none'; style-src 'unsafe-inline'; frame-ancestors 'none'")
	h.Set("Cache-Control", "no-store")
	h.Set("Referrer-Policy", "strict-origin") // the address holds the state
	w.WriteHeader(status)
	_, _ = html.WriteTo(w) // the terminal has said the same
}

func showProblem(w http.ResponseWriter, status int, problem string) {
	show(w, status, page{Problem: problem})
}
