// Package history replays a branch, and tells when each finding came and went.
package history

import (
	"context"
	"errors"
	"slices"

	"github.com/stepcheck/stepcheck/analysis"
	"github.com/stepcheck/stepcheck/config"
	"github.com/stepcheck/stepcheck/extract"
	"github.com/stepcheck/stepcheck/internal/source/git"
)

// Options adjust a replay. Every version is checked with the same configuration and libraries.
type Options struct {
	Config    *config.Config
	Libraries extract.LinkOptions
	Notes     bool           // follow notes too
	Progress  func(done int) // told how many commits have been replayed; may be nil
}

// A History is the outcome of a replay.
type History struct {
	Version int `json:"version"`
	// Checked counts the distinct versions of the specification that were checked.
	Checked  int       `json:"versions_checked"`
	Findings []*Life   `json:"findings"` // in the order in which they came
	Skipped  []Skipped `json:"skipped"`

	Libraries        []string `json:"libraries"`
	MissingLibraries []string `json:"missing_libraries"`
}

// A Life is one finding, as it was when last seen.
type Life struct {
	analysis.Finding
	Came git.Commit `json:"came"`
	// Older is set if the first commit replayed had it already.
	Older bool        `json:"older"`
	Went  *git.Commit `json:"went,omitempty"` // nil while it stands
	Days  int         `json:"days"`           // until it went, or until the last commit
}

// Skipped is a version that could not be checked.
type Skipped struct {
	git.Commit
	Reason string `json:"reason"`
}

// A version is a commit's specification. Both spec and err are nil if there is
// none yet, or if it is the same as in the commit before.
type version struct {
	commit git.Commit
	spec   *extract.Spec
	err    error
}

// Replay checks commits, the oldest first, of which there is at least one.
func Replay(ctx context.Context, clone *git.Clone, commits []git.Commit, opts Options) (*History, error) {
	h := &History{Version: 1, Findings: []*Life{}, Skipped: []Skipped{}}
	var (
		previous *analysis.Result
		alive    map[string]*Life
		done     int
	)
	for v := range readAhead(ctx, clone, commits, opts) {
		var result *analysis.Result
		if v.spec != nil {
			result, v.err = analysis.Check(ctx, v.spec, analysis.Options{Previous: previous})
		}
		switch {
		case v.err != nil:
			h.Skipped = append(h.Skipped, Skipped{v.commit, v.err.Error()})
		case result != nil && previous == nil:
			alive, previous = h.follow(nil, opts.Config.Apply(result.Report()), v.commit, opts.Notes), result
			for _, life := range alive {
				life.Older = done == 0 || len(h.Skipped) > 0
			}
		case result != nil:
			alive, previous = h.follow(alive, opts.Config.Apply(analysis.Compare(previous, result)), v.commit, opts.Notes), result
		}
		if done++; opts.Progress != nil {
			opts.Progress(done)
		}
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	if previous == nil {
		return nil, errors.New("no version could be checked")
	}
	for _, life := range h.Findings {
		end := commits[len(commits)-1]
		if life.Went != nil {
			end = *life.Went
		}
		life.Days = max(int(end.Date.Sub(life.Came.Date).Hours()/24), 0)
	}
	return h, nil
}

// readAhead reads the next version while the last is analysed. The caller takes them all.
func readAhead(ctx context.Context, clone *git.Clone, commits []git.Commit, opts Options) <-chan version {
	versions := make(chan version)
	go func() {
		defer close(versions)
		r := reader{clone: clone, opts: opts}
		for _, commit := range commits {
			if ctx.Err() != nil {
				return
			}
			spec, err := r.read(ctx, commit.Hash)
			versions <- version{commit, spec, err}
		}
	}()
	return versions
}

// follow takes the lives of one version's findings, by the fingerprints of their steps, to those of the next.
func (h *History) follow(alive map[string]*Life, r *analysis.Report, commit git.Commit, notes bool) map[string]*Life {
	h.Checked++
	h.Libraries, h.MissingLibraries = r.Libraries, r.MissingLibraries
	ending := map[*Life]bool{}
	for _, life := range alive {
		ending[life] = true
	}
	for _, f := range r.Fixed {
		for _, step := range stepsOf(f) {
			delete(alive, step.Fingerprint)
		}
	}
	next := map[string]*Life{}
	for _, f := range slices.Concat(r.Standing, r.Findings) {
		life := h.resume(f, alive, ending)
		if life == nil && !notes && f.Severity == analysis.Note {
			continue
		}
		if life == nil {
			life = &Life{Came: commit}
			h.Findings = append(h.Findings, life)
		}
		// A regression is a warning only in the comparison that finds it.
		if f.Severity == analysis.Note && life.Severity != "" {
			f.Severity = life.Severity
		}
		life.Finding = f
		for _, step := range stepsOf(f) {
			next[step.Fingerprint] = life
		}
	}
	for life := range ending {
		life.Went = &commit
	}
	return next
}

// resume returns the life that a finding goes on with, or nil. Steps that had
// several lives have turned out to be one mistake, which is as old as the oldest.
func (h *History) resume(f analysis.Finding, alive map[string]*Life, ending map[*Life]bool) (oldest *Life) {
	had := map[*Life]bool{}
	for _, step := range stepsOf(f) {
		if life := alive[step.Was]; life != nil {
			had[life] = true
		}
	}
	if len(had) == 0 {
		return nil
	}
	oldest = h.Findings[slices.IndexFunc(h.Findings, func(life *Life) bool { return had[life] })]
	if !ending[oldest] { // another finding has gone on with it, so it splits
		split := *oldest
		h.Findings = slices.Insert(h.Findings, slices.Index(h.Findings, oldest)+1, &split)
		oldest = &split
	}
	h.Findings = slices.DeleteFunc(h.Findings, func(life *Life) bool { return had[life] && ending[life] && life != oldest })
	for life := range had {
		delete(ending, life)
	}
	for name, life := range alive {
		if had[life] {
			alive[name] = oldest
		}
	}
	return oldest
}

func stepsOf(f analysis.Finding) []analysis.Related {
	return append([]analysis.Related{{Fingerprint: f.Fingerprint, Was: f.Was}}, f.Related...)
}

// A reader reads the specification of one commit after another.
type reader struct {
	clone *git.Clone
	opts  Options
	last  *git.Tree
	files []string // of the last; nil if it could not be read
	begun bool     // some commit has had a specification
}

func (r *reader) read(ctx context.Context, commit string) (*extract.Spec, error) {
	tree, err := r.clone.Tree(commit)
	if err != nil {
		return nil, err
	}
	if r.files != nil && !slices.ContainsFunc(r.files, func(name string) bool { return tree.ID(name) != r.last.ID(name) }) {
		return nil, nil
	}
	r.last, r.files = tree, nil
	doc, err := extract.Read(ctx, tree, extract.ReadOptions{Entry: r.opts.Config.Entry})
	if errors.Is(err, extract.ErrNoEntry) && r.opts.Config.Entry != "" {
		doc, err = extract.Read(ctx, tree, extract.ReadOptions{}) // it has moved since
	}
	if !r.begun && (errors.Is(err, extract.ErrNoEntry) || errors.Is(err, extract.ErrNoAlgorithms)) {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	r.files, r.begun = doc.Files(), true
	return extract.Link(doc, r.opts.Libraries), nil
}
