// Package source holds the text of a specification's files and positions in
// them, and presents a git revision as an fs.FS.
package source

import (
	"slices"
	"strings"
	"sync"
	"unicode/utf8"
)

// A File is the text of one file, decoded to UTF-8, with no byte-order mark
// and with LF line ends.
type File struct {
	Name    string // slash-separated, relative to the root of its tree
	Library string // the library that holds it; empty in the tree being checked
	Text    string

	once  sync.Once
	lines []int32 // the offset at which each line starts
}

// A Span is a half-open range of bytes in a file. The zero Span is no place.
type Span struct {
	File       *File
	Start, End int32
}

// A Position counts lines and columns from 1, and columns in code points.
type Position struct{ Line, Column int }

// Span returns the span of the whole file.
func (f *File) Span() Span { return Span{f, 0, int32(len(f.Text))} }

func (f *File) lineStarts() []int32 {
	f.once.Do(func() {
		f.lines = make([]int32, 1, strings.Count(f.Text, "\n")+1)
		for at := 0; ; {
			n := strings.IndexByte(f.Text[at:], '\n')
			if n < 0 {
				return
			}
			at += n + 1
			f.lines = append(f.lines, int32(at))
		}
	})
	return f.lines
}

// Position converts a byte offset.
func (f *File) Position(offset int32) Position {
	line := f.LineAt(offset)
	return Position{line, utf8.RuneCountInString(f.Text[f.lines[line-1]:offset]) + 1}
}

// LineAt returns the line of a byte offset.
func (f *File) LineAt(offset int32) int {
	line, _ := slices.BinarySearch(f.lineStarts(), offset+1)
	return line
}

// Line returns the span of line n, without its line end.
func (f *File) Line(n int) Span {
	starts := f.lineStarts()
	if n < len(starts) {
		return Span{f, starts[n-1], starts[n] - 1}
	}
	return Span{f, starts[n-1], int32(len(f.Text))}
}

// Text returns the source text of the span, markup included.
func (s Span) Text() string {
	if s.File == nil {
		return ""
	}
	return s.File.Text[s.Start:s.End]
}

// To returns the span from the start of s to the end of last.
func (s Span) To(last Span) Span { return Span{s.File, s.Start, last.End} }

// Contains reports whether inner lies within s.
func (s Span) Contains(inner Span) bool {
	return s.File == inner.File && s.Start <= inner.Start && inner.End <= s.End
}

// Union returns the smallest span that covers both, or s if they are in different files.
func (s Span) Union(other Span) Span {
	if s.File != other.File {
		return s
	}
	return Span{s.File, min(s.Start, other.Start), max(s.End, other.End)}
}

// Slice returns the span between two offsets in the same file.
func (s Span) Slice(start, end int32) Span { return Span{s.File, start, end} }
