package review

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/stepcheck/stepcheck/analysis"
	"github.com/stepcheck/stepcheck/analysis/report"
	"github.com/stepcheck/stepcheck/bot/internal/hub"
	"github.com/stepcheck/stepcheck/bot/internal/marker"
	"github.com/stepcheck/stepcheck/bot/internal/patch"
)

const (
	maxComments = 20
	// maxBody is GitHub's limit on a body, in characters.
	maxBody = 65536
	// bodyBudget leaves room in a new body for a status above each entry.
	bodyBudget = 48 << 10
	// maxInFull is how many findings a review's body explains. The rest get a line each.
	maxInFull = 10
	// maxProse bounds a message or a fix, which may quote a stranger's text.
	maxProse = 1000
	// maxNames bounds the marker of a mistake that breaks very many steps.
	maxNames = 200
)

// A Draft is a review that is ready to post.
type Draft struct {
	Body     string
	Comments []hub.Post
	Said     []analysis.Finding // all but those for which there was no room
}

// A place is a line of the head. The zero place is none.
type place struct {
	file string
	line int
}

// A thread is the findings that share one comment.
type thread struct {
	at       place
	byCause  bool // at is not their step, but the change that broke it
	findings []analysis.Finding
}

// Draft writes the review of some findings. With no Changes it has only a body.
func (s Subject) Draft(findings []analysis.Finding) Draft {
	findings = slices.Clone(findings)
	slices.SortStableFunc(findings, func(a, b analysis.Finding) int { return cmp.Compare(rank(a), rank(b)) })

	var d Draft
	threads, rest := s.threads(findings)
	for i, t := range threads {
		if i >= maxComments {
			rest = append(rest, t.findings...)
			continue
		}
		body, n := s.fill(t.intro(), t.findings, 1, t.at)
		d.Comments = append(d.Comments, hub.Post{Path: t.at.file, Line: t.at.line, Body: body.String()})
		d.Said = append(d.Said, t.findings[:n]...)
		rest = append(rest, t.findings[n:]...)
	}

	body, n := s.fill("", rest, maxInFull, place{})
	d.Said = append(d.Said, rest[:n]...)
	body.Intro = fmt.Sprintf("stepcheck found %s in %s.", tally(findings), short(s.Head))
	if s.behaviour != nil {
		body.Intro = s.behaviour.intro(findings, s.Head)
	}
	if n < len(rest) {
		body.Intro += fmt.Sprintf(" There is no room here for %d of them; `stepcheck pr` lists them all.", len(rest)-n)
	}
	if n > 0 && len(d.Comments) > 0 {
		body.Intro += " Besides those with a comment on their line:"
	}
	d.Body = body.String()
	return d
}

func rank(f analysis.Finding) int {
	return slices.Index([]analysis.Severity{analysis.Error, analysis.Warning, analysis.Note}, f.Severity)
}

// threads also returns the findings that have no place in the diff.
func (s Subject) threads(findings []analysis.Finding) (threads []*thread, rest []analysis.Finding) {
	byCause := map[place]*thread{}
	for _, f := range findings {
		switch at, cause := s.anchor(f); {
		case at == place{}:
			rest = append(rest, f)
		case cause && byCause[at] != nil:
			byCause[at].findings = append(byCause[at].findings, f)
		default:
			t := &thread{at, cause, []analysis.Finding{f}}
			threads = append(threads, t)
			if cause {
				byCause[at] = t
			}
		}
	}
	return threads, rest
}

// anchor returns the line for a finding's comment: its own if that has changed,
// else the change that caused it, else its own if the diff happens to show it.
func (s Subject) anchor(f analysis.Finding) (at place, byCause bool) {
	own := analysis.Place{File: f.File, Line: f.Line, EndLine: f.EndLine}
	if at, found := s.first(own, patch.Added); found {
		return at, false
	}
	for _, least := range []patch.Change{patch.Added, patch.AfterDeletion} {
		for _, cause := range f.Causes {
			if at, found := s.first(cause, least); found {
				return at, !f.Inferred && at != place{f.File, f.Line}
			}
		}
	}
	at, _ = s.first(own, patch.Context)
	return at, false
}

// first returns the first line of a range that has changed at least so much.
func (s Subject) first(p analysis.Place, least patch.Change) (place, bool) {
	for line := p.Line; line <= max(p.Line, p.EndLine); line++ {
		if s.Changes[p.File][line] >= least {
			return place{p.File, line}, true
		}
	}
	return place{}, false
}

