package analysis_test

import (
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/stepcheck/stepcheck/analysis"
	"github.com/stepcheck/stepcheck/internal/spectest"
)

// Only the prelude gives the type of [[ArrayBufferByteLength]].
const buffers = `
<emu-clause id="sec-buffers"><h1>Properties of ArrayBuffer Instances</h1>
<p>ArrayBuffer instances each have an [[ArrayBufferData]] internal slot and an [[ArrayBufferByteLength]] internal slot.</p>
</emu-clause>

op Empty ( _buffer_: an ArrayBuffer ): ~unused~
  1. Set _buffer_.[[ArrayBufferByteLength]] to 0.
  1. Return ~unused~.

op Shrink ( _buffer_: an ArrayBuffer ): ~unused~
  1. Set _buffer_.[[ArrayBufferByteLength]] to 1.
  1. Return ~unused~.

op Grow ( _buffer_: an ArrayBuffer ): ~unused~
  1. Set _buffer_.[[ArrayBufferByteLength]] to 2.
  1. Return ~unused~.

op Next ( _cursor_: a Cursor Record ): an ECMAScript language value
  1. Return Advance(_cursor_).

op Relay ( _item_: an ECMAScript language value or ~done~ ): an ECMAScript language value or ~done~
  1. Return _item_.

op Name ( _cursor_: a Cursor Record ): ~unused~
  1. Perform ! Lookup(_cursor_, *"name"*).
  1. Return ~unused~.
`

func TestWhatAChangeIsBlamedFor(t *testing.T) {
	const throughHelper = "Let _item_ be Advance(_cursor_).\n  1. Return Relay(_item_)."
	for name, c := range map[string]struct {
		edits []string
		want  []string
	}{
		"one step against an assumption": {[]string{"to 1.", `to *"one"*.`}, []string{"warning field Shrink"}},
		"every step against it":          {[]string{"to 0.", `to *"none"*.`, "to 1.", `to *"one"*.`, "to 2.", `to *"two"*.`}, nil},
		"an old result through a helper": {[]string{"Return Advance(_cursor_).", throughHelper}, nil},
		"an old result made certain":     {[]string{"Return Advance(_cursor_).", "Return ~done~."}, []string{"error return-type Next"}},
		"a step that was wrong before":   {[]string{"Lookup(_cursor_,", "Lookup(_cursor_.[[Owner]],"}, nil},
	} {
		t.Run(name, func(t *testing.T) {
			base := check(t, spectest.Link(t, withCore(t, buffers)))
			head := check(t, spectest.Link(t, withCore(t, strings.NewReplacer(c.edits...).Replace(buffers))))
			var got []string
			for _, f := range posted(analysis.Compare(base, head).Findings) {
				got = append(got, string(f.Severity)+" "+f.Rule+" "+f.Algorithm)
			}
			if diff := cmp.Diff(c.want, got); diff != "" {
				t.Error(diff)
			}
			for _, f := range posted(head.Report().Findings) {
				if f.Rule == "field" {
					t.Errorf("the version by itself is faulted on an assumption: %s", f.Message)
				}
			}
		})
	}
}
