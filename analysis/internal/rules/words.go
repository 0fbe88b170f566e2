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
	case *ir.Implicit:
		return subject(e.X)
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
	text := Plain(e.Place())
	switch {
	case text == "" || utf8.RuneCountInString(text) > maxQuote:
		return "the value"
	case strings.Contains(text, ", ") && strings.TrimRight(text, ")]»") == text:
		return "“" + text + "”" // or its comma would end a clause of the message
	default:
		return text
	}
}

// Called returns the name that an expression calls, or "".
func Called(e ir.Expr) string {
	switch e := e.(type) {
	case *ir.Call:
		return e.Name
	case *ir.MethodCall:
		return e.Name
	case *ir.DirectedCall:
		return e.Name
	default:
		return ""
	}
}

// calleeName names what gives the value of an expression, if that is a call.
func calleeName(e ir.Expr) string {
	switch e := e.(type) {
	case *ir.Apply:
		return subject(e.Callee)
	case *ir.Implicit:
		return calleeName(e.X)
	case *ir.Unwrap:
		return calleeName(e.X)
	default:
		return Called(e)
	}
}

// is says that the value is, or may be, of the part of its type that does not fit what is wanted.
func (s *suspicion) is(bad *types.Type) string {
	got, want, name := s.value.Type, s.want, subject(s.value.Expr)
	if field, inner, _ := conflict(got, want); field != "" {
		verb := "may be" // the Record as a whole does not fit, but the field might
		if s.claim == certain {
			verb = "is"
		}
		return fmt.Sprintf("[[%s]] of %s %s %s", field, name, verb, describe(inner))
	}
	if field := missing(got, want); field != "" {
		return name + " has no [[" + field + "]]"
	}
	if got.Element() != nil && want.Element() != nil && missing(got.Element(), want.Element()) != "" {
		return "an element of " + name + " has no [[" + missing(got.Element(), want.Element()) + "]]"
	}
	if s.claim == certain && len(bad.Shapes()) == 1 && len(want.Shapes()) == 1 {
		if field, _, declared := bad.Shapes()[0].Conflict(want.Shapes()[0]); field != "" {
			return fmt.Sprintf("[[%s]] of %s is not %s", field, name, describe(declared))
		}
	}
	switch unproved := s.claim != certain && s.level < possible && narrowsKind(bad); {
	case describe(bad) == describe(want) && len(bad.Shapes()) > 0:
		return name + " may lack some field or slot of its kind"
	case unproved:
		return name + " is only known to be " + describe(bad)
	default:
		return s.isPlainly(bad)
	}
}

// isPlainly says that the value is, or may be, of a type.
func (s *suspicion) isPlainly(bad *types.Type) string {
	got, name := s.value.Type, subject(s.value.Expr)
	_, literal := s.value.Expr.(*ir.Value)
	switch {
	case types.Sub(s.model.LanguageValue, got) && len(bad.Parts()) > maxParts:
		return name + " may be any ECMAScript language value"
	case literal && strings.HasSuffix(describe(bad), name), s.claim == certain && (name == "the value" || name == "the Record"):
		return "the step gives " + describe(bad)
	case s.isOfElements(bad) && s.claim != certain:
		return "an element of " + name + " may be " + describe(bad.Element())
	case types.Sub(got, bad) || s.claim == certain:
		return name + " is " + describe(bad)
	default:
		return name + " may be " + describe(bad)
	}
}

// isOfElements reports whether a List is wanted and given, and only what it holds is wrong.
func (s *suspicion) isOfElements(bad *types.Type) bool {
	return s.want != nil && s.want.Element() != nil && bad.Element() != nil && len(bad.Alternatives()) == 1
}

// wanted says what the value should be, to follow what is says. If a declaration is given, its words are used.
func (s *suspicion) wanted(declared *ir.Type) string {
	if field, _, should := conflict(s.value.Type, s.want); field != "" {
		return "a Record whose [[" + field + "]] is " + describe(should)
	}
	return stated(declared, s.want)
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
			return withinSentence(text)
		}
	}
	return describe(t)
}

// withinSentence takes the capital from the article that opens a table's cell.
func withinSentence(s string) string {
	if strings.HasPrefix(s, "A ") || strings.HasPrefix(s, "An ") {
		return "a" + s[1:]
	}
	return s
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

// count puts a number before a noun.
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

// Describe gives a type as messages do.
func Describe(t *types.Type) string { return describe(t) }

// Count puts a number before a noun as messages do.
func Count(n int, noun string) string { return count(n, noun) }
