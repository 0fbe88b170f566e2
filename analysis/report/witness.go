package report

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/stepcheck/stepcheck/analysis"
)

// kindOf names a witness as `stepcheck run` must be told to take it.
func kindOf(w *analysis.Witness) string {
	if w.Module {
		return "module"
	}
	return "program"
}

func isElsewhere(f analysis.Finding) bool {
	return f.Witness.File != f.File || f.Witness.Line != f.Line
}

// happening returns what a witness does at its step, as a sentence.
func happening(w *analysis.Witness) string {
	message := w.Message
	if first, size := utf8.DecodeRuneInString(message); unicode.IsLower(first) && isArticle(message) {
		message = string(unicode.ToUpper(first)) + message[size:]
	}
	return message + "."
}

// isArticle reports whether a message starts with an article, and not with a name whose case matters.
func isArticle(message string) bool {
	word, _, _ := strings.Cut(message, " ")
	return word == "a" || word == "an" || word == "the"
}

func programLines(source string) []string {
	lines := strings.Split(strings.TrimRight(source, "\n"), "\n")
	for i, line := range lines {
		lines[i] = Plain(line)
	}
	return lines
}

// witnessLines returns a finding's witness in plain text, or nothing if it has none.
func (o Options) witnessLines(f analysis.Finding) []string {
	w := f.Witness
	if w == nil {
		return nil
	}
	at := "this step"
	if isElsewhere(f) {
		at = w.Step + " (" + o.place(w.Library, w.File, w.Line) + ")"
	}
	lines := []string{Plain("Witness: this " + kindOf(w) + " goes wrong at " + at + ". " + happening(w))}
	for _, line := range programLines(w.Source) {
		lines = append(lines, "    "+line)
	}
	return lines
}

// witnessParagraphs returns the Markdown of a finding's witness, or "".
func witnessParagraphs(f analysis.Finding, link Linker) string {
	w := f.Witness
	if w == nil {
		return ""
	}
	at := "this step"
	if isElsewhere(f) {
		label := remarkLabel(f, analysis.Remark{File: w.File, Line: w.Line, Library: w.Library})
		at = Prose(w.Step) + " (" + link.to(label, w.Library, w.File, w.Line) + ")"
	}
	return "\n**Witness:** this " + kindOf(w) + " goes wrong at " + at + ". " + Prose(happening(w)) + "\n\n" + CodeBlock(w.Source)
}

// CodeBlock returns some JavaScript as a block of Markdown, with the end of its last line.
func CodeBlock(source string) string {
	// As in Code, whoever searches the raw Markdown must find no mention and no marker.
	code := mention.ReplaceAllString(strings.Join(programLines(source), "\n"), "${0}"+joiner)
	ticks := fence(code, 3)
	return ticks + "js\n" + code + "\n" + ticks + "\n"
}
