package report

import (
	"fmt"
	"strings"

	"github.com/stepcheck/stepcheck/analysis"
)

// Comment returns the Markdown of a review comment on a finding, which quotes
// its step and those that it cites. With suggest, which is right only for a
// comment on the line that the fix replaces, the fix is a suggestion that can be
// committed; otherwise it is a block of code.
func Comment(f analysis.Finding, link Linker, suggest bool) string {
	var b strings.Builder
	b.WriteString(heading(f, link, f.AlgorithmLine) + "\n\n")
	if step := quotation(f.Source); step != "" {
		b.WriteString(step + "\n\n")
	}
	b.WriteString(Prose(f.Message) + "\n")
	quoted := map[string]bool{f.Source: true}
	named, _ := someRelated(f)
	for _, r := range named {
		quoted[r.Source] = true
	}
	if len(f.Explanation) > 0 {
		b.WriteString("\n")
	}
	for _, remark := range f.Explanation {
		b.WriteString("- " + Prose(remark.Message))
		if remark.File != "" {
			b.WriteString(" (" + link.to(remarkLabel(f, remark), remark.Library, remark.File, remark.Line) + ")")
		}
		if !quoted[remark.Source] {
			quoted[remark.Source] = true
			b.WriteString(quoteInItem(remark.Source))
		}
		b.WriteString("\n")
	}
	b.WriteString(relatedList(f, link) + witnessParagraphs(f, link))
	if f.Fix != nil && quotable(f.Fix.Replacement) {
		ticks, code := fence(f.Fix.Replacement, 3), f.Fix.Replacement
		if suggest {
			fmt.Fprintf(&b, "\n%ssuggestion\n%s\n%s\n", ticks, code, ticks)
		} else {
			fmt.Fprintf(&b, "\nTo fix it, make line %d:\n\n%s\n%s\n%s\n", f.Fix.Line, ticks, strings.TrimSpace(code), ticks)
		}
	}
	return b.String()
}

// relatedList returns a paragraph that links to a finding's related steps, or "".
func relatedList(f analysis.Finding, link Linker) string {
	if len(f.Related) == 0 {
		return ""
	}
	var b strings.Builder
	fmt.Fprintf(&b, "\n%s %s:\n\n", breaks(f), count(len(f.Related), "step"))
	named, more := someRelated(f)
	for _, r := range named {
		label := remarkLabel(f, analysis.Remark{File: r.File, Line: r.Line})
		fmt.Fprintf(&b, "- %s (%s)%s\n", Prose(whereRelated(r)), link.to(label, "", r.File, r.Line), quoteInItem(r.Source))
	}
	if more > 0 {
		fmt.Fprintf(&b, "- and %s more\n", number(more))
	}
	return b.String()
}

// Item returns a finding as one line of Markdown, for a list. It links to the step.
func Item(f analysis.Finding, link Linker) string {
	item := heading(f, link, f.Line) + ": " + Prose(f.Message)
	if len(f.Related) > 0 {
		item += fmt.Sprintf(" %s %s.", breaks(f), count(len(f.Related), "step"))
	}
	return item
}

// QuotedItem is Item with the fingerprint and further lines, which quote the step and the first few that are related.
func QuotedItem(f analysis.Finding, link Linker) string {
	const maxQuotedSteps = 3
	quotes := []string{quoteInItem(f.Source)}
	for _, r := range f.Related[:min(len(f.Related), maxQuotedSteps)] {
		if q := quoteInItem(r.Source); q != "" {
			quotes = append(quotes, q)
		}
	}
	return Item(f, link) + " " + Code(f.Fingerprint) + strings.Join(quotes, "\n  >")
}

func heading(f analysis.Finding, link Linker, line int) string {
	if line == 0 {
		line = f.Line
	}
	s := "**" + Escape(f.Rule) + "**"
	if f.Severity != analysis.Error {
		s += " " + Escape(string(f.Severity))
	}
	s += " in " + link.to(Prose(algorithm(f)), "", f.File, line)
	if f.Step != "" {
		s += ", step " + escape(Plain(f.Step))
	}
	return s
}

func remarkLabel(f analysis.Finding, remark analysis.Remark) string {
	switch place := (Options{}).place(remark.Library, remark.File, remark.Line); {
	case remark.Library != "":
		return Code(place)
	case remark.File != f.File:
		return Escape(place)
	}
	return fmt.Sprintf("line %d", remark.Line)
}

// quotable reports whether a line may be shown exactly as it is, as a fix must be.
func quotable(line string) bool {
	return Plain(line) == strings.ReplaceAll(line, "\t", " ") && !strings.Contains(line, "<!--")
}

// to makes a label, which is Markdown, a link to a line if that has an address.
func (link Linker) to(label, library, file string, line int) string {
	if link == nil {
		return label
	}
	address := link(library, file, line)
	if address == "" {
		return label
	}
	var b strings.Builder
	for _, c := range []byte(address) {
		if c <= ' ' || c >= 0x7f || strings.IndexByte("()<>[]\\`\"", c) >= 0 {
			fmt.Fprintf(&b, "%%%02X", c)
		} else {
			b.WriteByte(c)
		}
	}
	return "[" + label + "](" + b.String() + ")"
}

func markdown(r *analysis.Report, opts Options) string {
	var b strings.Builder
	b.WriteString(summary(r, opts, Code) + "\n")
	at := func(file string, line int) string {
		return opts.Link.to(Escape(fmt.Sprintf("%s:%d", file, line)), "", file, line)
	}
	for _, f := range opts.shown(r.Findings) {
		fmt.Fprintf(&b, "\n---\n\n%s\n%s, fingerprint %s\n", Comment(f, opts.Link, false), at(f.File, f.Line), Code(f.Fingerprint))
	}

	var fixed, unparsed, stale []string
	for _, f := range opts.shown(r.Fixed) {
		fixed = append(fixed, Item(f, nil)) // its lines are those of the base
	}
	for _, u := range opts.unparsed(r) {
		unparsed = append(unparsed, at(u.File, u.Line)+": "+Code(u.Text))
	}
	for _, s := range r.StaleIgnores {
		stale = append(stale, at(s.File, s.Line)+": "+Escape(s.Message))
	}
	section := func(title string, items []string) {
		if len(items) > 0 {
			fmt.Fprintf(&b, "\n### %s\n\n- %s\n", title, strings.Join(items, "\n- "))
		}
	}
	section("Fixed", fixed)
	section("Not checked", unparsed)
	section("Stale ignores", stale)
	return b.String()
}
