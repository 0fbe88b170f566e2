package githubtest

import (
	"cmp"
	"fmt"
	"net/http"
	"slices"
	"strings"
	"unicode/utf8"
)

const maxBodyCharacters = 65536

// A Review is a review of a pull request, without its comments.
type Review struct {
	ID     int64
	Author string
	Commit string
	Body   string
	// Pending is set on a review that was never submitted, which nobody else sees.
	Pending bool
}

// Reviews returns the reviews, the oldest first.
func (p *Pull) Reviews() []Review {
	defer p.repo.lock()()
	return values(p.reviews)
}

// AddReview adds a review with no comments by someone other than the App.
func (p *Pull) AddReview(login, body string) {
	defer p.repo.lock()()
	p.reviews = append(p.reviews, &Review{ID: p.repo.server.newID(), Author: login, Commit: p.head, Body: body})
}

func values[T any](pointers []*T) []T {
	copies := make([]T, len(pointers))
	for i, p := range pointers {
		copies[i] = *p
	}
	return copies
}

func (r *Review) json(p *Pull) object {
	state := "COMMENTED"
	if r.Pending {
		state = "PENDING"
	}
	return object{
		"id": r.ID, "node_id": fmt.Sprint("PRR_", r.ID), "user": userJSON(r.Author), "body": r.Body,
		"commit_id": r.Commit, "state": state, "html_url": fmt.Sprintf("%s#pullrequestreview-%d", p.URL(), r.ID),
	}
}

func (s *Server) listReviews(c call, p *Pull) reply {
	var reviews []object
	for _, r := range p.reviews {
		reviews = append(reviews, r.json(p))
	}
	return s.list(c, reviews)
}

func validBody(body string) bool {
	return strings.TrimSpace(body) != "" && utf8.RuneCountInString(body) <= maxBodyCharacters
}

func invalidBody() reply {
	return invalid("Body is blank or too long (maximum is %d characters)", maxBodyCharacters)
}

// A draftComment has no subject_type, which only a comment outside a review takes.
type draftComment struct {
	Path      string `json:"path"`
	Body      string `json:"body"`
	Line      int    `json:"line"`
	Side      string `json:"side"`
	StartLine int    `json:"start_line"`
	StartSide string `json:"start_side"`
}

func (s *Server) createReview(c call, p *Pull) reply {
	var in struct {
		CommitID string         `json:"commit_id"`
		Body     string         `json:"body"`
		Event    string         `json:"event"`
		Comments []draftComment `json:"comments"`
	}
	if !c.decode(&in) || !slices.Contains([]string{"", "COMMENT", "APPROVE", "REQUEST_CHANGES"}, in.Event) {
		return invalid("Invalid request")
	}
	shown, _ := p.shown()
	commit := cmp.Or(in.CommitID, shown.head)
	if !slices.Contains(s.objects.history(shown.head), commit) {
		return invalid("The commitOID is not part of the pull request")
	}
	if !validBody(in.Body) {
		return invalidBody()
	}
	// One bad comment fails the review, and the reply does not say which.
	for _, draft := range in.Comments {
		diffs := p.diff(commit)
		i := slices.IndexFunc(diffs, func(d fileDiff) bool { return d.path == draft.Path })
		switch {
		case !validBody(draft.Body):
			return invalidBody()
		case i < 0:
			return invalid("Path could not be resolved")
		case len(diffs[i].patch) > s.limits.DiffBytes:
			return invalid("Pull request review thread diff too large")
		case draft.Side != "RIGHT" || !inOneHunk(diffs[i].patch, cmp.Or(draft.StartLine, draft.Line), draft.Line):
			return invalid("Line could not be resolved")
		}
	}
	review := &Review{ID: s.newID(), Author: c.caller.login, Commit: commit, Body: in.Body, Pending: in.Event == ""}
	p.reviews = append(p.reviews, review)
	for _, draft := range in.Comments {
		if !review.Pending {
			p.comments = append(p.comments, &Comment{
				ID: s.newID(), Author: review.Author, Body: draft.Body, Commit: commit, Path: draft.Path, Line: draft.Line,
			})
		}
	}
	return ok(review.json(p))
}

func inOneHunk(patch string, first, last int) bool {
	for line := range strings.Lines(patch) {
		if !strings.HasPrefix(line, "@@ ") {
			continue
		}
		start, count := 0, 1
		_, _ = fmt.Sscanf(strings.Fields(line)[2], "+%d,%d", &start, &count) // a count of 1 is left out
		if start <= first && first <= last && last < start+count {
			return true
		}
	}
	return false
}

func (s *Server) editReview(c call, p *Pull) reply {
	i := slices.IndexFunc(p.reviews, func(r *Review) bool { return r.ID == c.id("id") })
	if i < 0 {
		return notFound()
	}
	if p.reviews[i].Author != c.caller.login {
		return refuse(http.StatusForbidden, "Resource not accessible by integration")
	}
	body, valid := c.commentBody()
	if !valid {
		return invalidBody()
	}
	p.reviews[i].Body = body
	return ok(p.reviews[i].json(p))
}
