package githubtest

import (
	"cmp"
	"fmt"
	"net/http"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"
)

// A CheckRun is a check run of the App.
type CheckRun struct {
	ID          int64
	Name        string
	Commit      string
	ExternalID  string
	Status      string
	Conclusion  string
	Title       string
	Summary     string
	Annotations []Annotation
}

// An Annotation marks a place in a check run's commit.
type Annotation struct {
	Path        string `json:"path"`
	StartLine   int    `json:"start_line"`
	EndLine     int    `json:"end_line"`
	StartColumn int    `json:"start_column"`
	EndColumn   int    `json:"end_column"`
	Level       string `json:"annotation_level"`
	Title       string `json:"title"`
	Message     string `json:"message"`
}

// CheckRuns returns the check runs of a commit, or all of them for "", the oldest first.
func (r *Repo) CheckRuns(commit string) []CheckRun {
	defer r.lock()()
	return slices.DeleteFunc(values(r.checkRuns), func(run CheckRun) bool { return commit != "" && run.Commit != commit })
}

// Rerun presses the Re-run button of a check run.
func (r *Repo) Rerun(run CheckRun) {
	r.emit("check_run", "rerequested", "", func(event object) {
		checkRun := r.checkRunJSON(&run)
		checkRun["check_suite"] = r.suiteJSON(run.Commit)
		checkRun["pull_requests"] = r.suiteJSON(run.Commit)["pull_requests"]
		checkRun["started_at"] = "2026-01-02 03:04:05 UTC" // as in some of GitHub's samples: not RFC 3339
		event["check_run"] = checkRun
	})
}

// RerunSuite presses the Re-run button of a commit's check suite.
func (r *Repo) RerunSuite(commit string) {
	r.emit("check_suite", "rerequested", "", func(event object) { event["check_suite"] = r.suiteJSON(commit) })
}

// suiteJSON, like GitHub, knows neither the branch nor the pull request of a fork's commit.
func (r *Repo) suiteJSON(commit string) object {
	suite := object{"head_sha": commit, "head_branch": nil, "app": object{"id": r.server.AppID}}
	for name, hash := range r.refs {
		if branch, isBranch := strings.CutPrefix(name, "refs/heads/"); isBranch && hash == commit {
			suite["head_branch"] = branch
		}
	}
	pulls := []object{}
	for _, p := range r.pulls {
		if p.head == commit && !p.fork {
			pulls = append(pulls, object{"number": p.Number})
		}
	}
	suite["pull_requests"] = pulls
	return suite
}

func (r *Repo) checkRunJSON(run *CheckRun) object {
	checkRun := object{
		"id": run.ID, "name": run.Name, "head_sha": run.Commit, "external_id": run.ExternalID, "status": run.Status,
		"conclusion": nil, "app": object{"id": r.server.AppID}, "html_url": fmt.Sprintf("%s/runs/%d", r.webURL(), run.ID),
		"output": object{"title": run.Title, "summary": run.Summary, "annotations_count": len(run.Annotations)},
	}
	if run.Conclusion != "" {
		checkRun["conclusion"] = run.Conclusion
	}
	return checkRun
}

type checkRunInput struct {
	Name        string `json:"name"`
	HeadSHA     string `json:"head_sha"`
	ExternalID  string `json:"external_id"`
	Status      string `json:"status"`
	Conclusion  string `json:"conclusion"`
	StartedAt   string `json:"started_at"`
	CompletedAt string `json:"completed_at"`
	Output      *struct {
		Title       string       `json:"title"`
		Summary     string       `json:"summary"`
		Text        string       `json:"text"`
		Annotations []Annotation `json:"annotations"`
	} `json:"output"`
}

