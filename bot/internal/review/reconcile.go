// Package review decides what the bot says on a pull request: which findings
// get a comment and where, how earlier comments change, and what the check run
// shows. It makes no requests.
package review

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/stepcheck/stepcheck/analysis"
	"github.com/stepcheck/stepcheck/analysis/report"
	"github.com/stepcheck/stepcheck/bot/internal/hub"
	"github.com/stepcheck/stepcheck/bot/internal/marker"
	"github.com/stepcheck/stepcheck/bot/internal/patch"
)

// A Subject is one checked head.
type Subject struct {
	Head         string
	Report       *analysis.Report   // as configured
	Unconfigured []analysis.Finding // all of the head, before the configuration hid or lowered any
	Changes      map[string]patch.Lines
	Link         report.Linker
	// Commands is set if the bot will hear replies, so that comments may mention them.
	Commands bool
	// Searched is set if witnesses have been looked for, so that a finding without one has none that is known.
	Searched bool

	behaviour *behaviour // if the findings are not those of the type check
}

// An Edit is a post with a new body.
type Edit struct {
	hub.Post
	Hide, Show bool // minimise it, or undo that
	// Interim is, with Hide or Show, the body that the post is to have until that is done.
	Interim string
}

// A Plan brings what has been said in line with a Subject.
type Plan struct {
	Edits     []Edit
	Fresh     []analysis.Finding // not yet commented on
	Dismissed []analysis.Finding
}

// A record is one of the bot's posts, parsed.
type record struct {
	hub.Post
	body      marker.Body
	wasHidden bool
	unsettled bool // it may or may not be minimised
	changed   bool
}

func parse(posts []hub.Post) []*record {
	records := make([]*record, len(posts))
	for i, p := range posts {
		r := &record{Post: p, body: marker.Parse(p.Body)}
		r.wasHidden = r.hidden()
		r.unsettled = slices.ContainsFunc(r.body.Entries, func(e marker.Entry) bool { return e.Unsettled })
		records[i] = r
	}
	return records
}

// hidden reports whether the post is a comment with nothing left to say.
func (r *record) hidden() bool {
	return r.Path != "" && !slices.ContainsFunc(r.body.Entries, func(e marker.Entry) bool {
		return e.State != marker.Fixed && e.State != marker.Withdrawn
	})
}

var suggestionFence = regexp.MustCompile("(?m)^(```+)suggestion$")

func (r *record) settle(e *marker.Entry, state marker.State, status string) {
	e.State, e.Status, r.changed = state, status, true
	e.Text = suggestionFence.ReplaceAllString(e.Text, "$1") // nobody should commit it now
}

func edits(records []*record) []Edit {
	var edits []Edit
	for _, r := range records {
		if !r.changed && !r.unsettled {
			continue
		}
		if utf8.RuneCountInString(r.text(true)) > maxBody {
			// A new body leaves room for short statuses, but not for many reasons.
			for i := range r.body.Entries {
				e := &r.body.Entries[i]
				e.Status = "**" + string(e.State) + "**"
			}
		}
		r.Body = r.text(false)
		edit := Edit{Post: r.Post}
		if r.unsettled || r.hidden() != r.wasHidden {
			edit.Hide, edit.Show, edit.Interim = r.hidden(), !r.hidden(), r.text(true)
		}
		edits = append(edits, edit)
	}
	return edits
}

// text returns the body of a post that has entries.
func (r *record) text(unsettled bool) string {
	for i := range r.body.Entries {
		r.body.Entries[i].Unsettled = unsettled && i == 0
	}
	return r.body.String()
}

func shared(a, b []string) (n int) {
	for _, name := range a {
		if slices.Contains(b, name) {
			n++
		}
	}
	return n
}

// pair gives each entry at most one finding, and each finding at most one entry.
// Those that share the most names go together.
func pair(records []*record, findings []analysis.Finding) map[*marker.Entry]int {
	type candidate struct {
		entry          *marker.Entry
		finding, score int
	}
	var candidates []candidate
	for i, f := range findings {
		names := f.Names()
		for _, r := range records {
			for j := range r.body.Entries {
				if e := &r.body.Entries[j]; shared(e.Names, names) > 0 {
					candidates = append(candidates, candidate{e, i, shared(e.Names, names)})
				}
			}
		}
	}
	slices.SortStableFunc(candidates, func(a, b candidate) int { return cmp.Compare(b.score, a.score) })
	pairs, taken := map[*marker.Entry]int{}, map[int]bool{}
	for _, c := range candidates {
		if _, paired := pairs[c.entry]; !paired && !taken[c.finding] {
			pairs[c.entry], taken[c.finding] = c.finding, true
		}
	}
	return pairs
}

