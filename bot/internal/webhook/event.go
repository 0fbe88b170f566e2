package webhook

import (
	"cmp"
	"encoding/json"
	"regexp"
	"strconv"
	"strings"

	"github.com/stepcheck/stepcheck/bot/internal/command"
	"github.com/stepcheck/stepcheck/bot/internal/hub"
	"github.com/stepcheck/stepcheck/bot/internal/marker"
	"github.com/stepcheck/stepcheck/bot/internal/task"
)

// An event holds only the fields that are used, so that an oddity elsewhere in
// a payload, such as a time that is not RFC 3339, cannot lose it.
type event struct {
	name, guid string

	Action       string   `json:"action"`
	Before       string   `json:"before"`
	Sender       account  `json:"sender"`
	Installation withID   `json:"installation"`
	CheckSuite   checkRef `json:"check_suite"`
	Repository   struct {
		ID    int64   `json:"id"`
		Name  string  `json:"name"`
		Owner account `json:"owner"`
	} `json:"repository"`
	Changes struct {
		Base *struct{} `json:"base"`
	} `json:"changes"`
	PullRequest struct {
		Number int `json:"number"`
		Head   struct {
			SHA string `json:"sha"`
		} `json:"head"`
		Base struct {
			Ref string `json:"ref"`
		} `json:"base"`
		Draft   bool            `json:"draft"`
		Updated json.RawMessage `json:"updated_at"`
	} `json:"pull_request"`
	Issue struct {
		Number      int       `json:"number"`
		PullRequest *struct{} `json:"pull_request"`
	} `json:"issue"`
	Comment struct {
		ID        int64   `json:"id"`
		InReplyTo int64   `json:"in_reply_to_id"`
		Body      string  `json:"body"`
		User      account `json:"user"`
	} `json:"comment"`
	CheckRun struct {
		checkRef
		Name       string   `json:"name"`
		ExternalID string   `json:"external_id"`
		CheckSuite checkRef `json:"check_suite"`
	} `json:"check_run"`
	MergeGroup struct {
		HeadSHA string `json:"head_sha"`
		HeadRef string `json:"head_ref"`
		BaseSHA string `json:"base_sha"`
		BaseRef string `json:"base_ref"`
	} `json:"merge_group"`
}

type withID struct {
	ID int64 `json:"id"`
}

type checkRef struct {
	HeadSHA    string `json:"head_sha"`
	HeadBranch string `json:"head_branch"`
	App        withID `json:"app"`
}

type account struct {
	Login string `json:"login"`
	Type  string `json:"type"`
}

func (a account) isBot() bool { return a.Type == "Bot" || strings.HasSuffix(a.Login, "[bot]") }

// task returns the work that the event calls for, if any.
func (e *event) task(appID int64) (t task.Task, wanted bool) {
	t = task.Task{
		ID: e.guid, Delivery: e.guid, Installation: e.Installation.ID,
		RepoID: e.Repository.ID, Owner: e.Repository.Owner.Login, Repo: e.Repository.Name,
	}
	switch e.name + "." + e.Action {
	case "pull_request.opened", "pull_request.synchronize", "pull_request.reopened",
		"pull_request.ready_for_review", "pull_request.edited":
		t.Action, t.Pull, t.Head, t.Before = task.CheckPull, e.PullRequest.Number, e.PullRequest.Head.SHA, e.Before
		t.Event = e.announcement()
		wanted = e.Action != "edited" || e.Changes.Base != nil
	case "merge_group.checks_requested":
		group := e.MergeGroup
		t.Action, t.Head = task.CheckMergeGroup, group.HeadSHA
		_, t.Pull, _ = parseQueueBranch(strings.TrimPrefix(group.HeadRef, "refs/heads/"))
		t.Base, t.BaseBranch = group.BaseSHA, strings.TrimPrefix(group.BaseRef, "refs/heads/")
		wanted = true
	case "check_run.rerequested":
		run := e.CheckRun
		rerun(&t, run.HeadSHA, run.CheckSuite.HeadBranch, marker.PullOf(run.ExternalID))
		if run.Name == hub.BehaviourCheck && t.Action != task.CheckCommit {
			t = t.LeadSuite(marker.SuitePullOf(run.ExternalID))
		}
		wanted = cmp.Or(run.App.ID, appID) == appID
	case "check_suite.rerequested":
		rerun(&t, e.CheckSuite.HeadSHA, e.CheckSuite.HeadBranch, 0)
		wanted = cmp.Or(e.CheckSuite.App.ID, appID) == appID
	case "issue_comment.created":
		wanted = e.Issue.PullRequest != nil && e.command(&t, e.Issue.Number, 0)
	case "pull_request_review_comment.created":
		wanted = e.command(&t, e.PullRequest.Number, cmp.Or(e.Comment.InReplyTo, e.Comment.ID))
	}
	return t, wanted && t.Installation != 0 && t.Owner != "" && t.Repo != ""
}

func (e *event) announcement() *task.Event {
	pull := e.PullRequest
	if pull.Base.Ref == "" {
		return nil
	}
	said := &task.Event{Action: e.Action, Base: pull.Base.Ref, Draft: pull.Draft}
	_ = json.Unmarshal(pull.Updated, &said.Updated) // a time that cannot be read is unknown
	return said
}

func rerun(t *task.Task, head, branch string, pull int) {
	t.Action, t.Head, t.Pull = task.CheckPull, head, pull
	if pull != 0 {
		return
	}
	t.Action = task.CheckMergeGroup
	if t.BaseBranch, t.Pull, t.Base = parseQueueBranch(branch); t.Base == "" {
		t.Action = task.CheckCommit
	}
}

var queueBranch = regexp.MustCompile(`^gh-readonly-queue/(.+)/pr-(\d{1,9})-([0-9a-f]{40})$`)

// parseQueueBranch reads the name of a merge group's branch. For any other it returns zeros.
func parseQueueBranch(name string) (baseBranch string, pull int, base string) {
	m := queueBranch.FindStringSubmatch(name)
	if m == nil {
		return "", 0, ""
	}
	pull, _ = strconv.Atoi(m[2]) // matched as digits
	return m[1], pull, m[3]
}

// command reports whether the event's comment is a person's and holds a command.
func (e *event) command(t *task.Task, pull int, thread int64) bool {
	if e.Sender.isBot() || e.Comment.User.isBot() {
		return false
	}
	verb, argument, found := command.Find(e.Comment.Body)
	t.Action, t.Pull = task.RunCommand, pull
	t.Command = &task.Command{Verb: verb, Argument: argument, Author: e.Comment.User.Login, Comment: e.Comment.ID, Thread: thread}
	return found
}
