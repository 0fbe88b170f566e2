package symbol

import (
	"regexp"
	"strings"
)

// A Call is one whose arguments are being written.
type Call struct {
	Kind     Kind // Operation, Method, or Field for an internal method
	Name     string
	Argument int // counts from 0
}

var (
	callee       = regexp.MustCompile(`(\.)?(?:\[\[(\w+)\]\]|([A-Za-z]\w*(?:::\w+)?))$`)
	directedCall = regexp.MustCompile(`\b([A-Z]\w*) of (?:the \w+ )?[^ ]+ with arguments? ([^.;]|\.\[)*$`)
	literal      = regexp.MustCompile(`\*".*?"\*|` + "`[^`]*`")
)

// OpenCalls returns the calls that the start of a line leaves open, the innermost first.
func OpenCalls(line string) (calls []Call) {
	line = literal.ReplaceAllString(line, "x")
	depth, commas := 0, 0
	for at := len(line) - 1; at >= 0; at-- {
		rest := line[at:]
		switch {
		case rest[0] == ')', rest[0] == '}', strings.HasPrefix(rest, "»"):
			depth++
		case rest[0] == ',' && depth == 0:
			commas++
		case rest[0] != '(' && rest[0] != '{' && !strings.HasPrefix(rest, "«"):
		case depth > 0:
			depth--
		default:
			if m := callee.FindStringSubmatch(line[:at]); m != nil && rest[0] == '(' {
				calls = append(calls, callOf(m, commas))
			}
			commas = 0
		}
	}
	if m := directedCall.FindStringSubmatch(line); m != nil {
		_, arguments, _ := strings.Cut(m[0], " with argument")
		arguments = strings.NewReplacer(", and ", ",", " and ", ",").Replace(arguments)
		calls = append(calls, Call{Operation, m[1], strings.Count(arguments, ",")})
	}
	return calls
}

func callOf(match []string, argument int) Call {
	switch dot, field, name := match[1], match[2], match[3]; {
	case field != "":
		return Call{Field, field, argument}
	case dot != "":
		return Call{Method, name, argument}
	default:
		return Call{Operation, name, argument}
	}
}
