// Package synth searches for programs that reach the steps and branches of a specification.
//
// All that it knows of the steps is read from the text at hand: the points that a run
// can pass (chart.go), what the steps test their values for (clue.go), the productions
// (grammar.go) and the built-in functions (builtin.go). A writer makes a program from those
// and from a vocabulary of values (value.go, derive.go, call.go), or changes one that came near
// (target.go, approach.go, mutate.go). The search runs programs in rounds, keeps the smallest for each
// point (search.go, admit.go), and shrinks what is new (shrink.go).
package synth

import (
	"path"
	"regexp"
	"slices"
	"strings"
	"testing/fstest"

	"github.com/stepcheck/stepcheck/engine/internal/host"
)

// A Program is a script or a module.
type Program struct {
	Source string
	Module bool
	// Imports are the modules that it may import, each as "./" and its name.
	Imports []File
}

// A File is a module that a program imports.
type File struct{ Name, Source string }

// Runnable returns the program as a host takes it.
func (p Program) Runnable() host.Program {
	runnable := host.Program{Main: &host.Source{Name: "main.js", Text: []rune(p.Source)}, Module: p.Module}
	if len(p.Imports) > 0 {
		files := fstest.MapFS{}
		for _, f := range p.Imports {
			files[f.Name] = &fstest.MapFile{Data: []byte(f.Source)}
		}
		runnable.Files = files
	}
	return runnable
}

// What adds to the size of a program besides its length.
const (
	moduleSize = 10
	fileSize   = 20
	// Little can be asserted of a program whose result may differ between machines.
	unsteadySize = 30
)

// unsteady has texts that read the clock, or whose result the specification leaves to implementations.
var unsteady = []string{"Date()", "Date;", "Date)", "**"}

// naming matches the words by which a line keeps its result in a variable.
var naming = regexp.MustCompile(`^(?:var|let) \w+ = `)

// Size is the measure by which one program is smaller than another. It is about the length of
// the text. Keeping a result in a variable is better than free, since a test can then assert it.
func (p Program) Size() int {
	size := len(p.Source)
	for line := range strings.Lines(p.Source) {
		if strings.HasPrefix(line, "var ") || strings.HasPrefix(line, "let ") {
			if words := naming.FindString(line); words != "" {
				size -= len(words) + 1
			}
		}
	}
	for _, text := range unsteady {
		size += unsteadySize * strings.Count(p.Source, text)
	}
	if p.Module {
		size += moduleSize
	}
	for _, f := range p.Imports {
		size += fileSize + len(f.Source)
	}
	return size
}

// text returns the text of the program itself, which is file 0, or of one of its imports.
func (p Program) text(file int) (source string, module bool) {
	if file == 0 {
		return p.Source, p.Module
	}
	return p.Imports[file-1].Source, true
}

// with returns the program with another text for one file.
func (p Program) with(file int, source string) Program {
	if file == 0 {
		p.Source = source
	} else {
		p.Imports = slices.Clone(p.Imports)
		p.Imports[file-1].Source = source
	}
	return p
}

// refersTo reports whether the program, or another of its imports, names a file.
func (p Program) refersTo(name string) bool {
	names := func(f File) bool { return f.Name != name && strings.Contains(f.Source, name) }
	return strings.Contains(p.Source, name) || slices.ContainsFunc(p.Imports, names)
}

func (p Program) withoutStrayImports() Program {
	if len(p.Imports) > 0 {
		p.Imports = slices.DeleteFunc(slices.Clone(p.Imports), func(f File) bool { return !p.refersTo(path.Base(f.Name)) })
	}
	return p
}

// lines joins statements, leaving out those that are empty.
func lines(statements ...string) string {
	var b strings.Builder
	for _, s := range statements {
		if s = strings.TrimSpace(s); s != "" {
			b.WriteString(s + "\n")
		}
	}
	return b.String()
}
