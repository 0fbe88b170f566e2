package job

import (
	"context"
	"errors"
	"slices"
	"time"

	"github.com/stepcheck/stepcheck/bot/internal/hub"
	"github.com/stepcheck/stepcheck/bot/internal/queue"
)

const (
	// replayWindow is how long GitHub can repeat a delivery.
	replayWindow = 72 * time.Hour
	// logLag allows for a delivery being listed late, and for GitHub's clock.
	logLag = 15 * time.Minute
)

// Redeliver asks GitHub to repeat the deliveries that were never accepted, which
// it does not do by itself: now, and then once a period until ctx ends.
func (r *Runner) Redeliver(ctx context.Context, period time.Duration) {
	var since time.Time
	for {
		wait := period
		next, err := r.sweep(ctx, since, period)
		switch {
		case err == nil:
			since = next
		case ctx.Err() != nil, errors.Is(err, queue.ErrLocked):
		default:
			r.Logger.Warn("cannot ask for missed deliveries", "error", err)
			wait = period / 10
		}
		if !hub.Sleep(ctx, wait) {
			return
		}
	}
}

// sweep returns the time from which the next sweep must look.
func (r *Runner) sweep(ctx context.Context, since time.Time, period time.Duration) (time.Time, error) {
	unlock, err := r.Queue.TryLock("redelivery")
	if err != nil {
		return since, err
	}
	defer unlock()
	now := time.Now()
	if oldest := now.Add(-replayWindow); since.Before(oldest) {
		since = oldest
	}
	deliveries, err := r.App.Deliveries(ctx, since)
	if err != nil {
		return since, err
	}

	next := now.Add(-logLag)
	for _, attempts := range missed(deliveries) {
		first, last := attempts[0], attempts[len(attempts)-1]
		if first.At.Before(next) {
			next = first.At
		}
		// One that keeps failing is asked for less and less often.
		if repeats := len(attempts) - 1; repeats > 0 && now.Sub(last.At) < period<<min(repeats-1, 6) {
			continue
		}
		switch err := r.App.Redeliver(ctx, last.ID); {
		case err == nil:
			r.Metrics.Redeliveries.Inc()
			r.Logger.Info("asked for a missed delivery", "delivery", last.GUID)
		case hub.Refusal(err) != 0, hub.Early(err):
			r.Logger.Warn("GitHub will not repeat a delivery", "delivery", last.GUID, "error", err)
		default:
			return since, err
		}
	}
	return next, nil
}

// missed returns the attempts at each event of which none was accepted. Given
// the newest first, it returns the oldest first.
func missed(deliveries []hub.Delivery) [][]hub.Delivery {
	var events [][]hub.Delivery
	index := map[string]int{}
	for _, d := range slices.Backward(deliveries) {
		if _, seen := index[d.GUID]; !seen {
			index[d.GUID] = len(events)
			events = append(events, nil)
		}
		events[index[d.GUID]] = append(events[index[d.GUID]], d)
	}
	return slices.DeleteFunc(events, func(attempts []hub.Delivery) bool {
		return slices.ContainsFunc(attempts, func(d hub.Delivery) bool { return d.Accepted })
	})
}