func (t *thread) intro() string {
	if !t.byCause {
		return ""
	}
	steps := map[place]bool{}
	for _, f := range t.findings {
		steps[place{f.File, f.Line}] = true
		for _, r := range f.Related {
			steps[place{r.File, r.Line}] = true
		}
	}
	return fmt.Sprintf("This change affects %s elsewhere:", count(len(steps), "step"))
}

// fill makes a body of as many findings as fit, and says how many that is.
func (s Subject) fill(intro string, findings []analysis.Finding, inFull int, at place) (marker.Body, int) {
	body, size := marker.Body{Intro: intro}, 0
	for i, f := range findings {
		e := marker.Entry{Names: storedNames(f), Rule: f.Rule, State: marker.Open, Witness: s.storedWitness(f)}
		if i < inFull {
			e.Text = s.inFull(f, at)
		} else {
			e.Text = s.inBrief(f)
		}
		if size += len(marker.Body{Entries: []marker.Entry{e}}.String()); size > bodyBudget {
			break
		}
		body.Entries = append(body.Entries, e)
	}
	return body, len(body.Entries)
}

// storedNames returns as many of a finding's names as an entry keeps.
func storedNames(f analysis.Finding) []string {
	names := f.Names()
	return names[:min(len(names), maxNames)]
}

// inFull explains a finding in a comment at a place.
func (s Subject) inFull(f analysis.Finding, at place) string {
	f = bounded(f)
	var footer []string
	if at != (place{f.File, f.Line}) && f.File != "" {
		footer = append(footer, s.linkTo(f.File, f.Line))
	}
	footer = append(footer, "Fingerprint "+report.Code(f.Fingerprint))
	if s.Commands && at.file != "" {
		footer = append(footer, "If this is wrong, reply `/stepcheck dismiss REASON`")
	} else if s.Commands {
		footer = append(footer, "If this is wrong, comment "+report.Code("/stepcheck dismiss "+f.Fingerprint+" REASON"))
	}
	if s.behaviour != nil {
		return s.behaviour.comment(f) + "\n<sub>" + strings.Join(footer, " · ") + "</sub>"
	}
	suggest := f.Fix != nil && at == place{f.File, f.Fix.Line}
	return report.Comment(f, s.Link, suggest) + "\n<sub>" + strings.Join(footer, " · ") + "</sub>"
}

func (s Subject) inBrief(f analysis.Finding) string {
	if s.behaviour != nil {
		return "- " + s.behaviour.headline(f) + " Fingerprint " + report.Code(f.Fingerprint)
	}
	return "- " + report.QuotedItem(bounded(f), s.Link)
}

func (s Subject) linkTo(file string, line int) string {
	return fmt.Sprintf("[%s](%s)", report.Escape(fmt.Sprintf("%s:%d", hub.Clip(file, 200), line)), s.Link("", file, line))
}

// bounded shortens a finding's texts, so that even escaped they fit in a comment.
func bounded(f analysis.Finding) analysis.Finding {
	f.Message, f.Algorithm = hub.Clip(f.Message, maxProse), hub.Clip(f.Algorithm, maxProse/4)
	f.Explanation = slices.Clone(f.Explanation)
	for i := range f.Explanation {
		f.Explanation[i].Message = hub.Clip(f.Explanation[i].Message, maxProse/2)
	}
	f.Related = slices.Clone(f.Related)
	for i := range f.Related {
		f.Related[i].Algorithm = hub.Clip(f.Related[i].Algorithm, maxProse/10)
	}
	if f.Fix != nil && len(f.Fix.Replacement) > 4*maxProse {
		f.Fix = nil // part of a fix is worse than none
	}
	return f
}

// tally counts new errors and warnings in words. It is empty if there are none.
func tally(findings []analysis.Finding) string {
	counts := map[analysis.Severity]int{}
	for _, f := range findings {
		counts[f.Severity]++
	}
	var parts []string
	for _, severity := range []analysis.Severity{analysis.Error, analysis.Warning} {
		if n := counts[severity]; n > 0 {
			parts = append(parts, count(n, "new "+string(severity)))
		}
	}
	return strings.Join(parts, " and ")
}

func count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprintf("%d %s", n, noun)
}
