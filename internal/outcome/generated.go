package outcome

import (
	"maps"
	"slices"
	"strings"
)

// A Program is a script or a module that stepcheck has made.
type Program struct {
	Source string `json:"source"`
	Module bool   `json:"module"`
	// Imports are the modules beside it, by name.
	Imports map[string]string `json:"imports,omitempty"`
}

// Listing returns the program as one text, with its imports after it.
func (p Program) Listing() string {
	text := strings.TrimRight(p.Source, "\n")
	if p.Module {
		text = "// a module\n" + text
	}
	for _, name := range slices.Sorted(maps.Keys(p.Imports)) {
		text += "\n// " + name + "\n" + strings.TrimRight(p.Imports[name], "\n")
	}
	return text
}

// A GeneratedTest is a file in Test262's format. One that has imports is alone with them in its directory.
type GeneratedTest struct {
	Path    string            `json:"path"`
	Source  string            `json:"source"`
	Imports map[string]string `json:"imports,omitempty"`
	Steps   []Place           `json:"steps"` // that it is there for
}

// Listing returns the file, with its imports after it.
func (t GeneratedTest) Listing() string {
	return Program{Source: t.Source, Imports: t.Imports}.Listing()
}

// Code returns the same without the front matter.
func (t GeneratedTest) Code() string {
	before, rest, _ := strings.Cut(t.Listing(), "/*---")
	_, after, _ := strings.Cut(rest, "---*/")
	return before + strings.TrimLeft(after, "\n")
}

// Offer keeps those of some tests that are there for an untested step or a difference.
func (b *Behaviour) Offer(tests []GeneratedTest) {
	for _, t := range tests {
		t.Steps = slices.DeleteFunc(slices.Clone(t.Steps), func(step Place) bool { return !slices.Contains(b.Untested, step) })
		if len(t.Steps) > 0 || slices.ContainsFunc(b.Differences, func(d Difference) bool { return d.Test == t.Path }) {
			b.Generated = append(b.Generated, t)
		}
	}
}

// A Fault is a program under which the specification goes wrong at a step.
type Fault struct {
	Program
	Message string `json:"message"`
	Place
}

// A Difference is a program whose result is not the same on two versions. Its place is the first changed step that it reaches.
type Difference struct {
	Program
	// What is the expression whose values are Base and Head. If it is empty, they say how the program ends.
	What string `json:"what,omitempty"`
	Base string `json:"base"`
	Head string `json:"head"`
	// Fault is set if one of the versions goes wrong, as when an assertion does not hold.
	Fault bool `json:"fault,omitempty"`
	Place
	// Test is the path of a generated test that passes on the head and fails on the base, if there is one.
	Test string `json:"test,omitempty"`
}

// Contrast says in a sentence how the versions differ. Code marks a piece of code, and prose other words.
func (d Difference) Contrast(code, prose func(string) string) string {
	if d.What == "" {
		return "Before, " + prose(d.Base) + "; now " + prose(d.Head) + "."
	}
	return code(d.What) + " was " + code(d.Base) + ", and is now " + code(d.Head) + "."
}
