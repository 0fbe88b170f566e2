package watch

import (
	"io/fs"
	"testing"
	"testing/fstest"
)

func TestASaveThatGoesOnAfterItWasRead(t *testing.T) {
	files := fstest.MapFS{"spec.html": {Data: []byte("half")}}
	read := func() *Tree {
		tree := New(files)
		if _, err := fs.ReadFile(tree, "spec.html"); err != nil {
			t.Fatal(err)
		}
		return tree
	}
	tree := read()
	if files["spec.html"].Data = []byte("half and half"); tree.Settled() {
		t.Error("a file that has grown since it was read counts as settled")
	}
	if tree = read(); !tree.Settled() {
		t.Error("a file that is as it was read does not count as settled")
	}
	files["spec.html"].Data = nil
	if changed := tree.Wait(t.Context()); changed != "spec.html" {
		t.Errorf("Wait returns %q", changed)
	}
}
