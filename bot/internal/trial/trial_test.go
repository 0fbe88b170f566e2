package trial

import (
	"slices"
	"strings"
	"testing"
)

func TestTheChildHasNothingOfTheServersEnvironment(t *testing.T) {
	t.Setenv("STEPCHECK_WEBHOOK_SECRET", "a secret")
	cmd, err := command(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	// Windows adds the one variable without which nothing runs.
	env := slices.DeleteFunc(cmd.Environ(), func(v string) bool { return strings.HasPrefix(v, "SYSTEMROOT=") })
	if !slices.Equal(env, []string{childVariable + "=1"}) {
		t.Errorf("the child has %d variables", len(env))
	}
}
