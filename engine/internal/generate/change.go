package generate

import (
	"context"
	"slices"
	"time"

	"github.com/stepcheck/stepcheck/engine/internal/author"
	"github.com/stepcheck/stepcheck/engine/internal/change"
	"github.com/stepcheck/stepcheck/engine/internal/host"
	"github.com/stepcheck/stepcheck/engine/internal/state"
	"github.com/stepcheck/stepcheck/engine/internal/synth"
	"github.com/stepcheck/stepcheck/internal/ir"
)

// A Change is two versions of a specification, with what to do about them.
type Change struct {
	Base, Head *host.Spec
	*change.Change
	// Wanted, if not nil, says for which of the changed steps to make tests.
	Wanted func(*ir.Step) bool
	// Differences is the most programs to seek that tell the versions apart. No two reach the same changed algorithm.
	Differences int
}

// A Difference is a program that tells two versions apart.
type Difference struct {
	synth.Program
	state.Difference
	// At is the first changed step that it reaches. Its Step is nil if there is none, as when only the grammar has changed.
	At author.Aim
	// Test passes on the head and fails on the base. It is nil if no assertion can show the difference.
	Test *author.Test
}

// changedSteps returns those of the head, each once, with its algorithm.
func (c Change) changedSteps() (aims []author.Aim) {
	seen := map[*ir.Step]bool{}
	for _, edit := range c.Edits {
		if edit.Func == nil || edit.Func.Body() == nil {
			continue
		}
		steps := []*ir.Step{edit.Step}
		if edit.Step == nil {
			steps = edit.Func.Body().Steps
		}
		for _, step := range steps {
			if !seen[step] {
				seen[step], aims = true, append(aims, author.Aim{Func: edit.Func, Step: step, Outcome: author.Reached})
			}
		}
	}
	return aims
}

// ForChange makes tests for the steps that a change touches, and seeks programs that tell its versions apart.
func ForChange(ctx context.Context, c Change, opts Options) (*Result, error) {
	if c.IsEmpty() {
		return &Result{}, nil
	}
	r := newRun(ctx, c.Head, opts)
	defer r.close()
	d := &distinction{run: r, change: c, changed: c.changedSteps(), rival: r.lazyAuthor(ctx, c.Base)}
	wanted := slices.DeleteFunc(c.Steps(), func(step *ir.Step) bool { return c.Wanted != nil && !c.Wanted(step) })
	var seeds []synth.Program
	if len(wanted) > 0 && opts.Programs != 1 {
		// Reaching a step is the easier part, and has the smaller share of the work.
		deadline := opts.Deadline
		if !deadline.IsZero() {
			deadline = time.Now().Add(time.Until(deadline) / 3)
		}
		found, err := r.cover(ctx, wanted, (opts.Programs+1)/2, deadline)
		if err == nil {
			err = r.write(ctx, found.Kept)
		}
		if err != nil {
			return nil, err
		}
		for _, k := range found.Kept {
			seeds = append(seeds, k.Program)
		}
	}
	if err := d.seek(ctx, seeds); err != nil {
		return nil, err
	}
	return r.finish(), nil
}

// A distinction is the search for programs that tell two versions apart.
type distinction struct {
	*run
	change  Change
	changed []author.Aim
	rival   func() (*author.Author, error) // for the base
	settled []*ir.Func
}

// A comparer runs programs on both versions.
type comparer struct{ base, head *state.Reader }

// maxSteps is the budget of a program that is compared. The search has dropped those that need more on the head.
const maxSteps = 100_000

func (d *distinction) newComparer(ctx context.Context) *comparer {
	var opts host.Options
	opts.Limits.Steps = maxSteps
	reader := func(spec *host.Spec) *state.Reader { return state.NewReader(ctx, host.New(ctx, spec, opts, nil)) }
	return &comparer{reader(d.change.Base), reader(d.change.Head)}
}

// Met implements [synth.Goal].
func (c *comparer) Met(ctx context.Context, p synth.Program, end host.Ending) bool {
	return end.Kind != host.Undecided && state.Compare(c.base.Take(ctx, p.Runnable()), c.head.Take(ctx, p.Runnable())) != nil
}

// Close implements [synth.Goal].
func (c *comparer) Close() {
	c.base.Close()
	c.head.Close()
}

// The most built-in objects, and the most instances of each version's own productions, that are tried.
const (
	maxMismatches = 16
	maxExamples   = 300
)

// seekOutsideSteps looks for one difference in the built-in objects or in the grammar.
func (d *distinction) seekOutsideSteps(ctx context.Context, head *author.Author) {
	c := d.newComparer(ctx)
	defer c.Close()
	mismatches := state.Mismatches(c.base, c.head)
	for _, expression := range mismatches[:min(len(mismatches), maxMismatches)] {
		if d.settle(ctx, head, synth.Program{Source: "var result = " + expression + ";\n"}) {
			return
		}
	}
	before, after := d.change.Base.Program().Grammar, d.change.Head.Program().Grammar
	added, removed := d.synthesizer.Examples(before, d.Seed, maxExamples), synth.New(d.change.Base).Examples(after, d.Seed, maxExamples)
	for _, p := range slices.Concat(added, removed) {
		if ctx.Err() != nil || c.Met(ctx, p, host.Ending{}) && d.settle(ctx, head, p) {
			return
		}
	}
}

