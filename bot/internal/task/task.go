// Package task defines the work that a webhook delivery leaves in the queue.
//
// A Task is a stored format: a release must work off the tasks that earlier
// ones queued, and during a rolling upgrade those of the next. A field may be
// added if it is safe to ignore. Any other change needs a new Kind, with the
// old one still read.
package task

import (
	"fmt"
	"log/slog"
	"time"
)

// An Action says what a task is to do.
type Action string

// The actions.
const (
	CheckPull       Action = "check_pull"        // check Head of Pull, unless the pull request has moved on
	CheckMergeGroup Action = "check_merge_group" // check Head, which adds Pull to Base
	CheckCommit     Action = "check_commit"      // check each open pull request whose head is Head
	RunCommand      Action = "run_command"       // obey Command, if its author may give it
)

// A Task is one piece of work on one repository.
type Task struct {
	// ID makes a repeated task do nothing. It is the delivery's GUID, with a
	// suffix if another task queued this one.
	ID       string `json:"id" river:"unique"`
	Delivery string `json:"delivery"`
	Action   Action `json:"action"`

	Installation int64  `json:"installation"`
	RepoID       int64  `json:"repo_id"`
	Owner        string `json:"owner"`
	Repo         string `json:"repo"`

	Pull       int    `json:"pull,omitempty"`
	Head       string `json:"head,omitempty"`
	Before     string `json:"before,omitempty"`      // the head that a push replaced
	Base       string `json:"base,omitempty"`        // a merge group's parent commit
	BaseBranch string `json:"base_branch,omitempty"` // the branch that a merge group is for
	// Commanded is set if someone asked for the check in a comment. Then a
	// draft is reviewed like any other pull request.
	Commanded bool `json:"commanded,omitempty"`

	Command *Command `json:"command,omitempty"`
	Event   *Event   `json:"event,omitempty"`
	// Suite is set if the check is that of behaviour. The task is then stored as a SuiteTask.
	Suite *Suite `json:"suite,omitempty"`
}

// An Event is what a pull_request event said, besides the head. The API may not show it yet.
type Event struct {
	Action  string    `json:"action"`
	Base    string    `json:"base"` // a branch
	Draft   bool      `json:"draft,omitempty"`
	Updated time.Time `json:"updated,omitzero"`
}

// A Command is a line of a comment that starts with /stepcheck.
type Command struct {
	Verb     string `json:"verb"` // the first word after /stepcheck, if any
	Argument string `json:"argument,omitempty"`
	Author   string `json:"author"`
	Comment  int64  `json:"comment"`
	// Thread is the first comment of the review thread that holds Comment, or 0
	// if that is in the pull request's discussion.
	Thread int64 `json:"thread,omitempty"`
}

// Kind names the format in the queue.
func (Task) Kind() string { return "stepcheck_task_v1" }

// Check returns the task that checks a head of a pull request on t's behalf.
func (t Task) Check(pull int, head string) Task {
	t.ID = fmt.Sprintf("%s.%d", t.ID, pull)
	t.Action, t.Pull, t.Head, t.Command = CheckPull, pull, head, nil
	return t
}

// Logger returns a logger whose records name the task.
func (t Task) Logger(log *slog.Logger) *slog.Logger {
	if t.Suite != nil {
		log = log.With("stage", string(t.Suite.Stage), "share", t.Suite.Share)
	}
	return log.With("delivery", t.Delivery, "repository", t.Owner+"/"+t.Repo, "pull_request", t.Pull, "task", string(t.Action))
}
