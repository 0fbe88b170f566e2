package interp_test

import (
	_ "embed"
	"testing"

	"github.com/stepcheck/stepcheck/engine/internal/interp"
	"github.com/stepcheck/stepcheck/internal/spectest"
)

//go:embed testdata/region.steps
var regionSteps string

// withWays runs a function with an object that has the fixture's internal methods, and a holder that is older than their calls.
func withWays(t *testing.T, run func(m *interp.Machine, object, holder interp.Value)) {
	t.Helper()
	m := interp.New(spectest.Link(t, regionSteps).Program(), interp.Options{})
	defer m.Close()
	m.Checkpoint()
	err := m.Run(t.Context(), func() {
		object := m.NewObject()
		m.Install(object, "sec-ways", "")
		run(m, object, m.Call("NewHolder", object))
	})
	if err != nil {
		t.Fatal(err)
	}
}

func TestWhatOutlastsACallIsNotTakenBack(t *testing.T) {
	for _, way := range []string{"InResult", "InField", "InNewField", "InList", "InClosure", "InInnerCall", "InContext", "InEvaluation"} {
		t.Run(way, func(t *testing.T) {
			withWays(t, func(m *interp.Machine, object, holder interp.Value) {
				made := m.CallMethod(object, "[["+way+"]]", holder)
				later := m.Call("Make", interp.Integer(8)) // in the same memory, if that was taken back
				if way != "InResult" {
					made = m.Call("Find", holder, interp.String(way))
				}
				for n, list := range map[int]interp.Value{7: made, 8: later} {
					if items := m.Items(list); len(items) != 20 || m.Get(items[19], "N").Int() != n {
						t.Errorf("the List of %d has become %s", n, m.Describe(list))
					}
				}
			})
		})
	}
}

func TestACallThatKeepsNothingNeedsNoMemory(t *testing.T) {
	withWays(t, func(m *interp.Machine, object, holder interp.Value) {
		calls := func() {
			for range 10_000 { // which make more Records than the arena holds
				m.CallMethod(object, "[[Nowhere]]", holder)
			}
		}
		if n := testing.AllocsPerRun(1, calls); n > 20_000 {
			t.Errorf("the calls allocate %.0f times", n)
		}
	})
}
