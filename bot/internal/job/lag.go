package job

import (
	"context"
	"errors"
	"slices"

	"github.com/stepcheck/stepcheck/bot/internal/hub"
	"github.com/stepcheck/stepcheck/bot/internal/task"
)

// When the API shows a pull request otherwise than a task's event did, it may be
// ahead of the event or behind it. A head that is dropped by mistake leaves a
// required check waiting for ever, so that needs proof. Without any the task
// waits, and in the end it goes by the event.

var (
	errSuperseded = errors.New("superseded")
	errLagging    = errors.New("the API is behind the webhook")
)

// agrees reports whether the API shows all that the task expects.
func agrees(t task.Task, pull hub.Pull) bool {
	return pull.Head == t.Head && pull.Open && (t.Event == nil || t.Event.Base == pull.BaseBranch && t.Event.Draft == pull.Draft)
}

// replaces reports whether one of some tasks is for a push that replaced a head.
func replaces(tasks []task.Task, head string) bool {
	return slices.ContainsFunc(tasks, func(t task.Task) bool { return t.Before == head })
}

// isAhead reports whether a pull request that does not agree with a task is known
// to be in a later state, given the tasks that were queued for it afterwards.
func isAhead(t task.Task, pull hub.Pull, later []task.Task) bool {
	var event task.Event
	if t.Event != nil {
		event = *t.Event
	}
	// GitHub's times are in whole seconds, so equal ones prove nothing.
	dated := !event.Updated.IsZero() && !pull.Updated.IsZero()
	newer, older := dated && pull.Updated.After(event.Updated), dated && pull.Updated.Before(event.Updated)
	announcedNothingNew := t.Event == nil && t.Before == ""
	switch {
	case event.Action == "opened", announcedNothingNew:
		return true // there is no earlier state to show
	case older:
		return false
	case pull.Head != t.Head:
		return replaces(later, t.Head) || newer && pull.Head != t.Before
	case !pull.Open:
		return newer || event.Action != "reopened"
	}
	return newer || slices.ContainsFunc(later, func(next task.Task) bool { return next.Event != nil && agrees(next, pull) })
}

// load returns the change as it is now, or errSuperseded or errLagging.
func (a *attempt) load(ctx context.Context) (change, error) {
	t := a.task
	if t.Action == task.CheckMergeGroup {
		origin, err := a.repo.Origin(ctx)
		group := hub.Pull{Number: t.Pull, Head: t.Head, BaseBranch: t.BaseBranch, BaseTip: t.Base, Origin: origin}
		return change{Pull: group, mergeGroup: true}, err
	}
	pull, err := a.repo.Pull(ctx, t.Pull)
	if err != nil {
		return change{}, err
	}
	c := change{Pull: pull}
	if !agrees(t, pull) {
		if c, err = a.reconcile(ctx, pull); err != nil {
			return c, err
		}
	}
	c.Draft = c.Draft && !t.Commanded
	return c, nil
}

// reconcile chooses between a task and a pull request that does not agree with it.
func (a *attempt) reconcile(ctx context.Context, pull hub.Pull) (change, error) {
	t := a.task
	later, err := a.Queue.After(ctx, t, a.history)
	switch ahead := isAhead(t, pull, later); {
	case err != nil:
		return change{}, err
	case ahead && pull.Head == t.Head && pull.Open:
		return change{Pull: pull}, nil
	case ahead:
		return change{}, errSuperseded
	case a.history.Age < a.Lag:
		return change{}, errLagging
	}
	pull.Head, pull.Open = t.Head, true
	if t.Event != nil {
		pull.BaseBranch, pull.Draft = t.Event.Base, t.Event.Draft
	}
	return change{Pull: pull, unconfirmed: true}, nil
}

// unchanged returns an error if a result for c would be out of date.
func (a *attempt) unchanged(ctx context.Context, c change) error {
	now, err := a.load(ctx)
	if err == nil && (now.BaseBranch != c.BaseBranch || now.Draft != c.Draft || now.unconfirmed != c.unconfirmed) {
		return errNotYet // the same head needs a check still, so start again
	}
	return err
}

// watch returns a context that ends when a push supersedes c, so that the newer
// task need not wait for a slow fetch or analysis. It looks in the queue, and
// spends none of GitHub's hourly limit until that has such a push.
func (a *attempt) watch(ctx context.Context, c change) (context.Context, context.CancelFunc) {
	ctx, cancel := context.WithCancelCause(ctx)
	go func() {
		for !c.mergeGroup && hub.Sleep(ctx, a.Watch) {
			later, _ := a.Queue.After(ctx, a.task, a.history) // the next look may succeed
			if replaces(later, c.Head) && errors.Is(a.unchanged(ctx, c), errSuperseded) {
				cancel(errSuperseded)
			}
		}
	}()
	return ctx, func() { cancel(nil) }
}
