package main

import (
	"archive/tar"
	"bytes"
	"compress/gzip"
	"crypto/sha256"
	"errors"
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// fakeGo stands in for the compiler. Its binary is a line that says how it was built.
func fakeGo(version string) string {
	return `#!/bin/sh
if [ "$1" = version ]; then echo "go version go` + version + ` linux/amd64"; exit; fi
mkdir -p "${GOMODCACHE:-$HOME/go}"
all=$*
while [ "$1" != -o ]; do shift; done
echo "go` + version + ` cgo=$CGO_ENABLED $GOOS/$GOARCH $all" >"$2"
`
}

// A runner has the Action's scripts in a small source tree, and a site for its downloads.
type runner struct {
	*testing.T
	source, site, home, bin string
	url                     string
	scripts                 map[string]string
}

func newRunner(t *testing.T) *runner {
	r := &runner{T: t, source: t.TempDir(), site: t.TempDir(), home: t.TempDir(), bin: t.TempDir(), scripts: actionScripts(t)}
	if _, err := exec.LookPath("curl"); err != nil {
		t.Skip("the Action's downloads need curl")
	}
	r.must(os.CopyFS(filepath.Join(r.source, ".github"), os.DirFS("../../.github")))
	r.write(r.source, "go.mod", "module example.org/m\n\ngo 1.26.0\n")
	r.write(r.source, "cmd/stepcheck/main.go", "package main\n")
	r.write(r.bin, "go", fakeGo("1.22.0"))
	server := httptest.NewServer(http.FileServer(http.Dir(r.site)))
	t.Cleanup(server.Close)
	r.url = server.URL
	return r
}

func (r *runner) must(err error) {
	r.Helper()
	if err != nil {
		r.Fatal(err)
	}
}

func (r *runner) write(dir, name, text string) {
	path := filepath.Join(dir, name)
	r.must(os.MkdirAll(filepath.Dir(path), 0o755))
	r.must(os.WriteFile(path, []byte(text), 0o755))
}

// run returns what a script printed and set as outputs, and the binary that it left.
func (r *runner) run(script string, wantStatus int, env ...string) (output, binary string) {
	r.Helper()
	temp, outputs := r.TempDir(), filepath.Join(r.TempDir(), "outputs")
	output, status := runStep(r.T, script, r.home, append([]string{
		"PATH=" + r.bin + ":" + os.Getenv("PATH"), "HOME=" + r.home, "GOMODCACHE=", "no_proxy=127.0.0.1",
		"GITHUB_ACTION_PATH=" + r.source, "GITHUB_SERVER_URL=" + r.url, "STEPCHECK_GO_URL=" + r.url, "GITHUB_OUTPUT=" + outputs,
		"RUNNER_TEMP=" + temp, "RUNNER_OS=macOS", "RUNNER_ARCH=X64", "ACTION_REPOSITORY=widgets/checker",
	}, env...)...)
	left, _ := os.ReadDir(temp)
	if status != wantStatus || len(left) > 1 {
		r.Fatalf("status %d, and it left %v:\n%s", status, left, output)
	}
	set, _ := os.ReadFile(outputs)
	data, _ := os.ReadFile(filepath.Join(temp, "stepcheck"))
	return output + string(set), string(data)
}

func TestActionUsesAReleasedBinary(t *testing.T) {
	r := newRunner(t)
	release := filepath.Join(r.site, "widgets/checker/releases/download/v1.2.3")
	r.run(`bash "$GITHUB_ACTION_PATH/.github/action/release.sh" v1.2.3 "$OUT"`, 0, "OUT="+release)
	download := func(ref string, wantFound bool) (output string) {
		t.Helper()
		output, binary := r.run(r.scripts["Download stepcheck"], 0, "ACTION_REF="+ref)
		isRight := strings.Contains(binary, "cgo=0 darwin/amd64") && strings.Contains(binary, "main.release=v1.2.3")
		if isRight != wantFound || (binary != "") != wantFound || !strings.Contains(output, fmt.Sprint("found=", wantFound)) {
			t.Errorf("at %s it has %q:\n%s", ref, binary, output)
		}
		return output
	}
	download("v1.2.3", true)
	before := download("main", false)

	r.must(os.CopyFS(filepath.Join(release, "../../latest/download"), os.DirFS(release)))
	r.write(r.source, "docs/page.md", "Only the source counts.\n")
	download("main", true)

	r.write(r.source, "cmd/stepcheck/main.go", "package main // changed\n")
	if after := download("v1.2.3", false); after == before || !strings.Contains(after, "key=stepcheck-darwin-amd64-") {
		t.Errorf("other source must have another key:\n%s%s", before, after)
	}

	r.write(r.source, "cmd/stepcheck/main.go", "package main\n")
	r.must(os.RemoveAll(filepath.Join(release, "../../latest")))
	r.write(release, "stepcheck-darwin-amd64", "damaged")
	if output := download("v1.2.3", false); !strings.Contains(output, "::warning::") {
		t.Errorf("no word of the checksum:\n%s", output)
	}
}

func TestActionBuildsWithoutChangingTheJobsGo(t *testing.T) {
	r := newRunner(t)
	build := r.scripts["Build stepcheck"]
	if _, binary := r.run(build, 0, "GOOS=plan9"); !strings.HasPrefix(binary, "go1.22.0 cgo=0 / ") {
		t.Errorf("with the runner's Go: %s", binary)
	}

	r.write(r.bin, "go", fakeGo("1.20.3"))
	var archive bytes.Buffer
	zipped, compiler := gzip.NewWriter(&archive), fakeGo("1.26.0")
	files := tar.NewWriter(zipped)
	r.must(files.WriteHeader(&tar.Header{Name: "go/bin/go", Mode: 0o755, Size: int64(len(compiler))}))
	_, err := files.Write([]byte(compiler))
	r.must(errors.Join(err, files.Close(), zipped.Close()))
	const name = "go1.26.0.darwin-amd64.tar.gz"
	r.write(r.site, name, archive.String())
	r.write(r.site, name+".sha256", strings.Repeat("0", 64))
	r.run(build, 2)
	r.write(r.site, name+".sha256", fmt.Sprintf("%x", sha256.Sum256(archive.Bytes())))
	if _, binary := r.run(build, 0); !strings.HasPrefix(binary, "go1.26.0 ") {
		t.Errorf("with a Go of its own: %s", binary)
	}

	action, err := os.ReadFile("../../action.yml")
	if left, _ := os.ReadDir(r.home); len(left) > 0 || err != nil || strings.Contains(string(action), "setup-go") {
		t.Errorf("the job's Go has changed: %v, %v", left, err)
	}
}
