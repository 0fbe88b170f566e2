// Package tally holds a small language: its specification in ecmarkup, and a
// suite of tests in Test262's format. The engine runs it as it runs ECMA-262.
package tally

import (
	"embed"
	"io/fs"
)

//go:embed spec all:suite
var files embed.FS

// The two trees. The entry file of Spec is spec.html.
var (
	Spec  = sub("spec")
	Suite = sub("suite")
)

func sub(dir string) fs.FS {
	tree, _ := fs.Sub(files, dir) // it fails only for a name that is no path
	return tree
}
