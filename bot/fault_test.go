//go:build unix

package bot

import (
	"flag"
	"math/bits"
	"math/rand/v2"
	"net/http"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/stepcheck/stepcheck/bot/githubtest"
)

var faultSeed = flag.Uint64("fault-seed", 1, "the seed of TestFaults")

var faultNames = []string{"Alpha", "Beta", "Gamma", "Delta"}

// version returns a specification in which the operations in a set of bits are faulty.
func version(faults int) files {
	var clauses []string
	for i, name := range faultNames {
		clauses = append(clauses, []func(string) string{sound, faulty}[faults>>i&1](name))
	}
	return spec(clauses...)
}

// A storm is the state of TestFaults.
type storm struct {
	*world
	random *rand.Rand
	pulls  []*githubtest.Pull
	heads  map[string]int // the faulty operations of every commit pushed
	kills  []time.Time
}

// The seed fixes the events and the sequence of faults. Which request meets
// which fault, and where a kill lands, is up to the scheduler.
func TestFaults(t *testing.T) {
	const pulls, deliveries, killEvery = 20, 200, 20
	onBothDatabases(t, version(0), func(w *world) {
		w.gh.SetLimits(func(l *limits) {
			l.PageSize, l.PullLag, l.CommitLag, l.TokenLag = 100, 400*time.Millisecond, 50*time.Millisecond, 200*time.Millisecond
		})
		servers := []*process{w.spawn("hurried")}
		if w.settings.DatabaseURL != "" {
			servers = append(servers, w.spawn("hurried"))
		}
		s := &storm{world: w, random: rand.New(rand.NewPCG(*faultSeed, 0)), heads: map[string]int{}}
		s.injectFaults(rand.New(rand.NewPCG(*faultSeed, 1)))

		for i := 1; i <= deliveries; i++ {
			server := servers[s.random.IntN(len(servers))]
			server.use()
			if s.random.IntN(20) == 0 {
				w.gh.SetWebhook("") // the delivery is lost
			}
			if i <= pulls {
				faults := s.random.IntN(16)
				s.pulls = append(s.pulls, w.repo.OpenPull(version(faults), githubtest.PullOptions{Fork: i%2 == 0}))
				s.heads[s.pulls[i-1].Head()] = faults
			} else {
				s.act(s.pulls[s.random.IntN(pulls)])
			}
			server.use()
			s.keepUp()
			if i%killEvery == 0 {
				s.restart(server)
			}
		}

		w.eventually("every delivery was accepted", s.allAccepted)
		w.settle()
		s.verify()
	})
}

func (s *storm) injectFaults(random *rand.Rand) {
	var mu sync.Mutex
	s.gh.Intercept(func(r *http.Request) fault {
		mu.Lock()
		defer mu.Unlock()
		switch n := random.IntN(1000); {
		case n < 40:
			return fault{Status: []int{500, 502, 503, 504}[n%4]}
		case n < 80:
			return fault{LoseReply: true}
		case n < 82:
			return fault{Status: []int{403, 429}[n%2], Header: http.Header{"Retry-After": {"1"}}, Message: "secondary rate limit"}
		case n < 110 && (strings.Contains(r.URL.Path, "/pulls/") || strings.Contains(r.URL.Path, "/compare/")):
			return fault{Status: http.StatusNotFound, Message: "Not Found"}
		case n < 160 && matches(r.Method, r.URL.Path, "GET /compare/"):
			return fault{Status: http.StatusUnprocessableEntity, Message: slowDiff}
		case n < 160 && matches(r.Method, r.URL.Path, "POST /reviews"):
			return fault{Status: http.StatusUnprocessableEntity, Message: "was submitted too quickly"}
		}
		return fault{}
	})
}

// act causes one delivery.
func (s *storm) act(pull *githubtest.Pull) {
	n, faults, pick := s.random.IntN(10), s.random.IntN(16), s.random.Int()
	switch {
	case n < 4:
		pull.Push(version(faults))
		s.heads[pull.Head()] = faults
	case n < 6:
		s.repo.Commit("main", nil)
		pull.Rebase(version(faults))
		s.heads[pull.Head()] = faults
	case n < 7:
		pull.Say("editor", "/stepcheck")
	case n < 8:
		s.repo.RerunSuite(pull.Head())
	case n < 9:
		pull.MarkReady()
	default:
		sent := s.gh.Deliveries()
		s.gh.Redeliver(sent[pick%len(sent)].GUID)
	}
}

// keepUp keeps the queue short but busy. Left to grow, it would supersede most
// heads before they were checked.
func (s *storm) keepUp() {
	time.Sleep(5 * time.Millisecond)
	s.eventually("the queue shrank", func() bool { return s.metric(`stepcheck_queue_depth{state="waiting"}`) < 8 })
}

// restart kills a server, but no task more than four times: at the fifth, a task
// is rightly taken for the cause.
func (s *storm) restart(server *process) {
	if n := len(s.kills); n >= 4 {
		s.eventually("the oldest tasks ended", func() bool {
			limit := time.Since(s.kills[n-4])
			return s.metric("stepcheck_queue_oldest_age_seconds") < limit.Seconds()
		})
	}
	server.kill()
	s.kills = append(s.kills, time.Now())
	server.start()
}

func (s *storm) allAccepted() bool {
	all, accepted := map[string]bool{}, map[string]bool{}
	for _, d := range s.gh.Deliveries() {
		all[d.GUID] = true
		if d.Status/100 == 2 {
			accepted[d.GUID] = true
		}
	}
	return len(accepted) == len(all)
}

func conclusionOf(faults int) string {
	if faults == 0 {
		return "success"
	}
	return "failure"
}

func (s *storm) verify() {
	verdicts := map[string]bool{}
	for _, run := range s.repo.CheckRuns("") {
		if run.Conclusion == "cancelled" {
			continue
		}
		faults := s.heads[run.Commit]
		if run.Conclusion != conclusionOf(faults) || len(run.Annotations) != bits.OnesCount(uint(faults)) || verdicts[run.ExternalID] {
			s.Errorf("for the faults %04b, a wrong or a second check run: %+v", faults, run)
		}
		verdicts[run.ExternalID] = true
	}
	comments := 0
	for _, pull := range s.pulls {
		faults := s.heads[pull.Head()]
		s.concludes(pull.Head(), conclusionOf(faults))
		comments += len(pull.Comments())
		for i, name := range faultNames {
			about := slices.DeleteFunc(pull.Comments(), func(c githubtest.Comment) bool { return !strings.Contains(c.Body, "lost"+name) })
			present := faults>>i&1 == 1
			if len(about) > 1 || present && len(about) == 0 ||
				len(about) == 1 && (about[0].Minimized == present || strings.Contains(about[0].Body, "**Fixed**") == present) {
				s.Errorf("pull request %d, whose %s is faulty: %v, has the comments %+v", pull.Number, name, present, about)
			}
		}
	}
	failed := slices.DeleteFunc(s.gh.Requests(), func(r githubtest.Request) bool {
		return r.Status/100 == 2 || r.Status == http.StatusNotFound && strings.Contains(r.Path, "/contents/")
	})
	s.Logf("seed %d: %d verdicts and %d comments, through %d faults in %d requests; %d heads were checked in doubt",
		*faultSeed, len(verdicts), comments, len(failed), len(s.gh.Requests()), strings.Count(s.log.String(), "never caught up"))
}
