package synth_test

import (
	"context"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/stepcheck/stepcheck/engine/internal/host"
	"github.com/stepcheck/stepcheck/engine/internal/interp"
	"github.com/stepcheck/stepcheck/engine/internal/synth"
	"github.com/stepcheck/stepcheck/internal/ir"
	"github.com/stepcheck/stepcheck/internal/spectest"
	"github.com/stepcheck/stepcheck/internal/tally"
)

// tallyWith returns the specification of the small language, after some edits: old text, new text, and so on.
func tallyWith(t testing.TB, edits ...string) *host.Spec {
	t.Helper()
	return host.NewSpec(spectest.Link(t, spectest.Edited(t, tally.Spec, 1, edits)).Program())
}

func search(t testing.TB, spec *host.Spec, opts synth.Options) *synth.Result {
	t.Helper()
	result, err := synth.New(spec).Search(t.Context(), opts)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

// stepWith returns the one step that has some words.
func stepWith(t testing.TB, spec *host.Spec, words string) *ir.Step {
	t.Helper()
	steps := slices.DeleteFunc(spec.Steps(), func(step *ir.Step) bool { return !strings.Contains(step.Span.Text(), words) })
	if len(steps) != 1 {
		t.Fatalf("%d steps say %q", len(steps), words)
	}
	return steps[0]
}

// keptFor returns the program that is kept for an outcome at a step.
func keptFor(t testing.TB, result *synth.Result, step *ir.Step, outcome synth.Outcome) synth.Kept {
	t.Helper()
	for _, k := range result.Kept {
		if slices.ContainsFunc(k.Branches, func(b synth.Branch) bool { return b.Step == step && b.Outcome == outcome }) {
			return k
		}
	}
	t.Fatalf("no program is kept for which %q %s", step.Span.Text(), outcome)
	return synth.Kept{}
}

const sizeResult = "1. Return 𝔽(_length_)."

func TestSearchReachesTheSteps(t *testing.T) {
	const programs = 4000
	spec := tallyWith(t)
	result := search(t, spec, synth.Options{Programs: programs})
	for _, step := range spec.Steps() {
		// No program can get hold of an error, and a loop's body counts only in one that ends.
		text := step.Span.Text()
		if result.Covered[step] == nil && !strings.Contains(text, `*"message"*`) && !strings.HasPrefix(text, "Perform ? Run of |Block|") {
			t.Errorf("no program reaches %q", text)
		}
	}
	if result.Programs != programs || result.BranchesCovered < result.Branches*3/4 || len(result.Faults) > 0 {
		t.Errorf("%d programs took %d of %d branches; faults: %v", result.Programs, result.BranchesCovered, result.Branches, result.Faults)
	}

	// A host that knows nothing of the search agrees with what is said of each program.
	h := host.New(t.Context(), spec, host.Options{ExactCoverage: true}, nil)
	defer h.Close()
	for _, k := range result.Kept {
		end := h.Run(t.Context(), k.Runnable())
		reached := h.TakeCoverage()
		if end.Kind != k.Ending.Kind || len(k.Branches) == 0 {
			t.Errorf("%q ends as %v, but is kept as %v for %v", k.Source, end.Kind, k.Ending.Kind, k.Branches)
		}
		for _, b := range k.Branches {
			if reached[b.Step] == nil {
				t.Errorf("%q does not reach %q", k.Source, b.Step.Span.Text())
			}
		}
	}
}

func TestEachOutcomeHasItsProgram(t *testing.T) {
	const programs = 3000
	spec := tallyWith(t)
	guard, call := stepWith(t, spec, "If _count_ is not an integral Number"), stepWith(t, spec, "Let _callee_ be ? Run")
	loop := stepWith(t, spec, "For each code point _point_")
	result := search(t, spec, synth.Options{Programs: programs, Aim: []*ir.Step{guard, call, loop}})
	// The outcome is that of "_count_ is an integral Number", which the step negates.
	if k := keptFor(t, result, guard, interp.Holds); k.Ending.Kind != host.Completed || !strings.Contains(k.Source, "Text.repeat(") {
		t.Errorf("the guard is passed by %q", k.Source)
	}
	if k := keptFor(t, result, guard, interp.Fails); k.Ending.Kind != host.Threw || k.Ending.Step.Step() != guard {
		t.Errorf("the guard is failed by %q, which ends at %v", k.Source, k.Ending.Step)
	}
	if k := keptFor(t, result, call, interp.Abrupt); k.Ending.Kind != host.Threw {
		t.Errorf("the callee throws in %q", k.Source)
	}
	keptFor(t, result, loop, interp.Repeats)
	for _, k := range result.Kept {
		for _, b := range k.Branches {
			if b.Step != guard && b.Step != call && b.Step != loop {
				t.Errorf("%q is kept for %q, which is no aim", k.Source, b.Step.Span.Text())
			}
		}
	}
	if result.Programs == programs {
		t.Error("the search goes on when all is found")
	}
}

func TestSearchFollowsTheText(t *testing.T) {
	const (
		marked     = `1. Return *"marked"*.`
		textClause = `<emu-clause id="sec-text.size"`
		minus      = "      Sum `-` Term\n"
		nameCase   = "<emu-grammar>Term : Name</emu-grammar>"
	)
	for name, c := range map[string]struct {
		edits []string
		has   string
	}{
		"a String that a step compares": {
			[]string{sizeResult, "1. If _text_ is *\"sesame\"*, then\n          " + marked + "\n        " + sizeResult}, `Text.size("sesame")`,
		},
		"a number that a step compares": {
			[]string{"1. Let _done_ be 0.", "1. If ℝ(_count_) = 4711, then\n          " + marked + "\n        1. Let _done_ be 0."}, "4711",
		},
		"a new function": {
			[]string{textClause, `<emu-clause id="sec-text.apply" type="built-in function">
        <h1>Text.apply ( _text_, _action_ )</h1>
        <emu-alg>
          1. If _text_ is not a String, throw a *TypeError* exception.
          1. Perform ? Call(_action_, *undefined*, « _text_ »).
          ` + marked + `
        </emu-alg></emu-clause>` + textClause},
			"Text.apply(",
		},
		"a new operator": {
			[]string{minus, minus + "      Sum `@` Term\n", nameCase, "<emu-grammar>Sum : Sum `@` Term</emu-grammar>" + `
        <emu-alg>
          1. Let _left_ be ? Run of the derived |Sum| with argument _scope_.
          1. Let _right_ be ? Run of |Term| with argument _scope_.
          1. If _left_ is not a String or _right_ is not a String, throw a *TypeError* exception.
          ` + marked + `
        </emu-alg>` + nameCase},
			" @ ",
		},
	} {
		t.Run(name, func(t *testing.T) {
			spec := tallyWith(t, c.edits...)
			step := stepWith(t, spec, `*"marked"*`)
			k := keptFor(t, search(t, spec, synth.Options{Programs: 5000, Aim: []*ir.Step{step}}), step, interp.Reached)
			if !strings.Contains(k.Source, c.has) {
				t.Errorf("the program is %q, which lacks %s", k.Source, c.has)
			}
		})
	}
}

// onCores returns the programs that a search keeps on a machine with some number of cores.
func onCores(t *testing.T, cores int, spec *host.Spec, opts synth.Options) (programs []synth.Program) {
	t.Helper()
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(cores))
	for _, k := range search(t, spec, opts).Kept {
		programs = append(programs, k.Program)
	}
	return programs
}

