package queue

import (
	"context"
	"encoding/json"
	"fmt"
	"strconv"
	"time"

	"github.com/riverqueue/river"
	"github.com/riverqueue/river/rivertype"

	"github.com/stepcheck/stepcheck/bot/internal/task"
)

// The tasks of suites have workers of their own, so that no type check waits for them.
const (
	leadLane, shareLane = "suite_leads", "suite_shares"
	leadWorkers         = 100 // they do little but wait
	maxListed           = 1000
)

func (opts Options) lanes() map[string]river.QueueConfig {
	lanes := map[string]river.QueueConfig{river.QueueDefault: {MaxWorkers: opts.Workers}, leadLane: {MaxWorkers: leadWorkers}}
	if opts.ShareWorkers > 0 {
		lanes[shareLane] = river.QueueConfig{MaxWorkers: opts.ShareWorkers}
	}
	return lanes
}

// laneOf puts a plan before the shares that are waiting, since it is often all that its run needs.
// A search for witnesses is short, and goes before them too.
func laneOf(stage task.Stage) (lane string, priority int) {
	switch stage {
	case task.Lead:
		return leadLane, 1
	case task.Prepare, task.Witness:
		return shareLane, 1
	default:
		return shareLane, 2
	}
}

type suiteWorker struct {
	river.WorkerDefaults[task.SuiteTask]
	tasks        *worker
	shareTimeout time.Duration
}

func asTask(job *river.Job[task.SuiteTask]) *river.Job[task.Task] {
	return &river.Job[task.Task]{JobRow: job.JobRow, Args: task.Task(job.Args)}
}

func (w *suiteWorker) Work(ctx context.Context, job *river.Job[task.SuiteTask]) error {
	return w.tasks.Work(ctx, asTask(job))
}

func (w *suiteWorker) NextRetry(job *river.Job[task.SuiteTask]) time.Time {
	return w.tasks.NextRetry(asTask(job))
}

// Timeout leaves a share as long for fetching as any task has.
func (w *suiteWorker) Timeout(*river.Job[task.SuiteTask]) time.Duration {
	return Timeout + w.shareTimeout
}

// Record has an output stored with the task that ctx is for, once its Handler returns.
func Record(ctx context.Context, output task.Output) error {
	data, err := json.Marshal(output)
	if err != nil {
		return err
	}
	return river.RecordOutput(ctx, data) // as bytes, since PostgreSQL's JSON cannot hold every string
}

// A Part is a task of a suite's run.
type Part struct {
	task.Task
	Output *task.Output // nil unless it has recorded one
}

// Pending returns the tasks of a run that are not done, its lead among them.
func (q *Queue) Pending(ctx context.Context, run string) ([]Part, error) {
	return q.parts(ctx, unfinished+` AND args->'suite'->>'run' = @run`, river.NamedArgs{"run": run})
}

// Done returns the tasks of a run that are done or abandoned.
func (q *Queue) Done(ctx context.Context, run string) ([]Part, error) {
	return q.parts(ctx, `NOT (`+unfinished+`) AND args->'suite'->>'run' = @run`, river.NamedArgs{"run": run})
}

// LeadsAfter returns the leads for the same pull request that arrived after a running one.
func (q *Queue) LeadsAfter(ctx context.Context, t task.Task, h History) ([]Part, error) {
	return q.parts(ctx, `id > @place AND queue = @lane AND CAST(args->>'repo_id' AS text) = @repo AND CAST(args->>'pull' AS text) = @pull`,
		river.NamedArgs{"place": h.place, "lane": leadLane, "repo": strconv.FormatInt(t.RepoID, 10), "pull": strconv.Itoa(t.Pull)})
}

func (q *Queue) parts(ctx context.Context, condition string, args river.NamedArgs) ([]Part, error) {
	// A query that is interrupted could take SQLite's only connection with it.
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), time.Minute)
	defer cancel()
	params := river.NewJobListParams().Kinds(task.SuiteTask{}.Kind()).States(rivertype.JobStates()...).Where(condition, args)
	listed, err := q.client.JobList(ctx, params.First(maxListed))
	if err != nil {
		return nil, fmt.Errorf("cannot read the queue: %w", err)
	}
	parts := make([]Part, len(listed.Jobs))
	for i, job := range listed.Jobs {
		if parts[i], err = partOf(job); err != nil {
			return nil, fmt.Errorf("cannot read job %d of the queue: %w", job.ID, err)
		}
	}
	return parts, nil
}

func partOf(job *rivertype.JobRow) (p Part, err error) {
	if err := json.Unmarshal(job.EncodedArgs, &p.Task); err != nil || len(job.Output()) == 0 {
		return p, err
	}
	var data []byte
	if err = json.Unmarshal(job.Output(), &data); err == nil {
		err = json.Unmarshal(data, &p.Output)
	}
	return p, err
}
