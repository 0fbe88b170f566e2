package conform

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/mattn/go-shellwords"
)

// An engine is a command that runs a file of JavaScript.
type engine struct {
	command string
	words   []string
	scratch string
	limit   time.Duration
	// needsLoader is set if it takes a file as a CommonJS module, as Node.js does, and not as global code.
	needsLoader bool

	mu      sync.Mutex
	answers map[string]bool // by the script that asks
}

const placeholder = "{}"

// newEngine finds out how a command is to be given a script.
func newEngine(ctx context.Context, command, scratch string, limit time.Duration) (*engine, error) {
	parser := shellwords.NewParser()
	words, err := parser.Parse(filepath.ToSlash(command)) // on Windows, a backslash escapes nothing
	switch {
	case err != nil:
		return nil, err
	case parser.Position >= 0:
		return nil, errors.New(`it is run without a shell; for one, write sh -c '...'`)
	case len(words) == 0:
		return nil, errors.New("it is empty")
	}
	if !slices.ContainsFunc(words, func(word string) bool { return strings.Contains(word, placeholder) }) {
		words = append(words, placeholder)
	}
	e := &engine{command: command, words: words, scratch: scratch, limit: limit, answers: map[string]bool{}}
	out, err := e.run(ctx, scopeProbe, nil)
	if err == nil && out.has(asModule) {
		e.needsLoader = true
		out, err = e.run(ctx, scopeProbe, nil)
	}
	switch {
	case err != nil:
		return nil, err
	case out.timedOut:
		return nil, fmt.Errorf("it took more than %v for a script of one line", limit)
	case !out.has(asGlobalCode):
		return nil, fmt.Errorf("it does not run a file as a script that can print; it %s", out.summary())
	}
	return e, nil
}

// An output is what came of one run.
type output struct {
	lines    []string // of both streams
	status   *os.ProcessState
	timedOut bool
}

func (o output) has(line string) bool { return slices.Contains(o.lines, line) }

func (o output) summary() string {
	for _, line := range o.lines {
		if line != "" && !strings.HasPrefix(line, markerPrefix) {
			return fmt.Sprintf("ended with %v, and said: %.*s", o.status, maxMessage, line)
		}
	}
	return fmt.Sprintf("ended with %v, and said nothing", o.status)
}

// run runs a script in a new directory that has some other files too.
func (e *engine) run(ctx context.Context, script string, beside map[string]string) (output, error) {
	dir, err := os.MkdirTemp(e.scratch, "")
	if err != nil {
		return output{}, err
	}
	defer os.RemoveAll(dir)
	files, entry := map[string]string{scriptName: script}, scriptName
	if e.needsLoader {
		entry, files[loaderName], files["package.json"] = loaderName, loader, `{"type": "module"}`
	}
	for _, group := range []map[string]string{beside, files} {
		for name, text := range group {
			if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600); err != nil {
				return output{}, err
			}
		}
	}
	return e.start(ctx, filepath.Join(dir, entry))
}

func (e *engine) start(ctx context.Context, file string) (output, error) {
	words := slices.Clone(e.words)
	for i := range words {
		words[i] = strings.ReplaceAll(words[i], placeholder, file)
	}
	timed, cancel := context.WithTimeout(ctx, e.limit)
	defer cancel()
	cmd, written := exec.CommandContext(timed, words[0], words[1:]...), &prefix{}
	cmd.Stdout, cmd.Stderr, cmd.WaitDelay = written, written, time.Second
	err := runAsGroup(cmd)
	if ctx.Err() != nil {
		return output{}, context.Cause(ctx)
	} else if cmd.ProcessState == nil {
		return output{}, err
	}
	out := output{status: cmd.ProcessState, timedOut: err != nil && timed.Err() != nil}
	for line := range strings.Lines(strings.ReplaceAll(written.String(), filepath.Dir(file)+string(filepath.Separator), "")) {
		out.lines = append(out.lines, strings.TrimSpace(line))
	}
	return out, nil
}

// A prefix keeps the start of what is written to it.
type prefix struct{ kept []byte }

const maxOutput = 64 << 10

func (p *prefix) Write(data []byte) (int, error) {
	p.kept = append(p.kept, data[:min(len(data), maxOutput-len(p.kept))]...)
	return len(data), nil
}

func (p *prefix) String() string { return string(p.kept) }

// can reports whether a script runs to the point at which it says yes. Each is run once.
func (e *engine) can(ctx context.Context, script string) (bool, error) {
	e.mu.Lock()
	defer e.mu.Unlock()
	if _, asked := e.answers[script]; !asked {
		out, err := e.run(ctx, prelude+script, map[string]string{moduleName: "export {};"})
		if err != nil {
			return false, err
		}
		e.answers[script] = out.has(yes)
	}
	return e.answers[script], nil
}
