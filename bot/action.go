package bot

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/stepcheck/stepcheck/analysis/report"
	"github.com/stepcheck/stepcheck/bot/internal/hub"
	"github.com/stepcheck/stepcheck/bot/internal/inspect"
	"github.com/stepcheck/stepcheck/bot/internal/job"
	"github.com/stepcheck/stepcheck/bot/internal/judge"
	"github.com/stepcheck/stepcheck/config"
	"github.com/stepcheck/stepcheck/internal/source/git"
)

// ActionOptions name the change for which a workflow runs: a pull request, or
// else two revisions of the clone in the working directory.
type ActionOptions struct {
	PullOptions
	PullRequest string // the address of its page
	// Head is the event's own, which a pull request may not show yet, or any longer.
	Head string

	// These are for a clone.
	Base    string
	Config  string // the revision whose configuration counts; by default Head
	Private bool   // the repository is, so it may build on private libraries

	Notes bool
}

// RunAction judges a change as the App would, and writes the outcome as workflow
// commands. It passes what the App finds successful or neutral. An error means
// that the change was not checked, and has been annotated too.
func RunAction(ctx context.Context, w io.Writer, opts ActionOptions) (passed bool, err error) {
	// The job starts seconds after its event, and this gives the API a minute more.
	return runAction(ctx, w, opts, job.Persistence{Retries: 8, Pause: usualPace.request})
}

func runAction(ctx context.Context, w io.Writer, opts ActionOptions, p job.Persistence) (passed bool, err error) {
	j, err := opts.judgeEvent(ctx, p)
	if err != nil {
		annotate(w, "error title=Not checked", "stepcheck could not check this change: "+err.Error())
		return false, err
	}
	if j.Mistakes != nil {
		for _, problem := range j.Mistakes.Problems {
			annotate(w, fmt.Sprintf("error file=%s,line=%d,title=Configuration", config.Path, problem.Line), problem.Message)
		}
	}
	suiteFails := false
	switch e := j.Unchecked; {
	case e == nil:
		if err := opts.addWitnesses(j); err != nil {
			annotate(w, "warning title=No witnesses", "stepcheck could not look for witnesses: "+err.Error())
		}
		behaviour, notRun := opts.behaviour(j.Result)
		if notRun != nil {
			annotate(w, "warning title=Suite not run", "stepcheck could not tell how behaviour changed: "+notRun.Error())
		}
		suiteFails = j.Config.Behaviour.Fail && (notRun != nil || behaviour.Breaks())
		err = report.Write(w, report.GitHub, j.Subject.Report, report.Options{Notes: opts.Notes, Behaviour: behaviour})
	case e.Blameless:
		annotate(w, "warning title=Not checked", "stepcheck could not check this change, which is not to blame: "+e.Error())
	default:
		annotate(w, "error title=Not checked", "stepcheck could not check this change: "+e.Error())
		err = e
	}
	return err == nil && !suiteFails && j.Verdict(nil).Conclusion != hub.Failure, err
}

// annotate writes a workflow command, whose message may quote the change.
func annotate(w io.Writer, command, message string) {
	var lines []string
	for line := range strings.SplitSeq(message, "\n") {
		lines = append(lines, strings.ReplaceAll(report.Plain(line), "%", "%25"))
	}
	fmt.Fprintf(w, "::%s::%s\n", command, strings.Join(lines, "%0A"))
}

func (opts *ActionOptions) judgeEvent(ctx context.Context, p job.Persistence) (*judge.Judgement, error) {
	if opts.PullRequest != "" {
		e, err := opts.locate(opts.PullRequest)
		if err != nil {
			return nil, err
		}
		e.Head = opts.Head
		return opts.judge(ctx, p, func() (judge.Case, error) { return e.Case(ctx) })
	}
	if opts.Base == "" {
		return nil, errors.New("neither a pull request nor a base is given")
	}
	host, err := newHost(opts.APIURL)
	if err != nil {
		return nil, err
	}
	clone, err := git.Open(ctx, ".")
	if err != nil {
		return nil, err
	}
	defer clone.Close()

	c := judge.Case{Request: inspect.Request{
		Repo: host.Repo(opts.Token, "", ""), Origin: hub.Origin{Private: opts.Private}, Clone: clone, Diff: hub.Diff{Partial: true},
	}}
	head := cmp.Or(opts.Head, "HEAD")
	for commit, revision := range map[*string]string{&c.Base: opts.Base, &c.Head: head, &c.ConfigRevision: cmp.Or(opts.Config, head)} {
		if *commit, err = clone.Resolve(ctx, revision); err != nil {
			return nil, err
		}
	}
	// As for the command line, the standards come from github.com whichever GitHub this is.
	opts.LibraryURL = cmp.Or(opts.LibraryURL, "https://github.com/")
	return opts.judge(ctx, p, func() (judge.Case, error) { return c, nil })
}
