package model

import (
	"slices"
	"strings"

	"github.com/stepcheck/stepcheck/extract/internal/markup"
	"github.com/stepcheck/stepcheck/internal/source"
)

// readMembers records which fields and slots a document introduces, and the
// lists of slots with which it makes objects. It looks at the words around each
// [[Name]], so that no step has to be compiled.
func (l *linker) readMembers(u *unit) {
	if u.prelude {
		return
	}
	for _, f := range u.Tree.Files {
		at := int32(0)
		for _, alg := range u.algorithms {
			if alg.Inner.File == f {
				l.membersOfProse(f.Text[at:alg.Inner.Start])
				l.membersOfSteps(alg.Inner)
				at = alg.Inner.End
			}
		}
		l.membersOfProse(f.Text[at:])
	}
	l.membersOfStrings(u)
}

// membersOfStrings allows for computed fields: where steps write "[[<_key_>]]",
// any String in the text may name a field.
func (l *linker) membersOfStrings(u *unit) {
	has := func(parts ...string) bool {
		return slices.ContainsFunc(u.Tree.Files, func(f *source.File) bool { return containsAny(f.Text, parts...) })
	}
	if len(l.mentioned) == len(l.prog.FieldNames) || !has("[[<", "[[&lt;") {
		return
	}
	for name := range l.mentioned {
		if !l.prog.FieldNames[name] && has(`"`+name+`"`) {
			l.prog.FieldNames[name] = true
		}
	}
}

func (l *linker) membersOfProse(text string) {
	for _, name := range members(text) {
		l.mentioned[name], l.prog.FieldNames[name] = true, true
	}
}

func (l *linker) membersOfSteps(steps source.Span) {
	text := steps.Text()
	for at := 0; ; {
		n := strings.Index(text[at:], "[[")
		if n < 0 {
			return
		}
		start := strings.LastIndexByte(text[:at+n], '\n') + 1
		at = len(text)
		if n := strings.IndexByte(text[start:], '\n'); n >= 0 {
			at = start + n
		}
		step := text[start:at]
		if strings.ContainsAny(step, "<&\t") {
			step = markup.Text(source.Span{File: steps.File, Start: steps.Start + int32(start), End: steps.Start + int32(at)})
		}
		l.membersOfStep(step)
	}
}

func (l *linker) membersOfStep(step string) {
	var list []string
	for at, name := range members(step) {
		before, after := strings.TrimRight(step[:at], " "), strings.TrimLeft(step[memberEnd(at, name):], " ")
		l.mentioned[name] = true
		if introduces(before, after) {
			l.prog.FieldNames[name] = true
		}
		if strings.HasSuffix(before, "«") || list != nil && strings.HasSuffix(before, ",") {
			list = append(list, name)
		} else {
			list = nil
		}
		if list != nil && strings.HasPrefix(after, "»") {
			if !slices.ContainsFunc(l.prog.SlotLists, func(known []string) bool { return slices.Equal(known, list) }) {
				l.prog.SlotLists = append(l.prog.SlotLists, list)
			}
			list = nil
		}
	}
}

// introduces tells from the words around a [[Name]] whether its step does more
// than read it or test for it.
func introduces(before, after string) bool {
	if strings.HasSuffix(before, ".") {
		return strings.HasPrefix(after, "to ") && containsAny(before, "Set ", "set ") || strings.HasPrefix(after, "be ")
	}
	if strings.HasPrefix(after, ":") || strings.Count(before, "«") > strings.Count(before, "»") {
		return true
	}
	_, tested := cutAnySuffix(before, "has a", "has an", "have a", "have an")
	return !strings.HasPrefix(after, ")") && (!tested || strings.Contains(before, " be "))
}
