// Package causes makes one finding of the diagnostics that one edit would mend.
//
// It first joins those of an algorithm that share a faulty value or a habit
// (cluster.go). Then it joins across algorithms what a missing library explains
// (library.go), and what is at odds with one declaration or lacks one name. The
// finding goes on the declaration if that is what is wrong, or is what a change
// edited (declaration.go, name.go); otherwise on the first step that the change touched.
package causes

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/stepcheck/stepcheck/analysis/internal/infer"
	"github.com/stepcheck/stepcheck/analysis/internal/rules"
	"github.com/stepcheck/stepcheck/internal/ir"
	"github.com/stepcheck/stepcheck/internal/source"
)

// A Step is a diagnostic as it is to be reported.
type Step struct {
	*rules.Diagnostic
	Severity rules.Severity // which a comparison may have raised
	// Untouched is set if a change has left the step as it was.
	Untouched bool
}

// A Cause is one mistake.
type Cause struct {
	// Clusters hold the steps that it breaks. Unless there is a Declaration, the finding is at the first.
	Clusters    []Cluster
	Declaration *Declaration
	Severity    rules.Severity
	// Message, if set, takes the place of that of the first step.
	Message string
	Remarks []rules.Remark // that come before the step's own
	// Innocent is set if the steps are likely right, so that their fixes are not.
	Innocent bool
	// Removed is set if the steps lack a name that the change took away, so that no library is to blame.
	Removed bool
}

// A Declaration is a place to edit that is not one of the steps.
type Declaration struct {
	Key    string // names it in any version
	Span   source.Span
	Title  string
	Clause *ir.Clause
	Fix    *ir.Edit
}

// A search holds the diagnostics of one report.
type search struct {
	analysis *infer.Analysis
	program  *ir.Program
	base     *ir.Program // nil unless the report is of a change

	steps    []Step
	clusters []Cluster
	parties  dispute
	taken    []bool // by cluster
	causes   []Cause
}

// Find returns the causes of some steps, which are in the order of the text.
// base is nil unless they are those that a change from it has broken.
func Find(a *infer.Analysis, base *ir.Program, steps []Step) []Cause {
	s := &search{analysis: a, program: a.Program(), base: base, steps: steps, clusters: Clusters(steps)}
	s.parties, s.taken = s.findParties(), make([]bool, len(s.clusters))
	s.findMissingLibrary()
	for _, d := range s.disputes() {
		if d = s.untaken(d); len(d) > 0 {
			s.settle(d)
		}
	}
	for i, c := range s.clusters {
		if !s.taken[i] {
			s.causes = append(s.causes, Cause{Clusters: []Cluster{c}, Severity: s.severity(c)})
		}
	}
	s.citeMissingLibrary()
	return s.causes
}

// A party is a step, with one of its conflicts.
type party struct {
	rules.Conflict
	Step    Step
	cluster int
}

// A dispute is the parties that are at odds with one declaration, in the order of the text.
type dispute []party

// findParties returns every conflict of the steps that are more than notes.
func (s *search) findParties() (all dispute) {
	for i, cluster := range s.clusters {
		for _, n := range cluster {
			step := s.steps[n]
			if step.Severity == rules.Note || step.Consequence || s.steps[cluster[0]].Slip {
				continue
			}
			conflicts := step.Conflicts
			if step.Diagnostic.Severity == rules.Note && conflicts == nil {
				conflicts = rules.Conflicts(s.analysis, step.Diagnostic)
			}
			for _, c := range conflicts {
				all = append(all, party{c, step, i})
			}
		}
	}
	return all
}

// disputes returns them with the largest first, since one edit there mends the most.
func (s *search) disputes() []dispute {
	var all []dispute
	index := map[string]int{}
	for _, p := range s.parties {
		key := s.key(p.Conflict)
		if _, seen := index[key]; !seen {
			index[key], all = len(all), append(all, nil)
		}
		all[index[key]] = append(all[index[key]], p)
	}
	slices.SortStableFunc(all, func(a, b dispute) int { return cmp.Compare(len(b), len(a)) })
	return all
}

