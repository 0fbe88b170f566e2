package witness

import (
	"regexp"
	"strings"

	"github.com/stepcheck/stepcheck/engine/internal/suite"
	"github.com/stepcheck/stepcheck/engine/internal/synth"
)

// inert holds what takes the place of Test262's harness in a test. Each evaluates what the
// harness would, and checks nothing, so that shrinking leaves the test's own words and no helper.
var inert = []struct {
	use     *regexp.Regexp
	instead string
}{
	{regexp.MustCompile(`(?s:/\*---.*?---\*/)|(?m:^\s*//.*\n)`), ""},
	{regexp.MustCompile(`\bassert\.throws(?:Async)?\(\s*[\w.]+\s*,`), "void (f => { try { f(); } catch {} })("},
	{regexp.MustCompile(`\bassert(?:\.\w+)*\(`), "Function.prototype("},
	{regexp.MustCompile(`\bTest262Error\b`), "Error"},
	{regexp.MustCompile(`\$DETACHBUFFER\(`), "ArrayBuffer.prototype.transfer.call("},
}

// detached returns a test as programs that need no harness: without it, which shrinks to the better
// witness, and with all of it, which is sure to do as the test does.
func detached(s *suite.Suite, t suite.Test) (lean, whole synth.Program, err error) {
	text, meta, err := t.Read()
	if err != nil {
		return lean, whole, err
	}
	common, own, err := s.HarnessOf(meta)
	if err != nil {
		return lean, whole, err
	}
	mode, directive := meta.Modes()[0], ""
	if mode == suite.Strict {
		directive = "\"use strict\";\n"
	}
	rest := own + text
	whole = synth.Program{Source: directive + common + rest, Module: mode == suite.Module}
	for _, r := range inert {
		rest = r.use.ReplaceAllLiteralString(rest, r.instead)
	}
	if strings.Contains(rest, "assert.") { // a file of the harness adds to it
		rest = "var assert = {};\n" + rest
	}
	return synth.Program{Source: directive + rest, Module: whole.Module}, whole, nil
}
