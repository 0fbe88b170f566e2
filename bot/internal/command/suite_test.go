package command

import "testing"

func TestSuitePull(t *testing.T) {
	for argument, want := range map[string]int{
		"": 0, "12": 12, "#12": 12, "TC39/test262#12": 12, "https://github.com/tc39/test262/pull/12/files": 12,
		"other/suite#12": -1, "https://github.com/other/suite/pull/12": -1, "0": -1, "please": -1, "12 13": -1,
	} {
		if got, ok := SuitePull(argument, "tc39/test262"); ok != (want >= 0) || ok && got != want {
			t.Errorf("%q: got %d, %v; want %d", argument, got, ok, want)
		}
	}
}
