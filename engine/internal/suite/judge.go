package suite

import (
	"fmt"
	"slices"
	"strings"

	"github.com/stepcheck/stepcheck/engine/internal/host"
)

// What an asynchronous test prints when it is over.
const (
	asyncPrefix   = "Test262:Async"
	asyncComplete = "Test262:AsyncTestComplete"
	asyncFailure  = "Test262:AsyncTestFailure:"
	maxReports    = 16
)

// judge holds the ending of one run, and what it printed, against what the test expects.
func judge(meta Metadata, end host.Ending, printed []string) Result {
	switch end.Kind {
	case host.Undecided:
		return Result{Outcome: Undecided, Message: end.Message, Step: end.Step}
	case host.Faulted:
		return Result{Outcome: Fail, Message: end.Message, Step: end.Step}
	}
	if want := meta.Negative; want != nil {
		if end.Kind == host.Threw && string(end.Phase) == want.Phase && end.ErrorName == want.Type {
			return Result{Outcome: Pass}
		}
		got := "it ran to its end"
		if end.Kind == host.Threw {
			got = fmt.Sprintf("got, in the %s phase, %s", end.Phase, end.Message)
		}
		return Result{Outcome: Fail, Message: fmt.Sprintf("expected a %s in the %s phase, but %s", want.Type, want.Phase, got), Step: end.Step}
	}
	if end.Kind == host.Threw {
		return Result{Outcome: Fail, Message: end.Message, Step: end.Step}
	}
	if meta.Has("async") {
		for _, line := range printed {
			if message, failed := strings.CutPrefix(line, asyncFailure); failed {
				return Result{Outcome: Fail, Message: strings.TrimSpace(message)}
			}
		}
		if !slices.Contains(printed, asyncComplete) {
			return Result{Outcome: Fail, Message: "no job is left, and the test has not called $DONE"}
		}
	}
	return Result{Outcome: Pass}
}
