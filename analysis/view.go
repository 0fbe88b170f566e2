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
	for i, site := range sites {
		out[i] = finding(site, v.Names(site))
	}
	return out
}

func finding(site *match.Site, names []string) Finding {
	file := site.Span.File
	start, end := file.Position(site.Span.Start), file.Position(site.Span.End)
	f := Finding{
		Rule: site.Rule, Severity: severities[site.Severity], Message: site.Message,
		File: file.Name, Line: start.Line, Column: start.Column, EndLine: end.Line, EndColumn: end.Column,
		Algorithm:   strings.Clone(match.Title(site.Func)),
		Fingerprint: names[0], Identities: slices.Clone(names[1:]),
		Explanation:   []Remark{},
		Related:       []Related{},
		Fix:           fix(file, site.Fix),
		Source:        strings.Clone(file.Line(start.Line).Text()),
		AlgorithmLine: start.Line,
	}
	if clause := site.Func.Clause; clause != nil {
		f.Clause = strings.Clone(clause.ID)
	}
	if site.Step != nil {
		f.Step = site.Step.Number
	}
	if header := site.Func.Header; header.File == file {
		f.AlgorithmLine = place(header).Line
	}
	for _, remark := range site.Remarks {
		r := Remark{Message: remark.Message}
		if in := remark.Span.File; in != nil {
			r.File, r.Line, r.Library = in.Name, place(remark.Span).Line, in.Library
			r.Source = cited(remark.Span)
		}
		f.Explanation = append(f.Explanation, r)
	}
	for _, cause := range site.Causes {
		if match.Own(cause) && !slices.Contains(f.Causes, place(cause)) {
			f.Causes = append(f.Causes, place(cause))
		}
	}
	return f
}

// place returns the lines on which a span has more than white space.
func place(span source.Span) Place {
	const space = " \t\n"
	text := span.Text()
	start := span.End - int32(len(strings.TrimLeft(text, space)))
	end := max(start, span.Start+int32(len(strings.TrimRight(text, space))))
	return Place{span.File.Name, span.File.Position(start).Line, span.File.Position(end).Line}
}

var stepStart = regexp.MustCompile(`^\s*(?:\d+\.|\*)\s`)

// cited returns the first lines of a span, without the steps that follow.
func cited(span source.Span) string {
	const maxLines = 12
	at := place(span)
	var lines []string
	for n := at.Line; n <= at.EndLine && len(lines) < maxLines; n++ {
		line := span.File.Line(n).Text()
		if n > at.Line && stepStart.MatchString(line) {
			break
		}
		lines = append(lines, strings.Clone(line))
	}
	return strings.Join(lines, "\n")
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
