package conform

import (
	"context"
	"fmt"
	"regexp"
	"strings"

	"github.com/stepcheck/stepcheck/engine/internal/state"
	"github.com/stepcheck/stepcheck/engine/internal/suite"
)

const maxMessage = 300 // characters

// test runs a test in each mode that it asks for, until it fails.
func (e *engine) test(ctx context.Context, t *test) (result, error) {
	for _, mode := range t.meta.Modes() {
		script, beside := t.script(mode)
		out, err := e.run(ctx, script, beside)
		if err != nil {
			return result{}, err
		}
		if message := e.judge(t.meta, mode, out); message != "" {
			lack, err := e.lack(ctx, t, message)
			return result{Failure{t.path, e.command, string(mode), fmt.Sprintf("%.*s", maxMessage, message)}, lack}, err
		}
	}
	return result{}, nil
}

// errorLine matches how shells show an exception that nothing has caught.
var errorLine = regexp.MustCompile(`^(?:\S+:\d+(?::\d+)?:? |Exception: |Uncaught:? |uncaught exception: )*(\w*Error\b.*)`)

// exception returns the name and message of what was thrown, or "".
func (o output) exception() string {
	for _, line := range o.lines {
		if thrown, ok := strings.CutPrefix(line, threw); ok {
			return thrown
		}
	}
	for _, line := range o.lines {
		if m := errorLine.FindStringSubmatch(line); m != nil {
			return m[1]
		}
	}
	return ""
}

// judge says why a run did not pass, or returns "".
func (e *engine) judge(meta suite.Metadata, mode suite.Mode, out output) string {
	switch {
	case out.timedOut && meta.Negative == nil && out.has(finished) && !meta.Has("async"):
		return "" // the engine waits for a timeout that the test has left
	case out.timedOut:
		return fmt.Sprintf("it did not end within %v", e.limit)
	case !out.status.Exited():
		return "it crashed: it " + out.summary()
	case meta.Negative != nil:
		return judgeNegative(*meta.Negative, mode, out)
	case !out.has(finished) && out.exception() != "":
		return out.exception()
	case !out.has(finished):
		return "it did not finish: it " + out.summary()
	case meta.Has("async"):
		return suite.JudgeAsync(out.lines).Message
	}
	return ""
}

func judgeNegative(want suite.Negative, mode suite.Mode, out output) string {
	thrown := out.exception()
	name, _, _ := strings.Cut(thrown, ":")
	ranTooFar := out.has(finished) || want.Phase == "parse" && mode != suite.Module && out.has(started)
	switch {
	case ranTooFar || thrown == "" && out.status.Success():
		return fmt.Sprintf("expected a %s in the %s phase, but there was none", want.Type, want.Phase)
	case thrown == "":
		return fmt.Sprintf("expected a %s in the %s phase, but it %s", want.Type, want.Phase, out.summary())
	case name != want.Type:
		return fmt.Sprintf("expected a %s in the %s phase, but got %s", want.Type, want.Phase, thrown)
	}
	return ""
}

// unknownSyntax matches a failure by a SyntaxError that the test did not expect.
var unknownSyntax = regexp.MustCompile(`^(SyntaxError\b|.*but got (a )?SyntaxError\b)`)

// syntax is the feature that an engine lacks if it throws a SyntaxError where none is due.
const syntax = "syntax"

// lack returns what a test that has failed needs and the engine does not have, or "".
func (e *engine) lack(ctx context.Context, t *test, failure string) (string, error) {
	type need struct{ feature, script string }
	var needs []need
	if t.meta.Has("module") || len(t.imports) > 0 {
		needs = append(needs, need{"modules", importing(yes)})
	}
	if t.meta.Has("CanBlockIsTrue") {
		needs = append(needs, need{"a thread that can block", "Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 1);" + printing(yes)})
	}
	if strings.Contains(t.text, "$262") {
		needs = append(needs, need{"$262", "$262.global;" + printing(yes)})
	}
	for _, builtIn := range t.builtIns {
		needs = append(needs, need{builtIn, "if (" + hasProperty(builtIn) + ") " + printing(yes)})
	}
	for _, n := range needs {
		if has, err := e.can(ctx, n.script); !has || err != nil {
			return n.feature, err
		}
	}
	if unknownSyntax.MatchString(failure) {
		return syntax, nil
	}
	return "", nil
}

// hasProperty returns the condition that there is a property, given its path.
func hasProperty(path string) string {
	if at := strings.LastIndexByte(path, '['); at >= 0 && strings.HasSuffix(path, "]") {
		return path[at+1:len(path)-1] + " in " + path[:at]
	}
	owner, key := "globalThis", path
	if dot := strings.LastIndexByte(path, '.'); dot >= 0 {
		owner, key = path[:dot], path[dot+1:]
	}
	return state.Quote(key) + " in " + owner
}
