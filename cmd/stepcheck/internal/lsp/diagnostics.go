package lsp

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"reflect"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"go.lsp.dev/protocol"

	"github.com/stepcheck/stepcheck/analysis"
	"github.com/stepcheck/stepcheck/extract"
	"github.com/stepcheck/stepcheck/internal/source"
)

var severities = map[analysis.Severity]protocol.DiagnosticSeverity{
	analysis.Error:   protocol.DiagnosticSeverityError,
	analysis.Warning: protocol.DiagnosticSeverityWarning,
	analysis.Note:    protocol.DiagnosticSeverityInformation,
}

// publish sends the diagnostics of each file for which they, or its text, have changed.
func (c *checker) publish(ctx context.Context, in inputs, now *checked) {
	byPath, done := map[string][]protocol.Diagnostic{}, map[*snapshot]bool{}
	for path, of := range now.snapshots {
		if !done[of] && !c.libraries.holds(path) {
			done[of] = true
			c.newView(of, in).diagnostics(func(path string, d protocol.Diagnostic) { byPath[path] = append(byPath[path], d) })
		}
	}
	paths := slices.Concat(slices.Collect(maps.Keys(byPath)), slices.Collect(maps.Keys(now.snapshots)), slices.Collect(maps.Keys(c.published)))
	slices.Sort(paths)
	published := map[string]*protocol.PublishDiagnosticsParams{}
	for _, path := range slices.Compact(paths) {
		params := &protocol.PublishDiagnosticsParams{URI: in.address(path), Diagnostics: append([]protocol.Diagnostic{}, byPath[path]...)}
		if b, open := in.buffers[path]; open {
			params.Version.Set(b.version)
		}
		if !reflect.DeepEqual(params, c.published[path]) {
			_ = c.client.PublishDiagnostics(ctx, params)
		}
		if len(params.Diagnostics) > 0 || now.snapshots[path] != nil {
			published[path] = params
		}
	}
	c.published = published
}

func diagnostic(r protocol.Range, severity protocol.DiagnosticSeverity, code, message string) protocol.Diagnostic {
	return protocol.Diagnostic{
		Range: r, Severity: severity, Code: protocol.String(code), Source: protocol.NewOptional("stepcheck"), Message: protocol.String(message),
	}
}

func (v *view) diagnostics(add func(path string, d protocol.Diagnostic)) {
	for _, err := range v.failures {
		for line := range strings.Lines(err.Error()) {
			add(v.failure(strings.TrimSpace(line), errors.Is(err, extract.ErrNoAlgorithms)))
		}
	}
	if v.report == nil {
		return
	}
	for _, f := range v.findings() {
		if d, ok := v.finding(f); ok {
			add(v.path(f.File), d)
			for _, step := range f.Related {
				if echo, ok := v.consequence(f, d, step); ok {
					add(v.path(step.File), echo)
				}
			}
		}
	}
	for _, u := range v.report.Unparsed {
		if r, ok := v.rangeOf(phraseOn(v.file(u.File), u.Line, u.Text)); ok {
			add(v.path(u.File), diagnostic(r, protocol.DiagnosticSeverityHint, "not-checked", "Not understood, so not checked: "+u.Text))
		}
	}
	for _, stale := range v.report.StaleIgnores {
		add(v.path(stale.File), diagnostic(wholeLine(stale.Line, 0), protocol.DiagnosticSeverityWarning, "stale-ignore", stale.Message))
	}
}

// findings returns those that the settings show.
func (v *view) findings() []analysis.Finding {
	hidden := func(f analysis.Finding) bool { return f.Severity == analysis.Note && !v.inputs.settings.Notes }
	return slices.DeleteFunc(slices.Clone(v.report.Findings), hidden)
}

