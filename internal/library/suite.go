package library

import (
	"archive/zip"
	"bytes"
	"context"
	"fmt"
	"io/fs"
	"os"

	"github.com/stepcheck/stepcheck/config"
	"github.com/stepcheck/stepcheck/internal/source/git"
)

// suiteParts are the files and directories of a suite that running it needs.
var suiteParts = []string{"features.txt", "harness", "test"}

// FetchSuite gets a suite of tests in Test262's format, through the cache of
// libraries. It also returns the name by which reports cite that revision.
func (r *Resolver) FetchSuite(ctx context.Context, site Site, want config.Library) (tree fs.FS, name string, err error) {
	remote := site.remote(want)
	commit, err := r.resolve(ctx, remote, want)
	if err != nil {
		return nil, "", fmt.Errorf("cannot get the suite %s: %w", want, err)
	}
	name = fmt.Sprintf("%s/%s@%.7s", want.Owner, want.Repo, commit)
	file := r.suiteFile(remote, commit)
	data, _ := os.ReadFile(file) // what is absent or damaged is fetched again
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err == nil {
		touch(file)
	} else {
		fmt.Fprintf(r.opts.Progress, "Fetching %s…\n", name)
		if data, err = downloadSuite(ctx, remote, commit, want.Ref); err != nil {
			return nil, "", fmt.Errorf("cannot get the suite %s: %w", want, err)
		}
		if err := r.disk.write(file, data); err != nil {
			fmt.Fprintf(r.opts.Progress, "Cannot keep a copy: %v\n", err)
		}
		r.disk.prune()
		if archive, err = zip.NewReader(bytes.NewReader(data), int64(len(data))); err != nil {
			return nil, "", err
		}
	}
	if r.opts.MaxAge > 0 {
		r.disk.keepRef(remote.URL+" "+want.Ref, commit)
	}
	return archive, name, nil
}

func (r *Resolver) suiteFile(remote git.Remote, commit string) string {
	return r.disk.path("suite "+remote.URL+" "+commit, ".zip")
}

// KeepSuite sees to it that the cache has a suite, and returns its zip archive and its commit.
func (r *Resolver) KeepSuite(ctx context.Context, site Site, want config.Library) (file, commit string, err error) {
	remote := site.remote(want)
	if commit, err = r.resolve(ctx, remote, want); err != nil {
		return "", "", err
	}
	file = r.suiteFile(remote, commit)
	if archive, err := zip.OpenReader(file); err == nil {
		touch(file)
		return file, commit, archive.Close()
	}
	data, err := downloadSuite(ctx, remote, commit, want.Ref)
	if err != nil {
		return "", "", err
	}
	defer r.disk.prune()
	return file, commit, r.disk.write(file, data)
}

// A tree may name one object any number of times, so a small pack can hold a suite of any size.
const maxSuiteEntries, maxSuiteBytes = 200_000, 512 << 20

// downloadSuite returns a zip archive of the parts of a commit that a run needs.
func downloadSuite(ctx context.Context, remote git.Remote, commit, ref string) ([]byte, error) {
	ctx, cancel := context.WithTimeout(ctx, fetchTimeout)
	defer cancel()
	trees, err := remote.Fetch(ctx, []string{commit}, fullRef(ref), "HEAD")
	if err != nil {
		return nil, err
	}
	tree := trees[commit]
	var data bytes.Buffer
	archive := zip.NewWriter(&data)
	entries, size := 0, 0
	add := func(name string, entry fs.DirEntry, err error) error {
		if entries++; entries > maxSuiteEntries || size > maxSuiteBytes {
			return fmt.Errorf("it is %w: the limit is %d files and %d MiB", git.ErrTooLarge, maxSuiteEntries, maxSuiteBytes>>20)
		}
		if err != nil || !entry.Type().IsRegular() {
			return err
		}
		content, err := fs.ReadFile(tree, name)
		if err != nil {
			return err
		}
		size += len(content)
		w, err := archive.Create(name)
		if err == nil {
			_, err = w.Write(content)
		}
		return err
	}
	for _, part := range suiteParts {
		if tree.ID(part) == "" {
			continue
		}
		if err := fs.WalkDir(tree, part, add); err != nil {
			return nil, err
		}
	}
	err = archive.Close()
	return data.Bytes(), err
}
