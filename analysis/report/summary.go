package report

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/stepcheck/stepcheck/analysis"
)

// Summary returns one line of plain text that counts what was found, and says
// what was not checked.
func Summary(r *analysis.Report, opts Options) string {
	return summary(r, opts, Plain)
}

// summary makes the names of libraries, its only foreign text, safe with quote.
func summary(r *analysis.Report, opts Options, quote func(string) string) string {
	names := func(libraries []string) string {
		quoted := make([]string, len(libraries))
		for i, library := range libraries {
			quoted[i] = quote(library)
		}
		return and(quoted)
	}
	s := found(r, opts) + " Checked " + count(r.Stats.Algorithms, "algorithm")
	if len(r.Libraries) > 0 {
		s += " against " + names(r.Libraries)
	}
	if n := r.Stats.Steps - r.Stats.StepsCompiled; n > 0 {
		s += fmt.Sprintf(", except for wording not understood in %s of %s", number(n), count(r.Stats.Steps, "step"))
		if r.Comparison && len(r.Unparsed) > 0 {
			s += " (" + count(len(r.Unparsed), "new phrase") + ")"
		}
	}
	if values := typed(r.Stats); values != "" {
		s += ". " + values
	}
	if len(r.MissingLibraries) > 0 {
		s += ". Uses of " + names(r.MissingLibraries) + " were not checked, since no copy was available"
	}
	return s + "."
}

// typed says how much was checked beyond its wording. Shares are rounded down.
func typed(stats analysis.Stats) string {
	var all analysis.Checks
	for _, some := range []analysis.Checks{stats.Arguments, stats.Returns, stats.StoredValues, stats.ListElements} {
		all.Total, all.Unknown = all.Total+some.Total, all.Unknown+some.Unknown
	}
	if all.Total == 0 || stats.Steps == 0 || all.Unknown == 0 && stats.StepsModelled == stats.StepsCompiled {
		return ""
	}
	return fmt.Sprintf("Modelled %d%% of steps, and knew the types for %d%% of the values passed, returned or stored",
		100*stats.StepsModelled/stats.Steps, 100*(all.Total-all.Unknown)/all.Total)
}

func found(r *analysis.Report, opts Options) string {
	counts := map[analysis.Severity]int{}
	for _, f := range r.Findings {
		counts[f.Severity]++
	}
	adjective := ""
	if r.Comparison {
		adjective = "new "
	}
	var kinds []string
	for _, severity := range []analysis.Severity{analysis.Error, analysis.Warning} {
		if n := counts[severity]; n > 0 {
			kinds = append(kinds, count(n, adjective+string(severity)))
		}
	}
	parts := []string{"No " + adjective + "errors or warnings"}
	if len(kinds) > 0 {
		parts[0] = and(kinds)
	}
	if n := counts[analysis.Note]; n > 0 {
		notes := count(n, adjective+"note")
		if !opts.Notes {
			notes += " (see --notes)"
		}
		parts = append(parts, notes)
	}
	for _, other := range []struct {
		findings []analysis.Finding
		label    string
	}{{r.Fixed, "fixed"}, {r.Standing, "standing"}, {r.Ignored, "ignored"}} {
		if n := len(Options{}.shown(other.findings)); n > 0 {
			parts = append(parts, number(n)+" "+other.label)
		}
	}
	return strings.Join(parts, "; ") + "."
}

func count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return number(n) + " " + noun
}

// number writes a count with commas between its thousands.
func number(n int) string {
	if n < 1000 {
		return strconv.Itoa(n)
	}
	return fmt.Sprintf("%s,%03d", number(n/1000), n%1000)
}

// and joins a list that is not empty.
func and(items []string) string {
	last := len(items) - 1
	if last == 0 {
		return items[0]
	}
	return strings.Join(items[:last], ", ") + " and " + items[last]
}
