package web

import (
	"crypto/sha256"
	"embed"
	"encoding/base64"
	"io"
	"io/fs"
	"strings"
)

//go:embed assets
var assets embed.FS

// A Page is one document that needs no other file.
type Page struct {
	Title string
	Style string // follows the shared styles
	// Script runs once the body is there. [Link] makes it.
	Script string
	Body   HTML
	// Connects lets the script make requests of the server that the page came from.
	Connects bool
}

// Policy returns the page's Content-Security-Policy: it may use its own styles and scripts, and nothing else.
func (p *Page) Policy() string {
	policy := "default-src 'none'; base-uri 'none'; form-action 'none'; img-src data:; style-src " + digest(p.style()) +
		"; script-src " + digest(themeScript()) + " " + digest(p.Script)
	if p.Connects {
		policy += "; connect-src 'self'"
	}
	return policy
}

func (p *Page) style() string { return Join(assets, "assets/base.css", "assets/text.css") + p.Style }

// themeScript runs before the body is shown, so that it never appears in the wrong colours.
func themeScript() string { return closure(Join(assets, "assets/theme.js")) }

func digest(text string) string {
	sum := sha256.Sum256([]byte(text))
	return "'sha256-" + base64.StdEncoding.EncodeToString(sum[:]) + "'"
}

// Write writes the document.
func (p *Page) Write(to io.Writer) error {
	var head, foot Writer
	head.Write("<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\">")
	head.Open("meta", "http-equiv", "Content-Security-Policy", "content", p.Policy())
	head.Open("meta", "name", "viewport", "content", "width=device-width, initial-scale=1")
	head.Open("meta", "name", "referrer", "content", "no-referrer")
	head.Open("link", "rel", "icon", "href", "data:,")
	head.Element("title", p.Title)
	head.Wrap("style", HTML(p.style()))
	head.Wrap("script", HTML(themeScript()))
	head.Write("</head>\n<body>")
	foot.Wrap("script", HTML(p.Script))
	foot.Write("</body></html>\n")
	for _, part := range []HTML{head.HTML(), p.Body, foot.HTML()} {
		if _, err := io.WriteString(to, string(part)); err != nil {
			return err
		}
	}
	return nil
}

// ThemeButton switches between the light theme and the dark.
const ThemeButton HTML = `<button type="button" id="theme" class="icon" aria-label="Dark theme" title="Switch the theme">` +
	`<svg viewBox="0 0 20 20" aria-hidden="true"><circle cx="10" cy="10" r="7"/>` +
	`<path d="M10 3a7 7 0 0 1 0 14z" fill="currentColor"/></svg></button>`

// Join returns the text of some embedded files, one after another. It panics if one is not there.
func Join(files fs.FS, names ...string) string {
	var all strings.Builder
	for _, name := range names {
		text, err := fs.ReadFile(files, name)
		if err != nil {
			panic(err)
		}
		all.WriteString(strings.ReplaceAll(string(text), "\r\n", "\n")) // as a browser does before it takes the digest
	}
	return all.String()
}

// Link makes one script of the shared dom.js and some embedded modules, in that order. They end up in
// one scope: each import must be one line and rename nothing, and no two may declare the same name.
func Link(files fs.FS, names ...string) string {
	return closure(Join(assets, "assets/dom.js") + Join(files, names...))
}

func closure(modules string) string {
	var script strings.Builder
	script.WriteString("(() => {\n'use strict';\n")
	for line := range strings.Lines(modules) {
		if !strings.HasPrefix(line, "import ") {
			script.WriteString(strings.TrimPrefix(line, "export "))
		}
	}
	script.WriteString("})();\n")
	return script.String()
}
