package intrinsics

import (
	"regexp"
	"sync"
)

// pattern compiles a regular expression when it is first needed, which for a check is never.
func pattern(expr string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(expr) })
}
