package job

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"time"

	"github.com/stepcheck/stepcheck/bot/internal/hub"
	"github.com/stepcheck/stepcheck/bot/internal/inspect"
	"github.com/stepcheck/stepcheck/bot/internal/judge"
	"github.com/stepcheck/stepcheck/bot/internal/queue"
	"github.com/stepcheck/stepcheck/bot/internal/task"
	"github.com/stepcheck/stepcheck/bot/internal/trial"
	"github.com/stepcheck/stepcheck/config"
	"github.com/stepcheck/stepcheck/internal/outcome"
)

// The run of a suite is several tasks. One leads it, and alone writes to GitHub.
// A plan fixes the revisions, and any replica then takes any share of the tests.
// Each leaves its output in the queue, and gives up once the lead is done.

const (
	maxShares    = 16
	suitesAreOff = "The operator of this server has switched the running of suites off."
)

// Suites says how a Runner runs them.
type Suites struct {
	Off       bool
	Inspector *inspect.Inspector // not the type check's, whose memory and turns it would take
	Limits    trial.Limits
	ShareSize int           // tests, until there are maxShares
	CacheDir  string        // for coverage
	Search    time.Duration // for the witnesses of one check
}

// suiteOf returns the configured suite or else Test262, as it is in a pull request if that is not 0.
func suiteOf(cfg *config.Config, pull int) config.Library {
	suite := cmp.Or(cfg.Behaviour.Suite, config.Library{Owner: "tc39", Repo: "test262"})
	if pull != 0 {
		suite.Ref = fmt.Sprintf("pull/%d/head", pull)
	}
	return suite
}

func (a *attempt) doSuite(ctx context.Context) error {
	switch stage := a.task.Suite.Stage; stage {
	case task.Lead:
		a.repo, a.lenient = a.repo.ForBehaviour(), true
		return a.conclude(ctx, a.lead)
	case task.Prepare:
		return a.contribute(ctx, a.plan)
	case task.RunShare:
		return a.contribute(ctx, a.runShare)
	case task.Witness:
		return a.seekWitnesses(ctx)
	default:
		return fmt.Errorf("unknown stage %q", stage) // it is kept for a replica of the release that queued it
	}
}

// contribute records the output of some work, or why there is none.
func (a *attempt) contribute(ctx context.Context, work func(context.Context) (task.Output, error)) error {
	fail := func(what, cause string) error {
		a.log.Warn("suite not run: "+what, "error", cause)
		return queue.Record(ctx, task.Output{Failure: &task.Failure{What: what, Cause: hub.Clip(cause, 4<<10)}})
	}
	if a.history.Crashes >= maxCrashes {
		return fail("the server stopped each time it tried", fmt.Sprintf("%d attempts were cut short", a.history.Crashes))
	}
	output, err := a.whileLed(ctx, work)
	if e, ok := errors.AsType[*inspect.Error](err); ok {
		return fail(e.What, e.Err.Error())
	}
	if e, ok := errors.AsType[*trial.Error](err); ok {
		return fail(e.What, e.Cause)
	}
	switch _, postponed := a.postponement(err); {
	case err == nil:
		a.log.Info("stage finished")
		return queue.Record(ctx, output)
	case errors.Is(err, errSuperseded):
		a.log.Info("stage dropped")
		return nil
	case postponed, ctx.Err() != nil && !a.isLast():
		return err
	case hub.Refusal(err) != 0:
		return fail("GitHub refused a request", err.Error())
	case a.isLast():
		return fail("every attempt failed", err.Error())
	}
	return err
}

// whileLed returns errSuperseded as soon as the run's lead is done.
func (a *attempt) whileLed(ctx context.Context, work func(context.Context) (task.Output, error)) (output task.Output, err error) {
	abandoned := func() bool {
		pending, err := a.Queue.Pending(ctx, a.task.Suite.Run) // after an error, the next look may succeed
		return err == nil && !slices.ContainsFunc(pending, func(p queue.Part) bool { return p.Suite.Stage == task.Lead })
	}
	if abandoned() {
		return output, errSuperseded
	}
	led, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	go func() {
		for hub.Sleep(led, a.Watch) {
			if abandoned() {
				cancel(errSuperseded)
			}
		}
	}()
	defer func() {
		if cause := recover(); cause != nil {
			err = inspect.Bug(cause)
		}
	}()
	output, err = work(led)
	return output, cmp.Or(context.Cause(led), err)
}

func (a *attempt) plan(ctx context.Context) (task.Output, error) {
	c, err := a.load(ctx)
	if err != nil {
		return task.Output{}, err
	}
	cfg, err := judge.ConfigOf(ctx, a.repo, c.BaseBranch)
	if err != nil {
		return task.Output{}, err
	}
	asked, err := c.asCase(ctx, a.repo)
	if err != nil {
		return task.Output{}, err
	}
	asked.AwaitCommits, asked.AwaitLibraries = !a.isLast(), !a.isLast()
	charged, in := a.Suites.Inspector.Open(ctx, asked.Request)
	plan, err := in.Plan(charged, cfg)
	in.Close()
	if err != nil || plan == nil {
		return task.Output{Behaviour: outcome.Unchanged()}, err
	}
	var request trial.Request
	if request, plan.Suite, err = a.stage(ctx, c.Origin, plan, suiteOf(cfg, a.task.Suite.Pull)); err != nil {
		return task.Output{}, err
	}
	reply, err := trial.Run(ctx, request, a.Suites.Limits)
	if err != nil {
		return task.Output{}, err
	}
	if reply.Behaviour == nil {
		plan.Shares = min(max(1, (reply.Tests+a.Suites.ShareSize-1)/a.Suites.ShareSize), maxShares)
	}
	return task.Output{Plan: plan, Behaviour: reply.Behaviour}, nil
}

// stage fetches all that a child process needs.
func (a *attempt) stage(
	ctx context.Context, origin hub.Origin, plan *task.Plan, suite config.Library,
) (r trial.Request, revision task.Revision, err error) {
	charged, in := a.Suites.Inspector.Open(ctx, inspect.Request{Repo: a.repo, Origin: origin, Refs: plan.Refs, AwaitCommits: !a.isLast()})
	defer in.Close()
	if r, err = in.Stage(charged, plan); err == nil {
		r.Suite, revision, err = in.Suite(ctx, suite)
	}
	return r, revision, err
}

func (a *attempt) runShare(ctx context.Context) (task.Output, error) {
	state, err := a.readRun(ctx)
	if err != nil {
		return task.Output{}, err
	}
	plan := state.plan
	if plan == nil {
		return task.Output{}, errors.New("the queue has lost the plan")
	}
	origin, err := a.repo.Origin(ctx)
	if err != nil {
		return task.Output{}, err
	}
	request, _, err := a.stage(ctx, origin, plan, inspect.Pinned(plan.Suite))
	if err != nil {
		return task.Output{}, err
	}
	request.Share, request.Shares = a.task.Suite.Share, plan.Shares
	// Each share keeps the coverage of as many bases as the command line does.
	request.CacheDir = filepath.Join(a.Suites.CacheDir, fmt.Sprint(request.Share))
	a.log.Info("share started")
	reply, err := trial.Run(ctx, request, a.Suites.Limits)
	if err != nil {
		return task.Output{}, err
	}
	return task.Output{Behaviour: reply.Behaviour}, nil
}
