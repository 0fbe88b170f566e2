package task

import (
	"fmt"

	"github.com/stepcheck/stepcheck/internal/outcome"
)

// A Stage is a task's part in the run of a suite.
type Stage string

// The stages.
const (
	Lead     Stage = "lead"  // keeps the check run, queues the other stages, and gathers their Output
	Prepare  Stage = "plan"  // makes the Plan
	RunShare Stage = "share" // runs one share of the tests
	// Witness looks for the witnesses of a type check's findings. It is a run by itself, and needs no suite.
	Witness Stage = "witness"
)

// Suite places a task in the run of a suite.
type Suite struct {
	Run   string `json:"run"` // the ID of the task that leads it
	Stage Stage  `json:"stage"`
	Share int    `json:"share,omitempty"`
	// Pull, if not 0, is the pull request to the suite's repository whose tests are used.
	Pull int `json:"pull,omitempty"`
}

// A SuiteTask is a Task with a Suite. A release that does not know its kind leaves it in the queue.
type SuiteTask Task

// Kind names the format in the queue.
func (SuiteTask) Kind() string { return "stepcheck_suite_v1" }

// LeadSuite returns the task that has a suite run on the head of a check.
func (t Task) LeadSuite(suitePull int) Task {
	t.ID += ".suite"
	t.Before, t.Event, t.Suite = "", nil, &Suite{Run: t.ID, Stage: Lead, Pull: suitePull}
	return t
}

// SeekWitnesses returns the task that looks for witnesses after a check.
func (t Task) SeekWitnesses() Task {
	t.ID += ".witness"
	t.Before, t.Event, t.Suite = "", nil, &Suite{Run: t.ID, Stage: Witness}
	return t
}

// Part returns another task of the run that t leads.
func (t Task) Part(stage Stage, share int) Task {
	t.ID = fmt.Sprintf("%s.%s.%d", t.ID, stage, share)
	t.Suite = &Suite{Run: t.Suite.Run, Stage: stage, Share: share, Pull: t.Suite.Pull}
	return t
}

// An Output is what a stage leaves in the queue for the lead. It is a stored format too.
type Output struct {
	Failure *Failure `json:"failure,omitempty"`
	Plan    *Plan    `json:"plan,omitempty"`
	// Behaviour is that of a share, or all that there is if a plan finds no test to run.
	Behaviour *outcome.Behaviour `json:"behaviour,omitempty"`
}

// A Failure says why a suite was not run to its end. The cause may quote the change.
type Failure struct {
	What  string `json:"what"`
	Cause string `json:"cause"`
}

// A Plan fixes all that the shares of a run must agree on.
type Plan struct {
	Base      Source     `json:"base"`
	Head      Source     `json:"head"`
	Refs      []string   `json:"refs,omitempty"`      // that lead to the two
	Libraries []Revision `json:"libraries,omitempty"` // in the order of linking
	Suite     Revision   `json:"suite"`
	Tests     []string   `json:"tests,omitempty"`
	Features  []string   `json:"features,omitempty"`
	Shares    int        `json:"shares"`
}

// A Source is a version of the specification.
type Source struct {
	Commit string   `json:"commit"`
	Entry  string   `json:"entry"`
	Files  []string `json:"files"`
}

// A Revision is a commit of another repository.
type Revision struct {
	Owner  string `json:"owner"`
	Repo   string `json:"repo"`
	Commit string `json:"commit"`
}

func (r Revision) String() string { return fmt.Sprintf("%s/%s@%.7s", r.Owner, r.Repo, r.Commit) }