func (d *distinction) seek(ctx context.Context, seeds []synth.Program) error {
	opts := synth.Options{Goal: func() synth.Goal { return d.newComparer(ctx) }, Seeds: seeds, Aim: d.change.Steps(), Trace: true}
	if d.Programs > 0 {
		if opts.Programs = d.Programs - d.result.Programs; opts.Programs <= 0 {
			return nil
		}
	}
	head, err := d.authors[0]()
	if err != nil {
		return err
	}
	if d.change.Everywhere != "" { // no step need be on the way to a built-in object or a production
		d.seekOutsideSteps(ctx, head)
	}
	if len(d.result.Differences) >= d.change.Differences || len(opts.Aim) == 0 && len(d.result.Differences) > 0 {
		return nil
	}
	opts.Settle = func(p synth.Program, _ host.Ending) (done []*ir.Step) {
		if !d.settle(ctx, head, p) {
			return nil
		} else if len(d.changed) == 0 {
			return d.spec.Steps()
		}
		for _, aim := range d.changed {
			if slices.Contains(d.settled, aim.Func) || len(d.result.Differences) == d.change.Differences {
				done = append(done, aim.Step)
			}
		}
		return done
	}
	_, err = d.search(ctx, opts, d.Deadline, func(synth.Progress) time.Duration { return 0 })
	return err
}

// maxShrinks bounds the programs that are tried in making one smaller. One that uses up its budget counts for undecidedCost.
const (
	maxShrinks    = 150
	undecidedCost = 15
)

// shrink asks the authors, whose runs are watched and slow, only about the programs in which a comparer sees a difference.
func (d *distinction) shrink(ctx context.Context, base, head *author.Author, p synth.Program) synth.Program {
	c := d.newComparer(ctx)
	defer c.Close()
	shrinking, stop := context.WithCancel(ctx)
	defer stop()
	tries := 0
	return d.synthesizer.Shrink(shrinking, p, func(smaller synth.Program) bool {
		before, after := c.base.Take(ctx, smaller.Runnable()), c.head.Take(ctx, smaller.Runnable())
		if tries++; before.Ending.Kind == host.Undecided || after.Ending.Kind == host.Undecided {
			tries += undecidedCost - 1
		}
		if tries >= maxShrinks {
			stop()
		}
		return state.Compare(before, after) != nil && d.between(ctx, base, head, smaller) != nil
	})
}

// settle records a program, and reports true, if it tells the versions apart in a way that no earlier one may have.
func (d *distinction) settle(ctx context.Context, head *author.Author, p synth.Program) bool {
	base, err := d.rival()
	if err != nil || len(d.result.Differences) >= d.change.Differences {
		return false
	}
	reached := d.reachedBy(ctx, head, p)
	isKnown := slices.ContainsFunc(reached, func(aim author.Aim) bool { return slices.Contains(d.settled, aim.Func) })
	if isKnown || len(reached) == 0 && slices.Contains(d.settled, nil) || d.between(ctx, base, head, p) == nil {
		return false
	}
	p = d.shrink(ctx, base, head, p)
	difference := d.between(ctx, base, head, p)
	if difference == nil { // the context is done
		return false
	}
	found, s := Difference{Program: p, Difference: *difference}, SubjectOf(p)
	if s.Aims = d.reachedBy(ctx, head, p); len(s.Aims) > 0 {
		found.At = s.Aims[0]
	}
	if slices.Contains(d.settled, found.At.Func) {
		return false
	}
	if t := head.Write(ctx, s, base); t != nil && t.FailsRival {
		d.note(head, t)
		t.Path += "-differs"
		found.Test, d.result.Tests = t, append(d.result.Tests, t)
	}
	d.settled = append(d.settled, found.At.Func)
	d.result.Differences = append(d.result.Differences, found)
	return true
}

func (d *distinction) reachedBy(ctx context.Context, head *author.Author, p synth.Program) []author.Aim {
	reached := head.Observe(ctx, SubjectOf(p)).Reached
	return slices.DeleteFunc(slices.Clone(d.changed), func(aim author.Aim) bool { return reached[aim.Step] == nil })
}

// between returns how the versions differ in a program, unless that may be only in what they leave to implementations.
// The host makes each choice in the same way for both, so that can be so only if the step that makes it has changed.
func (d *distinction) between(ctx context.Context, base, head *author.Author, p synth.Program) *state.Difference {
	before, after := base.Observe(ctx, SubjectOf(p)), head.Observe(ctx, SubjectOf(p))
	rechosen := slices.ContainsFunc(d.change.Edits, func(edit change.Edit) bool {
		return slices.Contains(after.Latitude.Choices, edit.Step) && len(before.Latitude.Choices) > 0
	})
	if rechosen || before.Latitude.Accidental || after.Latitude.Accidental {
		return nil
	}
	return state.Compare(before.State, after.State)
}

// Steps returns the head's that are new or changed, or that stand where one has been removed.
func (c Change) Steps() (steps []*ir.Step) {
	for _, aim := range c.changedSteps() {
		steps = append(steps, aim.Step)
	}
	return steps
}
