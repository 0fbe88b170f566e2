package git

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"sync"
)

var errReaderEnded = errors.New("git cat-file ended")

// A reader gets objects from a "git cat-file" that keeps running. It is safe for
// concurrent use. A second process would not help: two versions of a file are
// mostly deltas of one object, which git then unpacks once.
type reader struct {
	mu      sync.Mutex
	batch   *exec.Cmd
	request io.WriteCloser
	reply   *bufio.Reader
}

func startReader(ctx context.Context, dir string) (r *reader, err error) {
	// A version of a large file may be fifty deltas deep. Left to itself git keeps
	// each in fresh memory, and takes three times as long as when it reuses two buffers.
	r = &reader{batch: exec.CommandContext(ctx, "git", "-C", dir, "-c", "core.deltaBaseCacheLimit=0", "cat-file", "--batch")}
	r.batch.Env = append([]string{
		"MALLOC_TOP_PAD_=16777216", "MALLOC_MMAP_THRESHOLD_=33554432", "GLIBC_TUNABLES=glibc.malloc.hugetlb=1",
	}, os.Environ()...)
	if r.request, err = r.batch.StdinPipe(); err != nil {
		return nil, err
	}
	reply, err := r.batch.StdoutPipe()
	if err != nil {
		return nil, err
	}
	r.reply = bufio.NewReader(reply)
	return r, r.batch.Start()
}

func (r *reader) close() error { return errors.Join(r.request.Close(), r.batch.Wait()) }

// object returns the id and the content of what a name stands for.
func (r *reader) object(name string) (id string, data []byte, err error) {
	var (
		header string
		size   int
	)
	r.mu.Lock()
	defer r.mu.Unlock()
	if _, err = fmt.Fprintln(r.request, name); err == nil {
		header, err = r.reply.ReadString('\n')
	}
	if err != nil {
		return "", nil, errReaderEnded
	}
	if _, err = fmt.Sscan(header, &id, new(string), &size); err != nil {
		return "", nil, ErrNotFound
	}
	if size > maxObject {
		_, err := r.reply.Discard(size + 1)
		return "", nil, errors.Join(errObjectTooLarge, err)
	}
	data = make([]byte, size+1) // a line end follows
	_, err = io.ReadFull(r.reply, data)
	return id, data[:size], err
}
