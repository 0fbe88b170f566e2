package githubtest

import (
	"crypto/rand"
	"crypto/rsa"
	"crypto/x509"
	"encoding/pem"
	"hash/fnv"
	"net/http"
	"strconv"
	"strings"
	"sync"
	"time"

	"github.com/golang-jwt/jwt/v4"
)

const (
	appSlug = "stepcheck-stand-in"
	// BotLogin is the account under which the App writes.
	BotLogin = appSlug + "[bot]"
)

// appKey is shared by all servers, since making a key is slow.
var appKey = sync.OnceValue(func() *rsa.PrivateKey {
	key, err := rsa.GenerateKey(rand.Reader, 2048)
	if err != nil {
		panic(err)
	}
	return key
})

func appKeyPEM() []byte {
	return pem.EncodeToMemory(&pem.Block{Type: "RSA PRIVATE KEY", Bytes: x509.MarshalPKCS1PrivateKey(appKey())})
}

// A caller is whom a token stands for. The zero caller is anonymous.
type caller struct {
	login           string
	installation    int64 // if not 0, the caller is the App and sees only that account's private repositories
	readOnly        bool
	issued, expires time.Time
}

// installationOf returns the ID of the App's installation on an account.
func installationOf(owner string) int64 {
	h := fnv.New32a()
	h.Write([]byte(strings.ToLower(owner)))
	return int64(h.Sum32()) + 1
}

func userJSON(login string) object {
	kind := "User"
	if strings.HasSuffix(login, "[bot]") {
		kind = "Bot"
	}
	return object{"login": login, "type": kind}
}

// Token returns a token for an account. For "github-actions[bot]" it is that of
// a workflow, which is read-only when the pull request comes from a fork.
func (s *Server) Token(login string, readOnly bool) string {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.issue("ghp_", &caller{login: login, readOnly: readOnly})
}

// RevokeTokens makes every token issued so far invalid.
func (s *Server) RevokeTokens() {
	s.mu.Lock()
	defer s.mu.Unlock()
	clear(s.tokens)
}

// SetAppPermission grants the App "read", "write" or "" for a scope such as
// "checks". It starts with the permissions that stepcheck asks for.
func (s *Server) SetAppPermission(scope, level string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.permissions[scope] = level
}

func (s *Server) issue(prefix string, c *caller) string {
	token := prefix + rand.Text() + rand.Text() + rand.Text() // longer than the 40 characters of old
	c.issued, c.expires = time.Now(), time.Now().Add(time.Hour)
	s.tokens[token] = c
	return token
}

func (s *Server) lookUp(token string) *caller {
	c := s.tokens[token]
	if c == nil || time.Now().After(c.expires) || c.installation != 0 && time.Since(c.issued) < s.limits.TokenLag {
		return nil
	}
	return c
}

func (s *Server) validJWT(token string) bool {
	var claims jwt.RegisteredClaims
	_, err := jwt.ParseWithClaims(token, &claims, func(*jwt.Token) (any, error) { return &appKey().PublicKey, nil },
		jwt.WithValidMethods([]string{"RS256"}))
	return err == nil && claims.Issuer == strconv.FormatInt(s.AppID, 10) &&
		claims.IssuedAt != nil && claims.ExpiresAt != nil && time.Until(claims.ExpiresAt.Time) <= 10*time.Minute
}

// authorize fills in the call's caller and repository, or returns a refusal.
func (s *Server) authorize(c *call, permission string) *reply {
	scheme, token, _ := strings.Cut(c.Header.Get("Authorization"), " ")
	if permission == "app" {
		if scheme != "Bearer" || !s.validJWT(token) {
			return new(refuse(http.StatusUnauthorized, "A JSON web token could not be decoded"))
		}
		return nil
	}
	c.caller = &caller{}
	if scheme != "" {
		if c.caller = s.lookUp(token); c.caller == nil {
			return new(refuse(http.StatusUnauthorized, "Bad credentials"))
		}
	}
	if owner := c.PathValue("owner"); owner != "" {
		if c.repo = s.visibleRepo(c.caller, owner, c.PathValue("repo")); c.repo == nil {
			return new(notFound())
		}
	}
	return s.permit(c.caller, c.repo, permission)
}

func (s *Server) permit(c *caller, repo *Repo, permission string) *reply {
	scope, level, _ := strings.Cut(permission, ":")
	write, granted := level == "write", s.permissions[scope]
	switch {
	case permission == "":
		return nil
	case write && c.login == "":
		return new(refuse(http.StatusUnauthorized, "Requires authentication"))
	case write && scope == "checks" && c.installation == 0:
		return new(refuse(http.StatusForbidden, "You must authenticate via a GitHub App."))
	case write && c.readOnly,
		c.installation != 0 && (granted == "" || write && (granted != "write" || c.installation != installationOf(repo.owner))):
		return new(refuse(http.StatusForbidden, "Resource not accessible by integration"))
	}
	return nil
}

func (s *Server) visibleRepo(c *caller, owner, name string) *Repo {
	repo := s.repos[strings.ToLower(owner+"/"+name)]
	if repo == nil || s.limits.PrivateMode && c.login == "" {
		return nil
	}
	if repo.private && c.installation != installationOf(owner) && repo.roles[c.login] == "" {
		return nil
	}
	return repo
}

func (s *Server) appRoutes() {
	s.route("GET", "/app", "app", func(call) reply {
		return ok(object{"id": s.AppID, "slug": appSlug, "name": "Stepcheck stand-in"})
	})
	s.route("POST", "/app/installations/{id}/access_tokens", "app", func(c call) reply {
		for _, repo := range s.repos {
			if installationOf(repo.owner) == c.id("id") {
				app := &caller{login: BotLogin, installation: c.id("id")}
				token := s.issue("ghs_", app)
				return created(object{"token": token, "expires_at": app.expires.UTC().Format(time.RFC3339)})
			}
		}
		return notFound()
	})
	s.route("GET", "/user", "", func(c call) reply {
		switch {
		case c.caller.login == "":
			return refuse(http.StatusUnauthorized, "Requires authentication")
		case strings.HasSuffix(c.caller.login, "[bot]"):
			return refuse(http.StatusForbidden, "Resource not accessible by integration")
		}
		return ok(userJSON(c.caller.login))
	})
}