// withoutNotes returns the findings that deserve a comment.
func withoutNotes(findings []analysis.Finding) []analysis.Finding {
	return slices.DeleteFunc(slices.Clone(findings), func(f analysis.Finding) bool { return f.Severity == analysis.Note })
}

// Reconcile compares the findings with the bot's own posts.
func Reconcile(s Subject, posts []hub.Post) Plan {
	var plan Plan
	records, findings := parse(posts), withoutNotes(s.Report.Findings)
	pairs, said := pair(records, findings), map[int]bool{}
	for _, r := range records {
		for i := range r.body.Entries {
			e := &r.body.Entries[i]
			if (e.Rule == behaviourRule) != (s.behaviour != nil) {
				continue // it is the other check's
			}
			n, present := pairs[e]
			if !present {
				s.gone(r, e)
				continue
			}
			said[n] = true
			s.present(r, e, findings[n])
			if e.State == marker.Dismissed {
				plan.Dismissed = append(plan.Dismissed, findings[n])
			}
		}
	}
	for n, f := range findings {
		if !said[n] {
			plan.Fresh = append(plan.Fresh, f)
		}
	}
	plan.Edits = edits(records)
	return plan
}

func (s Subject) present(r *record, e *marker.Entry, f analysis.Finding) {
	if s.behaviour != nil {
		s.retell(r, e, f)
	}
	// Each name outlasts one kind of edit, so the names must keep up with the text.
	if names := storedNames(f); !slices.Equal(e.Names, names) {
		// The comment lists the steps that the mistake breaks, and some may have come or gone.
		otherSteps := len(f.Related) > 0 || len(names) < len(e.Names)
		if otherSteps && e.State == marker.Open && r.Path != "" && len(r.body.Entries) == 1 {
			e.Text = s.inFull(f, place{r.Path, r.Line})
		}
		e.Names, r.changed = names, true
	}
	if e.State == marker.Fixed || e.State == marker.Withdrawn {
		e.State, r.changed = marker.Open, true
		if r.Path != "" && len(r.body.Entries) == 1 {
			e.Text = s.inFull(f, place{r.Path, r.Line})
		}
	}
	s.showWitness(r, e, f)
}

func (s Subject) gone(r *record, e *marker.Entry) {
	if e.State != marker.Open || s.awaitWitness(r, e) {
		return
	}
	among := func(findings []analysis.Finding) bool {
		return slices.ContainsFunc(findings, func(f analysis.Finding) bool { return shared(e.Names, f.Names()) > 0 })
	}
	switch {
	case among(s.Report.Standing):
		r.settle(e, marker.Withdrawn, "**No longer new:** the base has this too, as of "+short(s.Head)+".")
	case among(s.Unconfigured):
		r.settle(e, marker.Withdrawn, "**No longer reported,** as of "+short(s.Head)+".")
	case len(s.Report.MissingLibraries) == 0: // else it may only have been missed
		r.settle(e, marker.Fixed, "**Fixed** in "+short(s.Head)+".")
	}
}

func short(commit string) string { return commit[:min(len(commit), 7)] }

// A Dismissal asks that findings no longer fail a pull request.
type Dismissal struct {
	Thread      int64  // selects the findings of this comment,
	Fingerprint string // unless this selects one
	By, Reason  string
}

const maxReason = 300

// Dismiss returns the edits that record a dismissal, and the rules of the findings
// that it newly dismisses. It reports whether it names any finding at all.
func Dismiss(d Dismissal, posts []hub.Post) (_ []Edit, rules []string, found bool) {
	records := parse(posts)
	status := fmt.Sprintf("**Dismissed** by %s: %s", report.Escape(d.By), report.Escape(hub.Clip(strings.TrimSpace(d.Reason), maxReason)))
	for _, r := range records {
		for i := range r.body.Entries {
			e := &r.body.Entries[i]
			inThread := d.Fingerprint == "" && r.Path != "" && r.ID == d.Thread
			if !inThread && !slices.Contains(e.Names, d.Fingerprint) {
				continue
			}
			if e.State == marker.Open {
				r.settle(e, marker.Dismissed, status)
				rules = append(rules, e.Rule)
			}
			found = found || e.State == marker.Dismissed
		}
	}
	return edits(records), rules, found
}
