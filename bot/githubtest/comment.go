package githubtest

import (
	"fmt"
	"net/http"
	"slices"
	"strings"
)

// A Comment is a comment on a line or, if it has no Path, in the discussion.
type Comment struct {
	ID     int64
	Author string
	Body   string

	Commit    string // in which Line counts
	Path      string
	Line      int
	InReplyTo int64

	Minimized bool
	Reactions []string // as "login:content"
}

// Comments returns the comments on lines, with their replies, the oldest first.
func (p *Pull) Comments() []Comment {
	defer p.repo.lock()()
	return values(p.comments)
}

// Discussion returns the comments that are not on a line, the oldest first.
func (p *Pull) Discussion() []Comment {
	defer p.repo.lock()()
	return values(p.discussion)
}

// Say adds a comment to the discussion, and returns its ID.
func (p *Pull) Say(login, body string) int64 {
	comment := &Comment{Author: login, Body: body}
	p.repo.emit("issue_comment", "created", login, func(event object) {
		comment.ID = p.repo.server.newID()
		p.discussion = append(p.discussion, comment)
		event["comment"] = comment.json(p)
		event["issue"] = object{"number": p.Number, "pull_request": object{"html_url": p.URL()}}
	})
	return comment.ID
}

// SayOnIssue sends the event for a comment on an issue that is no pull request.
func (r *Repo) SayOnIssue(number int, login, body string) {
	r.emit("issue_comment", "created", login, func(event object) {
		event["comment"] = object{"id": r.server.newID(), "body": body, "user": userJSON(login)}
		event["issue"] = object{"number": number}
	})
}

// SayOnLine starts a thread on a line, and returns the comment's ID.
func (p *Pull) SayOnLine(path string, line int, login, body string) int64 {
	return p.addComment(&Comment{Author: login, Body: body, Commit: p.Head(), Path: path, Line: line})
}

// Reply answers the comment that starts a thread, and returns the reply's ID.
func (p *Pull) Reply(to int64, login, body string) int64 {
	for _, first := range p.Comments() {
		if first.ID == to {
			return p.addComment(first.answer(login, body))
		}
	}
	panic(fmt.Sprint("githubtest: no comment ", to))
}

func (c *Comment) answer(login, body string) *Comment {
	return &Comment{Author: login, Body: body, Commit: c.Commit, Path: c.Path, Line: c.Line, InReplyTo: c.ID}
}

func (p *Pull) addComment(comment *Comment) int64 {
	p.repo.emit("pull_request_review_comment", "created", comment.Author, func(event object) {
		comment.ID = p.repo.server.newID()
		p.comments = append(p.comments, comment)
		event["comment"], event["pull_request"] = comment.json(p), p.json()
	})
	return comment.ID
}

func (c *Comment) nodeID() string { return fmt.Sprint("PRRC_", c.ID) }

func (c *Comment) json(p *Pull) object {
	// The association says nothing of permission: a member may have none, and a
	// private member shows as a contributor.
	association := "MEMBER"
	if p.repo.roles[c.Author] != "" {
		association = "CONTRIBUTOR"
	}
	comment := object{
		"id": c.ID, "node_id": c.nodeID(), "user": userJSON(c.Author), "body": c.Body, "author_association": association,
		"html_url": fmt.Sprintf("%s#discussion_r%d", p.URL(), c.ID),
	}
	if c.Path != "" {
		comment["path"], comment["original_line"], comment["line"] = c.Path, c.Line, c.currentLine(p)
	}
	if c.InReplyTo != 0 {
		comment["in_reply_to_id"] = c.InReplyTo
	}
	return comment
}

// currentLine returns nil if the comment is outdated, which here means that its
// line has changed or moved.
func (c *Comment) currentLine(p *Pull) *int {
	text := func(commit string) string {
		lines := strings.SplitN(p.repo.server.objects[commit].files[c.Path], "\n", c.Line+1)
		return lines[min(c.Line, len(lines))-1]
	}
	if text(c.Commit) != text(p.head) {
		return nil
	}
	return &c.Line
}

func (c call) commentBody() (body string, valid bool) {
	var in struct {
		Body string `json:"body"`
	}
	valid = c.decode(&in) && validBody(in.Body)
	return in.Body, valid
}

