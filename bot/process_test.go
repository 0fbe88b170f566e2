//go:build unix

package bot

import (
	"context"
	"fmt"
	"io"
	"log/slog"
	"net"
	"net/http"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/stepcheck/stepcheck/bot/internal/pgtest"
	"github.com/stepcheck/stepcheck/config"
)

const serveVariable = "STEPCHECK_TEST_SERVE"

// TestMain lets the test binary be the server, so that tests can kill one.
func TestMain(m *testing.M) {
	if os.Getenv(serveVariable) == "" {
		os.Exit(m.Run())
	}
	go func() { // The server must not outlive a test that crashes.
		_, _ = io.Copy(io.Discard, os.Stdin)
		os.Exit(1)
	}()
	if err := serveInherited(); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(2)
	}
}

func serveInherited() error {
	settings, err := config.ServerFromEnv(os.Getenv)
	if err != nil {
		return err
	}
	listener, err := net.FileListener(os.NewFile(3, "listener"))
	if err != nil {
		return err
	}
	ctx, stop := signal.NotifyContext(context.Background(), syscall.SIGTERM)
	defer stop()
	p := usualPace
	p.shareSize, p.niceness = 2, 0
	if os.Getenv(serveVariable) == "hurried" {
		p.request, p.task, p.linger, p.redelivery = time.Millisecond, 20*time.Millisecond, 20*time.Millisecond, 250*time.Millisecond
		p.lag = 3 * time.Second
	}
	return serve(ctx, listener, settings, ServeOptions{Logger: slog.New(slog.NewJSONHandler(os.Stderr, nil))}, p)
}

// A process is a server in a process of its own. The test holds its socket, so
// that its address stays its own from one start to the next.
type process struct {
	w      *world
	url    string
	socket *os.File
	env    []string
	cmd    *exec.Cmd
}

// spawn starts a server, whose pace is "usual" or "hurried", and sends it the webhooks.
func (w *world) spawn(pace string) *process {
	listener, err := net.ListenTCP("tcp", &net.TCPAddr{IP: net.IPv4(127, 0, 0, 1)})
	w.must(err)
	defer listener.Close()
	socket, err := listener.File()
	w.must(err)
	dir := w.TempDir()
	key := filepath.Join(dir, "key.pem")
	w.must(os.WriteFile(key, w.settings.PrivateKey, 0o600))
	p := &process{w: w, url: "http://" + listener.Addr().String(), socket: socket, env: []string{
		serveVariable + "=" + pace,
		fmt.Sprint("STEPCHECK_APP_ID=", w.settings.AppID),
		"STEPCHECK_PRIVATE_KEY_FILE=" + key,
		"STEPCHECK_WEBHOOK_SECRET=" + w.settings.WebhookSecret,
		"STEPCHECK_GITHUB_API_URL=" + w.settings.GitHubAPIURL,
		"STEPCHECK_DATABASE_URL=" + w.settings.DatabaseURL,
		"STEPCHECK_DATA_DIR=" + dir,
	}}
	w.Cleanup(func() {
		p.kill()
		socket.Close()
	})
	p.use()
	p.start()
	return p
}

func (p *process) use() {
	p.w.url = p.url
	p.w.gh.SetWebhook(p.url + "/webhook")
}

func (p *process) start() {
	binary, err := os.Executable()
	p.w.must(err)
	p.cmd = exec.Command(binary)
	p.cmd.Env, p.cmd.ExtraFiles, p.cmd.Stderr = p.env, []*os.File{p.socket}, &p.w.log
	_, err = p.cmd.StdinPipe()
	p.w.must(err)
	p.w.must(p.cmd.Start())
	if status, body := get(p.url + "/readyz"); status != http.StatusOK {
		p.w.Fatalf("/readyz: status %d, %s", status, body)
	}
}

func (p *process) kill() {
	_ = p.cmd.Process.Kill() // it may have ended already
	_ = p.cmd.Wait()
}

// River by itself would leave each of these jobs for longer than settle waits.
func TestKillMidJob(t *testing.T) {
	onBothDatabases(t, clean, func(w *world) {
		p := w.spawn("usual")
		for _, pattern := range []string{"GET /pulls/", "POST /check-runs", "POST /git-upload-pack", "POST /reviews", "PATCH /check-runs"} {
			reached, release := w.hold(pattern)
			pull := w.open(broken)
			reached()
			answered := w.requests(pattern)
			p.kill()
			release()
			w.eventually("the held request took effect", func() bool { return w.requests(pattern) > answered })
			p.start()
			w.concludes(pull.Head(), "failure")
			w.count("check runs after a kill in "+pattern, len(w.repo.CheckRuns(pull.Head())), 1)
			w.comments(pull, 1)
		}
	})
}

func TestAJobThatKeepsKillingTheServerSaysSo(t *testing.T) {
	t.Parallel()
	w := newWorld(t, clean)
	p := w.spawn("usual")
	reached, _ := w.hold("GET /compare/")
	pull := w.open(broken)
	for range 5 {
		reached()
		p.kill()
		reached, _ = w.hold("GET /compare/")
		p.start()
	}
	w.says(w.concludes(pull.Head(), "failure").Title, "Not checked", "the server stopped")
}

func TestAReplicaTakesOver(t *testing.T) {
	t.Parallel()
	url := pgtest.URL(t)
	w := newWorld(t, clean)
	w.settings.DatabaseURL = url
	first := w.spawn("usual")
	reached, _ := w.hold("POST /git-upload-pack")
	pull := w.open(broken)
	reached()

	// While the first lives, the second leaves its job and its pull request alone.
	w.spawn("usual")
	pull.MarkReady()
	other := w.open(broken)
	w.eventually("the other was reviewed", func() bool { return len(other.Comments()) == 1 })
	w.count("check runs while the first replica works", len(w.repo.CheckRuns(pull.Head())), 1)
	w.comments(pull, 0)

	first.kill()
	w.concludes(pull.Head(), "failure")
	w.count("check runs", len(w.repo.CheckRuns(pull.Head())), 2)
	w.comments(pull, 1)
}

func TestSIGTERMDrains(t *testing.T) {
	onBothDatabases(t, clean, func(w *world) {
		p := w.spawn("usual")
		reached, release := w.hold("POST /git-upload-pack")
		pull := w.open(broken)
		reached()
		w.must(p.cmd.Process.Signal(syscall.SIGTERM))
		w.eventually("it began to drain", func() bool { return strings.Contains(w.log.String(), `"draining"`) })
		release()
		w.must(p.cmd.Wait())
		if runs := w.repo.CheckRuns(""); len(runs) != 1 || runs[0].Conclusion != "failure" {
			w.Errorf("check runs: %+v", runs)
		}
		w.comments(pull, 1)
	})
}

func TestBehaviourOutlivesAReplica(t *testing.T) {
	t.Parallel()
	url := pgtest.URL(t)
	w := newWorld(t, configured(language, withSuite))
	w.settings.DatabaseURL = url
	w.addSuite()
	reached := w.holdShare(2)
	first := w.spawn("usual")
	pull := w.open(slip)
	reached()

	// The first has the lead, has done one share and is stuck in another. The second takes the rest.
	w.spawn("usual")
	w.eventually("both had done shares", func() bool { return strings.Contains(w.behaviourRuns("")[0].Title, "3 of 4 shares") })
	first.kill()
	w.behaves(pull.Head(), "neutral", "1 test stops passing")
	w.count("check runs of behaviour", len(w.behaviourRuns("")), 1)
	w.count("shares run", strings.Count(w.log.String(), `"share started"`), 4)
	w.comments(pull, 1)
}
