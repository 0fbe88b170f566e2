package report

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"

	"github.com/rivo/uniseg"

	"github.com/stepcheck/stepcheck/analysis"
)

// A style is the parameter of an ANSI "select graphic rendition" sequence.
type style string

const (
	bold   style = "1"
	dim    style = "2"
	red    style = "1;31"
	green  style = "1;32"
	yellow style = "1;33"
	cyan   style = "1;36"
)

var severityStyles = map[analysis.Severity]style{analysis.Error: red, analysis.Warning: yellow, analysis.Note: cyan}

// A terminal collects a report in the text format.
type terminal struct {
	strings.Builder
	Options
}

func text(r *analysis.Report, opts Options) string {
	t := &terminal{Options: opts}
	for _, f := range opts.shown(r.Findings) {
		t.finding(f)
	}
	before := t.Len()
	for _, f := range opts.shown(r.Fixed) {
		// It has no place: its lines are those of the base.
		fmt.Fprintf(t, "%s %s\n", t.paint(green, "fixed:"), Plain(fmt.Sprintf("%s: %s [%s]", where(f), f.Message, f.Rule)))
	}
	for _, u := range opts.unparsed(r) {
		t.line(t.place("", u.File, u.Line), cyan, "not checked", u.Text)
	}
	for _, s := range r.StaleIgnores {
		t.line(t.place("", s.File, s.Line), yellow, "stale ignore", s.Message)
	}
	if opts.Quiet {
		return t.String()
	}
	if t.Len() > before {
		t.WriteString("\n")
	}
	t.WriteString(t.paint(bold, Summary(r, opts)) + "\n")
	return t.String()
}

// line writes the line that editors and other tools know from compilers.
func (t *terminal) line(place string, s style, label, message string) {
	fmt.Fprintf(t, "%s %s %s\n", t.paint(bold, Plain(place+":")), t.paint(s, label+":"), Plain(message))
}

func (t *terminal) finding(f analysis.Finding) {
	s := severityStyles[f.Severity]
	t.line(fmt.Sprintf("%s:%d", t.place("", f.File, f.Line), f.Column), s, string(f.Severity), f.Message+" ["+f.Rule+"]")
	fmt.Fprintf(t, "  in %s %s\n", Plain(where(f)), t.paint(dim, "(fingerprint "+f.Fingerprint+")"))

	number := strconv.Itoa(f.Line)
	gutter := strings.Repeat(" ", len(number))
	if strings.TrimSpace(f.Source) != "" {
		line, indent, width := excerpt(f)
		fmt.Fprintf(t, "  %s %s\n", t.paint(dim, number+" |"), line)
		fmt.Fprintf(t, "  %s %s%s\n", t.paint(dim, gutter+" |"), strings.Repeat(" ", indent), t.paint(s, strings.Repeat("^", width)))
	}
	for _, detail := range t.details(f) {
		fmt.Fprintf(t, "  %s %s\n", t.paint(dim, gutter+" ="), detail)
	}
	t.WriteString("\n")
}

func (t *terminal) paint(s style, text string) string {
	if !t.Color {
		return text
	}
	return "\x1b[" + string(s) + "m" + text + "\x1b[0m"
}

// excerpt returns as much of a finding's line as fits a terminal, with the
// offset and width, in cells, of the faulty phrase.
func excerpt(f analysis.Finding) (line string, indent, width int) {
	const (
		room    = 100 // code points
		context = 30  // of those, the least that are kept before the phrase
	)
	runes := []rune(f.Source)
	start := min(max(f.Column-1, 0), len(runes))
	end := len(runes)
	if f.EndLine == f.Line {
		end = min(max(f.EndColumn-1, start), end)
	}
	from := 0
	for from < start && unicode.IsSpace(runes[from]) {
		from++
	}
	var head, tail string
	if cut := min(end+context-room, len(runes)-room, start-context); cut > from {
		from, head = cut, "…"
	}
	to := len(runes)
	if to > from+room {
		to, tail = from+room, "…"
		end = min(end, to)
	}
	upTo := func(n int) string { return Plain(head + string(runes[from:n])) }
	indent = uniseg.StringWidth(upTo(start))
	return upTo(to) + tail, indent, max(uniseg.StringWidth(upTo(end))-indent, 1)
}
