package carry

import (
	"github.com/stepcheck/stepcheck/internal/ir"
	"github.com/stepcheck/stepcheck/internal/source"
)

// A shift tells where the text of an old file is in a new one. The zero shift finds nothing.
type shift struct {
	to *source.File
	// The old text from start to end has changed, or is part of an algorithm that has.
	start, end int32
	growth     int32
}

func (s shift) apply(old source.Span) (now source.Span, ok bool) {
	switch {
	case s.to == nil:
		return source.Span{}, false
	case old.End <= s.start:
		return source.Span{File: s.to, Start: old.Start, End: old.End}, true
	default:
		return source.Span{File: s.to, Start: old.Start + s.growth, End: old.End + s.growth}, old.Start >= s.end
	}
}

// shifts pairs the files of two programs by name.
func shifts(old, now *ir.Program) map[*source.File]shift {
	found, newFiles := map[*source.File]shift{}, files(now)
	for name, file := range files(old) {
		if to := newFiles[name]; to != nil {
			found[file] = newShift(file, to)
		}
	}
	// A step that has only moved within its algorithm has another number.
	for _, fn := range old.Funcs {
		s, whole := found[fn.Source.File], fn.Source.Union(fn.Header)
		if s.to != nil && whole.Start <= s.end && s.start <= whole.End {
			s.start, s.end = min(s.start, whole.Start), max(s.end, whole.End)
			found[fn.Source.File] = s
		}
	}
	return found
}

func newShift(old, now *source.File) shift {
	a, b := old.Text, now.Text
	if a == b {
		return shift{to: now, start: int32(len(a)) + 1, end: int32(len(a)) + 1}
	}
	head, tail, shorter := 0, 0, min(len(a), len(b))
	for _, n := range []int{1024, 1} { // bytes compared at a time
		for head+n <= shorter && a[head:head+n] == b[head:head+n] {
			head += n
		}
	}
	for _, n := range []int{1024, 1} {
		for head+tail+n <= shorter && a[len(a)-tail-n:len(a)-tail] == b[len(b)-tail-n:len(b)-tail] {
			tail += n
		}
	}
	return shift{now, int32(head), int32(len(a) - tail), int32(len(b) - len(a))}
}

type fileName struct{ library, name string }

// files returns those that hold an algorithm or a kind, which is what diagnostics point at.
func files(p *ir.Program) map[fileName]*source.File {
	found := map[fileName]*source.File{}
	var last *source.File
	add := func(file *source.File) {
		if file != nil && file != last {
			found[fileName{file.Library, file.Name}], last = file, file
		}
	}
	for _, fn := range p.Funcs {
		add(fn.Header.File)
		add(fn.Source.File)
	}
	for _, kind := range p.Kinds {
		add(kind.Span.File)
	}
	return found
}
