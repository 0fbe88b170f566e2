// Package judge decides what becomes of a change: whether it can be checked,
// under which configuration, and whether it passes. The App, the Action and the
// review of a single pull request all go by it, and differ only in how they say it.
package judge

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/stepcheck/stepcheck/analysis"
	"github.com/stepcheck/stepcheck/analysis/report"
	"github.com/stepcheck/stepcheck/bot/internal/hub"
	"github.com/stepcheck/stepcheck/bot/internal/inspect"
	"github.com/stepcheck/stepcheck/bot/internal/review"
	"github.com/stepcheck/stepcheck/config"
)

// A Case is a change to be judged.
type Case struct {
	inspect.Request
	// ConfigRevision has the configuration that counts. It is the head only if
	// that has been merged, since anyone can write a pull request's.
	ConfigRevision string
	// Draft is set if the configuration may have the change skipped.
	Draft bool
}

// A Judgement has one of Skipped, Unchecked and Result.
type Judgement struct {
	Config    *config.Config
	Skipped   bool
	Unchecked *inspect.Error
	Result    *inspect.Result
	Subject   review.Subject // of Result

	// BaseMistakes are in the configuration that counts. Mistakes are those that
	// the change brings into the file, and would stop every check once merged.
	BaseMistakes, Mistakes *config.Error
}

// Judge writes nothing. Any error may pass.
func Judge(ctx context.Context, inspector *inspect.Inspector, c Case) (*Judgement, error) {
	ctx, inspection := inspector.Open(ctx, c.Request)
	defer inspection.Close()
	j := &Judgement{Config: config.Default()}
	err := inspection.CompleteDiff(ctx)
	if err == nil {
		c.Diff = inspection.Diff
		err = j.readConfig(ctx, c)
	}
	if err == nil {
		err = j.inspect(ctx, c, inspection)
	}
	if e, ok := errors.AsType[*inspect.Error](err); ok {
		j.Unchecked, err = e, nil
	}
	return j, err
}

func (j *Judgement) inspect(ctx context.Context, c Case, inspection *inspect.Inspection) (err error) {
	// A change that leaves the specification alone passes, as the repair must.
	if j.BaseMistakes != nil && inspect.MayTouch(c.Diff, j.Config) {
		return &inspect.Error{What: "the base branch has a mistake in " + config.Path, Err: j.BaseMistakes}
	}
	if j.Skipped = c.Draft && j.Config.Drafts == config.DraftsSkip; j.Skipped {
		return nil
	}
	if j.Result, err = inspection.Run(ctx, j.Config, c.baseEntries(ctx, j.Config)); err != nil {
		return err
	}
	r := j.Result
	j.Subject = review.Subject{
		Head: c.Head, Report: j.Config.Apply(r.Report), Changes: r.Changes, Link: r.Link,
		Unconfigured: slices.Concat(r.Report.Findings, r.Report.Standing),
	}
	return nil
}

// TryAgain is the advice of a check run that may end otherwise the next time.
const TryAgain = "To try again, press Re-run or comment `/stepcheck`."

// Verdict returns the judgement as a check run, given the findings that have
// been dismissed and further paragraphs of Markdown for its summary.
func (j *Judgement) Verdict(dismissed []analysis.Finding, asides ...string) hub.Verdict {
	v := j.onSpecification(dismissed, append(j.asides(), asides...))
	if j.Mistakes != nil {
		return review.WithMistakes(v, j.Mistakes)
	}
	return v
}

func (j *Judgement) onSpecification(dismissed []analysis.Finding, asides []string) hub.Verdict {
	switch e := j.Unchecked; {
	case j.Skipped:
		return hub.Verdict{
			Conclusion: hub.Skipped, Title: "Drafts are not checked",
			Summary: "Mark the pull request as ready for review, or comment `/stepcheck`.",
		}
	case e != nil && e.Blameless:
		return review.NotChecked(hub.Neutral, e.What, e.Err, "The merge base cannot be checked, so this is not held against the change.")
	case e != nil && j.BaseMistakes != nil:
		return review.NotChecked(hub.Failure, e.What, e.Err, "Correct the file on that branch. "+TryAgain)
	case e != nil:
		return review.NotChecked(hub.Failure, e.What, e.Err, "The next push is checked afresh.")
	case j.Result.Untouched:
		return hub.Verdict{
			Conclusion: hub.Success, Title: "No specification file changed",
			Summary: cmp.Or(strings.Join(asides, "\n\n"), "This change leaves the specification as it was."),
		}
	}
	return j.Subject.Verdict(j.Config, dismissed, asides...)
}

func (j *Judgement) asides() []string {
	var asides []string
	if j.BaseMistakes != nil {
		first, _, _ := strings.Cut(j.BaseMistakes.Error(), "\n")
		asides = append(asides, "The base branch's configuration has a mistake: "+report.Code(hub.Clip(first, 1000)))
	}
	if j.Result != nil {
		for _, missing := range j.Result.MissingLibraries {
			advice := " The `libraries` setting of `" + config.Path + "` can name another source."
			asides = append(asides, report.Code(hub.Clip(missing.Error(), 500))+advice)
		}
	}
	return asides
}
