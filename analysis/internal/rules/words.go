package rules

import (
	"fmt"
	"html"
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/stepcheck/stepcheck/analysis/internal/types"
	"github.com/stepcheck/stepcheck/internal/ir"
	"github.com/stepcheck/stepcheck/internal/source"
)

const (
	maxQuote = 60 // code points of the text that a message repeats
	maxParts = 4  // alternatives of a type that a message lists
)

var markup = regexp.MustCompile(`(?is)<del\b.*?</del>|<!--.*?-->|</?[a-z][^<>]*>`)

// Plain returns the text of a span without its markup, on one line.
func Plain(span source.Span) string {
	text := span.Text()
	if strings.Contains(text, "<") {
		text = markup.ReplaceAllString(strings.ReplaceAll(text, "<sup>", "^"), "")
	}
	return strings.Join(strings.Fields(html.UnescapeString(text)), " ")
}

// subject names the value of an expression.
func subject(e ir.Expr) string {
	switch e := e.(type) {
	case nil:
		return "the value"
	case *ir.Var:
		return e.Name
	case *ir.Unwrap:
		return subject(e.X)
	case *ir.Record:
		return "the Record"
	case *ir.Closure:
		return "the closure"
	}
	if name := calleeName(e); name != "" {
		return "the result of " + name
	}
	if text := Plain(e.Place()); text != "" && utf8.RuneCountInString(text) <= maxQuote {
		return text
	}
	return "the value"
}

func calleeName(e ir.Expr) string {
	switch e := e.(type) {
	case *ir.Call:
		return e.Name
	case *ir.MethodCall:
		return e.Name
	case *ir.DirectedCall:
		return e.Name
	case *ir.Apply:
		return subject(e.Callee)
	case *ir.Unwrap:
		return calleeName(e.X)
	default:
		return ""
	}
}

// is says that the report's expression is, or may be, of the part of its type that does not fit.
func (r *report) is(bad *types.Type) string {
	verb := " may be "
	if types.Sub(r.Got, bad) || r.out.Severity == Error {
		verb = " is "
	}
	if r.Want != nil {
		if name, inner, declared := conflict(r.Got, r.Want); name != "" {
			if r.out.Severity != Error {
				verb = " may be " // the Record as a whole does not fit, but the field might
			}
			return fmt.Sprintf("[[%s]] of %s%s%s rather than %s", name, subject(r.Expr), verb, describe(inner), describe(declared))
		}
		if name := missing(r.Got, r.Want); name != "" {
			return subject(r.Expr) + " has no [[" + name + "]]"
		}
		if r.Got.Element() != nil && r.Want.Element() != nil && missing(r.Got.Element(), r.Want.Element()) != "" {
			return "an element of " + subject(r.Expr) + " has no [[" + missing(r.Got.Element(), r.Want.Element()) + "]]"
		}
		if got, want := bad.Shapes(), r.Want.Shapes(); r.out.Severity == Error && len(got) == 1 && len(want) == 1 {
			if name, _, declared := got[0].Conflict(want[0]); name != "" {
				return fmt.Sprintf("[[%s]] of %s is not %s", name, subject(r.Expr), describe(declared))
			}
		}
		if unproved := r.out.Severity == Note && narrowsKind(bad); unproved && describe(bad) == describe(r.Want) {
			return subject(r.Expr) + " may lack some field or slot of its kind"
		} else if unproved {
			return subject(r.Expr) + " is only known to be " + describe(bad)
		}
	}
	if model := r.analysis.Model(); types.Sub(model.LanguageValue, r.Got) && len(bad.Parts()) > maxParts {
		return subject(r.Expr) + " may be any ECMAScript language value"
	}
	if _, literal := r.Expr.(*ir.Value); literal && strings.HasSuffix(describe(bad), subject(r.Expr)) {
		return "the step gives " + describe(bad)
	}
	return subject(r.Expr) + verb + describe(bad)
}

// describe gives a type in at most a few alternatives.
func describe(t *types.Type) string {
	if known := t.Without(types.Unknown | types.Absent); !known.IsNever() {
		t = known
	}
	parts := t.Parts()
	if len(parts) > maxParts+2 {
		parts = append(parts[:maxParts], fmt.Sprintf("one of %d other things", len(parts)-maxParts))
	}
	return types.Enumerate(parts, "or")
}

// stated gives a declared type in the words of its declaration, if they are short.
func stated(declared *ir.Type, t *types.Type) string {
	if declared != nil {
		if text := Plain(declared.Span); text != "" && utf8.RuneCountInString(text) <= 2*maxQuote {
			return text
		}
	}
	return describe(t)
}

// capitalised starts a sentence, unless its first word is a name.
func capitalised(s string) string {
	for _, word := range [...]string{"the ", "a ", "an ", "this "} {
		if strings.HasPrefix(s, word) {
			return string(unicode.ToUpper(rune(s[0]))) + s[1:]
		}
	}
	return s
}

func count(n int, noun string) string {
	switch n {
	case 0:
		return "no " + noun + "s"
	case 1:
		return "1 " + noun
	default:
		return fmt.Sprintf("%d %ss", n, noun)
	}
}

func sortedSet(words []string) []string {
	slices.Sort(words)
	return slices.Compact(words)
}
