package report

import (
	"encoding/json"
	"fmt"
	"strings"

	"github.com/stepcheck/stepcheck/analysis"
	"github.com/stepcheck/stepcheck/internal/outcome"
)

func jsonReport(r *analysis.Report, opts Options) (string, error) {
	out := *r
	out.Findings, out.Fixed = opts.shown(r.Findings), opts.shown(r.Fixed)
	for _, findings := range [][]analysis.Finding{out.Findings, out.Fixed} {
		for i := range findings {
			findings[i].Explanation = notNil(findings[i].Explanation)
			findings[i].Related = notNil(findings[i].Related)
		}
	}
	out.Unparsed, out.StaleIgnores = notNil(r.Unparsed), notNil(r.StaleIgnores)
	out.Libraries, out.MissingLibraries = notNil(r.Libraries), notNil(r.MissingLibraries)
	return marshal(fullReport{out, opts.Behaviour})
}

type fullReport struct {
	analysis.Report
	Behaviour *outcome.Behaviour `json:"behaviour,omitempty"`
}

func notNil[T any](list []T) []T {
	if list == nil {
		return []T{}
	}
	return list
}

// marshal returns indented JSON that is as safe to print as Plain text is, and
// yet decodes to exactly the value.
func marshal[T fullReport | sarifLog](value T) (string, error) {
	var raw strings.Builder
	encoder := json.NewEncoder(&raw)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	if err := encoder.Encode(value); err != nil {
		return "", err
	}
	var b strings.Builder
	for _, r := range strings.ReplaceAll(raw.String(), "##[", `#\u0023[`) {
		if r != '\n' && printable(r) != r {
			fmt.Fprintf(&b, `\u%04x`, r)
		} else {
			b.WriteRune(r)
		}
	}
	return b.String(), nil
}
