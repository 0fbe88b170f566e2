package config

import (
	"reflect"
	"strings"
	"testing"
)

func TestBehaviour(t *testing.T) {
	c, err := Parse([]byte("behaviour:\n  suite: a/b@c\n  tests: [test/language/, built-ins/x.js]\n  features: [Temporal]\n  fail: true\n"))
	want := Behaviour{Library{"a", "b", "c"}, []string{"language", "built-ins/x.js"}, []string{"Temporal"}, true}
	if err != nil || !reflect.DeepEqual(c.Behaviour, want) {
		t.Errorf("got %+v, %v", c, err)
	}
	for setting, says := range map[string]string{
		"suite: test262":   "a suite is written owner/repo@ref",
		"suit: a/b":        `did you mean "suite"`,
		"fail: sometimes":  "fail cannot be",
		"tests: [../x]":    "under the suite's test/",
		"tests: [/x]":      "under the suite's test/",
		"tests: ['@list']": "under the suite's test/",
	} {
		if _, err := Parse([]byte("behaviour:\n  " + setting)); err == nil || !strings.Contains(err.Error(), says) {
			t.Errorf("%s: got %v, want %q", setting, err, says)
		}
	}
}

func TestSuiteLimits(t *testing.T) {
	for name, values := range map[string][2]string{
		"STEPCHECK_BEHAVIOUR": {"off", "no"}, "STEPCHECK_BEHAVIOUR_WORKERS": {"2", "0"},
		"STEPCHECK_BEHAVIOUR_SECONDS": {"3600", "3601"}, "STEPCHECK_BEHAVIOUR_MEMORY_MIB": {"512", "1G"},
	} {
		for i, value := range values {
			_, err := ServerFromEnv(func(asked string) string { return map[string]string{name: value}[asked] })
			if refused := strings.Contains(err.Error(), name+" must"); refused != (i == 1) {
				t.Errorf("%s=%s: %v", name, value, err)
			}
		}
	}
}
