package git

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os/exec"
	"path"
	"path/filepath"
	"strconv"
	"strings"
	"time"
)

// A Clone is a repository on this machine. It is read through the git command,
// since go-git cannot open sparse checkouts and takes the blobs that a partial
// clone has yet to fetch for missing files.
type Clone struct {
	dir    string
	reader *reader
}

// Open opens the repository that holds a directory. The caller closes it.
func Open(ctx context.Context, dir string) (*Clone, error) {
	r, err := startReader(ctx, dir)
	if errors.Is(err, exec.ErrNotFound) {
		return nil, errors.New("reading a repository needs git, which is not on the PATH")
	} else if err != nil {
		return nil, err
	}
	c := &Clone{dir, r}
	if _, _, err = r.object("HEAD"); errors.Is(err, errReaderEnded) {
		_, cause := c.git(ctx, "rev-parse", "--git-dir")
		_ = c.Close() // it has failed for the same reason
		return nil, fmt.Errorf("cannot open the repository at %s: %w", dir, cmp.Or(cause, err))
	}
	return c, nil
}

// WorkTree returns the root of the checked-out files, or "" in a bare repository.
func (c *Clone) WorkTree(ctx context.Context) (string, error) {
	answer, err := c.git(ctx, "rev-parse", "--is-inside-work-tree", "--show-cdup")
	if inside, up, _ := strings.Cut(answer, "\n"); err == nil && inside == "true" {
		return resolvedPath(c.dir, up)
	}
	return "", err
}

// resolvedPath returns the absolute path, free of symbolic links, of a place relative to a directory.
func resolvedPath(dir, relative string) (string, error) {
	dir, err := filepath.Abs(dir)
	if err == nil {
		dir, err = filepath.EvalSymlinks(dir)
	}
	return filepath.Join(dir, relative), err
}

// Close ends the use of the clone and of its trees.
func (c *Clone) Close() error { return c.reader.close() }

func (c *Clone) read(id string) ([]byte, error) {
	_, data, err := c.reader.object(id)
	if err != nil && !errors.Is(err, ErrTooLarge) {
		return nil, fmt.Errorf("this clone lacks the object %s and could not fetch it; if it is a partial clone, "+
			"run \"git fetch --refetch --no-filter\" once its remote can be reached", id)
	}
	return data, err
}

// git runs a command. Its error is the first line that the command printed.
func (c *Clone) git(ctx context.Context, args ...string) (string, error) {
	out, err := exec.CommandContext(ctx, "git", append([]string{"-C", c.dir}, args...)...).Output()
	if exit, ok := errors.AsType[*exec.ExitError](err); ok && len(exit.Stderr) > 0 {
		line, _, _ := bytes.Cut(exit.Stderr, []byte("\n"))
		err = errors.New(strings.TrimPrefix(string(line), "fatal: "))
	}
	return strings.TrimSuffix(string(out), "\n"), err
}

// Resolve returns the commit that a revision names.
func (c *Clone) Resolve(ctx context.Context, revision string) (string, error) {
	if !strings.ContainsAny(revision, "\n\r\x00:") { // this spares starting another process
		if commit, _, err := c.reader.object(revision + "^{commit}"); err == nil {
			return commit, nil
		}
	}
	commit, err := c.git(ctx, "rev-parse", "--verify", "--quiet", "--end-of-options", revision+"^{commit}")
	switch {
	case err == nil && !strings.HasPrefix(commit, "^"):
		return commit, nil
	case c.Shallow(ctx):
		return "", fmt.Errorf("unknown revision %q; this clone is shallow, so run \"git fetch --unshallow\", or fetch that revision", revision)
	}
	return "", fmt.Errorf("unknown revision %q", revision)
}

// Shallow reports whether the clone lacks the start of its history.
func (c *Clone) Shallow(ctx context.Context) bool {
	answer, _ := c.git(ctx, "rev-parse", "--is-shallow-repository")
	return answer == "true"
}

// Tree returns the files of a commit.
func (c *Clone) Tree(commit string) (*Tree, error) { return newTree(c.read, commit) }

