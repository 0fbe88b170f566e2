package behaviour

import (
	"bytes"
	"compress/flate"
	"context"
	"fmt"
	"io"

	"github.com/stepcheck/stepcheck/engine/internal/host"
	"github.com/stepcheck/stepcheck/engine/internal/suite"
	"github.com/stepcheck/stepcheck/internal/ir"
)

// A baseline is what running some tests on one version showed. It is stored between runs.
type baseline struct {
	Outcomes []suite.Outcome // by test
	SetUp    []bool          // by step: whether every test depends on it
	// Reaching has, for each step, the tests that reach it: a testSet, deflated. It is empty for none.
	Reaching [][]byte
}

// A testSet has a bit for each test.
type testSet []byte

func newTestSet(tests int) testSet { return make(testSet, (tests+7)/8) }

func (s testSet) add(i int)      { s[i/8] |= 1 << (i % 8) }
func (s testSet) has(i int) bool { return s[i/8]>>(i%8)&1 != 0 }

func (s testSet) addAll(other testSet) {
	for i, b := range other {
		s[i] |= b
	}
}

// stepNumbers numbers the steps of a version, in the same way in every process.
type stepNumbers struct {
	of    map[*ir.Step]int
	funcs []*ir.Func
}

func numberSteps(prog *ir.Program) *stepNumbers {
	n := &stepNumbers{of: map[*ir.Step]int{}, funcs: prog.Funcs}
	for _, fn := range prog.Funcs {
		if body := fn.Body(); body != nil {
			for _, step := range body.Steps {
				n.of[step] = len(n.of)
			}
		}
	}
	return n
}

// original returns the step of the text that a reached one stands for, or nil. They differ where a function borrows another's steps.
func (n *stepNumbers) original(step *ir.Step, fn *ir.Func) *ir.Step {
	if _, ok := n.of[step]; ok {
		return step
	}
	for _, source := range n.funcs {
		if source.Source != fn.Source || source.Body() == nil {
			continue
		}
		for _, own := range source.Body().Steps {
			if own.Number == step.Number {
				return own
			}
		}
	}
	return nil
}

func (n *stepNumbers) each(reached host.Coverage, visit func(number int)) {
	for step, fn := range reached {
		if number, ok := n.of[step]; ok {
			visit(number)
		} else if own := n.original(step, fn); own != nil {
			visit(n.of[own])
		}
	}
}

// measure runs all the tests on the base.
func (c *comparison) measure(ctx context.Context) (*baseline, error) {
	reaching := make([]testSet, len(c.numbers.of))
	report, err := c.run(ctx, c.base, c.tests, suite.Options{
		Host: host.Options{ExactCoverage: true}, Filter: c.suite.Filter(c.base.prog, c.options.Features),
		Reached: func(test int, steps host.Coverage) {
			c.numbers.each(steps, func(step int) {
				if reaching[step] == nil {
					reaching[step] = newTestSet(len(c.tests))
				}
				reaching[step].add(test)
			})
		},
	})
	if err != nil {
		return nil, err
	}
	b := &baseline{SetUp: make([]bool, len(reaching)), Reaching: make([][]byte, len(reaching))}
	for _, result := range report.Results {
		b.Outcomes = append(b.Outcomes, result.Outcome)
	}
	c.numbers.each(report.SetUp, func(step int) { b.SetUp[step] = true })
	deflater, err := flate.NewWriter(io.Discard, flate.BestSpeed)
	if err != nil {
		return nil, err
	}
	for step, set := range reaching {
		if set != nil && !b.SetUp[step] {
			if b.Reaching[step], err = deflate(deflater, set); err != nil {
				return nil, err
			}
		}
	}
	return b, nil
}

func deflate(w *flate.Writer, data []byte) ([]byte, error) {
	var out bytes.Buffer
	w.Reset(&out)
	if _, err := w.Write(data); err != nil {
		return nil, err
	}
	err := w.Close()
	return out.Bytes(), err
}

// testsReaching returns the tests that depend on a step.
func (b *baseline) testsReaching(step int) (testSet, error) {
	set := newTestSet(len(b.Outcomes))
	if b.SetUp[step] {
		for i := range b.Outcomes {
			set.add(i)
		}
	} else if len(b.Reaching[step]) > 0 {
		if _, err := io.ReadFull(flate.NewReader(bytes.NewReader(b.Reaching[step])), set); err != nil {
			return nil, fmt.Errorf("the stored coverage is damaged: %w", err)
		}
	}
	return set, nil
}
