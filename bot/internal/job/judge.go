package job

import (
	"cmp"
	"context"
	"errors"
	"strings"

	"github.com/stepcheck/stepcheck/analysis/report"
	"github.com/stepcheck/stepcheck/bot/internal/hub"
	"github.com/stepcheck/stepcheck/bot/internal/inspect"
	"github.com/stepcheck/stepcheck/bot/internal/review"
	"github.com/stepcheck/stepcheck/config"
)

// insistence is how often a check is tried again for the sake of a commit or a
// library that may be there in a moment.
const insistence = 4

// judge checks a change, says what there is to say in comments, and returns what
// its check run is to show.
func (a *attempt) judge(ctx context.Context, c change) (hub.Verdict, error) {
	mergeBase, diff, err := c.compare(ctx, a.repo)
	if err != nil {
		return hub.Verdict{}, err
	}
	verdict, err := a.judgeSpecification(ctx, c, mergeBase, diff)
	if err != nil || !touchesConfig(diff) {
		return verdict, err
	}
	// The head's configuration is never used, but it is about to be.
	_, err = loadConfig(ctx, a.repo, c.Head)
	if mistakes, ok := errors.AsType[*config.Error](err); ok {
		return review.WithMistakes(verdict, mistakes), nil
	}
	return verdict, err
}

func touchesConfig(diff hub.Diff) bool {
	for _, f := range diff.Files {
		if strings.HasPrefix(f.Path, strings.TrimSuffix(config.Path, "yml")) {
			return true
		}
	}
	return false
}

func (a *attempt) judgeSpecification(ctx context.Context, c change, mergeBase string, diff hub.Diff) (hub.Verdict, error) {
	cfg, err := loadConfig(ctx, a.repo, c.configRevision())
	var asides []string
	if mistakes, ok := errors.AsType[*config.Error](err); ok {
		// A change that leaves the specification alone passes, as the repair must.
		if cfg = config.Default(); inspect.MayTouch(diff, cfg) {
			return review.NotChecked(hub.Failure, "the base branch has a mistake in "+config.Path, mistakes,
				"Correct the file on "+report.Code(c.BaseBranch)+". "+tryAgain), nil
		}
		first, _, _ := strings.Cut(mistakes.Error(), "\n")
		asides = append(asides, "The base branch's configuration has a mistake: "+report.Code(hub.Clip(first, 1000)))
	} else if err != nil {
		return hub.Verdict{}, err
	}
	if c.Draft && cfg.Drafts == config.DraftsSkip {
		return hub.Verdict{
			Conclusion: hub.Skipped, Title: "Drafts are not checked",
			Summary: "Mark the pull request as ready for review, or comment `/stepcheck`.",
		}, nil
	}

	watched, stop := a.watch(ctx, c)
	request := c.request(a.repo, cfg, mergeBase, diff)
	request.Insist = a.history.Failures < insistence
	result, err := a.Inspector.Inspect(watched, request)
	interruption := context.Cause(watched)
	stop()
	if interruption != nil {
		return hub.Verdict{}, interruption
	}
	if e, ok := errors.AsType[*inspect.Error](err); ok {
		a.log.Warn("not checked: "+e.What, "error", e.Err)
		if e.Blameless {
			return review.NotChecked(hub.Neutral, e.What, e.Err, "The merge base cannot be checked, so this is not held against the change."), nil
		}
		return review.NotChecked(hub.Failure, e.What, e.Err, "The next push is checked afresh."), nil
	} else if err != nil {
		return hub.Verdict{}, err
	}
	for _, missing := range result.MissingLibraries {
		asides = append(asides, report.Code(hub.Clip(missing.Error(), 500))+" The `libraries` setting of `"+config.Path+"` can name another source.")
	}

	subject := subjectOf(c, cfg, result)
	subject.Commands = true
	dismissed, refusal, err := a.speak(ctx, c, cfg, subject)
	if refusal != nil {
		a.log.Error("review refused", "error", refusal)
		asides = append(asides, "GitHub refused the review: "+report.Code(hub.Clip(refusal.Error(), 1000)))
	}
	if result.Untouched {
		return hub.Verdict{
			Conclusion: hub.Success, Title: "No specification file changed",
			Summary: cmp.Or(strings.Join(asides, "\n\n"), "This change leaves the specification as it was."),
		}, err
	}
	return subject.Verdict(cfg, dismissed, asides...), err
}