func TestOnlyTheSeedDecides(t *testing.T) {
	spec, opts := tallyWith(t), synth.Options{Seed: 7, Programs: 1200}
	alone := onCores(t, 1, spec, opts)
	if together := onCores(t, 5, spec, opts); len(alone) == 0 || !reflect.DeepEqual(alone, together) {
		t.Errorf("one core keeps %v, and five keep %v", alone, together)
	}
	if opts.Seed++; reflect.DeepEqual(alone, onCores(t, 1, spec, opts)) {
		t.Error("another seed gives the same programs")
	}
}

func TestGoal(t *testing.T) {
	const programs = 3000
	spec := tallyWith(t)
	repeat, size := stepWith(t, spec, "Let _done_ be 0"), stepWith(t, spec, "Return 𝔽(_length_)")
	hasText := synth.GoalFunc(func(_ context.Context, p synth.Program, _ host.Ending) bool {
		return strings.Contains(p.Source, `"needle"`)
	})

	t.Run("met by a value", func(t *testing.T) {
		result := search(t, spec, synth.Options{Programs: programs, Aim: []*ir.Step{size}, Goal: hasText, Values: []string{`"needle"`}})
		if result.Found == nil || !strings.Contains(result.Found.Source, "size") || result.Programs == programs {
			t.Errorf("%d programs found %v", result.Programs, result.Found)
		}
	})
	t.Run("met by a seed", func(t *testing.T) {
		seeds := []synth.Program{{Source: `let x = "needle";`}, {Source: `Text.size("needle");`}}
		result := search(t, spec, synth.Options{Programs: programs, Aim: []*ir.Step{size}, Goal: hasText, Seeds: seeds})
		if result.Found == nil || result.Found.Source != seeds[1].Source {
			t.Errorf("it found %v, and not the seed that reaches the aim", result.Found)
		}
	})
	t.Run("never met", func(t *testing.T) {
		if result := search(t, spec, synth.Options{Programs: 500, Aim: []*ir.Step{size}, Goal: hasText}); result.Found != nil {
			t.Errorf("it found %v", result.Found)
		}
	})
	t.Run("for each step", func(t *testing.T) {
		left := map[string]*ir.Step{"repeat": repeat, "size": size}
		settle := func(p synth.Program, _ host.Ending) (done []*ir.Step) {
			for name, step := range left {
				if strings.Contains(p.Source, name) {
					done = append(done, step)
					delete(left, name)
				}
			}
			return done
		}
		always := synth.GoalFunc(func(context.Context, synth.Program, host.Ending) bool { return true })
		result := search(t, spec, synth.Options{Programs: programs, Aim: []*ir.Step{repeat, size}, Goal: always, Settle: settle})
		if len(left) > 0 || result.Programs == programs {
			t.Errorf("after %d programs, %v is left", result.Programs, left)
		}
	})
}

