package rules

import (
	"iter"
	"maps"
	"slices"
	"strings"

	"github.com/agnivade/levenshtein"

	"github.com/stepcheck/stepcheck/analysis/internal/infer"
	"github.com/stepcheck/stepcheck/analysis/internal/types"
	"github.com/stepcheck/stepcheck/internal/ir"
)

// This file says what an unknown name may have been meant for. A name that is
// only near gets no mention, and one that may be right as it stands no fix.

// guess asks whether a name is a slip for one of some others, which the text puts between open and end.
// It returns that one if the name can hardly be anything else.
func (s *suspicion) guess(name string, candidates iter.Seq[string], open, end string) string {
	if !s.advising {
		return ""
	}
	meant, likeness := Meant(name, candidates)
	if s.out.Typo = likeness != Unlike && IsTypo(s.program, name, meant); likeness != Unlike {
		s.out.Message += " Is it " + open + meant + end + "?"
	}
	if !s.out.Typo {
		return ""
	}
	return meant
}

// guessOperation is for a call. If nothing calls what it resembles, the definition may as well be the slip.
func (s *suspicion) guessOperation(call *infer.UndefinedCall, candidates iter.Seq[string]) {
	meant := s.guess(call.Name, candidates, "", "")
	if fn := s.program.Operations[meant]; meant != "" && (fn != nil && fn.Library || IsCalled(s.analysis.Analysis, meant)) {
		s.offerWord(call.Span, call.Name, meant)
	}
}

// IsCalled reports whether any algorithm but an operation's own calls it.
func IsCalled(a *infer.Analysis, name string) bool {
	return slices.ContainsFunc(a.Callers(name), func(fn *ir.Func) bool { return fn.Name != name })
}

// guessField is for a field that a value of some type lacks.
func (s *suspicion) guessField(name string, owner *types.Type) {
	var names []string
	for _, shape := range owner.Shapes() {
		names = append(names, shape.FieldNames()...)
	}
	if _, likeness := Meant(name, slices.Values(names)); likeness == Unlike {
		if s.model.Field(name) != nil {
			return
		}
		// Nothing shows that the value has these, so only a likeness that is no chance counts.
		names = slices.Collect(maps.Keys(s.program.FieldNames))
		names = slices.DeleteFunc(names, func(other string) bool { return Compare(name, other) < Misspelt })
	}
	if meant := s.guess(name, slices.Values(names), "[[", "]]"); meant != "" {
		s.offerWord(s.out.Span, "[["+name+"]]", "[["+meant+"]]")
	}
}

// guessAlias is for an alias that is not declared. One that is declared and never read is a likelier match than any other.
func (s *suspicion) guessAlias(u *infer.Unbound) {
	name := strings.Trim(u.Var.Name, "_")
	var bound, unread []string
	for slot, other := range s.Body.Slots {
		if other == "|"+name+"|" && u.IsBound(slot) {
			s.out.Message += " Is it " + other + "?"
			s.offer(u.Span, other)
			return
		}
		if other = strings.Trim(other, "_"); s.advising && u.IsBound(slot) && !strings.ContainsAny(other, "| *") {
			if bound = append(bound, other); s.mentioned().reads[slot] == 0 && isNear(name, other) {
				unread = append(unread, other)
			}
		}
	}
	meant, likeness := Meant(name, slices.Values(bound))
	if len(unread) == 1 && (likeness < Misspelt || meant == unread[0]) {
		meant, likeness = unread[0], Misspelt
	}
	if likeness != Unlike {
		s.out.Message += " Is it _" + meant + "_?"
	}
	if likeness >= Misspelt {
		s.offer(u.Span, "_"+meant+"_")
	}
}

// misspeltLet returns the Let of an alias that no step reads, if several read one that is a slip from it and is not declared.
func (p *pass) misspeltLet(u *infer.Unbound) *ir.Let {
	reads := p.mentioned().reads
	for d := range each[*infer.Declaration](p) {
		unread := d.Let != nil && reads[d.Var.Slot] == 0 && u.IsBound(d.Var.Slot)
		if unread && reads[u.Var.Slot] > 1 && Compare(d.Var.Name, u.Var.Name) >= Misspelt {
			return d.Let
		}
	}
	return nil
}

// isNear reports whether two aliases differ in at most a third of their letters.
func isNear(a, b string) bool {
	return Compare(a, b) != Unlike || levenshtein.ComputeDistance(strings.ToLower(a), strings.ToLower(b)) <= len(a)/3
}

// LibraryMayHaveChanged is the remark on an unknown name in a text that has libraries.
const LibraryMayHaveChanged = "A library may have renamed or removed it since this was written. " +
	"To check against an earlier revision, give the library as owner/repo@ref."

// citeLibraries says that a name may have been there when the text was written.
func (s *suspicion) citeLibraries() {
	if s.program.Partial && len(s.program.Libraries) > 0 && !s.out.Typo {
		s.out.Remarks = append(s.out.Remarks, Remark{Message: LibraryMayHaveChanged})
	}
}
