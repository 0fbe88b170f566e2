package job

import (
	"sync"

	"github.com/stepcheck/stepcheck/bot/internal/task"
)

// A share keeps the tasks of one repository or installation from taking all the
// workers. The more that they have, the more must be free for them to take another:
// a repository gets a third of those that the rest leave, and an installation at most half.
type share struct {
	mu            sync.Mutex
	running       int
	installations map[int64]int
	repositories  map[int64]int
}

// enter takes one of some workers for a task, unless it has to wait its turn.
func (s *share) enter(t task.Task, workers int) (leave func(), ok bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.installations[t.Installation]+s.repositories[t.RepoID] >= workers-s.running {
		return nil, false
	}
	s.count(t, 1)
	return func() {
		s.mu.Lock()
		defer s.mu.Unlock()
		s.count(t, -1)
	}, true
}

func (s *share) count(t task.Task, n int) {
	if s.running == 0 {
		s.installations, s.repositories = map[int64]int{}, map[int64]int{}
	}
	s.running += n
	s.installations[t.Installation] += n
	s.repositories[t.RepoID] += n
}