func TestFaults(t *testing.T) {
	spec := tallyWith(t, sizeResult, "1. Assert: _length_ > 0.\n        "+sizeResult)
	assertion := stepWith(t, spec, "Assert: _length_ > 0")
	result := search(t, spec, synth.Options{Programs: 3000})
	if len(result.Faults) != 1 || result.Faults[0].Ending.Step.Step() != assertion || !strings.Contains(result.Faults[0].Source, `""`) {
		t.Fatalf("the faults are %v", result.Faults)
	}
	if k := keptFor(t, result, assertion, interp.Reached); k.Ending.Kind == host.Faulted {
		t.Errorf("%q is kept, though it goes wrong", k.Source)
	}
	elsewhere, seeds := []*ir.Step{stepWith(t, spec, "Perform HostEnqueuePromiseJob")}, []synth.Program{result.Faults[0].Program}
	if faults := search(t, spec, synth.Options{Programs: 3, Aim: elsewhere, Seeds: seeds}).Faults; len(faults) > 0 {
		t.Errorf("a search for another step reports %v", faults)
	}
}

func TestSearchEndsWithItsContext(t *testing.T) {
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	var last synth.Progress
	result, err := synth.New(tallyWith(t)).Search(ctx, synth.Options{Progress: func(p synth.Progress) {
		if last = p; p.Programs > 300 {
			stop()
		}
	}})
	if err != nil || len(result.Kept) == 0 || last != (synth.Progress{Programs: result.Programs, Kept: len(result.Kept)}) {
		t.Errorf("it gave %v and %v, after the progress %v", result, err, last)
	}
}

func TestSearchNeedsARealm(t *testing.T) {
	spec := tallyWith(t, "1. Let _realm_ be a new Realm Record.", "1. Wish for a realm.")
	if _, err := synth.New(spec).Search(t.Context(), synth.Options{Programs: 10}); err == nil || !strings.Contains(err.Error(), "Wish for") {
		t.Errorf("the error is %v", err)
	}
}

func TestAwkwardGrammars(t *testing.T) {
	const term, programs = "    Term :\n", 300
	var vast strings.Builder
	vast.WriteString("    BigA :\n      `(`\n\n")
	for _, level := range "BCDE" {
		vast.WriteString("    Big" + string(level) + " :\n     " + strings.Repeat(" Big"+string(level-1), 12) + "\n\n")
	}
	for name, grammar := range map[string]string{
		"no derivation":   "    Ever :\n      `(` Ever `)`\n\n" + term + "      `<` Ever\n",
		"a vast one":      vast.String() + term + "      `<` BigE\n",
		"an empty term":   term + "      [empty]\n",
		"an unknown name": term + "      `<` Unheard\n",
	} {
		t.Run(name, func(t *testing.T) {
			if result := search(t, tallyWith(t, term, grammar), synth.Options{Programs: programs}); result.Programs != programs {
				t.Errorf("it tried %d programs", result.Programs)
			}
		})
	}
}
