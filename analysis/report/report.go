// Package report renders the findings of an analysis for people and for tools.
//
// Findings quote a document that anyone may have written. In every format that
// text stays text: it cannot mention, link, carry HTML, drive a terminal or
// issue a workflow command.
package report

import (
	"cmp"
	"fmt"
	"io"
	"path"
	"slices"
	"strings"

	"github.com/stepcheck/stepcheck/analysis"
	"github.com/stepcheck/stepcheck/internal/outcome"
)

// A Format is a way to write a report.
type Format string

// The formats.
const (
	Text     Format = "text"     // for a terminal
	JSON     Format = "json"     // for scripts
	SARIF    Format = "sarif"    // SARIF 2.1.0, for code scanning
	GitHub   Format = "github"   // workflow commands of GitHub Actions
	Markdown Format = "markdown" // as GitHub renders it
)

// ParseFormat returns the format with a name.
func ParseFormat(name string) (Format, error) {
	if f := Format(name); slices.Contains([]Format{Text, JSON, SARIF, GitHub, Markdown}, f) {
		return f, nil
	}
	return "", fmt.Errorf("unknown format %q; use text, json, sarif, github or markdown", name)
}

// A Linker returns the address of a line of a file, or "" if it has none. The
// library is empty for a file of the checked tree.
type Linker func(library, file string, line int) string

// Options adjust what is written.
type Options struct {
	// Notes shows notes, and in a report of one version each phrase that was
	// not checked. Otherwise they are only counted.
	Notes   bool
	Color   bool   // for Text
	Quiet   bool   // for Text: leave out the summary
	Link    Linker // for Markdown; may be nil
	Version string // of stepcheck, for SARIF
	// Dir is the checked tree's directory. Text, SARIF and GitHub put it before
	// each path, so that their readers find the file.
	Dir string
	// Behaviour, if not nil, is what engine.Compare found. SARIF leaves it out.
	Behaviour *outcome.Behaviour
}

// Write writes a report in a format.
func Write(w io.Writer, format Format, r *analysis.Report, opts Options) error {
	var (
		out string
		err error
	)
	switch format {
	case Text:
		out = text(r, opts)
	case JSON:
		out, err = jsonReport(r, opts)
	case SARIF:
		out, err = sarif(r, opts)
	case GitHub:
		out = commands(r, opts)
	case Markdown:
		out = markdown(r, opts)
	default:
		_, err = ParseFormat(string(format))
	}
	if err != nil {
		return err
	}
	_, err = io.WriteString(w, out+behaviour(format, opts))
	return err
}

// shown returns, never as nil, the findings that are not hidden.
func (o Options) shown(findings []analysis.Finding) []analysis.Finding {
	shown := make([]analysis.Finding, 0, len(findings))
	for _, f := range findings {
		if o.Notes || f.Severity != analysis.Note {
			shown = append(shown, f)
		}
	}
	return shown
}

// unparsed returns the unchecked phrases that are listed one by one.
func (o Options) unparsed(r *analysis.Report) []analysis.Unparsed {
	if r.Comparison || o.Notes {
		return r.Unparsed
	}
	return nil
}

func (o Options) path(file string) string {
	if o.Dir == "" {
		return file
	}
	return path.Join(o.Dir, file)
}

// place names a line as compilers do.
func (o Options) place(library, file string, line int) string {
	if library != "" {
		return fmt.Sprintf("%s %s:%d", library, file, line)
	}
	return fmt.Sprintf("%s:%d", o.path(file), line)
}

func algorithm(f analysis.Finding) string { return cmp.Or(f.Algorithm, f.Clause, f.File) }

// where names a finding's algorithm and step.
func where(f analysis.Finding) string {
	if f.Step == "" {
		return algorithm(f)
	}
	return algorithm(f) + ", step " + f.Step
}

func whereRelated(r analysis.Related) string {
	return where(analysis.Finding{Algorithm: r.Algorithm, File: r.File, Step: r.Step})
}

// maxRelated is how many related steps are named to a reader.
const maxRelated = 10

// someRelated returns the related steps to name, and the number of the rest.
func someRelated(f analysis.Finding) (named []analysis.Related, more int) {
	n := min(len(f.Related), maxRelated)
	return f.Related[:n], len(f.Related) - n
}

// breaks introduces a finding's related steps.
func breaks(f analysis.Finding) string {
	if f.Inferred {
		return "Affects"
	}
	return "Also affects"
}

// details gives the lines that follow a finding's message, in plain text.
func (o Options) details(f analysis.Finding) []string {
	var lines []string
	for _, remark := range f.Explanation {
		line := remark.Message
		if remark.File != "" {
			line += " (" + o.place(remark.Library, remark.File, remark.Line) + ")"
		}
		lines = append(lines, Plain(line))
	}
	named, more := someRelated(f)
	for _, r := range named {
		at := o.place("", r.File, r.Line)
		lines = append(lines, Plain(fmt.Sprintf("%s: %s (%s, fingerprint %s)", breaks(f), whereRelated(r), at, r.Fingerprint)))
	}
	if more > 0 {
		lines = append(lines, fmt.Sprintf("%s: %s, which --format json lists", breaks(f), count(more, "more step")))
	}
	lines = append(lines, o.witnessLines(f)...)
	if f.Fix != nil {
		label := "Fix: "
		if f.Fix.Line != f.Line {
			label = fmt.Sprintf("Fix, on line %d: ", f.Fix.Line)
		}
		lines = append(lines, label+Plain(strings.TrimSpace(f.Fix.Replacement)))
	}
	return lines
}
