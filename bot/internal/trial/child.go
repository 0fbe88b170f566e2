package trial

import (
	"archive/zip"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"io/fs"
	"os"
	"os/signal"
	"path"
	"runtime/debug"
	"runtime/metrics"
	"strings"
	"syscall"
	"testing/fstest"
	"time"

	"github.com/stepcheck/stepcheck/engine"
	"github.com/stepcheck/stepcheck/extract"
	"github.com/stepcheck/stepcheck/internal/library"
)

// maxMessage bounds, in characters, what is kept of a test's message.
const maxMessage = 300

// Any program that can be the server can be its child, whatever its main does.
func init() {
	if os.Getenv(childVariable) == "" {
		return
	}
	go func() { os.Exit(beChild()) }() // off the thread to which init is locked
	select {}
}

func beChild() (status int) {
	// A signal to all the server's processes is for the server, which may let this finish.
	signal.Ignore(os.Interrupt, syscall.SIGTERM)
	var o order
	if err := json.NewDecoder(os.Stdin).Decode(&o); err != nil {
		fmt.Fprintln(os.Stderr, err)
		return 1
	}
	go func() { // It must not outlive a server that is killed.
		_, _ = io.Copy(io.Discard, os.Stdin)
		os.Exit(1)
	}()
	limitMemory(uint64(o.MemoryMiB) << 20)

	reply, err := o.carryOut(context.Background())
	a := answer{Reply: reply}
	if err != nil {
		a.Error = fmt.Sprintf("%.2000s", err)
	}
	if err := json.NewEncoder(os.Stdout).Encode(a); err != nil {
		return 1
	}
	return 0
}

// limitMemory has the process end when it holds more than so many bytes.
func limitMemory(limit uint64) {
	// Should the machine run out first, Linux is to choose this process and not the server.
	_ = os.WriteFile("/proc/self/oom_score_adj", []byte("1000"), 0)
	debug.SetMemoryLimit(int64(limit / 4 * 3))
	samples := []metrics.Sample{{Name: "/memory/classes/total:bytes"}, {Name: "/memory/classes/heap/released:bytes"}}
	look := func() {
		if metrics.Read(samples); samples[0].Value.Uint64()-samples[1].Value.Uint64() > limit {
			os.Exit(outOfMemory)
		}
	}
	look()
	go func() {
		for range time.Tick(10 * time.Millisecond) {
			look()
		}
	}()
}

func (r Request) carryOut(ctx context.Context) (Reply, error) {
	base, head, err := r.link(ctx)
	if err != nil {
		return Reply{}, err
	}
	if r.Search != nil {
		return r.search(ctx, base, head)
	}
	suite, err := zip.OpenReader(r.Suite)
	if err != nil {
		return Reply{}, err
	}
	defer suite.Close()
	// The engine would look on this machine for a name that the suite lacks.
	roots, tests, err := countTests(suite, r.Tests)
	if err != nil || r.Shares == 0 && engine.Differs(base, head) {
		return Reply{Tests: tests}, err
	}
	b, err := engine.Compare(ctx, base, head, suite, engine.CompareOptions{
		Tests: roots, Features: r.Features, Share: r.Share, Shares: r.Shares, CacheDir: r.CacheDir,
	})
	if err != nil {
		return Reply{}, err
	}
	for i, test := range b.Changed {
		b.Changed[i].Message = fmt.Sprintf("%.*s", maxMessage, test.Message)
	}
	return Reply{Behaviour: b}, nil
}

// countTests fails unless a suite has all of some names. It returns their paths, and about how many tests they hold.
func countTests(suite fs.FS, names []string) (roots []string, n int, err error) {
	for _, name := range names {
		roots = append(roots, "test/"+name)
	}
	walked := roots
	if len(roots) == 0 {
		walked = []string{"test"}
	}
	for _, root := range walked {
		err := fs.WalkDir(suite, root, func(name string, _ fs.DirEntry, err error) error {
			if path.Ext(name) == ".js" && !strings.Contains(name, "_FIXTURE") {
				n++
			}
			return err
		})
		if err != nil {
			return nil, 0, fmt.Errorf("the suite has no %s", root)
		}
	}
	return roots, n, nil
}

func (r Request) link(ctx context.Context) (base, head *extract.Spec, err error) {
	var options extract.LinkOptions
	for _, l := range r.Libraries {
		doc, err := library.OpenArchive(ctx, l.Archive, l.Name)
		if err != nil {
			return nil, nil, fmt.Errorf("the library %s: %w", l.Name, err)
		}
		options.Libraries = append(options.Libraries, doc)
	}
	if len(r.Base.Files) > 0 || r.Search == nil {
		base, err = r.Base.link(ctx, options)
	}
	if err == nil {
		head, err = r.Head.link(ctx, options)
	}
	return base, head, err
}

func (v Version) link(ctx context.Context, options extract.LinkOptions) (*extract.Spec, error) {
	tree := fstest.MapFS{}
	for name, data := range v.Files {
		tree[name] = &fstest.MapFile{Data: data}
	}
	doc, err := extract.Read(ctx, tree, extract.ReadOptions{Entry: v.Entry})
	if err != nil {
		return nil, err
	}
	return extract.Link(doc, options), nil
}
