// Package harness has as much of Test262's harness as generated tests use, so that they can be tried without a copy of the suite.
package harness

import (
	_ "embed"
	"io/fs"
	"testing/fstest"
)

//go:embed assets/harness.js
var source []byte

// Tree returns a suite with no tests. One file defines everything, and the others that a test may include are empty.
func Tree() fs.FS {
	tree := fstest.MapFS{"harness/assert.js": {Data: source}}
	for _, name := range []string{"sta.js", "doneprintHandle.js", "propertyHelper.js", "isConstructor.js", "compareArray.js"} {
		tree["harness/"+name] = &fstest.MapFile{}
	}
	return tree
}
