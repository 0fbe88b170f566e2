package githubtest

import (
	"cmp"
	"fmt"
	"maps"
	"net/http"
	"strings"
	"time"
)

// A Pull is a pull request. The methods that change it send GitHub's webhook
// for the change, and return once that has been answered.
type Pull struct {
	Number int

	repo          *Repo
	base          string
	baseSHA       string // the base's tip at the last event; like GitHub's, it goes stale
	head          string
	title         string
	fork          bool
	draft, closed bool
	updated       time.Time
	states        []state // after each event
	frozen        *state
	reviews       []*Review
	comments      []*Comment // on lines
	discussion    []*Comment
	diffs         map[[2]string][]fileDiff // by merge base and head
}

// PullOptions describe a new pull request.
type PullOptions struct {
	Base  string // the default is main
	Draft bool
	// Fork puts the commits in a repository that the App cannot read, so that
	// they are only at refs/pull/N/head.
	Fork bool
	// Head, if not empty, is a commit to propose instead of a new one.
	Head  string
	Title string
}

// OpenPull opens a pull request with one commit on top of its base.
func (r *Repo) OpenPull(changes Files, opts PullOptions) *Pull {
	p := &Pull{repo: r, base: cmp.Or(opts.Base, "main"), fork: opts.Fork, draft: opts.Draft, title: opts.Title}
	p.change("opened", func(object) {
		r.pulls = append(r.pulls, p)
		p.Number = len(r.pulls)
		if opts.Head == "" {
			opts.Head = r.server.objects.commit(r.tip(p.base), changes)
		}
		p.setHead(opts.Head)
	})
	return p
}

// URL returns the address of the pull request's page.
func (p *Pull) URL() string { return fmt.Sprintf("%s/pull/%d", p.repo.webURL(), p.Number) }

// Head returns the hash of the last commit.
func (p *Pull) Head() string {
	defer p.repo.lock()()
	return p.head
}

// Push adds a commit.
func (p *Pull) Push(changes Files) {
	p.push(func(objects objectStore) string { return objects.commit(p.head, changes) })
}

// Rebase replaces the commits with one that makes changes to the tip of the base.
func (p *Pull) Rebase(changes Files) {
	p.push(func(objects objectStore) string { return objects.commit(p.repo.tip(p.base), changes) })
}

// Reset makes an earlier commit the head again.
func (p *Pull) Reset(commit string) { p.push(func(objectStore) string { return commit }) }

func (p *Pull) push(commit func(objectStore) string) {
	p.change("synchronize", func(event object) {
		event["before"] = p.head
		p.setHead(commit(p.repo.server.objects))
		event["after"] = p.head
	})
}

// Close closes the pull request without merging it.
func (p *Pull) Close() { p.change("closed", func(object) { p.closed = true }) }

// Reopen opens it again.
func (p *Pull) Reopen() { p.change("reopened", func(object) { p.closed = false }) }

// MarkReady ends its time as a draft.
func (p *Pull) MarkReady() { p.change("ready_for_review", func(object) { p.draft = false }) }

// EditTitle sends the event for an edit that leaves the base alone.
func (p *Pull) EditTitle() {
	p.change("edited", func(event object) { event["changes"] = object{"title": object{"from": "An earlier title"}} })
}

// ChangeBase proposes the same commits for another branch.
func (p *Pull) ChangeBase(branch string) {
	p.change("edited", func(event object) {
		event["changes"] = object{"base": object{"ref": object{"from": p.base}, "sha": object{"from": p.baseSHA}}}
		p.base = branch
	})
}

// Enqueue adds the pull request to the merge queue, and returns the head of its
// merge group: the tip of the base with the pull request's files written over it.
func (p *Pull) Enqueue() (head string) {
	r, objects := p.repo, p.repo.server.objects
	r.emit("merge_group", "checks_requested", "", func(event object) {
		base := r.tip(p.base)
		head = objects.commit(base, objects.changes(p.mergeBase(), p.head))
		ref := fmt.Sprintf("refs/heads/gh-readonly-queue/%s/pr-%d-%s", p.base, p.Number, base)
		r.setRef(ref, head)
		event["merge_group"] = object{"head_sha": head, "head_ref": ref, "base_sha": base, "base_ref": "refs/heads/" + p.base}
	})
	return head
}