// key names a declaration. Fingerprints are made of it, so it must not change.
func (s *search) key(c rules.Conflict) string {
	switch c.Part {
	case rules.Parameter:
		return fmt.Sprint("parameter ", c.Name, " ", c.Index)
	case rules.Parameters:
		return "parameters " + c.Name
	case rules.Result:
		return "result " + c.Func.Owner + " " + c.Name
	case rules.FieldType:
		return "field " + c.Kind.Name + " " + c.Name
	case rules.RequiredField:
		return "required " + c.Kind.Name + " " + c.Name
	case rules.FieldName:
		if c.Kind != nil && s.isSomeKindsField(c.Name) {
			return "no field " + c.Kind.Name + " " + c.Name
		}
		return "no field " + c.Name
	case rules.Alias:
		return "alias " + c.Func.Title + " " + c.Name
	case rules.OperationName:
		return "no operation " + c.Name
	default:
		return "no case " + c.Name
	}
}

// settle makes what causes it can of a dispute.
func (s *search) settle(d dispute) {
	switch d[0].Part {
	case rules.OperationName, rules.FieldName, rules.Case, rules.Alias:
		s.settleName(d)
	default:
		s.settleDeclaration(d)
	}
}

func (d dispute) those(keep func(party) bool) dispute {
	return slices.DeleteFunc(slices.Clone(d), func(p party) bool { return !keep(p) })
}

func (s *search) untaken(d dispute) dispute {
	return d.those(func(p party) bool { return !s.taken[p.cluster] })
}

func (d dispute) untouched() dispute { return d.those(func(p party) bool { return p.Step.Untouched }) }

// steps counts the steps of the parties.
func (d dispute) steps() int {
	seen := map[*ir.Step]bool{}
	for _, p := range d {
		seen[p.Step.Step] = true
	}
	return len(seen)
}

// add completes a cause with the parties' clusters. It puts first the one that is best edited.
func (s *search) add(d dispute, cause Cause) {
	var first party
	for _, p := range d {
		if s.taken[p.cluster] {
			continue
		}
		cluster := s.clusters[p.cluster]
		s.taken[p.cluster], cause.Severity = true, max(cause.Severity, s.severity(cluster))
		if len(cause.Clusters) == 0 || first.Step.Untouched && !p.Step.Untouched {
			first, cause.Clusters = p, slices.Insert(cause.Clusters, 0, cluster)
		} else {
			cause.Clusters = append(cause.Clusters, cluster)
		}
	}
	s.causes = append(s.causes, cause)
}

func (s *search) severity(c Cluster) (gravest rules.Severity) {
	for _, n := range c {
		gravest = max(gravest, s.steps[n].Severity)
	}
	return gravest
}

// blame makes a cause of a declaration, which is what message says is wrong. If a
// change has not touched it, the finding goes on a step, and points to it.
func (s *search) blame(d dispute, at Declaration, touched bool, cause Cause) {
	if s.base != nil && !touched {
		cause.Message, cause.Remarks = "", []rules.Remark{{Span: at.Span, Message: cause.Message}}
	} else {
		at.Key = s.key(d[0].Conflict)
		cause.Declaration, cause.Remarks = &at, d.examples()
	}
	s.add(d, cause)
}

// examples quotes the first step on each side of a dispute.
func (d dispute) examples() (remarks []rules.Remark) {
	for _, gives := range []bool{true, false} {
		if side := d.those(func(p party) bool { return p.Gives == gives }); len(side) > 0 {
			step := side[0].Step
			remarks = append(remarks, rules.Remark{Span: step.Step.Span, Message: "In " + step.Func.Title + ": " + step.Message})
		}
	}
	return remarks
}

func own(span source.Span) bool { return span.File != nil && span.File.Library == "" }
