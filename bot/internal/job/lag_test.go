package job

import (
	"testing"
	"time"

	"github.com/stepcheck/stepcheck/bot/internal/hub"
	"github.com/stepcheck/stepcheck/bot/internal/task"
)

func TestWhatProvesThatTheAPIIsAhead(t *testing.T) {
	second := func(n int64) time.Time { return time.Unix(1e9+n, 0) }
	event := func(action, before, head string) task.Task {
		return task.Task{Head: head, Before: before, Event: &task.Event{Action: action, Base: "main", Updated: second(0)}}
	}
	shows := func(head string, at int64) hub.Pull {
		return hub.Pull{Head: head, Open: true, BaseBranch: "main", Updated: second(at)}
	}
	push, next := event("synchronize", "b", "c"), []task.Task{event("synchronize", "c", "d")}
	closed, draft := hub.Pull{Head: "c", Updated: second(0)}, shows("c", 0)
	draft.Draft = true
	asDraft := event("reopened", "", "c")
	asDraft.Event.Draft = true
	for name, c := range map[string]struct {
		task  task.Task
		pull  hub.Pull
		later []task.Task
		want  bool
	}{
		"another head, in the same second":       {push, shows("a", 0), nil, false},
		"another head, later":                    {push, shows("d", 1), nil, true},
		"the replaced head, later":               {push, shows("b", 1), nil, false},
		"another head, and the push that did it": {push, shows("d", 0), next, true},
		"an earlier state, whatever is queued":   {push, shows("d", -1), next, false},
		"a late delivery of an earlier push":     {push, shows("b", 0), []task.Task{event("synchronize", "a", "b")}, false},
		"another head than it was opened with":   {event("opened", "", "c"), shows("d", 0), nil, true},
		"closed after a push":                    {push, closed, nil, true},
		"closed, when it was reopened":           {event("reopened", "", "c"), closed, nil, false},
		"a draft, when it was marked ready":      {event("ready_for_review", "", "c"), draft, nil, false},
		"a draft, as a later event says":         {event("ready_for_review", "", "c"), draft, []task.Task{asDraft}, true},
		"a push that has no Event":               {task.Task{Head: "c", Before: "b"}, shows("a", 1), nil, false},
		"a re-run of an old head":                {task.Task{Head: "c"}, shows("d", 0), nil, true},
	} {
		if agrees(c.task, c.pull) || isAhead(c.task, c.pull, c.later) != c.want {
			t.Errorf("%s: want %v", name, c.want)
		}
	}
}
