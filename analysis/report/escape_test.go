package report_test

import (
	"bytes"
	"encoding/json"
	"html"
	"regexp"
	"strings"
	"testing"
	"unicode"
	"unicode/utf8"

	"github.com/yuin/goldmark"
	"github.com/yuin/goldmark/extension"
	goldhtml "github.com/yuin/goldmark/renderer/html"

	"github.com/stepcheck/stepcheck/analysis"
	"github.com/stepcheck/stepcheck/analysis/report"
)

var hostile = []string{
	"@someone", "&#64;someone", "@org/team", "#12", "GH-12", "org/repo#12", "0123456789abcdef", ":tada:",
	"https://example.org", "www.example.org", "me@example.org", "<https://example.org>",
	"[a](https://example.org)", "![a](b)", "[a]: b", "[^1]", "<img src=x>", "</details>", "<!-- stepcheck 0 -->",
	"`", "``` <b>", "`a``<b>`", "\\`<b>`", "~a~`<b>`", "` `<b>` `", "*<b>*", `*"@someone"*`, "_www_.example.org", "$x$", "a | b",
	"# a", "- a", "1. a", "> a", "---", "===", "    a", "a\n\n# b", "a\\",
	"\x1b[2J", "\u009b2J", "a\rb", "\u202ea", "\xff",
	"::error::a", " ::stop-commands::a", "a\n::error::b", "##[error]a", "###[[", "a%0A::error::b", "a,line=1::b",
}

// quoting returns a report that has text wherever a document can put it.
func quoting(text string) *analysis.Report {
	f := analysis.Finding{
		Rule: "arity", Severity: analysis.Error, Message: text, File: "f" + text, Line: 1, Column: 2, EndLine: 1, EndColumn: 4,
		Clause: text, Algorithm: text, Step: text, Source: text, Fix: &analysis.Fix{Line: 1, Replacement: text},
		Explanation: []analysis.Remark{
			{File: "f" + text, Line: 1, Message: text, Source: "1. " + text}, {File: text, Line: 1, Message: text, Library: text},
		},
		Related: []analysis.Related{{File: "g" + text, Line: 1, Algorithm: text, Step: text, Message: text, Source: text}},
		Witness: &analysis.Witness{Source: text + "\n" + text, Message: text},
	}
	f.Witness.File, f.Witness.Step = "h"+text, text
	return &analysis.Report{
		Comparison: true, Findings: []analysis.Finding{f}, Fixed: []analysis.Finding{f},
		Unparsed:     []analysis.Unparsed{{File: text, Line: 1, Text: text}},
		StaleIgnores: []analysis.Remark{{File: text, Line: 1, Message: text}},
		Libraries:    []string{text}, MissingLibraries: []string{text},
	}
}

func toHTML(t *testing.T, markdown string) string {
	t.Helper()
	var b bytes.Buffer
	gfm := goldmark.New(goldmark.WithExtensions(extension.GFM, extension.Footnote), goldmark.WithRendererOptions(goldhtml.WithUnsafe()))
	if err := gfm.Convert([]byte(markdown), &b); err != nil {
		t.Fatal(err)
	}
	return b.String()
}

var (
	code    = regexp.MustCompile(`(?s)<code[^>]*>.*?</code>`)
	ownTags = regexp.MustCompile(`</?(p|ul|li|em|strong|blockquote|pre|hr|h3|a)>|<a href="https://git\.example\.org/[^"]*">`)
	// What GitHub turns into a mention or a link after rendering.
	autolinked = regexp.MustCompile(`(?i)@\w|#\d|\bgh-\d|\b[a-f][0-9a-f]{6,39}\b|\b[0-9a-f]{6,39}[a-f]\b`)
)

func checkPrintable(t *testing.T, format report.Format, out string) {
	t.Helper()
	if !utf8.ValidString(out) || strings.Contains(out, "##[") || strings.ContainsFunc(out, func(r rune) bool {
		return unicode.IsControl(r) && r != '\n' && r != '\t' || unicode.Is(unicode.Bidi_Control, r)
	}) {
		t.Errorf("%s is not safe to print: %q", format, out)
	}
	commands := 0
	for line := range strings.Lines(out) {
		if strings.HasPrefix(strings.TrimSpace(line), "::") {
			commands++
		}
	}
	if want := map[report.Format]int{report.GitHub: 4}[format]; commands != want {
		t.Errorf("%s has %d workflow commands, want %d:\n%s", format, commands, want, out)
	}
}

func FuzzTextStaysText(f *testing.F) {
	for _, text := range hostile {
		f.Add(text)
		f.Add("_a_" + text + " " + text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		r := quoting(text)
		opts := report.Options{Link: link}
		comment := report.Comment(r.Findings[0], link, true)
		outputs := map[report.Format]string{"comment": comment}
		for _, format := range formats {
			outputs[format] = render(t, format, r, opts)
		}

		for format, out := range outputs {
			checkPrintable(t, format, out)
		}

		for _, markdown := range []string{comment, outputs[report.Markdown]} {
			shown := ownTags.ReplaceAllString(code.ReplaceAllString(toHTML(t, markdown), " "), " ")
			if strings.Contains(markdown, "<!--") || strings.Contains(shown, "<") || autolinked.MatchString(html.UnescapeString(shown)) {
				t.Errorf("live text in:\n%s\nshown as:\n%s", markdown, shown)
			}
		}

		if want := strings.TrimSpace(report.Plain(text)); want != "" && !strings.Contains(text, "\u2060") {
			got := strings.TrimSuffix(strings.TrimPrefix(toHTML(t, report.Escape(text)), "<p>"), "</p>\n")
			if got = strings.ReplaceAll(html.UnescapeString(got), "\u2060", ""); got != want {
				t.Errorf("Escape(%q) shows as %q", text, got)
			}
		}

		var decoded analysis.Report
		err := json.Unmarshal([]byte(outputs[report.JSON]), &decoded)
		if err != nil || utf8.ValidString(text) && decoded.Findings[0].Message != text {
			t.Errorf("JSON lost %q: %v", text, err)
		}
	})
}

func TestProse(t *testing.T) {
	for message, want := range map[string]string{
		"_len_ is *undefined* or ~done~.":       "<em>len</em> is <strong>undefined</strong> or <code>~done~</code>.",
		`*+∞*<sub>𝔽</sub>, *1*𝔽 or *"a b"*`:     `<strong>+∞𝔽</strong>, <strong>1𝔽</strong> or <strong>&quot;a b&quot;</strong>`,
		"_r_.[[Base]] of |Block| : `{` `}`":     "<em>r</em>.[[Base]] of <em>Block</em> : <code>{</code> <code>}</code>",
		"DataView.prototype.x, 4294967295":      "DataView.prototype.x, 4294967295",
		"2 * 3 * 4 and snake_case_name, __x__.": "2 * 3 * 4 and snake_case_name, __x__.",
	} {
		if got := toHTML(t, report.Prose(message)); got != "<p>"+want+"</p>\n" {
			t.Errorf("%s\n got %swant <p>%s</p>", message, got, want)
		}
	}
}

func TestSuggestionIsExact(t *testing.T) {
	const line = "\t1. Return ```_a_``` & @@iterator."
	f := analysis.Finding{Fix: &analysis.Fix{Line: 1, Replacement: line}}
	if got := report.Comment(f, nil, true); !strings.HasSuffix(got, "\n````suggestion\n"+line+"\n````\n") {
		t.Error(got)
	}
	if got := report.Comment(f, nil, false); strings.Contains(got, "suggestion") {
		t.Errorf("a suggestion on some other line:\n%s", got)
	}
}
