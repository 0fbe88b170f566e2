package config

import (
	"cmp"
	"crypto/rsa"
	"crypto/x509"
	"encoding/pem"
	"errors"
	"fmt"
	"net"
	"net/url"
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// Server holds the settings of the GitHub App.
type Server struct {
	AppID         int64
	PrivateKey    []byte // an RSA key in PEM
	WebhookSecret string
	Listen        string // host:port
	GitHubAPIURL  string // ends in a slash
	DataDir       string
	DatabaseURL   string   // PostgreSQL; empty for SQLite in DataDir
	Owners        []string // the accounts served; empty for all
	Suites        SuiteLimits
}

// SuiteLimits bound what a server spends on running suites. A zero limit means the default.
type SuiteLimits struct {
	Off       bool // no suite is run
	Workers   int  // child processes at once
	Seconds   int  // for each of them
	MemoryMiB int  // for each of them
}

// ServerFromEnv reads the server's settings from the environment, and its
// private key from the file named there. An error is one line that names every
// variable at fault, and never shows a secret.
func ServerFromEnv(getenv func(string) string) (*Server, error) {
	s := &Server{}
	var problems []string
	for _, v := range []struct {
		name string
		set  func(value string) error
	}{
		{"STEPCHECK_APP_ID", s.setAppID},
		{"STEPCHECK_PRIVATE_KEY_FILE", s.setPrivateKey},
		{"STEPCHECK_WEBHOOK_SECRET", s.setWebhookSecret},
		{"STEPCHECK_LISTEN", s.setListen},
		{"STEPCHECK_GITHUB_API_URL", s.setGitHubAPIURL},
		{"STEPCHECK_DATABASE_URL", s.setDatabaseURL},
		{"STEPCHECK_OWNERS", s.setOwners},
		{"STEPCHECK_BEHAVIOUR", s.setBehaviour},
		{"STEPCHECK_BEHAVIOUR_WORKERS", setNumber(&s.Suites.Workers, 64)},
		{"STEPCHECK_BEHAVIOUR_SECONDS", setNumber(&s.Suites.Seconds, 3600)},
		{"STEPCHECK_BEHAVIOUR_MEMORY_MIB", setNumber(&s.Suites.MemoryMiB, 1<<20)},
	} {
		if err := v.set(getenv(v.name)); err != nil {
			problems = append(problems, v.name+" "+err.Error())
		}
	}
	if len(problems) > 0 {
		return nil, errors.New(strings.Join(problems, "; "))
	}
	s.DataDir = cmp.Or(getenv("STEPCHECK_DATA_DIR"), "stepcheck-data")
	return s, nil
}

// Serves reports whether the server reviews the repositories of an account.
func (s *Server) Serves(owner string) bool {
	return len(s.Owners) == 0 || slices.ContainsFunc(s.Owners, func(o string) bool { return strings.EqualFold(o, owner) })
}

var errUnset = errors.New("is not set")

func (s *Server) setAppID(value string) error {
	if value == "" {
		return errUnset
	}
	id, err := strconv.ParseInt(strings.TrimSpace(value), 10, 64)
	if err != nil || id <= 0 {
		return fmt.Errorf("must be the number shown as App ID on GitHub, not %s", quote(value))
	}
	s.AppID = id
	return nil
}

func (s *Server) setPrivateKey(name string) error {
	if name == "" {
		return errUnset
	}
	if strings.Contains(name, "-----BEGIN") || strings.Contains(name, "\n") || len(name) > 1024 {
		return errors.New("must be the path of the key's file, not the key")
	}
	data, err := os.ReadFile(name)
	if err != nil {
		return fmt.Errorf("cannot be read: %w", err)
	}
	if !isRSAKey(data) {
		return fmt.Errorf("names %s, which is not an RSA private key in PEM form", name)
	}
	s.PrivateKey = data
	return nil
}

func isRSAKey(data []byte) bool {
	block, _ := pem.Decode(data)
	if block == nil {
		return false
	}
	if _, err := x509.ParsePKCS1PrivateKey(block.Bytes); err == nil {
		return true
	}
	key, err := x509.ParsePKCS8PrivateKey(block.Bytes)
	_, isRSA := key.(*rsa.PrivateKey)
	return err == nil && isRSA
}

func (s *Server) setWebhookSecret(value string) error {
	if strings.TrimSpace(value) == "" {
		return errUnset
	}
	s.WebhookSecret = value
	return nil
}

func (s *Server) setListen(value string) error {
	s.Listen = cmp.Or(value, "127.0.0.1:3000")
	_, port, err := net.SplitHostPort(s.Listen)
	if err == nil {
		_, err = strconv.ParseUint(port, 10, 16)
	}
	if err != nil {
		return fmt.Errorf("must be host:port, such as 127.0.0.1:3000, not %s", quote(value))
	}
	return nil
}

func (s *Server) setGitHubAPIURL(value string) error {
	u, err := url.Parse(cmp.Or(value, "https://api.github.com/"))
	if err != nil || u.Scheme != "https" && u.Scheme != "http" || u.Host == "" || u.User != nil || u.RawQuery != "" || u.Fragment != "" {
		return errors.New("must be an address such as https://HOST/api/v3/")
	}
	s.GitHubAPIURL = strings.TrimRight(u.String(), "/") + "/"
	return nil
}

func (s *Server) setDatabaseURL(value string) error {
	if value != "" && !strings.HasPrefix(value, "postgres://") && !strings.HasPrefix(value, "postgresql://") {
		return errors.New("must start with postgres://")
	}
	s.DatabaseURL = value
	return nil
}

var ownerSyntax = regexp.MustCompile(`^\w[\w-]*$`)

func (s *Server) setOwners(value string) error {
	if value == "" {
		return nil
	}
	// A list that names nobody must not turn into one that admits everybody.
	s.Owners = strings.Fields(strings.ReplaceAll(value, ",", " "))
	if len(s.Owners) == 0 || slices.ContainsFunc(s.Owners, func(o string) bool { return !ownerSyntax.MatchString(o) }) {
		return fmt.Errorf("must list users or organisations, separated by commas, not %s", quote(value))
	}
	return nil
}

func (s *Server) setBehaviour(value string) error {
	if s.Suites.Off = value == "off"; !s.Suites.Off && value != "" && value != "on" {
		return fmt.Errorf("must be on or off, not %s", quote(value))
	}
	return nil
}

func setNumber(n *int, most int) func(value string) error {
	return func(value string) (err error) {
		if value == "" {
			return nil
		}
		if *n, err = strconv.Atoi(value); err != nil || *n < 1 || *n > most {
			return fmt.Errorf("must be a number from 1 to %d, not %s", most, quote(value))
		}
		return nil
	}
}
