package report

import (
	"fmt"
	"strings"

	"github.com/stepcheck/stepcheck/analysis"
)

var (
	commandData     = strings.NewReplacer("%", "%25", "\n", "%0A")
	commandProperty = strings.NewReplacer("%", "%25", ":", "%3A", ",", "%2C")
	commandNames    = map[analysis.Severity]string{analysis.Error: "error", analysis.Warning: "warning", analysis.Note: "notice"}
)

// commands returns a workflow command for each annotation, and then the summary.
func commands(r *analysis.Report, opts Options) string {
	var b strings.Builder
	command := func(name, file, position, title string, lines ...string) {
		fmt.Fprintf(&b, "::%s file=%s,%s,title=%s::%s\n", name, commandProperty.Replace(Plain(opts.path(file))),
			position, commandProperty.Replace(Plain(title)), commandData.Replace(strings.Join(lines, "\n")))
	}
	for _, f := range opts.shown(r.Findings) {
		position := fmt.Sprintf("line=%d,endLine=%d", f.Line, f.EndLine)
		if f.EndLine == f.Line { // GitHub takes columns on single lines only
			position += fmt.Sprintf(",col=%d,endColumn=%d", f.Column, max(f.Column, f.EndColumn-1))
		}
		// The log shows neither title nor place, and has all that GitHub's cap on annotations leaves out.
		lines := append([]string{Plain(f.Message)}, opts.details(f)...)
		lines = append(lines, Plain(fmt.Sprintf("In %s (%s), fingerprint %s.", where(f), opts.place("", f.File, f.Line), f.Fingerprint)))
		command(commandNames[f.Severity], f.File, position, f.Rule+" in "+where(f), lines...)
	}
	for _, s := range r.StaleIgnores {
		command("notice", s.File, fmt.Sprintf("line=%d", s.Line), "Stale ignore", Plain(s.Message))
	}
	for _, u := range opts.unparsed(r) {
		command("notice", u.File, fmt.Sprintf("line=%d", u.Line), "Not checked", notUnderstood(u))
	}
	for _, library := range r.MissingLibraries {
		message := "Uses of " + library + " were not checked, since no copy was available."
		fmt.Fprintf(&b, "::warning title=Not checked::%s\n", commandData.Replace(Plain(message)))
	}
	return b.String() + Summary(r, opts) + "\n"
}

func notUnderstood(u analysis.Unparsed) string {
	return Plain("This wording was not understood, so it was not checked: " + u.Text)
}
