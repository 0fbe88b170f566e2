package job

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/stepcheck/stepcheck/analysis/report"
	"github.com/stepcheck/stepcheck/bot/internal/hub"
	"github.com/stepcheck/stepcheck/bot/internal/inspect"
	"github.com/stepcheck/stepcheck/bot/internal/judge"
	"github.com/stepcheck/stepcheck/bot/internal/patch"
	"github.com/stepcheck/stepcheck/bot/internal/queue"
	"github.com/stepcheck/stepcheck/bot/internal/review"
	"github.com/stepcheck/stepcheck/bot/internal/task"
	"github.com/stepcheck/stepcheck/config"
	"github.com/stepcheck/stepcheck/internal/outcome"
)

// A runState is what the tasks of a suite's run have left so far.
type runState struct {
	plan    *task.Plan
	shares  []*outcome.Behaviour
	failure *task.Failure
}

func (s runState) isOver() bool {
	return s.failure != nil || len(s.shares) > 0 && (s.plan == nil || len(s.shares) >= s.plan.Shares)
}

func (a *attempt) readRun(ctx context.Context) (s runState, err error) {
	parts, err := a.Queue.Done(ctx, a.task.Suite.Run)
	for _, part := range parts {
		switch out := part.Output; {
		case out == nil:
			s.failure = &task.Failure{What: "a part of the run was dropped", Cause: "The pull request changed while the run was planned."}
		case out.Failure != nil:
			s.failure = out.Failure
		case out.Behaviour != nil:
			s.shares = append(s.shares, out.Behaviour)
		}
		if part.Output != nil && part.Output.Plan != nil {
			s.plan = part.Output.Plan
		}
	}
	return s, err
}

// lead takes the check run of behaviour as far as one attempt can.
func (a *attempt) lead(ctx context.Context) error {
	c, err := a.load(ctx)
	if err != nil {
		return err
	}
	run, done, err := a.openRun(ctx)
	if err != nil || done {
		return err
	}
	if a.Suites.Off {
		return a.finish(ctx, run, hub.Verdict{Conclusion: hub.Skipped, Title: "Suites are not run here", Summary: suitesAreOff})
	}
	cfg, err := judge.ConfigOf(ctx, a.repo, c.BaseBranch)
	if e, ok := errors.AsType[*inspect.Error](err); ok {
		return a.finish(ctx, run, a.notChecked(e.What, e.Err, ""))
	} else if err != nil {
		return err
	}
	a.lenient = !cfg.Behaviour.Fail
	state, err := a.await(ctx, c, run)
	if err != nil {
		return err
	}
	verdict, err := a.tell(ctx, c, cfg, state)
	if err != nil {
		return err
	}
	if verdict, err = a.upholdFailures(ctx, verdict); err != nil {
		return err
	}
	return a.finish(ctx, run, verdict)
}

// await queues the run's other tasks and shows their progress, until it is over.
// It looks only in the queue, but starts afresh now and then, which tells it if the pull request is closed.
func (a *attempt) await(ctx context.Context, c change, run hub.CheckRun) (runState, error) {
	watched, stop := a.watch(ctx, c)
	defer stop()
	expected := -1 // tasks that are pending besides this
	for {
		pending, err := a.Queue.Pending(ctx, a.task.Suite.Run)
		if err == nil {
			err = a.giveWay(ctx)
		}
		if err != nil {
			return runState{}, err
		}
		if len(pending)-1 != expected {
			state, err := a.readRun(ctx)
			if err != nil || state.isOver() {
				return state, err
			}
			if expected, err = a.advance(ctx, run, state); err != nil {
				return state, err
			}
		}
		if !hub.Sleep(watched, a.Watch/2) {
			return runState{}, context.Cause(watched)
		}
		if a.Queue.Draining() || time.Since(a.start) > a.Timeout/4 {
			return runState{}, errNotYet
		}
	}
}

// giveWay returns errSuperseded if the suite has been asked for again, for the same change.
func (a *attempt) giveWay(ctx context.Context) error {
	later, err := a.Queue.LeadsAfter(ctx, a.task, a.history)
	if slices.ContainsFunc(later, func(p queue.Part) bool { return p.Head == a.task.Head && p.Action == a.task.Action }) {
		return errSuperseded
	}
	return err
}

// advance queues what a run needs next, and returns how many tasks it waits for. To queue one again does nothing.
func (a *attempt) advance(ctx context.Context, run hub.CheckRun, s runState) (awaited int, err error) {
	title, summary := "Looking for what has changed", "The type check does not wait for this."
	parts := []task.Task{a.task.Part(task.Prepare, 0)}
	if s.plan != nil {
		parts = nil
		for share := range s.plan.Shares {
			parts = append(parts, a.task.Part(task.RunShare, share))
		}
		title = fmt.Sprintf("Running tests: %d of %d shares done", len(s.shares), s.plan.Shares)
		summary = fmt.Sprintf("Tests of %s that have reached what changed, so far: %d.",
			report.Code(s.plan.Suite.String()), outcome.Merge(s.shares).TestsRun)
	}
	for _, part := range parts {
		if _, err := a.Queue.Add(ctx, part); err != nil {
			return 0, err
		}
	}
	if err := a.repo.ShowProgress(ctx, run, title, summary); err != nil {
		a.log.Warn("cannot show the progress", "error", err) // which is not worth an attempt
	}
	return len(parts) - len(s.shares), nil
}

// tell brings the comments on tests up to date, and returns what the check run is to show.
func (a *attempt) tell(ctx context.Context, c change, cfg *config.Config, state runState) (hub.Verdict, error) {
	if err := a.unchanged(ctx, c); err != nil {
		return hub.Verdict{}, err
	}
	if f := state.failure; f != nil {
		return a.notChecked(f.What, errors.New(f.Cause), "Nothing is known of how behaviour changed. "), nil
	}
	asked, err := c.asCase(ctx, a.repo)
	if err != nil {
		return hub.Verdict{}, err
	}
	s := review.Subject{Head: c.Head, Changes: map[string]patch.Lines{}, Link: asked.HeadLinker(), Commands: true}
	for _, file := range asked.Diff.Files {
		s.Changes[file.Path] = patch.Parse(file.Patch)
	}
	s = s.OfBehaviour(outcome.Merge(state.shares), c.Title)

	unlock, err := a.lock()
	if err != nil {
		return hub.Verdict{}, err
	}
	defer unlock()
	dismissed, refusal, err := a.speak(ctx, c, cfg, s)
	suite := ""
	if state.plan != nil {
		suite = state.plan.Suite.String()
	}
	return s.BehaviourVerdict(suite, cfg.Behaviour.Fail, dismissed, a.onRefusal(refusal)...), err
}
