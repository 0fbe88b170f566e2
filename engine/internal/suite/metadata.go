package suite

import (
	"fmt"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"
)

// Metadata is what the front matter of a test says about running it.
type Metadata struct {
	Includes []string  `yaml:"includes"`
	Flags    []string  `yaml:"flags"`
	Features []string  `yaml:"features"`
	Negative *Negative `yaml:"negative"`
	Clause   string    `yaml:"esid"` // the id of the clause that it tests
}

// Negative is the error that a test must end with.
type Negative struct {
	Phase string `yaml:"phase"` // "parse", "resolution" or "runtime"
	Type  string `yaml:"type"`  // the name of its constructor
}

// ParseMetadata reads the front matter of a test. A test may have none.
func ParseMetadata(text string) (Metadata, error) {
	var meta Metadata
	_, rest, found := strings.Cut(text, "/*---")
	if !found {
		return meta, nil
	}
	front, _, closed := strings.Cut(rest, "---*/")
	if !closed {
		return meta, fmt.Errorf("the metadata has no closing %q", "---*/")
	}
	if entries := runningEntries(front); entries != "" {
		if err := yaml.Unmarshal([]byte(entries), &meta); err != nil {
			return meta, fmt.Errorf("the metadata cannot be read: %w", err)
		}
	}
	if n := meta.Negative; n != nil && (n.Type == "" || !slices.Contains([]string{"parse", "resolution", "runtime"}, n.Phase)) {
		return meta, fmt.Errorf(`"negative" needs a type, and a phase of parse, resolution or runtime, not %q`, n.Phase)
	}
	return meta, nil
}

var runningKeys = []string{"includes", "flags", "features", "negative", "esid"}

// runningEntries returns the front matter without its prose, which is most of it and slow to parse.
func runningEntries(front string) string {
	var kept strings.Builder
	margin, keep := -1, false
	for line := range strings.FieldsFuncSeq(front, func(r rune) bool { return r == '\n' || r == '\r' }) {
		words := strings.TrimLeft(line, " \t")
		if words == "" {
			continue
		}
		indent := len(line) - len(words)
		if margin < 0 {
			margin = indent
		}
		if key, _, isEntry := strings.Cut(words, ":"); isEntry && indent <= margin {
			keep = slices.Contains(runningKeys, key)
		}
		if keep {
			kept.WriteString(line + "\n")
		}
	}
	return kept.String()
}

// Has reports whether the test has a flag.
func (m Metadata) Has(flag string) bool { return slices.Contains(m.Flags, flag) }

// A Mode is one way to run a test.
type Mode string

// The modes.
const (
	Sloppy Mode = "non-strict"
	Strict Mode = "strict"
	Module Mode = "module"
)

// Modes returns the ways in which the test must pass.
func (m Metadata) Modes() []Mode {
	switch {
	case m.Has("module"):
		return []Mode{Module}
	case m.Has("raw"), m.Has("noStrict"):
		return []Mode{Sloppy}
	case m.Has("onlyStrict"):
		return []Mode{Strict}
	}
	return []Mode{Sloppy, Strict}
}

// commonHarness is evaluated before every test that is not raw.
var commonHarness = []string{"assert.js", "sta.js"}

// Harness returns the files of the harness that the test needs after the common ones.
func (m Metadata) Harness() []string {
	switch {
	case m.Has("raw"):
		return nil
	case m.Has("async"):
		return append([]string{"doneprintHandle.js"}, m.Includes...)
	}
	return m.Includes
}
