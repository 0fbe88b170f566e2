package suite

import (
	"io/fs"
	"slices"

	"github.com/stepcheck/stepcheck/engine/internal/host"
)

// Read returns the text of a test, and its front matter.
func (t Test) Read() (text string, meta Metadata, err error) {
	if text, err = host.ReadFile(t.tree, t.name); err == nil {
		meta, err = ParseMetadata(text)
	}
	return text, meta, err
}

// HarnessOf returns the text of what runs before a test: the files that all have in common, and those that it asks for.
func (s *Suite) HarnessOf(meta Metadata) (common, own string, err error) {
	if meta.Has("raw") {
		return "", "", nil
	}
	for _, name := range slices.Concat(commonHarness, meta.Harness()) {
		data, err := fs.ReadFile(s.tree, "harness/"+name)
		if err != nil {
			return "", "", err
		}
		if slices.Contains(commonHarness, name) {
			common += string(data) + "\n"
		} else {
			own += string(data) + "\n"
		}
	}
	return common, own, nil
}
