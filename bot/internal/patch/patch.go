// Package patch reads and writes the hunks of one file's unified diff, which
// decide the lines on which GitHub accepts a review comment.
package patch

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/go-git/go-git/v5/utils/diff"
	"github.com/sergi/go-diff/diffmatchpatch"
)

// A Change says what a patch does at a line of the new version.
type Change int

// The changes, in rising order of how much they single a line out.
const (
	Outside       Change = iota // in no hunk: GitHub refuses a comment there
	Context                     // unchanged, but shown
	AfterDeletion               // unchanged, but the lines before it were deleted
	Added
)

// Lines maps the line numbers of a file's new version to their changes.
type Lines map[int]Change

var hunkHeader = regexp.MustCompile(`^@@ -\d+(?:,\d+)? \+(\d+)(?:,\d+)? @@`)

// Parse reads a patch as GitHub's list of a pull request's files gives it.
func Parse(patch string) Lines {
	lines := Lines{}
	n, deleted := 0, false
	for text := range strings.Lines(patch) {
		if m := hunkHeader.FindStringSubmatch(text); m != nil {
			n, _ = strconv.Atoi(m[1])
			deleted = false
			continue
		}
		switch text[0] {
		case '-':
			deleted = true
			continue
		case '+':
			lines[n] = Added
		case ' ':
			lines[n] = Context
			if deleted {
				lines[n] = AfterDeletion
			}
		default: // "\ No newline at end of file"
			continue
		}
		n, deleted = n+1, false
	}
	return lines
}

// WithoutContext returns only the added lines. Another program's diff of the
// same files shows those too, whereas its hunks may end elsewhere.
func (l Lines) WithoutContext() Lines {
	added := Lines{}
	for n, change := range l {
		if change == Added {
			added[n] = Added
		}
	}
	return added
}

const (
	contextLines = 3
	// diffTime bounds the search for a short diff. Past it the diff is still
	// right, only longer.
	diffTime = 5 * time.Second
)

type row struct {
	sign     byte
	text     string
	old, new int // how many lines of each version precede the row
}

// Unified returns the hunks that turn one text into another.
func Unified(before, after string) string {
	rows := align(before, after)
	var b strings.Builder
	for i := 0; i < len(rows); i++ {
		if rows[i].sign == ' ' {
			continue
		}
		last := i
		for j := i; j < len(rows) && j <= last+2*contextLines+1; j++ {
			if rows[j].sign != ' ' {
				last = j
			}
		}
		writeHunk(&b, rows[max(0, i-contextLines):min(len(rows), last+1+contextLines)])
		i = last
	}
	return strings.TrimSuffix(b.String(), "\n")
}

func align(before, after string) []row {
	var rows []row
	var next row
	for _, d := range diff.DoWithTimeout(before, after, diffTime) {
		for text := range strings.Lines(d.Text) {
			r := row{' ', text, next.old, next.new}
			switch d.Type {
			case diffmatchpatch.DiffInsert:
				r.sign = '+'
				next.new++
			case diffmatchpatch.DiffDelete:
				r.sign = '-'
				next.old++
			default:
				next.old++
				next.new++
			}
			rows = append(rows, r)
		}
	}
	return rows
}

func writeHunk(b *strings.Builder, rows []row) {
	span := func(preceding int, without byte) string {
		count := 0
		for _, r := range rows {
			if r.sign != without {
				count++
			}
		}
		switch count {
		case 0:
			return fmt.Sprintf("%d,0", preceding)
		case 1:
			return strconv.Itoa(preceding + 1)
		}
		return fmt.Sprintf("%d,%d", preceding+1, count)
	}
	fmt.Fprintf(b, "@@ -%s +%s @@\n", span(rows[0].old, '+'), span(rows[0].new, '-'))
	for _, r := range rows {
		b.WriteByte(r.sign)
		b.WriteString(r.text)
		if !strings.HasSuffix(r.text, "\n") {
			b.WriteString("\n\\ No newline at end of file\n")
		}
	}
}
