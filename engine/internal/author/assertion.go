package author

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/stepcheck/stepcheck/engine/internal/state"
)

// maxAssertions keeps a test readable. The facts that are nearest to a variable, and above all to the last, are taken.
const maxAssertions = 10

// chooseFacts returns those that are to be asserted, in their order. Any in which a rival's run differs is among them.
func chooseFacts(end, rival *state.State) []state.Fact {
	rivals := map[string]string{}
	if rival != nil {
		for _, f := range rival.Facts {
			rivals[f.Subject()] = f.Is
		}
	}
	rank := func(f state.Fact) int {
		if is, ok := rivals[f.Subject()]; ok && is != f.Is {
			return -1
		}
		if f.OfLast || f.Depth == 0 {
			return f.Depth
		}
		return f.Depth + 2
	}
	facts := slices.DeleteFunc(slices.Clone(end.Facts), func(f state.Fact) bool {
		if end.Latitude.Reason != "" { // the values are left open, but not their types
			return f.Kind != state.Type || f.Use != state.Minor || f.Depth > 0
		}
		return !canAssert(f, end.Latitude) || f.Use == state.Minor && rank(f) >= 0
	})
	nearest := slices.SortedStableFunc(slices.Values(facts), func(a, b state.Fact) int { return cmp.Compare(rank(a), rank(b)) })
	nearest = nearest[:min(len(nearest), maxAssertions)]
	seen := map[string]bool{}
	return slices.DeleteFunc(facts, func(f state.Fact) bool {
		repeated := seen[f.Subject()]
		seen[f.Subject()] = true
		return repeated || !slices.ContainsFunc(nearest, func(near state.Fact) bool { return near.Subject() == f.Subject() })
	})
}

func canAssert(f state.Fact, latitude state.Latitude) bool {
	needsHelper := f.Kind == state.Attributes || f.Kind == state.Constructs // and those rely on built-in objects
	return f.Use != state.Unassertable && !(needsHelper && latitude.AltersBuiltIns) && (awaits(f) || !latitude.Unhurried)
}

func awaits(f state.Fact) bool { return strings.Contains(f.Of+f.Is, "await ") }

func assertion(f state.Fact) string {
	switch f.Kind {
	case state.Elements:
		return fmt.Sprintf("assert.compareArray(%s, %s);", f.Of, f.Is)
	case state.Attributes:
		return fmt.Sprintf("verifyProperty(%s, %s, %s);", f.Of, f.Key, f.Is)
	case state.Constructs:
		return fmt.Sprintf("assert.sameValue(isConstructor(%s), %s);", f.Of, f.Is)
	default:
		return fmt.Sprintf("assert.sameValue(%s, %s);", f.Subject(), f.Is)
	}
}

func (d draft) isAsync() bool {
	return len(d.facts) > 0 && (d.jobs > 0 || slices.ContainsFunc(d.facts, awaits))
}

// checks returns the code that asserts the draft's facts.
func (d draft) checks() string {
	var first, last []string
	for _, f := range d.facts {
		if f.Kind == state.Attributes { // verifyProperty deletes what it can
			last = append(last, assertion(f))
		} else {
			first = append(first, assertion(f))
		}
	}
	lines := strings.Join(append(first, last...), "\n")
	if !d.isAsync() {
		return lines
	}
	if d.jobs > 0 {
		lines = fmt.Sprintf("// Let the program's jobs run.\nfor (let turn = 0; turn < %d; turn++) await null;\n%s", d.jobs, lines)
	}
	return "(async function () {\n" + indented(lines) + "\n})().then($DONE, $DONE);"
}
