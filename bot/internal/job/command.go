package job

import (
	"context"
	"errors"
	"regexp"
	"strings"

	"github.com/stepcheck/stepcheck/analysis/report"
	"github.com/stepcheck/stepcheck/bot/internal/command"
	"github.com/stepcheck/stepcheck/bot/internal/hub"
	"github.com/stepcheck/stepcheck/bot/internal/inspect"
	"github.com/stepcheck/stepcheck/bot/internal/judge"
	"github.com/stepcheck/stepcheck/bot/internal/marker"
	"github.com/stepcheck/stepcheck/bot/internal/review"
)

const help = "stepcheck reports the type errors that a pull request brings into the specification's algorithms. " +
	"People with write permission can give it these commands, each on a line of its own:\n\n" +
	"| Command | Does |\n|---|---|\n" +
	"| `/stepcheck` | Checks the pull request again. |\n" +
	"| `/stepcheck test [PULL]` | Runs the test suite once, or that of a pull request to the suite, and tells what behaviour changes. |\n" +
	"| `/stepcheck dismiss REASON` | As a reply to a finding: stops it from failing this pull request. |\n" +
	"| `/stepcheck dismiss FINGERPRINT REASON` | The same from anywhere, for the finding with that fingerprint. |\n" +
	"| `/stepcheck help` | Shows this. |\n\n" +
	"To ignore a finding for good, or change a rule's severity, edit `.github/stepcheck.yml` on the base branch."

func (a *attempt) obey(ctx context.Context) error {
	c := a.task.Command
	if allowed, err := a.repo.CanWrite(ctx, c.Author); err != nil || !allowed {
		if err == nil {
			a.log.Info("command ignored: no write permission", "author", c.Author)
		}
		return err
	}
	switch c.Verb {
	case command.Run:
		return a.checkAgain(ctx, "eyes", true)
	case command.Dismiss:
		return a.dismiss(ctx)
	case command.Test:
		return a.testOnce(ctx)
	case command.Help:
		return a.answer(ctx, help)
	}
	return a.answer(ctx, "That is not a command.\n\n"+help)
}

func (a *attempt) remark() hub.Remark {
	return hub.Remark{Pull: a.task.Pull, ID: a.task.Command.Comment, Thread: a.task.Command.Thread}
}

func (a *attempt) answer(ctx context.Context, text string) error {
	return a.repo.Answer(ctx, a.remark(), marker.Answer(a.task.Command.Comment), text)
}

// checkAgain queues a task of its own for the check. That fixes its head, so
// that each of its attempts finds the check run of the one before.
func (a *attempt) checkAgain(ctx context.Context, receipt string, commanded bool) error {
	pull, err := a.repo.Pull(ctx, a.task.Pull)
	if err != nil {
		return err
	}
	if !pull.Open {
		return a.answer(ctx, "This pull request is closed, so it is not checked again.")
	}
	if err := a.acknowledge(ctx, receipt); err != nil {
		return err
	}
	t := a.task.Check(pull.Number, pull.Head)
	t.Commanded = commanded
	_, err = a.Queue.Add(ctx, t)
	return err
}

// acknowledge gives a command its receipt. The comment may have been deleted, and that is not worth holding the check up for.
func (a *attempt) acknowledge(ctx context.Context, receipt string) error {
	if err := a.repo.React(ctx, a.remark(), receipt); err != nil && hub.Refusal(err) == 0 && !hub.Early(err) && !hub.Throttled(err) {
		return err
	}
	return nil
}

func (a *attempt) testOnce(ctx context.Context) error {
	if a.Suites.Off {
		return a.answer(ctx, suitesAreOff)
	}
	pull, err := a.repo.Pull(ctx, a.task.Pull)
	if err != nil {
		return err
	}
	if !pull.Open {
		return a.answer(ctx, "This pull request is closed, so no test is run.")
	}
	cfg, err := judge.ConfigOf(ctx, a.repo, pull.BaseBranch)
	if e, ok := errors.AsType[*inspect.Error](err); ok {
		return a.answer(ctx, "No test is run: "+e.What+".")
	} else if err != nil {
		return err
	}
	suite := suiteOf(cfg, 0)
	repository := suite.Owner + "/" + suite.Repo
	suitePull, ok := command.SuitePull(a.task.Command.Argument, repository)
	if !ok {
		return a.answer(ctx, "No test is run. After `/stepcheck test`, give nothing, or the number of a pull request to "+
			report.Code(repository)+".")
	}
	if err := a.acknowledge(ctx, "eyes"); err != nil {
		return err
	}
	t := a.task.Check(pull.Number, pull.Head).LeadSuite(suitePull)
	t.Commanded = true
	_, err = a.Queue.Add(ctx, t)
	return err
}

var fingerprintFirst = regexp.MustCompile("^`?([0-9a-f]{16})`?(?:\\s+|$)")

func (a *attempt) dismiss(ctx context.Context) error {
	c := a.task.Command
	d := review.Dismissal{Thread: c.Thread, By: c.Author, Reason: strings.TrimSpace(c.Argument)}
	if m := fingerprintFirst.FindStringSubmatch(d.Reason); m != nil {
		d.Fingerprint, d.Reason = m[1], d.Reason[len(m[0]):]
	}
	if d.Reason == "" {
		return a.answer(ctx, "Nothing was dismissed. Give a reason on the same line: `/stepcheck dismiss REASON`.")
	}

	unlock, err := a.lock()
	if err != nil {
		return err
	}
	defer unlock()
	posts, err := a.repo.OwnPosts(ctx, a.task.Pull)
	if err != nil {
		return err
	}
	edits, rules, found := review.Dismiss(d, posts)
	if !found {
		return a.answer(ctx, "Nothing was dismissed. Reply to the comment on a finding that is not fixed, "+
			"or name such a finding: `/stepcheck dismiss FINGERPRINT REASON`.")
	}
	if err := a.writer().edit(ctx, edits); err != nil {
		return err
	}
	for _, rule := range rules {
		a.Metrics.Dismissals.WithLabelValues(rule).Inc()
		a.log.Info("finding dismissed", "rule", rule, "author", c.Author, "reason", hub.Clip(d.Reason, 500))
	}
	return a.checkAgain(ctx, "+1", false)
}
