package setup

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/google/go-github/v60/github"
)

const (
	keyName = "stepcheck.pem"
	envName = "stepcheck.env"
)

// prepare makes sure that credentials can be saved in dir, and returns its absolute path.
func prepare(dir string) (string, error) {
	dir, err := filepath.Abs(dir)
	if err == nil {
		err = os.MkdirAll(dir, 0o700)
	}
	if err != nil {
		return "", fmt.Errorf("cannot save credentials: %w", err)
	}
	for _, name := range []string{envName, keyName} {
		path := filepath.Join(dir, name)
		if err := create(path, ""); errors.Is(err, fs.ErrExist) {
			return "", fmt.Errorf("%s exists and may hold another App's credentials; move it, or choose another --dir", path)
		} else if err != nil {
			return "", fmt.Errorf("cannot save credentials: %w", err)
		}
		if err := os.Remove(path); err != nil {
			return "", err
		}
	}
	return dir, nil
}

// save writes the private key and the server's environment, and returns the
// path of the latter. If either file has appeared since prepare, both go into a
// new directory inside dir, so that neither the old nor the new is lost.
func save(dir string, app *github.AppConfig, h host) (string, error) {
	if _, err := prepare(dir); err != nil {
		if dir, err = os.MkdirTemp(dir, fmt.Sprintf("app-%d-", app.GetID())); err != nil {
			return "", err
		}
	}
	keyFile, envFile := filepath.Join(dir, keyName), filepath.Join(dir, envName)
	env := fmt.Sprintf("STEPCHECK_APP_ID=%d\nSTEPCHECK_PRIVATE_KEY_FILE=%s\nSTEPCHECK_WEBHOOK_SECRET=%s\n",
		app.GetID(), shellQuote(keyFile), shellQuote(app.GetWebhookSecret()))
	if api := h.api.String(); api != publicAPI {
		env += "STEPCHECK_GITHUB_API_URL=" + shellQuote(api) + "\n"
	}
	return envFile, errors.Join(create(keyFile, app.GetPEM()), create(envFile, env))
}

// create writes a new file that only its owner can read.
func create(path, content string) error {
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o600)
	if err != nil {
		return err
	}
	_, err = file.WriteString(content)
	return errors.Join(err, file.Sync(), file.Close())
}

var shellWord = regexp.MustCompile(`^[\w./:+=@-]*$`)

// shellQuote quotes a value only if it must, since Docker's --env-file keeps quotes.
func shellQuote(value string) string {
	if shellWord.MatchString(value) {
		return value
	}
	return "'" + strings.ReplaceAll(value, "'", `'\''`) + "'"
}
