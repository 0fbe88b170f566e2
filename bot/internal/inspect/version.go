package inspect

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"

	"github.com/stepcheck/stepcheck/analysis"
	"github.com/stepcheck/stepcheck/engine"
	"github.com/stepcheck/stepcheck/extract"
	"github.com/stepcheck/stepcheck/internal/library"
	"github.com/stepcheck/stepcheck/internal/source/git"
)

// A version is the specification in one commit. It never changes once it is cached.
type version struct {
	key    key
	doc    *extract.Document
	err    error // why there is no doc
	digest [sha256.Size]byte
	size   int // of its text

	result    *analysis.Result // nil until it is analysed
	libraries string           // against which that was done
	runs      bool             // with them, it can run a program
}

// isEmpty reports whether the commit has no algorithms yet, so that all of the next are new.
func (v *version) isEmpty() bool {
	return errors.Is(v.err, extract.ErrNoEntry) || errors.Is(v.err, extract.ErrNoAlgorithms)
}

func read(ctx context.Context, cached *version, k key, tree *git.Tree, entries ...string) *version {
	if cached != nil {
		return cached
	}
	v := &version{key: k}
	for _, entry := range entries {
		if v.doc, v.err = extract.Read(ctx, tree, extract.ReadOptions{Entry: entry}); !errors.Is(v.err, extract.ErrNoEntry) {
			break
		}
	}
	if v.err == nil {
		v.digest, v.size, v.err = digestOf(tree, v.doc)
	}
	return v
}

// compare fills in the report of a result, and whether its head runs.
func (in *Inspector) compare(ctx context.Context, base, head *version, set library.Set, result *Result) error {
	var old *analysis.Result
	if !base.isEmpty() {
		before, err := in.analyse(ctx, base, set, nil)
		if err != nil {
			return &Error{"the merge base cannot be analysed", err, true}
		}
		old = before.result
	}
	now, err := in.analyse(ctx, head, set, old)
	if err != nil {
		return &Error{What: "the specification cannot be analysed", Err: err}
	}
	if result.Runs = now.runs; old == nil {
		result.Report = now.result.Report()
		result.Report.Comparison = true
	} else {
		result.Report = analysis.Compare(old, now.result)
	}
	return nil
}

func (in *Inspector) analyse(ctx context.Context, v *version, set library.Set, previous *analysis.Result) (*version, error) {
	options := set.LinkOptions()
	libraries, size := fmt.Sprint(options.Missing), v.size
	for _, l := range set.Libraries {
		libraries += " " + l.Name + l.Commit
		size += librarySize
	}
	if v.result != nil && v.libraries == libraries {
		in.opts.Observe("hit")
		return v, nil
	}
	in.opts.Observe("miss")
	spec := extract.Link(v.doc, options)
	result, err := analysis.Check(ctx, spec, analysis.Options{Previous: previous})
	if err != nil {
		return nil, err
	}
	analysed := *v
	analysed.result, analysed.libraries, analysed.runs = result, libraries, engine.CanRun(spec) == nil
	in.versions.put(v.key, &analysed, size)
	return &analysed, nil
}

// The cache weighs a version by its text, since its analysis grows with that.
const (
	cacheBudget = 14 << 20 // four versions of ECMA-262
	librarySize = 1 << 20  // for the part of a library that a version links and analyses
	leastSize   = 128 << 10
)

// A key has the repository, so that knowing a hash gives no access to another's commit.
type key struct{ cloneURL, commit, entry string }

func (r Request) key(commit string, entries ...string) key {
	return key{r.CloneURL, commit, strings.Join(entries, "\x00")}
}

// A cache holds the versions last used, up to a total size. Heads are among
// them, for the sake of retries, re-runs and dismissals.
type cache struct {
	budget int

	mu      sync.Mutex
	entries []entry // the one last used is last
}

type entry struct {
	key     key
	version *version
	size    int
}

func (c *cache) get(k key) *version {
	c.mu.Lock()
	defer c.mu.Unlock()
	i := slices.IndexFunc(c.entries, func(e entry) bool { return e.key == k })
	if i < 0 {
		return nil
	}
	found := c.entries[i]
	c.entries = append(slices.Delete(c.entries, i, i+1), found)
	return found.version
}

func (c *cache) put(k key, v *version, size int) {
	if size > c.budget {
		return
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	c.entries = append(slices.DeleteFunc(c.entries, func(e entry) bool { return e.key == k }), entry{k, v, max(size, leastSize)})
	total := 0
	for i, e := range slices.Backward(c.entries) {
		if total += e.size; total > c.budget {
			c.entries = slices.Delete(c.entries, 0, i+1)
			return
		}
	}
}
