package grammar

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"
	"unicode"

	"github.com/stepcheck/stepcheck/extract/internal/markup"
	"github.com/stepcheck/stepcheck/internal/ir"
)

// unicodeAbbreviations are Unicode's own, for a document whose tables lack them.
var unicodeAbbreviations = map[string]rune{
	"<TAB>": '\t', "<LF>": '\n', "<VT>": '\v', "<FF>": '\f', "<CR>": '\r', "<SP>": ' ', "<NBSP>": 0xA0,
	"<ZWNJ>": 0x200C, "<ZWJ>": 0x200D, "<LS>": 0x2028, "<PS>": 0x2029, "<ZWNBSP>": 0xFEFF,
}

var description = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^any (?:Unicode )?code point(?: (?:with the Unicode property|in general category) [“"](\w+)[”"])?` +
		`(?: in the inclusive (?:interval from|range) U\+([0-9A-F]{4,6}) to U\+([0-9A-F]{4,6}))?$`)
})

// describedCodePoints reads "any Unicode code point ...".
func describedCodePoints(text string) ir.Part {
	m := description().FindStringSubmatch(text)
	if m == nil {
		return ir.Part{Kind: ir.UnreadPart, Text: text}
	}
	set := ir.CodePointSet{High: unicode.MaxRune, Property: m[1]}
	if m[2] != "" {
		set.Low, _ = hexadecimal(m[2])
		set.High, _ = hexadecimal(m[3])
	}
	return ir.Part{Kind: ir.CodePointPart, Text: text, Set: set}
}

func hexadecimal(digits string) (rune, bool) {
	n, err := strconv.ParseInt(digits, 16, 32)
	return rune(n), err == nil
}

func oneCodePoint(name string, c rune) ir.Part {
	return ir.Part{Kind: ir.CodePointPart, Text: name, Set: ir.CodePointSet{Low: c, High: c}}
}

// namedCodePoints looks up an abbreviation such as <TAB>.
func (r *reader) namedCodePoints(name string) ir.Part {
	if s, ok := r.abbreviations[name]; ok {
		return s
	}
	if c, ok := unicodeAbbreviations[name]; ok {
		return oneCodePoint(name, c)
	}
	return ir.Part{Kind: ir.UnreadPart, Text: name}
}

// readAbbreviations reads the tables that name code points.
func readAbbreviations(tables map[string]*ir.Table) map[string]ir.Part {
	named := map[string]ir.Part{}
	for _, t := range tables {
		column := slices.Index(t.Columns, "Abbreviation")
		for _, row := range t.Rows {
			if column < 1 || column >= len(row) {
				break
			}
			name, text := markup.Text(row[column]), strings.Trim(markup.Text(row[0]), "`")
			if c, ok := hexadecimal(strings.TrimPrefix(text, "U+")); ok {
				named[name] = oneCodePoint(name, c)
			} else if s := describedCodePoints(text); s.Kind != ir.UnreadPart {
				named[name] = s
			}
		}
	}
	return named
}
