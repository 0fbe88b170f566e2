package setup

import (
	"cmp"
	"encoding/json"
	"fmt"
	"net/url"
	"strings"

	"go.yaml.in/yaml/v3"
)

// A manifest is read from app.yml and posted as JSON.
type manifest struct {
	Name        string            `yaml:"name" json:"name"`
	Description string            `yaml:"description" json:"description"`
	URL         string            `yaml:"url" json:"url"`
	Public      bool              `yaml:"public" json:"public"`
	Permissions map[string]string `yaml:"default_permissions" json:"default_permissions"`
	Events      []string          `yaml:"default_events" json:"default_events"`
	RedirectURL string            `yaml:"-" json:"redirect_url"`
	Hook        struct {
		URL string `json:"url"`
	} `yaml:"-" json:"hook_attributes"`
}

func newManifest(opts Options) (manifest, error) {
	var m manifest
	decoder := yaml.NewDecoder(strings.NewReader(opts.Manifest))
	decoder.KnownFields(true)
	if err := decoder.Decode(&m); err != nil {
		return m, fmt.Errorf("app.yml: %w", err)
	}
	hook, err := address("the webhook's address", opts.WebhookURL, "https://stepcheck.example.org/webhook")
	if err != nil {
		return m, err
	}
	if hook.Path == "" || hook.Path == "/" {
		hook.Path = "/webhook"
	}
	m.Hook.URL = hook.String()
	// GitHub requires a homepage, and the server's is the one address known to be the operator's.
	m.URL = cmp.Or(m.URL, hook.Scheme+"://"+hook.Host+"/")
	m.Name = cmp.Or(opts.Name, m.Name)
	m.Public = m.Public || opts.Public
	return m, nil
}

// JSON returns the manifest as GitHub takes it.
func (m manifest) JSON() (string, error) {
	data, err := json.Marshal(m)
	return string(data), err
}

func address(what, text, example string) (*url.URL, error) {
	u, err := url.Parse(text)
	if err != nil || u.Scheme != "https" && u.Scheme != "http" || u.Host == "" {
		return nil, fmt.Errorf("%s must be like %s, not %q", what, example, text)
	}
	return u, nil
}

// A host is github.com, a tenant of GitHub Enterprise Cloud, or an Enterprise Server.
type host struct {
	site, api *url.URL
}

const publicAPI = "https://api.github.com/"

func newHost(site, api string) (host, error) {
	var (
		h   host
		err error
	)
	if api != "" || site == "" {
		if h.api, err = address("the address of GitHub's API", cmp.Or(api, publicAPI), "https://HOST/api/v3/"); err != nil {
			return h, err
		}
		h.api.Path = strings.TrimRight(h.api.Path, "/") + "/"
		h.site = &url.URL{Scheme: h.api.Scheme, Host: h.api.Host}
		if name := strings.TrimPrefix(h.api.Host, "api."); inCloud(name) {
			h.site.Host = name
		}
	}
	if site == "" {
		return h, nil
	}
	u, err := address("GitHub's address", site, "https://github.example.org")
	if err != nil {
		return h, err
	}
	h.site = &url.URL{Scheme: u.Scheme, Host: u.Host}
	switch {
	case h.api != nil:
	case inCloud(u.Host):
		h.api = &url.URL{Scheme: u.Scheme, Host: "api." + u.Host, Path: "/"}
	default:
		h.api = &url.URL{Scheme: u.Scheme, Host: u.Host, Path: "/api/v3/"}
	}
	return h, nil
}

// inCloud reports whether a site has its API on a host of its own.
func inCloud(site string) bool { return site == "github.com" || strings.HasSuffix(site, ".ghe.com") }

func (h host) registrationURL(org, state string) string {
	path := "/settings/apps/new"
	if org != "" {
		path = "/organizations/" + org + path
	}
	return h.site.String() + path + "?state=" + state
}
