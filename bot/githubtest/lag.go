package githubtest

import (
	"net/http"
	"slices"
	"time"
)

// A state is a pull request as one event left it.
type state struct {
	since time.Time
	head  string
	json  object
}

func (p *Pull) state() state { return state{time.Now(), p.head, p.json()} }

// shown returns the state that the API shows, or false if it has yet to hear of the pull request.
func (p *Pull) shown() (state, bool) {
	if p.frozen != nil {
		return *p.frozen, true
	}
	for i, past := range slices.Backward(p.states) {
		switch {
		case time.Since(past.since) < p.repo.server.limits.PullLag:
		case i == len(p.states)-1:
			return p.state(), true
		default:
			return past, true
		}
	}
	return state{}, false
}

// Lag makes the API show the pull request as it is now, whatever webhooks say,
// until catchUp is called.
func (p *Pull) Lag() (catchUp func()) {
	defer p.repo.lock()()
	p.frozen = new(p.state())
	return func() {
		defer p.repo.lock()()
		p.frozen = nil
	}
}

func slowDiff(resource string) reply {
	return reply{status: http.StatusUnprocessableEntity, body: object{
		"message": "Server Error: Sorry, this diff is taking too long to generate.",
		"errors":  []object{{"resource": resource, "field": "diff", "code": "not_available"}},
	}}
}

// tooQuickly returns GitHub's refusal of a post that follows the account's last too soon, or nil.
func (s *Server) tooQuickly(c call) *reply {
	if time.Since(s.lastPost[c.caller.login]) < s.limits.PostInterval {
		return &reply{status: http.StatusUnprocessableEntity, body: object{
			"message": "Validation Failed",
			"errors":  []object{{"resource": "PullRequestReview", "code": "abuse", "field": "base", "message": "was submitted too quickly"}},
		}}
	}
	return nil
}

// paced makes an endpoint that creates a post keep to the PostInterval.
func (s *Server) paced(handle func(call, *Pull) reply) func(call, *Pull) reply {
	return func(c call, p *Pull) reply {
		if refusal := s.tooQuickly(c); refusal != nil {
			return *refusal
		}
		r := handle(c, p)
		if r.status < http.StatusMultipleChoices {
			s.lastPost[c.caller.login] = time.Now()
		}
		return r
	}
}