// finding returns false for one whose line has been changed since.
func (v *view) finding(f analysis.Finding) (protocol.Diagnostic, bool) {
	file := v.file(f.File)
	if file == nil {
		return protocol.Diagnostic{}, false
	}
	r, ok := v.rangeOf(source.Span{File: file, Start: offsetAt(file, f.Line, f.Column), End: offsetAt(file, f.EndLine, f.EndColumn)})
	lines := []string{f.Message}
	var related []protocol.DiagnosticRelatedInformation
	for _, remark := range f.Explanation {
		if at := v.lineOf(remark.Library, remark.File, remark.Line); len(at) > 0 {
			related = append(related, protocol.DiagnosticRelatedInformation{Location: at[0], Message: remark.Message})
		} else {
			lines = append(lines, remark.Message)
		}
	}
	for _, step := range f.Related {
		for _, at := range v.lineOf("", step.File, step.Line) {
			related = append(related, protocol.DiagnosticRelatedInformation{Location: at, Message: step.Message})
		}
	}
	d := diagnostic(r, severities[f.Severity], f.Rule, strings.Join(lines, "\n"))
	d.RelatedInformation, d.Data = related, protocol.LSPAny(`{"fingerprint":`+strconv.Quote(f.Fingerprint)+`}`)
	return d, ok
}

// consequence marks a step that a mistake elsewhere breaks, which may be the one that is being typed.
func (v *view) consequence(f analysis.Finding, cause protocol.Diagnostic, step analysis.Related) (protocol.Diagnostic, bool) {
	at := v.lineOf("", step.File, step.Line)
	if len(at) == 0 || step.File == f.File && step.Line == f.Line {
		return protocol.Diagnostic{}, false
	}
	d := diagnostic(at[0].Range, protocol.DiagnosticSeverityInformation, f.Rule, step.Message)
	d.RelatedInformation = []protocol.DiagnosticRelatedInformation{{
		Location: protocol.Location{URI: v.inputs.address(v.path(f.File)), Range: cause.Range}, Message: "The cause: " + f.Message,
	}}
	return d, true
}

// lineOf returns the location of a line, or none.
func (v *view) lineOf(library, name string, line int) []protocol.Location {
	file := v.file(name)
	if library != "" {
		file = libraryFile(v.index.Program, library, name)
	}
	if file == nil || line < 1 {
		return nil
	}
	return v.locations([]source.Span{phraseOn(file, line, "")})
}

// offsetAt converts a line and a column in code points, which count from 1.
func offsetAt(file *source.File, line, column int) int32 {
	span := file.Line(line)
	for i := range span.Text() {
		if column--; column <= 0 {
			return span.Start + int32(i)
		}
	}
	return span.End
}

// phraseOn returns the span of a phrase on a line or, if it is not written just so, of the line's text.
func phraseOn(file *source.File, n int, phrase string) source.Span {
	line := file.Line(n)
	if phrase == "" || !strings.Contains(line.Text(), phrase) {
		phrase = strings.TrimSpace(line.Text())
	}
	start := line.Start + int32(strings.Index(line.Text(), phrase))
	return line.Slice(start, start+int32(len(phrase)))
}

// wholeLine returns a line, which counts from 1, from a column on.
func wholeLine(line int, column uint32) protocol.Range {
	n := uint32(max(line, 1) - 1)
	return protocol.Range{Start: protocol.Position{Line: n, Character: column}, End: protocol.Position{Line: n + 1}}
}

// placed matches an error that starts with its place, as those of reading do.
var placed = regexp.MustCompile(`^([^:]+\.\w+):(\d+):(?:(\d+):)? (.*)`)

// failure returns the diagnostic of an error. One without a place goes to the top of the entry file.
func (v *view) failure(message string, harmless bool) (path string, d protocol.Diagnostic) {
	path, r := v.top, wholeLine(1, 0)
	if m := placed.FindStringSubmatch(message); m != nil {
		line, _ := strconv.Atoi(m[2])
		column, _ := strconv.Atoi(cmp.Or(m[3], "1"))
		path, message = v.path(m[1]), m[4]
		text, _ := lineAt(v.inputs.buffers[path].text, uint32(max(line, 1)-1))
		before := []rune(text)
		r = wholeLine(line, units(string(before[:min(max(column-1, 0), len(before))])))
		if text != "" {
			r.End = protocol.Position{Line: r.Start.Line, Character: units(text)}
		}
	}
	if harmless {
		return path, diagnostic(r, protocol.DiagnosticSeverityInformation, "cannot-check", message)
	}
	return path, diagnostic(r, protocol.DiagnosticSeverityError, "cannot-check", message)
}
