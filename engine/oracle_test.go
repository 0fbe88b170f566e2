package engine_test

import (
	"fmt"
	"io/fs"
	"maps"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/stepcheck/stepcheck/analysis"
	"github.com/stepcheck/stepcheck/engine/internal/host"
	"github.com/stepcheck/stepcheck/engine/internal/interp"
	"github.com/stepcheck/stepcheck/engine/internal/suite"
	"github.com/stepcheck/stepcheck/extract"
	"github.com/stepcheck/stepcheck/internal/ir"
	"github.com/stepcheck/stepcheck/internal/observed"
	"github.com/stepcheck/stepcheck/internal/tally"
)

// An oracle holds a run to what the analysis inferred. It serves one machine.
type oracle struct {
	inferred *analysis.Result
	m        *interp.Machine

	unentered map[*ir.Func]bool // of the algorithms of the text; the host makes others
	claims    map[ir.Expr]*claim
	unreached map[ir.Instr]*ir.Func

	test, values  int // the tests that have ended, and the values that were tested
	disagreements map[string]bool
}

// A claim is the inferred type of an expression.
type claim struct {
	fn          *ir.Func
	excludes    func(observed.Value) string
	test, tries int
	everTried   bool
}

// triesPerTest bounds the values of one expression that are tested in one test.
const triesPerTest = 16

func (o *oracle) Enter(call *interp.Call) {
	if o.m = call.Machine; !o.unentered[call.Func] {
		return
	}
	delete(o.unentered, call.Func)
	algorithm := o.inferred.Inspect().Algorithm(call.Func)
	if algorithm == nil {
		return
	}
	for e, excludes := range algorithm.Claims() {
		o.claims[e] = &claim{fn: call.Func, excludes: excludes}
	}
	for _, in := range algorithm.Unreached() {
		o.unreached[in] = call.Func
	}
}

func (o *oracle) Step(in ir.Instr) {
	if fn := o.unreached[in]; fn != nil {
		o.disagree(interp.Site{Func: fn, Instr: in}, "it was inferred never to run")
		delete(o.unreached, in)
	}
}

func (o *oracle) Evaluated(e ir.Expr, v interp.Value) {
	c := o.claims[e]
	if c == nil || !isValue(v) {
		return
	}
	if c.test != o.test {
		c.test, c.tries = o.test, 0
	}
	if c.tries++; c.tries > triesPerTest {
		return
	}
	o.values++
	c.everTried = true
	if why := c.excludes(seen{o.m, v}); why != "" {
		o.disagree(siteOf(c.fn, e), fmt.Sprintf("“%s”: %s", strings.Join(strings.Fields(e.Place().Text()), " "), why))
		c.excludes = func(observed.Value) string { return "" }
	}
}

func (*oracle) Leave(*interp.Call, interp.Value) {}

// siteOf finds the innermost instruction that holds an expression.
func siteOf(fn *ir.Func, e ir.Expr) interp.Site {
	site := interp.Site{Func: fn}
	ir.InspectBlock(fn.Body().Block, func(in ir.Instr) {
		ir.InspectExprs(ir.Block{in}, func(x ir.Expr) {
			if x == e {
				site.Instr = in
			}
		})
	})
	return site
}

func (o *oracle) disagree(site interp.Site, what string) {
	o.disagreements[fmt.Sprintf("%s: %s", site, what)] = true
}

// consult runs tests under an oracle, and returns the disagreements in order, with the count of the expressions that were tested.
func consult(t *testing.T, spec *extract.Spec, tree fs.FS, names []string, steps int64) (disagreements []string, tried int) {
	t.Helper()
	inferred, err := analysis.Check(t.Context(), spec, analysis.Options{})
	if err != nil {
		t.Fatal(err)
	}
	s, err := suite.Open(tree)
	if err != nil {
		t.Fatal(err)
	}
	tests, err := s.Find(names)
	if err != nil {
		t.Fatal(err)
	}
	o := &oracle{
		inferred: inferred, unentered: map[*ir.Func]bool{}, claims: map[ir.Expr]*claim{}, unreached: map[ir.Instr]*ir.Func{},
		disagreements: map[string]bool{},
	}
	for _, fn := range spec.Program().Funcs {
		o.unentered[fn] = true
	}
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1)) // a suite makes a machine for each core
	passed := 0
	_, err = s.Run(t.Context(), host.NewSpec(spec.Program()), tests, suite.Options{
		Host: host.Options{Observer: o, Limits: interp.Limits{Steps: steps}},
		Done: func(i int, result suite.Result) {
			if o.test++; result.Outcome == suite.Pass {
				passed++
			} else if result.Outcome == suite.Fail {
				t.Logf("%s fails: %s", tests[i].Path, result.Message)
			}
		},
	})
	if err != nil {
		t.Fatal(err)
	}
	for _, c := range o.claims {
		if c.everTried {
			tried++
		}
	}
	t.Logf("%d of %d tests pass; %d values of %d expressions were tested", passed, len(tests), o.values, tried)
	if passed < len(tests)*3/4 {
		t.Error("too few tests pass for the run to show anything")
	}
	return slices.Sorted(maps.Keys(o.disagreements)), tried
}

func TestValuesLieWithinTheirInferredTypes(t *testing.T) {
	disagreements, tried := consult(t, tallyWith(t), tally.Suite, nil, 0)
	// By the name of a slot: an object with [[InitialName]] is taken for a built-in function of ECMA-262, and these have no [[Call]].
	const known = "Call, step 3: “_callee_”: an Object lacks [[Call]]"
	disagreements = slices.DeleteFunc(disagreements, func(d string) bool { return d == known })
	if len(disagreements) > 0 || tried < 100 {
		t.Errorf("of %d expressions, these disagree:\n%s", tried, strings.Join(disagreements, "\n"))
	}
}

func TestOracleSeesThroughAFalseHeader(t *testing.T) {
	spec := tallyWith(t, "_value_: an ECMAScript language value, ): a String", "_value_: a String, ): a String")
	disagreements, _ := consult(t, spec, tally.Suite, nil, 0)
	if !strings.Contains(strings.Join(disagreements, "\n"), "is not a String") {
		t.Errorf("the disagreements are %q", disagreements)
	}
}
