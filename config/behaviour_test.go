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
