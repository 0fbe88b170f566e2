package author

import (
	"cmp"
	"path"
	"regexp"
	"strings"

	"github.com/stepcheck/stepcheck/internal/ir"
)

// pathOf returns the place for a test: that of its first aim.
func pathOf(aims []Aim) string {
	if len(aims) == 0 {
		return "program"
	}
	fn, name := aims[0].Func, "rule"
	if number := aims[0].Step.Number; number != "" {
		name = "step-" + number
	}
	if aims[0].Outcome != Reached {
		name += "-" + strings.TrimPrefix(aims[0].Outcome, "is ")
	}
	switch fn.Kind {
	case ir.Builtin:
		return path.Join("built-ins", builtInPath(fn.Name), segment(name))
	case ir.DirectedCase, ir.EarlyErrors:
		owner := ""
		if len(fn.Forms) > 0 {
			owner = fn.Forms[0].Owner.Name
		}
		return path.Join("language", segment(cmp.Or(owner, "any")), segment(fn.Name+"-"+name))
	case ir.InternalMethod, ir.ConcreteMethod:
		return path.Join("methods", segment(cmp.Or(fn.Owner, "ordinary")), segment(fn.Name+"-"+name))
	default:
		return path.Join("operations", segment(fn.Name), segment(name))
	}
}

// Reached is the plainest Outcome of an Aim.
const Reached = "is reached"

// builtInPath returns "Map/prototype/size" for "get Map.prototype.size", and "Array/Symbol.species" for "Array [ %Symbol.species% ]".
func builtInPath(name string) string {
	name, symbol, _ := strings.Cut(strings.TrimPrefix(strings.TrimPrefix(name, "get "), "set "), "[")
	var segments []string
	for part := range strings.SplitSeq(name, ".") {
		segments = append(segments, segment(part))
	}
	if symbol != "" {
		segments = append(segments, segment(symbol))
	}
	return path.Join(segments...)
}

var (
	unsafe = regexp.MustCompile(`[^A-Za-z0-9_.]+|_FIXTURE|\.\.+`)
	device = regexp.MustCompile(`(?i)^(aux|con|nul|prn|com\d|lpt\d)(\.|$)`) // Windows has no file of such a name
)

const maxSegment = 80

// segment makes the name of a file of any text.
func segment(text string) string {
	name := unsafe.ReplaceAllString(text, "-")
	name = strings.Trim(name[:min(len(name), maxSegment)], "-.")
	if name == "" || device.MatchString(name) {
		return "_" + name
	}
	return name
}
