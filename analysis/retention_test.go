package analysis_test

import (
	"runtime"
	"testing"
	"unsafe"
	"weak"

	"github.com/stepcheck/stepcheck/analysis"
	"github.com/stepcheck/stepcheck/extract"
	"github.com/stepcheck/stepcheck/internal/spectest"
)

// expectTextReleased checks two versions, the second with all that it can take from the
// first, and fails if any of that is a slice of the first one's text.
func expectTextReleased(t *testing.T, load func() *extract.Spec) {
	t.Helper()
	first := load()
	funcs := first.Program().Funcs
	text := weak.Make(unsafe.StringData(funcs[len(funcs)-1].Header.File.Text))
	result, err := analysis.Check(t.Context(), load(), analysis.Options{Previous: check(t, first)})
	if err != nil {
		t.Fatal(err)
	}
	for range 3 { // pools take two collections to empty
		runtime.GC()
	}
	if text.Value() != nil {
		t.Error("the text of the first version is still in memory")
	}
	runtime.KeepAlive(result)
}

const storesNode = `<emu-grammar type="definition">Item : Word</emu-grammar>
<emu-table caption="Shelf Record Fields"><table>
<tr><th>Field Name</th><th>Value</th></tr><tr><td>[[Code]]</td><td>a Parse Node</td></tr>
</table></emu-table>
op Shelve ( _item_: an |Item| Parse Node ): a Shelf Record
  1. Return the Shelf Record { [[Code]]: _item_ }.
`

func TestNoVersionOutlivesTheNext(t *testing.T) {
	for _, name := range []string{"syntax", "traced"} {
		t.Run(name, func(t *testing.T) {
			expectTextReleased(t, func() *extract.Spec { return spectest.Link(t, withCore(t, fixture(t, name))) })
		})
	}
	t.Run("a stored Parse Node", func(t *testing.T) {
		expectTextReleased(t, func() *extract.Spec { return spectest.Link(t, storesNode) })
	})
	t.Run("ECMA-262", func(t *testing.T) {
		expectTextReleased(t, func() *extract.Spec { return extract.Link(read(t, "ecma262", ""), extract.LinkOptions{}) })
	})
}
