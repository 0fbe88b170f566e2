package conform

import (
	"maps"
	"path"
	"regexp"
	"strings"

	"github.com/stepcheck/stepcheck/engine/internal/state"
	"github.com/stepcheck/stepcheck/engine/internal/suite"
)

// An engine gets one script, with the harness and the test in it. The script prints how far it has come,
// since shells differ in their exit statuses, and in what they make of a rejection that is not handled.

// The lines that a script prints.
const (
	markerPrefix = "stepcheck:"
	started      = markerPrefix + "started"
	finished     = markerPrefix + "finished"
	threw        = markerPrefix + "threw "
	yes          = markerPrefix + "yes"
	asGlobalCode = markerPrefix + "global"
	asModule     = markerPrefix + "commonjs"
)

// The files that an engine is given, besides a test's own.
const (
	scriptName = "stepcheck-script.js"
	moduleName = "stepcheck-module.js"
	loaderName = "stepcheck-loader.cjs"
)

const (
	prelude = `if (typeof print !== "function") globalThis.print = function (line) { console.log(line); };` + "\n"

	scopeProbe = prelude + `var probe = 1;
print(globalThis.probe ? "` + asGlobalCode + `" : typeof require === "function" ? "` + asModule + `" : "It is in a scope of its own.");`

	// report is a function that prints what was thrown.
	report = `function (thrown) {
  print("` + threw + `" + (Object(thrown) === thrown ? thrown.constructor.name + ": " + thrown.message : String(thrown)));
}`

	// loader has Node.js run the script as global code. It takes what it needs before a test can change that.
	loader = `const { readFileSync, writeSync } = require("fs"), vm = require("vm");
const filename = require("path").join(__dirname, "` + scriptName + `"), report = ` + report + `;
globalThis.print = (line) => void writeSync(1, line + "\n");
process.on("unhandledRejection", () => {});
try {
  const importModuleDynamically = vm.constants && vm.constants.USE_MAIN_CONTEXT_DEFAULT_LOADER;
  vm.runInThisContext(readFileSync(filename, "utf8"), { filename, importModuleDynamically, displayErrors: false });
} catch (thrown) {
  report(thrown);
}
`
)

func printing(line string) string { return `print("` + line + `");` + "\n" }

// importing returns code that imports the file moduleName, and then prints a line.
func importing(line string) string {
	return `import("./` + moduleName + `").then(function () { ` + printing(line) + `}, ` + report + ");\n"
}

var (
	// ownDirective matches a text that makes itself strict.
	ownDirective = regexp.MustCompile(`^(\s|//.*\n)*("use strict"|'use strict')[ \t]*[;\n]`)
	frontMatter  = regexp.MustCompile(`(?s)/\*---.*?---\*/`)
)

// script returns what runs a test in a mode, and the files that must be beside it.
func (t *test) script(mode suite.Mode) (script string, beside map[string]string) {
	beside = maps.Clone(t.imports)
	before := prelude + strings.Join(t.harness, "\n") + "\n;" + printing(started)
	if mode == suite.Module {
		// A module with an export named "then" would be taken for a promise, if it were imported directly.
		name := path.Base(t.path)
		beside[name], beside[moduleName] = t.text, "import "+state.Quote("./"+name)+";"
		return before + importing(finished), beside
	}
	after := "\n;" + prelude + printing(finished)
	if t.meta.Negative != nil && t.meta.Negative.Phase == "parse" { // which what follows might mend
		after = ""
	}
	switch {
	case t.meta.Has("raw"):
		before = ""
	case mode == suite.Strict || ownDirective.MatchString(t.program()):
		before = suite.Strict.Prefix() + before
	}
	return before + t.text + after, beside
}

// program returns the test without its front matter.
func (t *test) program() string {
	if at := frontMatter.FindStringIndex(t.text); at != nil {
		return strings.TrimSpace(t.text[at[1]:])
	}
	return strings.TrimSpace(t.text)
}
