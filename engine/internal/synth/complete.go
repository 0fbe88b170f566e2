package synth

import (
	"slices"
	"strings"
)

// What the phrases of the vocabulary may rely on.
const (
	strictDirective = `"use strict";`
	logUse          = "log.push("
	logDeclaration  = "var log = [];"
)

// needs has the texts that are an early error unless a program has a certain other.
var needs = []struct{ text, context string }{{"#a", "class"}, {"super", "class"}}

var importable = []string{"a_FIXTURE.js", "b_FIXTURE.js", "c_FIXTURE.json"}

// complete gives a program the class, the log and the modules that it refers to, and no other modules.
func (w *writer) complete(p Program) Program {
	for _, need := range needs {
		isMissing := strings.Contains(p.Source, need.text) && !strings.Contains(p.Source, need.context)
		if isMissing && !p.Module && w.vocabulary["around "+need.text] != nil && w.chance(85) {
			p.Source = w.afterHoisted(w.phraseWith("around "+need.text, holes{"it": inOneLine(p.Source)}))
		}
	}
	if strings.Contains(p.Source, logUse) && !strings.Contains(p.Source, "var log") {
		rest, isStrict := strings.CutPrefix(p.Source, strictDirective)
		if p.Source = lines(logDeclaration, rest); isStrict {
			p.Source = lines(strictDirective, p.Source)
		}
	}
	w.variables = nil
	for range importable {
		for _, name := range importable {
			has := func(f File) bool { return f.Name == name }
			if p.refersTo(name) && !slices.ContainsFunc(p.Imports, has) {
				text := w.afterHoisted(w.phrase("file " + name[strings.LastIndexByte(name, '.'):]))
				p.Imports = append(slices.Clip(p.Imports), File{name, text})
			}
		}
	}
	return p.withoutStrayImports()
}
