// Package trial runs a suite on the two versions of a change, or looks for witnesses, in a child process.
//
// The head's text is a stranger's program. So the child has an environment with
// nothing of the server's, is given texts and never a token, and is ended when it
// passes a budget. It is this same program, which a variable turns into the child.
package trial

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"time"

	"github.com/stepcheck/stepcheck/internal/outcome"
)

const (
	childVariable = "STEPCHECK_TRIAL"
	outOfMemory   = 3 // the child's exit status
	maxReply      = 16 << 20
	maxComplaint  = 2 << 10
)

// A Request is all that the child is told.
type Request struct {
	Base, Head      Version
	Libraries       []Library
	Suite           string // the path of a zip archive
	Tests, Features []string
	// If Shares is 0, the tests are only counted, unless none needs to be run.
	Share, Shares int
	CacheDir      string
	Search        *Search
}

// A Version is the text of a specification.
type Version struct {
	Entry string
	Files map[string][]byte
}

// A Library is one in the cache of libraries.
type Library struct{ Name, Archive string }

// A Reply has the behaviour, or else the number of tests.
type Reply struct {
	Behaviour *outcome.Behaviour
	Tests     int
	Witnesses map[string]outcome.Witness // of a Search, by fingerprint
}

// Limits are the budgets of one child. Each of its tests has the engine's as well.
type Limits struct {
	Time      time.Duration
	MemoryMiB int
	Niceness  int // by which it gives way to the server, where the system has that
}

// An Error says why a trial would end without a reply however often it was run.
type Error struct{ What, Cause string }

func (e *Error) Error() string { return e.What + ": " + e.Cause }

// What passes through the child's standard input and output.
type (
	order struct {
		Request
		MemoryMiB int
	}
	answer struct {
		Reply
		Error string
	}
)

// Run carries out a request. Any error but an *Error may pass.
func Run(ctx context.Context, r Request, limits Limits) (*Reply, error) {
	timed, cancel := context.WithTimeout(ctx, limits.Time)
	defer cancel()
	cmd, err := command(timed)
	if err != nil {
		return nil, err
	}
	stdout, stderr := &prefix{room: maxReply}, &prefix{room: maxComplaint}
	cmd.Stdout, cmd.Stderr = stdout, stderr
	stdin, err := cmd.StdinPipe() // it stays open, and the child ends with it
	if err != nil {
		return nil, err
	}
	if err := start(cmd, limits.Niceness); err != nil {
		return nil, fmt.Errorf("cannot start a child process: %w", err)
	}
	_ = json.NewEncoder(stdin).Encode(order{r, limits.MemoryMiB}) // if the child has gone, Wait tells why
	err = cmd.Wait()

	var a answer
	switch {
	case ctx.Err() != nil:
		return nil, context.Cause(ctx)
	case err != nil && timed.Err() != nil:
		return nil, &Error{"the tests ran out of time", fmt.Sprintf("A share of them may take %v. A step may loop.", limits.Time)}
	case cmd.ProcessState.ExitCode() == outOfMemory:
		return nil, &Error{"the tests ran out of memory", fmt.Sprintf("A share of them may take %d MiB.", limits.MemoryMiB)}
	case err != nil:
		return nil, &Error{"the process that ran the tests crashed", fmt.Sprintf("%v\n%s", err, &stderr.kept)}
	case json.Unmarshal(stdout.kept.Bytes(), &a) != nil:
		return nil, &Error{"the results cannot be read", fmt.Sprintf("Those of a share may take %d MiB.", maxReply>>20)}
	case a.Error != "":
		return nil, &Error{"the tests cannot be run", a.Error}
	}
	return &a.Reply, nil
}

func command(ctx context.Context) (*exec.Cmd, error) {
	program, err := os.Executable()
	if err != nil {
		return nil, fmt.Errorf("cannot find this program: %w", err)
	}
	cmd := exec.CommandContext(ctx, program)
	cmd.Env = []string{childVariable + "=1"}
	return cmd, nil
}

// A prefix keeps the start of what is written to it.
type prefix struct {
	kept bytes.Buffer
	room int
}

func (p *prefix) Write(data []byte) (int, error) {
	p.kept.Write(data[:min(len(data), p.room-p.kept.Len())])
	return len(data), nil
}
