package model

import (
	_ "embed"
	"sync"

	"github.com/stepcheck/stepcheck/extract/internal/markup"
	"github.com/stepcheck/stepcheck/extract/internal/phrase"
	"github.com/stepcheck/stepcheck/internal/source"
)

// preludeLibrary is the library under which reports cite the prelude.
const preludeLibrary = "stepcheck"

//go:embed prelude.html
var preludeText string

// prelude returns the document that states what ECMA-262 defines only in prose.
var prelude = sync.OnceValue(func() *Document { return parsePrelude(preludeText) })

// Prepare does the work that the first call of Link would otherwise start with.
func Prepare() {
	prelude()
	phrase.PrepareWordings()
}

func parsePrelude(text string) *Document {
	tree, err := markup.Parse(&source.File{Name: "prelude.html", Library: preludeLibrary, Text: text})
	if err != nil {
		panic("the prelude does not parse: " + err.Error())
	}
	return &Document{Tree: tree}
}
