package synth_test

import (
	"reflect"
	"testing"

	"github.com/stepcheck/stepcheck/engine/internal/host"
	"github.com/stepcheck/stepcheck/engine/internal/interp"
	"github.com/stepcheck/stepcheck/engine/internal/synth"
	"github.com/stepcheck/stepcheck/internal/ir"
	"github.com/stepcheck/stepcheck/internal/spectest"
)

func ecma262(t *testing.T) *host.Spec {
	t.Helper()
	return host.NewSpec(spectest.ECMA262(t).Program())
}

func TestCorpusSearch(t *testing.T) {
	spec := ecma262(t)
	t.Run("coverage", func(t *testing.T) {
		result, steps, covered := search(t, spec, synth.Options{Programs: 6000}), spec.Steps(), 0
		for _, step := range steps {
			if result.Covered[step] != nil {
				covered++
			}
		}
		if covered < len(steps)*55/100 {
			t.Errorf("the programs reach %d of %d steps", covered, len(steps))
		}
	})
	t.Run("cores", func(t *testing.T) {
		opts := synth.Options{Programs: 1500}
		if !reflect.DeepEqual(onCores(t, 1, spec, opts), onCores(t, 3, spec, opts)) {
			t.Error("three cores keep other programs than one")
		}
	})
	t.Run("aim", func(t *testing.T) {
		aim := []*ir.Step{
			stepWith(t, spec, `CreateDataPropertyOrThrow(_obj_, *"status"*, *"rejected"*)`),
			stepWith(t, spec, `Let _ref_ be *"$$"*`),
			stepWith(t, spec, "Assert: This is a circular import request"),
		}
		result := search(t, spec, synth.Options{Programs: 20_000, Aim: aim})
		for _, step := range aim {
			keptFor(t, result, step, interp.Reached)
		}
	})
}
