package author

import (
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/stepcheck/stepcheck/engine/internal/host"
	"github.com/stepcheck/stepcheck/engine/internal/state"
	"github.com/stepcheck/stepcheck/engine/internal/suite"
	"github.com/stepcheck/stepcheck/engine/internal/syntax"
)

// A draft is one way to make a test of a program.
type draft struct {
	body      string
	negative  *suite.Negative
	blind     bool // nothing is to be asserted of what the body leaves
	raw, bare bool // see Author

	facts    []state.Fact
	jobs     int // that run before they hold
	latitude state.Latitude
	reached  host.Coverage

	aims             []Aim
	module, noStrict bool
}

// drafts returns those for a program that has ended in some way.
func (w *writing) drafts(end *state.State, tree *syntax.Node) []draft {
	source := w.subject.Source
	expecting := &suite.Negative{Phase: string(end.Ending.Phase), Type: end.Thrown}
	hasHashbang := strings.HasPrefix(source, "#!") // nothing may come before it, not even the harness
	switch threw := end.Ending.Kind == host.Threw; {
	case !end.Decided():
		return nil
	case threw && end.Ending.Phase != host.Runtime:
		if !end.IsError {
			return nil
		}
		plain := draft{body: source, negative: expecting, raw: hasHashbang}
		if hasHashbang || w.bare {
			return []draft{plain}
		}
		// The guard may put an end to a directive prologue.
		return []draft{{body: "$DONOTEVALUATE();\n\n" + source, negative: expecting}, plain}
	case mayEndOtherwise(end):
		return []draft{{body: w.forgiving(source), blind: true}}
	case hasHashbang || w.bare || tree == nil: // there is no tree if the steps parse another text than they are given
		if !threw {
			expecting = nil
		}
		return []draft{{body: source, negative: expecting, blind: true, raw: true}}
	case threw:
		return w.throwing(end, statements(tree), expecting)
	}
	return w.completing(statements(tree)[0])
}

func mayEndOtherwise(end *state.State) bool {
	return end.Latitude.Spreads || end.Latitude.Reason != "" && end.Ending.Kind == host.Threw
}

// imported returns a script that runs a module and passes however that ends, since its declarations cannot be put in "try".
func (s Subject) imported() Subject {
	name := fresh("module", strings.Join(slices.Collect(maps.Keys(s.Imports)), " ")) + "_FIXTURE.js"
	imports := map[string]string{name: s.Source}
	maps.Copy(imports, s.Imports)
	return Subject{Source: `import("./` + name + `").catch(function () {});`, Imports: imports, Aims: s.Aims}
}

// forgiving returns a body that passes however a script ends.
func (w *writing) forgiving(source string) string {
	if w.subject.Module || w.bare {
		return source
	}
	return "try {\n" + indented(source) + "\n} catch (error) {}"
}

// A statement is one at the top of a program, with the text before it.
type statement struct {
	before, text string
	expression   string // of an expression statement, in a form that an initializer can have
	initializer  string // of a declaration of one variable
}

var (
	lists       = regexp.MustCompile(`^(Script|Module)(Body)?$|^(Statement|ModuleItem)List$`)
	declaration = regexp.MustCompile(`(?s)^(?:var|let|const) [\w$]+ = (.*)`)
)

// statements returns those at the top of a program, the last first.
func statements(n *syntax.Node) (all []statement) {
	if !lists.MatchString(n.Form.Owner.Name) || len(n.Children()) == 0 {
		return []statement{statementOf(n)}
	}
	for _, child := range slices.Backward(n.Children()) {
		all = append(all, statements(child)...)
	}
	return all
}

func statementOf(n *syntax.Node) statement {
	s := statement{before: string(n.Source.Text[:n.Start]), text: string(n.Text())}
	for len(n.Children()) == 1 && len(n.Child(0).Text()) == len(n.Text()) && n.Form.Owner.Name != "ExpressionStatement" {
		n = n.Child(0)
	}
	if n.Form.Owner.Name == "ExpressionStatement" && len(n.Children()) == 1 {
		if s.expression = string(n.Child(0).Text()); len(n.Child(0).Children()) > 1 {
			s.expression = "(" + s.expression + ")"
		}
	} else if m := declaration.FindStringSubmatch(s.text); m != nil {
		s.initializer = m[1]
	}
	return s
}

// fresh returns a name that a program does not have.
func fresh(name, source string) string {
	candidate := name
	for n := 2; strings.Contains(source, candidate); n++ {
		candidate = name + strconv.Itoa(n)
	}
	return candidate
}

// prefix returns what comes before the statement, so that another may follow on a line of its own.
func (s statement) prefix() string {
	if before := strings.TrimRight(s.before, " \n"); before != "" {
		return before + "\n"
	}
	return ""
}

func (w *writing) completing(last statement) (drafts []draft) {
	source := w.subject.Source
	result := "var " + fresh("result", source) + " = "
	if last.expression != "" {
		drafts = append(drafts,
			draft{body: last.prefix() + result + last.expression + ";"},
			// An anonymous function would be named after the variable.
			draft{body: last.prefix() + result + "(0, " + last.expression + ");"})
	}
	drafts = append(drafts, draft{body: source})
	if w.rival != nil && !w.subject.Module { // only eval shows the value of other statements
		drafts = append(drafts, draft{body: result + "(0, eval)(" + state.Quote(source) + ");"})
	}
	return drafts
}

// throwing returns drafts that end with each statement in turn, of which only one throws.
func (w *writing) throwing(end *state.State, all []statement, expecting *suite.Negative) (drafts []draft) {
	const most = 6
	source := w.subject.Source
	for _, s := range all[:min(len(all), most)] {
		if !end.IsError {
			drafts = append(drafts, catching(source, s.prefix(), s.text))
			continue
		}
		// At the start of a statement, a brace or a keyword would make something else of an expression.
		if s.initializer != "" && !startsStatement.MatchString(s.initializer) {
			drafts = append(drafts, expectingError(end.Thrown, s.prefix(), s.initializer))
		}
		drafts = append(drafts, expectingError(end.Thrown, s.prefix(), s.text))
	}
	if end.IsError {
		return append(drafts, draft{body: source, negative: expecting})
	}
	return append(drafts, catching(source, "", source))
}

func expectingError(class, before, text string) draft {
	opening := "function () {\n"
	if strings.Contains(text, "this") {
		opening = "() => {\n"
	}
	return draft{body: before + "assert.throws(" + class + ", " + opening + indented(text) + "\n});"}
}

// catching keeps what a part of a program throws in a variable.
func catching(source, before, text string) draft {
	thrown, caught := fresh("thrown", source), fresh("value", source)
	return draft{body: before + "var " + thrown + " = \"nothing\";\ntry {\n" + indented(text) +
		"\n} catch (" + caught + ") {\n  " + thrown + " = " + caught + ";\n}"}
}

var startsStatement = regexp.MustCompile(`^(\{|(async|class|function|let)\b)`)

// indented indents some code, unless a line may start within a literal.
func indented(code string) string {
	code = strings.TrimRight(code, " \n")
	if strings.Contains(code, "`") || strings.Contains(code, "\\\n") {
		return "  " + code
	}
	return "  " + strings.ReplaceAll(code, "\n", "\n  ")
}