func (p *Pull) change(action string, apply func(event object)) {
	p.repo.emit("pull_request", action, "", func(event object) {
		apply(event)
		p.baseSHA, p.updated = p.repo.tip(p.base), time.Now()
		p.states = append(p.states, p.state())
		event["number"], event["pull_request"] = p.Number, p.json()
	})
}

func (p *Pull) branch() string { return fmt.Sprintf("change-%d", p.Number) }

func (p *Pull) setHead(hash string) {
	p.head = hash
	p.repo.setRef(fmt.Sprintf("refs/pull/%d/head", p.Number), hash)
	if !p.fork {
		p.repo.setRef("refs/heads/"+p.branch(), hash)
	}
}

func (p *Pull) mergeBase() string { return p.repo.server.objects.mergeBase(p.target(), p.head) }

// target returns what the pull request is compared with. Closing it freezes that.
func (p *Pull) target() string {
	if p.closed {
		return p.baseSHA
	}
	return p.repo.tip(p.base)
}

// diff returns the pull request's changes up to one of its commits.
func (p *Pull) diff(head string) []fileDiff {
	key := [2]string{p.repo.server.objects.mergeBase(p.target(), head), head}
	if _, cached := p.diffs[key]; !cached {
		p.diffs = map[[2]string][]fileDiff{key: p.repo.diff(key[0], head)}
	}
	return p.diffs[key]
}

func (p *Pull) json() object {
	state, headRepo := "open", p.repo.json()
	if p.closed {
		state = "closed"
	}
	if p.fork {
		name := "contributor/" + p.repo.name
		headRepo = object{
			"id": 1, "name": p.repo.name, "full_name": name, "owner": userJSON("contributor"), "fork": true,
			"html_url": p.repo.server.URL + "/" + name, "clone_url": p.repo.server.URL + "/" + name + ".git",
		}
	}
	return object{
		"number": p.Number, "state": state, "draft": p.draft, "html_url": p.URL(), "user": userJSON("contributor"),
		"title":         p.title,
		"changed_files": len(p.diff(p.head)),
		"updated_at":    p.updated.UTC().Format(time.RFC3339),
		"head":          object{"sha": p.head, "ref": p.branch(), "repo": headRepo},
		"base":          object{"sha": p.baseSHA, "ref": p.base, "repo": p.repo.json()},
	}
}

// pullRoute adds an endpoint whose path has the {number} of a pull request.
func (s *Server) pullRoute(method, path, permission string, handle func(call, *Pull) reply) {
	s.route(method, repoPath+path, permission, onPull(handle))
}

func onPull(handle func(call, *Pull) reply) func(call) reply {
	return func(c call) reply {
		number := c.id("number")
		if number < 1 || number > int64(len(c.repo.pulls)) {
			return notFound()
		}
		p := c.repo.pulls[number-1]
		if _, known := p.shown(); !known {
			return notFound()
		}
		return handle(c, p)
	}
}

func (s *Server) pullRoutes() {
	s.route("GET", repoPath+"/pulls", "pull_requests:read", func(c call) reply {
		var pulls []object
		for _, p := range c.repo.pulls {
			shown, known := p.shown()
			pull := maps.Clone(shown.json)
			delete(pull, "changed_files")
			if wanted := cmp.Or(c.URL.Query().Get("state"), "open"); known && (wanted == "all" || wanted == pull["state"]) {
				pulls = append([]object{pull}, pulls...)
			}
		}
		return s.list(c, pulls)
	})
	s.pullRoute("GET", "/pulls/{number}", "pull_requests:read", func(c call, p *Pull) reply {
		if accept := c.Header.Get("Accept"); strings.HasSuffix(accept, ".diff") || strings.HasSuffix(accept, ".patch") {
			return refuse(http.StatusNotAcceptable, "Sorry, the diff exceeded the maximum number of lines")
		}
		shown, _ := p.shown()
		return ok(shown.json)
	})
	s.pullRoute("GET", "/pulls/{number}/files", "pull_requests:read", func(c call, p *Pull) reply {
		if s.limits.SlowDiffs {
			return slowDiff("PullRequest")
		}
		shown, _ := p.shown()
		return s.list(c, s.filesJSON(p.diff(shown.head), s.limits.Files))
	})
	s.pullRoute("GET", "/pulls/{number}/reviews", "pull_requests:read", s.listReviews)
	s.pullRoute("POST", "/pulls/{number}/reviews", "pull_requests:write", s.paced(s.createReview))
	s.pullRoute("PUT", "/pulls/{number}/reviews/{id}", "pull_requests:write", s.editReview)
}
