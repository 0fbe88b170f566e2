package synth_test

import (
	"io/fs"
	"strings"
	"testing"

	"github.com/stepcheck/stepcheck/engine/internal/host"
	"github.com/stepcheck/stepcheck/engine/internal/synth"
	"github.com/stepcheck/stepcheck/internal/spectest"
	"github.com/stepcheck/stepcheck/internal/tally"
)

// tallyWith returns the specification of the small language, after some edits: old text, new text, and so on.
func tallyWith(t testing.TB, edits ...string) *host.Spec {
	t.Helper()
	data, err := fs.ReadFile(tally.Spec, "spec.html")
	if err != nil {
		t.Fatal(err)
	}
	text := string(data)
	for i := 0; i < len(edits); i += 2 {
		if !strings.Contains(text, edits[i]) {
			t.Fatalf("the specification does not say %q", edits[i])
		}
		text = strings.Replace(text, edits[i], edits[i+1], 1)
	}
	return host.NewSpec(spectest.Link(t, text).Program())
}

func search(t testing.TB, spec *host.Spec, opts synth.Options) *synth.Result {
	t.Helper()
	result, err := synth.New(spec).Search(t.Context(), opts)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func TestSearchReachesTheSteps(t *testing.T) {
	spec := tallyWith(t)
	result := search(t, spec, synth.Options{Programs: 4000})
	for _, step := range spec.Steps() {
		// No program can get hold of an error, and a loop's body counts only in one that ends.
		text := step.Span.Text()
		if result.Covered[step] == nil && !strings.Contains(text, `*"message"*`) && !strings.HasPrefix(text, "Perform ? Run of |Block|") {
			t.Errorf("no program reaches %q", text)
		}
	}
}
