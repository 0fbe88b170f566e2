package analysis

import (
	"html"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/stepcheck/stepcheck/analysis/internal/match"
	"github.com/stepcheck/stepcheck/analysis/internal/rules"
	"github.com/stepcheck/stepcheck/internal/ir"
	"github.com/stepcheck/stepcheck/internal/parallel"
	"github.com/stepcheck/stepcheck/internal/source"
)

// A view is what the reports of a Result share. It is built on first use.
type view struct {
	once    sync.Once
	version *match.Version
}

func (r *Result) version() *match.Version {
	r.view.once.Do(func() { r.view.version = match.NewVersion(r.spec.Program(), r.diagnostics) })
	return r.view.version
}

var severities = [...]Severity{rules.Note: Note, rules.Warning: Warning, rules.Error: Error}

// findings turns sites into findings that keep nothing of the IR alive.
func findings(v *match.Version, sites []*match.Site) []Finding {
	out := make([]Finding, len(sites))
	v.Name()
	parallel.Each(len(sites), func(i int) { out[i] = finding(sites[i], v.Names(sites[i])) })
	return out
}

// findingAt returns a finding that has only its place.
func findingAt(span source.Span) Finding {
	file := span.File
	start, end := file.Position(span.Start), file.Position(span.End)
	return Finding{
		File: file.Name, Line: start.Line, Column: start.Column, EndLine: end.Line, EndColumn: end.Column,
		Explanation: []Remark{}, Related: []Related{},
		Source: strings.Clone(file.Line(start.Line).Text()), AlgorithmLine: start.Line,
	}
}

func finding(site *match.Site, names []string) Finding {
	f, file := findingAt(site.Span), site.Span.File
	f.Rule, f.Severity, f.Message = site.Rule, severities[site.Severity], site.Message
	f.Algorithm, f.Fingerprint, f.Identities = strings.Clone(match.Title(site.Func)), names[0], slices.Clone(names[1:])
	f.Explanation, f.Fix = remarks(site.Remarks), fix(file, site.Fix)
	if clause := site.Func.Clause; clause != nil {
		f.Clause = strings.Clone(clause.ID)
	}
	if site.Step != nil {
		f.Step = site.Step.Number
	}
	if header := site.Func.Header; header.File == file {
		f.AlgorithmLine = place(header).Line
	}
	for _, cause := range site.Causes {
		if !match.Own(cause) {
			continue
		}
		if at := place(cause); !slices.Contains(f.Causes, at) {
			f.Causes = append(f.Causes, at)
		}
	}
	return f
}

func remarks(all []rules.Remark) []Remark {
	out := make([]Remark, len(all))
	for i, remark := range all {
		r := Remark{Message: remark.Message}
		if in := remark.Span.File; in != nil {
			r.File, r.Line, r.Library = in.Name, place(remark.Span).Line, in.Library
			r.Source = cited(remark.Span)
		}
		out[i] = r
	}
	return out
}

// trimmed returns a span without the white space around it.
func trimmed(span source.Span) source.Span {
	isSpace := func(at int32) bool { c := span.File.Text[at]; return c == ' ' || c == '\t' || c == '\n' }
	for span.Start < span.End && isSpace(span.Start) {
		span.Start++
	}
	for span.Start < span.End && isSpace(span.End-1) {
		span.End--
	}
	return span
}

// place returns the lines on which a span has more than white space.
func place(span source.Span) Place {
	span = trimmed(span)
	return Place{span.File.Name, span.File.LineAt(span.Start), span.File.LineAt(span.End)}
}

var stepStart = regexp.MustCompile(`^\s*(?:\d+\.|\*)\s`)

// cited returns the first lines of a span, without the steps that follow.
func cited(span source.Span) string {
	const maxLines = 12
	at := place(span)
	lines := span.File.Line(at.Line)
	for n := at.Line + 1; n <= min(at.EndLine, at.Line+maxLines-1) && !stepStart.MatchString(span.File.Line(n).Text()); n++ {
		lines = lines.To(span.File.Line(n))
	}
	return strings.Clone(lines.Text())
}

// fix returns the line that an edit makes, or nil unless it changes one line of file.
func fix(file *source.File, edit *ir.Edit) *Fix {
	if edit == nil || edit.Span.File != file || strings.Contains(edit.Text, "\n") {
		return nil
	}
	n := file.Position(edit.Span.Start).Line
	line := file.Line(n)
	if !line.Contains(edit.Span) {
		return nil
	}
	return &Fix{n, file.Text[line.Start:edit.Span.Start] + edit.Text + file.Text[edit.Span.End:line.End]}
}

func unparsed(spans []source.Span) []Unparsed {
	out := make([]Unparsed, len(spans))
	for i, span := range spans {
		text := strings.Join(strings.Fields(html.UnescapeString(span.Text())), " ")
		out[i] = Unparsed{span.File.Name, place(span).Line, strings.Clone(text)}
	}
	return out
}