// problem returns why GitHub would refuse the input, or "".
func (in *checkRunInput) problem() string {
	out := in.Output
	conclusions := []string{"", "action_required", "cancelled", "failure", "neutral", "success", "skipped", "timed_out"}
	switch {
	case !slices.Contains([]string{"", "queued", "in_progress", "completed"}, in.Status):
		return "status is not valid"
	case !slices.Contains(conclusions, in.Conclusion):
		return "conclusion is not valid"
	case in.Conclusion == "" && (in.Status == "completed" || in.CompletedAt != ""):
		return "conclusion wasn't supplied"
	case out == nil:
		return ""
	case out.Title == "" || out.Summary == "":
		return "title and summary are required"
	case len(out.Summary) > 65535:
		return "summary exceeds a maximum bytesize of 65535"
	case utf8.RuneCountInString(out.Text) > 65535:
		return "text is too long"
	case len(out.Annotations) > 50:
		return "No more than 50 annotations are allowed"
	case slices.ContainsFunc(out.Annotations, func(a Annotation) bool { return !a.valid() }):
		return "an annotation is not valid"
	}
	return ""
}

func (a Annotation) valid() bool {
	columns := a.StartColumn == 0 && a.EndColumn == 0 ||
		a.StartLine == a.EndLine && 1 <= a.StartColumn && a.StartColumn <= a.EndColumn
	return columns && a.Path != "" && 1 <= a.StartLine && a.StartLine <= a.EndLine &&
		slices.Contains([]string{"notice", "warning", "failure"}, a.Level) &&
		a.Message != "" && len(a.Message) <= 64<<10 && utf8.RuneCountInString(a.Title) <= 255
}

func (run *CheckRun) apply(in *checkRunInput) {
	run.Name, run.ExternalID = cmp.Or(in.Name, run.Name), cmp.Or(in.ExternalID, run.ExternalID)
	run.Status = cmp.Or(in.Status, run.Status)
	if in.Conclusion != "" {
		run.Status, run.Conclusion = "completed", in.Conclusion
	}
	if out := in.Output; out != nil {
		run.Title, run.Summary = out.Title, out.Summary
		run.Annotations = slices.Concat(run.Annotations, out.Annotations) // an update appends
	}
}

func (s *Server) checkRoutes() {
	s.route("POST", repoPath+"/check-runs", "checks:write", func(c call) reply {
		var in checkRunInput
		if !c.decode(&in) || in.Name == "" || in.problem() != "" {
			return invalid("Invalid request: %s", in.problem())
		}
		if !c.repo.has(in.HeadSHA) {
			return refuse(http.StatusUnprocessableEntity, "No commit found for SHA: %s", in.HeadSHA)
		}
		run := &CheckRun{ID: s.newID(), Commit: in.HeadSHA, Status: "queued"}
		run.apply(&in)
		c.repo.checkRuns = append(c.repo.checkRuns, run)
		return created(c.repo.checkRunJSON(run))
	})
	s.route("PATCH", repoPath+"/check-runs/{id}", "checks:write", func(c call) reply {
		i := slices.IndexFunc(c.repo.checkRuns, func(run *CheckRun) bool { return run.ID == c.id("id") })
		if i < 0 {
			return notFound()
		}
		var in checkRunInput
		if !c.decode(&in) || in.problem() != "" {
			return invalid("Invalid request: %s", in.problem())
		}
		c.repo.checkRuns[i].apply(&in)
		return ok(c.repo.checkRunJSON(c.repo.checkRuns[i]))
	})
	s.route("GET", repoPath+"/commits/{ref}/check-runs", "checks:read", s.listCheckRuns)
}

// listCheckRuns gives only the latest run of each name, unless asked for all.
func (s *Server) listCheckRuns(c call) reply {
	query, commit := c.URL.Query(), c.repo.resolve(c.PathValue("ref"))
	if commit == "" {
		return refuse(http.StatusUnprocessableEntity, "No commit found for SHA: %s", c.PathValue("ref"))
	}
	ours := strconv.FormatInt(s.AppID, 10)
	var runs []object
	listed := map[string]bool{}
	for _, run := range slices.Backward(c.repo.checkRuns) {
		if run.Commit == commit && cmp.Or(query.Get("check_name"), run.Name) == run.Name &&
			cmp.Or(query.Get("app_id"), ours) == ours && (query.Get("filter") == "all" || !listed[run.Name]) {
			listed[run.Name] = true
			runs = append(runs, c.repo.checkRunJSON(run))
		}
	}
	page, link := s.page(c, "page", runs)
	return reply{http.StatusOK, object{"total_count": len(runs), "check_runs": page}, link}
}
