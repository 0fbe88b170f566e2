package infer_test

import (
	"flag"
	"slices"
	"strings"
	"testing"

	"github.com/stepcheck/stepcheck/analysis/internal/infer"
	"github.com/stepcheck/stepcheck/analysis/internal/types"
	"github.com/stepcheck/stepcheck/internal/ir"
)

var programs = flag.Uint64("programs", 1000, "how many random programs TestSoundness runs")

// contains reports whether a type has a concrete value, looking into Records to some depth.
func contains(m *types.Model, t *types.Type, d *datum, depth int) bool {
	if t.Has(types.Unknown) {
		return true
	}
	switch d.kind {
	case ir.Integer:
		return slices.ContainsFunc(t.Ranges(), func(r types.Range) bool {
			return r.Class == types.Integer && r.Min <= float64(d.n) && float64(d.n) <= r.Max
		})
	case ir.Enum:
		return slices.Contains(t.Names(), types.Name{Class: types.Enum, Text: d.name})
	case ir.NormalCompletion:
		return t.Normal() != nil && contains(m, t.Normal(), d.value, depth)
	case ir.RecordType:
		return slices.ContainsFunc(t.Shapes(), func(s *types.Shape) bool {
			crate := m.Kind("Crate")
			if d.name == "Crate" && !types.Overlaps(s.Type(), crate.Type) || d.name != "Crate" && s.Kind() == crate {
				return false
			}
			return depth == 0 || !slices.ContainsFunc(fields, func(name string) bool {
				return !contains(m, s.Type().Field(m.Field(name)), d.fields[name], depth-1)
			})
		})
	default:
		return t.Has(map[ir.TypeKind]types.Bits{
			ir.Undefined: types.Undefined, ir.True: types.True, ir.False: types.False, ir.ThrowCompletion: types.Throw,
		}[d.kind])
	}
}

// corrected reports whether the analysis has found a mistake, and gone on as if it were mended.
func corrected(facts *infer.Facts) bool {
	return slices.ContainsFunc(slices.Collect(infer.Each[*infer.Test](facts)), func(t *infer.Test) bool { return t.TakenFor != nil })
}

// TestSoundness runs random programs, and checks that each alias has a value of
// its inferred type at each instruction, and that each call meets a guard.
func TestSoundness(t *testing.T) {
	var sum tally
	seeds := []uint64{1900, 37824, 73205} // these have shown faults
	for seed := range *programs {
		seeds = append(seeds, seed)
	}
	for _, seed := range seeds {
		g := generate(seed)
		a, err := infer.Analyse(t.Context(), g.program, infer.Options{})
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		if slices.ContainsFunc(g.program.Funcs, func(fn *ir.Func) bool { return corrected(a.Facts(fn)) }) {
			continue
		}
		trial := &trial{T: t, tally: &sum, Analysis: a, seed: seed, traces: map[*ir.Func]*infer.Trace{}}
		for _, fn := range g.program.Funcs {
			trial.traces[fn] = a.Trace(fn)
		}
		m := &machine{program: g.program, visit: trial.checkAliases}
		for range 8 {
			fn, args := pick(g, g.program.Funcs...), g.arguments()
			m.fuel = 300
			if result := m.run(fn, args); result != nil {
				trial.checkGuards(fn, args, result)
			}
		}
	}
	t.Logf("%d programs: %+v", *programs, sum)
	if sum.known < sum.checked*3/4 || sum.returns < int(*programs) {
		t.Error("too few runs end, or too many types are unknown, for this test to show anything")
	}
}

// A tally counts the runs that end, the values that are checked, and those of them that have a known type.
type tally struct{ returns, checked, known int }

// A trial compares the runs of one program with its analysis.
type trial struct {
	*testing.T
	*tally
	*infer.Analysis
	seed   uint64
	traces map[*ir.Func]*infer.Trace
}

func (t *trial) fail(fn *ir.Func, in ir.Instr, what string) {
	var listing strings.Builder
	if in != nil {
		in.Where().Step.Number = "HERE"
	}
	funcs := t.Program().Funcs
	for _, f := range funcs[:slices.Index(funcs, fn)+1] {
		_ = ir.Print(&listing, f) // a strings.Builder does not fail
	}
	t.Fatalf("seed %d: in %s, %s\n%s", t.seed, fn.Name, what, &listing)
}

func (t *trial) checkAliases(fn *ir.Func, in ir.Instr, env []*datum) {
	inferred := t.traces[fn].Before[in]
	if inferred == nil {
		t.fail(fn, in, "a step runs that was inferred not to")
	}
	for slot, d := range env {
		if d == nil {
			continue
		}
		if t.checked++; !inferred[slot].Has(types.Unknown) {
			t.known++
		}
		if !contains(t.Model(), inferred[slot], d, 2) {
			t.fail(fn, in, fn.Body().Slots[slot]+" is not within "+inferred[slot].String())
		}
	}
}

func (t *trial) checkGuards(fn *ir.Func, args []*datum, result *datum) {
	t.returns++
	meets := func(guard infer.Guard) bool {
		for i, p := range guard.Params {
			if p != nil && !contains(t.Model(), p, args[i], 2) {
				return false
			}
		}
		return contains(t.Model(), guard.Result, result, 3)
	}
	if !slices.ContainsFunc(t.traces[fn].Guards, meets) {
		t.fail(fn, nil, "a call meets none of the guards")
	}
}
