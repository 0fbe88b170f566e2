package analysis

import (
	"cmp"
	"slices"
	"strings"

	"github.com/stepcheck/stepcheck/analysis/internal/causes"
	"github.com/stepcheck/stepcheck/analysis/internal/match"
	"github.com/stepcheck/stepcheck/analysis/internal/rules"
	"github.com/stepcheck/stepcheck/internal/ir"
	"github.com/stepcheck/stepcheck/internal/source"
)

// A folding makes one finding of those that have the same cause.
type folding struct {
	sites []*match.Site
	list  []Finding // of the sites

	// The rest is for the findings that a change brings.
	base      *ir.Program
	untouched map[*match.Site]bool
	reworded  map[*match.Site]*rules.Diagnostic // to say only what is new
}

// folded leaves one finding for each mistake. list holds the findings of sites.
func (r *Result) folded(sites []*match.Site, list []Finding) []Finding {
	return r.fold(folding{sites: sites, list: list})
}

func (r *Result) fold(f folding) []Finding {
	return f.findings(r.version(), causes.Find(r.fixedPoint, f.base, f.steps()))
}

func (f folding) steps() []causes.Step {
	steps := make([]causes.Step, len(f.sites))
	for i, site := range f.sites {
		severity := rules.Severity(slices.Index(severities[:], f.list[i].Severity))
		steps[i] = causes.Step{Diagnostic: cmp.Or(f.reworded[site], &site.Diagnostic), Severity: severity, Untouched: f.untouched[site]}
	}
	return steps
}

// findings returns a finding for each cause, in the order of the text.
func (f folding) findings(v *match.Version, found []causes.Cause) []Finding {
	at := func(c causes.Cause) source.Span {
		if c.Declaration != nil {
			return c.Declaration.Span
		}
		return f.sites[c.Clusters[0][0]].Span
	}
	slices.SortStableFunc(found, func(a, b causes.Cause) int {
		return cmp.Or(v.Order(at(a), at(b)), cmp.Compare(a.Clusters[0][0], b.Clusters[0][0]))
	})
	out := make([]Finding, len(found))
	for i, cause := range found {
		out[i] = f.finding(cause)
	}
	return out
}

func (f folding) finding(cause causes.Cause) Finding {
	for _, cluster := range cause.Clusters {
		f.shareNames(cluster)
	}
	first, steps := cause.Clusters[0][0], slices.Concat(cause.Clusters...)
	out := f.list[first]
	if cause.Declaration != nil {
		out = declarationFinding(cause.Declaration, out)
	} else if steps = steps[1:]; cause.Innocent {
		out.Fix = nil
	}
	out.Severity, out.Message = severities[cause.Severity], cmp.Or(cause.Message, out.Message)
	out.Explanation = slices.Concat(remarks(cause.Remarks), out.Explanation)
	if cause.Removed {
		out.Explanation = slices.DeleteFunc(out.Explanation, func(r Remark) bool { return r.Message == rules.LibraryMayHaveChanged })
	}
	slices.Sort(steps)
	for _, n := range steps {
		other, site := f.list[n], f.sites[n]
		// A consequence of a slip is a step that is right, and its own message would mislead.
		if elsewhere := cause.Declaration != nil || site.Step != f.sites[first].Step; elsewhere && !site.Consequence {
			out.Related = append(out.Related, related(other, !cause.Innocent))
			continue
		}
		if !site.Consequence && cause.Message == "" && other.Message != out.Message {
			out.explain(Remark{File: other.File, Line: other.Line, Message: other.Message})
		}
		out.Identities = slices.Concat(out.Identities, other.Names())
	}
	out.Identities = distinct(out.Identities, out.Fingerprint)
	out.Explanation = append([]Remark{}, out.Explanation[:min(len(out.Explanation), rules.MaxRemarks)]...)
	return out
}

// shareNames lets the name of any step of a cluster stand for its first, and that of the first for each.
func (f folding) shareNames(cluster causes.Cluster) {
	first := &f.list[cluster[0]]
	fingerprint := first.Fingerprint
	for _, n := range cluster[1:] {
		first.Identities = append(first.Identities, f.list[n].Names()...)
		f.list[n].Identities = append(f.list[n].Identities, fingerprint)
	}
}

// declarationFinding returns a finding at a declaration, under the rule of a step that it breaks.
func declarationFinding(d *causes.Declaration, step Finding) Finding {
	f := findingAt(trimmed(d.Span))
	f.Rule, f.Inferred, f.Algorithm = step.Rule, true, strings.Clone(d.Title)
	f.Fingerprint, f.Fix = match.DeclarationName(d.Key), fix(d.Span.File, d.Fix)
	f.Causes = append([]Place{place(d.Span)}, step.Causes...)
	if d.Clause != nil {
		f.Clause = strings.Clone(d.Clause.ID)
	}
	return f
}

func related(f Finding, withFix bool) Related {
	r := Related{
		File: f.File, Line: f.Line, Fingerprint: f.Fingerprint, Algorithm: f.Algorithm, Step: f.Step, Message: f.Message,
		Identities: f.Identities, Was: f.Was, Source: f.Source,
	}
	if withFix {
		r.Fix = f.Fix
	}
	return r
}

// explain adds a line to the explanation, in place of the last if it is full.
func (f *Finding) explain(r Remark) {
	f.Explanation = append(f.Explanation[:min(len(f.Explanation), rules.MaxRemarks-1)], r)
}

// distinct returns the first of each name, less one that is known.
func distinct(names []string, known string) []string {
	seen := map[string]bool{known: true}
	return slices.DeleteFunc(names, func(name string) bool {
		repeated := seen[name]
		seen[name] = true
		return repeated
	})
}