func (s *Server) commentRoutes() {
	for kind, of := range map[string]func(*Pull) *[]*Comment{
		"/pulls":  func(p *Pull) *[]*Comment { return &p.comments },
		"/issues": func(p *Pull) *[]*Comment { return &p.discussion },
	} {
		s.pullRoute("GET", kind+"/{number}/comments", "pull_requests:read", func(c call, p *Pull) reply {
			var comments []object
			for _, comment := range *of(p) {
				comments = append(comments, comment.json(p))
			}
			return s.list(c, comments)
		})
		onComment := func(handle func(call, *Pull, *Comment) reply) func(call) reply {
			return func(c call) reply {
				for _, p := range c.repo.pulls {
					if i := slices.IndexFunc(*of(p), func(comment *Comment) bool { return comment.ID == c.id("id") }); i >= 0 {
						return handle(c, p, (*of(p))[i])
					}
				}
				return notFound()
			}
		}
		s.route("PATCH", repoPath+kind+"/comments/{id}", "pull_requests:write", onComment(editComment))
		s.route("POST", repoPath+kind+"/comments/{id}/reactions", "pull_requests:write", onComment(react))
	}
	s.pullRoute("POST", "/issues/{number}/comments", "pull_requests:write", s.paced(func(c call, p *Pull) reply {
		body, valid := c.commentBody()
		if !valid {
			return invalidBody()
		}
		comment := &Comment{ID: s.newID(), Author: c.caller.login, Body: body}
		p.discussion = append(p.discussion, comment)
		return created(comment.json(p))
	}))
	s.pullRoute("POST", "/pulls/{number}/comments/{id}/replies", "pull_requests:write", s.paced(func(c call, p *Pull) reply {
		body, _ := c.commentBody()
		return s.addReply(c, p, c.id("id"), body)
	}))
	s.pullRoute("POST", "/pulls/{number}/comments", "pull_requests:write", s.paced(s.createComment))
	s.mux.HandleFunc("POST /api/graphql", s.handler("", s.graphQL))
}

// createComment makes only replies. Even for those, GitHub's description of its
// API requires a commit and a path here.
func (s *Server) createComment(c call, p *Pull) reply {
	var in struct {
		Body      string `json:"body"`
		CommitID  string `json:"commit_id"`
		Path      string `json:"path"`
		InReplyTo int64  `json:"in_reply_to"`
	}
	if !c.decode(&in) || in.CommitID == "" || in.Path == "" {
		return invalid("commit_id and path weren't supplied")
	}
	return s.addReply(c, p, in.InReplyTo, in.Body)
}

func (s *Server) addReply(c call, p *Pull, to int64, body string) reply {
	if !validBody(body) {
		return invalidBody()
	}
	i := slices.IndexFunc(p.comments, func(first *Comment) bool { return first.ID == to && first.InReplyTo == 0 })
	if i < 0 {
		return invalid("a reply must be to the first comment of a thread")
	}
	comment := p.comments[i].answer(c.caller.login, body)
	comment.ID = s.newID()
	p.comments = append(p.comments, comment)
	return created(comment.json(p))
}

func editComment(c call, p *Pull, comment *Comment) reply {
	if comment.Author != c.caller.login {
		return refuse(http.StatusForbidden, "Resource not accessible by integration")
	}
	body, valid := c.commentBody()
	if !valid {
		return invalidBody()
	}
	comment.Body = body
	return ok(comment.json(p))
}

func react(c call, _ *Pull, comment *Comment) reply {
	var in struct {
		Content string `json:"content"`
	}
	if !c.decode(&in) || !slices.Contains(strings.Fields("+1 -1 laugh confused heart hooray rocket eyes"), in.Content) {
		return invalid("Invalid reaction")
	}
	reaction, body := c.caller.login+":"+in.Content, object{"id": comment.ID, "content": in.Content}
	if slices.Contains(comment.Reactions, reaction) {
		return ok(body)
	}
	comment.Reactions = append(slices.Clip(comment.Reactions), reaction)
	return created(body)
}

// graphQL knows the viewer's login, and minimizeComment and unminimizeComment with
// the comment in the variable "id". As on GitHub, a refusal has status 200.
func (s *Server) graphQL(c call) reply {
	var in struct {
		Query     string `json:"query"`
		Variables struct {
			ID string `json:"id"`
		} `json:"variables"`
	}
	fail := func(kind, message string) reply {
		return ok(object{"data": nil, "errors": []object{{"type": kind, "message": message}}})
	}
	if !c.decode(&in) {
		return refuse(http.StatusBadRequest, "Problems parsing JSON")
	}
	if strings.Contains(in.Query, "viewer") && c.caller.login != "" {
		return ok(object{"data": object{"viewer": object{"login": c.caller.login}}})
	}
	minimize := !strings.Contains(in.Query, "unminimizeComment(")
	if !strings.Contains(in.Query, "minimizeComment(") || minimize != strings.Contains(in.Query, "classifier:") {
		return fail("FORBIDDEN", "The stand-in does not allow this query")
	}
	for _, repo := range s.repos {
		for _, p := range repo.pulls {
			for _, comment := range p.comments {
				if comment.nodeID() != in.Variables.ID {
					continue
				}
				if s.permit(c.caller, repo, "pull_requests:write") != nil || s.limits.NoMinimizing {
					return fail("FORBIDDEN", "Resource not accessible by integration")
				}
				comment.Minimized = minimize
				return ok(object{"data": object{}})
			}
		}
	}
	return fail("NOT_FOUND", "Could not resolve to a node with that global id")
}
