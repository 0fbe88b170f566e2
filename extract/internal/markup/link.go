package markup

import (
	"iter"
	"strings"

	"github.com/stepcheck/stepcheck/internal/source"
)

// A Link is an <a> with an address.
type Link struct {
	Address string
	Span    source.Span // its start tag
}

// Links yields the links of a file that are neither deleted nor in a comment.
func Links(f *source.File) iter.Seq[Link] {
	return func(yield func(Link) bool) {
		deleted := false
		for t, ok := nextTag(f.Text, 0); ok; t, ok = nextTag(f.Text, t.end) {
			if t.name == "del" {
				deleted = !t.closing
			}
			if t.name != "a" || t.closing || deleted {
				continue
			}
			address, _ := attribute(t.attrs, "href")
			if !yield(Link{address, source.Span{File: f, Start: int32(t.start), End: int32(t.end)}}) {
				return
			}
		}
	}
}

// Sentence returns the words of the link's sentence that stand before it.
func (l Link) Sentence() (last Passage) {
	const reach = 600 // bytes
	before := source.Span{File: l.Span.File, Start: max(l.Span.Start-reach, 0), End: l.Span.Start}
	for _, block := range []string{"<p", "</p>", "<li", "<h1", "<emu-note", "<emu-clause", "<emu-intro"} {
		if n := strings.LastIndex(before.Text(), block); n >= 0 {
			before.Start += int32(n + strings.IndexByte(before.Text()[n:], '>') + 1)
		}
	}
	words := Read(before)
	if words.EndsWith(".") {
		return last
	}
	for last = range words.Sentences() {
		continue
	}
	return last
}
