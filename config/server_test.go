package config_test

import (
	"crypto/rand"
	"crypto/rsa"
	"crypto/x509"
	"encoding/pem"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stepcheck/stepcheck/config"
)

func TestServerFromEnv(t *testing.T) {
	key, err := rsa.GenerateKey(rand.Reader, 2048)
	if err != nil {
		t.Fatal(err)
	}
	keyFile := filepath.Join(t.TempDir(), "key.pem")
	keyText := pem.EncodeToMemory(&pem.Block{Type: "RSA PRIVATE KEY", Bytes: x509.MarshalPKCS1PrivateKey(key)})
	if err := os.WriteFile(keyFile, keyText, 0o600); err != nil {
		t.Fatal(err)
	}
	with := func(name, value string) (*config.Server, error) {
		env := map[string]string{"APP_ID": "7", "PRIVATE_KEY_FILE": keyFile, "WEBHOOK_SECRET": "hunter2"}
		env[name] = value
		return config.ServerFromEnv(func(name string) string { return env[strings.TrimPrefix(name, "STEPCHECK_")] })
	}

	if s, err := with("", ""); err != nil || s.AppID != 7 || s.Listen != "127.0.0.1:3000" || s.DataDir == "" || !s.Serves("anyone") {
		t.Errorf("the defaults are %+v, %v", s, err)
	}
	if s, err := with("GITHUB_API_URL", "https://git.example.org/api/v3"); err != nil || s.GitHubAPIURL != "https://git.example.org/api/v3/" {
		t.Errorf("an API without its last slash: %+v, %v", s, err)
	}
	if s, err := with("OWNERS", "tc39, Widgets"); err != nil || !s.Serves("TC39") || !s.Serves("widgets") || s.Serves("tc") {
		t.Errorf("two owners: %+v, %v", s, err)
	}

	for _, bad := range []struct{ name, value, want string }{
		{"APP_ID", "", "is not set"},
		{"APP_ID", "Iv1.abc", "must be the number"},
		{"WEBHOOK_SECRET", " ", "is not set"},
		{"PRIVATE_KEY_FILE", keyFile + "x", "cannot be read"},
		{"PRIVATE_KEY_FILE", "server_test.go", "names server_test.go, which is not an RSA private key"},
		{"PRIVATE_KEY_FILE", "-----BEGIN hunter2", "must be the path"},
		{"LISTEN", "3000", "must be host:port"},
		{"LISTEN", ":70000", "must be host:port"},
		{"GITHUB_API_URL", "git.example.org", "must be an address"},
		{"GITHUB_API_URL", "https://me:hunter2@git.example.org", "must be an address"},
		{"DATABASE_URL", "mysql://me:hunter2@db", "must start with postgres://"},
		{"OWNERS", ",", "must list"},
		{"OWNERS", "tc39/ecma262", "must list"},
	} {
		_, err := with(bad.name, bad.value)
		if err == nil || !strings.HasPrefix(err.Error(), "STEPCHECK_"+bad.name+" "+bad.want) || strings.Contains(err.Error(), "hunter2") {
			t.Errorf("%s=%s: %v", bad.name, bad.value, err)
		}
	}

	_, err = config.ServerFromEnv(func(string) string { return "" })
	if err == nil || strings.Count(err.Error(), "is not set") != 3 || strings.Contains(err.Error(), "\n") {
		t.Errorf("an empty environment: %v", err)
	}
}
