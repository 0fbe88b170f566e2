package debug

import (
	"fmt"
	"io/fs"
	"maps"
	"path"
	"slices"
	"strings"
	"time"

	"github.com/stepcheck/stepcheck/engine/internal/host"
	"github.com/stepcheck/stepcheck/engine/internal/suite"
)

// files are those of a program. Each is read once, so that a replay meets the same text, and may be edited. Nothing is written.
type files struct {
	disk   fs.FS
	texts  map[string]string
	edited map[string]bool
	names  []string // in the order in which they were first read
}

func newFiles(disk fs.FS) *files {
	return &files{disk: disk, texts: map[string]string{}, edited: map[string]bool{}}
}

func (f *files) read(name string) (string, error) {
	if text, ok := f.texts[name]; ok {
		return text, nil
	}
	text, err := host.ReadFile(f.disk, name)
	if err != nil {
		return "", err
	}
	f.texts[name] = text
	if !slices.Contains(f.names, name) {
		f.names = append(f.names, name)
	}
	return text, nil
}

// reloaded returns the files with some edits, and without the texts that can be read again.
func (f *files) reloaded(edits map[string]string) (*files, error) {
	next := &files{disk: f.disk, texts: maps.Clone(f.texts), edited: maps.Clone(f.edited), names: slices.Clone(f.names)}
	for name, text := range edits {
		if !slices.Contains(f.names, name) {
			return nil, fmt.Errorf("%s is no file of the program", name)
		}
		next.texts[name], next.edited[name] = text, true
		if _, err := host.ReadFile(next, name); err != nil { // it is too large
			return nil, err
		}
	}
	maps.DeleteFunc(next.texts, func(name, _ string) bool { return !next.edited[name] })
	return next, nil
}

// Open implements [fs.FS].
func (f *files) Open(name string) (fs.File, error) {
	text, err := f.read(name)
	if err != nil {
		return nil, err
	}
	return openText{strings.NewReader(text), name}, nil
}

// An openText is an [fs.File], and its own [fs.FileInfo].
type openText struct {
	*strings.Reader
	name string
}

func (t openText) Stat() (fs.FileInfo, error) { return t, nil }
func (t openText) Name() string               { return path.Base(t.name) }
func (openText) Close() error                 { return nil }
func (openText) Mode() fs.FileMode            { return 0o444 }
func (openText) ModTime() time.Time           { return time.Time{} }
func (openText) IsDir() bool                  { return false }
func (openText) Sys() any                     { return nil }

// A program is what a session runs.
type program struct {
	files  *files
	main   string
	module bool
	test   *suite.Single // nil unless it is a test
	mode   suite.Mode    // that is wanted of a test
	// makesRealm makes the steps that set up a realm part of each run. A test keeps the one that has its harness.
	makesRealm bool
}

// A launch is a program that is ready for one run.
type launch struct {
	host.Program
	attempt *suite.Attempt // nil unless it is a test
	harness []*host.Source
}

func (p *program) launch() (*launch, error) {
	text, err := p.files.read(p.main)
	if err != nil {
		return nil, err
	}
	if p.test == nil {
		main := &host.Source{Name: p.main, Text: []rune(text)}
		return &launch{Program: host.Program{Main: main, Module: p.module, Files: p.files, Bare: p.makesRealm}}, nil
	}
	attempt, err := p.test.Attempt(text, p.mode)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", p.main, err)
	}
	l := &launch{Program: attempt.Program, attempt: attempt}
	if l.Files = p.files; !l.Bare {
		l.harness = slices.Concat(p.test.Common, l.Before)
	}
	return l, nil
}

// hidden returns how many code points were put before the text of a file.
func (l *launch) hidden(name string) int {
	if l.attempt == nil || name != l.Main.Name {
		return 0
	}
	return len(l.attempt.Mode.Prefix())
}

func (l *launch) isHarness(name string) bool {
	return slices.ContainsFunc(l.harness, func(s *host.Source) bool { return s.Name == name })
}
