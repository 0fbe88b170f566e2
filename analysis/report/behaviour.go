package report

import (
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/stepcheck/stepcheck/internal/outcome"
)

// maxListedTests bounds the tests that are named for one directory and cause. JSON has them all.
const maxListedTests = 5

// A section is a heading and a list, in plain text.
type section struct {
	heading string
	level   string // of a workflow command
	items   []entry
}

type entry struct {
	text    string
	place   outcome.Place
	details []string
	code    string // JavaScript
}

func behaviourSections(b *outcome.Behaviour) []section {
	var stop, start, other []outcome.ChangedTest
	for _, t := range b.Changed {
		switch {
		case t.Stops():
			stop = append(stop, t)
		case t.Starts():
			start = append(start, t)
		default:
			other = append(other, t)
		}
	}
	untested := section{heading: "New or changed steps that no test reaches", level: "notice"}
	for _, place := range b.Untested {
		untested.items = append(untested.items, entry{text: place.Step, place: place})
	}
	notExecuted := section{heading: "Changes that could not be executed, so their effect is not known", level: "notice"}
	for _, step := range b.NotExecuted {
		notExecuted.items = append(notExecuted.items, entry{text: step.Step + ": " + step.Reason, place: step.Place})
	}
	return slices.DeleteFunc([]section{
		{"Tests that stop passing", "warning", byDirectory(stop)},
		{"Tests that start passing", "", byDirectory(start)},
		{"Tests that pass on neither version, but end otherwise", "", byDirectory(other)},
		differenceSection(b), untested, generatedSection(b), notExecuted,
	}, func(s section) bool { return len(s.items) == 0 })
}

func differenceSection(b *outcome.Behaviour) section {
	s := section{heading: "Generated programs whose result changes", level: "notice"}
	for _, d := range b.Differences {
		text := strings.TrimPrefix(d.Step+": "+d.Contrast(Plain, Plain), ": ")
		s.items = append(s.items, entry{text: text, place: d.Place, code: d.Listing()})
	}
	return s
}

func generatedSection(b *outcome.Behaviour) section {
	s := section{heading: "Generated tests, which `stepcheck generate --base` writes as files"}
	for _, t := range b.Generated[:min(len(b.Generated), maxListedTests)] {
		s.items = append(s.items, entry{text: t.Path, code: t.Code()})
	}
	if more := len(b.Generated) - maxListedTests; more > 0 {
		s.items = append(s.items, entry{text: "and " + number(more) + " more"})
	}
	return s
}

// byDirectory groups tests by their directory and their cause.
func byDirectory(tests []outcome.ChangedTest) (entries []entry) {
	type key struct {
		directory string
		cause     outcome.Place
	}
	var order []key
	groups := map[key][]outcome.ChangedTest{}
	for _, t := range tests {
		k := key{path.Dir(t.Path), t.Place}
		if groups[k] == nil {
			order = append(order, k)
		}
		groups[k] = append(groups[k], t)
	}
	for _, k := range order {
		group := groups[k]
		e := entry{text: k.directory + ": " + count(len(group), "test"), place: k.cause}
		if k.cause.Step != "" {
			e.text += ", from " + k.cause.Step
		}
		for _, t := range group[:min(len(group), maxListedTests)] {
			e.details = append(e.details, strings.TrimSuffix(path.Base(t.Path)+": "+t.Message, ": "))
		}
		if more := len(group) - maxListedTests; more > 0 {
			e.details = append(e.details, "and "+number(more)+" more")
		}
		entries = append(entries, e)
	}
	return entries
}

// behaviourSummary never says that nothing changes where something could not be executed.
func behaviourSummary(b *outcome.Behaviour) string {
	ran := fmt.Sprintf("Behaviour: %s reached what changed", count(b.TestsRun, "test"))
	switch {
	case len(b.Changed) > 0:
		ran += fmt.Sprintf(", and %s ended otherwise than before.", number(len(b.Changed)))
	case b.TestsRun > 0:
		ran += ", and each kept its outcome."
	case len(b.NotExecuted)+len(b.Untested)+len(b.Differences) == 0:
		return "Behaviour: no test reaches anything that would run differently."
	default:
		ran += "."
	}
	if len(b.Differences) > 0 {
		ran += " A generated program tells the versions apart."
	}
	if n := len(b.NotExecuted); n > 0 {
		ran += fmt.Sprintf(" The effect of %s is not known.", count(n, "change"))
	}
	return ran
}

// behaviour returns what follows a report in a format that is read as text.
func behaviour(format Format, opts Options) string {
	if opts.Behaviour == nil || format == JSON || format == SARIF {
		return ""
	}
	var b strings.Builder
	for _, s := range behaviourSections(opts.Behaviour) {
		if format == Markdown {
			s.writeMarkdown(&b, opts.Link)
			continue
		}
		fmt.Fprintf(&b, "\n%s:\n", s.heading)
		for _, e := range s.items {
			if format == GitHub && s.level != "" && e.place.File != "" && e.place.Library == "" {
				e.writeCommand(&b, s, opts)
			} else {
				e.writeText(&b, opts)
			}
		}
	}
	if opts.Quiet {
		return b.String()
	}
	return b.String() + "\n" + behaviourSummary(opts.Behaviour) + "\n"
}

func (e entry) writeText(b *strings.Builder, opts Options) {
	if e.place.File != "" {
		e.text += " (" + opts.place(e.place.Library, e.place.File, e.place.Line) + ")"
	}
	b.WriteString("  - " + Plain(e.text) + "\n")
	for _, detail := range e.details {
		b.WriteString("    - " + Plain(detail) + "\n")
	}
	for _, line := range e.codeLines() {
		// In a workflow's log, a line that starts with two colons is a command.
		b.WriteString(strings.TrimRight("    | "+line, " ") + "\n")
	}
}

func (e entry) codeLines() []string {
	if e.code == "" {
		return nil
	}
	return programLines(e.code)
}

func (e entry) writeCommand(b *strings.Builder, s section, opts Options) {
	lines := []string{Plain(e.text)}
	for _, detail := range e.details {
		lines = append(lines, Plain(detail))
	}
	lines = append(lines, e.codeLines()...)
	fmt.Fprintf(b, "::%s file=%s,line=%d,title=%s::%s\n", s.level, commandProperty.Replace(Plain(opts.path(e.place.File))),
		e.place.Line, commandProperty.Replace(s.heading), commandData.Replace(strings.Join(lines, "\n")))
}

func (s section) writeMarkdown(b *strings.Builder, link Linker) {
	fmt.Fprintf(b, "\n### %s\n\n", s.heading)
	for _, e := range s.items {
		b.WriteString("- " + Escape(e.text))
		if p := e.place; p.File != "" {
			b.WriteString(" (" + link.to(fmt.Sprintf("line %d", p.Line), p.Library, p.File, p.Line) + ")")
		}
		b.WriteString("\n")
		for _, detail := range e.details {
			b.WriteString("  - " + Escape(detail) + "\n")
		}
		if e.code != "" {
			b.WriteString("\n" + CodeBlock(e.code) + "\n")
		}
	}
}
