package hub

import (
	"cmp"
	"context"
	"slices"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/google/go-github/v60/github"
)

const (
	typeCheck = "stepcheck"
	// BehaviourCheck names the check run that a suite is run for.
	BehaviourCheck = "stepcheck behaviour"

	// MaxSummary is the size in bytes of the longest summary that GitHub takes.
	MaxSummary = 65535

	annotationsPerRequest = 50
	maxTitle              = 255
	maxMessage            = 8 << 10
)

// A Conclusion is how a check run ended.
type Conclusion string

// The conclusions.
const (
	Success   Conclusion = "success"
	Neutral   Conclusion = "neutral"
	Failure   Conclusion = "failure"
	Skipped   Conclusion = "skipped"
	Cancelled Conclusion = "cancelled"
)

// A CheckRun is one of the App's check runs.
type CheckRun struct {
	ID         int64
	ExternalID string
	Conclusion Conclusion // empty while it is running
	Title      string
	Summary    string
	Annotated  bool
}

// A Verdict is what a finished check run shows.
type Verdict struct {
	Conclusion  Conclusion
	Title       string // plain text
	Summary     string // Markdown
	Annotations []Annotation
}

// A Level is how an annotation is shown.
type Level string

// The levels.
const (
	LevelNotice  Level = "notice"
	LevelWarning Level = "warning"
	LevelFailure Level = "failure"
)

// An Annotation marks a place in the head. Lines and columns count from 1, and
// both ranges include their ends. Its texts are plain.
type Annotation struct {
	Path              string
	Line, EndLine     int
	Column, EndColumn int // 0 for whole lines
	Level             Level
	Title, Message    string
}

// ForBehaviour returns the repository with the check runs of behaviour in place of those of types.
func (r *Repo) ForBehaviour() *Repo {
	other := *r
	other.check = BehaviourCheck
	return &other
}

func (r *Repo) checkName() string { return cmp.Or(r.check, typeCheck) }

// CheckRuns returns the App's check runs of a commit, the oldest first.
func (r *Repo) CheckRuns(ctx context.Context, commit string) ([]CheckRun, error) {
	listed, err := all(func(opts github.ListOptions) ([]*github.CheckRun, *github.Response, error) {
		page, response, err := r.client.Checks.ListCheckRunsForRef(ctx, r.owner, r.name, commit, &github.ListCheckRunsOptions{
			CheckName: new(r.checkName()), AppID: &r.appID, Filter: new("all"), ListOptions: opts,
		})
		if err != nil {
			return nil, nil, err
		}
		return page.CheckRuns, response, nil
	})
	var runs []CheckRun
	for _, run := range listed {
		out := run.GetOutput()
		runs = append(runs, CheckRun{
			ID: run.GetID(), ExternalID: run.GetExternalID(), Conclusion: Conclusion(run.GetConclusion()),
			Title: out.GetTitle(), Summary: out.GetSummary(), Annotated: out.GetAnnotationsCount() > 0,
		})
	}
	slices.SortFunc(runs, func(a, b CheckRun) int { return cmp.Compare(a.ID, b.ID) })
	return runs, err
}

// StartCheckRun creates a check run in progress. After an error, it may or may not be there.
func (r *Repo) StartCheckRun(ctx context.Context, commit, externalID string) (CheckRun, error) {
	run, _, err := r.client.Checks.CreateCheckRun(once(ctx), r.owner, r.name, github.CreateCheckRunOptions{
		Name: r.checkName(), HeadSHA: commit, ExternalID: &externalID,
		Status: new("in_progress"), StartedAt: &github.Timestamp{Time: time.Now()},
	})
	return CheckRun{ID: run.GetID()}, err
}

// ShowProgress changes what a check run in progress says.
func (r *Repo) ShowProgress(ctx context.Context, run CheckRun, title, summary string) error {
	_, _, err := r.client.Checks.UpdateCheckRun(ctx, r.owner, r.name, run.ID, github.UpdateCheckRunOptions{
		Name: r.checkName(), Output: &github.CheckRunOutput{Title: &title, Summary: &summary},
	})
	return err
}

// FinishCheckRun completes a check run. After an error it may have some of its
// annotations, to which another call would add.
func (r *Repo) FinishCheckRun(ctx context.Context, run CheckRun, v Verdict) error {
	if len(v.Annotations) > 0 {
		ctx = once(ctx)
	}
	batches := slices.Collect(slices.Chunk(v.Annotations, annotationsPerRequest))
	if len(batches) == 0 {
		batches = append(batches, nil)
	}
	for i, batch := range batches {
		update := github.UpdateCheckRunOptions{
			Name:   r.checkName(),
			Output: &github.CheckRunOutput{Title: new(Clip(v.Title, maxTitle)), Summary: new(Clip(v.Summary, MaxSummary))},
		}
		for _, a := range batch {
			update.Output.Annotations = append(update.Output.Annotations, a.request())
		}
		if i == len(batches)-1 {
			update.Status, update.Conclusion = new("completed"), new(string(v.Conclusion))
			update.CompletedAt = &github.Timestamp{Time: time.Now()}
		}
		if _, _, err := r.client.Checks.UpdateCheckRun(ctx, r.owner, r.name, run.ID, update); err != nil {
			return err
		}
	}
	return nil
}

func (a Annotation) request() *github.CheckRunAnnotation {
	line := max(a.Line, 1)
	request := &github.CheckRunAnnotation{
		Path: &a.Path, StartLine: &line, EndLine: new(max(line, a.EndLine)), AnnotationLevel: new(string(a.Level)),
		Title: new(Clip(a.Title, maxTitle)), Message: new(Clip(a.Message, maxMessage)),
	}
	if a.EndLine <= line && a.Column > 0 { // GitHub takes columns only within one line
		request.StartColumn, request.EndColumn = &a.Column, new(max(a.Column, a.EndColumn))
	}
	return request
}

// Clip shortens text to at most n bytes of valid UTF-8, and marks the cut.
func Clip(text string, n int) string {
	const mark = "…"
	if text = strings.ToValidUTF8(text, "\uFFFD"); len(text) <= n {
		return text
	}
	for n -= len(mark); !utf8.RuneStart(text[n]); {
		n--
	}
	return text[:n] + mark
}
