package suite

import (
	"archive/zip"
	"fmt"
	"io"
	"io/fs"
	"path"
)

// Stamp writes something that changes whenever one of some tests does, or the harness, or a file
// beside them that they may import. A file on disk goes by its size and time, and any other by its content.
func (s *Suite) Stamp(w io.Writer, tests []Test) error {
	if err := stampDirectory(w, s.tree, "harness"); err != nil {
		return err
	}
	features, _ := fs.ReadFile(s.tree, "features.txt") // a suite need not have it
	fmt.Fprintln(w, string(features))
	done := map[string]bool{}
	for _, t := range tests {
		fmt.Fprintln(w, t.Path, t.Named)
		if dir := path.Dir(t.Path); !done[dir] {
			done[dir] = true
			if err := stampDirectory(w, t.tree, path.Dir(t.name)); err != nil {
				return err
			}
		}
	}
	return nil
}

func stampDirectory(w io.Writer, tree fs.FS, dir string) error {
	entries, err := fs.ReadDir(tree, dir)
	if err != nil {
		return err
	}
	for _, entry := range entries {
		info, err := entry.Info()
		if err != nil {
			return err
		}
		if !info.Mode().IsRegular() {
			continue
		}
		fmt.Fprintln(w, entry.Name(), info.Size(), info.ModTime().UnixNano())
		if header, archived := info.Sys().(*zip.FileHeader); archived {
			fmt.Fprintln(w, header.CRC32)
		} else if info.ModTime().IsZero() {
			data, err := fs.ReadFile(tree, path.Join(dir, entry.Name()))
			if err != nil {
				return err
			}
			if _, err := w.Write(data); err != nil {
				return err
			}
		}
	}
	return nil
}
