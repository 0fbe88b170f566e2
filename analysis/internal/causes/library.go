package causes

import (
	"slices"
	"strconv"

	"github.com/stepcheck/stepcheck/analysis/internal/rules"
	"github.com/stepcheck/stepcheck/analysis/internal/types"
	"github.com/stepcheck/stepcheck/internal/ir"
)

// This file makes one warning of all that a text lacks because it builds on something that is not among its libraries.

// manyNames is how many unknown names show that something is missing, though the text links to nothing.
const manyNames = 8

func (s *search) findMissingLibrary() {
	if !s.program.Partial {
		return
	}
	foreign := slices.DeleteFunc(s.disputes(), func(d dispute) bool { return !s.isForeign(d) })
	// What a change takes away is its own doing, unless it is plain that it has moved to what is missing.
	neverHere := slices.DeleteFunc(slices.Clone(foreign), s.wasRemoved)
	unmet := s.program.Unmet
	surely := len(unmet) > 0 && unmet[0].Stacked || len(neverHere) >= manyNames
	if len(neverHere) == 0 || len(unmet) == 0 && !surely {
		return
	}
	if !surely {
		foreign = neverHere
	}
	var names []string
	for _, d := range foreign {
		names = append(names, written(d[0].Conflict))
	}
	unknown := slices.Concat(foreign...)
	slices.SortStableFunc(unknown, func(a, b party) int { return a.cluster - b.cluster })
	if surely {
		// What is missing may also change what the libraries declare.
		unknown = append(unknown, s.parties.those(isWithLibrary)...)
	}
	cause := Cause{Message: lacking(names) + " " + remedy(unmet)}
	if len(unmet) > 0 {
		cause.Remarks = []rules.Remark{{Span: unmet[0].Span, Message: "The text refers to " + unmet[0].Library + "."}}
	}
	s.add(unknown, cause)
	s.causes[len(s.causes)-1].Severity = rules.Warning
}

func (s *search) wasRemoved(d dispute) bool {
	if s.base == nil {
		return false
	}
	if d[0].Part == rules.OperationName {
		return definition(s.base, d[0].Name) != nil
	}
	return s.base.FieldNames[d[0].Name] && !s.program.FieldNames[d[0].Name]
}

// citeMissingLibrary says, of each finding that is at odds with a library, that what the text is stacked on may change that.
func (s *search) citeMissingLibrary() {
	unmet := s.program.Unmet
	if len(unmet) == 0 || !unmet[0].Stacked {
		return
	}
	atOdds := map[*rules.Diagnostic]bool{}
	for _, p := range s.parties.those(isWithLibrary) {
		atOdds[p.Step.Diagnostic] = true
	}
	for i, cause := range s.causes {
		if cause.Message == "" && atOdds[s.steps[cause.Clusters[0][0]].Diagnostic] {
			remark := rules.Remark{Span: unmet[0].Span, Message: "What this text builds on may allow this. " + remedy(unmet)}
			s.causes[i].Remarks = append(s.causes[i].Remarks, remark)
		}
	}
}

// isForeign reports whether a dispute is about a name that another document may well define.
func (s *search) isForeign(d dispute) bool {
	switch first := d[0]; {
	case first.Step.Typo || first.Part != rules.OperationName && first.Part != rules.FieldName:
		return false
	case first.Part == rules.OperationName:
		return definition(s.program, first.Name) == nil && s.misspeltDefinition(d) == nil
	default:
		return !s.isSomeKindsField(first.Name) && (first.Kind == nil || !own(first.Kind.Span))
	}
}

func isWithLibrary(p party) bool {
	switch {
	case p.Step.Rule == "unchecked-completion": // another document seldom makes a call stop giving a Completion Record
		return false
	case p.Part == rules.FieldName:
		return p.Kind != nil && !own(p.Kind.Span)
	case p.Part == rules.FieldType:
		text, found := read(p.Conflict)
		return found && !own(text.Span)
	default:
		return p.Gives && p.Func != nil && p.Func.Library
	}
}

func written(c rules.Conflict) string {
	if c.Part == rules.FieldName {
		return "[[" + c.Name + "]]"
	}
	return c.Name
}

func lacking(names []string) string {
	const maxNamed = 6
	if len(names) > maxNamed {
		names = append(names[:maxNamed-1], "any of "+strconv.Itoa(len(names)-maxNamed+1)+" other names")
	}
	return "Neither this text nor its libraries define " + types.Enumerate(names, "or") + "."
}

func remedy(unmet []ir.Dependency) string {
	const how = "under “libraries” in the configuration, or with --library."
	if len(unmet) == 0 {
		return "If it builds on a proposal, a pull request or another version of a library, add that " + how
	}
	const maxNamed = 3
	var libraries []string
	for _, d := range unmet[:min(len(unmet), maxNamed)] {
		if d.Stacked == unmet[0].Stacked {
			libraries = append(libraries, d.Library)
		}
	}
	if unmet[0].Stacked {
		return "It builds on " + types.Enumerate(libraries, "and") + ": add that " + how
	}
	return "If it builds on " + types.Enumerate(libraries, "or") + ", to which it links, add that " + how
}
