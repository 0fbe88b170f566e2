// Package config reads stepcheck's settings: a repository's .github/stepcheck.yml,
// which it also applies to reports, and the server's environment.
//
// The file lives in other people's repositories, so every release must read
// what earlier releases read, with the same meaning.
package config

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"strings"
)

// Path is where a repository keeps its configuration.
const Path = ".github/stepcheck.yml"

// MaxSize is the size in bytes of the largest configuration file that is read.
const MaxSize = 256 << 10

// A Config is a repository's configuration.
type Config struct {
	// Entry is the path of the entry file. If empty, it is looked for.
	Entry string
	// Libraries lists what the specification builds on. If nil, that is worked
	// out from the document; if empty, it builds on nothing.
	Libraries []Library
	// Rules gives, by rule, the level at which to report its errors and
	// warnings. Notes stay notes, unless the rule is Off.
	Rules  map[string]Level
	FailOn FailOn
	Drafts Drafts
	Ignore []Ignore
	// Behaviour says how a suite is run on a change.
	Behaviour Behaviour
}

// A Library is a specification in another repository.
type Library struct {
	Owner, Repo string
	Ref         string // a branch, tag or commit; empty for the default branch
}

// String returns the library as the file spells it: owner/repo@ref.
func (l Library) String() string {
	if l.Ref == "" {
		return l.Owner + "/" + l.Repo
	}
	return l.Owner + "/" + l.Repo + "@" + l.Ref
}

// A Level is a severity that a rule's findings are given.
type Level string

// The levels.
const (
	LevelError   Level = "error"
	LevelWarning Level = "warning"
	LevelNote    Level = "note"
	LevelOff     Level = "off"
)

// FailOn says which findings fail a check.
type FailOn string

// The choices of what fails a check.
const (
	FailOnError   FailOn = "error"
	FailOnWarning FailOn = "warning" // and errors
	FailNever     FailOn = "never"
)

// Drafts says what the bot does with a draft pull request.
type Drafts string

// The ways to treat a draft.
const (
	DraftsCheck  Drafts = "check"  // a check run, but no comments
	DraftsReview Drafts = "review" // as any other pull request
	DraftsSkip   Drafts = "skip"   // nothing until it is ready for review
)

// An Ignore sets one finding aside.
type Ignore struct {
	Fingerprint string
	Reason      string
	Line        int // in the configuration file
}

// Default returns the configuration of a repository that has no file.
func Default() *Config {
	return &Config{FailOn: FailOnError, Drafts: DraftsCheck}
}

// An Error lists the mistakes in a configuration file, in order.
type Error struct {
	Problems []Problem
}

// A Problem is one mistake. Its message may quote the file.
type Problem struct {
	Line    int
	Message string
}

// Error returns a line for each problem.
func (e *Error) Error() string {
	lines := make([]string, len(e.Problems))
	for i, p := range e.Problems {
		lines[i] = fmt.Sprintf("%s:%d: %s", Path, p.Line, p.Message)
	}
	return strings.Join(lines, "\n")
}

func mistake(line int, format string, args ...any) *Error {
	return &Error{[]Problem{{line, fmt.Sprintf(format, args...)}}}
}

// Load reads the configuration of the repository whose root is tree. With no
// file it returns the default. For mistakes in the file it returns an *Error.
func Load(tree fs.FS) (*Config, error) {
	data, err := read(tree, Path)
	switch {
	case err == nil:
		return Parse(data)
	case !errors.Is(err, fs.ErrNotExist):
		return nil, fmt.Errorf("cannot read %s: %w", Path, err)
	}
	// Passing over this file would drop its settings without a word.
	const misnamed = ".github/stepcheck.yaml"
	if _, err := fs.Stat(tree, misnamed); err == nil {
		return nil, mistake(1, "found %s instead; rename it", misnamed)
	}
	return Default(), nil
}

// read returns enough of a file to tell whether it is too large.
func read(tree fs.FS, name string) ([]byte, error) {
	file, err := tree.Open(name)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return io.ReadAll(io.LimitReader(file, MaxSize+1))
}