// MergeBase returns the merge base of a commit and the default branch, and that
// branch's name. In a fork, the default branch is that of the remote "upstream".
func (c *Clone) MergeBase(ctx context.Context, commit string) (base, branch string, err error) {
	var candidates []string
	for _, remote := range []string{"upstream", "origin"} {
		for _, name := range []string{"HEAD", "main", "master"} {
			candidates = append(candidates, "refs/remotes/"+remote+"/"+name)
		}
	}
	candidates = append(candidates, "refs/heads/main", "refs/heads/master")
	if name, err := c.git(ctx, "config", "init.defaultBranch"); err == nil {
		candidates = append(candidates, "refs/heads/"+name)
	}
	listed, err := c.git(ctx, append([]string{"for-each-ref", "--format=%(refname) %(symref:short) %(refname:short)"}, candidates...)...)
	if err != nil {
		return "", "", err
	}
	names := map[string]string{}
	for line := range strings.Lines(listed) {
		fields := strings.Fields(line)
		names[fields[0]] = fields[1]
	}
	for _, ref := range candidates {
		if branch = names[ref]; branch == "" {
			continue
		}
		if base, err = c.git(ctx, "merge-base", ref, commit); err == nil {
			return base, branch, nil
		}
		if c.Shallow(ctx) {
			return "", "", fmt.Errorf("this clone is too shallow to hold the merge base with %s; "+
				"run \"git fetch --unshallow\", or pass --base", branch)
		}
		return "", "", fmt.Errorf("there is no merge base with %s; pass --base", branch)
	}
	fetch := "git fetch origin main:refs/remotes/origin/main"
	if c.Shallow(ctx) {
		fetch = strings.Replace(fetch, "fetch", "fetch --unshallow", 1)
	}
	return "", "", fmt.Errorf("this clone has no default branch to compare with; pass --base, or run %q", fetch)
}

// A Commit is one step of a branch's history.
type Commit struct {
	Hash    string    `json:"commit"`
	Date    time.Time `json:"date"` // when it was committed
	Subject string    `json:"subject"`
}

// Log returns a commit and its first parents, the oldest first.
func (c *Clone) Log(ctx context.Context, tip string) ([]Commit, error) {
	out, err := c.git(ctx, "rev-list", "--first-parent", "--reverse", "--format=%ct %s", tip, "--")
	if err != nil {
		return nil, err
	}
	var commits []Commit
	for lines := strings.Split(out, "\n"); len(lines) >= 2; lines = lines[2:] {
		stamp, subject, _ := strings.Cut(lines[1], " ")
		seconds, err := strconv.ParseInt(stamp, 10, 64)
		if err != nil {
			return nil, fmt.Errorf("%s has no valid date", lines[0])
		}
		commits = append(commits, Commit{strings.TrimPrefix(lines[0], "commit "), time.Unix(seconds, 0).UTC(), subject})
	}
	return commits, nil
}

// Unsparse returns the work tree with the files that a sparse checkout leaves
// out of it, which are read from HEAD.
func (c *Clone) Unsparse(ctx context.Context, workTree fs.FS) (fs.FS, error) {
	if sparse, _ := c.git(ctx, "config", "--bool", "core.sparseCheckout"); sparse != "true" {
		return workTree, nil
	}
	listed, err := c.git(ctx, "ls-files", "-t", "-z", "--full-name", ":/")
	if err != nil {
		return nil, err
	}
	tree := sparseTree{workTree: workTree, skipped: map[string]bool{}}
	for line := range strings.SplitSeq(listed, "\x00") {
		for name, skipped := strings.CutPrefix(line, "S "); skipped && name != "."; name = path.Dir(name) {
			tree.skipped[name] = true
		}
	}
	tree.head, err = c.Tree("HEAD")
	return tree, err
}

type sparseTree struct {
	workTree fs.FS
	head     *Tree
	skipped  map[string]bool // files, and the directories that hold them
}

func (t sparseTree) Open(name string) (fs.File, error) {
	file, err := t.workTree.Open(name)
	if errors.Is(err, fs.ErrNotExist) && t.skipped[name] {
		return t.head.Open(name)
	}
	return file, err
}
