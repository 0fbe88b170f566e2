package hub

import (
	"context"
	"fmt"
	"net/http"
	"strings"

	"github.com/google/go-github/v60/github"
)

// A Post is a review's body or the first comment of a thread.
type Post struct {
	ID     int64
	NodeID string
	Body   string
	Path   string // empty for a review's body
	Line   int    // in the current head; 0 if the comment is outdated
}

// OwnPosts returns what this identity has written in reviews of a pull request.
func (r *Repo) OwnPosts(ctx context.Context, pull int) ([]Post, error) {
	login, err := r.login(ctx)
	if err != nil {
		return nil, err
	}
	reviews, err := all(func(opts github.ListOptions) ([]*github.PullRequestReview, *github.Response, error) {
		return r.client.PullRequests.ListReviews(ctx, r.owner, r.name, pull, &opts)
	})
	if err != nil {
		return nil, err
	}
	comments, err := r.lineComments(ctx, pull)
	if err != nil {
		return nil, err
	}
	var posts []Post
	for _, c := range comments {
		if c.GetUser().GetLogin() == login && c.GetInReplyTo() == 0 {
			posts = append(posts, Post{c.GetID(), c.GetNodeID(), c.GetBody(), c.GetPath(), c.GetLine()})
		}
	}
	for _, review := range reviews {
		if review.GetUser().GetLogin() == login && review.GetState() != "PENDING" {
			posts = append(posts, Post{ID: review.GetID(), Body: review.GetBody()})
		}
	}
	return posts, nil
}

func (r *Repo) lineComments(ctx context.Context, pull int) ([]*github.PullRequestComment, error) {
	return all(func(opts github.ListOptions) ([]*github.PullRequestComment, *github.Response, error) {
		return r.client.PullRequests.ListComments(ctx, r.owner, r.name, pull, &github.PullRequestListCommentsOptions{ListOptions: opts})
	})
}

// CreateReview posts a review of a commit, with comments that each have a Path,
// a Line and a Body. After an error, the review may or may not be there.
func (r *Repo) CreateReview(ctx context.Context, pull int, commit, body string, comments []Post) error {
	review := &github.PullRequestReviewRequest{CommitID: &commit, Body: &body, Event: new("COMMENT")}
	for _, c := range comments {
		review.Comments = append(review.Comments, &github.DraftReviewComment{Path: &c.Path, Line: &c.Line, Side: new("RIGHT"), Body: &c.Body})
	}
	_, _, err := r.client.PullRequests.CreateReview(once(ctx), r.owner, r.name, pull, review)
	return err
}

// Edit replaces the body of a post.
func (r *Repo) Edit(ctx context.Context, pull int, p Post) (err error) {
	if p.Path == "" {
		_, _, err = r.client.PullRequests.UpdateReview(ctx, r.owner, r.name, pull, p.ID, p.Body)
	} else {
		_, _, err = r.client.PullRequests.EditComment(ctx, r.owner, r.name, p.ID, &github.PullRequestComment{Body: &p.Body})
	}
	return err
}

// SetMinimized hides a comment as outdated, or shows it again. Where GitHub
// does not allow that, the error is ErrDeclined. Resolving the thread instead would
// need permission to write the repository's contents.
func (r *Repo) SetMinimized(ctx context.Context, p Post, minimized bool) error {
	query := `mutation($id: ID!) { unminimizeComment(input: {subjectId: $id}) { clientMutationId } }`
	if minimized {
		query = `mutation($id: ID!) { minimizeComment(input: {subjectId: $id, classifier: OUTDATED}) { clientMutationId } }`
	}
	_, err := graphQL[struct{}](ctx, r.host, r.client, query, map[string]string{"id": p.NodeID})
	return err
}

// A Remark is someone's comment on a pull request.
type Remark struct {
	Pull   int
	ID     int64
	Thread int64 // the first comment of its review thread, or 0 in the discussion
}

// React adds a reaction, such as "+1", to a comment. Doing it again changes nothing.
func (r *Repo) React(ctx context.Context, to Remark, reaction string) (err error) {
	if to.Thread == 0 {
		_, _, err = r.client.Reactions.CreateIssueCommentReaction(ctx, r.owner, r.name, to.ID, reaction)
	} else {
		_, _, err = r.client.Reactions.CreatePullRequestCommentReaction(ctx, r.owner, r.name, to.ID, reaction)
	}
	return err
}

// Answer writes below a comment, unless this identity has already written
// something there that starts with the same marker.
func (r *Repo) Answer(ctx context.Context, to Remark, marker, text string) error {
	login, err := r.login(ctx)
	if err != nil {
		return err
	}
	body := fmt.Sprintf("%s\n\n%s", marker, text)
	if to.Thread != 0 {
		comments, err := r.lineComments(ctx, to.Pull)
		if err != nil || hasWritten(comments, login, marker) {
			return err
		}
		return r.reply(ctx, to, body)
	}
	comments, err := all(func(opts github.ListOptions) ([]*github.IssueComment, *github.Response, error) {
		return r.client.Issues.ListComments(ctx, r.owner, r.name, to.Pull, &github.IssueListCommentsOptions{ListOptions: opts})
	})
	if err != nil || hasWritten(comments, login, marker) {
		return err
	}
	_, _, err = r.client.Issues.CreateComment(once(ctx), r.owner, r.name, to.Pull, &github.IssueComment{Body: &body})
	return err
}

// reply does not use go-github's CreateCommentInReplyTo, which posts to the
// endpoint for new comments without the commit and the path that are required there.
func (r *Repo) reply(ctx context.Context, to Remark, body string) error {
	path := fmt.Sprintf("repos/%s/pulls/%d/comments/%d/replies", r.Name(), to.Pull, to.Thread)
	request, err := r.client.NewRequest(http.MethodPost, path, &github.PullRequestComment{Body: &body})
	if err == nil {
		_, err = r.client.Do(once(ctx), request, nil)
	}
	return err
}

type written interface {
	GetUser() *github.User
	GetBody() string
}

func hasWritten[C written](comments []C, login, marker string) bool {
	for _, c := range comments {
		if c.GetUser().GetLogin() == login && strings.HasPrefix(c.GetBody(), marker) {
			return true
		}
	}
	return false
}
