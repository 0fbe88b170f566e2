package report

import (
	"regexp"
	"strings"
	"unicode"
)

// Plain returns text as one line that is safe in a terminal and in the log of a
// workflow. Line ends and tabs become spaces, and other control characters U+FFFD.
func Plain(text string) string {
	text = strings.Map(printable, text)
	// The Actions runner obeys "##[" anywhere in a line, and "::" at its start.
	text = strings.ReplaceAll(text, "##[", "## [")
	if strings.HasPrefix(strings.TrimSpace(text), "::") {
		text = strings.Replace(text, "::", ": :", 1)
	}
	return text
}

func printable(r rune) rune {
	switch {
	case r == '\t', r == '\n', r == '\r', r == '\u2028', r == '\u2029':
		return ' '
	case unicode.IsControl(r), unicode.Is(unicode.Bidi_Control, r):
		return unicode.ReplacementChar
	}
	return r
}

// joiner is invisible. GitHub looks for mentions and references after it has
// undone backslashes and entities, so only a character inside one disarms it.
const joiner = "\u2060"

var (
	// live matches the start of a mention, an address, a reference to an issue,
	// or an emoji. Each is disarmed after its first character.
	live = regexp.MustCompile(`(?i)@|#\d|gh-\d|://|www\.|:[\w+-]+:`)
	// commit matches what could name a commit, were it not a number.
	commit = regexp.MustCompile(`(?i)[0-9a-f]{7,}`)
	// mention matches, in code, what would be a mention or a marker outside it.
	mention = regexp.MustCompile(`\B@|<!-`)
	// blockMarker matches what would start a list, a rule or a heading's underline.
	blockMarker = regexp.MustCompile(`^(\d*)([-+=.)])`)
	punctuation = strings.NewReplacer(
		"&", "&amp;", "<", "&lt;", ">", "&gt;", "`", "&#96;", `\`, `\\`, "*", `\*`, "_", `\_`,
		"[", `\[`, "]", `\]`, "~", `\~`, "|", `\|`, "$", `\$`, "#", `\#`, "!", `\!`)
)

// Escape returns Markdown, on one line, that GitHub shows as the text itself.
func Escape(text string) string {
	return startLine(escape(strings.TrimSpace(Plain(text))))
}

// startLine makes inline Markdown safe at the start of a line.
func startLine(inline string) string { return blockMarker.ReplaceAllString(inline, `$1\$2`) }

func escape(plain string) string {
	plain = commit.ReplaceAllStringFunc(plain, func(digits string) string {
		if strings.Trim(digits, "0123456789") == "" {
			return digits
		}
		return strings.Join(strings.Split(digits, ""), joiner)
	})
	var b strings.Builder
	for at := live.FindStringIndex(plain); at != nil; at = live.FindStringIndex(plain) {
		b.WriteString(plain[:at[0]+1] + joiner)
		plain = plain[at[0]+1:]
	}
	return punctuation.Replace(b.String() + plain)
}

// Code returns a Markdown code span that shows text. It is not for a table's cell.
func Code(text string) string {
	text = strings.TrimSpace(Plain(text))
	if text == "" {
		return ""
	}
	// Whoever searches the raw Markdown must not find a mention or a marker either.
	text = mention.ReplaceAllString(text, "${0}"+joiner)
	ticks := fence(text, 1)
	if len(ticks) > 1 {
		text = " " + text + " "
	}
	return ticks + text + ticks
}

// fence returns at least n backticks, and more than text has in a row.
func fence(text string, n int) string {
	run := 0
	for _, r := range text {
		if r != '`' {
			run = 0
			continue
		}
		run++
		n = max(n, run+1)
	}
	return strings.Repeat("`", n)
}

// notation matches an alias, a value, an enum, a nonterminal or code.
var notation = regexp.MustCompile(`\b_([\pL\pN]+)_\b` +
	`|\B\*("[^"]*"|[^\s*]+)\*(?:(?:<sub>)?([𝔽ℤ])(?:</sub>)?|\B)` +
	`|(~[\w+-]+~)` +
	`|\|(\w+)\|` +
	"|`([^`]+)`")

// Prose returns Markdown, on one line, for a message in ecmarkup's notation:
// aliases and nonterminals in italics, values in bold. The rest is escaped.
func Prose(message string) string {
	message = strings.TrimSpace(Plain(message))
	var b strings.Builder
	done := 0
	for _, m := range notation.FindAllStringSubmatchIndex(message, -1) {
		group := func(n int) string {
			if m[2*n] < 0 {
				return ""
			}
			return message[m[2*n]:m[2*n+1]]
		}
		var styled string
		switch {
		case group(1)+group(5) != "":
			styled = "*" + escape(group(1)+group(5)) + "*"
		case group(2) != "":
			styled = "**" + escape(group(2)+group(3)) + "**"
		default:
			styled = Code(group(4) + group(6))
		}
		if styled == "" {
			continue
		}
		if m[0] == done && done > 0 {
			b.WriteString(joiner) // keeps two delimiters from running together
		}
		b.WriteString(escape(message[done:m[0]]) + styled)
		done = m[1]
	}
	return startLine(b.String() + escape(message[done:]))
}
