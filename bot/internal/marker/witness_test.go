package marker

import (
	"testing"

	"github.com/stepcheck/stepcheck/internal/outcome"
)

// The stored line is what comments on GitHub hold. It must never change.
func TestWitnessVersion1(t *testing.T) {
	const stored = `<!-- stepcheck:v1 finding {"names":["a"],"rule":"assertion","state":"open","witness":{"commit":"c",` +
		`"data":"eyJzb3VyY2UiOiJAZiAtLVx1MDAzZSIsIm1vZHVsZSI6dHJ1ZSwibWVzc2FnZSI6Im0iLCJmaWxlIjoiZSIsImxpbmUiOjF9"}} -->`
	want := outcome.Witness{Source: "@f -->", Module: true, Message: "m", Place: outcome.Place{File: "e", Line: 1}}
	written := Body{Entries: []Entry{{Names: []string{"a"}, Rule: "assertion", State: Open, Witness: Keep(want, "c")}}}.String()
	if written != stored {
		t.Errorf("wrote %s", written)
	}
	if got := Parse(stored).Entries[0].Witness.Read(); got == nil || *got != want {
		t.Errorf("read %+v", got)
	}
	if got := (&Witness{Data: []byte("{")}).Read(); got != nil {
		t.Errorf("read %+v from a broken marker", got)
	}
}
